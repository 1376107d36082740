//! Counterexamples as lines that can be appended to a sample.

use crate::automata::{Automaton, Difference, Reading};
use crate::error::Result;
use crate::formats::sample::WordWriter;
use crate::words::{Alphabet, Example};

impl Automaton {
    /// A sample line and its sign, which is this automaton's. It is in plain letters if the sample that
    /// `other` was learned from must be, and the two differ on such a word.
    pub(crate) fn counterexample_line(
        &self,
        other: &Automaton,
        reading: &Reading,
    ) -> Result<Option<(String, bool)>> {
        let limits = &reading.limits;
        let Some(any) = self.difference(other, false, limits)? else { return Ok(None) };
        let wants_plain = !reading.valuations
            && (other.is_plain()
                || (self.is_plain() && (other.is_one_hot() || other.propositions.is_empty())));
        let plain = if wants_plain { self.difference(other, true, limits)? } else { None };
        let is_plain = plain.is_some();
        let Difference { propositions, letters, example } = plain.unwrap_or(any);
        if is_plain {
            let word = example
                .word
                .map(|letter| letters[letter].least().only_proposition().expect("it is one-hot"));
            let writer = WordWriter::new(&Alphabet::plain(propositions.clone()), [word.clone()])?;
            if writer.needs_no_header() || other.is_one_hot() {
                return Ok(Some((writer.line(&Example { word, ..example }), example.positive)));
            }
        }
        Ok(Some((
            WordWriter::for_formulas(&propositions, letters)?.line(&example),
            example.positive,
        )))
    }
}
