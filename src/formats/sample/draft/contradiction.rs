//! The error for two words of a draft that no language satisfies together.

use super::Draft;
use crate::error::{Error, Result};
use crate::formats::sample::file::File;
use crate::formats::sample::syntax::Syntax;
use crate::formats::sample::valuations::Place;
use crate::formats::source::{Fault, Source};
use crate::words::Sample;

impl Draft {
    /// Where the word stands that has `ordinal` words before it.
    fn place(&self, mut ordinal: usize) -> Result<Place> {
        let mut file = 0;
        let mut offset = 0;
        while ordinal >= self.files[file].lines.len() {
            ordinal -= self.files[file].lines.len();
            file += 1;
        }
        self.files[file].for_each_word(|_, word| {
            offset = if ordinal == 0 { word.offset() } else { offset };
            ordinal = ordinal.wrapping_sub(1);
            Ok(())
        })?;
        Ok((file, offset))
    }

    /// The error for the words with the ordinals `positive` and `negative`.
    pub(super) fn contradiction(
        &self,
        positive: usize,
        negative: usize,
        sample: &Sample,
    ) -> Result<Error> {
        let line_of = |ordinal: usize| sample.origins.lines[ordinal];
        let (earlier_file, _) = self.place(positive.min(negative))?;
        let earlier = format!(
            "line {} of {}",
            line_of(positive.min(negative)),
            self.files[earlier_file].source.name
        );
        let (file, offset) = self.place(positive.max(negative))?;
        let signs = ["positive", "negative"];
        let [here, there] = if positive > negative { signs } else { [signs[1], signs[0]] };
        let (relation, reason) = match () {
            _ if sample.examples.first_contradiction().is_some() => {
                ("the same word", "one word has many spellings: `(ab)^w` is `a(ba)^w`")
            }
            _ if sample.has_open_letters() => (
                "one of its instances",
                "with open letters, a sign holds for every way to fill them in",
            ),
            _ => (
                if positive > negative { "a prefix of it" } else { "a continuation of it" },
                "after a negative finite trace, no continuation is accepted",
            ),
        };
        let cause = format!(
            "the word on line {} is {here}, which contradicts {earlier}, where {relation} is {there}",
            line_of(positive.max(negative)),
        );
        let hint = format!("{reason}; the option `noise` allows wrong signs");
        let fault = Fault::new(offset, cause).hint(hint);
        let File { source, syntax, .. } = &self.files[file];
        Ok(match syntax {
            Syntax::Xes => Source::line(&source.name, "", line_of(positive.max(negative)) as usize)
                .error(fault),
            _ => source.error(fault),
        })
    }
}
