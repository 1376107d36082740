//! Smaller automata for a known language.

use automata::Result;
use automata::reduce::{ReduceOptions, Reduction};
use automata::search::Step;
use learn::reduce_under;
use ltl::Specification;

use super::automaton::Automaton;

/// A small automaton, and how small one can be.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Reduced {
    /// It has the same language, the least priorities for its structure, and no more states.
    pub automaton: Automaton,
    /// No DPA for the language has fewer states. If the input is complete, that is among complete ones.
    pub lower_bound: usize,
    /// Whether [`ReduceOptions::timeout`] cut the work short.
    pub timed_out: bool,
    /// The steps that gained something, in no fixed order.
    pub steps: Vec<Step>,
}

/// An equivalent DPA with as few states as can be found, and a lower bound on their number.
///
/// If `automaton` lacks edges, the result has no rejecting sink. Its name and its controllable
/// propositions stay.
///
/// ```
/// // "Infinitely often a", counted to two for no reason.
/// let twice: dpainf::Automaton = "HOA: v1 Start: 0 AP: 1 \"a\" Acceptance: 1 Inf(0) --BODY--
///     State: 0 [0] 1 [!0] 0   State: 1 [0] 0 {0} [!0] 1 --END--".parse()?;
/// let reduced = dpainf::reduce(&twice, &dpainf::ReduceOptions::default())?;
/// assert_eq!((reduced.automaton.states(), reduced.lower_bound), (1, 1));
/// # Ok::<(), dpainf::Error>(())
/// ```
///
/// # Errors
/// The run is cancelled, the effort is no number from 0 up, or a label outgrows its limit.
pub fn reduce(automaton: &Automaton, options: &ReduceOptions) -> Result<Reduced> {
    reduce_given(automaton, &[], options)
}

/// A DPA with as few states as can be found that agrees with `automaton` on all words that satisfy what is `given`.
/// It never has more states than the result of [`reduce`].
///
/// [`Reduced::lower_bound`] holds for all such automata. It is 1 unless [`ReduceOptions::exact`] is set.
///
/// ```
/// let formula = |text: &str| text.parse::<dpainf::Formula>();
/// let automaton = formula("G(req -> F ack)")?.to_automaton(&Default::default())?;
/// let reduced = dpainf::reduce_given(&automaton, &[formula("GF req")?.into()], &Default::default())?;
/// assert_eq!((automaton.states(), reduced.automaton.states()), (2, 1));
/// # Ok::<(), dpainf::Error>(())
/// ```
///
/// # Errors
/// As for [`reduce`].
pub fn reduce_given(
    automaton: &Automaton,
    given: &[Specification],
    options: &ReduceOptions,
) -> Result<Reduced> {
    let Reduction { automaton, lower_bound, timed_out, steps } =
        reduce_under(&automaton.0, given, options)?;
    Ok(Reduced { automaton: Automaton(automaton), lower_bound, timed_out, steps })
}
