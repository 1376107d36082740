//! The one table of what does not go together. Everything else does.
//!
//! `docs/learning.md` has the same table for users, and a test tries every pair against it.

use automata::{Error, Result, message};
use samples::Sample;

use crate::task::{Acceptance, Algorithm, Options, Wanted};

/// Something that a request can ask for, or that its input can have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Feature {
    /// The paper's learner.
    DpaInf,
    /// The greedy learner.
    Sprout,
    /// An answer with the fewest states.
    Minimal,
    /// A kind of automaton, or a bound on its priorities.
    Restriction,
    /// Signs that may be wrong.
    Noise,
    /// Rivals of the answer.
    Top,
    /// The rules of the positive words.
    Mining,
    /// A lower or an upper bound on the language.
    Bounds,
    /// A given leading congruence.
    Leading,
    /// A formula as the answer.
    Formula,
    /// Words that tell rivals apart.
    Questions,
    /// An intermediate result of DPAInf.
    Steps,
    /// A membership oracle.
    Member,
    /// A teacher.
    Teacher,
    /// Words without a loop.
    FiniteTraces,
    /// Letters that stand for several valuations.
    OpenLetters,
    /// Runs that have ended.
    WholeRuns,
    /// A formula of the kind `safety` or `guarantee`.
    FormulaWithSink,
}

use Feature::*;

/// No feature of the first list goes with one of the second, for this reason.
type Refusal = (&'static [Feature], &'static [Feature], &'static str);

const REFUSALS: [Refusal; 12] = [
    (
        &[DpaInf, Sprout, Minimal, Steps],
        &[FiniteTraces],
        "this learner needs words with loops; finite traces need the default learner",
    ),
    (&[DpaInf, Sprout, Minimal, Steps], &[Noise], "this learner always fits every word"),
    (
        &[DpaInf, Sprout, Minimal, Steps],
        &[Mining],
        "without negative words, this learner accepts everything",
    ),
    (
        &[DpaInf, Sprout, Minimal],
        &[Formula],
        "this learner finds automata, and not every automaton has a formula",
    ),
    (
        &[Steps],
        &[Sprout, Minimal, Restriction, Top, Member, Teacher, Bounds],
        "the steps come from one plain run of DPAInf",
    ),
    (
        &[Steps],
        &[OpenLetters],
        "the congruences need letters that exclude each other, as the option `open_letters` least makes them",
    ),
    (
        &[FormulaWithSink],
        &[WholeRuns],
        "an LTLf formula demands that the run ends, which neither kind of automaton can say",
    ),
    (
        &[Mining],
        &[Member, Teacher],
        "mining needs runs as they occur, and the learner itself chooses an oracle's words",
    ),
    (&[Teacher], &[Noise, Top], "the answer is the one hypothesis that the teacher accepts"),
    (&[Questions], &[Member, Teacher], "an oracle answers the questions itself"),
    (&[Mining], &[Bounds], "mining reports what the runs show, and a bound is no evidence"),
    (
        &[Leading],
        &[Minimal, Restriction, Top, Questions, Member, Teacher, Bounds],
        "that needs other learners too, and only DPAInf has a leading congruence",
    ),
];

impl Feature {
    /// Those that the `options` ask for.
    #[doc(hidden)]
    pub fn of_options(options: &Options) -> Vec<Self> {
        let features = [
            (DpaInf, options.algorithm == Algorithm::DpaInf),
            (Sprout, options.algorithm == Algorithm::Sprout),
            (Minimal, options.minimal),
            (Restriction, options.is_restricted()),
            (Noise, options.noise.is_some()),
            (Top, options.top > 0),
            (Bounds, options.has_bounds()),
            (Leading, options.leading.is_some()),
        ];
        present(features)
    }

    #[doc(hidden)]
    pub fn of_sample(sample: &Sample) -> Vec<Self> {
        let has_finite_traces = sample.examples.count_finite() > 0;
        present([
            (FiniteTraces, has_finite_traces),
            (OpenLetters, sample.has_open_letters()),
            (WholeRuns, sample.has_whole_runs()),
        ])
    }

    /// The features of a request for this kind of answer.
    #[doc(hidden)]
    pub fn of_answer(wanted: Wanted, options: &Options) -> Vec<Self> {
        let is_formula = wanted == Wanted::Formula;
        let has_sink = matches!(options.acceptance, Acceptance::Safety | Acceptance::Guarantee);
        present([(Formula, is_formula), (FormulaWithSink, is_formula && has_sink)])
    }

    #[doc(hidden)]
    pub fn of_oracles(has_member: bool, has_teacher: bool) -> Vec<Self> {
        present([(Member, has_member), (Teacher, has_teacher)])
    }

    fn name(self) -> &'static str {
        match self {
            DpaInf => "the option `algorithm` dpainf",
            Sprout => "the option `algorithm` sprout",
            Minimal => "the option `minimal`",
            Restriction => "the option `acceptance` or the option `priorities`",
            Noise => "the option `noise`",
            Top => "the option `top`",
            Mining => "the option `mine`",
            Bounds => "the option `at_least` or the option `at_most`",
            Leading => "the option `leading`",
            Formula => "a formula as the answer",
            Questions => "asking for questions",
            Steps => "showing the steps of DPAInf",
            Member => "the option `member`",
            Teacher => "the option `teacher`",
            FiniteTraces => "finite traces",
            OpenLetters => "open letters that overlap",
            WholeRuns => "whole runs",
            FormulaWithSink => "a formula with the option `acceptance` safety or guarantee",
        }
    }
}

fn present<const COUNT: usize>(features: [(Feature, bool); COUNT]) -> Vec<Feature> {
    features.into_iter().filter_map(|(feature, is_present)| is_present.then_some(feature)).collect()
}

/// Fails if two of the `features` do not go together.
pub fn check_combination(features: &[Feature]) -> Result<()> {
    let among = |listed: &[Feature]| listed.iter().find(|one| features.contains(one)).copied();
    for (firsts, seconds, reason) in REFUSALS {
        if let Some((first, second)) = among(firsts).zip(among(seconds)) {
            let cause = message![first.name(), " does not go with ", second.name(), ": ", reason];
            return Err(Error::Invalid(cause));
        }
    }
    Ok(())
}
