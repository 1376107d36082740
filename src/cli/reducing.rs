//! The command `reduce`.

use serde_json::json;

use super::args;
use super::input::for_each_automaton;
use super::session::{Outcome, Session, steps_as_json};
use crate::{Automaton, ReduceOptions, Reduced};

pub(super) fn reduce(args: &args::Reduce, session: &mut Session) -> Outcome {
    let options = ReduceOptions {
        effort: args.effort,
        exact: args.exact,
        timeout: args.timeout,
        cancel: None,
        threads: session.common.threads.map(usize::from),
        limits: session.limits(),
        observer: Some(session.console.observer()),
    };
    let work = |automaton: Automaton, _: &Session| {
        Ok((automaton.states(), crate::reduce(&automaton, &options)?))
    };
    for_each_automaton(&args.automata.files, session, work, |(input_states, reduced), session| {
        let Reduced { automaton, lower_bound, timed_out, steps } = reduced;
        let (states, console) = (automaton.states(), &session.console);
        let bounds = format!("the fewest states are at least {lower_bound} and at most {states}");
        match (states == lower_bound, timed_out) {
            (true, _) => {
                console.step("the answer meets the lower bound, so it has the fewest states")
            }
            (false, true) if args.exact => {
                console.warning(&format!("the timeout cut the proof short: {bounds}"))
            }
            (false, true) => console.note(&format!("the timeout was reached; {bounds}")),
            (false, false) if args.exact => {
                console.warning(&format!("the limits allow no proof: {bounds}"))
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
