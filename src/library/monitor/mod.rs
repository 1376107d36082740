//! Checks inputs against rules while they are read.
//!
//! A long table or a waveform of good runs goes to a [`Watch`] piece by piece, by way of `tables` or `waveforms`. What
//! the watch has not forgotten then joins the other inputs in one sample, and the usual check takes over its verdicts.
//! So names, types and reports are the same however an input was read.

mod tables;
mod text_pieces;
mod watcher;
mod waveforms;

use std::io::Read;
use std::path::Path;

use automata::text::Remark;
use automata::{Error, Result};
use ltl::text::LAST;
use readers::is_waveform;
use traces::monitor::{Breach, FirstViolation, Verdict};

use self::watcher::Halt;
use super::reading::{SampleReader, bytes_of, first_bytes, is_markup, opened};
use super::report::{Report, Violation};
use super::rules::Rules;
use super::sample::Sample;

/// Checks inputs against rules in one pass, as `dpainf check` does.
///
/// It gives what [`Rules::check`] gives on the sample of those inputs. But a long table or a waveform of good runs is
/// never held in memory, and so may have any length.
///
/// ```
/// let rules: dpainf::Rules = "G(grant -> O[0:2] req)\nG(speed <= limit + 5)".parse()?;
/// let mut monitor = dpainf::Monitor::new(&rules, Default::default());
/// monitor.add("run.csv", "req,grant,speed,limit\n1,0,30,30\n0,1,36,30\n".as_bytes(), Some(true))?;
/// let report = monitor.finish()?.report;
/// assert_eq!(report.violations[0].to_string(), "run.csv:3: step 1: G(speed <= limit + 5) is broken once");
/// # Ok::<(), dpainf::Error>(())
/// ```
pub struct Monitor {
    /// Whether it stops reading at the first violation. The report then has just that one, and no outcomes of rules.
    pub fail_fast: bool,
    /// The bytes of a piece and the steps of a block, in place of the usual numbers. Tests make them small.
    #[doc(hidden)]
    pub piece: Option<usize>,
    rules: Rules,
    reader: SampleReader,
    /// The ordinal of each run that has been judged, with a verdict for each rule.
    verdicts: Vec<(usize, Vec<Verdict>)>,
    /// The propositions that the rules had for each input that was judged, and its name.
    readings: Vec<(Vec<String>, String)>,
    stopped_by: Option<FirstViolation>,
}

/// What a [`Monitor`] has found.
#[non_exhaustive]
pub struct Monitored {
    /// Its violations and the outcome of each rule.
    pub report: Report,
    /// The inputs, for [`Violation::excerpt`]. Of a long run, it has only the steps that the report names.
    pub sample: Sample,
    /// What a user should know about how the inputs were read.
    pub remarks: Vec<Remark>,
}

impl Monitor {
    /// The inputs are read with the options of the `reader`. For whole runs, the `rules` are read as LTLf.
    pub fn new(rules: &Rules, mut reader: SampleReader) -> Self {
        let last = LAST.map(String::from).into_iter().filter(|_| rules.0.is_ltlf());
        reader.propositions = Some(rules.propositions().iter().cloned().chain(last).collect());
        Self {
            fail_fast: false,
            piece: None,
            rules: rules.clone(),
            reader,
            verdicts: Vec::new(),
            readings: Vec::new(),
            stopped_by: None,
        }
    }

    /// Reads an input that messages call `name`, with the `sign` for all its words if they have none.
    ///
    /// # Errors
    /// It cannot be read, or a rule has no sure meaning in it.
    pub fn add(&mut self, name: &str, input: impl Read + Send, sign: Option<bool>) -> Result<()> {
        self.add_input(name, input, sign, 0).map_err(Halt::into_error)
    }

    /// Works like [`Self::add`] for the file at `path`.
    ///
    /// # Errors
    /// As for [`Self::add`].
    pub fn add_file(&mut self, path: &Path, sign: Option<bool>) -> Result<()> {
        if self.stopped_by.is_some() {
            return Ok(());
        }
        let (name, file) = opened(path)?;
        let bytes = file.metadata().map_or(0, |metadata| metadata.len());
        match self.add_input(&name, file, sign, bytes.try_into().unwrap_or(usize::MAX)) {
            Err(Halt::Misread(_)) if path.is_file() => self.reader.add_file(path, sign),
            outcome => outcome.map_err(Halt::into_error),
        }
    }

    /// So many `bytes` of the input are known beforehand.
    fn add_input(
        &mut self,
        name: &str,
        input: impl Read + Send,
        sign: Option<bool>,
        bytes: usize,
    ) -> Result<(), Halt> {
        if self.stopped_by.is_some() {
            return Ok(());
        }
        let looks_back = |condition: &String| condition.contains("prev");
        if sign != Some(true) || self.reader.r#where.iter().any(looks_back) {
            return Ok(self.reader.add_input(name, input, sign, bytes)?);
        }
        let mut rest = bytes_of(name, input)?;
        let start = first_bytes(name, &mut rest)?;
        let all = start.as_slice().chain(rest);
        if is_waveform(&start) {
            self.add_waveform(name, all)
        } else if is_markup(&start) {
            Ok(self.reader.add_input(name, all, sign, bytes)?)
        } else {
            self.add_text(name, all, bytes)
        }
    }

    /// The report on all inputs.
    ///
    /// # Errors
    /// As for [`SampleReader::finish`] and [`Rules::check`].
    pub fn finish(mut self) -> Result<Monitored> {
        let (sample, remarks) = match self.stopped_by {
            Some(_) => self.reader.sample_so_far()?,
            None => self.reader.sample(false)?,
        };
        let rules = self.rules.for_runs(sample.has_whole_runs())?;
        let rules = rules.about(&sample)?;
        let report = match self.stopped_by {
            Some(first) => only(violation_at(first, &rules, &sample), &sample),
            None => {
                self.require_same_reading(&rules)?;
                let report = rules.check_beside(&sample, &self.verdicts)?;
                match self.fail_fast.then(|| earliest_in(&report, &sample)).flatten() {
                    Some(first) => only(Violation { count: 1, ..first.clone() }, &sample),
                    None => report,
                }
            }
        };
        Ok(Monitored { report, sample, remarks })
    }

    /// A later input may change what the `rules` mean, as a log in XES does by making them LTLf.
    fn require_same_reading(&self, rules: &Rules) -> Result<()> {
        match self.readings.iter().find(|(propositions, _)| propositions != rules.propositions()) {
            None => Ok(()),
            Some((_, name)) => Err(Error::Invalid(
                format!("the rules mean something else for {name} than for a later input; check them one by one").into(),
            )),
        }
    }
}

/// The `first` violation that a watch has found, in the terms of the `sample` that has its run.
fn violation_at(first: FirstViolation, rules: &Rules, sample: &Sample) -> Violation {
    let rule = &rules.0.rules[first.rule];
    let has_the_run =
        |&line: &usize| sample.0.examples.ordinals(line).any(|it| it == first.ordinal);
    let line = (0..sample.len()).find(has_the_run).expect("the run is in the sample");
    let breach = Breach { step: first.step, count: 1 };
    Violation::new(&rule.text, &rule.formula.names, line, breach).placed(first.ordinal, &sample.0)
}

/// The violation of a `report` that comes first in the files of the `sample`.
fn earliest_in<'a>(report: &'a Report, sample: &Sample) -> Option<&'a Violation> {
    let files = &sample.0.origins.files;
    report.violations.iter().min_by_key(|violation| {
        let file = files.iter().position(|file| Some(&file.0) == violation.file.as_ref());
        (file, violation.line, violation.step)
    })
}

/// The report of just one `violation`.
fn only(violation: Violation, sample: &Sample) -> Report {
    let misclassified = Sample(sample.0.select([violation.word].into_iter()));
    Report { violations: vec![violation], ..Report::of_mistakes(misclassified) }
}
