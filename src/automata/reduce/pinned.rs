//! An automaton with one state for each leaf of the layers and a few spare ones, by a SAT solver.
//!
//! The state of a leaf is *pinned*: it follows the blocks above it for as long as they allow a letter. So
//! the solver only chooses where to go on when a block does not, and what the spare states do. The *level*
//! of an edge is its priority less the least one. Two conditions make the automaton right.
//!
//! 1. A run on edges from level `j` up is followed by a block of layer `j`.
//! 2. No block within that one can follow a cycle that has an edge of level `j`.
//!
//! If there is one layer, every DPA has such pinned states and meets both, by `docs/algorithms/lower-bound.md`. Then a
//! formula without a model proves that the states are too few.

use super::layers::{Layers, Node};
use super::part::Part;
use crate::dpa::{Dpa, State};
use crate::search::{Attempt, Control, Lit, Solver, Stop};
use crate::words::Letter;

/// The work of a clause, in the estimate that spares a large part a formula that it has no time for.
const CLAUSE_WORK: usize = 50;

struct Edge {
    /// The states that it may lead to, and whether it does.
    targets: Vec<(usize, Lit)>,
    /// Entry `j` says that its level is at least `j`.
    at_least: Vec<Lit>,
}

struct Formula<'a> {
    solver: Solver<'a>,
    nodes: &'a [Node],
    /// By state and letter.
    edges: Vec<Vec<Edge>>,
    /// By state and node: the node follows all runs from the state on edges of its depth and up.
    is_followed: Vec<Vec<Lit>>,
    /// By state and node: and the state has such an edge wherever the node has one.
    is_copy: Vec<Vec<Lit>>,
}

impl<'a> Formula<'a> {
    /// The pinned states come first.
    fn new(nodes: &'a [Node], leaves: &[usize], states: usize, mut solver: Solver<'a>) -> Self {
        let truth = solver.truth;
        let levels = 1 + nodes[nodes.len() - 1].depth;
        let classes = nodes.partition_point(|node| node.depth == 0);
        let constant = |holds: bool| if holds { truth } else { !truth };
        let above = |leaf: usize| std::iter::successors(Some(leaf), |&node| nodes[node].parent);
        let chain = |&leaf: &usize| {
            Vec::from_iter(
                (0..nodes.len()).map(|node| constant(above(leaf).any(|ancestor| ancestor == node))),
            )
        };
        let mut is_copy = Vec::from_iter(leaves.iter().map(chain));
        let mut is_followed = is_copy.clone();
        for rows in [&mut is_copy, &mut is_followed] {
            rows.resize_with(states, || {
                let mut row = solver.exactly_one(classes);
                row.resize_with(nodes.len(), || solver.fresh());
                row
            });
        }
        let mut edge = |state: usize, letter: usize| {
            let step = |node: usize| nodes[node].steps[letter];
            let reached = leaves.get(state).and_then(|&leaf| above(leaf).find_map(step));
            let may_be =
                |&target: &usize| reached.is_none_or(|node| is_copy[target][node] != !truth);
            let targets = Vec::from_iter((0..states).filter(may_be));
            let chosen = solver.exactly_one(targets.len());
            let at_least = match reached {
                Some(node) => {
                    (0..=levels).map(|level| constant(level <= nodes[node].depth)).collect()
                }
                None => solver.ladder(levels),
            };
            Edge { targets: targets.into_iter().zip(chosen).collect(), at_least }
        };
        let letters = nodes[0].steps.len();
        let edges =
            (0..states).map(|state| (0..letters).map(|a| edge(state, a)).collect()).collect();
        Self { solver, nodes, edges, is_followed, is_copy }
    }

    /// The first condition, and what it means to be a copy.
    fn require_followers(&mut self) {
        let Self { solver, nodes, edges, is_followed, is_copy } = self;
        for (state, row) in edges.iter().enumerate() {
            for (letter, Edge { targets, at_least }) in row.iter().enumerate() {
                for (depth, &is_high) in at_least.iter().enumerate() {
                    let low = (0..nodes.len()).filter(|&node| nodes[node].depth == depth);
                    solver.clause(low.map(|node| is_followed[state][node]).chain([!is_high]));
                }
                for (node, Node { depth, steps, .. }) in nodes.iter().enumerate() {
                    let follows = is_followed[state][node];
                    let copies = is_copy[state][node];
                    solver.clause([!copies, follows]);
                    let Some(next) = steps[letter] else {
                        solver.clause([!follows, !at_least[*depth]]);
                        continue;
                    };
                    solver.clause([!copies, at_least[*depth]]);
                    for &(target, leads) in targets {
                        solver.clause([
                            !follows,
                            !at_least[*depth],
                            !leads,
                            is_followed[target][next],
                        ]);
                        solver.clause([!copies, !leads, is_copy[target][next]]);
                    }
                }
            }
        }
    }

    /// The pairs of a block of `cell` and a state that the second condition is about. From a copy, no edge
    /// of too low a level is ever reached.
    fn pairs(&self, cell: &[usize]) -> Vec<(usize, usize)> {
        let truth = self.solver.truth;
        let all =
            cell.iter().flat_map(|&node| (0..self.edges.len()).map(move |state| (node, state)));
        let counts = |&(node, state): &(usize, usize)| {
            let parent = self.nodes[node].parent.expect("a cell is within another");
            self.is_followed[state][parent] != !truth && self.is_copy[state][node] != truth
        };
        all.filter(counts).collect()
    }

    /// The second condition, by a variable for each two `pairs` that says whether one reaches the other.
    fn forbid_low_cycles(&mut self, pairs: &[(usize, usize)]) -> Attempt<()> {
        let Self { solver, nodes, edges, is_followed, .. } = self;
        solver.afford(pairs.len() * pairs.len() * edges[0].len())?;
        for (start, &(node, state)) in pairs.iter().enumerate() {
            solver.poll()?;
            let mut reaches = Vec::from_iter(pairs.iter().map(|_| solver.fresh()));
            reaches[start] = is_followed[state][nodes[node].parent.expect("it is in a cell")];
            for (&(node, state), &is_reached) in pairs.iter().zip(&reaches) {
                let Node { depth, steps, .. } = &nodes[node];
                for (Edge { targets, at_least }, next) in edges[state].iter().zip(steps) {
                    for &(target, leads) in targets {
                        let Some(Ok(end)) =
                            next.map(|successor| pairs.binary_search(&(successor, target)))
                        else {
                            continue;
                        };
                        let then = if end == start { at_least[*depth] } else { reaches[end] };
                        solver.clause([!is_reached, !leads, !at_least[depth - 1], then]);
                    }
                }
            }
        }
        Ok(())
    }

    /// Leaves one of all renamings of the states from `first` on: they become targets in order.
    fn number_spare_states(&mut self, first: usize) {
        for state in first + 1..self.edges.len() {
            let mut earlier = Vec::new();
            for Edge { targets, .. } in self.edges.iter().flatten() {
                let leads_to = |place: usize| targets[targets.len() + place - self.edges.len()].1;
                self.solver.clause(earlier.iter().copied().chain([!leads_to(state)]));
                earlier.push(leads_to(state - 1));
            }
        }
    }
}

/// A part with at most so many `states`, which are no fewer than the leaves. The solver does up to so much
/// `work`, which it takes from there.
pub(super) fn with_states(
    layers: &Layers,
    states: usize,
    work: &mut u64,
    control: &Control,
) -> Attempt<Option<Part>> {
    let nodes = layers.nodes();
    let letters = layers.part.dpa.letters();
    let clauses = [states, states, letters, nodes.len()].into_iter().fold(1, usize::saturating_mul);
    if clauses.saturating_mul(CLAUSE_WORK) as u64 > *work {
        return Err(Stop::GaveUp);
    }
    control.limits.check("the exact search", 0, clauses)?;
    let mut leaves = Vec::from_iter(0..nodes.len());
    leaves.retain(|&node| nodes.iter().all(|other| other.parent != Some(node)));
    let mut formula =
        Formula::new(&nodes, &leaves, states, Solver::new(control, std::mem::take(work)));
    formula.require_followers();
    formula.number_spare_states(leaves.len());
    let blocks = Vec::from_iter((0..nodes.len()).filter(|&node| nodes[node].depth > 0));
    for cell in
        blocks.chunk_by(|&a, &b| (nodes[a].depth, nodes[a].cell) == (nodes[b].depth, nodes[b].cell))
    {
        let pairs = formula.pairs(cell);
        control.limits.check(
            "the exact search",
            0,
            pairs.len() * pairs.len() * letters * states / 4,
        )?;
        formula.forbid_low_cycles(&pairs)?;
    }
    let Formula { mut solver, edges, is_followed, .. } = formula;
    let has_model = solver.solve()?;
    *work = solver.work_left();
    if !has_model {
        return Ok(None);
    }
    let step = |state: State, letter: Letter| {
        let Edge { targets, at_least } = &edges[state][letter];
        let target = targets.iter().find(|choice| solver.holds(choice.1)).expect("one is chosen").0;
        let level = at_least[1..].iter().take_while(|&&rung| solver.holds(rung)).count();
        (State::new(target), layers.least + level as u32)
    };
    let start = is_followed
        .iter()
        .position(|follows| solver.holds(follows[0]))
        .expect("class 0 has a leaf");
    Ok(Some(layers.part.of(
        &Dpa::from_fn(states, letters, step),
        State::new(start),
        &control.limits,
    )?))
}
