//! The layers of a part, which give a lower bound and an automaton that often meets it.
//!
//! A layer is a safety automaton: the edges from some priority up, minimized, and without the cells
//! whose words another cell allows too. Abu Radi and Kupferman (2019) minimize history-deterministic
//! co-Büchi automata so; here it is done again within each cell that stays. Every DPA for the language has
//! these cells, nested in this way, so it has a state for each leaf: see `docs/algorithms/lower-bound.md`.

use rustc_hash::FxHashMap;

use super::part::Part;
use crate::dpa::{Block, Layer, Priority, State, Ts, coarsest_congruence, components, layered_dpa};
use crate::error::Result;
use crate::limits::Limits;
use crate::search::{Attempt, Budget};
use crate::words::Letter;

/// The layer of the edges from `least` up. `block_of` goes from the layer before to this one.
fn layer(
    part: &Part,
    least: Priority,
    block_of: &mut [Option<Block>],
    budget: &mut Budget,
) -> Attempt<Layer> {
    let old = &part.dpa.ts;
    let letters = part.dpa.letters();
    budget.spend(40 * old.transitions())?;
    let is_kept = |t: usize| block_of[t / letters].is_some() && part.dpa.priorities[t] >= least;
    let target = |t: usize| if is_kept(t) { old.target(t) } else { State::new(t / letters) };
    let ts = Ts::new(letters, (0..old.transitions()).map(target));
    let row = |state: usize| state * letters..(state + 1) * letters;
    let colour = |q: State| (block_of[q], Vec::from_iter(row(q.index()).map(is_kept)));
    let refined = coarsest_congruence(&ts, colour);
    let component = components(&ts);
    let states = part.states();

    let mut steps = vec![None; states * letters];
    let mut cell = vec![usize::MAX; states];
    let mut children = vec![Vec::new(); states];
    let mut by_component = Vec::from_iter((0..states).filter(|&state| row(state).any(is_kept)));
    by_component.sort_by_key(|&state| component[state]);
    for state in by_component {
        if let (Some(parent), usize::MAX) = (block_of[state], cell[refined[state]]) {
            cell[refined[state]] = component[state];
            children[parent].push(refined[state]);
            for (t, own_t) in row(state).zip(row(refined[state])) {
                steps[own_t] = is_kept(t).then(|| refined[ts.target(t)]);
            }
        }
    }
    let (layer, is_needless) = Layer::new(letters, steps, cell.clone(), children, budget)?;
    for (state, block) in block_of.iter_mut().enumerate() {
        let stays = cell[refined[state]] == component[state] && !is_needless[component[state]];
        *block = stays.then_some(refined[state]);
    }
    Ok(layer)
}

/// A class, at depth 0, or a block that stays.
pub(super) struct Node {
    pub depth: usize,
    pub cell: usize,
    pub parent: Option<usize>,
    pub steps: Vec<Option<usize>>,
}

pub(super) struct Layers<'a> {
    pub part: &'a Part,
    pub least: Priority,
    layers: Vec<Layer>,
}

impl<'a> Layers<'a> {
    /// `part` is tidied.
    pub fn of(part: &'a Part, budget: &mut Budget) -> Attempt<Self> {
        let least = part.dpa.priorities.iter().copied().min().unwrap_or(Priority::ACCEPTING);
        let mut block_of = Vec::from_iter(part.class_of.iter().copied().map(Some));
        let layers = Priority::within(&(least + 1..part.dpa.max_priority() + 1))
            .map(|priority| layer(part, priority, &mut block_of, budget))
            .collect::<Attempt<_>>()?;
        Ok(Self { part, least, layers })
    }

    /// No DPA for the part has fewer states.
    pub fn leaves(&self) -> usize {
        let mut leaves = vec![1; self.part.states()];
        for layer in self.layers.iter().rev() {
            let below =
                |children: &Vec<Block>| children.iter().map(|&block| leaves[block]).sum::<usize>();
            leaves = layer.children().iter().map(|children| below(children).max(1)).collect();
        }
        leaves[..self.part.classes()].iter().sum()
    }

    pub fn depth(&self) -> usize {
        self.layers.len()
    }

    /// By depth and then by cell. The classes keep their numbers.
    pub fn nodes(&self) -> Vec<Node> {
        let leading = &self.part.leading.ts;
        let letters = Letter::first(self.part.dpa.letters());
        let class = |class: State| {
            let steps = letters.clone().map(|a| Some(leading.next(class, a).index())).collect();
            Node { depth: 0, cell: 0, parent: None, steps }
        };
        let mut nodes = Vec::from_iter(State::first(leading.states()).map(class));
        let mut node_of: FxHashMap<Block, usize> =
            (0..nodes.len()).map(|node| (node, node)).collect();
        for (layer, depth) in self.layers.iter().zip(1..) {
            let mut blocks = Vec::new();
            for (&block, &parent) in &node_of {
                blocks.extend(
                    layer.children()[block].iter().map(|&child| (layer.cell(child), child, parent)),
                );
            }
            blocks.sort_unstable();
            node_of = blocks.iter().map(|entry| entry.1).zip(nodes.len()..).collect();
            for (cell, block, parent) in blocks {
                let steps =
                    letters.clone().map(|a| Some(node_of[&layer.next(block, a)?])).collect();
                nodes.push(Node { depth, cell, parent: Some(parent), steps });
            }
        }
        nodes
    }

    pub fn automaton(&self, limits: &Limits) -> Result<Part> {
        let dpa = layered_dpa(&self.part.leading.ts, |_| self.least, &self.layers, limits)?;
        self.part.of(&dpa, State::INITIAL, limits)
    }
}
