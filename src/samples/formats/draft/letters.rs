//! Numbers the letters of a draft's words, which makes them a sample.

use std::sync::Arc;

use super::{Draft, OpenLetters};
use crate::formats::file::{Content, File};
use crate::formats::item::{Header, Kind, Parts, Text, Word, check_length, empty_loop};
use crate::formats::plain::{PlainWords, open_plain_letter};
use crate::formats::recorded::Recorded;
use crate::formats::valuations::{FormulaWords, Letters};
use crate::packed::PackedExamples;
use crate::sample::{Origins, Sample};
use automata::limits::Limits;
use automata::text::{Fault, Parsed};
use automata::words::{Example, Lasso, RunMarker, Valuation};
use automata::{Error, Message, Result, message};
use rustc_hash::FxHashMap;

const NEW_LETTERS: &str = "the headers declare different letters, which are united; \
    new letters void the guarantee of a characteristic sample";

/// With more propositions from a model checker, a note suggests to select variables.
const MANY_PROPOSITIONS: usize = 32;

impl Draft {
    pub(super) fn spelled(&self, limits: &Limits, notes: &mut Vec<Message>) -> Result<Sample> {
        let (kind, mut names) = match self.header()? {
            Some(header) => (header.kind, Some(header.names)),
            None => (self.kind_of_words()?, None),
        };
        // A word that is written out as a lasso may name the run marker, whatever the headers say.
        let names_run_marker = self.ltlf
            && self.files.iter().any(|file| {
                file.recorded.is_none() && file.source.text.contains(&RunMarker.to_string())
            });
        if let Some(names) = names.as_mut().filter(|names| {
            names_run_marker
                && kind == Kind::Valuations
                && RunMarker::place_in(names.iter()).is_none()
        }) {
            names.push(RunMarker.to_string());
        }
        let mut sample = match kind {
            Kind::Plain => self.over_letters(names.as_deref(), notes)?,
            Kind::Valuations => self.over_valuations(names.as_deref(), limits, notes)?,
        };
        let are_other_names_open =
            kind == Kind::Valuations && names.is_none() && self.open_letters == OpenLetters::All;
        let lists_names =
            self.files.iter().any(|file| file.recorded.is_none() && !file.headers.is_empty());
        sample.origins = Arc::new(Origins { are_other_names_open, lists_names, ..self.origins() });
        if kind == Kind::Valuations {
            let recorded = self.files.iter().filter_map(|file| file.recorded.as_ref());
            let variables = FxHashMap::from_iter(recorded.flat_map(Recorded::variables));
            sample.alphabet.declare(|name| variables.get(name).copied().cloned());
        }
        sample.alphabet.other_orders = self.other_orders(sample.names());
        if self.ltlf {
            sample = sample.into_whole_runs()?;
        }
        if !self.allows_both_signs
            && let Err(Error::Contradiction { positive, negative }) = sample.check_signs()
        {
            return Err(self.contradiction(positive, negative, &sample)?);
        }
        Ok(sample)
    }

    /// All words, with their letters numbered by `parts`, which also gets the number of the file.
    fn examples(
        &self,
        mut parts: impl FnMut(usize, bool, Word) -> Parsed<Option<Parts>>,
    ) -> Result<PackedExamples> {
        let mut examples = PackedExamples::default();
        let mut ordinal = 0;
        for (number, file) in self.files.iter().enumerate() {
            file.for_each_word(|positive, word| {
                if let Some((spoke, cycle)) = parts(number, positive, word)? {
                    check_length(spoke.len() + cycle.len(), word.offset())?;
                    let word = Lasso::new(&spoke, &cycle);
                    examples.push_numbered(&Example { word, positive }, ordinal);
                }
                ordinal += 1;
                Ok(())
            })?;
        }
        Ok(examples)
    }

    fn over_letters(&self, names: Option<&[String]>, notes: &mut Vec<Message>) -> Result<Sample> {
        let mut plain = PlainWords::new(names);
        let columns = Vec::from_iter(self.files.iter().map(|file| plain.named(file.names())));
        let mut examples = self.examples(|file, positive, word| match word {
            Word::Whole(text) => {
                let parts = text.parse(|text| plain.word(text, positive))?;
                // `allows_empty` marks a teacher's answer, in which any of the plain letters refutes the hypothesis.
                if plain.spanned_letters
                    && self.open_letters == OpenLetters::All
                    && !self.allows_empty
                {
                    return Err(open_plain_letter(text.offset));
                }
                Ok(parts)
            }
            Word::Listed(_, [events, _]) if !self.files[file].has_traces() => {
                let events = events.iter().filter_map(Valuation::only_proposition);
                Ok(Some((events.map(|event| columns[file][event]).collect(), Vec::new())))
            }
            Word::Parts(spoke, cycle) => {
                let mut letters = |part: Text| part.parse(|text| plain.letters(text));
                let parts = (letters(spoke)?, letters(cycle)?);
                if parts.1.is_empty() { Err(empty_loop(word.offset())) } else { Ok(Some(parts)) }
            }
            Word::Trace(_) | Word::Flie(_) | Word::Listed(..) => {
                Err(Fault::new(word.offset(), "valuations in a sample over plain letters"))
            }
        })?;
        notes.extend(plain.notes().into_iter().map(Message::from));
        let has_fewer_letters =
            |header: &Header| names.is_some_and(|all| header.names.len() < all.len());
        notes.extend(self.headers_of_samples().any(has_fewer_letters).then(|| NEW_LETTERS.into()));
        let alphabet = plain.finish(&mut examples);
        if let (0, Some((file, offset))) = (alphabet.len(), self.first_word(Kind::Plain)) {
            let fault = Fault::new(offset, "no word has a letter");
            return Err(self.error(file, fault.hint("the empty trace is `...` alone")));
        }
        Ok(Sample::unchecked(alphabet, examples))
    }

    fn over_valuations(
        &self,
        names: Option<&[String]>,
        limits: &Limits,
        notes: &mut Vec<Message>,
    ) -> Result<Sample> {
        let mut formulas = FormulaWords::new(names);
        // Traces only show the values that occur in them, so words without a header may name more.
        let has_header = |file: &File| !file.headers.is_empty();
        let only_traces_declare_names =
            self.files.iter().all(|file| !has_header(file) || file.has_traces());
        let has_words_without_header =
            self.files.iter().any(|file| !has_header(file) && !file.lines.is_empty());
        if only_traces_declare_names && has_words_without_header {
            formulas.names.are_declared = false;
        }
        let columns = |file: &File| -> Vec<usize> {
            file.names().iter().filter_map(|name| formulas.names.get(name)).collect()
        };
        let columns: Vec<_> = self.files.iter().map(columns).collect();
        let mut examples = self.examples(|file, _, word| {
            let finite = self.files[file].finite;
            Ok(Some(match word {
                Word::Whole(text) => formulas.word(file, text)?,
                Word::Trace(text) => formulas.trace(file, text, &columns[file], finite)?,
                Word::Flie(text) => formulas.flie(file, text, finite)?,
                Word::Listed(offset, parts) => {
                    parts.map(|part| formulas.listed((file, offset), part, &columns[file])).into()
                }
                Word::Parts(_, text) => {
                    return Err(Fault::new(
                        text.offset,
                        "plain letters in a sample over propositions",
                    ));
                }
            }))
        })?;
        notes.extend(formulas.names.shadowed.iter().map(|name| {
            format!("`{name}` is a keyword in formulas; the proposition is written `\"{name}\"`")
                .into()
        }));
        let are_open = self.open_letters == OpenLetters::All;
        for values in self.values_listed_in_parts(names.unwrap_or_default()) {
            formulas.exclude_each_other(&values);
        }
        let Letters { alphabet, letters } =
            formulas.finish(are_open, limits, |file, fault| self.error(file, fault))?;
        notes.extend(self.note_on_variables(alphabet.names().len()));
        examples.map_letters(|letter| letters[letter]);
        Ok(Sample::unchecked(alphabet, examples))
    }

    fn note_on_variables(&self, propositions: usize) -> Option<Message> {
        let is_whole =
            |file: &File| matches!(file.content, Content::States { could_be_fewer: true });
        (propositions > MANY_PROPOSITIONS && self.files.iter().any(is_whole)).then(|| {
            message![
                format!("the traces make {propositions} propositions; "),
                "the option `variables` keeps only the variables that matter"
            ]
        })
    }
}
