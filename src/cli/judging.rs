//! The commands that answer yes or no.

use std::fmt;
use std::path::PathBuf;

use serde_json::json;

use super::args;
use super::input::{
    check_one_stdin, for_each_automaton, holds_automaton, only_automaton, or_stdin, read_sample,
};
use super::session::{Outcome, Session};
use crate::error::{SHOWN_CHARACTERS, abridged};
use crate::formats::pieces::json_string;
use crate::formats::sample::WordWriter;
use crate::library::unshared;
use crate::{Automaton, Word};

/// The sample files and the automata. With a flag for words, the first argument may be either.
fn sample_and_automata(args: &args::Check) -> (Vec<PathBuf>, Vec<PathBuf>) {
    let is_sample = |path: &PathBuf| {
        let may_be = if path.is_file() { !holds_automaton(path) } else { !args.files.is_empty() };
        args.unsigned.is_empty() || may_be
    };
    let (sample, mut automata): (Vec<_>, Vec<_>) = args.sample.iter().cloned().partition(is_sample);
    automata.extend(args.files.iter().cloned());
    (sample, automata)
}

pub(super) fn check(args: &args::Check, session: &mut Session) -> Outcome {
    let (samples, automata) = sample_and_automata(args);
    check_one_stdin(samples.iter().chain(args.unsigned.paths()).chain(&or_stdin(&automata)))?;
    let sample = read_sample(&samples, &args.unsigned, session)?;
    let judge = |automaton: Automaton, session: &Session| {
        warn_of_unshared_names("the sample", sample.names(), &automaton, session);
        let wrong = automaton.misclassified(&sample).examples;
        Ok((WordWriter::new(&sample.alphabet, wrong.iter().map(|example| example.word))?, wrong))
    };
    for_each_automaton(&automata, session, judge, |(writer, wrong), session| {
        session.answered_no |= !wrong.is_empty();
        let figures =
            json!({"consistent": wrong.is_empty(), "words": sample.len(), "errors": wrong.len()});
        let members = figures.to_string();
        let text = fmt::from_fn(|f| {
            if !args.json {
                return wrong.iter().try_for_each(|word| writeln!(f, "{}", writer.line(&word)));
            }
            write!(f, "{},\"misclassified\":[", members.trim_end_matches('}'))?;
            for (place, word) in wrong.iter().enumerate() {
                write!(
                    f,
                    "{}{}",
                    if place == 0 { "" } else { "," },
                    json_string(writer.line(&word))
                )?;
            }
            writeln!(f, "]}}")
        });
        session.result(text, figures)
    })
}

/// Warns of `names`, which are those of `what`, that the automaton lacks, and the other way round.
pub(super) fn warn_of_unshared_names(
    what: &str,
    names: &[String],
    automaton: &Automaton,
    session: &Session,
) {
    if let Some(name) = unshared(names, automaton.propositions()).first() {
        session
            .console
            .warning(&format!("{what} names {name:?}, which the automaton does not have"));
    }
    warn_of_lacking_names(what, names, automaton, session);
}

/// A plain letter says that all others are false, so nothing is lacking there.
pub(super) fn warn_of_lacking_names(
    what: &str,
    names: &[String],
    automaton: &Automaton,
    session: &Session,
) {
    let lacking = Vec::from_iter(
        unshared(automaton.propositions(), names).iter().map(|name| format!("{name:?}")),
    );
    if !lacking.is_empty() && !automaton.is_plain() {
        let lacking = abridged(lacking.join(", "), SHOWN_CHARACTERS);
        session.console.warning(&format!("{what} lacks the automaton's {lacking}, taken as false"));
    }
}

pub(super) fn equiv(args: &args::Equiv, session: &mut Session) -> Outcome {
    check_one_stdin(or_stdin(&args.files).iter().chain([&args.reference]))?;
    let reference = only_automaton(&args.reference, session)?;
    let judge = |other: Automaton, session: &Session| {
        reference.counterexample_line(&other, &session.reading())
    };
    for_each_automaton(&args.files, session, judge, |found, session| {
        session.answered_no |= found.is_some();
        let text = fmt::from_fn(|f| match (&found, args.json) {
            (None, false) => Ok(()),
            (Some(line), false) => writeln!(f, "{line}"),
            (None, true) => writeln!(
                f,
                r#"{{"equivalent":true,"counterexample":null,"reference_accepts":null}}"#
            ),
            (Some(line), true) => {
                let (sign, line) = (line.example.positive, json_string(line));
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
    let judge = |automaton: Automaton, session: &Session| {
        let report = automaton.report_on(&args.word, &session.reading())?;
        if let Some(alone) = args.word.parse::<Word>().ok().filter(|word| !word.is_plain()) {
            warn_of_lacking_names("the word", alone.names(), &automaton, session);
        }
        Ok(report)
    };
    for_each_automaton(&args.files, session, judge, |report, session| {
        session.answered_no |= !report.accepts;
        session
            .result(&report, json!({"accepted": report.accepts, "steps": report.run.steps.len()}))
    })
}
