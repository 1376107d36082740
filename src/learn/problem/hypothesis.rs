//! The candidates for the answer, in the form in which their learners have them.

use std::any::Any;
use std::cell::LazyCell;
use std::sync::Arc;

use rayon::prelude::*;

use super::task::Task;
use crate::automata::{Automaton, Dpa, Graph, State};
use crate::search::{Attempt, Budget};
use crate::words::{Alphabet, Example};

/// A language that is described without listing the letters, of which there may be millions.
pub(crate) trait Symbolic: Any + Send + Sync {
    /// Whether it accepts each of the `words`, which are over the letters of `task`. It may accept a
    /// finite trace that has no accepted continuation, if the steps alone do not show that.
    fn verdicts(&self, words: &[Example], task: &Task) -> Vec<bool>;

    /// The states of its automaton, as far as they are known without building it.
    fn states(&self) -> usize;

    /// Equal for equal descriptions, and else nearly never.
    fn fingerprint(&self) -> u64;

    /// A hypothesis with a smaller automaton and more errors, which are not counted yet.
    fn coarser(&self, _task: &Task) -> Option<Hypothesis> {
        None
    }

    /// A complete automaton of the kind that `task` asks for, over the names of `alphabet`.
    fn automaton(
        &self,
        task: &Task,
        alphabet: &Alphabet,
        budget: &mut Budget,
    ) -> Attempt<Automaton>;
}

#[derive(Clone)]
pub(crate) enum Form {
    /// Reduced, and over the letters of the task.
    Table(Dpa),
    Symbolic(Arc<dyn Symbolic>),
}

#[derive(Clone)]
pub(crate) struct Hypothesis {
    pub form: Form,
    /// The length of its description.
    pub bits: f32,
    /// How many words it is known to get wrong: all of them once it is ranked, or an estimate if they
    /// are very many.
    pub errors: usize,
    /// The ranking sets it.
    pub learner: &'static str,
}

impl Hypothesis {
    pub fn new(form: Form, bits: f32) -> Self {
        Self { form, bits, errors: 0, learner: "" }
    }

    pub fn table(&self) -> Option<&Dpa> {
        if let Form::Table(dpa) = &self.form { Some(dpa) } else { None }
    }

    pub fn states(&self) -> usize {
        match &self.form {
            Form::Table(dpa) => dpa.states(),
            Form::Symbolic(own) => own.states(),
        }
    }

    /// Ascending.
    pub fn wrong_words(&self, task: &Task) -> Vec<usize> {
        task.batches(1024)
            .into_par_iter()
            .flat_map_iter(|batch| self.wrong_among(batch, task))
            .collect()
    }

    /// Those of the `words` of `task` that it gets wrong.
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
            Form::Symbolic(own) => own.verdicts(&examples, task),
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
