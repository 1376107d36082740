//! The parts of an automaton: one for each component of its residual congruence.
//!
//! A run stays in one component in the end, and may enter it at any state of the right class. So each
//! can be reduced on its own. Of the states over a component, any set suffices that is left only with
//! the component (the "skip merger" of Tollkötter and Löding 2019).

use std::sync::Arc;

use super::classes::ClassTable;
use super::part::{Leading, Part};
use super::reducible::Row;
use crate::dpa::{Dpa, Priority, State, Ts, components};
use crate::words::{Letter, Numbering};

/// Where a class is in its component.
#[derive(Clone, Default)]
struct Place {
    component: usize,
    /// What each of its letters is there, or else the class to which the letter leaves.
    letters: Vec<Result<Letter, usize>>,
}

pub(super) struct Decomposition {
    places: Vec<Place>,
    /// For each component, its classes, and its part unless it has no cycle.
    classes: Vec<Vec<usize>>,
    pub parts: Vec<Option<Part>>,
}

impl Decomposition {
    pub fn of(table: &ClassTable) -> Self {
        let mut this = Self {
            places: vec![Place::default(); table.classes()],
            classes: Vec::new(),
            parts: Vec::new(),
        };
        for states in closed_sets(table) {
            this.add(table, &states);
        }
        this
    }

    /// Adds the component over which the ascending `states` are.
    fn add(&mut self, table: &ClassTable, states: &[State]) {
        let mut classes = Numbering::default();
        let mut members = Vec::new();
        let class_of = Vec::from_iter(
            states.iter().map(|&state| classes.insert_full(table.class_of[state]).0),
        );
        members.resize(classes.len(), Vec::new());
        states.iter().zip(&class_of).for_each(|(&state, &class)| members[class].push(state));

        let kept = self.place_letters(table, &classes, &members);
        let widths = Vec::from_iter(kept.iter().map(Vec::len));
        let width = widths.iter().copied().max().unwrap_or(0);
        self.classes.push(classes.into_iter().collect());
        self.parts.push((width > 0).then(|| {
            let step = |place: State, letter: Letter| {
                let of_class = &kept[class_of[place]];
                let (target, priority) = table
                    .dpa
                    .step(states[place], of_class[letter.min(Letter::new(of_class.len() - 1))]);
                (State::new(states.binary_search(&target).expect("the set is closed")), priority)
            };
            let dpa = Dpa::from_fn(states.len(), width, step);
            let first =
                |class: State| states.binary_search(&members[class][0]).expect("it is one of them");
            let ts = Ts::from_fn(widths.len(), width, |class, a| {
                State::new(class_of[dpa.ts.next(State::new(first(class)), a)])
            });
            Part { dpa, class_of, leading: Arc::new(Leading { ts, widths }) }
        }));
    }

    /// Gives the `classes` of the next component their places. Letters that all `members` of a class
    /// treat alike become one, and the result has one letter of each such set.
    fn place_letters(
        &mut self,
        table: &ClassTable,
        classes: &Numbering<usize>,
        members: &[Vec<State>],
    ) -> Vec<Vec<Letter>> {
        let mut kept: Vec<Vec<Letter>> = vec![Vec::new(); classes.len()];
        for (class, &outer) in classes.iter().enumerate() {
            let mut columns = Numbering::default();
            let letter = |letter: Letter| {
                let column = Vec::from_iter(
                    members[class].iter().map(|&state| table.dpa.step(state, letter)),
                );
                let reached = table.class_of[column[0].0];
                if !classes.contains(&reached) {
                    return Err(reached);
                }
                let (number, is_new) = columns.insert_full(column);
                kept[class].extend(is_new.then_some(letter));
                Ok(Letter::new(number))
            };
            let letters = Letter::first(table.widths[outer]).map(letter).collect();
            self.places[outer] = Place { component: self.parts.len(), letters };
        }
        kept
    }

    /// The states of the automaton that the parts make together.
    pub fn states(&self) -> usize {
        self.parts.iter().map(|part| part.as_ref().map_or(1, Part::states)).sum()
    }

    /// Its state for the class of the `start`, and the rows of all its states.
    pub fn assembled(&self, start: usize) -> (State, impl Iterator<Item = Row>) {
        // The component and the state there, for each state. Any state of a class will do as its entry.
        let mut states = Vec::new();
        let mut first = Vec::new();
        let mut entry = vec![0; self.places.len()];
        for (part, classes) in self.parts.iter().zip(&self.classes) {
            let class_of = part.as_ref().map_or(&[0][..], |part| &part.class_of);
            first.push(states.len());
            for (state, &class) in class_of.iter().enumerate().rev() {
                entry[classes[class]] = states.len() + state;
            }
            states.extend(State::along(class_of.iter().map(|&class| classes[class])));
        }
        let start = State::new(entry[start]);
        let row = move |(state, class): (State, usize)| -> Row {
            let Place { component, letters, .. } = &self.places[class];
            let step = |letter: &Result<Letter, usize>| match *letter {
                Ok(letter) => {
                    let part = self.parts[*component].as_ref().expect("a letter stays in it");
                    let (target, priority) = part.dpa.step(state, letter);
                    (State::new(first[*component] + target.index()), priority)
                }
                Err(reached) => (State::new(entry[reached]), Priority::ACCEPTING),
            };
            (class, letters.iter().map(step).collect())
        };
        (start, states.into_iter().map(row))
    }
}

/// For each component of the classes, the fewest states over it that no edge within it leaves.
fn closed_sets(table: &ClassTable) -> Vec<Vec<State>> {
    let ts = &table.dpa.ts;
    let class_of = &table.class_of;
    let (leading, members) = ts.quotient(|state| class_of[state]);
    let mut component_of_class = vec![0; members.len()];
    members
        .iter()
        .zip(components(&leading))
        .for_each(|(&state, component)| component_of_class[class_of[state]] = component);
    let outer = |state: State| component_of_class[class_of[state]];
    let inner = components(ts);

    let mut states = Vec::from_iter(State::first(ts.states()));
    let mut best = vec![Vec::new(); members.len()];
    states.sort_by_key(|&state| inner[state]);
    for set in states.chunk_by(|&p, &q| inner[p] == inner[q]) {
        let mut targets = set.iter().flat_map(|&state| {
            Letter::first(ts.letters()).map(move |a| ts.next(State::new(state.index()), a))
        });
        let is_closed = targets.all(|target| {
            inner[target] == inner[set[0]] || outer(target) != outer(State::new(set[0].index()))
        });
        let best = &mut best[outer(State::new(set[0].index()))];
        if is_closed && (best.is_empty() || set.len() < best.len()) {
            *best = set.to_vec();
        }
    }
    best.retain(|set| !set.is_empty());
    best
}
