//! How one input of a sample is to be read, as its content and the user's options tell.

use super::mistaken::refuse_other_kinds;
use automata::message;
use automata::text::{Fault, Parsed, Source};
use readers::{
    Likeness, Producer, ReadOptions, StateReader, events, has_only_values, is_json, is_json_lines,
    is_waveform, likeness_to_table,
};
use samples::formats::{Content, SampleFormat, WordList, abbadingo, bolt, csv, trace};
use serde::de::IgnoredAny;

/// What the user has said about how to read.
#[derive(Clone, Copy)]
pub(crate) struct InputOptions<'a> {
    pub format: Option<SampleFormat>,
    /// Whether a trace without a loop is a whole run. It is then finite too.
    pub ltlf: bool,
    pub of_runs: &'a ReadOptions,
}

#[derive(Clone)]
pub(crate) enum InputKind {
    /// Words in some format.
    Words(Content),
    /// A table, or the output of a model checker.
    Traces(Box<StateReader>),
    /// It has been read as a stream, and its text is gone.
    Waveform,
    /// The same holds for a log in XES.
    Xes,
    /// An event log with one sign.
    Events { positive: bool },
}

impl InputKind {
    /// For a text that must bring its own signs. An event log has none, but holds good runs by custom.
    pub fn of_signed(source: &Source, options: InputOptions) -> Parsed<Self> {
        let text = &source.text;
        if let Some(syntax) = Self::of_finite_words(text, options) {
            return Ok(syntax);
        }
        let is_native = options.format.is_none() && SampleFormat::of(text) == SampleFormat::Native;
        let what = match Producer::of(text) {
            Some(checker) => format!("the output of {}, whose traces have", checker.name()),
            None if is_waveform(text.as_bytes()) => "a waveform, which has".into(),
            None if options.of_runs.finite
                && options.format.is_none()
                && (options.of_runs.run_per_line || events::has_marks(text)) =>
            {
                return Ok(Self::Events { positive: true });
            }
            None if is_native && refuse_other_kinds(text).is_ok() && is_table(source, false) => {
                "a table of steps, which has".into()
            }
            None => return Self::of_sample(text, options.format),
        };
        let cause = message![
            format!("this is {what} no sign; "),
            "give it with the option `positive` or the option `negative`"
        ];
        Err(Fault::new(0, cause))
    }

    /// The formats whose signs are about whole runs alone.
    fn of_finite_words(text: &str, options: InputOptions) -> Option<Self> {
        match options.ltlf && options.format.is_none() {
            true if abbadingo::recognizes(text) => Some(Self::Words(Content::Abbadingo)),
            true if bolt::recognizes(text) => Some(Self::Words(Content::Bolt)),
            _ => None,
        }
    }

    /// For a text that is no model checker's.
    fn of_sample(text: &str, format: Option<SampleFormat>) -> Parsed<Self> {
        refuse_other_kinds(text)?;
        Ok(Self::Words(Content::Sample(format.unwrap_or_else(|| SampleFormat::of(text)))))
    }

    /// For a text whose words or traces all get one sign.
    pub fn of_unsigned(source: &Source, positive: bool, options: InputOptions) -> Parsed<Self> {
        let text = &source.text;
        let traces = |checker| {
            Ok(Self::Traces(Box::new(StateReader::new(checker, positive, options.of_runs))))
        };
        let events = Ok(Self::Events { positive });
        let ReadOptions { case, time, activity, unit_rows, .. } = options.of_runs;
        let is_meant_as_table =
            case.is_some() || time.is_some() || activity.is_some() || unit_rows.is_some();
        if options.of_runs.run_per_line {
            return events;
        } else if let Some(checker) = Producer::of(text) {
            return traces(checker);
        } else if is_json_lines(text) {
            return traces(Producer::JsonLines);
        } else if is_meant_as_table && options.format.is_none() && has_table_header(source) {
            return traces(Producer::Csv);
        } else if Self::of_finite_words(text, options).is_some() {
            return Err(has_signs());
        } else if options.of_runs.finite && events::has_marks(text) {
            return events;
        }
        let format = match SampleFormat::of(text) {
            SampleFormat::Json if !is_meant_as_json(text) => SampleFormat::Native,
            // JSON that is broken gets the error for that.
            SampleFormat::Json if is_json(text) && !text.contains("\"positive\"") => {
                return traces(Producer::Itf);
            }
            // Rows of 0 and 1 look like the traces of LTL learners, until those part their signs.
            SampleFormat::Trace if !trace::has_sections(text) && has_table_header(source) => {
                SampleFormat::Native
            }
            format => format,
        };
        refuse_other_kinds(text)?;
        match format {
            SampleFormat::Native | SampleFormat::Csv
                if is_table(source, options.of_runs.finite) =>
            {
                traces(Producer::Csv)
            }
            SampleFormat::Native
                if options.of_runs.finite && WordList::of(text) != WordList::Surely =>
            {
                if likeness_to_table(text) == Likeness::None {
                    events
                } else {
                    Err(may_be_log_or_table())
                }
            }
            SampleFormat::Native => Ok(Self::Words(Content::Unsigned(positive))),
            _ => Err(has_signs()),
        }
    }

    /// For a text whose signs do not matter, if it has any.
    pub fn of_any(source: &Source, options: InputOptions) -> Parsed<Self> {
        let text = &source.text;
        let is_unsigned = |syntax: &Self| match syntax {
            Self::Traces(traces) if traces.producer != Producer::Csv => {
                Producer::of(text) == Some(traces.producer)
            }
            // Without a header, rows of 0 and 1 are the traces of LTL learners after all.
            Self::Traces(_) | Self::Events { .. } => {
                options.format.is_none()
                    && (SampleFormat::of(text) != SampleFormat::Trace
                        || likeness_to_table(text) != Likeness::None)
            }
            _ => false,
        };
        match Self::of_unsigned(source, true, options) {
            Ok(syntax) if is_unsigned(&syntax) => Ok(syntax),
            _ => Self::of_finite_words(text, options)
                .map_or_else(|| Self::of_sample(text, options.format), Ok),
        }
    }

    pub fn is_table(&self) -> bool {
        matches!(self, Self::Traces(reader) if reader.producer.writes_tables())
    }
}

fn may_be_log_or_table() -> Fault {
    Fault::new(0, "this may be a table of steps, or a log with an event or a run on each line")
        .hint(message![
            "the option `case` none reads it as a table, and the option `run_per_line` as runs; ",
            "a line `--` at its end makes it one run of events"
        ])
}

fn has_signs() -> Fault {
    Fault::new(0, "this looks like a sample with signs of its own").hint(
        "name it without the option `positive` or the option `negative`; ITF must start with `{`",
    )
}

/// Lines of a log such as `[main] start` begin with a bracket too.
fn is_meant_as_json(text: &str) -> bool {
    let inside = text.trim_start().trim_start_matches(['[', '{', ' ', '\t', '\n']);
    inside.starts_with(['"', '/', '\'']) || serde_json::from_str::<IgnoredAny>(text).is_ok()
}

fn is_named_as_table(name: &str) -> bool {
    let name = name.to_ascii_lowercase();
    name.ends_with(".csv") || name.ends_with(".tsv")
}

fn has_table_header(Source { name, text, .. }: &Source) -> bool {
    is_named_as_table(name) || likeness_to_table(text) != Likeness::None
}

/// If the text `may_be_log`, having rows of one width is not enough.
fn is_table(Source { name, text, .. }: &Source, may_be_log: bool) -> bool {
    let needed = if may_be_log { Likeness::Content } else { Likeness::Shape };
    let is_no_word_list = WordList::of(text) == WordList::No;
    (is_no_word_list || has_only_values(text))
        && !csv::has_header(text)
        && (is_named_as_table(name) || likeness_to_table(text) >= needed || has_only_values(text))
}
