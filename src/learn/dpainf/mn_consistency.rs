//! MN-consistency, for Myhill and Nerode: no state is reached with the same suffix left by words of both signs.
//!
//! With `+ a(b)^ω` and `- (b)^ω`, the words `a` and `ε` must reach different states, since both go on with `b^ω`. GLeRC
//! asks this of each transition that it tries for the leading congruence.
//!
//! Each run marks the pairs of a state and a suffix that it passes with its sign. It stops at a mark or waits at a
//! missing transition, so a try costs only the steps that it makes possible, and is undone if two signs meet.

use automata::State;
use automata::search::{Attempt, Budget};
use automata::words::Suffixes;

use super::glerc::{Admission, Consistency};
use crate::consistency::{Marking, Parking, PartialTs, Remainder};

pub(super) struct MnConsistency<'a> {
    suffixes: &'a Suffixes,
    /// Whether words of both signs end in a suffix. No other suffix can be in a conflict.
    contested: Vec<bool>,
    parking: Parking<(u32, u32), Remainder>,
}

impl<'a> MnConsistency<'a> {
    pub fn new(suffixes: &'a Suffixes, words: &[Remainder], letters: usize) -> Self {
        let mut signs = vec![[false; 2]; suffixes.len()];
        for &(mut suffix, positive) in words {
            while !std::mem::replace(&mut signs[suffix][usize::from(positive)], true) {
                suffix = suffixes.next(suffix);
            }
        }
        let contested = signs.into_iter().map(|signs| signs == [true; 2]).collect();
        let mut this = Self { suffixes, contested, parking: Parking::new() };
        let empty = PartialTs::new(letters);
        for &word in words {
            let mut tails = std::iter::successors(Some(word.0), |&tail| Some(suffixes.next(tail)));
            let cycle = tails.find(|&tail| suffixes.period(tail).is_some());
            if cycle.is_some_and(|cycle| this.contested[cycle]) {
                this.advance(&empty, State::INITIAL, word, &mut 0);
            }
        }
        this.parking.keep();
        this
    }

    /// Runs a word until it parks or joins another run. False on a conflict.
    fn advance(
        &mut self,
        ts: &PartialTs,
        mut state: State,
        word: Remainder,
        work: &mut usize,
    ) -> bool {
        let (mut suffix, positive) = word;
        loop {
            *work += 1;
            if self.contested[suffix] {
                let scoring = self.parking.mark((state.index() as u32, suffix as u32), positive);
                if scoring != Marking::New {
                    return scoring == Marking::Known;
                }
            }
            let transition = ts.transition(state, self.suffixes.first_letter(suffix));
            let Some(target) = ts.target(transition) else {
                self.parking.park(transition, (suffix, positive));
                return true;
            };
            state = target;
            suffix = self.suffixes.next(suffix);
        }
    }
}

impl Consistency for MnConsistency<'_> {
    fn admit(
        &mut self,
        ts: &PartialTs,
        transition: usize,
        budget: &mut Budget,
    ) -> Attempt<Admission> {
        let target = ts.target(transition).expect("the transition was just set");
        let runs = self.parking.take_parked(transition);
        let mut work = 1;
        let conflict = runs.iter().position(|&(suffix, positive)| {
            !self.advance(ts, target, (self.suffixes.next(suffix), positive), &mut work)
        });
        if conflict.is_some() {
            self.parking.undo(transition, runs, conflict);
        } else {
            self.parking.keep();
        }
        budget.spend(work)?;
        Ok(conflict.map_or(Admission::Admitted, |_| Admission::Conflict))
    }
}
