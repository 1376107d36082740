//! Running labelled automata on words, without letter classes.

use rustc_hash::FxHashMap;

use super::table::recurring_priority;
use super::{Automaton, Edge, Priority, State, is_accepting};
use crate::words::{Alphabet, Example, Lasso, Letter, Sample, Valuation, Word, places_of};

/// The run on a lasso, up to where it repeats or ends.
pub(crate) struct StepList {
    /// Source, letter, priority and target of each step.
    pub steps: Vec<(State, Letter, Priority, State)>,
    /// Where the repeating part of `steps` begins, or the letter that had no edge.
    pub cycle_start: Result<usize, Letter>,
}

impl StepList {
    /// The least priority that recurs, unless the run ends.
    pub fn recurring_priority(&self) -> Option<Priority> {
        self.steps[self.cycle_start.ok()?..].iter().map(|step| step.2).min()
    }

    pub fn accepts(&self) -> bool {
        self.recurring_priority().is_some_and(is_accepting)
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
        let valuations = self.valuations(&sample.alphabet);
        let opposite = |Example { word, .. }| Example {
            positive: !self.accepts_lasso(&word, &valuations),
            word,
        };
        Sample::unchecked(sample.alphabet.clone(), sample.examples.iter().map(opposite).collect())
    }

    pub(crate) fn misclassified_indices(&self, sample: &Sample) -> impl Iterator<Item = usize> {
        let valuations = self.valuations(&sample.alphabet);
        (0..sample.len()).filter(move |&index| {
            let Example { word, positive } = sample.examples.get(index);
            self.accepts_lasso(&word, &valuations) != positive
        })
    }

    /// Whether `word` is accepted. Names are matched as in [`Self::is_consistent_with`].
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
        let sink = State::new(self.states());
        let step = |state: State, letter: Letter| {
            let edge = (state < sink).then(|| self.read(state, &valuations[letter]));
            edge.flatten().unwrap_or((sink, Priority::REJECTING))
        };
        is_accepting(recurring_priority(self.start, word, step))
    }

    pub(crate) fn steps(&self, valuations: &[Valuation], word: &Lasso) -> StepList {
        let mut steps = Vec::new();
        let mut first_visit = FxHashMap::default();
        let (mut state, mut position) = (self.start, 0);
        loop {
            let first = *first_visit.entry((state, position)).or_insert(steps.len());
            if first < steps.len() {
                return StepList { steps, cycle_start: Ok(first) };
            }
            let letter = word.letters()[position];
            let Some((target, priority)) = self.read(state, &valuations[letter]) else {
                return StepList { steps, cycle_start: Err(letter) };
            };
            steps.push((state, letter, priority, target));
            (state, position) = (target, word.next_position(position));
        }
    }
}
