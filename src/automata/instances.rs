//! Whether all instances of a word with open letters get its sign.
//!
//! The runs on the instances are the paths of a product of the automaton with the word's positions. A
//! cycle of the other sign there, or a last state with the other verdict, shows a wrong one.

use std::borrow::Cow;
use std::collections::VecDeque;
use std::sync::Arc;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::graph::Graph;
use super::labelled::{Automaton, Edge};
use super::table::recurring_priority;
use super::{Priority, State, is_accepting};
use crate::error::Result;
use crate::words::{
    JointAlphabet, Label, Lasso, Letter, Numbering, Sample, Timeline, Valuation, Word, places_of,
};

/// Runs an automaton on all instances of a word, whose letters are places in a list of labels.
pub(crate) struct OpenRunner {
    /// Complete.
    automaton: Automaton,
    live: Vec<bool>,
}

/// The instances of the lines of a sample, as one automaton sees them.
pub(crate) struct Instances<'a> {
    runner: OpenRunner,
    sample: Cow<'a, Sample>,
    /// The automaton's propositions, and then the names of the sample that it lacks.
    pub names: Arc<[String]>,
    /// Over the `names`.
    letters: Vec<Label>,
}

/// The edge and the open letter of each step, for a spoke and a cycle.
pub(crate) type OpenRun = [Vec<(Edge, Letter)>; 2];

/// A cache of whether an edge's label and an open letter have a valuation in common.
struct Overlaps<'a> {
    letters: &'a [Label],
    known: FxHashMap<(usize, Letter), bool>,
}

impl<'a> Overlaps<'a> {
    fn of(letters: &'a [Label]) -> Self {
        Self { letters, known: FxHashMap::default() }
    }
}

impl<'a> Instances<'a> {
    /// `None` unless some letter of `sample` leaves a proposition open.
    pub fn new(automaton: &Automaton, sample: &'a Sample) -> Option<Self> {
        let sample = sample.opened_to(automaton.propositions());
        let open = sample.alphabet.open_letters()?;
        let parts = [(automaton.propositions(), false), (sample.names(), false)];
        let names = JointAlphabet::of_any_size(parts).names;
        let places = Vec::from_iter(places_of(sample.names(), &names).into_iter().flatten());
        let placed = |label: &Label| label.embedded(&places, names.len());
        // A label that outgrows its limit is taken to allow anything, so that no error is overlooked.
        let letters =
            open.iter().map(|label| placed(label).unwrap_or(Label::constant(true))).collect();
        Some(Self { runner: OpenRunner::new(automaton), sample, names: names.into(), letters })
    }

    /// The valuations that make this step.
    pub fn label(&self, &(edge, letter): &(Edge, Letter)) -> Result<Label> {
        self.runner.automaton.labels[edge.label()].and(&self.letters[letter])
    }

    /// For each line, whether some instance gets the verdict that `verdict_of` gives for the line.
    pub fn have_verdict(&self, verdict_of: impl Fn(usize) -> bool + Sync) -> Vec<bool> {
        /// Fewer lines are not worth handing to another thread.
        const LINES_PER_THREAD: usize = 256;
        let has_verdict = |overlaps: &mut Overlaps, line: usize| {
            let word = self.sample.examples.get(line).word;
            let verdict = verdict_of(line);
            match self.runner.verdict_of_one_run(&word, overlaps) {
                Some(shared) => shared == verdict,
                None => self.runner.run_with(verdict, &word, overlaps).is_some(),
            }
        };
        let lines = (0..self.sample.len()).into_par_iter().with_min_len(LINES_PER_THREAD);
        lines.map_init(|| Overlaps::of(&self.letters), has_verdict).collect()
    }

    /// The least instance of the line among those on one run with this `verdict`.
    pub fn instance(&self, line: usize, verdict: bool) -> Result<Option<Word>> {
        let Some([spoke, cycle]) = self.run(line, verdict) else { return Ok(None) };
        let letters = spoke.iter().chain(&cycle).map(|step| Ok(self.label(step)?.least()));
        let letters: Vec<Valuation> = letters.collect::<Result<_>>()?;
        Ok(Some(Word::of_letters(Arc::clone(&self.names), false, &letters, spoke.len())))
    }

    /// An instance of the line that is rejected, over the automaton's propositions.
    pub fn rejected_timeline(&self, line: usize) -> Result<Option<Timeline>> {
        let timeline = |word: Word| {
            let is_true = |name, letter: Letter| word.valuations[letter].holds(name);
            Timeline::of_word(&word.lasso, self.runner.automaton.propositions.len(), is_true)
        };
        Ok(self.instance(line, false)?.map(timeline))
    }

    /// The run on some instances of the line that get this `verdict`.
    pub fn run(&self, line: usize, verdict: bool) -> Option<OpenRun> {
        let word = self.sample.examples.get(line).word;
        self.runner.run_with(verdict, &word, &mut Overlaps::of(&self.letters))
    }
}

impl OpenRunner {
    pub fn new(automaton: &Automaton) -> Self {
        let automaton = automaton.with_sink().ok().flatten().unwrap_or_else(|| automaton.clone());
        Self { live: automaton.live_states(), automaton }
    }

    /// The verdict on all instances of `word`, unless they differ.
    pub fn verdict(&self, word: &Lasso, letters: &[Label]) -> Option<bool> {
        let overlaps = &mut Overlaps::of(letters);
        self.verdict_of_one_run(word, overlaps).or_else(|| {
            let [rejects, accepts] =
                [false, true].map(|it| self.run_with(it, word, overlaps).is_some());
            (rejects != accepts).then_some(accepts)
        })
    }

    /// The edges of `state` that read some valuation of `letter`.
    fn edges_for(
        &self,
        state: State,
        letter: Letter,
        overlaps: &mut Overlaps,
    ) -> impl Iterator<Item = Edge> {
        self.automaton.edges_of(state).iter().copied().filter(move |edge| {
            let label = &self.automaton.labels[edge.label()];
            let overlap = || label.intersects(&overlaps.letters[letter]) != Ok(false);
            *overlaps.known.entry((edge.label(), letter)).or_insert_with(overlap)
        })
    }

    /// The verdict on `word`, if all its instances take the same edges. That is usual, and needs no graph.
    fn verdict_of_one_run(&self, word: &Lasso, overlaps: &mut Overlaps) -> Option<bool> {
        let mut is_shared = true;
        let mut step = |state: State, letter: Letter| {
            let mut edges = self.edges_for(state, letter, overlaps);
            let first = edges.next();
            is_shared &= first.is_some() && edges.next().is_none();
            first.map_or((state, Priority::REJECTING), |edge| (edge.target(), edge.priority))
        };
        let start = self.automaton.start;
        let verdict = match word.is_finite() {
            true => self.live[word.letters().iter().fold(start, |state, &it| step(state, it).0)],
            false => is_accepting(recurring_priority(start, word, step)),
        };
        is_shared.then_some(verdict)
    }

    /// The run on some instances of `word` that get this `verdict`.
    fn run_with(&self, verdict: bool, word: &Lasso, overlaps: &mut Overlaps) -> Option<OpenRun> {
        let Self { automaton, live, .. } = self;
        let mut nodes = Numbering::from_iter([(automaton.start, 0)]);
        let mut graph = Graph::default();
        let mut steps = Vec::new();
        let mut source = 0;
        let mut last_node = None;
        while let Some(&(state, position)) = nodes.get_index(source) {
            let Some(&letter) = word.letters().get(position) else {
                last_node = last_node.or((live[state] == verdict).then_some(State::new(source)));
                source += 1;
                continue;
            };
            for edge in self.edges_for(state, letter, overlaps) {
                let target = nodes.insert_full((edge.target(), word.next_position(position))).0;
                graph.push(State::new(source), State::new(target));
                steps.push((edge, letter));
            }
            source += 1;
        }
        let all = Vec::from_iter(0..steps.len());
        let priority = |edge: usize| steps[edge].0.priority;
        let mut fitting = Numbering::from_iter(all.iter().map(|&edge| priority(edge)));
        fitting.retain(|&least| is_accepting(least) == verdict && !word.is_finite());
        let cycle = fitting.into_iter().find_map(|least| {
            let above = Vec::from_iter(all.iter().copied().filter(|&edge| priority(edge) >= least));
            graph.cycles(&above).into_iter().find_map(|component| {
                let first = *component.iter().find(|&&edge| priority(edge) == least)?;
                let back = path(&graph, &component, graph.target(first), graph.source(first));
                Some([vec![first], back].concat())
            })
        });
        let end = cycle.as_ref().map(|edges| graph.source(edges[0])).or(last_node)?;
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
