//! The native half of the Python module. It is private: the classes in `../dpainf/` wrap its handles,
//! and `_native.pyi` has its types.

mod automata;
mod calls;
mod families;
mod formula;
mod formulas;
mod known;
mod learning;
mod oracles;
mod rules;
mod saving;
mod words;

use pyo3::prelude::*;

#[pymodule]
mod _native {
    use std::ffi::OsString;

    use pyo3::prelude::*;

    #[pymodule_export]
    use super::automata::{Automaton, read_automata};
    #[pymodule_export]
    use super::families::{Forc, Mappings, precise};
    #[pymodule_export]
    use super::formula::Formula;
    #[pymodule_export]
    use super::formulas::{explain, learn_formula};
    #[pymodule_export]
    use super::learning::{learn, questions, reduce};
    #[pymodule_export]
    use super::oracles::{learn_formula_from, learn_from};
    #[pymodule_export]
    use super::rules::Rules;
    #[pymodule_export]
    use super::saving::SavedSample;
    #[pymodule_export]
    use super::words::{Sample, Word, read_sample};

    #[pyfunction]
    fn run_program(py: Python, name: &str, arguments: Vec<OsString>) -> u8 {
        py.detach(|| dpainf::cli::run_program(name, arguments))
    }
}
