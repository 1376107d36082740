//! The fewest states, by exact search with a SAT solver.
//!
//! For one number of states after the other, the solver proposes an automaton for a few words, and
//! a word that it gets wrong is added. A few words that no automaton of that size fits prove the
//! bound. Priorities are not limited beyond what an automaton of that size can use.

use std::time::Instant;

use automata::search::{Attempt, Control, Stop};
use automata::words::Example;
use automata::{Dpa, Result, SatEncoding, Shape};

use crate::task::Task;

/// The outcome of the search below a known size.
pub(super) struct Proof {
    /// An automaton with `lower_bound` states, if the known one is not the smallest.
    pub smaller: Option<Dpa>,
    pub lower_bound: usize,
}

pub(super) fn fewest_states(task: &Task, known_states: usize, control: &Control) -> Result<Proof> {
    let mut words = Vec::new();
    for states in 1..known_states {
        let began = Instant::now();
        let smaller = match with_states(task, states, &mut words, control) {
            Ok(smaller) => smaller,
            Err(Stop::Failed(error)) => return Err(error),
            Err(Stop::TimedOut | Stop::GaveUp) => {
                return Ok(Proof { smaller: None, lower_bound: states });
            }
        };
        let verdict = if smaller.is_some() { "possible" } else { "impossible" };
        control.record("exact", began, states, &format!("{verdict}, by {} words", words.len()));
        if smaller.is_some() {
            return Ok(Proof { smaller, lower_bound: states });
        }
    }
    Ok(Proof { smaller: None, lower_bound: known_states })
}

/// A consistent automaton with `states` states, given that none has fewer.
fn with_states(
    task: &Task,
    states: usize,
    words: &mut Vec<Example>,
    control: &Control,
) -> Attempt<Option<Dpa>> {
    loop {
        // Each word can need one more priority, so the encoding is redone when they have doubled.
        let capacity = (2 * words.len()).max(8);
        let mut encoding = encoding(task, states, capacity, control)?;
        words.iter().try_for_each(|word| encoding.add_word(word))?;
        while words.len() < capacity {
            let Some(dpa) = encoding.solve()? else { return Ok(None) };
            let Some(wrong) = task.examples.iter().find(|example| dpa.misclassifies(example))
            else {
                return Ok(Some(dpa));
            };
            encoding.add_word(&wrong)?;
            words.push(wrong);
        }
    }
}

/// The automata of the kind that `task` asks for, with enough priorities for so many `words`.
fn encoding<'a>(
    task: &Task,
    states: usize,
    words: usize,
    control: &'a Control,
) -> Attempt<SatEncoding<'a>> {
    let letters = task.letters.len();
    let restriction = &task.restriction;
    // Nested cycles need a priority each, and each has a transition more than the last, beyond
    // one for each state. A weak automaton gets one for each state, falling along its edges.
    let nested = (states * (letters - 1) + 1).min(words);
    let levels = if restriction.by_sink.is_some() {
        2
    } else if restriction.weak {
        2 * states
    } else {
        (nested + 1).min(restriction.levels())
    };
    let least = restriction.priorities.start + u32::from(restriction.by_sink == Some(false));
    let mut encoding = SatEncoding::new(
        Shape { states, letters, priorities: least..least + levels as u32 },
        control,
        u64::MAX,
    )?;
    encoding.number_states_breadth_first();
    if restriction.weak {
        encoding.require_weakness();
    }
    Ok(encoding)
}
