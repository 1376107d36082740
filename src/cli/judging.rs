//! The commands that answer yes or no.

use std::path::PathBuf;

use serde_json::{Value, json};

use super::args;
use super::input::{
    check_one_stdin, for_each_automaton, holds_automaton, only_automaton, or_stdin, read_sample,
};
use super::session::{Outcome, Session, merged};
use crate::automata::{Automaton, Run};
use crate::formats::sample::{Draft, WordWriter};
use crate::words::{Sample, places_of};

/// A verdict, as lines and as JSON.
struct Verdict {
    yes: bool,
    lines: Vec<String>,
    figures: Value,
    details: Value,
}

impl Verdict {
    fn present(self, as_json: bool, session: &mut Session) -> Outcome {
        session.answered_no |= !self.yes;
        let text = match as_json {
            true => format!("{}\n", merged([self.figures.clone(), self.details])),
            false => self.lines.iter().map(|line| format!("{line}\n")).collect(),
        };
        session.result(text, self.figures)
    }
}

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
        warn_of_unshared_names(&sample, &automaton, session);
        let wrong = automaton.misclassified(&sample).examples;
        let writer = WordWriter::new(&sample.alphabet, wrong.iter().map(|example| example.word))?;
        let lines: Vec<String> = wrong.iter().map(|example| writer.line(&example)).collect();
        let figures =
            json!({"consistent": wrong.is_empty(), "words": sample.len(), "errors": wrong.len()});
        Ok(Verdict {
            yes: wrong.is_empty(),
            details: if args.json { json!({"misclassified": lines}) } else { Value::Null },
            lines,
            figures,
        })
    };
    for_each_automaton(&automata, session, judge, |verdict, session| {
        verdict.present(args.json, session)
    })
}

fn warn_of_unshared_names(sample: &Sample, automaton: &Automaton, session: &Session) {
    let names = sample.alphabet.names();
    let places = places_of(names, &automaton.propositions);
    if let Some((name, _)) = names.iter().zip(places).find(|(_, place)| place.is_none()) {
        session
            .console
            .warning(&format!("the sample names {name:?}, which the automaton does not have"));
    }
}

pub(super) fn equiv(args: &args::Equiv, session: &mut Session) -> Outcome {
    check_one_stdin(or_stdin(&args.files).iter().chain([&args.reference]))?;
    let reference = only_automaton(&args.reference, session)?;
    let judge = |automaton: Automaton, session: &Session| {
        let found = reference.counterexample_line(&automaton, &session.reading())?;
        let details = json!({
            "counterexample": found.as_ref().map(|(line, _)| line),
            "reference_accepts": found.as_ref().map(|(_, positive)| positive),
        });
        let (yes, lines) = (found.is_none(), found.into_iter().map(|(line, _)| line).collect());
        Ok(Verdict { yes, lines, figures: json!({"equivalent": yes}), details })
    };
    for_each_automaton(&args.files, session, judge, |verdict, session| {
        verdict.present(args.json, session)
    })
}

pub(super) fn run(args: &args::Run, session: &mut Session) -> Outcome {
    let judge = |automaton: Automaton, session: &Session| {
        let is_plain = !session.common.valuations && automaton.is_one_hot();
        let Sample { alphabet, examples, .. } =
            Draft::word(&args.word, &automaton.propositions, is_plain, &session.limits())?;
        let word = &examples.get(0).word;
        let run = automaton.steps(&automaton.valuations(&alphabet), word);
        let lines = describe(&run, automaton.start, &WordWriter::new(&alphabet, [word.clone()])?);
        let figures = json!({"accepted": run.accepts(), "steps": run.steps.len()});
        Ok(Verdict { yes: run.accepts(), lines, figures, details: Value::Null })
    };
    for_each_automaton(&args.files, session, judge, |verdict, session| {
        verdict.present(false, session)
    })
}

fn describe(run: &Run, start: usize, writer: &WordWriter) -> Vec<String> {
    let step = |(place, &(source, letter, priority, target)): (usize, &_)| {
        let part =
            if run.cycle_start.is_ok_and(|start| place >= start) { "loop " } else { "spoke" };
        format!("{part}  {source} --[{}]--> {target}  priority {priority}", writer.letter(letter))
    };
    let mut lines: Vec<String> = run.steps.iter().enumerate().map(step).collect();
    let verdict = if run.accepts() { "accepted" } else { "rejected" };
    lines.push(match (run.recurring_priority(), run.cycle_start) {
        (Some(priority), _) => format!("{verdict}: the least priority on the loop is {priority}"),
        (None, stuck_at) => {
            let state = run.steps.last().map_or(start, |step| step.3);
            let letter = stuck_at.err().map_or("", |letter| writer.letter(letter));
            format!("{verdict}: state {state} has no edge for [{letter}]")
        }
    });
    lines
}
