//! LTL formulas.

use std::sync::Arc;

use dpainf::Role;
use pyo3::prelude::*;

use crate::automata::Automaton;
use crate::calls::{Bounds, call, exception};
use crate::words::{Sample, Word};

#[pyclass(frozen)]
pub struct Formula(Arc<dpainf::Formula>);

impl From<dpainf::Formula> for Formula {
    fn from(formula: dpainf::Formula) -> Self {
        Self(Arc::new(formula))
    }
}

#[pymethods]
impl Formula {
    /// `over` is all names, and whether they are plain letters.
    #[staticmethod]
    fn parse(text: &str, over: Option<(Vec<String>, bool)>) -> PyResult<Self> {
        let formula = text.parse::<dpainf::Formula>().and_then(|own| match over {
            Some((names, is_plain)) => own.over(&names, is_plain),
            None => Ok(own),
        });
        formula.map(Self::from).map_err(exception)
    }

    fn text(&self) -> String {
        self.0.to_string()
    }

    fn names(&self) -> (&[String], bool) {
        (self.0.propositions(), self.0.is_plain())
    }

    fn nodes(&self) -> usize {
        self.0.nodes()
    }

    fn accepts(&self, word: &Word) -> bool {
        self.0.accepts(&word.0)
    }

    fn misclassified(&self, py: Python, sample: &Sample) -> PyResult<Sample> {
        let (formula, sample) = (Arc::clone(&self.0), Arc::clone(&sample.0));
        call(py, move || Ok(formula.misclassified(&sample).into()))
    }

    fn to_automaton(&self, py: Python, bounds: Bounds) -> PyResult<Automaton> {
        let formula = Arc::clone(&self.0);
        call(py, move || formula.to_automaton(&bounds.limits()).map(Automaton::from))
    }
}

/// Whether it is an assumption, the words that it decides, and its tests and bits if it is mined.
pub type Part = (Formula, bool, usize, Option<(usize, f64)>);

pub fn part(part: dpainf::Part) -> Part {
    let evidence = part.evidence.map(|own| (own.tests, own.bits));
    (part.formula.into(), part.role == Role::Assumption, part.decides, evidence)
}
