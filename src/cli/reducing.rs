//! The command `reduce`.

use serde_json::json;

use super::args;
use super::input::Automata;
use super::session::{Outcome, Session, steps_as_json};
use super::specifications::assumption;
use crate::{Automaton, ReduceOptions, Reduced};

pub(super) fn reduce(args: &args::Reduce, session: &mut Session) -> Outcome {
    let given = assumption(&args.assumption, &args.automata.files, session)?;
    let work = |automaton: Automaton, session: &Session| {
        // The bound is to count the sink if the result has one.
        let complete = session.common.complete.then(|| automaton.completed()).transpose()?;
        let mut options = ReduceOptions::default().with_search(&session.search(args.effort));
        options.exact = args.exact;
        Ok((
            automaton.states(),
            crate::reduce_given(complete.as_ref().unwrap_or(&automaton), &given, &options)?,
        ))
    };
    Automata::new(&args.automata.files, session).for_each(session, work, |(input_states, reduced), session| {
        let Reduced { automaton, lower_bound, timed_out, steps } = reduced;
        let is_smallest_on_edges = automaton.states() == lower_bound;
        let automaton = session.reshaped(&automaton)?;
        let states = automaton.states();
        let console = &session.console;
        let bounds = format!("the fewest states are at least {lower_bound} and at most {states}");
        match (states == lower_bound, timed_out) {
            (true, _) => {
                console.step("the answer meets the lower bound, so it has the fewest states")
            }
            _ if is_smallest_on_edges => {
                let text = format!("the proof is about priorities on edges; with priorities on states, {bounds}");
                if args.exact { console.warning(text) } else { console.step(&text) }
            }
            (false, true) if args.exact => {
                console.warning(format!("the timeout cut the proof short: {bounds}"))
            }
            (false, true) => console.note(format!("the timeout was reached; {bounds}")),
            (false, false) if args.exact => {
                console.warning(format!("the limits allow no proof: {bounds}"))
            }
            (false, false) => console.step(&bounds),
        }
        let figures = json!({
            "input_states": input_states, "lower_bound": lower_bound, "smallest": states == lower_bound,
            "timed_out": timed_out, "steps": steps_as_json(&steps),
        });
        session.automaton(&automaton, figures)
    })
}
