//! Mealy minimization on diagrams.
//!
//! The *signature* of a node is its diagram with the block of each target in place of the target. Signatures are kept
//! in one table, so two states have the same edges to the same blocks just if their roots have one signature. When
//! states move to a new block, only the nodes above their leaves get new signatures.

use super::DiagramAutomaton;
use crate::diagram::{Map, Node, NodeId, Table, slowdown};
use crate::dpa::State;
use crate::dpa::blocks::Blocks;
use crate::search::{Attempt, Budget};

/// The work of one signature.
const NODE_WORK: usize = 6;

/// A list of numbers for each key, all in one allocation.
struct Lists {
    starts: Vec<u32>,
    items: Vec<u32>,
}

impl Lists {
    /// `entries` are keys with their items.
    fn new(keys: usize, entries: impl Iterator<Item = (u32, u32)> + Clone) -> Self {
        let mut starts = vec![0; keys + 1];
        entries.clone().for_each(|(key, _)| starts[key as usize] += 1);
        (0..keys).for_each(|key| starts[key + 1] += starts[key]);
        let mut items = vec![0; starts[keys] as usize];
        entries.for_each(|(key, item)| {
            starts[key as usize] -= 1;
            items[starts[key as usize] as usize] = item;
        });
        Self { starts, items }
    }

    fn of(&self, key: usize) -> &[u32] {
        &self.items[self.starts[key] as usize..self.starts[key + 1] as usize]
    }
}

/// What depends on each node and each state, and the nodes whose signatures are out of date.
struct Dependents {
    parents: Lists,
    states_by_root: Lists,
    leaves_by_target: Lists,
    is_stale: Vec<bool>,
    /// By their variables.
    stale: Vec<Vec<NodeId>>,
}

impl Dependents {
    fn of(automaton: &DiagramAutomaton) -> Self {
        let nodes = || automaton.nodes.iter().copied().zip(0..);
        let inner = nodes().filter(|(node, _)| !node.is_leaf());
        let children = inner.flat_map(|(node, id)| [(node.low, id), (node.high, id)]);
        let targets = nodes().filter(|(node, _)| node.is_leaf()).map(|(leaf, id)| (leaf.low, id));
        Self {
            parents: Lists::new(automaton.size(), children),
            states_by_root: Lists::new(automaton.size(), automaton.roots.iter().copied().zip(0..)),
            leaves_by_target: Lists::new(automaton.states(), targets),
            is_stale: vec![false; automaton.size()],
            stale: vec![Vec::new(); automaton.variables()],
        }
    }

    /// The signature of the node at `id` has changed.
    fn notify(&mut self, id: NodeId, nodes: &[Node], touched: &mut Vec<State>) {
        touched
            .extend(self.states_by_root.of(id as usize).iter().map(|&it| State::new(it as usize)));
        for &parent in self.parents.of(id as usize) {
            if !std::mem::replace(&mut self.is_stale[parent as usize], true) {
                self.stale[nodes[parent as usize].variable as usize].push(parent);
            }
        }
    }
}

struct Refinement<'a> {
    automaton: &'a DiagramAutomaton,
    blocks: Blocks,
    table: Table,
    signatures: Vec<NodeId>,
    work: usize,
}

impl Refinement<'_> {
    /// Works out the signature of a node from those of its children. True if it has changed.
    #[inline(always)]
    fn sign(&mut self, id: NodeId) -> bool {
        let node = self.automaton.node(id);
        let signature = if node.is_leaf() {
            let block = State::new(self.blocks.block_of[node.target()]);
            self.table.insert(Node::of_edge(block, node.priority()))
        } else {
            let [low, high] = [node.low, node.high].map(|child| self.signatures[child as usize]);
            self.table.branch(node.variable, low, high)
        };
        self.work += NODE_WORK;
        std::mem::replace(&mut self.signatures[id as usize], signature) != signature
    }

    /// Signs all nodes, and returns all states.
    fn sign_all(&mut self) -> Vec<State> {
        self.table.clear();
        (0..self.automaton.size()).for_each(|id| _ = self.sign(id as NodeId));
        State::first(self.automaton.states()).collect()
    }

    /// Signs the nodes above the leaves of the `moved` states, and returns the states whose signatures have changed.
    fn sign_above(&mut self, moved: &[State], dependents: &mut Dependents) -> Vec<State> {
        let nodes = &self.automaton.nodes;
        let mut touched = Vec::new();
        let leaves = moved.iter().flat_map(|state| dependents.leaves_by_target.of(state.index()));
        for leaf in Vec::from_iter(leaves.copied()) {
            self.sign(leaf);
            dependents.notify(leaf, nodes, &mut touched);
        }
        for variable in (0..dependents.stale.len()).rev() {
            while let Some(id) = dependents.stale[variable].pop() {
                dependents.is_stale[id as usize] = false;
                if self.sign(id) {
                    dependents.notify(id, nodes, &mut touched);
                }
            }
        }
        touched
    }
}

impl DiagramAutomaton {
    /// The coarsest partition within the given blocks whose states output the same on every word.
    pub(super) fn refined_blocks(
        &self,
        block_of: &[usize],
        budget: &mut Budget,
    ) -> Attempt<Blocks> {
        /// If more than one state in so many has moved, signing all nodes in their order is faster.
        const FEW: usize = 8;
        let mut refinement = Refinement {
            automaton: self,
            blocks: Blocks::new(block_of),
            table: Table::with_capacity(self.size().min(1024)),
            signatures: vec![0; self.size()],
            work: 0,
        };
        let mut dependents = None;
        let mut touched = refinement.sign_all();
        loop {
            budget.spend(slowdown(self.size()) * std::mem::take(&mut refinement.work))?;
            let row =
                |state, _: &[usize]| Ok(refinement.signatures[self.root(state) as usize] as usize);
            let moved = refinement.blocks.split(touched, row)?;
            if moved.is_empty() || refinement.blocks.len() == self.states() {
                return Ok(refinement.blocks);
            }
            // Old signatures stay in the table until all nodes are signed anew.
            let is_crowded = refinement.table.nodes().len() > 2 * self.size();
            touched = if is_crowded || FEW * moved.len() > self.states() {
                refinement.sign_all()
            } else {
                let dependents = dependents.get_or_insert_with(|| Dependents::of(self));
                refinement.sign_above(&moved, dependents)
            };
        }
    }

    /// The least automaton that outputs the same priorities on every word.
    pub fn minimized(&self, budget: &mut Budget) -> Attempt<Self> {
        const UNSEEN: u32 = u32::MAX;
        let blocks = self.refined_blocks(&vec![0; self.states()], budget)?;
        budget.spend(2 * NODE_WORK * slowdown(self.size()) * self.size())?;
        let mut number_of_block = vec![UNSEEN; blocks.len()];
        number_of_block[blocks.block_of[0]] = 0;
        let mut members = vec![State::INITIAL];
        let mut table = Table::with_capacity(self.size() / self.states() * blocks.len());
        let mut map = Map::of(&self.nodes);
        let mut roots = Vec::new();
        while let Some(&member) = members.get(roots.len()) {
            roots.push(map.copy(self.root(member), &mut table, &mut |leaf| {
                let number = &mut number_of_block[blocks.block_of[leaf.target()]];
                if *number == UNSEEN {
                    *number = members.len() as u32;
                    members.push(leaf.target());
                }
                Node::of_edge(State::new(*number as usize), leaf.priority())
            }));
        }
        Ok(Self { nodes: table.into_nodes(), roots, acceptance: self.acceptance })
    }
}
