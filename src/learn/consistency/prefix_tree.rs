//! Prefix trees of signed words, which are consistent with any sample.
//!
//! A state is a list of words that share a prefix, each with what remains of it. The tree branches until such a list
//! needs no more telling apart. For `+ (a)^ω` and `- aab(b)^ω`, it reads `aa`, and the next letter leads to a leaf.

use std::collections::VecDeque;
use std::time::Instant;

use crate::task::Task;
use automata::limits::Limits;
use automata::search::Control;
use automata::words::{Example, Suffix, Suffixes};
use automata::{Dpa, Priority, Result, State};
use rustc_hash::FxHashMap;

/// What remains of a word, with the word's sign.
pub(crate) type Remainder = (Suffix, bool);

/// Where a prefix tree stops branching.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Leaves {
    /// The paper's default structure `∼_S`: a prefix of a single word follows that word for ever.
    /// Unlike in the paper, two such prefixes merge only if their signs agree as well.
    Loops,
    /// A prefix whose words all have one sign leads to that sign's sink.
    Sinks,
}

/// What two nodes must share to be one state.
#[derive(PartialEq, Eq, Hash)]
enum Leaf {
    Loop(Remainder),
    Sink(bool),
}

impl Leaves {
    fn leaf(self, words: &[Remainder]) -> Option<Leaf> {
        match (self, words) {
            (_, []) => Some(Leaf::Sink(false)),
            (Self::Loops, [only]) => Some(Leaf::Loop(*only)),
            (Self::Sinks, [first, rest @ ..]) if rest.iter().all(|word| word.1 == first.1) => {
                Some(Leaf::Sink(first.1))
            }
            _ => None,
        }
    }

    /// The prefix tree of each list of distinct words, as one weak DPA, and the state of each root.
    /// From its root, the DPA is consistent with the list. The first root is state 0.
    pub fn forest(
        self,
        suffixes: &Suffixes,
        lists: impl IntoIterator<Item = Vec<Remainder>>,
        letters: usize,
        limits: &Limits,
    ) -> Result<(Dpa, Vec<State>)> {
        let mut leaves: FxHashMap<Leaf, State> = FxHashMap::default();
        let mut states = 0;
        let mut state_of = |words: Vec<Remainder>, pending: &mut VecDeque<_>| {
            let state = self
                .leaf(&words)
                .map_or(states, |leaf| leaves.entry(leaf).or_insert(State::new(states)).index());
            if state == states {
                pending.push_back(words);
                states += 1;
            }
            State::new(state)
        };
        let mut pending = VecDeque::new();
        let roots = lists.into_iter().map(|words| state_of(words, &mut pending)).collect();
        let mut tree = Dpa::new(letters, []);
        let mut by_letter: Vec<Vec<Remainder>> = vec![Vec::new(); letters];
        while let Some(words) = pending.pop_front() {
            let state = State::new(tree.states());
            let priority = Priority::of_sign(words.first().is_some_and(|word| word.1));
            if let Some(Leaf::Sink(_)) = self.leaf(&words) {
                tree.push_state(vec![(state, priority); letters]);
                continue;
            }
            for (suffix, positive) in words {
                by_letter[suffixes.first_letter(suffix)].push((suffixes.next(suffix), positive));
            }
            let children = by_letter.iter_mut().map(std::mem::take);
            tree.push_state(children.map(|words| (state_of(words, &mut pending), priority)));
            limits.check("the prefix tree", tree.states(), tree.ts.transitions())?;
        }
        Ok((tree, roots))
    }

    /// The prefix tree of whole examples.
    pub fn tree_of(self, examples: &[Example], letters: usize, limits: &Limits) -> Result<Dpa> {
        let (suffixes, words) = remainders(examples);
        Ok(self.forest(&suffixes, [words], letters, limits)?.0)
    }
}

/// The suffixes of `examples`, and each whole word among them.
pub(crate) fn remainders(examples: &[Example]) -> (Suffixes, Vec<Remainder>) {
    let suffixes = Suffixes::of(examples.iter().map(|example| &example.word));
    let signs = examples.iter().map(|example| example.positive);
    let words = suffixes.whole_words().iter().copied().zip(signs).collect();
    (suffixes, words)
}

/// The answer that is always at hand: it reads a word until only one sign is left.
pub(crate) fn separating_tree(task: &Task, control: &Control) -> Result<Dpa> {
    let began = Instant::now();
    let dpa = Leaves::Sinks
        .tree_of(&task.examples.to_vec(), task.letters.len(), &control.limits)?
        .reduced();
    control.record("tree", began, dpa.states(), "");
    Ok(dpa)
}
