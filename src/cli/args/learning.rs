//! The flags of the commands that search: `learn` and `explain`.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::{ArgGroup, Args};

use super::inputs::{Given, Unsigned};
use super::values::{non_negative, one_of, share, syntax};
use super::{Automata, Emit};
use crate::{Acceptance, Algorithm, Syntax};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Wanted {
    Answer,
    Formula(Layout),
    Questions,
    Step(Emit),
}

/// How a formula is laid out.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Layout {
    OneLine,
    Rules,
}

const KIND: &str = "The kind of answer";
const KNOWN: &str =
    "What you know already (SPEC is a formula or @FILE, and each flag may be repeated)";
const SEARCH: &str = "The search";
const DOUBTS: &str = "Wrong signs, and what the sample leaves open";
const ORACLES: &str = "Oracles";

#[derive(Args)]
#[command(group = ArgGroup::new("oracle").multiple(true).args(["member", "teacher"]))]
pub(crate) struct Learn {
    /// Sample files, which together are one sample
    #[arg(value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// Find the rules that the positive traces keep; no negative trace is needed
    #[arg(long, help_heading = KIND)]
    pub mine: bool,
    /// With --mine: the system does not control these variables, so find no rules for their values
    #[arg(long, help_heading = KIND, value_name = "NAMES", value_delimiter = ',', requires = "mine")]
    pub inputs: Vec<String>,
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
    /// Consider only the words that satisfy SPEC; --mine then leaves out the rules that follow from SPEC
    #[arg(long, help_heading = KNOWN, value_name = "SPEC")]
    pub given: Vec<String>,
    /// The answer accepts every word of SPEC
    #[arg(long, help_heading = KNOWN, value_name = "SPEC")]
    pub at_least: Vec<String>,
    /// The answer accepts only words of SPEC
    #[arg(long, help_heading = KNOWN, value_name = "SPEC")]
    pub at_most: Vec<String>,
    /// auto: the simplest answer of several learners; dpainf: the paper's; sprout: greedy merging
    #[arg(long, help_heading = SEARCH, default_value = "auto", value_parser = one_of(&[
        ("auto", Algorithm::Auto), ("dpainf", Algorithm::DpaInf), ("sprout", Algorithm::Sprout),
    ]))]
    pub algorithm: Algorithm,
    /// With --algorithm dpainf: take the first automaton in FILE as the leading congruence
    #[arg(long, help_heading = SEARCH, value_name = "FILE")]
    pub leading: Option<PathBuf>,
    /// Search FACTOR times as long; unlike with --timeout, the answer is the same on every machine
    #[arg(long, help_heading = SEARCH, value_name = "FACTOR", default_value = "1", value_parser = non_negative)]
    pub effort: f64,
    /// Let the answer get some words wrong, at most the share RATE. With --mine, keep rules that have a few exceptions
    #[arg(long, help_heading = DOUBTS, value_name = "RATE", num_args = 0..=1, require_equals = true, default_missing_value = "1",
        value_parser = share)]
    pub noise: Option<f64>,
    /// Write the words that the answer gets wrong to FILE, as a sample
    #[arg(long, help_heading = DOUBTS, value_name = "FILE", requires = "noise")]
    pub outliers: Option<PathBuf>,
    /// Write up to N answers with different languages, the simplest first
    #[arg(long, help_heading = DOUBTS, value_name = "N")]
    pub top: Option<NonZeroUsize>,
    /// What to write. dpa: an automaton; ltl: a formula; rules: one rule on each line; questions: words whose
    /// signs would help most; leading, forc, fwpm: an intermediate result of DPAInf
    #[arg(long, help_heading = KIND, default_value = "dpa", value_parser = one_of(&[
        ("dpa", Wanted::Answer), ("ltl", Wanted::Formula(Layout::OneLine)), ("rules", Wanted::Formula(Layout::Rules)),
        ("questions", Wanted::Questions), ("leading", Wanted::Step(Emit::Leading)),
        ("forc", Wanted::Step(Emit::Forc)), ("fwpm", Wanted::Step(Emit::Fwpm)),
    ]))]
    pub emit: Wanted,
    /// The syntax in which formulas are written [default: spot]
    #[arg(long, help_heading = KIND, ignore_case = true, value_parser = syntax())]
    pub syntax: Option<Syntax>,
    /// Ask the shell COMMAND about words: it reads one on each line, and answers `+`, `-`, or `?` if either will do
    #[arg(long, help_heading = ORACLES, value_name = "COMMAND")]
    pub member: Option<String>,
    /// Ask --member about at most N words
    #[arg(long, help_heading = ORACLES, value_name = "N", requires = "member")]
    pub max_queries: Option<usize>,
    /// Give each hypothesis to the shell COMMAND, which prints a counterexample, or nothing if it is content
    #[arg(long, help_heading = ORACLES, value_name = "COMMAND")]
    pub teacher: Option<String>,
    /// Fail if the teacher has accepted none of N hypotheses
    #[arg(long, help_heading = ORACLES, value_name = "N", default_value = "10000", requires = "teacher")]
    pub max_rounds: NonZeroUsize,
    /// Add each answer of an oracle to FILE, and resume from the words that FILE already has
    #[arg(long, help_heading = ORACLES, value_name = "FILE")]
    pub save_sample: Option<PathBuf>,
    /// If the run fails, or runs out of time or rounds, write its best hypothesis to FILE
    #[arg(long, help_heading = ORACLES, value_name = "FILE", requires = "oracle")]
    pub last_hypothesis: Option<PathBuf>,
    #[command(flatten)]
    pub unsigned: Unsigned,
}

impl Learn {
    pub fn has_oracles(&self) -> bool {
        self.teacher.is_some() || self.member.is_some()
    }

    /// An assumption may rule out a word that has both signs.
    pub fn allows_both_signs(&self) -> bool {
        self.noise.is_some() || !self.given.is_empty()
    }

    pub fn has_bounds(&self) -> bool {
        !self.at_least.is_empty() || !self.at_most.is_empty()
    }
}

#[derive(Args)]
pub(crate) struct Explain {
    #[command(flatten)]
    pub automata: Automata,
    #[command(flatten)]
    pub assumption: Given,
    /// What to write: the formula on one line, or its rules line by line
    #[arg(long, default_value = "ltl", value_parser = one_of(&[("ltl", Layout::OneLine), ("rules", Layout::Rules)]))]
    pub emit: Layout,
    /// The syntax in which formulas are written
    #[arg(long, default_value = "spot", ignore_case = true, value_parser = syntax())]
    pub syntax: Syntax,
    /// Multiply the work that is spent on searching by FACTOR
    #[arg(long, value_name = "FACTOR", default_value = "1", value_parser = non_negative)]
    pub effort: f64,
}
