//! Whether all instances of a word with open letters get its sign.
//!
//! The runs on the instances are the paths of a product of the automaton with the word's positions. A
//! cycle of the other sign there, or a last state with the other verdict, shows a wrong one.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::graph::Graph;
use super::labelled::{Automaton, Edge};
use super::{State, is_accepting};
use crate::error::Result;
use crate::words::{
    Alphabet, Example, Label, Lasso, Letter, Literal, Numbering, Timeline, Valuation, places_of,
};

pub(crate) struct Instances {
    /// Complete.
    automaton: Automaton,
    live: Vec<bool>,
    /// Over the automaton's propositions, and then the names that it lacks.
    letters: Vec<Label>,
    meets: FxHashMap<(usize, Letter), bool>,
}

/// The edge and the open letter of each step, for a spoke and a cycle.
pub(crate) type OpenRun = [Vec<(Edge, Letter)>; 2];

impl Instances {
    /// `None` unless the letters are open. As for single words, names that they lack are false.
    pub fn new(automaton: &Automaton, alphabet: &Alphabet) -> Option<Self> {
        let open = alphabet.open_letters()?;
        let known = automaton.propositions();
        let places = places_of(alphabet.names(), known).into_iter().zip(known.len()..);
        let places = Vec::from_iter(places.map(|(place, spare)| place.unwrap_or(spare)));
        let lacking = (0..known.len()).filter(|place| !places.contains(place));
        let lacking =
            Vec::from_iter(lacking.map(|proposition| Literal { proposition, positive: false }));
        let is_same = alphabet.names() == known;
        let placed = |label: &Label| match is_same {
            true => Ok(label.clone()),
            false => label.renamed(&places)?.and(&Label::cube(&lacking)),
        };
        // A label that outgrows its limit is taken to allow anything, so that no error is overlooked.
        let letters =
            open.iter().map(|label| placed(label).unwrap_or(Label::constant(true))).collect();
        let automaton = automaton.with_sink().ok().flatten().unwrap_or_else(|| automaton.clone());
        Some(Self {
            live: automaton.live_states(),
            automaton,
            letters,
            meets: FxHashMap::default(),
        })
    }

    /// The valuations that make this step.
    pub fn label(&self, &(edge, letter): &(Edge, Letter)) -> Result<Label> {
        self.automaton.labels[edge.label()].and(&self.letters[letter])
    }

    /// An instance of `example` that gets the other sign, over the automaton's propositions.
    pub fn wrong_instance(&mut self, example: &Example) -> Result<Option<Timeline>> {
        let Some([spoke, cycle]) = self.wrong_run(example) else { return Ok(None) };
        let letters = spoke.iter().chain(&cycle).map(|step| Ok(self.label(step)?.least()));
        let valuations: Vec<Valuation> = letters.collect::<Result<_>>()?;
        let places = Vec::from_iter(Letter::first(valuations.len()));
        let word = Lasso::new(&places[..spoke.len()], &places[spoke.len()..]);
        let propositions = self.automaton.propositions.len();
        Ok(Some(Timeline::of_word(&word, propositions, |name, letter| {
            valuations[letter].holds(name)
        })))
    }

    /// The run on some instances of `example` that get the other sign.
    pub fn wrong_run(&mut self, Example { word, positive }: &Example) -> Option<OpenRun> {
        let Self { automaton, live, letters, meets } = self;
        let mut nodes = Numbering::from_iter([(automaton.start, 0)]);
        let mut graph = Graph::default();
        let mut steps = Vec::new();
        let mut source = 0;
        let mut wrong_end = None;
        while let Some(&(state, position)) = nodes.get_index(source) {
            let Some(&letter) = word.letters().get(position) else {
                wrong_end = wrong_end.or((live[state] != *positive).then_some(State::new(source)));
                source += 1;
                continue;
            };
            for &edge in automaton.edges_of(state) {
                let meet =
                    || automaton.labels[edge.label()].intersects(&letters[letter]) != Ok(false);
                if *meets.entry((edge.label(), letter)).or_insert_with(meet) {
                    let target = nodes.insert_full((edge.target(), word.next_position(position))).0;
                    graph.push(State::new(source), State::new(target));
                    steps.push((edge, letter));
                }
            }
            source += 1;
        }
        let all = Vec::from_iter(0..steps.len());
        let priority = |edge: usize| steps[edge].0.priority;
        let mut wrong = Numbering::from_iter(all.iter().map(|&edge| priority(edge)));
        wrong.retain(|&least| is_accepting(least) != *positive && !word.is_finite());
        let cycle = wrong.into_iter().find_map(|least| {
            let above = Vec::from_iter(all.iter().copied().filter(|&edge| priority(edge) >= least));
            graph.cycles(&above).into_iter().find_map(|component| {
                let first = *component.iter().find(|&&edge| priority(edge) == least)?;
                let back = path(&graph, &component, graph.target(first), graph.source(first));
                Some([vec![first], back].concat())
            })
        });
        let end = cycle.as_ref().map(|edges| graph.source(edges[0])).or(wrong_end)?;
        let parts = [path(&graph, &all, State::INITIAL, end), cycle.unwrap_or_default()];
        Some(parts.map(|edges| edges.into_iter().map(|edge| steps[edge]).collect()))
    }
}

/// A shortest way over the ascending `edges`, which must exist.
fn path(graph: &Graph, edges: &[usize], from: State, to: State) -> Vec<usize> {
    let mut entered_by = FxHashMap::default();
    let mut queue = VecDeque::from([from]);
    while let Some(state) = queue.pop_front().filter(|&state| state != to) {
        let outgoing = &edges[edges.partition_point(|&edge| graph.source(edge) < state)..];
        for &edge in outgoing.iter().take_while(|&&edge| graph.source(edge) == state) {
            let target = graph.target(edge);
            if target != from && *entered_by.entry(target).or_insert(edge) == edge {
                queue.push_back(target);
            }
        }
    }
    let before = |edge: &usize| entered_by.get(&graph.source(*edge)).copied();
    let mut way = Vec::from_iter(std::iter::successors(entered_by.get(&to).copied(), before));
    way.reverse();
    way
}
