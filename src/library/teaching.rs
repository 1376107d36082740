//! Learning from oracles.

use automata::Result;
use learn::pipeline::Feature;
use learn::task::Wanted;
use learn::{Consulted, consult};

use super::options::Options;
use super::oracles::Oracles;
use super::results::{Learned, LearnedFormula, Outcome};
use super::sample::Sample;

/// Learns a DPA from `sample` and from `oracles`.
///
/// With both oracles, the run ends with exactly the teacher's language, and the answer is reduced.
/// With one, or if some words are free, the passive learner of [`learn`](crate::learn()) runs again and again on the
/// words so far.
///
/// ```
/// use dpainf::{Automaton, Limits, Options, Oracles, Sample, Word};
///
/// let target: Automaton = "HOA: v1 Start: 0 AP: 2 \"a\" \"b\" Acceptance: 2 Inf(0) & Inf(1)
///     --BODY-- State: 0 [0&1] 0 {0 1} [0&!1] 0 {0} [!0&1] 0 {1} [!0&!1] 0 --END--".parse()?;
/// let mut member = |word: &Word| Ok(target.accepts(word));
/// let mut teacher = |guess: &Automaton| {
///     let word = target.counterexample(guess, &Limits::default())?;
///     word.map(|word| Sample::from_words([(target.accepts(&word), word)])).transpose()
/// };
/// let mut oracles = Oracles::default();
/// oracles.member = Some(&mut member);
/// oracles.teacher = Some(&mut teacher);
/// let taught = dpainf::learn_from(&"AP: a b".parse()?, oracles, &Options::default())?;
/// assert!(taught.learned.automaton.is_equivalent(&target, &Limits::default())?);
/// # Ok::<(), dpainf::Error>(())
/// ```
///
/// # Errors
/// An oracle fails or contradicts what is known, the rounds or the time run out, or as for `learn`.
pub fn learn_from<'a>(
    sample: &'a Sample,
    oracles: Oracles<'a>,
    options: &Options,
) -> Result<Taught> {
    taught(sample, oracles, options, Wanted::Automaton, |outcome, _| Learned::of(outcome))
}

/// Learns an LTL formula from `sample` and from `oracles`. A teacher gets automata, as in [`learn_from`], and the
/// formula has the language of one that the teacher was content with.
///
/// ```
/// let target: dpainf::Formula = "G(req -> F ack)".parse()?;
/// let mut member = |word: &dpainf::Word| Ok(target.accepts(word));
/// let mut oracles = dpainf::Oracles::default();
/// oracles.member = Some(&mut member);
/// let taught = dpainf::learn_formula_from(&"AP: req ack".parse()?, oracles, &Default::default())?;
/// assert_eq!(taught.learned.formula.to_string(), "G(req -> F ack)");
/// # Ok::<(), dpainf::Error>(())
/// ```
///
/// # Errors
/// No formula is found that the teacher is content with, or as for [`learn_from`] and
/// [`learn_formula`](crate::learn_formula).
pub fn learn_formula_from<'a>(
    sample: &'a Sample,
    oracles: Oracles<'a>,
    options: &Options,
) -> Result<Taught<LearnedFormula>> {
    taught(sample, oracles, options, Wanted::Formula, LearnedFormula::of)
}

fn taught<Answer>(
    sample: &Sample,
    oracles: Oracles,
    options: &Options,
    wanted: Wanted,
    result: fn(Outcome, &samples::Sample) -> Answer,
) -> Result<Taught<Answer>> {
    let options = &options
        .checked(&Feature::of_oracles(oracles.member.is_some(), oracles.teacher.is_some()))?;
    let Consulted { verified, sample, rounds, queries, batches } =
        consult(&sample.0, oracles.into_functions(), options, wanted)?;
    Ok(Taught {
        learned: result(verified.into(), &sample),
        sample: Sample(sample),
        rounds,
        queries,
        batches,
    })
}

/// What was learned from oracles: an automaton, or a [`LearnedFormula`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Taught<Answer = Learned> {
    /// The answer.
    pub learned: Answer,
    /// The words that were given, and all answers of the oracles.
    pub sample: Sample,
    /// How many hypotheses the teacher saw.
    pub rounds: usize,
    /// How many words went to the membership oracle.
    pub queries: usize,
    /// In how many batches they went. The words of one batch do not depend on each other's answers.
    pub batches: usize,
}
