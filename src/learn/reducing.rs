//! A smaller automaton for a language that matters only under an assumption.
//!
//! Any automaton will do that lies between "the assumption and the language" and "the assumption implies the
//! language". So one is learned between those bounds, and competes with the usual reduction.

use automata::reduce::{ReduceOptions, Reduction, reduce};
use automata::{Automaton, Error, Result};
use ltl::Specification;
use samples::Sample;

use crate::pipeline;
use crate::pipeline::Verified;
use crate::task::{Options, Wanted};

/// The share of the effort for reducing the learned automaton, which is small already.
const SECOND_REDUCTION: f64 = 0.1;

/// A DPA with as few states as can be found that agrees with `automaton` on all words that satisfy what is `given`.
/// It never has more states than the result of [`reduce`].
pub fn reduce_under(
    automaton: &Automaton,
    given: &[Specification],
    options: &ReduceOptions,
) -> Result<Reduction> {
    if given.is_empty() {
        return reduce(automaton, options);
    }
    let control = options.search().control();
    let mut heuristic = options.clone();
    heuristic.exact = false;
    heuristic.timeout = options.timeout.map(|timeout| timeout / 3);
    let usual = reduce(automaton, &heuristic)?;
    let mut best = Reduction { lower_bound: 1, ..usual };
    if best.automaton.states() == 1 {
        return Ok(best);
    }
    if !control.has_time()? {
        return Ok(Reduction { timed_out: true, ..best });
    }
    let mut remaining = options.clone();
    remaining.timeout = control.time_left();
    let learned = match learned_between(&best.automaton, given, &remaining) {
        Ok(learned) => learned,
        Err(Error::Limit(_)) => return Ok(Reduction { timed_out: !control.has_time()?, ..best }),
        Err(other) => return Err(other),
    };
    best.steps.extend(learned.context.steps.iter().cloned());
    best.timed_out |= learned.context.timed_out;
    heuristic.effort = SECOND_REDUCTION * options.effort;
    heuristic.timeout = control.time_left();
    let mut smaller = reduce(learned.automaton(), &heuristic)?.automaton;
    // The proof is about complete automata, and one without a rejecting sink may have a state less.
    let is_complete = automaton.with_sink()?.is_none();
    if !is_complete {
        smaller = smaller.trimmed()?;
    }
    best.lower_bound = learned
        .answer()
        .lower_bound
        .map_or(1, |states| (states - usize::from(!is_complete)).max(1));
    if smaller.states() < best.automaton.states() {
        smaller.name.clone_from(&automaton.name);
        smaller.annotations = automaton.annotations.for_other_language();
        best.automaton = smaller;
    }
    Ok(best)
}

fn learned_between(
    automaton: &Automaton,
    given: &[Specification],
    options: &ReduceOptions,
) -> Result<Verified> {
    let options = Options {
        given: given.to_vec(),
        at_least: vec![automaton.clone().into()],
        at_most: vec![automaton.clone().into()],
        minimal: options.exact,
        ..Options::default().with_search(&options.search())
    };
    let no_words = Sample::of_names(automaton.propositions(), false);
    pipeline::solve(&no_words, &options, Wanted::Automaton, None)
}
