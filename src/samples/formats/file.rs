//! One input of a sample, and what a first reading finds in it.

use std::borrow::Cow;

use super::item::{Header, Item, Kind, Sink, Text, Word, before_dots};
use super::{abbadingo, bolt, native, spot};
use crate::automata::Result;
use crate::automata::text::{Fault, Parsed, Remark, Source};
use crate::automata::words::Variable;
use crate::library::{Recorded, Syntax};
use crate::traces::Recording;
use crate::traces::readers::{Observations, Observed, Waveform, as_printed, events};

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
    /// Those of a stream, which have their lines already.
    pub remarks: Vec<Remark>,
    /// How it was read, if another reading was possible.
    pub note_on_syntax: Option<String>,
    /// What it shows of each variable.
    pub observations: Observations,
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
    pub fn new(mut source: Source, syntax: Syntax, finite: bool) -> Result<Self> {
        if matches!(syntax, Syntax::Traces(..))
            && let Cow::Owned(text) = as_printed(&source.text)
        {
            source.text = text;
        }
        let mut file = Self::blank(&source.name, syntax.clone());
        file.finite = finite;
        let mut counter = LineCounter { text: &source.text, offset: 0, line: 1 };
        read(&source, &syntax, &mut |item| file.take(item, &mut counter))?;
        if file.observations.is_empty() {
            let propositions = file.headers.iter().filter(|header| header.kind == Kind::Valuations);
            for variable in propositions
                .flat_map(|header| &header.names)
                .map(|name| Variable::declared_by(name))
            {
                file.observations
                    .entry(variable.name)
                    .or_default()
                    .add(Observed::of(variable.kind));
            }
        }
        Ok(Self { source, ..file })
    }

    pub fn of_waveform(name: &str, Waveform { recording, remarks }: Waveform) -> Self {
        let line = recording.runs[0].lines[0];
        let observed = |variable: &Variable| (variable.name.clone(), Observed::of(variable.kind));
        let observations = recording.variables.iter().map(observed).collect();
        let recorded = Recorded::with_lines(recording, vec![0]);
        Self {
            source: Source::line(name, "", line as usize),
            finite: true,
            headers: vec![recorded.header(Kind::Valuations)],
            lines: vec![line],
            remarks,
            observations,
            recorded: Some(recorded),
            ..Self::blank(name, Syntax::Waveform)
        }
    }

    /// A log whose runs start on these `lines`.
    pub fn of_xes(name: &str, recording: Recording, lines: Vec<u32>) -> Self {
        let recorded = Recorded::with_lines(recording, vec![0; lines.len()]);
        let header = Some(recorded.header(Kind::Plain)).filter(|header| !header.names.is_empty());
        Self {
            source: Source::line(name, "", lines[0] as usize),
            finite: true,
            headers: header.into_iter().collect(),
            lines,
            recorded: Some(recorded),
            ..Self::blank(name, Syntax::Xes)
        }
    }

    /// A file in which nothing has been found yet.
    pub fn blank(name: &str, syntax: Syntax) -> Self {
        Self {
            source: Source::new(name, String::new()),
            syntax,
            finite: false,
            headers: Vec::new(),
            lines: Vec::new(),
            first_of_kind: [None; 2],
            warnings: Vec::new(),
            notes: Vec::new(),
            remarks: Vec::new(),
            note_on_syntax: None,
            observations: Observations::new(),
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
            Item::Runs(recording, starts) => {
                let has_single_events = recording.variables == [Variable::of_events()];
                let is_plain = has_single_events
                    && !matches!(self.syntax, Syntax::Events { as_valuations: true, .. });
                let recorded = Recorded::new(recording, starts, counter.text);
                self.headers.push(recorded.header(
                    if is_plain && recorded.why_no_words.is_none() {
                        Kind::Plain
                    } else {
                        Kind::Valuations
                    },
                ));
                self.lines.extend(recorded.starts().iter().map(|&start| counter.line_of(start)));
                self.recorded = Some(recorded);
            }
            Item::Loopless(offset, mark) => {
                let cause = format!(
                    "no trace has `{mark}`, so these may be finite traces; each was looped back to its \
                     start, and the option `finite` keeps them finite"
                );
                self.warnings.extend((!self.finite).then(|| Fault::new(offset, cause)));
            }
            Item::Warning(new) if self.warnings.iter().any(|known| known.cause == new.cause) => {}
            Item::Warning(warning) => self.warnings.push(warning),
            Item::Note(note) => self.notes.push(note),
            Item::Columns(columns) => self.observations = columns,
        }
        Ok(())
    }

    /// Reads it in a `syntax` that the other files call for.
    pub fn read_again(&mut self, syntax: Syntax) -> Result<()> {
        let mut again = Self::new(self.source.clone(), syntax, self.finite)?;
        again.note_on_syntax = self.note_on_syntax.take();
        *self = again;
        Ok(())
    }

    /// The names of its first header.
    pub fn names(&self) -> &[String] {
        self.headers.first().map_or(&[], |header| &header.names)
    }

    pub fn has_traces(&self) -> bool {
        matches!(self.syntax, Syntax::Traces(..) | Syntax::Waveform)
    }

    pub fn for_each_word(&self, mut take: impl FnMut(bool, Word) -> Parsed<()>) -> Result<()> {
        if let Some(recorded) = &self.recorded {
            return recorded.for_each_word(take).map_err(|fault| self.source.error(fault));
        }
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
        Syntax::Waveform | Syntax::Xes => Ok(()),
        Syntax::Abbadingo => abbadingo::read(text, sink),
        Syntax::Bolt => bolt::read(text, sink),
        Syntax::Events { positive, .. } => events::read(text, *positive, sink),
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
