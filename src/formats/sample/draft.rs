//! The words of one or more files before it is known what their letters are.

use std::ops::Range;

use super::plain::PlainWords;
use super::spot;
use super::valuations::FormulaWords;
use super::{SampleFormat, refuse_automaton};
use crate::error::{Error, Result};
use crate::formats::source::{Fault, Parsed, Source, offset_in};
use crate::limits::{Limits, MAX_WORD_LENGTH};
use crate::words::{Example, Lasso, Letter, Sample, check_names};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Plain,
    Valuations,
}

#[derive(Clone)]
pub(super) struct Header {
    pub kind: Kind,
    pub names: Vec<String>,
    pub offset: usize,
}

/// A piece of a file.
#[derive(Clone)]
pub(super) enum Text {
    Verbatim(Range<usize>),
    /// Text that was unescaped, and about where it stood.
    Copied(usize, String),
}

impl Text {
    pub fn within(whole: &str, part: &str) -> Self {
        let start = offset_in(whole, part);
        Self::Verbatim(start..start + part.len())
    }

    fn as_str<'a>(&'a self, whole: &'a str) -> &'a str {
        match self {
            Self::Verbatim(range) => &whole[range.clone()],
            Self::Copied(_, text) => text,
        }
    }

    /// Hands the text to `parse`, whose faults are relative to it.
    fn parse<'a, T>(
        &'a self,
        whole: &'a str,
        parse: impl FnOnce(&'a str) -> Parsed<T>,
    ) -> Parsed<T> {
        parse(self.as_str(whole)).map_err(|fault| fault.shifted(self.start()))
    }

    fn start(&self) -> usize {
        match self {
            Self::Verbatim(Range { start, .. }) | Self::Copied(start, _) => *start,
        }
    }
}

#[derive(Clone)]
pub(super) enum Word {
    /// In the native syntax.
    Whole(Text),
    /// The plain letters of the spoke, and of the cycle.
    Parts(Text, Text),
    Trace(Text),
}

impl Word {
    fn start(&self) -> usize {
        let (Self::Whole(text) | Self::Parts(_, text) | Self::Trace(text)) = self;
        text.start()
    }

    fn kind(&self, whole: &str) -> Kind {
        match self {
            Self::Whole(text) if spot::cycle_keyword(text.as_str(whole)).is_some() => {
                Kind::Valuations
            }
            Self::Whole(_) | Self::Parts(..) => Kind::Plain,
            Self::Trace(_) => Kind::Valuations,
        }
    }
}

/// What one file holds.
#[derive(Clone, Default)]
pub(super) struct Contents {
    pub headers: Vec<Header>,
    pub words: Vec<(bool, Word)>,
}

#[derive(Clone, Default)]
pub(crate) struct Draft {
    files: Vec<(Source, Contents)>,
    /// Plain letters without a header, to which later files may add by naming them in formulas.
    stays_plain: bool,
}

pub(crate) struct Resolved {
    pub sample: Sample,
    /// What the user should know about how the words were read.
    pub notes: Vec<&'static str>,
}

/// A word of a draft: its file, and its offset there.
pub(super) type Place = (usize, usize);

impl Draft {
    /// Adds a file, in `format` or else the one that its content shows. Returns its word count.
    pub fn add(&mut self, source: Source, format: Option<SampleFormat>) -> Result<usize> {
        let text = &source.text;
        let contents = refuse_automaton(text)
            .and_then(|()| format.unwrap_or_else(|| SampleFormat::of(text)).read(text))
            .map_err(|fault| source.error(fault))?;
        let words = contents.words.len();
        self.files.push((source, contents));
        Ok(words)
    }

    /// A draft of one word whose letters are among `names`.
    pub fn of_word(word: &str, names: &[String]) -> Self {
        let source = Source::new("<word>", word.to_owned());
        let word = Word::Whole(Text::within(&source.text, source.text.trim()));
        let header = Header { kind: word.kind(&source.text), names: names.to_vec(), offset: 0 };
        let contents = Contents { headers: vec![header], words: vec![(true, word)] };
        Self { files: vec![(source, contents)], stays_plain: false }
    }

    /// Lets formulas in later files spell the plain letters that the draft has so far.
    pub fn stay_plain(&mut self) {
        self.stays_plain = true;
    }

    /// An empty input is more often a failed pipeline than a sample.
    pub fn require_content(&self) -> Result<()> {
        let is_empty =
            |(_, file): &(Source, Contents)| file.headers.is_empty() && file.words.is_empty();
        match self.files.first() {
            Some((source, _)) if self.files.iter().all(is_empty) => {
                let fault = Fault::new(0, "the sample is empty: it has no word and no header");
                Err(source.error(
                    fault.hint("write words such as `+ a(b)^w`, or a header such as `AP: a b`"),
                ))
            }
            _ => Ok(()),
        }
    }

    pub(super) fn error(&self, file: usize, fault: Fault) -> Error {
        self.files[file].0.error(fault)
    }

    fn line(&self, (file, offset): Place) -> String {
        let source = &self.files[file].0;
        format!("line {} of {}", source.line_of(offset), source.name)
    }

    fn words(&self) -> impl Iterator<Item = (usize, &str, bool, &Word)> {
        self.files.iter().enumerate().flat_map(|(file, (source, contents))| {
            contents.words.iter().map(move |(sign, word)| (file, source.text.as_str(), *sign, word))
        })
    }

    /// The one header that all headers amount to. Different lists of names are united and sorted,
    /// so that the order of the files does not matter.
    fn header(&self) -> Result<Option<Header>> {
        let mut united: Option<(Header, usize)> = None;
        for (file, (_, contents)) in self.files.iter().enumerate() {
            for header in &contents.headers {
                let fail = |cause: String| self.error(file, Fault::new(header.offset, cause));
                check_names(&header.names).map_err(|error| fail(error.to_string()))?;
                if header.kind == Kind::Plain && header.names.is_empty() {
                    return Err(fail("the alphabet has no letter".into()));
                }
                let (all, first_file) = united.get_or_insert_with(|| (header.clone(), file));
                if all.kind != header.kind {
                    let other = self.line((*first_file, all.offset));
                    return Err(fail(format!(
                        "a sample has plain letters or propositions, but here and {other} declare both"
                    )));
                }
                if all.names != header.names {
                    all.names.extend_from_slice(&header.names);
                    all.names.sort_unstable();
                    all.names.dedup();
                    check_names(&all.names).map_err(|error| fail(error.to_string()))?;
                }
            }
        }
        Ok(united.map(|(header, _)| header))
    }

    fn kind_of_words(&self) -> Result<Kind> {
        let mut kinds =
            self.words().map(|(file, text, _, word)| (word.kind(text), (file, word.start())));
        let Some((kind, first)) = kinds.next() else { return Ok(Kind::Valuations) };
        match kinds.find(|(other, _)| *other != kind) {
            Some((_, (file, offset))) if !self.stays_plain => {
                let cause = format!(
                    "this word and that on {} mix plain letters and valuations",
                    self.line(first)
                );
                let hint = "with an `alphabet:` header, `cycle{…}` holds plain letters too";
                Err(self.error(file, Fault::new(offset, cause).hint(hint)))
            }
            _ => Ok(kind),
        }
    }

    pub fn resolve(&self, limits: &Limits) -> Result<Resolved> {
        let (kind, names) = match self.header()? {
            Some(header) => (header.kind, Some(header.names)),
            None => (self.kind_of_words()?, None),
        };
        let (mut examples, mut places) = (Vec::new(), Vec::new());
        let mut plain = PlainWords::new(names.as_deref());
        let mut formulas = FormulaWords::new(names.as_deref());
        for (file, whole, positive, word) in self.words() {
            let place = (file, word.start());
            let parts = match (kind, word) {
                (Kind::Plain, Word::Whole(text)) => {
                    text.parse(whole, |text| plain.word(text, positive))
                }
                (Kind::Plain, Word::Parts(spoke, cycle)) => {
                    spoke.parse(whole, |text| plain.letters(text)).and_then(|spoke| {
                        Ok(Some((spoke, cycle.parse(whole, |text| plain.letters(text))?)))
                    })
                }
                (_, Word::Whole(text)) => {
                    text.parse(whole, |text| formulas.word(text, place).map(Some))
                }
                (_, Word::Trace(text)) => {
                    text.parse(whole, |text| formulas.trace(text, place).map(Some))
                }
                (_, Word::Parts(..)) => {
                    Err(Fault::new(place.1, "plain letters in a sample over propositions"))
                }
            };
            let lasso =
                parts.and_then(|parts| parts.map(|parts| lasso(parts, place.1)).transpose());
            if let Some(word) = lasso.map_err(|fault| self.error(file, fault))? {
                examples.push(Example { word, positive });
                places.push(place);
            }
        }
        let resolved = match kind {
            Kind::Plain => plain.finish(examples),
            Kind::Valuations => formulas.finish(examples, self, limits),
        };
        resolved.map_err(|error| match error {
            Error::Contradiction { positive, negative } => {
                let (earlier, (file, offset)) = (places[positive.min(negative)], places[positive.max(negative)]);
                let [here, there] = if positive > negative { ["positive", "negative"] } else { ["negative", "positive"] };
                let cause = format!(
                    "the word on line {} is {here}, which contradicts {}, where the same word is {there}",
                    self.files[file].0.line_of(offset),
                    self.line(earlier)
                );
                let hint = "one word has many spellings: `(ab)^w` is `a(ba)^w`";
                self.error(file, Fault::new(offset, cause).hint(hint))
            }
            other => other,
        })
    }
}

/// The letters of a spoke and of a cycle.
pub(super) type Parts = (Vec<Letter>, Vec<Letter>);

pub(super) fn empty_loop(offset: usize) -> Fault {
    Fault::new(offset, "the loop is empty").hint("an infinite word repeats at least one letter")
}

/// Fails once a word has too many `letters`.
pub(super) fn check_length(letters: usize, offset: usize) -> Parsed<()> {
    if letters <= MAX_WORD_LENGTH {
        return Ok(());
    }
    Err(Fault::new(offset, format!("the word is over the limit of {MAX_WORD_LENGTH} letters")))
}

fn lasso((spoke, cycle): Parts, offset: usize) -> Parsed<Lasso> {
    check_length(spoke.len() + cycle.len(), offset)?;
    if cycle.is_empty() { Err(empty_loop(offset)) } else { Ok(Lasso::new(&spoke, &cycle)) }
}
