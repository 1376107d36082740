//! The loop words `R_c` of a sample.
//!
//! The run of the leading congruence on a word ends in a cycle, which may span several rounds of
//! the word's loop. Each rotation of that cycle is a loop word of the class where it starts.

use automata::words::{Example, Letter};
use automata::{State, Ts};
use rustc_hash::FxHashSet;

/// The shortest `v` that loops on a class `c` and spells a given word `v^ω` of `S_c`.
#[derive(Clone, Copy)]
pub(super) struct LoopWord<'a> {
    pub letters: &'a [Letter],
    pub positive: bool,
}

pub(super) struct SampleLoops {
    /// Each cycle written twice, so that its rotations are slices.
    letters: Vec<Letter>,
    /// Start in `letters`, length and sign, by class.
    by_class: Vec<Vec<(usize, u32, bool)>>,
}

impl SampleLoops {
    pub fn new(examples: &[Example], leading: &Ts) -> Self {
        let mut this = Self { letters: Vec::new(), by_class: vec![Vec::new(); leading.states()] };
        let mut known = FxHashSet::default();
        for Example { word, positive } in examples {
            let cycle = leading.recurring_transitions(word);
            if known.contains(&cycle) {
                continue;
            }
            for (shift, transition) in cycle.iter().enumerate() {
                let rotation = (this.letters.len() + shift, cycle.len() as u32, *positive);
                this.by_class[leading.source(*transition)].push(rotation);
            }
            this.letters.extend(cycle.iter().chain(&cycle).map(|&t| leading.letter(t)));
            known.insert(cycle);
        }
        this
    }

    pub fn on(&self, class: State) -> Vec<LoopWord<'_>> {
        let word = |&(start, length, positive): &(usize, u32, bool)| LoopWord {
            letters: &self.letters[start..][..length as usize],
            positive,
        };
        self.by_class[class].iter().map(word).collect()
    }
}
