//! Set operations on the languages of automata, whose propositions are matched by name.
//!
//! Both operands are completed over the joint alphabet and multiplied on diagrams. The complement of a complete DPA
//! only raises each priority by one.

use super::ids::{Priority, State};
use super::labelled::{Automaton, Edge};
use super::on_diagrams::DiagramAutomaton;
use crate::error::Result;
use crate::limits::Limits;
use crate::search::{Attempt, Budget};
use crate::words::{JointAlphabet, Label, Word};

impl Automaton {
    /// The complete automaton that accepts the words in which each letter is in `letters`.
    pub fn of_letters(names: &[String], letters: Label) -> Result<Self> {
        let mut automaton = Self::new(names.to_vec());
        let self_loop = (!letters.is_false()).then(|| automaton.add_label(letters));
        automaton.push_state(
            self_loop.map(|label| Edge::new(label, State::INITIAL, Priority::ACCEPTING)),
        );
        automaton.completed()
    }

    /// The complete automaton that accepts every word, or none.
    pub fn constant(names: &[String], accepts: bool) -> Self {
        let mut automaton = Self::new(names.to_vec());
        let label = automaton.add_label(Label::constant(true));
        automaton.push_state([Edge::new(label, State::INITIAL, Priority::of_sign(accepts))]);
        automaton
    }

    /// The same language over `names`, to which it appends the propositions that they lack. The result is
    /// complete.
    pub fn completed_over(&self, names: &[String]) -> Result<Self> {
        let names = JointAlphabet::of([(names, false), (self.propositions(), false)])?.names;
        let labels = self.labels_over(&names)?;
        let mut renamed = Self::new(names);
        let numbers = Vec::from_iter(labels.into_iter().map(|label| renamed.add_label(label)));
        for state in State::first(self.states()) {
            let edges = self.edges_of(state).iter();
            renamed.push_state(
                edges.map(|edge| Edge::new(numbers[edge.label()], edge.target(), edge.priority)),
            );
        }
        renamed.start = self.start;
        Ok(renamed.with_sink()?.unwrap_or(renamed))
    }

    /// The complete and tidied automaton for the words that both accept. Its propositions begin with those of
    /// this one.
    pub fn and(&self, other: &Self, budget: &mut Budget) -> Attempt<Self> {
        self.combined(other, false, budget)
    }

    /// Works like [`Self::and`], for the words that one of the two accepts.
    pub fn or(&self, other: &Self, budget: &mut Budget) -> Attempt<Self> {
        self.combined(other, true, budget)
    }

    /// Works like [`Self::and`], for the words that only this one accepts.
    pub fn without(&self, other: &Self, budget: &mut Budget) -> Attempt<Self> {
        self.and(&other.complement()?, budget)
    }

    /// The complete automaton for the words that this one rejects.
    pub fn complement(&self) -> Result<Self> {
        Ok(self.completed_over(&[])?.complemented())
    }

    /// The automaton for the other words. This one must be complete.
    pub fn complemented(mut self) -> Self {
        self.edges.iter_mut().for_each(|edge| edge.priority = edge.priority + 1);
        self.with_least_priorities()
    }

    /// A disjunction is the complement of the conjunction of the complements.
    fn combined(&self, other: &Self, is_disjunction: bool, budget: &mut Budget) -> Attempt<Self> {
        let second = other.completed_over(&self.propositions)?;
        let first = self.completed_over(&second.propositions)?;
        let signed = |automaton: DiagramAutomaton| {
            if is_disjunction { automaton.complemented() } else { automaton }
        };
        let left = signed(DiagramAutomaton::of(&first, budget)?);
        let right = signed(DiagramAutomaton::of(&second, budget)?);
        let both = match (left.is_persistent(), right.is_persistent()) {
            (true, _) => right.and(&left, budget),
            (_, true) => left.and(&right, budget),
            _ => DiagramAutomaton::constant(true, false).and_all(&[&left, &right], budget),
        };
        Ok(signed(both?).labelled(&second.propositions, budget)?.tidied()?)
    }

    /// Whether it accepts no word.
    pub fn is_empty(&self) -> bool {
        !self.live_states()[self.start]
    }

    /// A short word that it accepts, if there is one. With `is_plain`, the word is over plain letters.
    pub fn accepted_word(&self, is_plain: bool, limits: &Limits) -> Result<Option<Word>> {
        let nothing = Self::constant(&self.propositions, false);
        Ok(self.difference(&nothing, is_plain, limits)?.map(|found| found.word()))
    }

    /// An accepted lasso that begins with the finite `trace`, if there is one. The trace must be over this
    /// automaton's propositions.
    pub fn continuation(&self, trace: &Word, limits: &Limits) -> Result<Option<Word>> {
        let mut letters = Vec::from_iter(trace.letters().cloned());
        let step = |state, letter| Some(self.read(state, letter)?.0);
        let Some(last) = letters.iter().try_fold(self.start, step) else { return Ok(None) };
        let mut rest = self.clone();
        rest.start = last;
        let Some(ending) = rest.accepted_word(trace.is_plain, limits)? else { return Ok(None) };
        let spoke = letters.len() + ending.lasso.spoke().len();
        letters.extend(ending.letters().cloned());
        Ok(Some(Word::of_letters(trace.names.clone(), trace.is_plain, &letters, spoke)))
    }

    /// The least safety language that contains this one: it has the words of which each prefix can be continued
    /// to an accepted word. The result is complete.
    pub fn safety_closure(&self) -> Result<Self> {
        let mut live = self.trimmed()?;
        live.edges.iter_mut().for_each(|edge| edge.priority = Priority::ACCEPTING);
        live.completed_over(&[])?.with_least_priorities_and_sinks()
    }
}
