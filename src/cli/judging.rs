//! The commands `equiv` and `run`.

use serde::Serialize;
use serde_json::json;

use super::args;
use super::console::Result;
use super::input::{check_one_stdin, or_stdin};
use super::json::AsString;
use super::session::{Outcome, Session};
use super::specifications::{
    assumption, files_to_read, for_each_specification, given_rules, only_specification,
};
use crate::{Reference, SampleLine};

/// What `equiv --json` writes.
#[derive(Serialize)]
struct Verdict<'a> {
    equivalent: bool,
    counterexample: Option<AsString<&'a SampleLine>>,
    reference_accepts: Option<bool>,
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
        reference
            .into_automaton(session.common.ltlf, &session.limits())?
            .restricted_to(&given, &session.limits())
    };
    let reference = reference.about(session.common.ltlf)?;
    let automaton = restricted(reference.clone(), session)?;
    let judge = |other: Reference, session: &Session| {
        let other = other.about(session.common.ltlf)?;
        let automaton = match beside(&reference, &other)? {
            Some(rules) => &restricted(rules, session)?,
            None => &automaton,
        };
        let other = beside(&other, &reference)?.unwrap_or(other);
        automaton.counterexample_line(&restricted(other, session)?, &session.reading())
    };
    for_each_specification(None, &or_stdin(&files), session, judge, |found, session| {
        session.answered_no |= found.is_some();
        let figures = json!({"equivalent": found.is_none()});
        match &found {
            _ if args.json => {
                let verdict = Verdict {
                    equivalent: found.is_none(),
                    counterexample: found.as_ref().map(AsString),
                    reference_accepts: found.as_ref().map(SampleLine::is_positive),
                };
                session.json_result(&verdict, figures)
            }
            Some(line) => session.result(format_args!("{line}\n"), figures),
            None => session.result("", figures),
        }
    })
}

pub(super) fn run(args: &args::RunWord, session: &mut Session) -> Outcome {
    let judge = |reference: Reference, session: &Session| {
        let (report, remarks) = reference.run(
            &args.word,
            session.common.ltlf,
            args.letters.open_letters,
            &session.reading(),
        )?;
        session.console.remarks(&remarks);
        Ok(report)
    };
    let files = files_to_read(&args.rules, &args.files);
    for_each_specification(given_rules(&args.rules)?, &files, session, judge, |report, session| {
        session.answered_no |= !report.accepts();
        session.result(&report, json!({"accepted": report.accepts(), "steps": report.steps()}))
    })
}

/// The `rules` as they are read beside the propositions of an `other` specification, if that makes a difference.
fn beside(rules: &Reference, other: &Reference) -> Result<Option<Reference>> {
    let Reference::Rules(rules) = rules else { return Ok(None) };
    let read = rules.among(other.propositions())?;
    Ok((read.propositions() != rules.propositions()).then(|| read.into()))
}
