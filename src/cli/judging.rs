//! The commands `equiv` and `run`, and the warnings about names that all judging commands share.

use std::fmt;

use serde_json::json;

use super::args;
use super::input::{check_one_stdin, or_stdin};
use super::session::{Outcome, Session};
use super::specifications::{
    Reference, assumption, files_to_read, for_each_specification, given_rules, only_specification,
};
use crate::automata::text::json_string;
use crate::automata::words::ALIVE;
use crate::automata::{Result, SHOWN_CHARACTERS, abridged};
use crate::library::unshared;
use crate::samples::needs_values;
use crate::{Error, OpenLetters, Sample, Word};

/// Warns of the names of `sample`, which is `what`, that the `specification` lacks, and the other way round.
pub(super) fn warn_of_unshared_names(
    what: &str,
    sample: &Sample,
    specification: &Reference,
    session: &Session,
) -> Result<()> {
    let propositions = specification.propositions();
    // Rules are about a few propositions each, and a table has whichever columns were logged.
    if let Reference::Automaton(_) = specification
        && !sample.has_variables()
        && let Some(name) = unshared(sample.names(), propositions).first()
    {
        session
            .console
            .warning(format!("{what} names {name:?}, which the automaton does not have"));
    }
    let lacking = sample.lacking(propositions);
    if sample.leaves_other_names_open() && !lacking.is_empty() {
        session
            .console
            .warning(format!("{what} never names {}, so any value counts", listed(&lacking)));
        return Ok(());
    }
    warn_of_lacking_names(what, &lacking, specification, session)
}

fn listed(names: &[&String]) -> String {
    let quoted = Vec::from_iter(names.iter().map(|name| format!("{name:?}")));
    abridged(quoted.join(", "), SHOWN_CHARACTERS)
}

/// A plain letter says that all others are false, so nothing is lacking there. Fails for a comparison that would
/// need values.
pub(super) fn warn_of_lacking_names(
    what: &str,
    lacking: &[&String],
    specification: &Reference,
    session: &Session,
) -> Result<()> {
    let (owner, whose) = match specification {
        Reference::Automaton(automaton) if automaton.is_plain() => return Ok(()),
        Reference::Automaton(_) => ("the automaton", "the automaton's"),
        Reference::Rules(_) => ("a rule", "the rules'"),
    };
    if let Some(cause) = lacking.iter().find_map(|name| needs_values(name)) {
        return Err(Error::Invalid(format!("{owner} {cause}").into()));
    }
    if !lacking.is_empty() {
        session
            .console
            .warning(format!("{what} lacks {whose} {}, taken as false", listed(lacking)));
    }
    Ok(())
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
    let open_letters = args.letters.open_letters;
    let judge = |specification: Reference, session: &Session| {
        let are_unnamed_false = open_letters == OpenLetters::Least;
        if let Some(alone) = alone.as_ref().filter(|word| are_unnamed_false && !word.is_plain()) {
            let mut lacking = unshared(specification.propositions(), alone.names());
            lacking.retain(|name| !session.common.ltlf || *name != ALIVE);
            warn_of_lacking_names("the word", &lacking, &specification, session)?;
        }
        let mut automaton = match specification {
            Reference::Automaton(automaton) => {
                return automaton.report_on(
                    &args.word,
                    session.common.ltlf,
                    open_letters,
                    &session.reading(),
                );
            }
            rules => rules.into_automaton(session)?,
        };
        // The word may name propositions that no rule is about.
        let more = unshared(alone.as_ref().map_or(&[], Word::names), automaton.propositions());
        automaton.propositions.extend(Vec::from_iter(more.into_iter().cloned()));
        automaton.report_on(&args.word, session.common.ltlf, open_letters, &session.reading())
    };
    let files = files_to_read(&args.rules, &args.files);
    for_each_specification(given_rules(&args.rules)?, &files, session, judge, |report, session| {
        session.answered_no |= !report.accepts;
        session
            .result(&report, json!({"accepted": report.accepts, "steps": report.run.steps.len()}))
    })
}
