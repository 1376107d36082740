//! Samples from automata.

use automata::limits::MAX_WORD_LENGTH;
use automata::{Error, Lengths, Reading, Result};
use learn::characteristic_sample;
use samples::random_sample;

use super::automaton::Automaton;
use super::sample::Sample;

/// How [`Automaton::random_sample`] draws. Start from the default and set fields.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct RandomWords {
    /// The same seed gives the same words on every machine.
    pub seed: u64,
    /// The most letters before the loop. By default 8, or more if the language or the count need it.
    pub max_spoke: Option<usize>,
    /// The most letters in the loop, with the same default.
    pub max_loop: Option<usize>,
}

impl Automaton {
    /// A sample from which [`learn`](crate::learn) finds exactly this language, also after correct
    /// words over the same letters are added.
    ///
    /// ```
    /// # let automaton: dpainf::Automaton = include_str!("../../hoa-examples/aba.hoa").parse()?;
    /// let sample = automaton.characteristic_sample(&Default::default())?;
    /// let learned = dpainf::learn(&sample, &Default::default())?.automaton;
    /// assert!(learned.is_equivalent(&automaton, &Default::default())?);
    /// # Ok::<(), dpainf::Error>(())
    /// ```
    ///
    /// # Errors
    /// A construction outgrows the limits.
    pub fn characteristic_sample(&self, reading: &Reading) -> Result<Sample> {
        characteristic_sample(&self.0, reading).map(Sample)
    }

    /// `count` distinct words, half of each sign as far as the language allows. They are fewer if no
    /// more are found within the lengths. Each letter is a plain letter, or one valuation.
    ///
    /// ```
    /// # let automaton: dpainf::Automaton = include_str!("../../hoa-examples/aba.hoa").parse()?;
    /// let sample = automaton.random_sample(50, &Default::default(), &Default::default())?;
    /// assert!(sample.len() == 50 && automaton.is_consistent_with(&sample));
    /// # Ok::<(), dpainf::Error>(())
    /// ```
    ///
    /// # Errors
    /// The lengths allow no word or too long ones, or the sample outgrows the limits.
    pub fn random_sample(
        &self,
        count: usize,
        how: &RandomWords,
        reading: &Reading,
    ) -> Result<Sample> {
        let RandomWords { seed, max_spoke, max_loop } = *how;
        let most = MAX_WORD_LENGTH / 2;
        if max_loop == Some(0) || max_spoke.max(max_loop) > Some(most) {
            let cause = format!("a spoke has 0 to {most} letters, and a loop 1 to {most}");
            return Err(Error::Invalid(cause.into()));
        }
        let lengths = Lengths { max_spoke, max_cycle: max_loop };
        random_sample(&self.0, count, lengths, seed, reading).map(Sample)
    }
}
