//! A DPA whose states refine the leading congruence, with an edge for each branch of their class.

use fastrand::Rng;

use super::copies::Copies;
use super::knowledge::Knowledge;
use super::leading::Leading;
use super::testing::{Edge, Rows};
use crate::automata::{self, Automaton, Dpa, Priority, State, is_accepting, recurring_priority};
use crate::error::Result;
use crate::words::{Label, Lasso, Letter, Numbering};

pub(super) struct Conjecture {
    pub rows: Rows,
    /// The leading state of each state.
    classes: Vec<State>,
}

impl Conjecture {
    /// The product of `copies` and `join`. Where `own` gives a class and an edge no priority, the join does.
    pub fn new(
        leading: &Leading,
        copies: &Copies,
        join: Option<&Dpa>,
        own: impl Fn(State, usize) -> Option<Priority>,
    ) -> Self {
        let (mut pairs, mut rows) =
            (Numbering::from_iter([(State::INITIAL, State::INITIAL)]), Rows::new());
        while let Some(&(copy, state)) = pairs.get_index(rows.len()) {
            let (class, first) = (copies.classes[copy], copies.first_edge[copy]);
            let edge = |place: usize| {
                let (next, joined) = join.map_or((State::INITIAL, Priority::ACCEPTING), |join| {
                    join.step(state, Letter::new(place))
                });
                let target = pairs.insert_full((copies.targets[first + place], next)).0;
                (State::new(target), own(class, first + place).unwrap_or(joined))
            };
            rows.push((0..leading.classes[class].branches.len()).map(edge).collect());
        }
        Self { rows, classes: pairs.into_iter().map(|(copy, _)| copies.classes[copy]).collect() }
    }

    pub fn edges(&self) -> usize {
        self.rows.iter().map(Vec::len).sum()
    }

    pub fn accepts(&self, word: &Lasso, leading: &Leading, knowledge: &Knowledge) -> bool {
        let step = |state: State, letter| {
            self.rows[state][leading.branch_of(self.classes[state], letter, knowledge)]
        };
        is_accepting(recurring_priority(State::INITIAL, word, step))
    }

    /// The letter that stands for `edge`.
    pub fn standing(&self, (state, place): Edge, leading: &Leading) -> Letter {
        leading.classes[self.classes[state]].branches[place].letter
    }

    /// A random letter of `edge`. Random valuations mostly break some invariant, so it is often close
    /// to the letter of this branch, or of any other.
    pub fn letter(
        &self,
        (state, place): Edge,
        leading: &Leading,
        random: &mut Rng,
        knowledge: &mut Knowledge,
    ) -> Letter {
        let (class, names) = (&leading.classes[self.classes[state]], knowledge.names.len());
        let kind = random.u32(..6);
        if kind == 0 || knowledge.is_plain || names == 0 {
            return class.branches[place].letter;
        }
        let mut valuation = class.diagram.standing()[place].clone();
        if kind > 3 {
            for _ in 0..8 {
                let other =
                    &leading.classes[random.u32(..leading.classes.len() as u32) as usize].diagram;
                let branch = random.u32(..other.standing().len() as u32) as usize;
                valuation = other.standing()[branch].clone();
                other.steer(&mut valuation, branch, random);
                if class.diagram.branch_of(&valuation) == place {
                    return knowledge.letter(valuation);
                }
            }
        }
        let rarity = [2, 4, names as u32][kind as usize % 3];
        for proposition in (0..names).filter(|_| random.u32(..rarity) == 0) {
            valuation.set(proposition, !valuation.holds(proposition));
        }
        class.diagram.steer(&mut valuation, place, random);
        knowledge.letter(valuation)
    }

    pub fn automaton(&self, leading: &Leading, knowledge: &Knowledge) -> Result<Automaton> {
        let mut automaton = Automaton::new(knowledge.names.to_vec());
        for (row, &class) in self.rows.iter().zip(&self.classes) {
            let edge = |&(target, priority): &(State, Priority)| {
                let chosen = |branch: usize| row[branch] == (target, priority);
                let label = match knowledge.is_plain {
                    true => Label::one_hot(&Vec::from_iter((0..row.len()).map(chosen))),
                    false => leading.classes[class].diagram.label(chosen),
                };
                automata::Edge::new(automaton.add_label(label), target, priority)
            };
            let edges = Vec::from_iter(Numbering::from_iter(row).into_iter().map(edge));
            automaton.push_state(edges);
        }
        automaton.tidied()
    }
}
