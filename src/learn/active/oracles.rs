//! The two kinds of oracle, and what is asked of a run with them.

use std::time::Instant;

use crate::automata::Automaton;
use crate::error::{Error, Result};
use crate::learn::problem::Learned;
use crate::words::{Sample, Word};

/// Tells whether words are in the language. Closures from a word to its sign are such oracles.
pub trait MembershipOracle {
    /// Whether each of `words` is in the language. No word comes twice in a run.
    ///
    /// # Errors
    /// Any error ends the run, and is handed to its caller.
    fn signs(&mut self, words: &[Word]) -> Result<Vec<bool>>;

    /// Pushes the signs of `words` onto `signs` in turn, but may stop once `deadline` has passed. This is
    /// what a run calls. What is pushed before an error still reaches [`Oracles::recorder`].
    ///
    /// By default, a run with a deadline asks [`Self::signs`] for one word and then for twice as many
    /// each time.
    ///
    /// # Errors
    /// As for [`Self::signs`].
    fn sign_until(
        &mut self,
        words: &[Word],
        deadline: Option<Instant>,
        signs: &mut Vec<bool>,
    ) -> Result<()> {
        let (mut rest, mut size) = (words, if deadline.is_some() { 1 } else { words.len() });
        while !rest.is_empty() && !has_passed(deadline) {
            let batch;
            (batch, rest) = rest.split_at(size.min(rest.len()));
            let own = self.signs(batch)?;
            if own.len() != batch.len() {
                return Err(miscounted(own.len(), batch.len()));
            }
            signs.extend(own);
            size *= 2;
        }
        Ok(())
    }
}

pub(super) fn has_passed(deadline: Option<Instant>) -> bool {
    deadline.is_some_and(|deadline| Instant::now() >= deadline)
}

pub(super) fn miscounted(signs: usize, words: usize) -> Error {
    Error::Oracle(format!("the oracle gave {signs} signs for {words} words"))
}

impl<F: FnMut(&Word) -> Result<bool>> MembershipOracle for F {
    fn signs(&mut self, words: &[Word]) -> Result<Vec<bool>> {
        words.iter().map(self).collect()
    }

    fn sign_until(
        &mut self,
        words: &[Word],
        deadline: Option<Instant>,
        signs: &mut Vec<bool>,
    ) -> Result<()> {
        let mut in_time = words.iter().take_while(|_| !has_passed(deadline));
        in_time.try_for_each(|word| self(word).map(|sign| signs.push(sign)))
    }
}

/// Tells whether a hypothesis is right. Closures of this method's form are teachers.
pub trait Teacher {
    /// `None` if `hypothesis` is right, and else words of which it gets at least one wrong.
    ///
    /// # Errors
    /// Any error ends the run, and is handed to its caller.
    fn counterexamples(&mut self, hypothesis: &Automaton) -> Result<Option<Sample>>;
}

impl<F: FnMut(&Automaton) -> Result<Option<Sample>>> Teacher for F {
    fn counterexamples(&mut self, hypothesis: &Automaton) -> Result<Option<Sample>> {
        self(hypothesis)
    }
}

/// Takes all words that are known so far.
pub(crate) type Recorder<'a> = &'a mut dyn FnMut(&Sample) -> Result<()>;

/// Whom to ask, and how often. Start from the default and set fields.
#[non_exhaustive]
pub struct Oracles<'a> {
    /// It is asked about words over the sample's letters or propositions.
    pub member: Option<&'a mut dyn MembershipOracle>,
    /// Without a membership oracle, it may bring in new letters or propositions.
    pub teacher: Option<&'a mut dyn Teacher>,
    /// The most words that go to the membership oracle.
    pub max_queries: Option<usize>,
    /// It is an error if the teacher accepts none of this many hypotheses. The default is 10,000.
    pub max_rounds: usize,
    /// Gets all words known, now and then, and when the run ends in any way.
    pub recorder: Option<Recorder<'a>>,
}

impl Default for Oracles<'_> {
    fn default() -> Self {
        Self { member: None, teacher: None, max_queries: None, max_rounds: 10_000, recorder: None }
    }
}

/// What was learned from oracles.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Taught {
    /// The answer.
    pub learned: Learned,
    /// The words that were given, and all answers of the oracles.
    pub sample: Sample,
    /// How many hypotheses the teacher saw.
    pub rounds: usize,
    /// How many words went to the membership oracle.
    pub queries: usize,
}
