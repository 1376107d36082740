//! The calls that find LTL formulas.

use std::sync::Arc;

use dpainf::{ExplainOptions, Options};
use pyo3::prelude::*;

use crate::automata::Automaton;
use crate::formula::{Formula, Part, coverage, part};
use crate::known::{Known, specifications};
use crate::learning::{Goal, Search};
use crate::words::{Sample, Word};

#[derive(IntoPyObject)]
pub struct LearnedFormula {
    formula: Formula,
    parts: Vec<Part>,
    variables: Vec<(String, f64)>,
    rules: Vec<(Formula, String)>,
    is_shortest: bool,
    exceptions: usize,
    memorizes: bool,
    simpler_automaton: Option<Automaton>,
    outliers: Sample,
    ignored: Sample,
    rivals: Vec<Formula>,
    timed_out: bool,
}

impl From<dpainf::LearnedFormula> for LearnedFormula {
    fn from(learned: dpainf::LearnedFormula) -> Self {
        Self {
            rules: learned
                .rules()
                .into_iter()
                .map(|(rule, comment)| (rule.into(), comment))
                .collect(),
            formula: learned.formula.into(),
            parts: learned.parts.into_iter().map(part).collect(),
            variables: coverage(learned.variables),
            is_shortest: learned.is_shortest,
            exceptions: learned.exceptions,
            memorizes: learned.memorizes,
            simpler_automaton: learned.simpler_automaton.map(Automaton::from),
            outliers: learned.outliers.into(),
            ignored: learned.ignored.into(),
            rivals: learned.rivals.into_iter().map(Formula::from).collect(),
            timed_out: learned.timed_out,
        }
    }
}

#[pyfunction]
pub fn learn_formula(
    py: Python,
    sample: &Sample,
    goal: Goal,
    search: Search,
) -> PyResult<LearnedFormula> {
    let sample = Arc::clone(&sample.0);
    search.run(py, goal.options()?, move |options, _| {
        dpainf::learn_formula(&sample, &options).map(LearnedFormula::from)
    })
}

/// The repeated trace, the accepted word and the rejected word.
type Counting = (Word, Word, Word);

/// Also returns the words that show the language to count, and whether the time ran out.
#[pyfunction]
pub fn explain(
    py: Python,
    automaton: &Automaton,
    assumption: Vec<Known>,
    ltlf: bool,
    search: Search,
) -> PyResult<(Option<Formula>, Option<Counting>, bool)> {
    let automaton = Arc::clone(&automaton.0);
    let assumption = specifications(&assumption);
    let explained = search.run(py, Options::default(), move |given, _| {
        let mut options = ExplainOptions::default().with_search(&given.search());
        options.ltlf = ltlf;
        options.given = assumption;
        dpainf::explain(&automaton, &options)
    })?;
    let counting =
        explained.counting.map(|it| (Word(it.repeated), Word(it.accepted), Word(it.rejected)));
    Ok((explained.formula.map(Formula::from), counting, explained.timed_out))
}
