//! The candidates for the answer, in the form in which their learners have them.

use std::any::Any;
use std::cell::LazyCell;
use std::sync::Arc;

use super::numbered::Task;
use automata::search::{Attempt, Budget, Control};
use automata::words::{Alphabet, Example};
use automata::{Automaton, Dpa, Graph, State};
use ltl::Ltl;
use rayon::prelude::*;

/// A language that is described without listing the letters, of which there may be millions.
pub trait Symbolic: Any + Send + Sync {
    /// Whether it accepts each of the `words`, which are over the letters of `task`. It may accept a
    /// finite trace that has no accepted continuation, if the steps alone do not show that.
    fn verdicts(&self, words: &[Example], task: &Task) -> Vec<bool>;

    /// The states of its automaton, as far as they are known without building it.
    fn states(&self) -> usize;

    /// A hash that is equal for equal descriptions, and nearly never for different ones.
    fn fingerprint(&self) -> u64;

    /// A hypothesis with a smaller automaton and more errors, which are not counted yet.
    fn coarser(&self, _task: &Task) -> Option<Hypothesis> {
        None
    }

    /// Its language as a formula, if it is described by one.
    fn formula(&self) -> Option<Ltl> {
        None
    }

    /// Its formula with further parts for some of the `wrong` words, if the `work` finds any.
    fn with_more_rules(
        &self,
        _wrong: &[usize],
        _task: &Task,
        _work: u64,
        _control: &Control,
    ) -> Attempt<Option<Ltl>> {
        Ok(None)
    }

    /// A complete automaton over the names of `alphabet`.
    fn automaton(
        &self,
        task: &Task,
        alphabet: &Alphabet,
        budget: &mut Budget,
    ) -> Attempt<Automaton>;
}

#[derive(Clone)]
pub enum Form {
    /// Reduced, and over the letters of the task.
    Table(Dpa),
    Symbolic(Arc<dyn Symbolic>),
}

#[derive(Clone)]
pub struct Hypothesis {
    pub form: Form,
    /// The length of its description.
    pub bits: f32,
    /// How many words it is known to get wrong: all of them once it is ranked, or an estimate if they
    /// are very many.
    pub errors: usize,
    /// The member that has offered it. The judge sets this and the next field.
    pub learner: &'static str,
    /// Of two hypotheses with equal bits, the one with the lower number wins, whichever was found first.
    pub precedence: usize,
}

impl Hypothesis {
    pub fn new(form: Form, bits: f32) -> Self {
        Self { form, bits, errors: 0, learner: "", precedence: 0 }
    }

    /// The hypothesis that gives every word the more frequent sign. Naming that sign takes one bit.
    pub fn constant(task: &Task) -> Self {
        let table = Self::new(Form::Table(task.constant()), 1.0);
        Self { errors: task.rarer, learner: "constant", ..table }
    }

    pub fn table(&self) -> Option<&Dpa> {
        if let Form::Table(dpa) = &self.form { Some(dpa) } else { None }
    }

    pub fn formula(&self) -> Option<Ltl> {
        if let Form::Symbolic(symbolic) = &self.form { symbolic.formula() } else { None }
    }

    pub fn states(&self) -> usize {
        match &self.form {
            Form::Table(dpa) => dpa.states(),
            Form::Symbolic(symbolic) => symbolic.states(),
        }
    }

    /// The numbers of the words of `task` that the hypothesis gets wrong, ascending.
    pub fn wrong_words(&self, task: &Task) -> Vec<usize> {
        task.batches(1024)
            .into_par_iter()
            .flat_map_iter(|batch| self.wrong_among(batch, task))
            .collect()
    }

    /// The `words` of `task` that the hypothesis gets wrong.
    pub fn wrong_among(
        &self,
        words: impl Iterator<Item = usize> + Clone,
        task: &Task,
    ) -> Vec<usize> {
        let examples = Vec::from_iter(words.clone().map(|word| task.examples.get(word)));
        let verdicts = match &self.form {
            Form::Table(dpa) => {
                let signs = LazyCell::new(|| {
                    Graph::of(&dpa.ts).reachable_signs(dpa.states(), |edge| dpa.priorities[edge])
                });
                let accepts = |Example { word, .. }: &Example| match word.is_finite() {
                    true => signs[dpa.ts.after(State::INITIAL, word.letters())][1],
                    false => dpa.accepts(word),
                };
                examples.iter().map(accepts).collect()
            }
            Form::Symbolic(symbolic) => symbolic.verdicts(&examples, task),
        };
        let is_wrong =
            examples.iter().zip(verdicts).map(|(example, verdict)| example.positive != verdict);
        words.zip(is_wrong).filter(|pair| pair.1).map(|pair| pair.0).collect()
    }

    pub fn has_form_of(&self, other: &Self) -> bool {
        match (&self.form, &other.form) {
            (Form::Table(ours), Form::Table(theirs)) => ours == theirs,
            (Form::Symbolic(ours), Form::Symbolic(theirs)) => {
                ours.fingerprint() == theirs.fingerprint()
            }
            _ => false,
        }
    }
}
