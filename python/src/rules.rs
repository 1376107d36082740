//! Lists of rules, and what a check finds.

use std::path::PathBuf;
use std::sync::Arc;

use pyo3::prelude::*;

use crate::calls::{call_on, exception};
use crate::formula::{Formula, syntax};
use crate::words::Sample;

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

/// The violations, and the misclassified words.
pub type Report = (Vec<Violation>, Sample);

/// Only the first violation of each rule gets an excerpt, since there may be millions.
pub fn report(report: dpainf::Report, sample: &dpainf::Sample) -> Report {
    let mut seen = std::collections::HashSet::new();
    let violation = |found: dpainf::Violation| Violation {
        excerpt: seen.insert(found.rule.clone()).then(|| found.excerpt(sample)),
        ..found.into()
    };
    (report.violations.into_iter().map(violation).collect(), report.misclassified.into())
}
