//! What `learn` tells the user about the parts of a formula, and about the variables that they explain.

use serde_json::{Value, json};

use super::console::{Console, SHOWN_CHARACTERS};
use super::session::merged;
use crate::{Coverage, Evidence, Message, Part, Role, Violation};

/// How many exceptions of a rule a note lists. A rules file and `--stats` have them all.
const SHOWN_EXCEPTIONS: usize = 20;

fn role_of(part: &Part) -> &'static str {
    if part.role == Role::Assumption { "assumption" } else { "guarantee" }
}

pub(super) fn tell_of_parts(
    parts: &[Part],
    variables: &[Coverage],
    are_mined: bool,
    console: &Console,
) {
    for part @ Part { formula, decides, evidence, .. } in parts {
        console.step(&match evidence {
            Some(Evidence { tests, bits, .. }) => {
                format!("tested {tests:>7} times, saves {bits:>6.0} bits: {formula}")
            }
            None => format!("{:<10} alone decides {decides:>5} words: {formula}", role_of(part)),
        });
    }
    if are_mined && parts.is_empty() {
        console.note(
            "no property holds more often than chance would; more or longer runs may show some",
        );
    } else if let Some(summary) = Coverage::summary(variables) {
        summary
            .lines()
            .for_each(|line| console.note(Message::abridged(line, 10 * SHOWN_CHARACTERS)));
    }
    for Part { formula, exceptions, .. } in parts.iter().filter(|part| !part.exceptions.is_empty())
    {
        let shown =
            exceptions.iter().take(SHOWN_EXCEPTIONS).map(|it| format!("\n  {}", it.place()));
        let more = (exceptions.len() > SHOWN_EXCEPTIONS)
            .then(|| format!("\n  and {} more", exceptions.len() - SHOWN_EXCEPTIONS));
        console.note(format!(
            "near miss: {formula} holds except at{}",
            String::from_iter(shown.chain(more))
        ));
    }
}

pub(super) fn parts_as_json(parts: &[Part], variables: &[Coverage]) -> Value {
    let exception = |it: &Violation| json!({"file": it.file, "line": it.line, "step": it.step});
    let part = |part: &Part| {
        let described = json!({"formula": part.formula.to_string(), "role": role_of(part), "decides": part.decides});
        let evidence = part.evidence.map(|found| {
            let exceptions = Value::from_iter(part.exceptions.iter().map(exception));
            json!({"tests": found.tests, "bits": found.bits.round(), "runs": found.runs, "description": part.description, "variable": part.variable, "exceptions": exceptions})
        });
        merged([described, evidence.unwrap_or_default()])
    };
    let variable = |it: &Coverage| json!({"name": it.name, "fixed": it.fixed});
    let coverage = (!variables.is_empty())
        .then(|| json!({"variables": Value::from_iter(variables.iter().map(variable))}));
    merged([
        json!({"parts": Value::from_iter(parts.iter().map(part))}),
        coverage.unwrap_or_default(),
    ])
}
