//! What a run asks of its oracles.

use std::time::Instant;

use automata::words::Word;
use automata::{Automaton, Result};
use samples::Sample;

pub fn has_passed(deadline: Option<Instant>) -> bool {
    deadline.is_some_and(|deadline| Instant::now() >= deadline)
}

/// Pushes the answer for each word in turn, which is `None` if either sign will do. It may stop after a deadline.
pub type Member<'a> =
    Box<dyn FnMut(&[Word], Option<Instant>, &mut Vec<Option<bool>>) -> Result<()> + 'a>;
/// Gives `None` for a hypothesis that is right, and else words of which it gets at least one wrong.
pub type Teacher<'a> = Box<dyn FnMut(&Automaton) -> Result<Option<Sample>> + 'a>;
/// Gets all known words now and then, and again when the run ends in any way.
pub type Recorder<'a> = Box<dyn FnMut(&Sample) -> Result<()> + 'a>;
/// Gets each hypothesis in turn.
pub type Listener<'a> = Box<dyn FnMut(&Automaton) + 'a>;

/// Whom to ask, and how often.
#[derive(Default)]
pub struct OracleFunctions<'a> {
    pub member: Option<Member<'a>>,
    pub teacher: Option<Teacher<'a>>,
    pub recorder: Option<Recorder<'a>>,
    pub on_hypothesis: Option<Listener<'a>>,
    pub max_queries: Option<usize>,
    pub max_rounds: usize,
}
