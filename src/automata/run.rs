//! Running labelled automata on words, without letter classes.

use std::sync::{Arc, OnceLock};

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::instances::Instances;
use super::monitor::{Monitor, Outcome};
use super::table::recurring_priority;
use super::{Automaton, Edge, Priority, State, is_accepting};
use crate::words::{
    Alphabet, Example, Lasso, Letter, Origins, Sample, Timelines, Valuation, Word, places_of,
};

/// The run on a word, up to where it repeats or ends.
pub(crate) struct StepList {
    /// Source, letter, priority and target of each step.
    pub steps: Vec<(State, Letter, Priority, State)>,
    pub end: End,
}

#[derive(Clone, Copy)]
pub(crate) enum End {
    /// The steps from this one on repeat.
    Cycle(usize),
    /// This letter has no edge.
    Stuck(Letter),
    /// A finite trace is read.
    Last,
}

impl StepList {
    pub fn cycle_start(&self) -> Option<usize> {
        if let End::Cycle(start) = self.end { Some(start) } else { None }
    }

    /// The least priority that recurs, unless the run ends.
    pub fn recurring_priority(&self) -> Option<Priority> {
        self.steps[self.cycle_start()?..].iter().map(|step| step.2).min()
    }
}

/// Gives the verdicts of an automaton on many words, and works out only once what finite traces need.
pub(crate) struct Runner<'a> {
    automaton: &'a Automaton,
    live: OnceLock<Vec<bool>>,
}

impl Runner<'_> {
    /// The letters of `word` are indices into `valuations`.
    pub fn accepts(&self, word: &Lasso, valuations: &[Valuation]) -> bool {
        let Self { automaton, live } = self;
        let sink = State::new(automaton.states());
        let step = |state: State, letter: Letter| {
            let edge = (state < sink).then(|| automaton.read(state, &valuations[letter]));
            edge.flatten().unwrap_or((sink, Priority::REJECTING))
        };
        if !word.is_finite() {
            return is_accepting(recurring_priority(automaton.start, word, step));
        }
        let last = word.letters().iter().fold(automaton.start, |state, &a| step(state, a).0);
        last < sink && live.get_or_init(|| automaton.live_states())[last]
    }
}

impl Automaton {
    /// The target and the priority of the edge that leaves `state` when just `true_propositions`
    /// hold, which are indices into [`Self::propositions`]. `None` if there is no such edge.
    pub fn step(&self, state: usize, true_propositions: &[usize]) -> Option<(usize, u32)> {
        let known = true_propositions.iter().copied().filter(|&p| p < self.propositions.len());
        let valuation = Valuation::new(known);
        let (target, priority) =
            (state < self.states()).then(|| self.read(State::new(state), &valuation))??;
        Some((target.index(), priority.value()))
    }

    pub(crate) fn read(&self, state: State, valuation: &Valuation) -> Option<(State, Priority)> {
        self.edge_for(state, valuation).map(|edge| (edge.target(), edge.priority))
    }

    pub(crate) fn edge_for(&self, state: State, valuation: &Valuation) -> Option<Edge> {
        self.edges_of(state).iter().copied().find(|e| self.labels[e.label()].contains(valuation))
    }

    /// The least valuation of each letter, over this automaton's propositions, matched by name.
    pub(crate) fn valuations(&self, alphabet: &Alphabet) -> Vec<Valuation> {
        if alphabet.names() == self.propositions {
            return Letter::first(alphabet.len())
                .map(|letter| alphabet.least(letter).clone())
                .collect();
        }
        let numbers = places_of(alphabet.names(), &self.propositions);
        let translate = |letter| {
            let theirs = alphabet.least(letter).true_propositions();
            Valuation::new(theirs.filter_map(|proposition| numbers[proposition]))
        };
        Letter::first(alphabet.len()).map(translate).collect()
    }

    /// Whether every positive word of `sample` is accepted and every negative one rejected, however its open letters
    /// are filled in. Propositions are matched by name. Those that the sample's header does not list are false.
    pub fn is_consistent_with(&self, sample: &Sample) -> bool {
        self.misclassified_indices(sample).is_empty()
    }

    /// The words of `sample` that get the other sign.
    pub fn misclassified(&self, sample: &Sample) -> Sample {
        sample.select(self.misclassified_indices(sample).into_iter())
    }

    /// The words of `sample`, each with the sign that this automaton does not give it. That signs the
    /// counterexamples of a teacher that only says where a hypothesis is wrong.
    ///
    /// If the instances of a line with open letters differ in their verdicts, only the least is signed.
    pub fn refutation(&self, sample: &Sample) -> Sample {
        let valuations = self.valuations(&sample.alphabet);
        let runner = self.runner();
        let opposite =
            |Example { word, .. }| Example { positive: !runner.accepts(&word, &valuations), word };
        let mut signed = Sample::unchecked(
            sample.alphabet.clone(),
            sample.examples.iter().map(opposite).collect(),
        );
        let are_other_names_open = sample.origins.are_other_names_open;
        signed.origins = Arc::new(Origins { are_other_names_open, ..Origins::default() });
        let Some(instances) = Instances::new(self, &signed) else { return signed };
        let is_mixed = instances.have_verdict(|line| signed.examples.is_positive(line));
        if !is_mixed.contains(&true) {
            return signed;
        }
        let least = signed.words().zip(&is_mixed).filter(|pair| *pair.1).map(|pair| pair.0);
        let uniform = signed.select((0..signed.len()).filter(|&line| !is_mixed[line]));
        let united =
            Sample::gathered(least.collect()).and_then(|it| Sample::united(&[&uniform, &it]));
        united.expect("both have the names of the sample")
    }

    /// For each line of `sample`, whether one of its words gets the verdict that `verdict_of` gives for the line.
    pub(crate) fn has_word_with(
        &self,
        sample: &Sample,
        verdict_of: impl Fn(usize) -> bool + Sync,
    ) -> Vec<bool> {
        /// Fewer words are not worth handing to another thread.
        const WORDS_PER_THREAD: usize = 512;
        let accepts = self.judge_of(sample);
        let of_instances = Instances::new(self, sample).map(|it| it.have_verdict(&verdict_of));
        let has_word = |line: usize| match &of_instances {
            // A recorded run has no open letters, and its comparisons are not among its letters.
            Some(found) if sample.run(line).is_none() => found[line],
            _ => accepts(line) == verdict_of(line),
        };
        (0..sample.len()).into_par_iter().with_min_len(WORDS_PER_THREAD).map(has_word).collect()
    }

    /// The places in `sample` of the words that get the other sign, ascending.
    pub(crate) fn misclassified_indices(&self, sample: &Sample) -> Vec<usize> {
        let is_wrong = self.has_word_with(sample, |line| !sample.examples.is_positive(line));
        (0..sample.len()).filter(|&line| is_wrong[line]).collect()
    }

    /// The places in `sample` of the lines of which no word is accepted, whatever their signs.
    pub(crate) fn lines_without_accepted_word(&self, sample: &Sample) -> Vec<usize> {
        let has_accepted_word = self.has_word_with(sample, |_| true);
        (0..sample.len()).filter(|&line| !has_accepted_word[line]).collect()
    }

    /// Tells whether the word at some place of `sample` is accepted. Comparisons are evaluated on its run.
    pub(crate) fn judge_of(&self, sample: &Sample) -> impl Fn(usize) -> bool + Sync {
        let valuations = self.valuations(&sample.alphabet);
        let runner = self.runner();
        let timelines = Timelines::new(sample, &self.propositions);
        let monitor = timelines.needs_runs.then(|| Monitor::new(self.clone()));
        move |line| match timelines.run(line).and(monitor.as_ref()) {
            Some(monitor) => monitor.outcome(&timelines.of(line)) == Outcome::Accepted,
            None => runner.accepts(&sample.examples.get(line).word, &valuations),
        }
    }

    /// Whether `word` is accepted, or some continuation of it if it is finite. Propositions are matched by
    /// name, and those that the word does not name are false.
    ///
    /// ```
    /// let automaton = dpainf::learn(&"+ (ab)^w\n- (a)^w".parse()?, &Default::default())?.automaton;
    /// assert!(automaton.accepts(&"a(ba)^w".parse()?));
    /// # Ok::<(), dpainf::Error>(())
    /// ```
    pub fn accepts(&self, word: &Word) -> bool {
        if *word.names == *self.propositions {
            return self.accepts_lasso(&word.lasso, &word.valuations);
        }
        self.accepts_lasso(&word.lasso, &self.valuations_of(word))
    }

    /// The letters of `word` over this automaton's propositions.
    pub(crate) fn valuations_of(&self, word: &Word) -> Vec<Valuation> {
        let places = places_of(&word.names, &self.propositions);
        let translated = |letter: &Valuation| {
            Valuation::new(letter.true_propositions().filter_map(|p| places[p]))
        };
        word.valuations.iter().map(translated).collect()
    }

    /// Whether the word is accepted whose letters are indices into `valuations`.
    pub(crate) fn accepts_lasso(&self, word: &Lasso, valuations: &[Valuation]) -> bool {
        self.runner().accepts(word, valuations)
    }

    pub(crate) fn runner(&self) -> Runner<'_> {
        Runner { automaton: self, live: OnceLock::new() }
    }

    pub(crate) fn steps(&self, valuations: &[Valuation], word: &Lasso) -> StepList {
        let mut steps = Vec::new();
        let mut first_visit = FxHashMap::default();
        let mut state = self.start;
        let mut position = 0;
        loop {
            let first = *first_visit.entry((state, position)).or_insert(steps.len());
            if first < steps.len() {
                return StepList { steps, end: End::Cycle(first) };
            }
            let Some(&letter) = word.letters().get(position) else {
                return StepList { steps, end: End::Last };
            };
            let Some((target, priority)) = self.read(state, &valuations[letter]) else {
                return StepList { steps, end: End::Stuck(letter) };
            };
            steps.push((state, letter, priority, target));
            state = target;
            position = word.next_position(position);
        }
    }
}
