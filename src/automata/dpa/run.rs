//! Runs labelled automata on words, without letter classes.
//!
//! A run on a lasso repeats as soon as it is in the same state at the same position of the word. The least priority
//! between those two visits gives the verdict. A finite trace is accepted if its last state accepts some word.

use std::sync::OnceLock;

use rustc_hash::FxHashMap;

use super::ids::{Priority, State, is_accepting};
use super::labelled::{Automaton, Edge};
use super::table::recurring_priority;
use crate::words::{Alphabet, Lasso, Letter, Valuation, Word, places_of};

/// The run on a word, up to where it repeats or ends.
pub struct StepList {
    /// Source, letter, priority and target of each step.
    pub steps: Vec<(State, Letter, Priority, State)>,
    pub end: End,
}

#[derive(Clone, Copy)]
pub enum End {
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
pub struct Runner<'a> {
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

    pub fn read(&self, state: State, valuation: &Valuation) -> Option<(State, Priority)> {
        self.edge_for(state, valuation).map(|edge| (edge.target(), edge.priority))
    }

    pub fn edge_for(&self, state: State, valuation: &Valuation) -> Option<Edge> {
        self.edges_of(state).iter().copied().find(|e| self.labels[e.label()].contains(valuation))
    }

    /// The least valuation of each letter, over this automaton's propositions, matched by name.
    pub fn valuations(&self, alphabet: &Alphabet) -> Vec<Valuation> {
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

    /// Whether `word` is accepted, or some continuation of it if it is finite. Propositions are matched by
    /// name, and those that the word does not name are false.
    pub fn accepts(&self, word: &Word) -> bool {
        if *word.names == *self.propositions {
            return self.accepts_lasso(&word.lasso, &word.valuations);
        }
        self.accepts_lasso(&word.lasso, &self.valuations_of(word))
    }

    /// The letters of `word` over this automaton's propositions.
    pub fn valuations_of(&self, word: &Word) -> Vec<Valuation> {
        let places = places_of(&word.names, &self.propositions);
        let translated = |letter: &Valuation| {
            Valuation::new(letter.true_propositions().filter_map(|p| places[p]))
        };
        word.valuations.iter().map(translated).collect()
    }

    /// Whether the word is accepted whose letters are indices into `valuations`.
    pub fn accepts_lasso(&self, word: &Lasso, valuations: &[Valuation]) -> bool {
        self.runner().accepts(word, valuations)
    }

    pub fn runner(&self) -> Runner<'_> {
        Runner { automaton: self, live: OnceLock::new() }
    }

    pub fn steps(&self, valuations: &[Valuation], word: &Lasso) -> StepList {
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
