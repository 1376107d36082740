//! From labelled edges to tables over letter classes, and back.
//!
//! A letter class is a set of valuations that no label tells apart. The labels `a` and `a & b` have three classes,
//! `!a`, `a & !b` and `a & b`, however many other propositions there are. So a table has a column for each class,
//! and not for each valuation. On the way back, the columns with one target and priority become one edge.

use rustc_hash::FxHashMap;

use super::ids::{Priority, State};
use super::labelled::{Automaton, Edge};
use super::table::Dpa;
use crate::error::Result;
use crate::limits::Limits;
use crate::words::{Alphabet, JointAlphabet, Label, Letter, Numbering};

/// The priority of a self-loop that stands for a missing edge. It is odd, but a run that leaves
/// such a loop could still accept, so languages need [`Dpa::completed`].
const MISSING: Priority = Priority::MAX;

/// How a construction reads automata. Start from the default and set fields.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Reading {
    /// Never take an automaton whose labels are all one-hot to be over plain letters.
    pub valuations: bool,
    /// Bounds on what is built.
    pub limits: Limits,
}

/// Tables for `automata` over a common alphabet. States keep their numbers, except that the
/// initial state swaps its number with state 0. Missing edges stay missing.
pub fn tabulate(automata: &[&Automaton], reading: &Reading) -> Result<(Alphabet, Vec<Dpa>)> {
    // The first automaton alone decides whether the letters are plain. The others are only congruences.
    let others = automata[1..].iter().map(|other| (other.propositions(), false));
    let JointAlphabet { names, is_plain } =
        JointAlphabet::of([automata[0].alphabet()].into_iter().chain(others))?;
    let labels: Vec<Vec<Label>> =
        automata.iter().map(|automaton| automaton.labels_over(&names)).collect::<Result<_>>()?;
    let alphabet = if is_plain && !reading.valuations {
        Alphabet::plain(names)
    } else {
        let distinct: Numbering<Label> = labels.iter().flatten().cloned().collect();
        Alphabet::cut_by(names, &Vec::from_iter(distinct), &reading.limits)?
    };
    let letters = alphabet.len();
    let mut tables = Vec::new();
    let mut letters_of: FxHashMap<&Label, Vec<u32>> = FxHashMap::default();
    let mut cells = 0;
    for (automaton, labels) in automata.iter().zip(&labels) {
        cells += automaton.states() * letters;
        reading.limits.check("the table over letter classes", 0, cells)?;
        let mut table = Vec::with_capacity(automaton.states() * letters);
        for state in State::first(automaton.states()) {
            let row = table.len();
            table.resize(row + letters, (state, MISSING));
            for edge in automaton.edges_of(automaton.table_state(state)) {
                let read = letters_of.entry(&labels[edge.label()]).or_insert_with_key(|label| {
                    let inside = |&letter: &u32| {
                        label.contains(alphabet.least(Letter::new(letter as usize)))
                    };
                    (0..letters as u32).filter(inside).collect()
                });
                let outcome = (automaton.table_state(edge.target()), edge.priority);
                read.iter().for_each(|&letter| table[row + letter as usize] = outcome);
            }
        }
        tables.push(Dpa::new(letters, table));
    }
    Ok((alphabet, tables))
}

impl Dpa {
    /// Sends the missing edges, if there are any, to a new rejecting sink, which comes last.
    pub fn completed(self) -> Self {
        if !self.priorities.contains(&MISSING) {
            return self;
        }
        let to_sink = (State::new(self.states()), Priority::REJECTING);
        let old = State::first(self.states()).flat_map(|state| self.row(state));
        let redirected = old.map(|step| if step.1 == MISSING { to_sink } else { step });
        Self::new(self.letters(), redirected.chain(vec![to_sink; self.letters()]))
    }

    /// The letters of `state` grouped by target and priority, in the order of their first letters.
    pub fn grouped_row(&self, state: State) -> Vec<((State, Priority), Vec<Letter>)> {
        let mut groups: indexmap::IndexMap<_, Vec<Letter>, rustc_hash::FxBuildHasher> =
            indexmap::IndexMap::with_capacity_and_hasher(
                self.letters().min(32),
                Default::default(),
            );
        for (letter, step) in self.row(state).enumerate().filter(|(_, step)| step.1 != MISSING) {
            groups.entry(step).or_default().push(Letter::new(letter));
        }
        groups.into_iter().collect()
    }

    /// The automaton with one edge for each source, target and priority.
    pub fn labelled(&self, alphabet: &Alphabet) -> Automaton {
        self.labelled_from(alphabet, &mut FxHashMap::default())
    }

    /// As [`Self::labelled`]. `known` keeps the labels of sets of letters for other automata.
    pub fn labelled_from(
        &self,
        alphabet: &Alphabet,
        known: &mut FxHashMap<Vec<Letter>, Label>,
    ) -> Automaton {
        let mut automaton = Automaton::new(alphabet.names().to_vec());
        let mut labels: FxHashMap<Vec<Letter>, usize> = FxHashMap::default();
        let mut row = Vec::new();
        for state in State::first(self.states()) {
            for ((target, priority), letters) in self.grouped_row(state) {
                let label = labels.entry(letters).or_insert_with_key(|letters| {
                    let label =
                        known.entry(letters.clone()).or_insert_with(|| alphabet.label(letters));
                    automaton.add_label(label.clone())
                });
                row.push(Edge::new(*label, target, priority));
            }
            automaton.push_state(row.drain(..));
        }
        automaton
    }
}

impl Automaton {
    /// The number of `state` in a table, and also the other way round.
    pub(crate) fn table_state(&self, state: State) -> State {
        match state {
            State::INITIAL => self.start,
            _ if state == self.start => State::INITIAL,
            _ => state,
        }
    }

    /// The table in which missing edges stay missing.
    pub(crate) fn partial_table(&self, reading: &Reading) -> Result<(Alphabet, Dpa)> {
        let (alphabet, mut tables) = tabulate(&[self], reading)?;
        Ok((alphabet, tables.swap_remove(0)))
    }

    /// The complete table, for the language.
    pub fn table(&self, reading: &Reading) -> Result<(Alphabet, Dpa)> {
        self.partial_table(reading).map(|(alphabet, table)| (alphabet, table.completed()))
    }

    /// The least automaton that outputs the same priorities on every word.
    pub fn minimized(&self, limits: &Limits) -> Result<Self> {
        let (alphabet, table) =
            self.partial_table(&Reading { valuations: false, limits: *limits })?;
        let mut minimized = table.minimized().labelled(&alphabet).in_place_of(self);
        minimized.name.clone_from(&self.name);
        Ok(minimized)
    }
}
