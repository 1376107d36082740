//! Any acceptance condition to parity, by the alternating cycle decomposition (Casares, Colcombet
//! and Fijalkow 2021).
//!
//! Each component is the root of a tree of cycles. The children of a cycle are its maximal
//! subcycles with the other verdict. A new state is an old one with a branch of that tree.

use rustc_hash::FxHashMap;

use super::acceptance::MarkedAutomaton;
use super::graph::Graph;
use super::ids::{Priority, State};
use super::labelled::{Automaton, Edge};
use crate::error::{Error, Result};
use crate::limits::{Limits, MAX_PROPOSITIONS};
use crate::words::{BooleanFormula, Label, Literal, Numbering, Valuation};

const WHAT: &str = "the parity automaton for this acceptance condition";

struct Cycle {
    /// Ascending.
    edges: Vec<usize>,
    priority: Priority,
    parent: Option<usize>,
    children: std::ops::Range<usize>,
}

struct Decomposition<'a> {
    automaton: &'a MarkedAutomaton,
    limits: &'a Limits,
    graph: Graph,
    /// The accepting sets of colours, each as the valuation in which the absent colours are true.
    accepting: Label,
    /// The colours of each entry of `automaton.marks`.
    colours_of_marks: Vec<Vec<usize>>,
    /// Memo for [`Self::flipping_removals`].
    removals: FxHashMap<Valuation, Vec<Valuation>>,
    cells: usize,
    nodes: Vec<Cycle>,
}

impl<'a> Decomposition<'a> {
    fn new(automaton: &'a MarkedAutomaton, limits: &'a Limits) -> Result<Self> {
        let condition = &automaton.condition;
        if condition.colours.len() > MAX_PROPOSITIONS {
            let cause = format!("a condition other than parity uses over {MAX_PROPOSITIONS} sets");
            return Err(Error::Limit(cause.into()));
        }
        let colours = |marks: &Vec<usize>| {
            (0..condition.colours.len()).filter(|&c| condition.colours[c].is_on(marks)).collect()
        };
        let mut allowance = BooleanFormula::NODE_ALLOWANCE;
        let mut this = Self {
            automaton,
            limits,
            graph: automaton.structure.graph(),
            accepting: condition.formula.label(&[], &mut allowance)?,
            colours_of_marks: automaton.marks.iter().map(colours).collect(),
            removals: FxHashMap::default(),
            cells: 0,
            nodes: Vec::new(),
        };
        let reachable = this.graph.reachable_edges(automaton.structure.start);
        for edges in this.graph.cycles(&reachable) {
            let priority = Priority::of_sign(this.accepting.contains(&this.absent_colours(&edges)));
            this.nodes.push(Cycle { edges, priority, parent: None, children: 0..0 });
        }
        let mut node = 0;
        while node < this.nodes.len() {
            let first = this.nodes.len();
            let priority = this.nodes[node].priority + 1;
            for edges in this.flipped_subcycles(this.nodes[node].edges.clone())? {
                this.nodes.push(Cycle { edges, priority, parent: Some(node), children: 0..0 });
            }
            this.nodes[node].children = first..this.nodes.len();
            node += 1;
        }
        Ok(this)
    }

    fn colours(&self, edge: usize) -> &[usize] {
        &self.colours_of_marks[self.automaton.structure.edges[edge].priority.value() as usize]
    }

    fn absent_colours(&self, edges: &[usize]) -> Valuation {
        let mut absent = vec![true; self.automaton.condition.colours.len()];
        edges.iter().flat_map(|&edge| self.colours(edge)).for_each(|&c| absent[c] = false);
        Valuation::new((0..absent.len()).filter(|&colour| absent[colour]))
    }

    fn charge(&mut self, cells: usize) -> Result<()> {
        self.cells += cells;
        self.limits.check(WHAT, self.nodes.len(), self.cells)
    }

    /// The minimal supersets of the `absent` colours that have the other verdict.
    fn flipping_removals(&mut self, absent: Valuation) -> Result<Vec<Valuation>> {
        if let Some(known) = self.removals.get(&absent) {
            return Ok(known.clone());
        }
        let supersets = |colours: &Valuation| {
            let literal = |proposition| Literal { proposition, positive: true };
            Label::cube(&colours.true_propositions().map(literal).collect::<Vec<_>>())
        };
        let mut open = match self.accepting.contains(&absent) {
            true => supersets(&absent).without(&self.accepting)?,
            false => supersets(&absent).and(&self.accepting)?,
        };
        let mut found = Vec::new();
        while !open.is_false() {
            let least = open.least();
            open = open.without(&supersets(&least))?;
            self.charge(open.size())?;
            found.push(least);
        }
        self.removals.insert(absent, found.clone());
        Ok(found)
    }

    /// The maximal subcycles of `cycle` that have the other verdict.
    fn flipped_subcycles(&mut self, cycle: Vec<usize>) -> Result<Vec<Vec<usize>>> {
        let verdict = self.accepting.contains(&self.absent_colours(&cycle));
        let mut seen: Numbering<Vec<usize>> = Numbering::from_iter([cycle]);
        let mut flipped: Vec<Vec<usize>> = Vec::new();
        let mut next = 0;
        while let Some(edges) = seen.get_index(next).cloned() {
            next += 1;
            let absent = self.absent_colours(&edges);
            if self.accepting.contains(&absent) != verdict {
                flipped.push(edges);
                continue;
            }
            for removed in self.flipping_removals(absent)? {
                let stays = |edge: &usize| !self.colours(*edge).iter().any(|&c| removed.holds(c));
                let rest: Vec<usize> = edges.iter().copied().filter(stays).collect();
                self.charge(edges.len() + 8)?;
                seen.extend(self.graph.cycles(&rest));
            }
        }
        flipped.sort_by_key(|edges| std::cmp::Reverse(edges.len()));
        let mut maximal: Vec<Vec<usize>> = Vec::new();
        for edges in flipped {
            let includes = |big: &Vec<usize>| edges.iter().all(|e| big.binary_search(e).is_ok());
            self.charge(maximal.len())?;
            if !maximal.iter().any(includes) {
                maximal.push(edges);
            }
        }
        Ok(maximal)
    }

    fn visits(&self, node: usize, state: State) -> bool {
        let edges = &self.nodes[node].edges;
        edges.binary_search_by_key(&state, |&edge| self.graph.source(edge)).is_ok()
    }

    /// The leftmost branch below `node` among the cycles that visit `state`.
    fn leftmost(&self, mut node: usize, state: State) -> usize {
        while let Some(child) = self.nodes[node].children.clone().find(|&c| self.visits(c, state)) {
            node = child;
        }
        node
    }

    /// The next branch and the priority when `edge` is taken, if it lies in the branch's tree.
    fn follow(&self, branch: usize, edge: usize) -> Option<(usize, Priority)> {
        let mut support = branch;
        let mut child = None;
        while self.nodes[support].edges.binary_search(&edge).is_err() {
            (support, child) = (self.nodes[support].parent?, Some(support));
        }
        let children = &self.nodes[support].children;
        let target = self.graph.target(edge);
        let after = child.map_or(children.start, |child| child + 1);
        let mut in_turn = (after..children.end).chain(children.start..after);
        let next = in_turn.find(|&node| self.visits(node, target)).unwrap_or(support);
        Some((self.leftmost(next, target), self.nodes[support].priority))
    }
}

pub(super) fn transform(automaton: &MarkedAutomaton, limits: &Limits) -> Result<Automaton> {
    let tree = Decomposition::new(automaton, limits)?;
    let old = &automaton.structure;
    let mut root_of = vec![None; old.states()];
    for (root, node) in tree.nodes.iter().enumerate().filter(|(_, node)| node.parent.is_none()) {
        node.edges.iter().for_each(|&edge| root_of[tree.graph.source(edge)] = Some(root));
    }
    let entering = |state: State| (state, root_of[state].map(|root| tree.leftmost(root, state)));

    let mut new = old.without_states().in_place_of(old);
    new.start = State::INITIAL;
    let mut states = Numbering::from_iter([entering(old.start)]);
    while let Some(&(state, branch)) = states.get_index(new.states()) {
        new.push_state(old.edge_range(state).map(|number| {
            let edge = old.edges[number];
            let (target, priority) = match branch.and_then(|branch| tree.follow(branch, number)) {
                Some((branch, priority)) => ((edge.target(), Some(branch)), priority),
                None => (entering(edge.target()), Priority::ACCEPTING),
            };
            Edge::new(edge.label(), State::new(states.insert_full(target).0), priority)
        }));
        limits.check(WHAT, states.len(), new.edges.len())?;
    }
    Ok(new)
}
