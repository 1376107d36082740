//! LTL formulas, and the calls that find them.

use std::sync::Arc;

use dpainf::{ExplainOptions, Options, Role};
use pyo3::prelude::*;

use crate::automata::Automaton;
use crate::calls::{Bounds, call, exception};
use crate::learning::{Goal, Search};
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

#[derive(IntoPyObject)]
pub struct LearnedFormula {
    formula: Formula,
    /// Each with whether it is an assumption, and the words that it decides.
    parts: Vec<(Formula, bool, usize)>,
    is_shortest: bool,
    exceptions: usize,
    memorizes: bool,
    simpler_automaton: Option<Automaton>,
    outliers: Sample,
    rivals: Vec<Formula>,
    timed_out: bool,
}

#[pyfunction]
pub fn learn_formula(
    py: Python,
    sample: &Sample,
    goal: Goal,
    search: Search,
) -> PyResult<LearnedFormula> {
    let sample = Arc::clone(&sample.0);
    let learned = search
        .run(py, goal.options()?, move |options, _| dpainf::learn_formula(&sample, &options))?;
    let part =
        |part: dpainf::Part| (part.formula.into(), part.role == Role::Assumption, part.decides);
    Ok(LearnedFormula {
        formula: learned.formula.into(),
        parts: learned.parts.into_iter().map(part).collect(),
        is_shortest: learned.is_shortest,
        exceptions: learned.exceptions,
        memorizes: learned.memorizes,
        simpler_automaton: learned.simpler_automaton.map(Automaton::from),
        outliers: learned.outliers.into(),
        rivals: learned.rivals.into_iter().map(Formula::from).collect(),
        timed_out: learned.timed_out,
    })
}

/// Also returns whether the language counts, and whether the time ran out.
#[pyfunction]
pub fn explain(
    py: Python,
    automaton: &Automaton,
    search: Search,
) -> PyResult<(Option<Formula>, bool, bool)> {
    let automaton = Arc::clone(&automaton.0);
    let explained = search.run(py, Options::default(), move |given, _| {
        let mut options = ExplainOptions::default();
        (options.effort, options.timeout, options.cancel) =
            (given.effort, given.timeout, given.cancel);
        (options.limits, options.observer) = (given.limits, given.observer);
        dpainf::explain(&automaton, &options)
    })?;
    Ok((explained.formula.map(Formula::from), explained.counts, explained.timed_out))
}
