//! The flags that say which traces and which rules a command reads.

use std::path::{Path, PathBuf};

use clap::Args;

use super::values::one_of;
use crate::{DecimalMark, OpenLetters};

#[derive(Args)]
#[command(
    next_help_heading = "Words without signs, logs, tables of steps, waveforms, and model checkers' traces"
)]
pub(crate) struct Unsigned {
    /// Take the words or traces in FILE as positive; may be repeated
    #[arg(long, value_name = "FILE")]
    pub positive: Vec<PathBuf>,
    /// Take the words or traces in FILE as negative; may be repeated
    #[arg(long, value_name = "FILE")]
    pub negative: Vec<PathBuf>,
    /// Keep only these variables of the traces; a name may also be a field or an element, such as lock.held or pc["a"]
    #[arg(long, value_name = "A,B", value_delimiter = ',')]
    pub variables: Vec<String>,
    /// The column that says which trace a row of a table belongs to; `none` for one run, or `header` for a run at each repeated header [default: trace, or case:concept:name]
    #[arg(long, value_name = "COLUMN")]
    pub case: Option<String>,
    /// Sort the steps of each run by this column, or with `none` keep their order [default: time:timestamp, if there are cases]
    #[arg(long, value_name = "COLUMN")]
    pub time: Option<String>,
    /// The column, attribute or classifier that names an event [default: concept:name, or the only classifier]
    #[arg(long, value_name = "KEY")]
    pub activity: Option<String>,
    /// Keep only the steps in which COMPARISON holds, such as 'lifecycle:transition = complete'; may be repeated
    #[arg(long, value_name = "COMPARISON")]
    pub r#where: Vec<String>,
    /// Read these vectors in two's complement
    #[arg(long, value_name = "A,B", value_delimiter = ',')]
    pub signed: Vec<String>,
    /// Say that a rule means NAME as it stands, although the input lacks it or has a near match; may be repeated
    #[arg(long, value_name = "NAME")]
    pub absent: Vec<String>,
    /// Read each line of an event log as a run, whose events are separated by spaces or commas
    #[arg(long)]
    pub run_per_line: bool,
    /// Skip N rows below the header of a table [default: those that are clearly units]
    #[arg(long, value_name = "N")]
    pub unit_rows: Option<usize>,
    /// The decimal mark of a table, for numbers such as 1.200 [default: the one that its numbers show]
    #[arg(long, value_name = "MARK", value_parser = one_of(&[
        ("point", DecimalMark::Point), ("comma", DecimalMark::Comma),
    ]))]
    pub decimal_mark: Option<DecimalMark>,
    /// Read only the signals of a waveform in this scope and below it, such as top.dut
    #[arg(long, value_name = "PATH")]
    pub scope: Option<String>,
    /// The clock of a waveform, or `none` for a step at each change [default: the signal named like one]
    #[arg(long, value_name = "NAME")]
    pub clock: Option<String>,
    /// Read traces without a loop as the beginnings of longer runs; event logs need this or --ltlf
    #[arg(long)]
    pub finite: bool,
    #[command(flatten)]
    pub letters: Letters,
}

#[derive(Args)]
pub(crate) struct Letters {
    /// What a letter such as `req` stands for: all valuations in which req holds, or the least valuation, in which only req holds
    #[arg(long, value_name = "WHICH", default_value = "all", value_parser = one_of(&[
        ("all", OpenLetters::All), ("least", OpenLetters::Least),
    ]))]
    pub open_letters: OpenLetters,
}

impl Unsigned {
    pub fn files(&self) -> impl Iterator<Item = (&PathBuf, bool)> {
        self.positive
            .iter()
            .map(|path| (path, true))
            .chain(self.negative.iter().map(|path| (path, false)))
    }

    pub fn paths(&self) -> impl Iterator<Item = &PathBuf> {
        self.positive.iter().chain(&self.negative)
    }

    pub fn is_empty(&self) -> bool {
        self.paths().next().is_none()
    }
}

#[derive(Args)]
pub(crate) struct GivenRules {
    /// An LTL formula in place of the automaton; may be repeated, and then all must hold
    #[arg(short, long = "formula", value_name = "FORMULA", id = "formula")]
    pub formulas: Vec<String>,
}

#[derive(Args)]
pub(crate) struct Given {
    /// Consider only the words that satisfy SPEC, which is a formula or @FILE; may be repeated
    #[arg(long, value_name = "SPEC")]
    pub given: Vec<String>,
}

pub(crate) fn is_stdin(path: &Path) -> bool {
    path == Path::new("-")
}

/// The files that these SPECs name.
pub(crate) fn files_of<'a>(texts: impl IntoIterator<Item = &'a String>) -> Vec<PathBuf> {
    texts.into_iter().filter_map(|text| text.strip_prefix('@')).map(PathBuf::from).collect()
}
