//! The commands that answer yes or no.

use std::fmt::{self, Display};
use std::path::PathBuf;

use serde_json::json;

use super::args;
use super::input::{
    check_one_stdin, for_each_automaton, holds_automaton, only_automaton, or_stdin, read_sample,
};
use super::session::{Outcome, Session};
use crate::automata::{Automaton, StepList};
use crate::error::{SHOWN_CHARACTERS, abridged};
use crate::formats::pieces::json_string;
use crate::formats::sample::{Draft, WordWriter};
use crate::words::{Sample, Word, places_of};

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
    let places = places_of(names, &automaton.propositions);
    if let Some((name, _)) = names.iter().zip(places).find(|(_, place)| place.is_none()) {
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
    let own = automaton.propositions.iter().zip(places_of(&automaton.propositions, names));
    let lacking =
        Vec::from_iter(own.filter(|pair| pair.1.is_none()).map(|pair| format!("{:?}", pair.0)));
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
        let is_plain = !session.common.valuations && automaton.is_one_hot();
        let Sample { alphabet, examples, .. } =
            Draft::word(&args.word, &automaton.propositions, is_plain, &session.limits())?;
        if let Some(alone) = args.word.parse::<Word>().ok().filter(|word| !word.is_plain()) {
            warn_of_lacking_names("the word", alone.names(), &automaton, session);
        }
        let word = examples.get(0).word;
        let run = automaton.steps(&automaton.valuations(&alphabet), &word);
        Ok((run, automaton.start, WordWriter::new(&alphabet, [word])?))
    };
    for_each_automaton(&args.files, session, judge, |(run, start, writer), session| {
        session.answered_no |= !run.accepts();
        let figures = json!({"accepted": run.accepts(), "steps": run.steps.len()});
        session.result(described(&run, start.index(), &writer), figures)
    })
}

fn described(run: &StepList, start: usize, writer: &WordWriter) -> impl Display {
    fmt::from_fn(move |f| {
        for (place, &(source, letter, priority, target)) in run.steps.iter().enumerate() {
            let part =
                if run.cycle_start.is_ok_and(|start| place >= start) { "loop " } else { "spoke" };
            writeln!(
                f,
                "{part}  {source} --[{}]--> {target}  priority {priority}",
                writer.letter(letter)
            )?;
        }
        let verdict = if run.accepts() { "accepted" } else { "rejected" };
        match (run.recurring_priority(), run.cycle_start) {
            (Some(priority), _) => {
                writeln!(f, "{verdict}: the least priority on the loop is {priority}")
            }
            (None, stuck_at) => {
                let state = run.steps.last().map_or(start, |step| step.3.index());
                let letter = stuck_at.err().map(|letter| writer.letter(letter)).unwrap_or_default();
                writeln!(f, "{verdict}: state {state} has no edge for [{letter}]")
            }
        }
    })
}
