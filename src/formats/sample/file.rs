//! One input of a sample, and how it is to be read.

use std::borrow::Cow;

use super::checkers::{Checker, Traces, as_printed, is_json};
use super::format::{SampleFormat, refuse_other_kinds};
use super::item::{Header, Item, Kind, Sink, Text, Word};
use super::{native, spot};
use crate::error::Result;
use crate::formats::source::{Fault, Parsed, Source};

#[derive(Clone)]
pub(super) enum Syntax {
    Sample(SampleFormat),
    /// The whole text is one word without a sign.
    Word,
    /// Words that all have this sign.
    Unsigned(bool),
    Traces(Traces),
}

impl Syntax {
    /// For a text that must bring its own signs.
    pub fn of_signed(text: &str, format: Option<SampleFormat>) -> Parsed<Self> {
        if let Some(checker) = Checker::of(text) {
            let cause = format!(
                "this is the output of {}, whose traces have no sign; give it with the option `positive` or the option `negative`",
                checker.name()
            );
            return Err(Fault::new(0, cause));
        }
        Self::of_sample(text, format)
    }

    /// For a text that is no model checker's.
    pub fn of_sample(text: &str, format: Option<SampleFormat>) -> Parsed<Self> {
        refuse_other_kinds(text)?;
        Ok(Self::Sample(format.unwrap_or_else(|| SampleFormat::of(text))))
    }

    pub fn of_unsigned(text: &str, positive: bool, variables: &[String]) -> Parsed<Self> {
        // JSON that is broken gets the error for that.
        let is_json = is_json(text) && !text.contains("\"positive\"");
        if let Some(checker) = Checker::of(text).or(is_json.then_some(Checker::Itf)) {
            return Ok(Self::Traces(Traces::new(checker, positive, variables)));
        }
        refuse_other_kinds(text)?;
        if SampleFormat::of(text) != SampleFormat::Native {
            let fault = Fault::new(0, "this looks like a sample with signs of its own");
            return Err(
                fault.hint("name it without the option `positive` or the option `negative`; ITF must start with `{`")
            );
        }
        Ok(Self::Unsigned(positive))
    }
}

/// A file, and what a first reading has found in it.
#[derive(Clone)]
pub(super) struct File {
    pub source: Source,
    pub syntax: Syntax,
    pub headers: Vec<Header>,
    /// The line of each word.
    pub lines: Vec<u32>,
    /// The offsets of the first word over plain letters, and of the first over valuations.
    pub first_of_kind: [Option<usize>; 2],
    /// The first warning of each kind.
    pub warnings: Vec<Fault>,
    pub notes: Vec<String>,
}

impl File {
    pub fn new(mut source: Source, syntax: Syntax) -> Result<Self> {
        if matches!(syntax, Syntax::Traces(..))
            && let Cow::Owned(text) = as_printed(&source.text)
        {
            source.text = text;
        }
        let (mut headers, mut lines, mut first_of_kind) =
            (Vec::<Header>::new(), Vec::new(), [None; 2]);
        let (mut line, mut counted) = (1, 0);
        let (mut warnings, mut notes) = (Vec::<Fault>::new(), Vec::new());
        read(&source, &syntax, &mut |item| {
            match item {
                Item::Header(new)
                    if headers
                        .last()
                        .is_some_and(|h| (h.kind, &h.names) == (new.kind, &new.names)) => {}
                Item::Header(header) => headers.push(header),
                Item::Word(_, word) => {
                    let offset = word.offset().clamp(counted, source.text.len());
                    line += memchr::memchr_iter(b'\n', &source.text.as_bytes()[counted..offset])
                        .count();
                    counted = offset;
                    lines.push(line as u32);
                    first_of_kind[kind_of(word) as usize].get_or_insert(word.offset());
                }
                Item::Warning(new) if warnings.iter().any(|known| known.cause == new.cause) => {}
                Item::Warning(warning) => warnings.push(warning),
                Item::Note(note) => notes.push(note),
            }
            Ok(())
        })?;
        Ok(Self { source, syntax, headers, lines, first_of_kind, warnings, notes })
    }

    pub fn has_traces(&self) -> bool {
        matches!(self.syntax, Syntax::Traces(..))
    }

    pub fn for_each_word(&self, mut take: impl FnMut(bool, Word) -> Parsed<()>) -> Result<()> {
        read(&self.source, &self.syntax, &mut |item| match item {
            Item::Word(positive, word) => take(positive, word),
            Item::Header(_) | Item::Warning(_) | Item::Note(_) => Ok(()),
        })
    }
}

fn read(source: &Source, syntax: &Syntax, sink: Sink) -> Result<()> {
    let text = &source.text;
    let outcome = match syntax {
        Syntax::Sample(format) => format.read(text, sink),
        Syntax::Word => sink(Item::Word(true, Word::Whole(Text::within(text, text.trim())))),
        Syntax::Unsigned(positive) => native::read_unsigned(text, *positive, sink),
        Syntax::Traces(traces) => traces.read(text, sink),
    };
    outcome.map_err(|fault| source.error(fault))
}

fn kind_of(word: Word) -> Kind {
    match word {
        Word::Whole(word) if spot::cycle_keyword(word.text).is_some() => Kind::Valuations,
        Word::Whole(_) | Word::Parts(..) => Kind::Plain,
        Word::Trace(_) | Word::Flie(_) | Word::Listed(..) => Kind::Valuations,
    }
}
