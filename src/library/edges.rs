//! A view of an automaton's edges and runs.

use std::fmt;

use automata::hoa::{Marks, Picture, Speller, graph};
use automata::text::formula_text;
use automata::words::{Letter, Valuation};
use automata::{Automaton as Labelled, Edge as LabelledEdge, State};

use super::automaton::Automaton;
use super::word::Word;

/// An edge of an [`Automaton`].
///
/// ```
/// let automaton: dpainf::Automaton = "HOA: v1 Start: 0 AP: 2 \"a\" \"b\" Acceptance: 1 Inf(0)
///     --BODY-- State: 0 [0&!1] 0 {0} [!0|1] 0 --END--".parse()?;
/// let edge = automaton.edges(0).next().unwrap();
/// assert_eq!((edge.source, edge.target, edge.priority), (0, 0, 0));
/// assert_eq!(edge.formula().unwrap(), "a&!b");
/// assert!(edge.cubes().eq([vec![(0, true), (1, false)]]) && edge.reads(&[0]));
/// # Ok::<(), dpainf::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct Edge<'a> {
    /// The state that it leaves.
    pub source: usize,
    /// The state that it enters.
    pub target: usize,
    /// A run accepts if the least priority that recurs is even.
    pub priority: u32,
    automaton: &'a Labelled,
    label: usize,
}

impl<'a> Edge<'a> {
    /// The label as a sum of cubes in Spot's syntax, unless that would take thousands of them.
    pub fn formula(&self) -> Option<String> {
        Some(formula_text(
            &Speller::default().cover(self.automaton, self.label)?,
            &self.automaton.propositions,
        ))
    }

    /// The label as disjoint cubes, of which there can be exponentially many. A literal is an index
    /// into [`Automaton::propositions`] and its value.
    pub fn cubes(&self) -> impl Iterator<Item = Vec<(usize, bool)>> + use<'a> {
        let cubes = self.automaton.labels[self.label].path_cubes();
        cubes.map(|cube| cube.iter().map(|l| (l.proposition, l.positive)).collect())
    }

    /// Whether the label holds when just `true_propositions` do.
    pub fn reads(&self, true_propositions: &[usize]) -> bool {
        let known = true_propositions.iter().filter(|&&p| p < self.automaton.propositions.len());
        self.automaton.labels[self.label].contains(&Valuation::new(known.copied()))
    }
}

impl fmt::Debug for Edge<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { source, target, priority, .. } = self;
        let label = self.formula();
        write!(f, "{source} -[{}]-> {target} {{{priority}}}", label.as_deref().unwrap_or("…"))
    }
}

/// The run on a word, up to where it repeats or lacks an edge.
///
/// ```
/// let automaton = dpainf::learn(&"+ (ab)^w\n- (a)^w".parse()?, &Default::default())?.automaton;
/// let run = automaton.run(&"(ab)^w".parse()?);
/// let recurring = run.edges[run.cycle_start.unwrap()..].iter().map(|edge| edge.priority).min();
/// assert_eq!(recurring.unwrap() % 2, 0);
/// # Ok::<(), dpainf::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Run<'a> {
    /// One for each letter read.
    pub edges: Vec<Edge<'a>>,
    /// Where the repeating part of `edges` begins. `None` if the next letter has no edge, or the word
    /// is finite.
    pub cycle_start: Option<usize>,
}

impl Automaton {
    /// The edges that leave `state`. Their labels are disjoint.
    pub fn edges(&self, state: usize) -> impl Iterator<Item = Edge<'_>> {
        let outgoing = if state < self.states() { self.0.edges_of(State::new(state)) } else { &[] };
        outgoing.iter().map(move |&edge| self.viewed(state, edge))
    }

    fn viewed(&self, source: usize, edge: LabelledEdge) -> Edge<'_> {
        let target = edge.target();
        let priority = edge.priority;
        let label = edge.label();
        Edge {
            source,
            target: target.index(),
            priority: priority.value(),
            automaton: &self.0,
            label,
        }
    }

    /// The run on `word`. Names are matched as in [`Self::accepts`].
    pub fn run(&self, word: &Word) -> Run<'_> {
        let valuations = self.0.valuations_of(&word.0);
        let run = self.0.steps(&valuations, &word.0.lasso);
        let edge = |&(source, letter, ..): &(State, Letter, _, _)| {
            Some(self.viewed(source.index(), self.0.edge_for(source, &valuations[letter])?))
        };
        Run { edges: run.steps.iter().filter_map(edge).collect(), cycle_start: run.cycle_start() }
    }

    /// The `name:` header.
    pub fn name(&self) -> Option<&str> {
        self.0.name.as_deref()
    }

    /// A picture for Graphviz.
    pub fn to_dot(&self) -> String {
        let merged = self.0.with_parallel_edges_merged();
        graph(&[Picture {
            automaton: merged.as_ref().unwrap_or(&self.0),
            marks: &Marks::Priorities,
            plain: self.is_plain(),
        }])
    }
}
