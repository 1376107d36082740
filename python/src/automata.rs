//! Automata, and what is built from them.

use std::sync::Arc;

use dpainf::{Error, RandomWords};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;

use crate::calls::{Bounds, call, exception};
use crate::known::{Known, specifications};
use crate::rules::{Report, report};
use crate::words::{Sample, Word};

/// Source, label, target and priority.
type Edge = (usize, Option<String>, usize, u32);

#[pyclass(frozen)]
pub struct Automaton(pub Arc<dpainf::Automaton>);

impl From<dpainf::Automaton> for Automaton {
    fn from(automaton: dpainf::Automaton) -> Self {
        Self(Arc::new(automaton))
    }
}

fn listed<'a>(edges: impl IntoIterator<Item = dpainf::Edge<'a>>) -> Vec<Edge> {
    edges.into_iter().map(|e| (e.source, e.formula(), e.target, e.priority)).collect()
}

impl Automaton {
    pub fn call<T: Send + 'static>(
        &self,
        py: Python,
        work: impl FnOnce(&dpainf::Automaton) -> Result<T, Error> + Send + 'static,
    ) -> PyResult<T> {
        let automaton = Arc::clone(&self.0);
        call(py, move || work(&automaton))
    }
}

#[pymethods]
impl Automaton {
    fn text(&self, py: Python) -> PyResult<String> {
        self.call(py, |automaton| Ok(automaton.to_string()))
    }

    fn dot(&self, py: Python) -> PyResult<String> {
        self.call(py, |automaton| Ok(automaton.to_dot()))
    }

    /// The states, the start and the priorities.
    fn sizes(&self) -> (usize, usize, usize) {
        (self.0.states(), self.0.start(), self.0.priorities())
    }

    fn name(&self) -> Option<&str> {
        self.0.name()
    }

    fn propositions(&self) -> &[String] {
        self.0.propositions()
    }

    fn is_plain(&self) -> bool {
        self.0.is_plain()
    }

    fn edges(&self, py: Python, states: Vec<usize>) -> PyResult<Vec<Edge>> {
        self.call(py, |automaton| {
            Ok(listed(states.into_iter().flat_map(|state| automaton.edges(state))))
        })
    }

    fn accepts(&self, word: &Word) -> bool {
        self.0.accepts(&word.0)
    }

    fn run(&self, word: &Word) -> (Vec<Edge>, Option<usize>) {
        let run = self.0.run(&word.0);
        (listed(run.edges), run.cycle_start)
    }

    fn misclassified(&self, py: Python, sample: &Sample) -> PyResult<Sample> {
        let sample = Arc::clone(&sample.0);
        self.call(py, move |automaton| Ok(automaton.misclassified(&sample).into()))
    }

    fn refutation(&self, sample: &Sample) -> Sample {
        self.0.refutation(&sample.0).into()
    }

    fn counterexample(&self, py: Python, other: &Self, bounds: Bounds) -> PyResult<Option<Word>> {
        let other = Arc::clone(&other.0);
        self.call(py, move |automaton| {
            Ok(automaton.counterexample(&other, &bounds.limits())?.map(Word))
        })
    }

    fn is_equivalent(&self, py: Python, other: &Self, bounds: Bounds) -> PyResult<bool> {
        let other = Arc::clone(&other.0);
        self.call(py, move |automaton| automaton.is_equivalent(&other, &bounds.limits()))
    }

    fn restricted_to(&self, py: Python, given: Vec<Known>, bounds: Bounds) -> PyResult<Self> {
        let given = specifications(&given);
        self.call(py, move |automaton| {
            automaton.restricted_to(&given, &bounds.limits()).map(Self::from)
        })
    }

    fn normalized(&self, py: Python) -> PyResult<Self> {
        self.call(py, |automaton| Ok(automaton.clone().normalized().into()))
    }

    fn minimized(&self, py: Python, bounds: Bounds) -> PyResult<Self> {
        self.call(py, move |automaton| automaton.minimized(&bounds.limits()).map(Self::from))
    }

    fn completed(&self, py: Python) -> PyResult<Self> {
        self.call(py, |automaton| automaton.completed().map(Self::from))
    }

    fn for_whole_runs(&self, py: Python) -> PyResult<Self> {
        self.call(py, |automaton| automaton.for_whole_runs().map(Self::from))
    }

    fn random_runs(
        &self,
        py: Python,
        count: usize,
        longest: Option<usize>,
        seed: u64,
    ) -> PyResult<Sample> {
        self.call(py, move |automaton| {
            automaton.random_runs(count, longest, seed).map(Sample::from)
        })
    }

    fn trimmed(&self, py: Python) -> PyResult<Self> {
        self.call(py, |automaton| automaton.trimmed().map(Self::from))
    }

    fn state_based(&self, py: Python, bounds: Bounds) -> PyResult<Self> {
        self.call(py, move |automaton| automaton.state_based(&bounds.limits()).map(Self::from))
    }

    fn is_state_based(&self) -> bool {
        self.0.is_state_based()
    }

    fn check(&self, py: Python, sample: &Sample) -> PyResult<Report> {
        let sample = Arc::clone(&sample.0);
        self.call(py, move |automaton| Ok(report(automaton.check(&sample)?, &sample)))
    }

    fn to_game(
        &self,
        inputs: Option<Vec<String>>,
        outputs: Option<Vec<String>>,
        ltlf: bool,
    ) -> PyResult<Self> {
        self.0
            .to_game(inputs.as_deref(), outputs.as_deref(), ltlf)
            .map(Self::from)
            .map_err(exception)
    }

    fn with_edges_split(&self, py: Python, bounds: Bounds) -> PyResult<Self> {
        self.call(py, move |automaton| automaton.with_edges_split(&bounds.limits()).map(Self::from))
    }

    fn characteristic_sample(
        &self,
        py: Python,
        valuations: bool,
        bounds: Bounds,
    ) -> PyResult<Sample> {
        self.call(py, move |automaton| {
            automaton.characteristic_sample(&bounds.reading(valuations)).map(Sample::from)
        })
    }

    /// `how` is the seed, the longest spoke and the longest loop.
    fn random_sample(
        &self,
        py: Python,
        count: usize,
        how: (u64, Option<usize>, Option<usize>),
        valuations: bool,
        bounds: Bounds,
    ) -> PyResult<Sample> {
        let mut words = RandomWords::default();
        (words.seed, words.max_spoke, words.max_loop) = how;
        self.call(py, move |automaton| {
            automaton.random_sample(count, &words, &bounds.reading(valuations)).map(Sample::from)
        })
    }
}

#[pyfunction]
pub fn read_automata(
    py: Python,
    name: String,
    text: PyBackedBytes,
    bounds: Bounds,
) -> PyResult<Vec<Automaton>> {
    call(py, move || {
        let automata = dpainf::Automaton::stream(&name, &text[..], &bounds.limits());
        automata.map(|automaton| automaton.map(Automaton::from)).collect()
    })
}
