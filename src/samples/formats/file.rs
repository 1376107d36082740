//! One input of a sample, and what a first reading finds in it.

use std::sync::Arc;

use automata::text::{Fault, Parsed, Source};
use automata::words::{RecordedRuns, Variable};
use automata::{Message, Result, message};

use super::format::SampleFormat;
use super::item::{Header, Item, Kind, Sink, Text, Word, before_dots};
use super::recorded::Recorded;
use super::{abbadingo, bolt, native, spot};

/// What a file holds.
#[derive(Clone, Copy)]
pub enum Content {
    Sample(SampleFormat),
    /// The whole text is one word without a sign.
    Word,
    /// Words that all have this sign.
    Unsigned(bool),
    Abbadingo,
    Bolt,
    /// Recorded runs whose steps are events.
    Events,
    /// Recorded runs whose steps give values to variables.
    States {
        /// Whether it would help to read only some of the variables, if they are many.
        could_be_fewer: bool,
    },
}

/// A file, and what a first reading has found in it.
#[derive(Clone)]
pub struct File {
    pub source: Source,
    pub content: Content,
    /// Whether a trace that marks no loop is finite.
    pub finite: bool,
    pub headers: Vec<Header>,
    /// The line of each word.
    pub lines: Vec<u32>,
    /// The offsets of the first word over plain letters, and of the first over valuations.
    pub first_of_kind: [Option<usize>; 2],
    /// The first warning of each kind.
    pub warnings: Vec<Fault>,
    pub notes: Vec<Message>,
    /// Set if no trace marks its loop, in a format in which that may also mean a loop back to the start.
    pub loopless: Option<Fault>,
    /// The runs of a table or a log. Any other file is read again for its words.
    pub recorded: Option<Recorded>,
}

/// Tells the lines of ascending offsets in a text.
struct LineCounter<'a> {
    text: &'a str,
    offset: usize,
    line: usize,
}

impl LineCounter<'_> {
    fn line_of(&mut self, offset: usize) -> u32 {
        let offset = offset.clamp(self.offset, self.text.len());
        self.line += memchr::memchr_iter(b'\n', &self.text.as_bytes()[self.offset..offset]).count();
        self.offset = offset;
        self.line as u32
    }
}

impl File {
    /// A file of words. One of runs stays empty until it [gets them](Self::add_runs).
    pub fn new(source: Source, content: Content, finite: bool) -> Result<Self> {
        let mut file = Self { finite, ..Self::blank(&source.name, content) };
        let mut counter = LineCounter { text: &source.text, offset: 0, line: 1 };
        read(&source, content, &mut |item| file.take(item, &mut counter))?;
        Ok(Self { source, ..file })
    }

    /// The `runs` begin at these offsets. Single events are plain letters.
    pub fn add_runs(&mut self, runs: Arc<dyn RecordedRuns>, starts: Vec<usize>) {
        let mut counter = LineCounter { text: &self.source.text, offset: 0, line: 1 };
        self.lines.extend(starts.iter().map(|&start| counter.line_of(start)));
        let has_single_events = runs.variables() == [Variable::of_events()];
        let recorded = Recorded::new(runs, starts);
        let is_plain = has_single_events && recorded.why_no_words.is_none();
        self.headers.push(recorded.header(if is_plain { Kind::Plain } else { Kind::Valuations }));
        self.recorded = Some(recorded);
    }

    /// Only the first warning of each kind is kept.
    pub fn warn(&mut self, warning: Fault) {
        if !self.warnings.iter().any(|known| known.cause == warning.cause) {
            self.warnings.push(warning);
        }
    }

    /// A file in which nothing has been found yet.
    pub fn blank(name: &str, content: Content) -> Self {
        Self {
            source: Source::new(name, String::new()),
            content,
            finite: false,
            headers: Vec::new(),
            lines: Vec::new(),
            first_of_kind: [None; 2],
            warnings: Vec::new(),
            notes: Vec::new(),
            loopless: None,
            recorded: None,
        }
    }

    fn take(&mut self, item: Item, counter: &mut LineCounter) -> Parsed<()> {
        match item {
            Item::Header(header) => {
                let is_repeated =
                    |last: &Header| last.kind == header.kind && last.names == header.names;
                if !self.headers.last().is_some_and(is_repeated) {
                    self.headers.push(header);
                }
            }
            Item::Word(_, word) => {
                self.lines.push(counter.line_of(word.offset()));
                if let Some(kind) = kind_of(word) {
                    self.first_of_kind[kind as usize].get_or_insert(word.offset());
                }
            }
            Item::Loopless(offset, mark) => {
                let cause = format!(
                    "no trace has `{mark}`, so these may be finite traces, or loop back to their start"
                );
                self.loopless = Some(Fault::new(offset, cause).hint(message![
                    "the option `finite` keeps them finite; ",
                    "the option `input_format` with the name of this format loops them"
                ]));
            }
            Item::Warning(warning) => self.warn(warning),
        }
        Ok(())
    }

    /// Fails if it is not clear whether its traces loop.
    pub fn require_loops(&self) -> Result<()> {
        let doubt = self.loopless.clone().filter(|_| !self.finite);
        doubt.map_or(Ok(()), |fault| Err(self.source.error(fault)))
    }

    /// The names of its first header.
    pub fn names(&self) -> &[String] {
        self.headers.first().map_or(&[], |header| &header.names)
    }

    pub fn has_traces(&self) -> bool {
        matches!(self.content, Content::States { .. })
    }

    pub fn for_each_word(&self, mut take: impl FnMut(bool, Word) -> Parsed<()>) -> Result<()> {
        if let Some(recorded) = &self.recorded {
            return recorded.for_each_word(take).map_err(|fault| self.source.error(fault));
        }
        read(&self.source, self.content, &mut |item| match item {
            Item::Word(positive, word) => take(positive, word),
            _ => Ok(()),
        })
    }
}

fn read(source: &Source, content: Content, sink: Sink) -> Result<()> {
    let text = &source.text;
    let outcome = match content {
        Content::Sample(format) => format.read(text, sink),
        Content::Word => sink(Item::Word(true, Word::Whole(Text::within(text, text.trim())))),
        Content::Unsigned(positive) => native::read_unsigned(text, positive, sink),
        Content::Events | Content::States { .. } => Ok(()),
        Content::Abbadingo => abbadingo::read(text, sink),
        Content::Bolt => bolt::read(text, sink),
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
