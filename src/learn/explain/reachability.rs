//! The formula for "the run reaches a node whose goal holds there", in a deterministic graph that does not count.
//!
//! A node that is a component of its own needs one `U`: stay on the loop until the goal holds, or until an edge
//! leads to a node whose formula is known. In a larger component, LTL cannot follow the run from node to node. But
//! it can follow the runs from *all* nodes at once, and those merge into one unless the graph counts. For a run
//! between `0 -a-> 1` and `1 -b-> 0`, one letter is enough to tell the node, whatever came before.
//!
//! - Until the runs from the first position have merged, the formula follows them in a graph of sets of nodes.
//! - After that, each step of the run has a last earlier position from which all runs have merged by then. An
//!   *event* at that position says what the step does. The events come in the order of their steps, so the rest is
//!   "no event of leaving the component, until an event of a goal".
//!
//! Both need only graphs in which two runs stay apart. Those tell fewer words apart, so the recursion ends.

use std::collections::hash_map::Entry;
use std::hash::Hash;

use automata::search::{Attempt, Budget, Stop};
use automata::words::{Alphabet, Letter, Numbering};
use automata::{State, Ts, coarsest_congruence, components};
use ltl::{Fixpoint, Ltl};
use rustc_hash::FxHashMap;

/// The work for one node of a formula, and for one step of a graph of sets.
const NODE_WORK: usize = 100;
const STEP_WORK: usize = 50;

/// For each node and letter, the next node. A run starts in node 0, and ends where there is no next node.
pub(super) type Steps = Vec<Vec<Option<usize>>>;

pub(super) struct Goals {
    pub steps: Steps,
    /// For each node, what must hold at the position at which the run is there.
    pub goals: Vec<Ltl>,
}

pub(super) struct Solver<'a, 'b> {
    pub alphabet: &'a Alphabet,
    /// The states of the automaton. A step of a set of them takes time linear in that number.
    pub states: usize,
    pub budget: &'a mut Budget<'b>,
}

/// One graph, with the formulas that have been built for it.
struct Solution {
    graph: Goals,
    component_of: Vec<usize>,
    of_node: FxHashMap<usize, Ltl>,
    /// For a component with several nodes, what holds once all runs have merged.
    of_component: FxHashMap<usize, Ltl>,
}

/// A component on its own. An edge that leaves it has become a part of the goal.
struct Component {
    graph: Goals,
    /// For each node, the letters that end a run.
    endings: Vec<Ltl>,
}

impl Solver<'_, '_> {
    /// The graph of the values that `step` reaches from `start`, and those values.
    pub fn explored<Node: Hash + Eq>(
        &mut self,
        start: Node,
        step: impl Fn(&Node, Letter) -> Option<Node>,
    ) -> Attempt<(Steps, Vec<Node>)> {
        let mut nodes = Numbering::from_iter([start]);
        let mut steps = Steps::new();
        while steps.len() < nodes.len() {
            self.budget.spend((STEP_WORK + self.states) * self.alphabet.len())?;
            let number = |letter| Some(nodes.insert_full(step(&nodes[steps.len()], letter)?).0);
            let row = Letter::first(self.alphabet.len()).map(number).collect();
            steps.push(row);
        }
        Ok((steps, nodes.into_iter().collect()))
    }

    /// The Boolean formula for the letters that are `wanted`.
    pub fn letter_where(&self, wanted: impl Fn(usize) -> bool) -> Ltl {
        let letters = Letter::first(self.alphabet.len()).filter(|letter| wanted(letter.index()));
        Ltl::of_letters(&Vec::from_iter(letters), self.alphabet)
    }

    /// The formula for node 0 of the `graph`.
    pub fn reaches(&mut self, graph: &Goals) -> Attempt<Ltl> {
        let graph = graph.minimized();
        let component_of = components(&graph.with_sink());
        let mut solution = Solution {
            graph,
            component_of,
            of_node: Default::default(),
            of_component: Default::default(),
        };
        self.formula_of(0, &mut solution)
    }

    fn formula_of(&mut self, node: usize, solution: &mut Solution) -> Attempt<Ltl> {
        if !solution.of_node.contains_key(&node) {
            let formula = self.built(node, solution)?;
            solution.of_node.insert(node, formula);
        }
        self.budget.spend(NODE_WORK * solution.of_node[&node].size())?;
        Ok(solution.of_node[&node].clone())
    }

    fn built(&mut self, node: usize, solution: &mut Solution) -> Attempt<Ltl> {
        let number = solution.component_of[node];
        let mut members = Vec::from_iter(
            (0..solution.graph.steps.len()).filter(|&other| solution.component_of[other] == number),
        );
        // The component's runs start in `node`.
        members.sort_by_key(|&member| member != node);
        let component = self.component(&members, solution)?;
        if members.len() == 1 {
            let stays = component.endings[0].negated();
            return Ok(until(stays, component.graph.goals[0].clone()).simplified());
        }
        let merged = match solution.of_component.entry(number) {
            Entry::Occupied(known) => known.get().clone(),
            Entry::Vacant(place) => place.insert(self.after_merging(&component)?).clone(),
        };
        let [wins, ends] = self.before_merging(&component)?;
        let later = Ltl::and([ends.negated(), merged]);
        Ok(Ltl::or([wins, later]).simplified())
    }

    fn component(&mut self, members: &[usize], solution: &mut Solution) -> Attempt<Component> {
        let mut graph = Goals { steps: Vec::new(), goals: Vec::new() };
        let mut endings = Vec::new();
        for &member in members {
            let row = solution.graph.steps[member].clone();
            let place = |target: &Option<usize>| members.iter().position(|&it| Some(it) == *target);
            let inside = Vec::from_iter(row.iter().map(place));
            let mut cases = vec![solution.graph.goals[member].clone()];
            let exits = row.iter().flatten().copied().filter(|target| !members.contains(target));
            for target in Numbering::from_iter(exits) {
                let letters = self.letter_where(|letter| row[letter] == Some(target));
                cases.push(Ltl::and([letters, self.formula_of(target, solution)?.next(1)]));
            }
            endings.push(self.letter_where(|letter| inside[letter].is_none()));
            graph.goals.push(Ltl::or(cases));
            graph.steps.push(inside);
        }
        Ok(Component { graph, endings })
    }

    /// The run from node 0 reaches a goal, and it ends, while some other run is still apart from it.
    fn before_merging(&mut self, component: &Component) -> Attempt<[Ltl; 2]> {
        let Component { graph, endings } = component;
        let step = |(node, all): &(usize, Vec<usize>), letter: Letter| {
            let all = graph.image(all, letter);
            graph.steps[*node][letter].filter(|_| all.len() > 1).map(|node| (node, all))
        };
        let (steps, nodes) = self.explored((0, graph.all_nodes()), step)?;
        let mut reaches = |of_node: &[Ltl]| {
            let goals = nodes.iter().map(|&(node, _)| of_node[node].clone()).collect();
            self.reaches(&Goals { steps: steps.clone(), goals })
        };
        Ok([reaches(&graph.goals)?, reaches(endings)?])
    }

    /// The first event is that of a goal. A node of the events' graph has the ends of all runs from the position of
    /// the event, and of all runs from the next position. The event needs the first to merge before the second do.
    fn after_merging(&mut self, component: &Component) -> Attempt<Ltl> {
        let Component { graph, endings } = component;
        let step = |(first, second): &(Vec<usize>, Option<Vec<usize>>), letter: Letter| {
            let first = graph.image(first, letter);
            let second = second.as_ref().map_or(graph.all_nodes(), |it| graph.image(it, letter));
            (!first.is_empty() && first != second).then_some((first, Some(second)))
        };
        let (steps, nodes) = self.explored((graph.all_nodes(), None), step)?;
        if nodes.iter().all(|(first, _)| first.len() > 1) {
            // Runs that never merge go round in a counter.
            return Err(Stop::GaveUp);
        }
        let mut event = |of_node: &[Ltl]| {
            let goal = |(first, _): &(Vec<usize>, _)| match first[..] {
                [node] => of_node[node].clone(),
                _ => Ltl::Constant(false),
            };
            self.reaches(&Goals { steps: steps.clone(), goals: nodes.iter().map(goal).collect() })
        };
        let wins = event(&graph.goals)?;
        // An ending that is a goal itself need not be mentioned twice.
        let defeat = |(ending, goal): (&Ltl, &Ltl)| match ending.implies(goal) {
            true => Ltl::Constant(false),
            false => ending.clone(),
        };
        let loses = event(&Vec::from_iter(endings.iter().zip(&graph.goals).map(defeat)))?;
        Ok(until(loses.negated(), wins))
    }
}

fn until(left: Ltl, right: Ltl) -> Ltl {
    Ltl::fixpoint(Fixpoint::Until, left, right)
}

impl Goals {
    fn all_nodes(&self) -> Vec<usize> {
        (0..self.steps.len()).collect()
    }

    /// The next nodes of the `nodes`, ascending.
    fn image(&self, nodes: &[usize], letter: Letter) -> Vec<usize> {
        let mut image = Vec::from_iter(nodes.iter().filter_map(|&node| self.steps[node][letter]));
        image.sort_unstable();
        image.dedup();
        image
    }

    /// The complete system with one more node, in which all runs end. A run also ends at a goal that always holds.
    fn with_sink(&self) -> Ts {
        let sink = self.steps.len();
        Ts::from_fn(sink + 1, self.steps[0].len(), |node, letter| {
            let goes_on = self.goals.get(node.index()).is_some_and(|it| *it != Ltl::Constant(true));
            State::new(goes_on.then(|| self.steps[node][letter]).flatten().unwrap_or(sink))
        })
    }

    /// The least graph with the same goals along each run. It has no edge to a node that reaches no goal.
    fn minimized(&self) -> Self {
        let complete = self.with_sink();
        let goal = |node: State| self.goals.get(node.index()).unwrap_or(&Ltl::Constant(false));
        let block_of = coarsest_congruence(&complete, goal);
        let (quotient, members) = complete.quotient(|node| block_of[node]);
        let is_hopeless = |node: State| block_of[members[node]] == block_of[self.steps.len()];
        let row = |node| {
            let targets = Letter::first(quotient.letters()).map(|it| quotient.next(node, it));
            targets.map(|target| (!is_hopeless(target)).then_some(target.index())).collect()
        };
        Self {
            steps: State::first(quotient.states()).map(row).collect(),
            goals: members.iter().map(|&member| goal(member).clone()).collect(),
        }
    }
}
