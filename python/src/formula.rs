//! LTL formulas.

use std::sync::Arc;
use std::time::Duration;

use dpainf::{Role, Syntax};
use pyo3::prelude::*;

use crate::automata::Automaton;
use crate::calls::{Bounds, call, choice, exception};
use crate::rules::Violation;
use crate::words::{Sample, Word};

pub fn syntax(name: &str) -> PyResult<Syntax> {
    use Syntax::{NuSmv, Owl, Spin, Spot, Sva};
    choice(
        "syntax",
        name,
        &[("spot", Spot), ("owl", Owl), ("spin", Spin), ("nusmv", NuSmv), ("sva", Sva)],
    )
}

#[pyclass(frozen)]
pub struct Formula(pub Arc<dpainf::Formula>);

impl From<dpainf::Formula> for Formula {
    fn from(formula: dpainf::Formula) -> Self {
        Self(Arc::new(formula))
    }
}

#[pymethods]
impl Formula {
    /// `over` is all names, and whether they are plain letters.
    #[staticmethod]
    fn parse(text: &str, over: Option<(Vec<String>, bool)>, ltlf: bool) -> PyResult<Self> {
        let notation = if ltlf { dpainf::Notation::Ltlf } else { dpainf::Notation::Spot };
        let formula = match over {
            Some((names, is_plain)) => {
                dpainf::Formula::parse_over(text, notation, &names, is_plain)
            }
            None => dpainf::Formula::parse("<text>", text, notation),
        };
        formula.map(Self::from).map_err(exception)
    }

    #[staticmethod]
    fn from_lbt(text: &str) -> PyResult<Self> {
        dpainf::Formula::from_lbt(text).map(Self::from).map_err(exception)
    }

    fn to_syntax(&self, name: &str) -> PyResult<String> {
        self.0.to_syntax(syntax(name)?).map_err(exception)
    }

    fn rules(&self) -> Vec<Self> {
        self.0.rules().into_iter().map(Self::from).collect()
    }

    fn text(&self) -> String {
        self.0.to_string()
    }

    fn names(&self) -> (&[String], bool) {
        (self.0.propositions(), self.0.is_plain())
    }

    fn clock(&self) -> Option<&str> {
        self.0.clock()
    }

    fn clocked_by(&self, clock: &str) -> Self {
        dpainf::Formula::clone(&self.0).clocked_by(clock).into()
    }

    fn is_ltlf(&self) -> bool {
        self.0.is_ltlf()
    }

    fn nodes(&self) -> usize {
        self.0.nodes()
    }

    fn accepts(&self, word: &Word) -> bool {
        self.0.accepts(&word.0)
    }

    fn misclassified(&self, py: Python, sample: &Sample) -> PyResult<Sample> {
        let formula = Arc::clone(&self.0);
        let sample = Arc::clone(&sample.0);
        call(py, move || Ok(formula.misclassified(&sample).into()))
    }

    fn to_automaton(
        &self,
        py: Python,
        bounds: Bounds,
        timeout: Option<f64>,
    ) -> PyResult<Automaton> {
        let formula = Arc::clone(&self.0);
        let timeout =
            timeout.and_then(|seconds| Duration::try_from_secs_f64(seconds.max(0.0)).ok());
        let timeout = timeout.unwrap_or(Duration::MAX);
        call(py, move || {
            formula.to_automaton_within(&bounds.limits(), timeout).map(Automaton::from)
        })
    }
}

#[derive(IntoPyObject)]
pub struct Part {
    formula: Formula,
    is_assumption: bool,
    decides: usize,
    tests: Option<usize>,
    bits: Option<f64>,
    runs: Option<usize>,
    description: Option<String>,
    variable: Option<String>,
    exceptions: Vec<Violation>,
}

pub fn part(part: dpainf::Part) -> Part {
    Part {
        formula: part.formula.into(),
        is_assumption: part.role == Role::Assumption,
        decides: part.decides,
        tests: part.evidence.map(|found| found.tests),
        bits: part.evidence.map(|found| found.bits),
        runs: part.evidence.and_then(|found| found.runs),
        description: part.description,
        variable: part.variable,
        exceptions: part.exceptions.into_iter().map(Violation::from).collect(),
    }
}

/// The name of each variable, and the share of its steps that the rules fix.
pub fn coverage(variables: Vec<dpainf::Coverage>) -> Vec<(String, f64)> {
    variables.into_iter().map(|variable| (variable.name, variable.fixed)).collect()
}
