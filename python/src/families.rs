//! FORCs and families of weak priority mappings.

use std::sync::Arc;

use pyo3::prelude::*;

use crate::automata::Automaton;
use crate::calls::{Bounds, call};

#[pyclass(frozen)]
pub struct Forc(pub Arc<dpainf::Forc>);

#[pyclass(frozen)]
pub struct Mappings(pub Arc<dpainf::Mappings>);

#[pymethods]
impl Forc {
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
