//! The flags of the commands that take an automaton or rules, and of those that rewrite an input.

use std::path::PathBuf;

use clap::{ArgGroup, Args};

use super::inputs::{Given, GivenRules, Letters, Unsigned};
use super::values::{sample_format, syntax};
use crate::{SampleFormat, Syntax};

#[derive(Args)]
#[command(group = ArgGroup::new("kind").required(true).args(["characteristic", "random"]))]
pub(crate) struct Draw {
    /// A HOA file with one automaton, or a rules file
    #[arg(value_name = "FILE", conflicts_with = "formula")]
    pub file: Option<PathBuf>,
    #[command(flatten)]
    pub rules: GivenRules,
    /// Write a sample from which `dpainf learn` finds exactly this language
    #[arg(long, conflicts_with_all = ["seed", "max_spoke", "max_loop"])]
    pub characteristic: bool,
    /// Write N distinct random words, half of each sign as far as the language allows
    #[arg(long, value_name = "N")]
    pub random: Option<usize>,
    /// The seed of the random words
    #[arg(long, value_name = "S", default_value_t = 0)]
    pub seed: u64,
    /// The most letters before the loop [default: 8, or more if the language or N need it]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(..=500_000))]
    pub max_spoke: Option<u32>,
    /// The most letters in the loop [default: as for --max-spoke]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=500_000))]
    pub max_loop: Option<u32>,
}

#[derive(Args)]
pub(crate) struct Check {
    /// The sample file; may be left out with --positive or --negative
    #[arg(required_unless_present_any = ["positive", "negative", "formula"])]
    pub sample: Option<PathBuf>,
    /// Rules files, or HOA files that are each a stream of automata
    #[arg(value_name = "AUTOMATON|RULES")]
    pub files: Vec<PathBuf>,
    #[command(flatten)]
    pub rules: GivenRules,
    /// Print the file, line and step at which an automaton rejects, instead of the whole word
    #[arg(long)]
    pub report: bool,
    /// Also exit with 1 if a rule is pending or untested
    #[arg(long)]
    pub strict: bool,
    /// Print the first violation as soon as its step has arrived, and stop
    #[arg(long)]
    pub fail_fast: bool,
    /// Print one JSON object for each automaton or rules file
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    pub unsigned: Unsigned,
}

#[derive(Args)]
pub(crate) struct Equiv {
    /// A HOA file with one automaton, or a rules file; left out with -f
    #[arg(required_unless_present = "formula")]
    pub reference: Option<PathBuf>,
    #[command(flatten)]
    pub rules: GivenRules,
    /// HOA files, each a stream of automata
    #[arg(value_name = "AUTOMATON")]
    pub files: Vec<PathBuf>,
    #[command(flatten)]
    pub assumption: Given,
    /// Print one JSON object for each automaton
    #[arg(long)]
    pub json: bool,
}

#[derive(Args)]
pub(crate) struct Classify {
    /// A HOA file with one automaton, or a rules file; left out with -f
    #[arg(required_unless_present = "formula")]
    pub automaton: Option<PathBuf>,
    #[command(flatten)]
    pub rules: GivenRules,
    /// Files with one word on each line; their signs are ignored
    pub words: Vec<PathBuf>,
    #[command(flatten)]
    pub unsigned: Unsigned,
}

#[derive(Args)]
pub(crate) struct RunWord {
    /// A word as in a sample, without its sign
    pub word: String,
    /// Rules files, or HOA files that are each a stream of automata
    #[arg(value_name = "AUTOMATON|RULES")]
    pub files: Vec<PathBuf>,
    #[command(flatten)]
    pub rules: GivenRules,
    #[command(flatten)]
    pub letters: Letters,
}

#[derive(Args)]
pub(crate) struct Convert {
    /// Sample files, which together are one sample
    #[arg(value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// The format to write
    #[arg(long, value_name = "FORMAT", value_parser = sample_format(), ignore_case = true, default_value = "native")]
    pub to: SampleFormat,
    /// Read rules files in place of a sample, and write their rules in this syntax
    #[arg(long, ignore_case = true, value_parser = syntax(), conflicts_with_all = ["to", "positive", "negative"])]
    pub syntax: Option<Syntax>,
    #[command(flatten)]
    pub unsigned: Unsigned,
}

#[derive(Args)]
pub(crate) struct Translate {
    /// Files with a formula on each line
    #[arg(value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// Translate FORMULA; may be repeated
    #[arg(short, long = "formula", value_name = "FORMULA")]
    pub formulas: Vec<String>,
    /// Translate each line of FILE; may be repeated
    #[arg(short = 'F', long = "file", value_name = "FILE")]
    pub flagged_files: Vec<PathBuf>,
    /// Write one automaton for the conjunction of all formulas
    #[arg(long)]
    pub conjoin: bool,
    /// Read the prefix notation of LBT, as Storm and PRISM pass it
    #[arg(long)]
    pub lbt: bool,
    /// The inputs of a synthesis game; all other propositions are written as controllable
    #[arg(long, value_name = "A,B", value_delimiter = ',')]
    pub ins: Option<Vec<String>>,
    /// The outputs of a synthesis game, which are written as controllable
    #[arg(long, value_name = "C,D", value_delimiter = ',')]
    pub outs: Option<Vec<String>>,
}
