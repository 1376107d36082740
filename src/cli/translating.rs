//! The command `translate`.

use std::time::Duration;

use serde_json::json;

use super::args;
use super::input::{check_one_stdin, or_stdin};
use super::session::{Outcome, Session};
use super::specifications::{formula_file, refuse_formulas_as_files};
use crate::automata::{SHOWN_CHARACTERS, abridged};
use crate::library::unshared;
use crate::ltl::text::Notation;
use crate::{Error, Formula, Rules};

pub(super) fn translate(args: &args::Translate, session: &mut Session) -> Outcome {
    let notation = match (args.lbt, session.common.ltlf) {
        (true, true) => {
            return Err(Error::Invalid(
                "--lbt does not go with --ltlf, since LBT has no strong `X`".into(),
            )
            .into());
        }
        (true, false) => Notation::Lbt,
        (false, true) => Notation::Ltlf,
        (false, false) => Notation::Spot,
    };
    let mut files = [&args.flagged_files[..], &args.files].concat();
    if args.formulas.is_empty() {
        files = or_stdin(&files);
    }
    check_one_stdin(&files)?;
    refuse_formulas_as_files(&files)?;
    let mut lines = Vec::new();
    for formula in &args.formulas {
        lines.push(notation.whole("<formula>", formula)?);
    }
    for file in &files {
        let source = formula_file(file, session)?;
        match notation.lines(&source)? {
            none if none.is_empty() => {
                return Err(
                    Error::Invalid(format!("{} holds no formula", source.name).into()).into()
                );
            }
            more => lines.extend(more),
        }
    }
    if args.conjoin {
        return write(&Rules::of(lines)?.conjunction(), "the conjunction", args, session);
    }
    lines.iter().try_for_each(|line| write(&line.formula, &line.place, args, session))
}

/// An empty text is the empty list.
fn names_in(list: &[String]) -> Vec<String> {
    list.iter().map(|name| name.trim().to_owned()).filter(|name| !name.is_empty()).collect()
}

fn write(formula: &Formula, place: &str, args: &args::Translate, session: &mut Session) -> Outcome {
    let working = session.console.working(place);
    let translated = formula
        .to_automaton_within(&session.limits(), session.time_left().unwrap_or(Duration::MAX));
    drop(working);
    let mut automaton = translated.map_err(|error| error.at(place))?;
    if !session.common.complete {
        automaton = automaton.trimmed()?;
    }
    if args.ins.is_some() || args.outs.is_some() {
        let [inputs, outputs] = [&args.ins, &args.outs].map(|list| list.as_deref().map(names_in));
        // A specification need not use every signal, but a misspelled name would change sides.
        let listed =
            [&inputs, &outputs].into_iter().flatten().flatten().cloned().collect::<Vec<_>>();
        for name in unshared(&listed, formula.propositions()) {
            session.console.warning_once(place, &format!("the formula does not name `{name}`"));
        }
        let game = automaton.to_game(inputs.as_deref(), outputs.as_deref(), formula.is_ltlf());
        automaton = game.map_err(|error| error.at(place))?;
    }
    automaton.name = Some(abridged(formula, 5 * SHOWN_CHARACTERS));
    session.automaton(&automaton, json!({"nodes": formula.nodes()}))
}
