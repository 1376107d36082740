//! Strongly connected components, by Tarjan's algorithm with an explicit stack.
//!
//! Parity conditions are analysed by removing some edges and decomposing what is left, again and again. So
//! [`Graph::cycles`] takes a list of edges, and its time is linear in that list and not in the whole graph.

use super::ids::{Priority, State, is_accepting};
use super::table::Ts;

const NONE: u32 = u32::MAX;

/// The component of each node, numbered so that no edge leads to a higher number.
/// The edges of `node` lead to `targets[first_edge(node)..first_edge(node + 1)]`.
pub(super) fn tarjan(
    nodes: usize,
    first_edge: impl Fn(usize) -> usize,
    target: impl Fn(usize) -> usize,
) -> Vec<u32> {
    // The low link while a node is on the stack; `NONE` before, and `DONE` after.
    const DONE: u32 = NONE - 1;
    let mut low = vec![NONE; nodes];
    let mut component = vec![NONE; nodes];
    let (mut stack, mut path): (Vec<u32>, Vec<(u32, u32, u32)>) = (Vec::new(), Vec::new());
    let mut count = 0;
    for root in 0..nodes {
        let mut entering = (low[root] == NONE).then_some(root);
        loop {
            if let Some(node) = entering.take() {
                low[node] = stack.len() as u32;
                path.push((node as u32, first_edge(node) as u32, stack.len() as u32));
                stack.push(node as u32);
            }
            let Some((node, edge, depth)) = path.last_mut() else { break };
            let node = *node as usize;
            let depth = *depth;
            while entering.is_none() && (*edge as usize) < first_edge(node + 1) {
                let next = target(*edge as usize);
                if low[next] == NONE {
                    entering = Some(next);
                } else {
                    low[node] = low[node].min(low[next]);
                    *edge += 1;
                }
            }
            if entering.is_none() {
                path.pop();
                if low[node] == depth {
                    for member in stack.drain(depth as usize..) {
                        component[member as usize] = count;
                        low[member as usize] = DONE;
                    }
                    count += 1;
                }
            }
        }
    }
    component
}

/// The component of each state. No transition leads to a component with a higher number.
pub fn components(ts: &Ts) -> Vec<usize> {
    let numbers = tarjan(ts.states(), |state| state * ts.letters(), |edge| ts.target(edge).index());
    numbers.into_iter().map(|component| component as usize).collect()
}

/// A directed graph whose subgraphs can be decomposed in time linear in their own size.
#[derive(Default)]
pub struct Graph {
    /// Source and target of each edge. Sources ascend.
    ends: Vec<[u32; 2]>,
    /// Scratch space: each state's number within the subgraph at hand.
    local: Vec<u32>,
}

impl Graph {
    pub fn of(ts: &Ts) -> Self {
        let mut graph = Self::default();
        for transition in 0..ts.transitions() {
            graph.push(ts.source(transition), ts.target(transition));
        }
        graph
    }

    /// Edges must come in the order of their sources.
    pub fn push(&mut self, source: State, target: State) {
        self.ends.push([source.index() as u32, target.index() as u32]);
        if self.local.len() <= source.max(target).index() {
            self.local.resize(source.max(target).index() + 1, NONE);
        }
    }

    /// One more than the greatest state that an edge has.
    pub fn states(&self) -> usize {
        self.local.len()
    }

    pub fn edges(&self) -> usize {
        self.ends.len()
    }

    pub fn source(&self, edge: usize) -> State {
        State::new(self.ends[edge][0] as usize)
    }

    pub fn target(&self, edge: usize) -> State {
        State::new(self.ends[edge][1] as usize)
    }

    /// The components with a cycle of the subgraph made of `edges`, each as the list of its inner
    /// edges. Edges ascend, in the argument and in the results.
    pub fn cycles(&mut self, edges: &[usize]) -> Vec<Vec<usize>> {
        let mut first_edge: Vec<u32> = Vec::new();
        for (place, &edge) in edges.iter().enumerate() {
            let source = self.source(edge);
            if self.local[source] == NONE {
                self.local[source] = first_edge.len() as u32;
                first_edge.push(place as u32);
            }
        }
        // One more node, without edges, stands for all states that have none in the subgraph.
        let dead_end = first_edge.len() as u32;
        first_edge.extend([edges.len() as u32; 2]);
        let targets: Vec<u32> =
            edges.iter().map(|&edge| self.local[self.target(edge)].min(dead_end)).collect();
        let component = tarjan(
            first_edge.len() - 1,
            |node| first_edge[node] as usize,
            |place| targets[place] as usize,
        );
        let mut slot = vec![usize::MAX; component.len()];
        let mut cycles: Vec<Vec<usize>> = Vec::new();
        for node in 0..dead_end as usize {
            let home = component[node];
            let places = first_edge[node]..first_edge[node + 1];
            let source = self.source(edges[places.start as usize]);
            self.local[source] = NONE;
            for place in places.filter(|&p| component[targets[p as usize] as usize] == home) {
                let slot = &mut slot[home as usize];
                if *slot == usize::MAX {
                    *slot = cycles.len();
                    cycles.push(Vec::new());
                }
                cycles[*slot].push(edges[place as usize]);
            }
        }
        cycles
    }

    /// For each of so many `states`, whether it reaches a rejecting cycle, and an accepting one. The
    /// `priority` of each edge must be the least that it can have.
    pub fn reachable_signs(
        mut self,
        states: usize,
        priority: impl Fn(usize) -> Priority,
    ) -> Vec<[bool; 2]> {
        let mut sources = vec![Vec::new(); states];
        (0..self.edges()).for_each(|edge| sources[self.target(edge)].push(self.source(edge)));
        let mut reaches = vec![[false; 2]; states];
        for edge in self.cycles(&Vec::from_iter(0..self.edges())).into_iter().flatten() {
            let sign = usize::from(is_accepting(priority(edge)));
            let mut pending = vec![self.source(edge)];
            while let Some(state) = pending.pop() {
                if !std::mem::replace(&mut reaches[state][sign], true) {
                    pending.extend(&sources[state]);
                }
            }
        }
        reaches
    }

    /// The edges that can be reached from `start`, ascending.
    pub fn reachable_edges(&self, start: State) -> Vec<usize> {
        let mut first_edge = vec![self.edges(); self.local.len().max(start.index() + 1)];
        for edge in (0..self.edges()).rev() {
            first_edge[self.source(edge)] = edge;
        }
        let mut reached = vec![false; first_edge.len()];
        reached[start] = true;
        let mut pending = vec![start];
        while let Some(state) = pending.pop() {
            let outgoing = self.ends[first_edge[state]..]
                .iter()
                .take_while(|e| e[0] as usize == state.index());
            for &[_, target] in outgoing {
                if !std::mem::replace(&mut reached[target as usize], true) {
                    pending.push(State::new(target as usize));
                }
            }
        }
        (0..self.edges()).filter(|&edge| reached[self.source(edge)]).collect()
    }
}
