//! What a run asks of its oracles.

use std::time::Instant;

use automata::words::Word;
use automata::{Automaton, Result};
use samples::Sample;

pub fn has_passed(deadline: Option<Instant>) -> bool {
    deadline.is_some_and(|deadline| Instant::now() >= deadline)
}

/// Pushes the answer for each word in turn, which is `None` if either sign will do. It may stop after a deadline.
pub type MembershipFn<'a> =
    Box<dyn FnMut(&[Word], Option<Instant>, &mut Vec<Option<bool>>) -> Result<()> + 'a>;
/// Gives `None` for a hypothesis that is right, and else words of which it gets at least one wrong.
pub type TeacherFn<'a> = Box<dyn FnMut(&Automaton) -> Result<Option<Sample>> + 'a>;
/// Gets all known words now and then, and again when the run ends in any way.
pub type RecorderFn<'a> = Box<dyn FnMut(&Sample) -> Result<()> + 'a>;
/// Gets each hypothesis in turn.
pub type ListenerFn<'a> = Box<dyn FnMut(&Automaton) + 'a>;

/// Whom to ask, and how often.
#[derive(Default)]
pub struct OracleFunctions<'a> {
    pub member: Option<MembershipFn<'a>>,
    pub teacher: Option<TeacherFn<'a>>,
    pub recorder: Option<RecorderFn<'a>>,
    pub on_hypothesis: Option<ListenerFn<'a>>,
    pub max_queries: Option<usize>,
    pub max_rounds: usize,
}
