//! The commands and their flags.

mod inputs;
mod judging;
mod learning;
mod values;

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, Parser, Subcommand, ValueEnum};

pub(super) use self::inputs::{Given, GivenRules, Unsigned, files_of, is_stdin};
pub(super) use self::judging::{Check, Classify, Convert, Draw, Equiv, RunWord, Translate};
pub(super) use self::learning::{Explain, Layout, Learn, Wanted};
use self::values::{encoding, non_negative, sample_format, seconds};
use crate::{Encoding, Limits, SampleFormat};

/// Learn deterministic parity automata (DPAs) and LTL formulas from traces, and check traces against them.
///
/// Commands read the files named, or standard input when none is named or the name is `-`.
/// Automata are read and written in the HOA format. The exit status is 0 for done or yes, 1 for no,
/// and 2 for an error.
#[derive(Parser)]
#[command(name = "dpainf", version, propagate_version = true, max_term_width = 100)]
#[command(after_help = "Example:\n  dpainf learn s.txt | dpainf equiv ref.hoa")]
pub(super) struct Cli {
    #[command(subcommand)]
    pub command: Command,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
#[command(next_help_heading = "Options of all commands")]
pub(super) struct Common {
    /// Write the result to FILE, which stays untouched on an error
    #[arg(short, long, value_name = "FILE", global = true)]
    pub output: Option<PathBuf>,
    /// Print nothing but errors to standard error
    #[arg(short, long, global = true)]
    pub quiet: bool,
    /// Print the sizes and the time of each step
    #[arg(short, long, global = true)]
    pub verbose: bool,
    /// Print one JSON object for each result to standard error, or to FILE
    #[arg(long, value_name = "FILE", num_args = 0..=1, require_equals = true, global = true)]
    pub stats: Option<Option<PathBuf>>,
    /// Use at most N threads; the result does not depend on it [default: all cores]
    #[arg(long, value_name = "N", global = true)]
    pub threads: Option<NonZeroUsize>,
    /// End the whole command after SECONDS: with the best answer so far if it has one, and else with an error
    #[arg(long, value_name = "SECONDS", value_parser = seconds, global = true)]
    pub timeout: Option<Duration>,
    /// Stop a construction that needs more than N states
    #[arg(long, value_name = "N", default_value_t = Limits::default().max_states, global = true)]
    pub max_states: usize,
    /// Stop when the labels split the valuations into more than N classes
    #[arg(long, value_name = "N", default_value_t = Limits::default().max_letters, global = true)]
    pub max_letters: usize,
    /// Consider all valuations, even if each label of an automaton has just one true proposition
    #[arg(long, global = true)]
    pub valuations: bool,
    /// Write several edges in place of a label with `|`
    #[arg(long, global = true)]
    pub split_edges: bool,
    /// Write DPAs with their priorities on states, as Storm and PRISM need them
    #[arg(short = 'S', long, global = true)]
    pub state_based: bool,
    /// Write DPAs with no edge missing
    #[arg(short = 'C', long, global = true)]
    pub complete: bool,
    /// Read each trace without a loop as a run that has ended, and read and write formulas as LTLf
    #[arg(long, global = true)]
    pub ltlf: bool,
    /// The format of samples [default: detected from their content]
    #[arg(long, value_name = "FORMAT", value_parser = sample_format(), ignore_case = true, global = true)]
    pub input_format: Option<SampleFormat>,
    /// The encoding of inputs that are not UTF-8, such as windows-1252, utf-16le or cp850
    #[arg(long, value_name = "NAME", value_parser = encoding, global = true)]
    pub encoding: Option<Encoding>,
}

#[derive(Subcommand)]
pub(super) enum Command {
    /// Learn a DPA or an LTL formula from good and bad traces, from good ones alone, or from oracles
    #[command(after_help = "Examples:\n  dpainf learn s.txt | autfilt --equivalent-to ref.hoa\n  \
        dpainf learn --mine --emit ltl --positive run.csv\n  \
        dpainf learn --teacher 'dpainf equiv ref.hoa' --save-sample s.txt /dev/null")]
    Learn(Box<Learn>),
    /// Find a short LTL formula that is equivalent to each automaton; exit 1 if none is found
    #[command(
        after_help = "Example:\n  dpainf learn --teacher ./solver /dev/null | dpainf explain"
    )]
    Explain(Explain),
    /// Write a reduced DPA for each LTL formula
    #[command(
        after_help = "Examples:\n  dpainf translate -f 'G(req -> F ack)'\n  dpainf translate --conjoin -S -C rules.ltl"
    )]
    Translate(Translate),
    /// Give each edge the least priority that keeps the language
    #[command(after_help = "Example:\n  ltl2tgba -D -P 'GFa -> GFb' | dpainf normalize")]
    Normalize(Automata),
    /// Merge the states that output the same priorities (Mealy minimization)
    #[command(after_help = "Example:\n  dpainf normalize big.hoa | dpainf minimize")]
    Minimize(Automata),
    /// Find an equivalent DPA with as few states as possible
    #[command(after_help = "Example:\n  ltl2tgba -D -P 'GFa -> GFb' | dpainf reduce -v")]
    Reduce(Reduce),
    /// Build the precise DPA, a canonical form of the language
    #[command(after_help = "Example:\n  dpainf precise ref.hoa -o canonical.hoa")]
    Precise(Precise),
    /// Build the syntactic family of right congruences (FORC)
    #[command(after_help = "Example:\n  dpainf forc ref.hoa | dpainf dot | dot -Tpdf > forc.pdf")]
    Forc(WithLeading),
    /// Join a FORC, or a family of weak priority mappings, into a DPA
    #[command(after_help = "Example:\n  dpainf forc ref.hoa | dpainf forc2dpa")]
    Forc2dpa(Automata),
    /// Write a sample of an automaton's language
    #[command(
        after_help = "Examples:\n  dpainf sample --characteristic ref.hoa | dpainf learn\n  \
        dpainf sample --random 500 --seed 1 ref.hoa > s.txt"
    )]
    Sample(Draw),
    /// Say where traces break rules, or which words an automaton gets wrong; exit 1 if any do
    #[command(after_help = "Examples:\n  dpainf check --positive run.csv rules.ltl\n  \
        dpainf check --positive run.csv -f 'G(req -> F[0:6] ack)'\n  dpainf learn train.txt | dpainf check test.txt")]
    Check(Check),
    /// Compare languages; if they differ, print a word with the sign that REFERENCE gives it, and exit 1
    #[command(after_help = "Example:\n  dpainf equiv ref.hoa learned.hoa >> s.txt")]
    Equiv(Equiv),
    /// Print each word with the sign that an automaton or rules give it
    #[command(after_help = "Examples:\n  dpainf classify learned.hoa new.txt\n  \
        dpainf learn --emit questions s.txt | dpainf classify ref.hoa >> s.txt")]
    Classify(Classify),
    /// Show the run on one word; exit 1 if it is rejected
    #[command(
        after_help = "Examples:\n  dpainf run 'ab(ba)^w' aba.hoa\n  dpainf run 'req; cycle{ack}' response.hoa"
    )]
    Run(RunWord),
    /// Draw automata or FORCs for Graphviz
    #[command(after_help = "Example:\n  dpainf learn s.txt | dpainf dot | dot -Tsvg > learned.svg")]
    Dot(Automata),
    /// Rewrite a sample in another format, or rules in another syntax
    #[command(
        after_help = "Examples:\n  dpainf convert --to json s.trace\n  dpainf convert --syntax sva rules.ltl"
    )]
    Convert(Convert),
    /// Print a completion script for a shell
    #[command(after_help = "Example:\n  source <(dpainf completions bash)")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
    /// Print the manual page, or write those of all commands
    #[command(
        after_help = "Examples:\n  dpainf man | man -l -\n  dpainf man --dir ~/.local/share/man/man1"
    )]
    Man {
        /// Write a page for every command and program into DIR
        #[arg(long, value_name = "DIR")]
        dir: Option<PathBuf>,
    },
}

impl Command {
    /// Whether it watches the clock itself, and can answer with what it has when the time is up.
    pub fn searches(&self) -> bool {
        matches!(self, Self::Learn(_) | Self::Explain(_) | Self::Translate(_) | Self::Reduce(_))
    }
}

#[derive(Args)]
pub(super) struct Automata {
    /// HOA files, each a stream of automata
    #[arg(value_name = "FILE")]
    pub files: Vec<PathBuf>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub(super) enum Emit {
    /// The parity automaton
    Dpa,
    /// The leading right congruence
    Leading,
    /// The family of right congruences
    Forc,
    /// The family of weak priority mappings
    Fwpm,
}

#[derive(Args)]
pub(super) struct Reduce {
    #[command(flatten)]
    pub automata: Automata,
    #[command(flatten)]
    pub assumption: Given,
    /// Multiply the work that is spent on searching by FACTOR
    #[arg(long, value_name = "FACTOR", default_value = "1", value_parser = non_negative)]
    pub effort: f64,
    /// Go on with a SAT solver until the answer provably has the fewest states
    #[arg(long)]
    pub exact: bool,
}

#[derive(Args)]
pub(super) struct WithLeading {
    #[command(flatten)]
    pub automata: Automata,
    /// The leading congruence: the language's residuals, the automaton's own states, or the first
    /// automaton in a file
    #[arg(long, value_name = "residual|automaton|FILE", default_value = "residual")]
    pub leading: PathBuf,
}

impl WithLeading {
    /// The file of `--leading`, unless that names a kind of congruence.
    pub fn leading_file(&self) -> Option<&PathBuf> {
        let is_kind =
            ["residual", "automaton"].iter().any(|kind| self.leading.as_os_str() == *kind);
        (!is_kind).then_some(&self.leading)
    }
}

#[derive(Args)]
pub(super) struct Precise {
    #[command(flatten)]
    pub input: WithLeading,
    /// What to write
    #[arg(long, default_value = "dpa")]
    pub emit: Emit,
}
