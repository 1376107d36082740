//! The command `check`.

use std::collections::HashSet;
use std::fmt;
use std::path::PathBuf;
use std::rc::Rc;

use serde_json::{Value, json};

use super::args;
use super::input::{check_one_stdin, holds_specification, or_stdin, read_files, told};
use super::judging::warn_of_unshared_names;
use super::session::{Outcome, Session};
use super::specifications::{
    Reference, files_to_read, for_each_specification, given_rules, refuse_formulas_as_files,
};
use crate::automata::Result;
use crate::automata::text::{WordWriter, json_string, signed};
use crate::samples::formats::WordsOfRuns;
use crate::{Report, Sample, Violation};

/// The sample files and the specifications. With a flag for words, the first argument may be either.
fn samples_and_specifications(args: &args::Check) -> (Vec<PathBuf>, Vec<PathBuf>) {
    let has_other_specification = !args.files.is_empty() || !args.rules.formulas.is_empty();
    let is_sample = |path: &PathBuf| {
        let may_be =
            if path.is_file() { !holds_specification(path) } else { has_other_specification };
        args.unsigned.is_empty() || may_be
    };
    let (mut samples, mut specifications): (Vec<_>, Vec<_>) =
        args.sample.iter().cloned().partition(is_sample);
    specifications.extend(args.files.iter().cloned());
    if args.unsigned.is_empty() {
        samples = or_stdin(&samples);
    }
    (samples, files_to_read(&args.rules, &specifications))
}

pub(super) fn check(args: &args::Check, session: &mut Session) -> Outcome {
    let (samples, specifications) = samples_and_specifications(args);
    refuse_formulas_as_files(samples.iter().chain(&specifications))?;
    check_one_stdin(samples.iter().chain(args.unsigned.paths()).chain(&specifications))?;
    let given = given_rules(&args.rules)?;
    // Spelling long runs as words takes time, and only a list of an automaton's mistakes needs it.
    let mut reader = read_files(&samples, &args.unsigned, session)?;
    reader.inputs.draft.words_of_runs = WordsOfRuns::Unneeded;
    let mut sample = told(reader.finished()?, session);
    let judge = |specification: Reference, session: &Session| {
        let specification = specification.about(sample.has_whole_runs())?;
        let lists_words = matches!(specification, Reference::Automaton(_)) && !args.report;
        if lists_words
            && reader.inputs.draft.words_of_runs == WordsOfRuns::Unneeded
            && sample.require_words().is_err()
        {
            reader.inputs.draft.words_of_runs = WordsOfRuns::IfPossible;
            sample = reader.resolve()?.0;
        }
        let lists_words = lists_words && sample.require_words().is_ok() && !args.json;
        let report = match &specification {
            Reference::Rules(rules) => rules.check(&sample)?,
            Reference::Automaton(automaton) if lists_words => {
                Report { violations: Vec::new(), misclassified: automaton.misclassified(&sample) }
            }
            Reference::Automaton(automaton) => automaton.check(&sample)?,
        };
        warn_of_unshared_names("the sample", &sample, &specification, session)?;
        let layout = match (args.json, lists_words) {
            (true, _) => Layout::Json,
            (false, true) => Layout::Words,
            (false, false) => Layout::Text(
                as_lines(&report, &sample, &specification, session.writes_to_terminal())
                    .to_string(),
            ),
        };
        Ok((report, layout, sample.len()))
    };
    for_each_specification(
        given,
        &specifications,
        session,
        judge,
        |(report, layout, words), session| {
            let errors = report.misclassified.len();
            session.answered_no |= errors > 0;
            let figures = json!({"consistent": errors == 0, "words": words, "errors": errors});
            match layout {
                Layout::Json => session.result(as_json(&report, &figures)?, figures.clone()),
                Layout::Words => {
                    let lines = lines_of(&report.misclassified)?;
                    session.result(
                        fmt::from_fn(|f| lines.iter().try_for_each(|line| writeln!(f, "{line}"))),
                        figures,
                    )
                }
                Layout::Text(text) => session.result(text, figures),
            }
        },
    )
}

/// How a report is written.
enum Layout {
    Json,
    /// The misclassified words, as lines of a sample.
    Words,
    Text(String),
}

fn place_of(sample: &Sample, word: usize) -> String {
    sample
        .origin(word)
        .map_or_else(|| format!("word {word}"), |(file, line)| format!("{file}:{line}"))
}

/// Each word as in a sample. A run that has no word is given by its sign and its place. A word may be too
/// long for memory, so each is spelled only as it is written.
fn lines_of(words: &Sample) -> Result<Vec<impl fmt::Display>> {
    let writer = Rc::new(WordWriter::new(
        &words.alphabet,
        words.examples.iter().map(|example| example.word),
    )?);
    let has_words = words.require_words().is_ok();
    let line = |index: usize| {
        let writer = Rc::clone(&writer);
        fmt::from_fn(move |f| {
            let example = words.examples.get(index);
            match has_words {
                true => write!(f, "{}", writer.line(&example)),
                false => write!(f, "{}", signed(example.positive, place_of(words, index))),
            }
        })
    };
    Ok((0..words.len()).map(line).collect())
}

fn as_json(report: &Report, figures: &Value) -> Result<impl fmt::Display> {
    let violation = |Violation { rule, file, line, step, count, .. }: &Violation| json!({"rule": rule, "file": file, "line": line, "step": step, "count": count});
    let violations = Value::from_iter(report.violations.iter().map(violation));
    let misclassified = lines_of(&report.misclassified)?;
    Ok(fmt::from_fn(move |f| {
        write!(f, "{},\"misclassified\":[", figures.to_string().trim_end_matches('}'))?;
        for (place, line) in misclassified.iter().enumerate() {
            write!(f, "{}{}", if place == 0 { "" } else { "," }, json_string(line))?;
        }
        writeln!(f, "],\"violations\":{violations}}}")
    }))
}

/// If it `shows_steps`, the first violation of each rule gets a table of the steps around it.
fn as_lines(
    report: &Report,
    sample: &Sample,
    specification: &Reference,
    shows_steps: bool,
) -> impl fmt::Display {
    let verdict = match specification {
        Reference::Rules(_) => "breaks no rule",
        Reference::Automaton(_) => "is accepted",
    };
    fmt::from_fn(move |f| {
        let mut shown = HashSet::new();
        for violation in &report.violations {
            writeln!(f, "{violation}")?;
            if shows_steps && shown.insert(&violation.rule) {
                violation.excerpt(sample).lines().try_for_each(|row| writeln!(f, "  {row}"))?;
            }
        }
        let wrong = &report.misclassified;
        let mut negative =
            Vec::from_iter((0..wrong.len()).filter(|&word| !wrong.examples.is_positive(word)));
        negative.sort_by_key(|&word| wrong.examples.ordinal(word));
        negative.into_iter().try_for_each(|word| {
            writeln!(f, "{}: this negative trace {verdict}", place_of(wrong, word))
        })
    })
}
