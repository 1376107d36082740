//! Comparing languages under an assumption, with counterexamples as lines that can be appended to a sample.

use std::fmt;

use automata::limits::Limits;
use automata::search::Control;
use automata::text::WordWriter;
use automata::words::{Alphabet, Example, Letter};
use automata::{Difference, Reading, Result};
use learn::task::{SPECIFICATION_WORK, conjunction, joint_alphabet, too_large};
use ltl::Specification;

use super::automaton::Automaton;

/// A signed word that is written as a line of a sample, without its end.
pub struct SampleLine {
    writer: WordWriter,
    example: Example,
}

impl SampleLine {
    /// Its sign.
    pub fn is_positive(&self) -> bool {
        self.example.positive
    }
}

impl fmt::Display for SampleLine {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.writer.line(&self.example).fmt(f)
    }
}

impl Automaton {
    /// A DPA for those of its words that satisfy all that is `given`. Propositions are matched by name.
    ///
    /// Two automata agree under an assumption if they are equivalent once both are restricted to it.
    ///
    /// ```
    /// let limits = &Default::default();
    /// let formula = |text: &str| text.parse::<dpainf::Formula>();
    /// let given = [formula("G a")?.into()];
    /// let restricted = |text| formula(text)?.to_automaton(limits)?.restricted_to(&given, limits);
    /// assert!(restricted("a U b")?.is_equivalent(&restricted("F b")?, limits)?);
    /// # Ok::<(), dpainf::Error>(())
    /// ```
    ///
    /// # Errors
    /// The automata outgrow the `limits`.
    pub fn restricted_to(&self, given: &[Specification], limits: &Limits) -> Result<Self> {
        if given.is_empty() {
            return Ok(self.clone());
        }
        let control = Control::new(*limits, None, None, None);
        let budget = &mut control.budget(SPECIFICATION_WORK);
        let alphabet = joint_alphabet(self.0.alphabet(), given)?;
        let assumed = conjunction(given, &alphabet.names, budget);
        let restricted =
            assumed.and_then(|assumed| self.0.and(&assumed, budget)).map_err(too_large)?;
        match alphabet.is_plain {
            true => restricted.over_plain_letters().map(Self),
            false => Ok(Self(restricted)),
        }
    }

    /// A word on which the two differ, with this automaton's sign. It is in plain letters if the sample that
    /// `other` was learned from must be, and the two differ on such a word.
    ///
    /// # Errors
    /// The product outgrows the limits.
    pub fn counterexample_line(
        &self,
        other: &Automaton,
        reading: &Reading,
    ) -> Result<Option<SampleLine>> {
        let (Self(reference), Self(other)) = (self, other);
        let limits = &reading.limits;
        // A sample that a complete automaton was learned from has valuations, and could not take a plain word.
        let has_letters = other.is_one_hot() || other.propositions.is_empty();
        let found = match has_letters && !reading.valuations {
            true => reference.plainest_difference(other, limits)?,
            false => reference.difference(other, false, limits)?,
        };
        let Some(Difference { propositions, letters, example, is_plain }) = found else {
            return Ok(None);
        };
        if is_plain {
            let word = example.word.map(|letter| {
                Letter::new(letters[letter].least().only_proposition().expect("it is one-hot"))
            });
            let writer = WordWriter::new(&Alphabet::plain(propositions.clone()), [word.clone()])?;
            if writer.needs_no_header() || other.is_one_hot() {
                return Ok(Some(SampleLine { writer, example: Example { word, ..example } }));
            }
        }
        Ok(Some(SampleLine { writer: WordWriter::for_formulas(&propositions, letters)?, example }))
    }
}
