//! What a formula is to be found for.

use automata::search::{Attempt, Budget};
use automata::{Automaton, Difference};
use ltl::{Finish, Ltl, translate};

pub(super) struct Question {
    /// It is complete over its letters, and has the least priorities.
    pub target: Automaton,
    /// Only the words of this automaton matter. It has the same propositions.
    pub care: Option<Automaton>,
    /// The words that matter and are rejected, and those that matter and are accepted.
    pub sides: [Automaton; 2],
    pub is_plain: bool,
    /// If this is set, the formula is in LTLf, and this is the place of the run marker.
    pub run_marker: Option<usize>,
}

impl Question {
    /// `complete` must be complete over all valuations.
    pub fn new(
        complete: &Automaton,
        care: Option<Automaton>,
        is_plain: bool,
        run_marker: Option<usize>,
        budget: &mut Budget,
    ) -> Attempt<Self> {
        let over_letters = |automaton: Automaton| -> Attempt<Automaton> {
            Ok(if is_plain { automaton.over_plain_letters()? } else { automaton })
        };
        let target = complete.with_least_priorities_and_sinks()?;
        let mut side = |language: Automaton| match &care {
            Some(care) => over_letters(language.and(care, budget)?),
            None => over_letters(language),
        };
        let sides = [side(target.complement()?)?, side(target.clone())?];
        Ok(Self { target: over_letters(target)?, care, sides, is_plain, run_marker })
    }

    /// The verdict of all words that matter, if they have the same.
    pub fn constant(&self) -> Option<bool> {
        [false, true].into_iter().find(|&verdict| self.sides[usize::from(!verdict)].is_empty())
    }

    pub fn automaton_of(&self, formula: &Ltl, budget: &mut Budget) -> Attempt<Automaton> {
        let meaning = self
            .run_marker
            .map_or_else(|| formula.clone(), |run_marker| formula.on_any_word(run_marker));
        translate(&meaning, &self.target.propositions, self.is_plain, Finish::Rough, budget)
    }

    /// A word that matters, and on which `automaton` differs from the target.
    pub fn difference(
        &self,
        automaton: &Automaton,
        budget: &mut Budget,
    ) -> Attempt<Option<Difference>> {
        let cared_for = self.care.as_ref().map(|care| automaton.and(care, budget)).transpose()?;
        let automaton = cared_for.as_ref().unwrap_or(automaton);
        Ok(self.sides[1].difference(automaton, self.is_plain, &budget.control.limits)?)
    }
}
