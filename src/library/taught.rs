//! Learning from oracles as callers get it: the active learner, and then the reduction.

use crate::error::Result;
use crate::learn::{self, Options, Oracles, Taught};
use crate::reduce::{ReduceOptions, Reduced, reduce};
use crate::words::Sample;

/// The constructions of the reduction mostly decide, and its searches should not outlast the
/// learning.
const EFFORT_AFTER_LEARNING: f64 = 0.1;

/// Learns a DPA from `sample` and from `oracles`.
///
/// With both oracles, the run ends with exactly the teacher's language, and the answer is reduced.
/// With one, the passive learner
/// of [`learn`](crate::learn) runs again and again on the words so far.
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
/// An oracle fails or contradicts what is known, the rounds run out, or as for `learn`.
pub fn learn_from<'a>(
    sample: &'a Sample,
    oracles: Oracles<'a>,
    options: &Options,
) -> Result<Taught> {
    let has_both = oracles.member.is_some() && oracles.teacher.is_some();
    let mut taught = learn::from_oracles(sample, oracles, options)?;
    if has_both {
        let Options { effort, timeout, cancel, threads, limits, observer, .. } = options.clone();
        let effort = effort * EFFORT_AFTER_LEARNING;
        let options =
            ReduceOptions { effort, exact: false, timeout, cancel, threads, limits, observer };
        let Reduced { automaton, steps, .. } = reduce(&taught.learned.automaton, &options)?;
        taught.learned.automaton = automaton;
        taught.learned.steps.extend(steps);
    }
    Ok(taught)
}
