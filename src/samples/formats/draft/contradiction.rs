//! The error for two words of a draft that no language satisfies together.

use automata::text::{Fault, Source};
use automata::{Error, Result, message};

use super::Draft;
use crate::formats::file::File;
use crate::sample::{LEAST_VALUATION_HINT, Sample};

impl Draft {
    /// The file of the word that has `ordinal` words before it, and the word's index in that file.
    fn file_of(&self, mut ordinal: usize) -> (&File, usize) {
        let mut file = 0;
        while ordinal >= self.files[file].lines.len() {
            ordinal -= self.files[file].lines.len();
            file += 1;
        }
        (&self.files[file], ordinal)
    }

    /// The error for the words with the ordinals `positive` and `negative`. It points at the later word.
    pub(super) fn contradiction(
        &self,
        positive: usize,
        negative: usize,
        sample: &Sample,
    ) -> Result<Error> {
        let (earlier_file, earlier_index) = self.file_of(positive.min(negative));
        let earlier =
            format!("line {} of {}", earlier_file.lines[earlier_index], earlier_file.source.name);
        let (file, index) = self.file_of(positive.max(negative));
        let line = file.lines[index];
        let later_is_positive = positive > negative;
        let [here, there] =
            if later_is_positive { ["positive", "negative"] } else { ["negative", "positive"] };
        let (relation, reason) = if sample.examples.first_contradiction().is_some() {
            ("the same word", "one word has many spellings: `(ab)^w` is `a(ba)^w`".into())
        } else if sample.has_open_letters() {
            (
                "one of its instances",
                message![
                    "a sign holds for every way to fill the letters in; ",
                    LEAST_VALUATION_HINT
                ],
            )
        } else {
            let relation =
                if later_is_positive { "a prefix of it" } else { "a continuation of it" };
            (relation, "after a negative finite trace, no continuation is accepted".into())
        };
        let cause = format!(
            "the word on line {line} is {here}, which contradicts {earlier}, where {relation} is {there}"
        );
        let hint = message![reason, "; ", "the option `noise` allows wrong signs"];
        let fault = Fault::new(offset_of_word(file, index)?, cause).hint(hint);
        // The text of a file that was read as a stream is gone.
        Ok(match file.source.text.is_empty() {
            true => Source::line(&file.source.name, "", line as usize).error(fault),
            false => file.source.error(fault),
        })
    }
}

/// A file keeps only the line of each word, so finding the offset takes another pass over its words.
fn offset_of_word(file: &File, index: usize) -> Result<usize> {
    let mut offset = 0;
    let mut words_before = 0;
    file.for_each_word(|_, word| {
        if words_before == index {
            offset = word.offset();
        }
        words_before += 1;
        Ok(())
    })?;
    Ok(offset)
}
