//! What the caller already knows of a language.

use dpainf::Specification;
use pyo3::prelude::*;

use crate::automata::Automaton;
use crate::formula::Formula;

#[derive(FromPyObject)]
pub enum Known {
    Formula(Py<Formula>),
    Automaton(Py<Automaton>),
}

pub fn specifications(known: &[Known]) -> Vec<Specification> {
    let specification = |known: &Known| match known {
        Known::Formula(formula) => dpainf::Formula::clone(&formula.get().0).into(),
        Known::Automaton(automaton) => dpainf::Automaton::clone(&automaton.get().0).into(),
    };
    known.iter().map(specification).collect()
}
