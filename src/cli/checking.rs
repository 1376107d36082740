//! The command `check`.

use std::collections::HashSet;
use std::fmt;
use std::path::PathBuf;

use serde::Serialize;
use serde_json::{Value, json};

use super::args::{self, is_stdin};
use super::console::Result;
use super::input::{check_one_stdin, inputs_of, name_of, open, or_stdin, read_files, told};
use super::json::AsString;
use super::session::{Outcome, Session};
use super::specifications::{
    files_to_read, for_each_specification, given_rules, refuse_formulas_as_files,
};
use crate::{
    AutomatonReader, Error, Monitor, Monitored, Reference, Report, RuleReport, Rules, Sample,
    SampleReader, Violation,
};

/// The sample files and the specifications. With a flag for words, the first argument may be either.
fn samples_and_specifications(args: &args::Check) -> (Vec<PathBuf>, Vec<PathBuf>) {
    let has_other_specification = !args.files.is_empty() || !args.rules.formulas.is_empty();
    let is_sample = |path: &PathBuf| {
        let may_be = if path.is_file() {
            !AutomatonReader::recognizes(path)
        } else {
            has_other_specification
        };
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
    session.limit_threads()?;
    let has_only_one = usize::from(given.is_some()) + specifications.len() == 1;
    let mut input = None;
    let judge = |specification: Reference, session: &Session| {
        let monitored;
        let (report, sample, lists_words) = match &specification {
            // If no other specification can follow, the inputs need not be kept.
            Reference::Rules(rules) if has_only_one => {
                monitored = monitor(rules, &samples, args, session)?;
                (monitored.report, &monitored.sample, false)
            }
            _ if args.fail_fast => {
                return Err(Error::Invalid(
                    "--fail-fast takes rules, either from one file or from -f".into(),
                ));
            }
            _ => {
                let input = match &mut input {
                    Some(input) => input,
                    none => none.insert(KeptInput::read(&samples, args, session)?),
                };
                let (report, lists_words) = input.check(&specification, args)?;
                (report, &input.sample, lists_words)
            }
        };
        if !(args.fail_fast && report.rules.is_empty()) {
            let meant = specification.clone().about_sample(sample)?;
            session.console.remarks(&meant.warnings_of_names("the sample", sample)?);
        }
        session.console.remarks(&report.remarks());
        for remark in report.rules.iter().filter_map(RuleReport::remark) {
            // With `--strict` this is the reason for the exit status, so it is no mere note.
            if args.strict { session.console.line(&remark) } else { session.console.note(remark) }
        }
        let layout = match (args.json, lists_words) {
            (true, _) => Layout::Json,
            (false, true) => Layout::Words,
            (false, false) => Layout::Text(
                as_lines(&report, sample, &specification, session.writes_to_terminal()).to_string(),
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
            session.answered_no |= !report.passes(args.strict);
            let figures = json!({"consistent": errors == 0, "words": words, "errors": errors});
            match layout {
                Layout::Json => session.json_result(&as_json(&report, &figures)?, figures.clone()),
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

/// Checks the `samples` and the other inputs against the `rules` while they are read.
fn monitor(
    rules: &Rules,
    samples: &[PathBuf],
    args: &args::Check,
    session: &Session,
) -> Result<Monitored> {
    let mut monitor = Monitor::new(rules, session.sample_reader(&args.unsigned));
    monitor.fail_fast = args.fail_fast;
    for (path, sign) in inputs_of(samples, &args.unsigned)? {
        match is_stdin(&path) {
            true => {
                monitor.add(&name_of(&path), open(&path, "a sample", &session.console)?, sign)?
            }
            false => monitor.add_file(&path, sign)?,
        }
    }
    let monitored = monitor.finish()?;
    session.console.remarks(&monitored.remarks);
    Ok(monitored)
}

/// A sample that several specifications are held against.
struct KeptInput {
    reader: SampleReader,
    sample: Sample,
    has_tried_words: bool,
}

impl KeptInput {
    fn read(samples: &[PathBuf], args: &args::Check, session: &Session) -> Result<Self> {
        let mut reader = read_files(samples, &args.unsigned, session)?;
        // Spelling long runs as words takes time, and only a list of an automaton's mistakes needs it.
        let sample = told(reader.sample(false)?, session);
        Ok(Self { reader, sample, has_tried_words: false })
    }

    /// The report on one `specification`, and whether it only lists the misclassified words.
    fn check(&mut self, specification: &Reference, args: &args::Check) -> Result<(Report, bool)> {
        let automaton = match specification.clone().about(self.sample.has_whole_runs())? {
            Reference::Rules(rules) => return Ok((rules.check(&self.sample)?, false)),
            Reference::Automaton(automaton) => automaton,
        };
        if !args.report
            && !self.sample.has_words()
            && !std::mem::replace(&mut self.has_tried_words, true)
        {
            self.sample = self.reader.sample(true)?.0;
        }
        match !args.report && !args.json && self.sample.has_words() {
            true => Ok((Report::of_mistakes(automaton.misclassified(&self.sample)), true)),
            false => Ok((automaton.check(&self.sample)?, false)),
        }
    }
}

/// How a report is written.
enum Layout {
    Json,
    /// The misclassified words, as lines of a sample.
    Words,
    Text(String),
}

fn lines_of(words: &Sample) -> Result<Vec<impl fmt::Display>> {
    words.lines(&Vec::from_iter(0..words.len()))
}

/// What `check --json` writes.
#[derive(Serialize)]
#[serde(bound = "")]
struct JsonReport<'a, Line: fmt::Display> {
    #[serde(flatten)]
    figures: &'a Value,
    misclassified: Vec<AsString<Line>>,
    violations: Vec<Value>,
    rules: Vec<Value>,
}

fn as_json<'a>(report: &'a Report, figures: &'a Value) -> Result<impl Serialize> {
    let violation = |Violation { rule, file, line, step, count, .. }: &Violation| json!({"rule": rule, "file": file, "line": line, "step": step, "count": count});
    let rule = |RuleReport { rule, outcome, tested, broken, unknown, .. }: &RuleReport| json!({"rule": rule, "outcome": outcome.to_string(), "tested": tested, "broken": broken, "unknown": unknown});
    Ok(JsonReport {
        rules: report.rules.iter().map(rule).collect(),
        figures,
        misclassified: lines_of(&report.misclassified)?.into_iter().map(AsString).collect(),
        violations: report.violations.iter().map(violation).collect(),
    })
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
            wrong.in_given_order().into_iter().filter(|&word| !wrong.is_positive(word));
        negative.try_for_each(|word| {
            writeln!(f, "{}: this negative trace {verdict}", wrong.place(word))
        })
    })
}
