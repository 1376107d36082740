//! A guess in the form in which the teacher sees it.
//!
//! No query is spent on a word that a bound settles, so the guess need not know the bounds. They are joined to it here,
//! unless it keeps them anyway.

use automata::Automaton;
use automata::search::Attempt;
use ltl::Ltl;

use crate::active::knowledge::Knowledge;
use crate::task::{Bounds, Restriction, SPECIFICATION_WORK};

pub(in crate::active) struct Proposal {
    pub automaton: Automaton,
    /// The same language, if it was guessed as a formula.
    pub formula: Option<Ltl>,
    /// The member that has made the guess.
    pub learner: &'static str,
}

impl Proposal {
    /// `None` if it is not of the kind asked for, or gets a finite trace wrong. Gives up if it is too large.
    pub fn completed(
        mut self,
        restriction: &Restriction,
        knowledge: &Knowledge,
    ) -> Attempt<Option<Self>> {
        if let Some(bounds) = &knowledge.bounds {
            self = self.within(bounds, knowledge)?;
            if !restriction.admits_automaton(&self.automaton) {
                return Ok(None);
            }
            self.automaton = restriction.tidied(self.automaton)?;
        }
        Ok(knowledge.fits_traces(&self.automaton).then_some(self))
    }

    fn within(mut self, bounds: &Bounds, knowledge: &Knowledge) -> Attempt<Self> {
        let budget = &mut knowledge.control.budget(SPECIFICATION_WORK);
        for positive in [true, false] {
            if bounds.missed_by(&self.automaton, positive, budget)?.is_empty() {
                continue;
            }
            let bound = bounds.side(positive);
            self.automaton = match positive {
                true => self.automaton.or(&bound.language, budget)?,
                false => self.automaton.and(&bound.language, budget)?,
            };
            let both = self.formula.zip(bound.formula.clone()).map(<[Ltl; 2]>::from);
            self.formula = both.map(if positive { Ltl::or } else { Ltl::and });
            if bounds.is_plain {
                self.automaton = self.automaton.renumbered()?.over_plain_letters()?;
            }
        }
        Ok(self)
    }
}
