//! The command `translate`.

use std::time::Duration;

use serde_json::json;

use super::args;
use super::console::SHOWN_CHARACTERS;
use super::input::{check_one_stdin, name_of, open, or_stdin};
use super::session::{Outcome, Session};
use super::specifications::refuse_formulas_as_files;
use crate::{Error, Formula, Message, Notation};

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
        lines.push(("<formula>".to_owned(), Formula::parse("<formula>", formula, notation)?));
    }
    for file in &files {
        let input = open(file, "formulas", &session.console)?;
        lines.extend(Formula::read_all(&name_of(file), input, notation, session.common.encoding)?);
    }
    if args.conjoin {
        let all = Formula::conjunction(lines.into_iter().map(|(_, formula)| formula))?;
        return write(&all, "the conjunction", args, session);
    }
    lines.iter().try_for_each(|(place, formula)| write(formula, place, args, session))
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
    // The automaton for whole runs has no sink.
    if !session.common.complete && !formula.is_ltlf() {
        automaton = automaton.trimmed()?;
    }
    if args.ins.is_some() || args.outs.is_some() {
        let [inputs, outputs] = [&args.ins, &args.outs].map(|list| list.as_deref().map(names_in));
        // A specification need not use every signal, but a misspelled name would change sides.
        let listed = [&inputs, &outputs].into_iter().flatten().flatten();
        for name in listed.filter(|name| !formula.propositions().contains(name)) {
            session.console.warning_once(place, &format!("the formula does not name `{name}`"));
        }
        let game = automaton.to_game(inputs.as_deref(), outputs.as_deref(), formula.is_ltlf());
        automaton = game.map_err(|error| error.at(place))?;
    }
    let automaton = automaton.named(&Message::abridged(formula, 5 * SHOWN_CHARACTERS));
    session.automaton(&automaton, json!({"nodes": formula.nodes()}))
}
