//! The member `merging`: safety automata from finite traces over few letters, by merging the states of
//! their prefix tree (Lang, Pearlmutter and Price 1998).
//!
//! The nodes next to the automaton so far wait in a fringe. The one that the most words pass is merged with
//! the state that agrees with it in the most places, or else becomes a state. Later tries add noise to
//! both choices. Unlike formulas, it finds languages that count.

mod tree;

use self::tree::{ROOT, SINK, Tree};
use crate::task::{Member, Standing, Task, Turn, Verdict, WorkingSet};
use automata::Dpa;
use automata::search::{Attempt, Budget, optional};
use fastrand::Rng;
use rayon::prelude::*;

/// The working set. More words make each try slower, and its merges surer.
const WORDS: usize = 4000;
const LETTERS_PER_WORD: usize = 24;
/// The tries of a round.
const TRIES: u64 = 4;
/// The work of one step of a merge.
const STEP_WORK: u64 = 6;

#[derive(Default)]
pub(crate) struct StateMerging {
    words: WorkingSet,
    tries: u64,
}

impl Member for StateMerging {
    fn suits(&self, task: &Task, _: &Standing) -> bool {
        task.finite > 0 && !task.has_many_letters()
    }

    fn begin(&mut self, task: &Task, _: f64) {
        *self = Self { words: WorkingSet::new(&task.examples, WORDS, LETTERS_PER_WORD), tries: 0 };
    }

    fn work(&mut self, Turn { task, control, judge, work, .. }: Turn) -> Attempt<u64> {
        control.poll()?;
        let tree = Tree::of(self.words.examples(), task.letters.len());
        let steps = (work / STEP_WORK / TRIES).max(20 * tree.size() as u64);
        // An automaton that is far larger than the best so far will not be simpler.
        let most_states = judge.standing().consistent_states().saturating_mul(2).max(16);
        let attempt = |seed: u64| {
            let budget = &mut control.budget(steps);
            Ok((optional(merged(tree.clone(), seed, most_states, budget))?, steps - budget.left()))
        };
        let found: Vec<(Option<Dpa>, u64)> = (self.tries..self.tries + TRIES)
            .into_par_iter()
            .map(attempt)
            .collect::<Attempt<_>>()?;
        self.tries += TRIES;
        let mut done = 30_000 * TRIES + 20 * tree.size() as u64;
        for (dpa, steps) in found {
            done += STEP_WORK * steps;
            let Some(dpa) = dpa else { continue };
            let hypothesis = judge.describe(dpa, self.words.examples());
            if let Verdict::Wrong(words) = judge.consider(hypothesis)?
                && self.words.len() < 2 * WORDS
            {
                self.words.add_violations(&task.examples, words.into_iter());
            }
        }
        Ok(done)
    }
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
            None if states.len() >= most_states => {
                return Err(automata::search::Stop::GaveUp);
            }
            None => states.push(tree.promote(edge)),
        }
        tree.commit();
    }
}
