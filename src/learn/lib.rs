//! Learns automata and formulas from samples and from oracles.
//!
//! **The paper's learner is in `dpainf/`.** The default learner runs it beside searches that need fewer words.
//!
//! | module | its job |
//! |---|---|
//! | `dpainf`, `sprout` | DPAInf (Bohn and Löding 2024) with its characteristic samples, and Sprout (2021) |
//! | `consistency` | the partial transition systems that both grow |
//! | [`members`] | the other passive searches |
//! | `auto` | gives the members their turns, and ranks their hypotheses |
//! | [`task`] | what they all share: options, hypotheses and description lengths |
//! | [`pipeline`] | takes each request through search, repair and the final check |
//! | `active` | learning from oracles: [`consult`] |
//! | `explain` | a formula for an automaton: [`explanation`] |
//!
//! ```
//! use dpainf_learn::task::{Algorithm, Options};
//! use samples::{AutomatonVerdicts, Sample};
//!
//! let sample: Sample = "+ (a)^w\n+ (ab)^w\n- (b)^w\n- a(b)^w".parse()?;
//! let mut options = Options::default();
//! options.algorithm = Algorithm::DpaInf;
//! let learned = dpainf_learn::learn_automaton(&sample, &options)?;
//! assert!(learned.automaton().is_consistent_with(&sample));
//! # Ok::<(), automata::Error>(())
//! ```
//!
//! Programs should depend on the crate `dpainf`, whose names stay the same from release to release.

mod active;
mod auto;
#[cfg(test)]
mod conformance;
mod consistency;
mod dpainf;
mod explain;
pub mod members;
pub mod pipeline;
mod questions;
mod reducing;
mod sprout;
pub mod task;
#[cfg(test)]
pub mod testing;
#[cfg(test)]
mod tests;

use automata::search::{Attempt, Control, Stop, on_threads};
use automata::words::Alphabet;
use automata::{Error, Result};
use samples::Sample;

pub use self::active::{
    Consulted, ListenerFn, MembershipFn, OracleFunctions, RecorderFn, TeacherFn, consult,
    has_passed,
};
use self::dpainf::DpaInf;
pub use self::dpainf::characteristic_sample;
use self::explain::explaining_within;
pub use self::explain::{ExplainOptions, Explanation, explanation};
use self::pipeline::{Feature, Verified, check_combination};
pub use self::questions::{USUAL_RIVALS, satisfying, telling_words};
pub use self::reducing::reduce_under;
use self::task::{Options, Wanted, without_ignored};

/// A DPA that accepts the positive words of `sample` and rejects the negative ones.
pub fn learn_automaton(sample: &Sample, options: &Options) -> Result<Verified> {
    pipeline::solve(sample, options, Wanted::Automaton, None)
}

/// A short formula that the positive words of `sample` satisfy and the negative ones do not.
pub fn learn_ltl(sample: &Sample, options: &Options) -> Result<Verified> {
    let control = options.search().control();
    let solve = |options: &Options| pipeline::solve(sample, options, Wanted::Formula, None);
    match solve(options) {
        // A bound that is a formula can always be made part of the answer, but an automaton cannot.
        Err(error @ Error::Limit(_)) => {
            solve(&with_bounds_explained(options, sample, &control)?.ok_or(error)?)
        }
        other => other,
    }
}

/// The `options` with the time that is left, and with a formula in place of each bound that is an automaton. `None`
/// if no such formula is found.
fn with_bounds_explained(
    options: &Options,
    sample: &Sample,
    control: &Control,
) -> Result<Option<Options>> {
    let mut explained = options.clone();
    let mut has_changed = false;
    for bound in explained.at_least.iter_mut().chain(&mut explained.at_most) {
        let Some(automaton) = bound.given_automaton() else { continue };
        let explaining = explaining_within(&options.within(control), sample.has_whole_runs());
        if let Some(formula) = explanation(automaton, &explaining)?.formula {
            *bound = formula.into();
            has_changed = true;
        }
    }
    Ok(has_changed.then(|| explained.within(control)))
}

/// Runs some of DPAInf's steps, for their intermediate results, which are over the alphabet that the `steps` get.
/// The `options` give the assumption, the leading congruence, the limits and the timeout.
pub fn with_dpainf<T: Send>(
    sample: &Sample,
    options: &Options,
    steps: impl FnOnce(&DpaInf, &Alphabet) -> Attempt<T> + Send,
) -> Result<T> {
    sample.require_words()?;
    let widened = sample.over_widest_letters(&options.limits)?;
    let widened = widened.filter(|it| it.is_exact || it.sample.check_signs().is_ok());
    let sample = widened.as_ref().map_or(sample, |widened| &widened.sample);
    let mut features = [vec![Feature::Steps], Feature::of_sample(sample)].concat();
    features.extend(options.has_bounds().then_some(Feature::Bounds));
    check_combination(&features)?;
    let control = options.search().control();
    on_threads(options.threads, || {
        let [sample, _] = without_ignored(sample, &options.given, &control)?;
        sample.check_signs()?;
        let examples = sample.examples.to_vec();
        let dpainf = DpaInf::new(&examples, sample.alphabet.len(), &control);
        let dpainf = dpainf.with_leading(options.leading.as_ref(), &sample.alphabet)?;
        steps(&dpainf, &sample.alphabet).map_err(|stop| match stop {
            Stop::Failed(error) => error,
            Stop::GaveUp | Stop::TimedOut => {
                Error::Limit("the timeout came before this result".into())
            }
        })
    })
}
