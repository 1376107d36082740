//! Lists of rules, and what a check finds.

use std::path::PathBuf;
use std::sync::Arc;

use pyo3::prelude::*;

use crate::calls::{call_on, exception};
use crate::formula::{Formula, syntax};
use crate::words::{ReadOptions, Sample, reader_with, warn};

#[pyclass(frozen)]
pub struct Rules(Arc<dpainf::Rules>);

#[pymethods]
impl Rules {
    #[staticmethod]
    fn parse(text: &str) -> PyResult<Self> {
        text.parse().map(|rules| Self(Arc::new(rules))).map_err(exception)
    }

    #[staticmethod]
    fn read(path: PathBuf) -> PyResult<Self> {
        dpainf::Rules::read(path).map(|rules| Self(Arc::new(rules))).map_err(exception)
    }

    fn in_ltlf(&self) -> PyResult<Self> {
        self.0.in_ltlf().map(|rules| Self(Arc::new(rules))).map_err(exception)
    }

    fn texts(&self) -> Vec<&str> {
        self.0.texts().collect()
    }

    fn propositions(&self) -> &[String] {
        self.0.propositions()
    }

    fn clock(&self) -> Option<&str> {
        self.0.clock()
    }

    fn conjunction(&self) -> Formula {
        self.0.conjunction().into()
    }

    fn to_syntax(&self, name: &str) -> PyResult<String> {
        self.0.to_syntax(syntax(name)?).map_err(exception)
    }

    fn check(&self, py: Python, sample: &Sample) -> PyResult<Report> {
        let rules = Arc::clone(&self.0);
        let sample = Arc::clone(&sample.0);
        call_on(py, 0, move |_| Ok(report(rules.check(&sample)?, &sample)))
    }

    /// Each of the `files` has a sign unless its words have theirs.
    fn monitor(
        &self,
        py: Python,
        files: Vec<(PathBuf, Option<bool>)>,
        options: ReadOptions,
        fail_fast: bool,
    ) -> PyResult<Report> {
        let mut monitor = dpainf::Monitor::new(&self.0, reader_with(options, false)?);
        monitor.fail_fast = fail_fast;
        let (found, remarks) = call_on(py, 0, move |_| {
            files.iter().try_for_each(|(path, sign)| monitor.add_file(path, *sign))?;
            let monitored = monitor.finish()?;
            Ok((report(monitored.report, &monitored.sample), monitored.remarks))
        })?;
        warn(py, remarks)?;
        Ok(found)
    }
}

#[derive(IntoPyObject)]
pub struct Violation {
    rule: String,
    word: usize,
    step: usize,
    file: Option<String>,
    line: Option<usize>,
    count: usize,
    message: String,
    excerpt: Option<String>,
}

impl From<dpainf::Violation> for Violation {
    fn from(found: dpainf::Violation) -> Self {
        Self {
            message: found.to_string(),
            excerpt: None,
            rule: found.rule,
            word: found.word,
            step: found.step,
            file: found.file,
            line: found.line,
            count: found.count,
        }
    }
}

#[derive(IntoPyObject)]
pub struct RuleReport {
    rule: String,
    outcome: String,
    tested: usize,
    broken: usize,
    unknown: usize,
    pending_since: Option<Place>,
    first_unknown: Option<Place>,
    remark: Option<String>,
}

/// The step, the file and the line.
type Place = (usize, Option<String>, Option<usize>);

impl From<dpainf::RuleReport> for RuleReport {
    fn from(found: dpainf::RuleReport) -> Self {
        let place = |place: dpainf::Place| (place.step, place.file, place.line);
        Self {
            remark: found.remark(),
            outcome: found.outcome.to_string(),
            rule: found.rule,
            tested: found.tested,
            broken: found.broken,
            unknown: found.unknown,
            pending_since: found.pending_since.map(place),
            first_unknown: found.first_unknown.map(place),
        }
    }
}

/// The violations, the misclassified words, the outcome of each rule, and the number of empty runs.
pub type Report = (Vec<Violation>, Sample, Vec<RuleReport>, usize);

/// Only the first violation of each rule gets an excerpt, since there may be millions.
pub fn report(report: dpainf::Report, sample: &dpainf::Sample) -> Report {
    let mut seen = std::collections::HashSet::new();
    let violation = |found: dpainf::Violation| Violation {
        excerpt: seen.insert(found.rule.clone()).then(|| found.excerpt(sample)),
        ..found.into()
    };
    let violations = report.violations.into_iter().map(violation).collect();
    let rules = report.rules.into_iter().map(RuleReport::from).collect();
    (violations, report.misclassified.into(), rules, report.empty_runs)
}
