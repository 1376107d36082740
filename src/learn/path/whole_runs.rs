//! What is different about whole runs: the empty run, and the form of the answer.

use crate::error::{Error, Result};
use crate::learn::problem::{Answer, Options, Solution};
use crate::learn::request::{Goal, Wanted};
use crate::words::{ALIVE, Sample};

/// No LTLf formula accepts the empty run, so formulas are learned without it. `None` if nothing is left out.
pub(super) fn without_empty_run(
    sample: &Sample,
    options: &Options,
    wanted: Wanted,
) -> Result<Option<Sample>> {
    let is_left_out = |line: usize| {
        sample.is_empty_run(line)
            && (wanted == Wanted::Formula || (options.mine && sample.examples.is_positive(line)))
    };
    let empty = Vec::from_iter((0..sample.len()).filter(|&line| is_left_out(line)));
    if !options.mine
        && options.noise.is_none()
        && empty.iter().any(|&line| sample.examples.is_positive(line))
    {
        return Err(Error::RuledOut(
            "a formula, since an empty run is positive and no LTLf formula accepts that; an automaton can, and the option `noise` leaves the run out".into(),
        ));
    }
    Ok((!empty.is_empty())
        .then(|| sample.select((0..sample.len()).filter(|&line| !is_left_out(line)))))
}

/// The `answer` with its formulas in LTLf, and its automata in Spot's form for whole runs.
pub(super) fn finished(mut answer: Answer, goal: &Goal) -> Result<Answer> {
    // Other lassos keep their meaning, and a safety or guarantee automaton cannot say that the run ends.
    let are_all_runs = goal.lines.is_empty()
        || goal.lines.end_letter().is_some()
        || goal.lines.require_words().is_err();
    if !goal.lines.has_whole_runs()
        || !are_all_runs
        || goal.restriction.by_sink.is_some()
        || goal.restriction.levels() == 1
    {
        return Ok(answer);
    }
    let finished = |solution: &Solution| -> Result<Solution> {
        Ok(match solution {
            Solution::Formula(formula, _) => {
                let mut formula = formula.clone();
                formula.alive = formula.names.iter().position(|name| name == ALIVE);
                formula.into()
            }
            Solution::Automaton(automaton) => {
                goal.restriction.tidied(automaton.for_whole_runs()?)?.into()
            }
        })
    };
    answer.solution = finished(&answer.solution)?;
    for (rival, _) in &mut answer.rivals {
        *rival = finished(rival)?;
    }
    // Both claims were about the lassos, with `alive` as one more proposition.
    answer.is_shortest = false;
    if let Solution::Automaton(automaton) = &answer.solution {
        answer.lower_bound = answer.lower_bound.filter(|&states| states == automaton.states());
    }
    Ok(answer)
}
