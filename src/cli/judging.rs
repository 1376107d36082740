//! The commands `equiv` and `run`, and the warnings about names that all judging commands share.

use std::fmt;

use serde_json::json;

use super::args;
use super::input::{check_one_stdin, or_stdin};
use super::session::{Outcome, Session};
use super::specifications::{
    Reference, assumption, files_to_read, for_each_specification, given_rules, only_specification,
};
use crate::error::{SHOWN_CHARACTERS, abridged};
use crate::formats::pieces::json_string;
use crate::library::{ALIVE, unshared};
use crate::{Sample, Word};

/// Warns of the names of `sample`, which is `what`, that the `specification` lacks, and the other way round.
pub(super) fn warn_of_unshared_names(
    what: &str,
    sample: &Sample,
    specification: &Reference,
    session: &Session,
) {
    let propositions = specification.propositions();
    // Rules are about a few propositions each, and a table has whichever columns were logged.
    if let Reference::Automaton(_) = specification
        && !sample.has_variables()
        && let Some(name) = unshared(sample.names(), propositions).first()
    {
        session
            .console
            .warning(&format!("{what} names {name:?}, which the automaton does not have"));
    }
    warn_of_lacking_names(what, &sample.lacking(propositions), specification, session);
}

/// A plain letter says that all others are false, so nothing is lacking there.
pub(super) fn warn_of_lacking_names(
    what: &str,
    lacking: &[&String],
    specification: &Reference,
    session: &Session,
) {
    let whose = match specification {
        Reference::Automaton(automaton) if automaton.is_plain() => return,
        Reference::Automaton(_) => "the automaton's",
        Reference::Rules(_) => "the rules'",
    };
    if !lacking.is_empty() {
        let quoted = Vec::from_iter(lacking.iter().map(|name| format!("{name:?}")));
        let lacking = abridged(quoted.join(", "), SHOWN_CHARACTERS);
        session.console.warning(&format!("{what} lacks {whose} {lacking}, taken as false"));
    }
}

pub(super) fn equiv(args: &args::Equiv, session: &mut Session) -> Outcome {
    let mut files = Vec::from_iter(args.reference.iter().chain(&args.files).cloned());
    let reference = match given_rules(&args.rules)? {
        Some(rules) => rules,
        None => {
            let file = files.remove(0);
            check_one_stdin(or_stdin(&files).iter().chain([&file]))?;
            only_specification(&file, session)?
        }
    };
    let given = assumption(&args.assumption, &files, session)?;
    let restricted = |reference: Reference, session: &Session| {
        reference.into_automaton(session)?.restricted_to(&given, &session.limits())
    };
    let reference = restricted(reference, session)?;
    let judge = |other: Reference, session: &Session| {
        reference.counterexample_line(&restricted(other, session)?, &session.reading())
    };
    for_each_specification(None, &or_stdin(&files), session, judge, |found, session| {
        session.answered_no |= found.is_some();
        let text = fmt::from_fn(|f| match (&found, args.json) {
            (None, false) => Ok(()),
            (Some(line), false) => writeln!(f, "{line}"),
            (None, true) => writeln!(
                f,
                r#"{{"equivalent":true,"counterexample":null,"reference_accepts":null}}"#
            ),
            (Some(line), true) => {
                let sign = line.example.positive;
                let line = json_string(line);
                writeln!(
                    f,
                    r#"{{"equivalent":false,"counterexample":{line},"reference_accepts":{sign}}}"#
                )
            }
        });
        session.result(text, json!({"equivalent": found.is_none()}))
    })
}

pub(super) fn run(args: &args::RunWord, session: &mut Session) -> Outcome {
    let alone = args.word.parse::<Word>().ok();
    let judge = |specification: Reference, session: &Session| {
        if let Some(alone) = alone.as_ref().filter(|word| !word.is_plain()) {
            let mut lacking = unshared(specification.propositions(), alone.names());
            lacking.retain(|name| !session.common.ltlf || *name != ALIVE);
            warn_of_lacking_names("the word", &lacking, &specification, session);
        }
        let mut automaton = match specification {
            Reference::Automaton(automaton) => {
                return automaton.report_on(&args.word, session.common.ltlf, &session.reading());
            }
            rules => rules.into_automaton(session)?,
        };
        // The word may name propositions that no rule is about.
        let more = unshared(alone.as_ref().map_or(&[], Word::names), automaton.propositions());
        automaton.propositions.extend(Vec::from_iter(more.into_iter().cloned()));
        automaton.report_on(&args.word, session.common.ltlf, &session.reading())
    };
    let files = files_to_read(&args.rules, &args.files);
    for_each_specification(given_rules(&args.rules)?, &files, session, judge, |report, session| {
        session.answered_no |= !report.accepts;
        session
            .result(&report, json!({"accepted": report.accepts, "steps": report.run.steps.len()}))
    })
}
