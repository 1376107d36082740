//! The few steps of a run on which the checks for misfits rest.
//!
//! A monitor forgets the steps that it has judged, and keeps just these. So at the end of a long file, the checks give
//! what they would have given on all of it.

use automata::words::{Numbering, Value, VariableType, doubt_about};

use super::{is_value_beside, names_in};
use crate::recording::condition::Condition;
use crate::recording::{Recording, Run};

/// The first step that shows a variable known or a vector negative, and the first with each text that the
/// `propositions` name or nearly name. A value of a wrong type needs none, since it is an error as soon as it comes.
pub(in crate::recording) fn witnesses(
    recording: &Recording,
    propositions: &[String],
    conditions: &[Condition],
    run: &Run,
) -> Vec<usize> {
    let stretches = |variable: usize| run.column(variable).stretches(run.length());
    let first = |variable: usize, wanted: &dyn Fn(&Value) -> bool| {
        stretches(variable).find(|(_, value)| wanted(value)).map(|(steps, _)| steps.start)
    };
    let mut steps = vec![0];
    for condition in conditions {
        match condition {
            Condition::Always(_) => {}
            Condition::Has { variable, text, .. } => {
                let is_value = |cell: &str| is_value_beside(text, cell);
                steps.extend(first(*variable, &|value| {
                    !recording.is_unknown(value, None, &is_value)
                }));
            }
            Condition::Compares(comparison) => {
                for reference in comparison.references() {
                    let is_known =
                        |value: &Value| !recording.is_unknown(value, reference.bits, &|_| false);
                    steps.extend(first(reference.variable.place(), &is_known));
                }
                let lacking_sign = recording.lacking_sign(comparison);
                steps.extend(
                    lacking_sign.and_then(|(variable, is_negative)| first(variable, &is_negative)),
                );
            }
        }
    }
    let named = names_in(propositions, conditions.iter());
    for (variable, _) in
        recording.all_variables.iter().enumerate().filter(|(_, it)| it.kind >= VariableType::Text)
    {
        let mut texts = Numbering::default();
        let mut first_steps = Vec::new();
        for (stretch, value) in stretches(variable) {
            if let Value::Text(place) = value
                && texts.insert(place)
            {
                first_steps.push((stretch.start, recording.texts[place as usize].as_str()));
            }
        }
        let (of_named, others): (Vec<_>, Vec<_>) =
            first_steps.into_iter().partition(|(_, text)| named.contains(*text));
        steps.extend(of_named.iter().map(|(step, _)| step));
        let is_event = recording.all_variables[variable].kind == VariableType::Event;
        let compared = conditions.iter().filter_map(|condition| match condition {
            Condition::Has { variable: tested, text, .. } => (*tested == variable).then_some(text),
            _ => None,
        });
        for name in compared.chain(named.iter().filter(|_| is_event)) {
            for occurs in [false, true] {
                let near =
                    others.iter().find(|(_, text)| doubt_about(name, occurs, [*text]).is_some());
                steps.extend(near.map(|(step, _)| step));
            }
        }
    }
    steps
}
