//! The paper's constructions: precise DPAs, FORCs and families of weak priority mappings.

use std::sync::Arc;

use dpainf::{Error, Language, Leading};
use pyo3::prelude::*;

use crate::automata::Automaton;
use crate::calls::{Bounds, call};

#[pyclass(frozen)]
pub struct Forc(pub Arc<dpainf::Forc>);

#[pyclass(frozen)]
pub struct Mappings(pub Arc<dpainf::Mappings>);

/// The arguments that say how the paper's conpub structions read an automaton.
#[derive(FromPyObject)]
pub struct Construction<'py>(Option<Bound<'py, Automaton>>, bool, Bounds);

impl Construction<'_> {
    fn of<T: Send + 'static>(
        self,
        py: Python,
        automaton: &Automaton,
        build: fn(&Language) -> Result<T, Error>,
    ) -> PyResult<T> {
        let Self(leading, valuations, bounds) = self;
        let given = leading.map(|leading| Arc::clone(&leading.get().0));
        automaton.call(py, move |automaton| {
            let leading = given.as_deref().map_or(Leading::Residual, Leading::Given);
            build(&Language::new(automaton, leading, &bounds.reading(valuations))?)
        })
    }
}

#[pyfunction]
pub fn precise(py: Python, automaton: &Automaton, how: Construction) -> PyResult<Automaton> {
    how.of(py, automaton, Language::precise).map(Automaton::from)
}

#[pymethods]
impl Forc {
    #[staticmethod]
    fn of(py: Python, automaton: &Automaton, how: Construction) -> PyResult<Self> {
        how.of(py, automaton, Language::forc).map(Arc::new).map(Self)
    }

    #[staticmethod]
    fn parse(py: Python, text: String) -> PyResult<Self> {
        call(py, move || text.parse().map(Arc::new).map(Self))
    }

    fn text(&self, py: Python) -> String {
        py.detach(|| self.0.to_string())
    }

    fn dot(&self, py: Python) -> String {
        py.detach(|| self.0.to_dot())
    }

    fn leading(&self) -> Automaton {
        self.0.leading().clone().into()
    }

    fn progress(&self) -> Vec<(Automaton, Vec<Option<bool>>)> {
        let parts = (0..).map_while(|class| self.0.progress(class));
        parts.map(|(automaton, signs)| (automaton.clone().into(), signs.to_vec())).collect()
    }

    fn coloured(&self, py: Python, valuations: bool, bounds: Bounds) -> PyResult<Mappings> {
        let forc = Arc::clone(&self.0);
        call(py, move || forc.coloured(&bounds.reading(valuations)).map(Arc::new).map(Mappings))
    }

    fn to_dpa(&self, py: Python, valuations: bool, bounds: Bounds) -> PyResult<Automaton> {
        let forc = Arc::clone(&self.0);
        call(py, move || forc.to_dpa(&bounds.reading(valuations)).map(Automaton::from))
    }
}

#[pymethods]
impl Mappings {
    #[staticmethod]
    fn of(py: Python, automaton: &Automaton, how: Construction) -> PyResult<Self> {
        how.of(py, automaton, Language::mappings).map(Arc::new).map(Self)
    }

    #[staticmethod]
    fn parse(py: Python, text: String) -> PyResult<Self> {
        call(py, move || text.parse().map(Arc::new).map(Self))
    }

    fn text(&self, py: Python) -> String {
        py.detach(|| self.0.to_string())
    }

    fn dot(&self, py: Python) -> String {
        py.detach(|| self.0.to_dot())
    }

    fn leading(&self) -> Automaton {
        self.0.leading().clone().into()
    }

    fn machines(&self) -> Vec<Automaton> {
        (0..).map_while(|class| Some(self.0.machine(class)?.clone().into())).collect()
    }

    fn join(&self, py: Python, valuations: bool, bounds: Bounds) -> PyResult<Automaton> {
        let mappings = Arc::clone(&self.0);
        call(py, move || mappings.join(&bounds.reading(valuations)).map(Automaton::from))
    }
}
