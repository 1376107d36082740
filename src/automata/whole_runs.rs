//! Automata about whole runs, in the form that `autfilt --to-finite` expects.
//!
//! While `alive` holds, such an automaton is a finite automaton that rejects if the run never ends. A state in which
//! a run may end has an edge `!alive` to a last state, which accepts while `alive` stays false.

use fastrand::Rng;

use super::labelled::{Automaton, Edge};
use super::{Priority, State};
use crate::error::{Error, Result};
use crate::words::{ALIVE, Label, Lasso, Letter, Numbering, Sample, Valuation, Word, ended};

impl Automaton {
    pub(crate) fn alive(&self) -> Result<usize> {
        self.propositions.iter().position(|name| name == ALIVE).ok_or_else(|| {
            Error::Invalid(
                "the automaton is not about whole runs, since it has no proposition `alive`".into(),
            )
        })
    }

    /// The complete automaton of all whole runs over the `names`.
    pub(crate) fn of_all_runs(names: &[String], alive: usize, has_empty_run: bool) -> Result<Self> {
        let mut runs = Self::new(names.to_vec());
        let step = runs.add_label(Label::literal(alive, true));
        let step = Edge::new(step, State::new(1), Priority::REJECTING);
        let nothing = runs.add_label(Label::cube(&Valuation::default().cube(names.len())));
        let end = Edge::new(nothing, State::new(2), Priority::ACCEPTING);
        runs.push_state([step].into_iter().chain(has_empty_run.then_some(end)));
        runs.push_state([step, end]);
        runs.push_state([end]);
        runs.completed_over(&[])
    }

    /// For each state, whether a run that ends there is accepted.
    fn final_states(&self) -> Vec<bool> {
        let nothing = Valuation::default();
        let after_end =
            Vec::from_iter(State::first(self.states()).map(|state| self.read(state, &nothing)));
        let mut verdicts = vec![None; self.states()];
        for start in State::first(self.states()) {
            let mut path = Numbering::default();
            let mut state = Some(start);
            while let Some(current) = state.filter(|&it| verdicts[it].is_none() && path.insert(it))
            {
                state = after_end[current].map(|(target, _)| target);
            }
            let verdict = state.is_some_and(|met: State| {
                let on_cycle =
                    path.iter().skip_while(|&&it| it != met).filter_map(|&it| after_end[it]);
                verdicts[met].unwrap_or_else(|| {
                    on_cycle.map(|(_, priority)| priority).min().is_some_and(super::is_accepting)
                })
            });
            path.into_iter().for_each(|state| verdicts[state] = Some(verdict));
        }
        verdicts.into_iter().map(|verdict| verdict == Some(true)).collect()
    }

    /// The smallest automaton that accepts the same whole runs, and no word in which `alive` is never false or
    /// comes back. This is the form that Spot's `autfilt --to-finite` expects.
    ///
    /// # Errors
    /// It has no proposition `alive`, or a label outgrows its limit.
    pub fn for_whole_runs(&self) -> Result<Self> {
        self.for_runs(true)
    }

    /// Works like [`Self::for_whole_runs`]. Unless it `keeps_empty_run`, the result rejects that.
    pub(crate) fn for_runs(&self, keeps_empty_run: bool) -> Result<Self> {
        let alive = Label::literal(self.alive()?, true);
        let is_final = self.final_states();
        let mut result = Self::new(self.propositions.clone());
        let mut in_run = Vec::new();
        for label in &self.labels {
            in_run.push(
                Some(label.and(&alive)?)
                    .filter(|label| !label.is_false())
                    .map(|label| result.add_label(label)),
            );
        }
        let last = State::new(self.states() + 1);
        let ending = Edge::new(result.add_label(alive.not()), last, Priority::ACCEPTING);
        // The start comes once more, since only there can a run be empty.
        let states = State::first(self.states())
            .map(|state| (state, true))
            .chain([(self.start, keeps_empty_run)]);
        for (state, may_end) in states {
            let step = |edge: &Edge| {
                Some(Edge::new(in_run[edge.label()]?, edge.target(), Priority::REJECTING))
            };
            result.push_state(
                self.edges_of(state)
                    .iter()
                    .filter_map(step)
                    .chain((is_final[state] && may_end).then_some(ending)),
            );
        }
        result.push_state([ending]);
        result.start = State::new(self.states());
        let mut result = result.renumbered()?.trimmed()?.tidied()?;
        result.name.clone_from(&self.name);
        Ok(result)
    }

    /// Up to `count` distinct random runs of at most `longest` steps, with half of each sign as far as there are any.
    /// Without a bound, runs are as long as the automaton and the count need.
    ///
    /// # Errors
    /// As for [`Self::for_whole_runs`].
    pub fn random_runs(&self, count: usize, longest: Option<usize>, seed: u64) -> Result<Sample> {
        const USUAL_LENGTH: usize = 12;
        /// After so many draws without a new run, the runs get longer, or the sign has no more.
        const PATIENCE: usize = 300;
        let automaton = self.for_whole_runs()?.completed()?;
        let alive = automaton.alive()?;
        let mut random = Rng::with_seed(seed);
        let mut found = [Numbering::default(), Numbering::default()];
        for (positive, runs) in [false, true].into_iter().zip(&mut found) {
            let walker = RunWalker::new(&automaton, alive, positive)?;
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
        let positives =
            positive.len().min(count.div_ceil(2).max(count.saturating_sub(negative.len())));
        let runs = positive
            .into_iter()
            .take(positives)
            .map(|run| (true, run))
            .chain(negative.into_iter().map(|run| (false, run)));
        let names: std::sync::Arc<[String]> = self.propositions.as_slice().into();
        let word = |(sign, steps): (bool, Vec<Valuation>)| {
            let trace = Lasso::new(&Vec::from_iter(Letter::first(steps.len())), &[]);
            let (lasso, letters) = ended(&trace, &steps, Some(alive));
            (sign, Word::of(names.clone(), false, &lasso, |letter| letters[letter].clone()))
        };
        Sample::from_words(runs.take(count).map(word))?.into_whole_runs()
    }
}

/// Draws runs with one verdict from a complete automaton.
struct RunWalker<'a> {
    automaton: &'a Automaton,
    /// For each state, the labels and the targets of its edges within a run.
    steps: Vec<Vec<(Label, State)>>,
    /// For each state, the steps to one in which a run has the verdict.
    distances: Vec<Option<usize>>,
}

impl<'a> RunWalker<'a> {
    fn new(automaton: &'a Automaton, alive: usize, verdict: bool) -> Result<Self> {
        let mut steps = Vec::new();
        let mut sources = vec![Vec::new(); automaton.states()];
        for state in State::first(automaton.states()) {
            let mut row = Vec::new();
            for edge in automaton.edges_of(state) {
                let label = automaton.labels[edge.label()].and(&Label::literal(alive, true))?;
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
