//! The member `merging`: automata from finite words, by merging the nodes of their prefix tree in the blue-fringe
//! order (Lang, Pearlmutter and Price 1998). Unlike formulas, it finds languages that count.
//!
//! The root is the first state, and the nodes next to the states wait in a *fringe*. To merge such a node with a
//! state, its edge is led there, and the nodes behind it are folded into those behind the state. That fails if it
//! would give one node both signs. A node that fits no state becomes a state itself.
//!
//! What a sign says depends on the kind of word, so each kind has a tree and evidence of its own:
//!
//! | module | words | a negative word says |
//! |---|---|---|
//! | `safety` | finite traces | that the sink is reached at some step of it |
//! | `dfa` | whole runs | that its last state is not final |
//!
//! With the tree of `dfa` for both kinds, fewer safety automata are found exactly.

mod dfa;
mod safety;
mod tries;

use self::tries::Tries;
use crate::task::{Member, Standing, Task, Turn, WorkingSet};
use automata::search::Attempt;

#[derive(Default)]
pub(crate) struct StateMerging {
    words: Option<Words>,
    tries: Tries,
}

enum Words {
    /// The tree is made anew in each round, since the words that a result gets wrong join the set.
    FiniteTraces(WorkingSet),
    WholeRuns(dfa::Tree),
}

impl Member for StateMerging {
    fn suits(&self, task: &Task, _: &Standing) -> bool {
        task.end.is_some() || (task.finite > 0 && !task.has_many_letters())
    }

    fn begin(&mut self, task: &Task, _: f64) {
        let words = match task.end {
            Some(_) => Words::WholeRuns(dfa::tree_of(task)),
            None => Words::FiniteTraces(safety::working_set(task)),
        };
        *self = Self { words: Some(words), tries: Tries::default() };
    }

    fn work(&mut self, turn: Turn) -> Attempt<u64> {
        turn.control.poll()?;
        match self.words.as_mut().expect("it has begun") {
            Words::FiniteTraces(words) => safety::round(words, &mut self.tries, turn),
            Words::WholeRuns(tree) => dfa::round(tree, &mut self.tries, turn),
        }
    }
}
