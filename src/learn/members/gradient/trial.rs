//! What a change to a table does to the words. Most changes are bad, which a few words show.
//!
//! Each transition lists the words whose runs take it, since only those can change their verdict. A change is first tried
//! on a few wrong words. If it mends enough, it is tried on the right ones, until it has spoiled too many.

use automata::words::Example;
use automata::{Dpa, Loops, State, is_accepting, recurring_priority};

/// A change is tried only if it corrects one of the first wrong words that it touches. This is
/// their number.
const FIRST_WRONG: usize = 24;

/// Words by their numbers: those that the table gets right, and those that it gets wrong.
pub(super) type Touched = [Vec<u32>; 2];

pub(super) struct Trial<'a> {
    pub words: &'a [Example],
    pub dpa: Dpa,
    pub all: Touched,
    /// For each transition, the words whose runs take it.
    pub users: Vec<Touched>,
}

/// An estimate of the steps of the run on a word.
fn steps(Example { word, .. }: &Example) -> u64 {
    (word.letters().len() + word.cycle().len()) as u64
}

impl<'a> Trial<'a> {
    pub fn new(dpa: &Dpa, words: &'a [Example], work: &mut u64) -> Self {
        let dpa = dpa.clone();
        let mut all = Touched::default();
        let mut users = vec![Touched::default(); dpa.ts.transitions()];
        let mut taken = Vec::new();
        for (number, example) in (0..).zip(words) {
            let step = |state, letter| {
                taken.push(dpa.ts.transition(state, letter));
                dpa.step(state, letter)
            };
            let least = recurring_priority(State::INITIAL, &example.word, step);
            let is_wrong = usize::from(is_accepting(least) != example.positive);
            all[is_wrong].push(number);
            for transition in taken.drain(..) {
                let words_here = &mut users[transition][is_wrong];
                words_here.extend((words_here.last() != Some(&number)).then_some(number));
            }
            *work += 3 * steps(example);
        }
        Self { words, dpa, all, users }
    }

    pub fn errors(&self) -> usize {
        self.all[1].len()
    }

    /// Whether some run goes through `state`.
    pub fn is_reached(&self, state: State) -> bool {
        self.users_of(state).iter().flatten().any(|words| !words.is_empty())
    }

    /// The words whose runs go through `state`.
    pub fn visitors(&self, state: State) -> Touched {
        [0, 1].map(|is_wrong| {
            let mut words = Vec::from_iter(
                self.users_of(state).iter().flat_map(|words_here| &words_here[is_wrong]).copied(),
            );
            words.sort();
            words.dedup();
            words
        })
    }

    fn users_of(&self, state: State) -> &[Touched] {
        &self.users[state.index() * self.dpa.letters()..][..self.dpa.letters()]
    }

    /// How many more of the `touched` words `changed` gets right, unless that seems to be less than `least`.
    pub fn gain(
        &self,
        changed: &Dpa,
        [right, wrong]: &Touched,
        least: isize,
        work: &mut u64,
    ) -> Option<isize> {
        let mut is_wrong = |&&word: &&u32| {
            *work += steps(&self.words[word as usize]);
            changed.misclassifies(&self.words[word as usize])
        };
        let (first, later) = wrong.split_at(wrong.len().min(FIRST_WRONG));
        let repaired = first.iter().filter(|word| !is_wrong(word)).count();
        let spare = (repaired * wrong.len() / first.len().max(1)) as isize - least;
        let spare = usize::try_from(spare).ok()?;
        let mut spoiled = 0;
        for (seen, word) in right.iter().enumerate() {
            spoiled += usize::from(is_wrong(&word));
            if spoiled > spare.min(2 + spare * seen / right.len()) {
                return None;
            }
        }
        let repaired = repaired + later.iter().filter(|word| !is_wrong(word)).count();
        Some(repaired as isize - spoiled as isize).filter(|&gain| gain >= least)
    }

    /// The transitions that recur on each word.
    pub fn loops(&self, work: &mut u64) -> Loops {
        let mut loops = Loops::default();
        for example in self.words {
            loops.push(self.dpa.ts.recurring_transitions(&example.word), example.positive);
            *work += 3 * steps(example);
        }
        loops
    }
}
