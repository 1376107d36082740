//! The commands that answer with formulas: `learn --emit ltl` and `explain`.

use serde_json::{Value, json};

use super::args;
use super::console::Console;
use super::input::for_each_automaton;
use super::notes::{MEMORIZES, TIMED_OUT, tell_of_outliers};
use super::session::{Outcome, Session, merged, steps_as_json};
use crate::{
    Automaton, Evidence, ExplainOptions, Explained, Formula, LearnedFormula, Options, Part, Role,
    Sample,
};

fn role_of(part: &Part) -> &'static str {
    if part.role == Role::Assumption { "assumption" } else { "guarantee" }
}

pub(super) fn tell_of_parts(parts: &[Part], are_mined: bool, console: &Console) {
    for part @ Part { formula, decides, evidence, .. } in parts {
        console.step(&match evidence {
            Some(Evidence { tests, bits }) => {
                format!("tested {tests:>7} times, saves {bits:>6.0} bits: {formula}")
            }
            None => format!("{:<10} alone decides {decides:>5} words: {formula}", role_of(part)),
        });
    }
    if are_mined && parts.is_empty() {
        console.note(
            "no property holds more often than chance would; more or longer runs may show some",
        );
    }
}

pub(super) fn parts_as_json(parts: &[Part]) -> Value {
    let part = |part: &Part| {
        let evidence =
            part.evidence.map(|own| json!({"tests": own.tests, "bits": own.bits.round()}));
        let own = json!({"formula": part.formula.to_string(), "role": role_of(part), "decides": part.decides});
        merged([own, evidence.unwrap_or_default()])
    };
    parts.iter().map(part).collect()
}

fn tell_of(learned: &LearnedFormula, words: usize, console: &Console) {
    if learned.is_shortest {
        console.step("no formula with fewer nodes fits the sample");
    }
    if learned.timed_out {
        console.note(TIMED_OUT);
    }
    if let Some(automaton) = &learned.simpler_automaton {
        console.warning(&format!(
            "an automaton with {} states explains the sample far better than this formula; \
             the language may count, which LTL cannot, so try without --emit ltl",
            automaton.states()
        ));
    } else if learned.memorizes {
        console.warning(MEMORIZES);
    }
    if learned.exceptions > 0 {
        console.note(&format!(
            "the simplest formula found misses {} of {words} words, which get parts of their own; if their signs may be wrong, use --noise",
            learned.exceptions
        ));
    }
}

/// Writes the answer, and returns the words that it gets wrong.
pub(super) fn learn(sample: &Sample, options: &Options, session: &mut Session) -> Outcome<Sample> {
    let working = session.console.working("learning");
    let learned = crate::learn_formula(sample, options)?;
    drop(working);
    tell_of_parts(&learned.parts, options.mine, &session.console);
    tell_of(&learned, sample.len(), &session.console);
    if options.noise.is_some() {
        tell_of_outliers(&learned.outliers, sample.len(), &session.console)?;
    }
    let LearnedFormula {
        formula,
        parts,
        rivals,
        exceptions,
        memorizes,
        timed_out,
        is_shortest,
        ..
    } = &learned;
    let first = json!({
        "parts": parts_as_json(parts), "shortest": is_shortest, "exceptions": exceptions,
        "memorizes": memorizes, "outliers": learned.outliers.len(), "timed_out": timed_out, "words": sample.len(),
        "steps": steps_as_json(&learned.steps),
    });
    let ranked = |rank: usize| if rivals.is_empty() { json!({}) } else { json!({"rank": rank}) };
    write(formula, merged([ranked(1), first]), session)?;
    rivals
        .iter()
        .zip(1..)
        .skip(1)
        .try_for_each(|(rival, rank)| write(rival, ranked(rank), session))?;
    Ok(learned.outliers)
}

fn write(formula: &Formula, figures: Value, session: &mut Session) -> Outcome {
    session.result(
        format_args!("{}\n", formula.to_line()?),
        merged([json!({"nodes": formula.nodes()}), figures]),
    )
}

pub(super) fn explain(args: &args::Explain, session: &mut Session) -> Outcome {
    let options = ExplainOptions {
        effort: args.effort,
        timeout: args.timeout,
        cancel: None,
        threads: session.common.threads.map(usize::from),
        limits: session.limits(),
        observer: Some(session.console.observer()),
    };
    let work = |automaton: Automaton, _: &Session| crate::explain(&automaton, &options);
    for_each_automaton(&args.automata.files, session, work, |explained, session| {
        let Explained { formula, counts, timed_out, steps } = explained;
        let figures = json!({"found": formula.is_some(), "counts": counts, "timed_out": timed_out, "steps": steps_as_json(&steps)});
        let Some(formula) = formula else {
            session.console.note(match (counts, timed_out) {
                (true, _) => "no formula exists: the language counts repeats, and so is not expressible in LTL",
                (false, true) => "no formula was found before the timeout",
                (false, false) => "no formula was found; a higher --effort may help",
            });
            session.answered_no = true;
            return session.result("\n", figures);
        };
        write(&formula, figures, session)
    })
}
