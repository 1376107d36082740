//! What the manual shows, used as a program would use it. The inputs are the stored files of the releases.

mod automata;
mod flags;
mod learning;
mod outcomes;
mod reading;

use dpainf::{Automaton, Options};

use crate::SECOND;

fn target() -> Automaton {
    Automaton::read_all(SECOND.data().join("reduced.hoa")).unwrap().remove(0)
}

fn with_effort(effort: f64) -> Options {
    let mut options = Options::default();
    options.effort = effort;
    options
}
