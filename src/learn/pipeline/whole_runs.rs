//! What is different about whole runs: the words that are none, the empty run, and the form of the answer.

use automata::words::{RunMarker, Word};
use automata::{Error, Result, SHOWN_CHARACTERS, abridged};
use samples::Sample;

use super::request::Request;
use crate::task::{Answer, Options, Restriction, Solution, Wanted};

/// The lines of `sample` that there is something to learn from. `None` if that is all of them.
///
/// The form of the answer rejects every word that is no whole run, and no LTLf formula accepts the empty run. So such
/// a word is left out if it is negative, and is an error if it must be accepted.
pub fn learnable_runs(
    sample: &Sample,
    options: &Options,
    wanted: Wanted,
) -> Result<Option<Sample>> {
    if !sample.has_whole_runs() {
        return Ok(None);
    }
    let has_only_runs =
        wanted == Wanted::Formula || Restriction::new(options, sample)?.can_demand_an_end();
    let mut left_out = Vec::new();
    for line in 0..sample.len() {
        let is_positive = sample.examples.is_positive(line);
        if has_only_runs && !sample.is_whole_run(line) {
            if is_positive || sample.leaves_end_open(line) {
                return Err(no_whole_run(sample, line));
            }
            left_out.push(line);
        } else if sample.is_empty_run(line) && wanted == Wanted::Formula {
            if is_positive && options.noise.is_none() {
                return Err(Error::RuledOut(
                    "a formula, since an empty run is positive and no LTLf formula accepts that; an automaton can, and the option `noise` leaves the run out".into(),
                ));
            }
            left_out.push(line);
        }
    }
    Ok((!left_out.is_empty()).then(|| sample.without(&left_out)))
}

fn no_whole_run(sample: &Sample, line: usize) -> Error {
    let word = Word::over(&sample.alphabet, &sample.examples.get(line).word);
    let subject = match sample.origin(line) {
        Some((file, line)) => format!("{file}:{line}: this word"),
        None => format!("the word {}", abridged(word, SHOWN_CHARACTERS)),
    };
    Error::Invalid(format!(
        "{subject} is no whole run: `{RunMarker}` must hold in each step of the run, and never after its end"
    ).into())
}

/// The `answer` with its formulas in LTLf, and its automata in Spot's form for whole runs.
pub(super) fn finished(mut answer: Answer, request: &Request) -> Result<Answer> {
    let restriction = &request.restriction;
    let keeps_its_form = request.wanted == Wanted::Automaton && !restriction.can_demand_an_end();
    if !request.sample.has_whole_runs() || keeps_its_form {
        return Ok(answer);
    }
    let finished = |solution: &Solution| -> Result<Solution> {
        Ok(match solution {
            Solution::Formula(formula, _) => {
                let mut formula = formula.clone();
                formula.run_marker = RunMarker::place_in(formula.names.iter());
                formula.into()
            }
            Solution::Automaton(automaton) => {
                restriction.tidied(automaton.for_whole_runs()?)?.into()
            }
        })
    };
    answer.solution = finished(&answer.solution)?;
    for (rival, _) in &mut answer.rivals {
        *rival = finished(rival)?;
    }
    // Both claims were about the lassos, with the run marker as one more proposition.
    answer.is_shortest = false;
    if let Solution::Automaton(automaton) = &answer.solution {
        answer.lower_bound = answer.lower_bound.filter(|&states| states == automaton.states());
    }
    Ok(answer)
}
