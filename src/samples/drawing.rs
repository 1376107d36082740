//! Seeded random samples from an automaton, with both signs balanced.
//!
//! A whole run is drawn for a length and a sign. Each step takes an edge from which a state with that verdict can still
//! be reached in the steps that are left, so no draw is wasted.

use crate::sample::Sample;
use automata::words::{Alphabet, Label, Lasso, Letter, Numbering, Valuation, Word, ended};
use automata::{
    Automaton, Lengths, Reading, Result, State, random_words, random_words_of_valuations,
};
use fastrand::Rng;

/// Up to `count` distinct lassos. Each letter is a plain letter, or one valuation.
pub fn random_sample(
    target: &Automaton,
    count: usize,
    lengths: Lengths,
    seed: u64,
    reading: &Reading,
) -> Result<Sample> {
    if reading.valuations || !target.is_plain() {
        let (valuations, words) =
            random_words_of_valuations(target, count, lengths, seed, &reading.limits)?;
        let alphabet = Alphabet::of_valuations(target.propositions().to_vec(), valuations.clone());
        return Ok(Sample::over_classes(alphabet, &valuations, words.into_iter().collect()));
    }
    let (alphabet, table) = target.table(reading)?;
    let words = random_words(&table, count, lengths, seed, &reading.limits)?;
    Sample::new(alphabet, words.into_iter().collect())
}

/// Up to `count` distinct random runs of at most `longest` steps, with half of each sign as far as there are any.
/// Without a bound, runs are as long as the automaton and the count need.
pub fn random_runs(
    target: &Automaton,
    count: usize,
    longest: Option<usize>,
    seed: u64,
) -> Result<Sample> {
    const USUAL_LENGTH: usize = 12;
    /// After so many draws without a new run, the runs get longer, or the sign has no more.
    const PATIENCE: usize = 300;
    let automaton = target.for_whole_runs()?.completed()?;
    let run_marker = automaton.run_marker()?;
    let mut random = Rng::with_seed(seed);
    let mut found = [Numbering::default(), Numbering::default()];
    for (positive, runs) in [false, true].into_iter().zip(&mut found) {
        let walker = RunWalker::new(&automaton, run_marker, positive)?;
        let mut length = longest.unwrap_or(USUAL_LENGTH);
        let mut failures = 0;
        while runs.len() < count && failures < 4 * PATIENCE {
            let run = walker.run(random.u32(..=length as u32) as usize, &mut random);
            let is_new = run.is_some_and(|run| {
                longest.is_none_or(|most| run.len() <= most) && runs.insert(run)
            });
            failures = if is_new { 0 } else { failures + 1 };
            if failures % PATIENCE == PATIENCE - 1 {
                length = longest.unwrap_or(length + USUAL_LENGTH);
            }
        }
    }
    let [negative, positive] = found;
    let positives = positive.len().min(count.div_ceil(2).max(count.saturating_sub(negative.len())));
    let runs = positive
        .into_iter()
        .take(positives)
        .map(|run| (true, run))
        .chain(negative.into_iter().map(|run| (false, run)));
    let names: std::sync::Arc<[String]> = target.propositions.as_slice().into();
    let word = |(sign, steps): (bool, Vec<Valuation>)| {
        let trace = Lasso::new(&Vec::from_iter(Letter::first(steps.len())), &[]);
        let (lasso, letters) = ended(&trace, &steps, Some(run_marker));
        (sign, Word::of(names.clone(), false, &lasso, |letter| letters[letter].clone()))
    };
    Sample::from_words(runs.take(count).map(word))?.into_whole_runs()
}

/// Draws runs with one verdict from a complete automaton.
pub(crate) struct RunWalker<'a> {
    automaton: &'a Automaton,
    /// For each state, the labels and the targets of its edges within a run.
    steps: Vec<Vec<(Label, State)>>,
    /// For each state, the steps to one in which a run has the verdict.
    distances: Vec<Option<usize>>,
}

impl<'a> RunWalker<'a> {
    fn new(automaton: &'a Automaton, run_marker: usize, verdict: bool) -> Result<Self> {
        let mut steps = Vec::new();
        let mut sources = vec![Vec::new(); automaton.states()];
        for state in State::first(automaton.states()) {
            let mut row = Vec::new();
            for edge in automaton.edges_of(state) {
                let label =
                    automaton.labels[edge.label()].and(&Label::literal(run_marker, true))?;
                if !label.is_false() {
                    sources[edge.target()].push(state);
                    row.push((label, edge.target()));
                }
            }
            steps.push(row);
        }
        let mut distances = Vec::from_iter(
            automaton.final_states().into_iter().map(|accepts| (accepts == verdict).then_some(0)),
        );
        let mut queue = std::collections::VecDeque::from_iter(
            State::first(automaton.states()).filter(|&state| distances[state].is_some()),
        );
        while let Some(state) = queue.pop_front() {
            for &source in &sources[state] {
                if distances[source].is_none() {
                    distances[source] = distances[state].map(|distance| distance + 1);
                    queue.push_back(source);
                }
            }
        }
        Ok(Self { automaton, steps, distances })
    }

    /// A run of at most this `length`, or a shortest one if that is longer.
    fn run(&self, length: usize, random: &mut Rng) -> Option<Vec<Valuation>> {
        let mut state = self.automaton.start;
        let mut run = Vec::new();
        for left in (0..length.max(self.distances[state]?)).rev() {
            let in_time = |(_, target): &&(Label, State)| {
                self.distances[*target].is_some_and(|distance| distance <= left)
            };
            let choices = Vec::from_iter(self.steps[state].iter().filter(in_time));
            let Some((label, target)) =
                choices.get(random.u32(..choices.len().max(1) as u32) as usize)
            else {
                break;
            };
            run.push(label.draw_uniformly(self.automaton.propositions.len(), random));
            state = *target;
        }
        Some(run)
    }
}
