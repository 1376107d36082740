//! The commands and their flags.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Duration;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::{ArgGroup, Args, Parser, Subcommand, ValueEnum};

use crate::formats::encoding::CodePage;
use crate::formats::sample::SampleFormat;
use crate::limits::Limits;
use crate::{Acceptance, Algorithm, OpenLetters};

/// Learn deterministic parity automata from positive and negative lasso words.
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
    /// Stop a construction that needs more than N states
    #[arg(long, value_name = "N", default_value_t = Limits::default().max_states, global = true)]
    pub max_states: usize,
    /// Stop when the labels make more than N letter classes
    #[arg(long, alias = "max-classes", value_name = "N", default_value_t = Limits::default().max_letters, global = true)]
    pub max_letters: usize,
    /// Never take an automaton with one-hot labels to be over plain letters
    #[arg(long, global = true)]
    pub valuations: bool,
    /// Write automata with one edge for each cube, so that no label has an `|`
    #[arg(long, global = true)]
    pub split_edges: bool,
    /// The format of samples [default: told by their content]
    #[arg(long, value_name = "FORMAT", ignore_case = true, global = true)]
    pub input_format: Option<SampleFormat>,
    /// The code page of inputs that are not valid UTF-8, such as windows-1251 or cp850
    #[arg(long, value_name = "NAME", value_parser = encoding, global = true)]
    pub encoding: Option<CodePage>,
}

#[derive(Subcommand)]
pub(super) enum Command {
    /// Learn a DPA that is consistent with a sample
    #[command(after_help = "Examples:\n  dpainf learn s.txt | autfilt --equivalent-to ref.hoa\n  \
        dpainf learn --mine --emit ltl --positive run.csv\n  \
        dpainf learn --teacher 'dpainf equiv ref.hoa' --save-sample s.txt /dev/null")]
    Learn(Learn),
    /// Find a short LTL formula that is equivalent to each automaton; exit 1 if none is found
    #[command(
        after_help = "Example:\n  dpainf learn --teacher ./solver /dev/null | dpainf explain"
    )]
    Explain(Explain),
    /// Give each automaton the least priorities, keeping its states and edges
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
    /// Colour a FORC and join it into a DPA
    #[command(after_help = "Example:\n  dpainf forc ref.hoa | dpainf forc2dpa")]
    Forc2dpa(Automata),
    /// Write a sample of an automaton's language
    #[command(
        after_help = "Examples:\n  dpainf sample --characteristic ref.hoa | dpainf learn\n  \
        dpainf sample --random 500 --seed 1 ref.hoa > s.txt"
    )]
    Sample(Draw),
    /// List the words of a sample that an automaton gets wrong; exit 1 if there are any
    #[command(after_help = "Example:\n  dpainf learn train.txt | dpainf check test.txt")]
    Check(Check),
    /// Compare languages; if they differ, print a word signed by REFERENCE and exit 1
    #[command(after_help = "Example:\n  dpainf equiv ref.hoa learned.hoa >> s.txt")]
    Equiv(Equiv),
    /// Print each word with the sign that an automaton gives it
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
    /// Rewrite a sample in another format
    #[command(after_help = "Example:\n  dpainf convert --to json s.trace")]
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

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Wanted {
    Answer,
    Formula,
    Questions,
    Step(Emit),
}

#[derive(Args)]
#[command(
    next_help_heading = "Words without signs, logs, tables of steps, and model checkers' traces"
)]
pub(super) struct Unsigned {
    /// Take the words or traces in FILE as positive; may be repeated
    #[arg(long, value_name = "FILE")]
    pub positive: Vec<PathBuf>,
    /// Take the words or traces in FILE as negative; may be repeated
    #[arg(long, value_name = "FILE")]
    pub negative: Vec<PathBuf>,
    /// Keep only these variables of the traces, or parts such as lock.held and pc["a"]
    #[arg(long, value_name = "A,B", value_delimiter = ',')]
    pub variables: Vec<String>,
    /// Read traces without a loop as finite traces, and read event logs
    #[arg(long)]
    pub finite: bool,
    /// Whether the sign of a word with letters such as `a | b` holds for their least valuations, or for all
    #[arg(long, value_name = "WHICH", default_value = "least", value_parser = one_of(&[
        ("least", OpenLetters::Least), ("all", OpenLetters::All),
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

const KIND: &str = "The kind of answer";
const SEARCH: &str = "The search";
const DOUBTS: &str = "Wrong signs, and what the sample leaves open";
const ORACLES: &str = "Oracles";

#[derive(Args)]
pub(super) struct Learn {
    /// Sample files, which together are one sample
    #[arg(value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// Need no negative word: find the properties that the positive ones keep more often than chance would
    #[arg(long, help_heading = KIND, conflicts_with_all = ["teacher", "member"])]
    pub mine: bool,
    /// Restrict the kind of automaton
    #[arg(long, help_heading = KIND, default_value = "parity", value_parser = one_of(&[
        ("parity", Acceptance::Parity), ("buchi", Acceptance::Buchi),
        ("cobuchi", Acceptance::CoBuchi), ("weak", Acceptance::Weak),
        ("safety", Acceptance::Safety), ("guarantee", Acceptance::Guarantee),
    ]))]
    pub acceptance: Acceptance,
    /// Use only the priorities 0 to K-1
    #[arg(long, help_heading = KIND, value_name = "K")]
    pub priorities: Option<NonZeroUsize>,
    /// Find a DPA with provably the fewest states, by exact search
    #[arg(long, help_heading = KIND)]
    pub minimal: bool,
    /// auto: the simplest answer of several learners; dpainf: the paper's; sprout: greedy merging
    #[arg(long, help_heading = SEARCH, default_value = "auto", value_parser = one_of(&[
        ("auto", Algorithm::Auto), ("dpainf", Algorithm::DpaInf), ("sprout", Algorithm::Sprout),
    ]))]
    pub algorithm: Algorithm,
    /// Multiply the work that auto spends on searching by FACTOR
    #[arg(long, help_heading = SEARCH, value_name = "FACTOR", default_value = "1", value_parser = non_negative)]
    pub effort: f64,
    /// Return the best consistent answer so far after SECONDS
    #[arg(long, help_heading = SEARCH, value_name = "SECONDS", value_parser = seconds)]
    pub timeout: Option<Duration>,
    /// Allow wrong signs: at most the share RATE, or as many as make the description shortest
    #[arg(long, help_heading = DOUBTS, value_name = "RATE", num_args = 0..=1, require_equals = true, default_missing_value = "1",
        value_parser = share, conflicts_with_all = ["teacher", "member", "minimal"])]
    pub noise: Option<f64>,
    /// Write the words that the answer gets wrong to FILE, as a sample
    #[arg(long, help_heading = DOUBTS, value_name = "FILE", requires = "noise")]
    pub outliers: Option<PathBuf>,
    /// Write up to N answers with different languages, the simplest first
    #[arg(long, help_heading = DOUBTS, value_name = "N", conflicts_with_all = ["teacher", "member", "minimal"])]
    pub top: Option<NonZeroUsize>,
    /// What to write: the automaton, an LTL formula, words to sign next, or an intermediate result of DPAInf
    #[arg(long, help_heading = DOUBTS, default_value = "dpa", value_parser = one_of(&[
        ("dpa", Wanted::Answer), ("ltl", Wanted::Formula), ("questions", Wanted::Questions), ("leading", Wanted::Step(Emit::Leading)),
        ("forc", Wanted::Step(Emit::Forc)), ("fwpm", Wanted::Step(Emit::Fwpm)),
    ]))]
    pub emit: Wanted,
    /// Ask the shell COMMAND for signs: it reads a word on each line, and answers `+` or `-`
    #[arg(long, help_heading = ORACLES, value_name = "COMMAND")]
    pub member: Option<String>,
    /// Ask --member about at most N words
    #[arg(long, help_heading = ORACLES, value_name = "N", requires = "member")]
    pub max_queries: Option<usize>,
    /// Give each hypothesis to the shell COMMAND, and add the sample lines that it prints
    #[arg(long, help_heading = ORACLES, value_name = "COMMAND")]
    pub teacher: Option<String>,
    /// Fail if the teacher has accepted none of N hypotheses
    #[arg(long, help_heading = ORACLES, value_name = "N", default_value = "10000", requires = "teacher")]
    pub max_rounds: NonZeroUsize,
    /// Keep all words collected so far in FILE, and resume from those that it holds
    #[arg(long, help_heading = ORACLES, value_name = "FILE")]
    pub save_sample: Option<PathBuf>,
    #[command(flatten)]
    pub unsigned: Unsigned,
}

#[derive(Args)]
pub(super) struct Explain {
    #[command(flatten)]
    pub automata: Automata,
    /// Multiply the work that is spent on searching by FACTOR
    #[arg(long, value_name = "FACTOR", default_value = "1", value_parser = non_negative)]
    pub effort: f64,
    /// Stop searching after SECONDS, for each automaton
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub timeout: Option<Duration>,
}

#[derive(Args)]
pub(super) struct Reduce {
    #[command(flatten)]
    pub automata: Automata,
    /// Multiply the work that is spent on searching by FACTOR
    #[arg(long, value_name = "FACTOR", default_value = "1", value_parser = non_negative)]
    pub effort: f64,
    /// Go on with a SAT solver until the answer provably has the fewest states
    #[arg(long)]
    pub exact: bool,
    /// Return the best answer so far after SECONDS for each automaton
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub timeout: Option<Duration>,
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

#[derive(Args)]
pub(super) struct Precise {
    #[command(flatten)]
    pub input: WithLeading,
    /// What to write
    #[arg(long, default_value = "dpa")]
    pub emit: Emit,
}

#[derive(Args)]
#[command(group = ArgGroup::new("kind").required(true).args(["characteristic", "random"]))]
pub(super) struct Draw {
    /// A HOA file with one automaton
    #[arg(value_name = "FILE")]
    pub file: Option<PathBuf>,
    /// A sample from which `dpainf learn` finds exactly this language
    #[arg(long, conflicts_with_all = ["seed", "max_spoke", "max_loop"])]
    pub characteristic: bool,
    /// N distinct random words, half of each sign as far as the language allows
    #[arg(long, value_name = "N")]
    pub random: Option<usize>,
    /// The seed of the random words
    #[arg(long, value_name = "S", default_value_t = 0)]
    pub seed: u64,
    /// The most letters before the loop [default: 8, or more if the language or N need it]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(..=500_000))]
    pub max_spoke: Option<u32>,
    /// The most letters in the loop [default: as for --max-spoke]
    #[arg(long, alias = "max-cycle", value_name = "N", value_parser = clap::value_parser!(u32).range(1..=500_000))]
    pub max_loop: Option<u32>,
}

#[derive(Args)]
pub(super) struct Check {
    /// The sample file; may be left out with --positive or --negative
    #[arg(required_unless_present_any = ["positive", "negative"])]
    pub sample: Option<PathBuf>,
    /// HOA files, each a stream of automata
    #[arg(value_name = "AUTOMATON")]
    pub files: Vec<PathBuf>,
    /// Print one JSON object for each automaton
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    pub unsigned: Unsigned,
}

#[derive(Args)]
pub(super) struct Equiv {
    /// A HOA file with one automaton
    pub reference: PathBuf,
    /// HOA files, each a stream of automata
    #[arg(value_name = "AUTOMATON")]
    pub files: Vec<PathBuf>,
    /// Print one JSON object for each automaton
    #[arg(long)]
    pub json: bool,
}

#[derive(Args)]
pub(super) struct Classify {
    /// A HOA file with one automaton
    pub automaton: PathBuf,
    /// Files with one word on each line; their signs are ignored
    pub words: Vec<PathBuf>,
    #[command(flatten)]
    pub unsigned: Unsigned,
}

#[derive(Args)]
pub(super) struct RunWord {
    /// A word as in a sample, without its sign
    pub word: String,
    /// HOA files, each a stream of automata
    #[arg(value_name = "AUTOMATON")]
    pub files: Vec<PathBuf>,
}

#[derive(Args)]
pub(super) struct Convert {
    /// Sample files, which together are one sample
    #[arg(value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// The format to write
    #[arg(long, value_name = "FORMAT", ignore_case = true, default_value = "native")]
    pub to: SampleFormat,
    #[command(flatten)]
    pub unsigned: Unsigned,
}

impl ValueEnum for SampleFormat {
    fn value_variants<'a>() -> &'a [Self] {
        &[Self::Native, Self::Trace, Self::Smpl, Self::Csv, Self::Json]
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        let (name, help) = match self {
            Self::Native => ("native", "Signed words such as `+ ab(ba)^w` or `- a; cycle{!a}`"),
            Self::Trace => ("trace", "Lasso traces of LTL learners (samples2LTL, Flie)"),
            Self::Smpl => ("smpl", "The format of the paper's authors"),
            Self::Csv => ("csv", "Columns spoke, cycle and acceptance"),
            Self::Json => ("json", "An object with the lists \"positive\" and \"negative\""),
        };
        let aliases = if *self == Self::Native { &["txt", "text"][..] } else { &[] };
        Some(PossibleValue::new(name).help(help).aliases(aliases))
    }
}

/// A parser for the library's enums, which do not depend on clap.
fn one_of<T: Copy + Send + Sync>(
    choices: &'static [(&str, T)],
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(choices.iter().map(|choice| choice.0))
        .try_map(|name| choices.iter().find(|c| c.0 == name).map(|c| c.1).ok_or("unknown value"))
}

fn non_negative(text: &str) -> Result<f64, &'static str> {
    text.parse()
        .ok()
        .filter(|n: &f64| n.is_finite() && *n >= 0.0)
        .ok_or("expected a number, 0 or more")
}

fn share(text: &str) -> Result<f64, &'static str> {
    let number =
        text.strip_suffix('%').map_or_else(|| non_negative(text), |n| Ok(non_negative(n)? / 100.0));
    number.ok().filter(|&share| share <= 1.0).ok_or("expected a share such as 0.05 or 5%")
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = non_negative(text.strip_suffix('s').unwrap_or(text))?;
    Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
}

fn encoding(name: &str) -> Result<CodePage, &'static str> {
    CodePage::named(name).ok_or("unknown encoding")
}
