//! One input of a sample, and how it is to be read.

use std::borrow::Cow;

use super::checkers::{Checker, Traces, as_printed, is_json, is_table};
use super::format::{Manner, SampleFormat, refuse_other_kinds};
use super::item::{Header, Item, Kind, Sink, Text, Word, before_dots};
use super::{csv, events, native, spot};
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
    /// An event log with one sign.
    Events {
        positive: bool,
        as_valuations: bool,
    },
}

impl Syntax {
    /// For a text that must bring its own signs. An event log has none, but holds good runs by custom.
    pub fn of_signed(source: &Source, manner: Manner) -> Parsed<Self> {
        let text = &source.text;
        let is_native = manner.format.is_none() && SampleFormat::of(text) == SampleFormat::Native;
        let what = match Checker::of(text) {
            Some(checker) => format!("the output of {}, whose traces have", checker.name()),
            None if manner.finite && manner.format.is_none() && events::has_marks(text) => {
                return Ok(Self::Events { positive: true, as_valuations: false });
            }
            None if is_native && refuse_other_kinds(text).is_ok() && is_table_of_steps(source) => {
                "a table of steps, which has".into()
            }
            None => return Self::of_sample(text, manner.format),
        };
        let cause = format!(
            "this is {what} no sign; give it with the option `positive` or the option `negative`"
        );
        Err(Fault::new(0, cause))
    }

    /// For a text that is no model checker's.
    pub fn of_sample(text: &str, format: Option<SampleFormat>) -> Parsed<Self> {
        refuse_other_kinds(text)?;
        Ok(Self::Sample(format.unwrap_or_else(|| SampleFormat::of(text))))
    }

    pub fn of_unsigned(source: &Source, positive: bool, manner: Manner) -> Parsed<Self> {
        let text = &source.text;
        // JSON that is broken gets the error for that.
        let is_json = is_json(text) && !text.contains("\"positive\"");
        let traces = |checker| Ok(Self::Traces(Traces::new(checker, positive, manner)));
        if let Some(checker) = Checker::of(text).or(is_json.then_some(Checker::Itf)) {
            return traces(checker);
        }
        let events = Ok(Self::Events { positive, as_valuations: false });
        if manner.finite && events::has_marks(text) {
            return events;
        }
        refuse_other_kinds(text)?;
        match SampleFormat::of(text) {
            SampleFormat::Native | SampleFormat::Csv if is_table_of_steps(source) => traces(Checker::Table),
            SampleFormat::Native if manner.finite && !native::has_words(text) => events,
            SampleFormat::Native => Ok(Self::Unsigned(positive)),
            _ => Err(Fault::new(0, "this looks like a sample with signs of its own").hint(
                "name it without the option `positive` or the option `negative`; ITF must start with `{`",
            )),
        }
    }

    /// For a text whose signs do not matter, if it has any.
    pub fn of_any(source: &Source, manner: Manner) -> Parsed<Self> {
        let unsigned = Self::of_unsigned(source, true, manner);
        match unsigned {
            Ok(Self::Traces(Traces { checker, .. }))
                if Checker::of(&source.text) == Some(checker) =>
            {
                unsigned
            }
            Ok(Self::Traces(Traces { checker: Checker::Table, .. }) | Self::Events { .. })
                if manner.format.is_none() =>
            {
                unsigned
            }
            _ => Self::of_sample(&source.text, manner.format),
        }
    }
}

fn is_table_of_steps(Source { name, text, .. }: &Source) -> bool {
    let name = name.to_ascii_lowercase();
    !native::has_words(text)
        && !csv::has_header(text)
        && is_table(text, name.ends_with(".csv") || name.ends_with(".tsv"))
}

/// A file, and what a first reading has found in it.
#[derive(Clone)]
pub(super) struct File {
    pub source: Source,
    pub syntax: Syntax,
    /// Whether a trace that marks no loop is finite.
    pub finite: bool,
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
    pub fn new(mut source: Source, syntax: Syntax, finite: bool) -> Result<Self> {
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
                    if let Some(kind) = kind_of(word) {
                        first_of_kind[kind as usize].get_or_insert(word.offset());
                    }
                }
                Item::Loopless(offset, mark) => {
                    let cause = format!(
                        "no trace has `{mark}`, so these may be finite traces; each was looped back to its \
                         start, and the option `finite` keeps them finite"
                    );
                    warnings.extend((!finite).then(|| Fault::new(offset, cause)));
                }
                Item::Warning(new) if warnings.iter().any(|known| known.cause == new.cause) => {}
                Item::Warning(warning) => warnings.push(warning),
                Item::Note(note) => notes.push(note),
            }
            Ok(())
        })?;
        Ok(Self { source, syntax, finite, headers, lines, first_of_kind, warnings, notes })
    }

    /// Those of its first header.
    pub fn names(&self) -> &[String] {
        self.headers.first().map_or(&[], |header| &header.names)
    }

    pub fn has_traces(&self) -> bool {
        matches!(self.syntax, Syntax::Traces(..))
    }

    pub fn for_each_word(&self, mut take: impl FnMut(bool, Word) -> Parsed<()>) -> Result<()> {
        read(&self.source, &self.syntax, &mut |item| match item {
            Item::Word(positive, word) => take(positive, word),
            _ => Ok(()),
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
        Syntax::Events { positive, as_valuations } => {
            events::read(text, *positive, *as_valuations, sink)
        }
    };
    outcome.map_err(|fault| source.error(fault))
}

/// The empty trace is of either kind.
fn kind_of(word: Word) -> Option<Kind> {
    match word {
        Word::Whole(word) if before_dots(word.text) == Some("") => None,
        Word::Whole(word) if spot::has_formulas(word.text) => Some(Kind::Valuations),
        Word::Whole(_) | Word::Parts(..) => Some(Kind::Plain),
        Word::Trace(_) | Word::Flie(_) | Word::Listed(..) => Some(Kind::Valuations),
    }
}
