//! Safety automata from finite traces over few letters.
//!
//! The node of the fringe that the most words pass is merged with the state that agrees with it in the most places.
//! Later tries add noise to both choices.

mod tree;

use self::tree::{ROOT, SINK, Tree};
use super::tries::Tries;
use crate::task::{Task, Turn, Verdict, WorkingSet};
use automata::Dpa;
use automata::search::{Attempt, Budget, Stop};
use fastrand::Rng;

/// The working set. More words make each try slower, and its merges surer.
const WORDS: usize = 4000;
const LETTERS_PER_WORD: usize = 24;
/// The tries of a round.
const TRIES: u64 = 4;
/// The work of one step of a merge.
const STEP_WORK: u64 = 6;

pub(super) fn working_set(task: &Task) -> WorkingSet {
    WorkingSet::new(&task.examples, WORDS, LETTERS_PER_WORD)
}

/// Offers the automata of a few tries, and returns the work.
pub(super) fn round(words: &mut WorkingSet, tries: &mut Tries, turn: Turn) -> Attempt<u64> {
    let tree = Tree::of(words.examples(), turn.task.letters.len());
    let steps = (turn.work / STEP_WORK / TRIES).max(20 * tree.size() as u64);
    let (found, spent) = tries.make(TRIES, steps, &turn, |seed, most_states, budget| {
        merged(tree.clone(), seed, most_states, budget)
    })?;
    for dpa in found {
        let hypothesis = turn.judge.describe(dpa, words.examples());
        if let Verdict::Wrong(wrong) = turn.judge.consider(hypothesis)?
            && words.len() < 2 * WORDS
        {
            words.add_violations(&turn.task.examples, wrong.into_iter());
        }
    }
    Ok(30_000 * TRIES + 20 * tree.size() as u64 + STEP_WORK * spent)
}

/// The automaton that merging makes of `tree`. With seed 0, the choices get no noise.
fn merged(mut tree: Tree, seed: u64, most_states: usize, budget: &mut Budget) -> Attempt<Dpa> {
    let mut random = Rng::with_seed(seed);
    let mut states = vec![SINK, ROOT];
    let noise = if seed == 0 { 0.0 } else { random.f32() };
    let mut blurred = |count: u32| (count as f32 + 1.0) * (1.0 - noise * random.f32());
    loop {
        let fringe = tree.fringe(&states);
        budget.spend(states.len() * tree.letters())?;
        let weighed = fringe.into_iter().map(|edge| (blurred(tree.words_through(edge)), edge));
        let Some((_, edge)) = weighed.max_by(|a, b| a.0.total_cmp(&b.0)) else {
            return Ok(tree.automaton(&states));
        };
        let mut best = None;
        for &state in &states {
            let merit = tree.merge(edge, state, budget)?.map(&mut blurred);
            tree.undo();
            if let Some(merit) =
                merit.filter(|&new_merit| best.is_none_or(|(most, _)| new_merit > most))
            {
                best = Some((merit, state));
            }
        }
        match best {
            Some((_, state)) => _ = tree.merge(edge, state, budget)?,
            None if states.len() >= most_states => return Err(Stop::GaveUp),
            None => states.push(tree.promote(edge)),
        }
        tree.commit();
    }
}
