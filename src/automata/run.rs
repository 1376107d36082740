//! Running labelled automata on words, without letter classes.

use std::cell::OnceCell;

use rustc_hash::FxHashMap;

use super::instances::Instances;
use super::table::recurring_priority;
use super::{Automaton, Edge, Priority, State, is_accepting};
use crate::words::{Alphabet, Example, Lasso, Letter, Sample, Valuation, Word, places_of};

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
    live: OnceCell<Vec<bool>>,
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
        let numbers = places_of(alphabet.names(), &self.propositions);
        let translate = |letter| {
            let theirs = alphabet.least(letter).true_propositions();
            Valuation::new(theirs.filter_map(|proposition| numbers[proposition]))
        };
        Letter::first(alphabet.len()).map(translate).collect()
    }

    /// Whether every positive word of `sample` is accepted and every negative one rejected.
    /// Propositions are matched by name, and those that the sample does not name are false.
    pub fn is_consistent_with(&self, sample: &Sample) -> bool {
        self.misclassified_indices(sample).next().is_none()
    }

    /// The words of `sample` that get the other sign.
    pub fn misclassified(&self, sample: &Sample) -> Sample {
        sample.select(self.misclassified_indices(sample))
    }

    /// The words of `sample`, each with the sign that this automaton does not give it. That signs the
    /// counterexamples of a teacher that only says where a hypothesis is wrong.
    pub fn refutation(&self, sample: &Sample) -> Sample {
        let (valuations, runner) = (self.valuations(&sample.alphabet), self.runner());
        let opposite =
            |Example { word, .. }| Example { positive: !runner.accepts(&word, &valuations), word };
        Sample::unchecked(sample.alphabet.clone(), sample.examples.iter().map(opposite).collect())
    }

    pub(crate) fn misclassified_indices(&self, sample: &Sample) -> impl Iterator<Item = usize> {
        let (valuations, runner) = (self.valuations(&sample.alphabet), self.runner());
        let mut open = Instances::new(self, &sample.alphabet);
        (0..sample.len()).filter(move |&index| {
            let example = sample.examples.get(index);
            runner.accepts(&example.word, &valuations) != example.positive
                || open.as_mut().is_some_and(|open| open.wrong_run(&example).is_some())
        })
    }

    /// Whether `word` is accepted, or some continuation of it if it is finite. Names are matched as in
    /// [`Self::is_consistent_with`].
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
        let own = |letter: &Valuation| {
            Valuation::new(letter.true_propositions().filter_map(|p| places[p]))
        };
        word.valuations.iter().map(own).collect()
    }

    /// Whether the word is accepted whose letters are indices into `valuations`.
    pub(crate) fn accepts_lasso(&self, word: &Lasso, valuations: &[Valuation]) -> bool {
        self.runner().accepts(word, valuations)
    }

    pub(crate) fn runner(&self) -> Runner<'_> {
        Runner { automaton: self, live: OnceCell::new() }
    }

    pub(crate) fn steps(&self, valuations: &[Valuation], word: &Lasso) -> StepList {
        let mut steps = Vec::new();
        let mut first_visit = FxHashMap::default();
        let (mut state, mut position) = (self.start, 0);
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
            (state, position) = (target, word.next_position(position));
        }
    }
}
