//! Any acceptance condition to parity, by the alternating cycle decomposition (Casares, Colcombet
//! and Fijalkow 2021).
//!
//! Each component is the root of a tree of cycles. The children of a cycle are its maximal
//! subcycles with the other verdict. A new state is an old one with a branch of that tree.

use rustc_hash::FxHashMap;

use super::acceptance::{Condition, MarkedAutomaton};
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

/// The way from a root down to a cycle, as the number of that cycle.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Branch(pub u32);

impl Branch {
    /// That of a state on no cycle.
    const NONE: Self = Self(u32::MAX);
}

/// The trees of all components.
pub(super) struct Decomposition {
    graph: Graph,
    nodes: Vec<Cycle>,
    /// By state: the tree of its component.
    root_of: Vec<Option<u32>>,
    cells: usize,
}

/// The search for the subcycles.
struct Search<'a> {
    graph: &'a mut Graph,
    /// By edge: the place of its marks.
    places: &'a [Priority],
    /// The colours of the marks at each place.
    colours: Vec<Valuation>,
    all_colours: usize,
    /// The accepting sets of colours, each as the valuation in which the absent colours are true.
    accepting: Label,
    /// Memo for [`Self::flipping_removals`].
    removals: FxHashMap<Valuation, Vec<Valuation>>,
    limits: &'a Limits,
    cells: usize,
    most_cells: usize,
}

impl Decomposition {
    /// Each edge of the `graph` has the `marks` at its one of the `places`. It fails beyond `most_cells`.
    pub fn new(
        mut graph: Graph,
        start: State,
        places: &[Priority],
        marks: &Numbering<Vec<usize>>,
        condition: &Condition,
        limits: &Limits,
        most_cells: usize,
    ) -> Result<Self> {
        let all_colours = condition.colours.len();
        if all_colours > MAX_PROPOSITIONS {
            let cause = format!("a condition other than parity uses over {MAX_PROPOSITIONS} sets");
            return Err(Error::Limit(cause.into()));
        }
        let colours = |marks: &Vec<usize>| {
            Valuation::new((0..all_colours).filter(|&c| condition.colours[c].is_on(marks)))
        };
        let mut allowance = BooleanFormula::NODE_ALLOWANCE;
        let reachable = graph.reachable_edges(start);
        let components = graph.cycles(&reachable);
        let mut root_of = vec![None; graph.states().max(start.index() + 1)];
        for (root, edges) in (0..).zip(&components) {
            edges.iter().for_each(|&edge| root_of[graph.source(edge)] = Some(root));
        }
        let mut search = Search {
            graph: &mut graph,
            places,
            colours: marks.iter().map(colours).collect(),
            all_colours,
            accepting: condition.formula.label(&[], &mut allowance)?,
            removals: FxHashMap::default(),
            limits,
            cells: 0,
            most_cells,
        };
        let root = |edges: Vec<usize>| {
            let accepts = search.accepting.contains(&search.absent_colours(&edges));
            Cycle { edges, priority: Priority::of_sign(accepts), parent: None, children: 0..0 }
        };
        let mut nodes = Vec::from_iter(components.into_iter().map(root));
        let mut node = 0;
        while node < nodes.len() {
            let first = nodes.len();
            let priority = nodes[node].priority + 1;
            for edges in search.flipped_subcycles(&nodes[node].edges)? {
                nodes.push(Cycle { edges, priority, parent: Some(node), children: 0..0 });
            }
            nodes[node].children = first..nodes.len();
            limits.check(WHAT, nodes.len(), 0)?;
            node += 1;
        }
        let cells = search.cells;
        Ok(Self { graph, nodes, root_of, cells })
    }

    /// How many edges it has looked at, which measures its work.
    pub fn cells(&self) -> usize {
        self.cells
    }

    fn visits(&self, node: usize, state: State) -> bool {
        let edges = &self.nodes[node].edges;
        edges.binary_search_by_key(&state, |&edge| self.graph.source(edge)).is_ok()
    }

    /// The leftmost branch below `node` among the cycles that visit `state`.
    fn leftmost(&self, mut node: usize, state: State) -> Branch {
        while let Some(child) = self.nodes[node].children.clone().find(|&c| self.visits(c, state)) {
            node = child;
        }
        Branch(node as u32)
    }

    /// The branch with which a run enters the component of the `state`.
    pub fn entering(&self, state: State) -> Branch {
        self.root_of[state].map_or(Branch::NONE, |root| self.leftmost(root as usize, state))
    }

    /// The next branch and the priority when `edge` is taken.
    pub fn follow(&self, branch: Branch, edge: usize) -> (Branch, Priority) {
        let target = self.graph.target(edge);
        let mut support = (branch != Branch::NONE).then_some(branch.0 as usize);
        let mut child = None;
        while let Some(node) = support
            && self.nodes[node].edges.binary_search(&edge).is_err()
        {
            (support, child) = (self.nodes[node].parent, support);
        }
        let Some(support) = support else { return (self.entering(target), Priority::ACCEPTING) };
        let children = &self.nodes[support].children;
        let after = child.map_or(children.start, |child| child + 1);
        let mut in_turn = (after..children.end).chain(children.start..after);
        let next = in_turn.find(|&node| self.visits(node, target)).unwrap_or(support);
        (self.leftmost(next, target), self.nodes[support].priority)
    }
}

impl Search<'_> {
    fn colours(&self, edge: usize) -> &Valuation {
        &self.colours[self.places[edge].value() as usize]
    }

    fn absent_colours(&self, edges: &[usize]) -> Valuation {
        let mut present = Valuation::default();
        edges.iter().for_each(|&edge| present.add(self.colours(edge)));
        Valuation::new((0..self.all_colours).filter(|&colour| !present.holds(colour)))
    }

    fn charge(&mut self, cells: usize) -> Result<()> {
        self.cells += cells;
        self.limits.check(
            WHAT,
            0,
            if self.cells <= self.most_cells { self.cells } else { usize::MAX },
        )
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
    fn flipped_subcycles(&mut self, cycle: &[usize]) -> Result<Vec<Vec<usize>>> {
        let verdict = self.accepting.contains(&self.absent_colours(cycle));
        let mut seen: Numbering<Vec<usize>> = Numbering::from_iter([cycle.to_vec()]);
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
                let stays = |edge: &usize| !self.colours(*edge).overlaps(&removed);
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
}

pub(super) fn transform(automaton: &MarkedAutomaton, limits: &Limits) -> Result<Automaton> {
    let MarkedAutomaton { structure: old, marks, condition } = automaton;
    let places = Vec::from_iter(old.edges.iter().map(|edge| edge.priority));
    let tree =
        Decomposition::new(old.graph(), old.start, &places, marks, condition, limits, usize::MAX)?;
    let mut new = old.without_states().in_place_of(old);
    new.start = State::INITIAL;
    let mut states = Numbering::from_iter([(old.start, tree.entering(old.start))]);
    while let Some(&(state, branch)) = states.get_index(new.states()) {
        new.push_state(old.edge_range(state).map(|number| {
            let edge = old.edges[number];
            let (branch, priority) = tree.follow(branch, number);
            let target = State::new(states.insert_full((edge.target(), branch)).0);
            Edge::new(edge.label(), target, priority)
        }));
        limits.check(WHAT, states.len(), new.edges.len())?;
    }
    Ok(new)
}
