//! Sprout for parity conditions (Bohn and Löding 2021, "Constructing Deterministic ω-Automata from
//! Examples by an Extension of the RPNI Algorithm").
//!
//! While a positive word runs into a missing transition, the one with the least prefix gets the
//! first target that keeps the system consistent, or a new state. What is still missing then
//! rejects. This need not end, so it stops at a prefix longer than the longest spoke plus the
//! square of the longest loop. Departure: the words still escaping then get a tree that reads them
//! until one sign is left, rather than a loop each.

mod growth;

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::time::Instant;

use automata::search::{Attempt, Budget};
use automata::words::Lasso;
use automata::{Dpa, State};

use self::growth::Growth;
use crate::consistency::remainders;
use crate::task::Task;

pub(super) fn learn(task: &Task, budget: &mut Budget) -> Attempt<Dpa> {
    let began = Instant::now();
    let dpa = sprout(task, budget)?.reduced();
    budget.control.record("sprout", began, dpa.states(), "");
    Ok(dpa)
}

fn sprout(task: &Task, budget: &mut Budget) -> Attempt<Dpa> {
    let limits = budget.control.limits;
    // Numbering the suffixes takes about as long as this many steps, and the memory to match.
    const WORK_PER_LETTER: usize = 50;
    for (spoke, cycle) in (0..task.examples.len()).map(|word| task.examples.lengths(word)) {
        budget.spend(WORK_PER_LETTER * (spoke + cycle))?;
    }
    let mut sorted = task.examples.to_vec();
    sorted.sort_unstable_by(|a, b| a.word.cmp_unrolled(&b.word));
    let (spoke, cycle) = Lasso::longest_parts(sorted.iter().map(|example| &example.word));
    let threshold = cycle.saturating_mul(cycle).saturating_add(spoke + 1);

    let (suffixes, words) = remainders(&sorted);
    let mut growth = Growth::new(&suffixes, &words, task.letters.len(), &task.restriction);
    // Words are numbered in lexicographic order, so this orders the prefixes at which they escape.
    let mut escapes = BinaryHeap::new();
    loop {
        // Under a guarantee, the negative words are those that may close a loop.
        let leading = task.restriction.by_sink != Some(true);
        let positive = growth.newly_parked.iter().filter(|(_, run)| run.positive == leading);
        escapes
            .extend(positive.map(|&(transition, run)| Reverse((run.steps, run.word, transition))));
        let in_order = std::iter::from_fn(|| escapes.pop()).map(|Reverse(escape)| escape);
        let mut in_reach = in_order.take_while(|&(steps, ..)| steps as usize <= threshold);
        let Some((.., transition)) = in_reach.find(|escape| growth.ts.target(escape.2).is_none())
        else {
            return Ok(growth.into_dpa(&limits)?);
        };
        let mut target = 0;
        while !growth.insert(transition, State::new(target), budget)? {
            target += 1;
        }
        limits.check("Sprout", growth.ts.states(), growth.ts.transitions())?;
    }
}
