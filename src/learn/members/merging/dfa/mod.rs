//! Finite automata from whole runs of both signs, by evidence-driven state merging.
//!
//! If each node of the fringe fits some state, the merge with the most evidence is made. This departs from the paper in
//! two ways. Only the busiest nodes of the fringe compete, so the alphabet may have any size. And evidence may also be
//! that the positive runs go on alike, which is what tells the states of a protocol apart. Each try weighs the evidence
//! differently.

mod tree;

use std::cmp::Reverse;

pub(super) use self::tree::Tree;
use self::tree::{Cell, ROOT};
use super::tries::Tries;
use crate::task::{Task, Turn};
use automata::search::{Attempt, Budget, Stop};
use automata::words::Letter;
use automata::{Dpa, Priority, State, tuning};
use fastrand::Rng;
use rustc_hash::{FxHashMap, FxHashSet};

tuning! { "merging":
    /// The nodes of the fringe that compete. More find a sure merge more often, and make each step slower.
    window: usize = 40,
    /// The bits that an edge counts for, against the bits that the positive runs lose.
    edge_bits: f32 = 6.0,
}

/// The letters of the shortest runs that the tree holds, at most.
const MOST_LETTERS: usize = 2_000_000;
/// The tries of a round.
const TRIES: u64 = 2;
/// The work of one step of a merge.
const STEP_WORK: u64 = 30;

/// How a try weighs the evidence for a merge.
#[derive(Clone, Copy)]
struct Weights {
    same_end: f32,
    shared_edge: f32,
    lost_bit: f32,
    window: usize,
}

impl Weights {
    /// The first try is the textbook's, and the second goes by the positive runs. The later ones are random.
    fn of_try(number: u64) -> Self {
        let mut random = Rng::with_seed(number);
        let window = TUNING.window;
        match number {
            0 => Self { same_end: 1.0, shared_edge: 0.0, lost_bit: 0.0, window },
            1 => Self { same_end: 2.0, shared_edge: TUNING.edge_bits, lost_bit: 1.0, window },
            _ => Self {
                same_end: 1.0 + 3.0 * random.f32(),
                shared_edge: 2.0 * TUNING.edge_bits * random.f32() * (number % 2) as f32
                    + random.f32(),
                lost_bit: (number % 2) as f32,
                window: 1 + random.u32(..2 * window as u32) as usize,
            },
        }
    }
}

pub(super) fn tree_of(task: &Task) -> Tree {
    let mut letters = 0;
    let shortest = task.examples.iter().take_while(|example| {
        letters += example.word.letters().len();
        letters <= MOST_LETTERS
    });
    Tree::of(shortest, task.letters.len())
}

/// Offers the automata of a few tries, and returns the work.
pub(super) fn round(tree: &Tree, tries: &mut Tries, turn: Turn) -> Attempt<u64> {
    let task = turn.task;
    // The first round matters most, so each of its tries may take all the work.
    let steps = (turn.work / STEP_WORK).max(20 * tree.size() as u64);
    let (found, spent) = tries.make(TRIES, steps, &turn, |number, most_states, budget| {
        let mut tree = tree.clone();
        let states = merged(&mut tree, Weights::of_try(number), most_states, budget)?;
        Ok(automaton(&tree, &states, task))
    })?;
    let mut work = TRIES * (30_000 + tree.size() as u64) + STEP_WORK * spent;
    for dpa in found {
        work += 300 * dpa.ts.transitions() as u64;
        let hypothesis = turn.judge.describe(dpa, &[]);
        turn.judge.consider(hypothesis)?;
    }
    Ok(work)
}

/// Merges the nodes of `tree` until only states are left, and returns those. Once half of the `budget` is spent,
/// only the busiest node of the fringe is tried, so that there is an answer in the end.
fn merged(
    tree: &mut Tree,
    weights: Weights,
    most_states: usize,
    budget: &mut Budget,
) -> Attempt<Vec<Cell>> {
    let mut states = vec![ROOT];
    // A merge that has failed fails for good, since the tree only gains runs at each node.
    let mut failed = FxHashSet::<(Cell, Cell)>::default();
    let half = budget.left() / 2;
    loop {
        let edges = states.iter().flat_map(|&state| tree.edges(state));
        let mut fringe = Vec::from_iter(
            edges.filter(|&edge| tree.uses(edge) > 0 && !tree.is_state(tree.target(edge))),
        );
        fringe.sort_unstable_by_key(|&edge| (Reverse(tree.uses(edge)), edge));
        budget.spend(states.len() + 2 * fringe.len())?;
        fringe.truncate(if budget.left() > half { weights.window } else { 1 });
        let mut best: Option<(f32, Cell, Cell)> = None;
        let mut lonely = None;
        for &edge in &fringe {
            let mut fits = false;
            for &state in &states {
                if failed.contains(&(edge, state)) {
                    continue;
                }
                let evidence = tree.merge(edge, state, weights.lost_bit > 0.0);
                tree.undo();
                let Some(evidence) = evidence else {
                    failed.insert((edge, state));
                    continue;
                };
                let score = weights.same_end * evidence.same_ends as f32
                    + weights.shared_edge * evidence.shared_edges as f32
                    - weights.lost_bit * evidence.lost_bits;
                fits |= score > -STATE_BITS;
                if best.is_none_or(|(most, ..)| score > most) {
                    best = Some((score, edge, state));
                }
            }
            budget.spend(states.len() + std::mem::take(&mut tree.work))?;
            if !fits {
                lonely = Some(tree.target(edge));
                break;
            }
        }
        match (lonely, best) {
            (Some(_), _) if states.len() >= most_states => return Err(Stop::GaveUp),
            (Some(node), _) => {
                tree.promote(node);
                states.push(node);
            }
            (None, Some((_, edge, state))) => {
                tree.merge(edge, state, false);
                tree.commit();
            }
            (None, None) => return Ok(states),
        }
    }
}

/// A merge must lose more bits than this, or a new state would cost more than it saves.
const STATE_BITS: f32 = 30.0;

/// A transition that no positive run takes leads to a rejecting sink. The end of an accepted run leads to an accepting one.
fn automaton(tree: &Tree, states: &[Cell], task: &Task) -> Dpa {
    let numbers = FxHashMap::from_iter(
        states.iter().enumerate().map(|(number, &node)| (node, State::new(number))),
    );
    let [rejected, accepted] = [states.len(), states.len() + 1].map(State::new);
    Dpa::from_fn(states.len() + 2, task.letters.len(), |state: State, letter: Letter| {
        let target = match states.get(state.index()) {
            None => state,
            Some(&node) if Some(letter) == task.end => {
                if tree.accepts(node) {
                    accepted
                } else {
                    rejected
                }
            }
            Some(&node) => tree.successor(node, letter).map_or(rejected, |node| numbers[&node]),
        };
        (target, Priority::of_sign(target == accepted))
    })
}
