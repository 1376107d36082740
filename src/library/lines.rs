//! The lines of a sample one by one, for reports and notes.

use std::fmt;
use std::rc::Rc;

use automata::text::{WordWriter, signed};
use automata::{Error, Result};

use super::sample::Sample;

impl Sample {
    /// Whether the word at `index` in [`Self::words`] is positive.
    pub fn is_positive(&self, index: usize) -> bool {
        index < self.len() && self.0.examples.is_positive(index)
    }

    /// Whether the word at `index` is a whole run without any step.
    pub fn is_empty_run(&self, index: usize) -> bool {
        index < self.len() && self.0.is_empty_run(index)
    }

    /// The number of positive words.
    pub fn positives(&self) -> usize {
        self.0.examples.count_positive()
    }

    /// The number of plain letters, or of the classes of valuations that its words tell apart.
    pub fn letters(&self) -> usize {
        self.0.alphabet.len()
    }

    /// The letters of all words together.
    pub fn length(&self) -> usize {
        let lengths = (0..self.len()).map(|index| self.0.examples.lengths(index));
        lengths.map(|(spoke, cycle)| spoke + cycle).sum()
    }

    /// Whether its lines are spelled as words. Recorded runs with too many steps or values are not, and can
    /// still be checked and mined.
    pub fn has_words(&self) -> bool {
        self.0.require_words().is_ok()
    }

    /// The places of its words in [`Self::words`], in the order in which they were given.
    pub fn in_given_order(&self) -> Vec<usize> {
        let mut indices = Vec::from_iter(0..self.len());
        indices.sort_by_key(|&index| self.0.examples.ordinal(index));
        indices
    }

    /// The words at these `indices`, as lines of the native format without their ends. A run that has no word is given
    /// by its sign and its place. A word may be too long for memory, so each is spelled only as it is written.
    ///
    /// # Errors
    /// An index is out of range, a name holds a line break, or a letter class has no formula of reasonable length.
    pub fn lines(&self, indices: &[usize]) -> Result<Vec<impl fmt::Display + use<'_>>> {
        if let Some(index) = indices.iter().find(|&&index| index >= self.len()) {
            return Err(Error::Invalid(format!("the sample has no word {index}").into()));
        }
        let example = |index: usize| self.0.examples.get(index);
        let writer =
            Rc::new(WordWriter::new(&self.0.alphabet, indices.iter().map(|&it| example(it).word))?);
        let has_words = self.has_words();
        let line = |&index: &usize| {
            let writer = Rc::clone(&writer);
            fmt::from_fn(move |f| match has_words {
                true => write!(f, "{}", writer.line(&example(index))),
                false => write!(f, "{}", signed(self.is_positive(index), self.place(index))),
            })
        };
        Ok(indices.iter().map(line).collect())
    }

    /// `file:line` of the word at `index`, or its number if it was not read from text.
    pub fn place(&self, index: usize) -> String {
        self.origin(index)
            .map_or_else(|| format!("word {index}"), |(file, line)| format!("{file}:{line}"))
    }
}
