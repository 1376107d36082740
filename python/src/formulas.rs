//! The calls that find LTL formulas.

use std::sync::Arc;

use dpainf::{ExplainOptions, Options};
use pyo3::prelude::*;

use crate::automata::Automaton;
use crate::formula::{Formula, Part, part};
use crate::learning::{Goal, Search};
use crate::words::Sample;

#[derive(IntoPyObject)]
pub struct LearnedFormula {
    formula: Formula,
    parts: Vec<Part>,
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
