//! The active learner's hypothesis: a DPA whose states refine the leading congruence.
//!
//! It is the product of that congruence with the DPA from `layering`. Where a component has no cells, its classes are
//! the states, with priorities that fit the known words. A state has an edge for each branch of its class, and gets
//! labels only when it is shown to the teacher.

use super::leading::{Leading, LeadingRun};
use super::structure::Structure;
use crate::active::knowledge::Knowledge;
use crate::active::testing::{Edge, Rows};
use automata::search::{Attempt, Control};
use automata::words::{Label, Lasso, Letter, Numbering};
use automata::{
    Automaton, Edge as LabelledEdge, Loops, Priority, Result, State, is_accepting,
    recurring_priority,
};
use fastrand::Rng;

pub(super) struct Conjecture {
    pub rows: Rows,
    /// The leading state of each state.
    classes: Vec<State>,
}

/// A priority for each transition of [`Leading::table`] that gives the `runs` their signs, or else the runs
/// that conflict.
pub(super) fn fitted(
    leading: &Leading,
    runs: &[(LeadingRun, bool)],
) -> Result<Vec<Priority>, Vec<usize>> {
    let width = leading.width();
    let mut loops = Loops::default();
    for (run, positive) in runs {
        loops.push(
            run.cycle().iter().map(|(class, branch)| class.index() * width + branch),
            *positive,
        );
    }
    loops.peel(leading.classes.len() * width, &(Priority::ACCEPTING..Priority::MAX), &mut 0)
}

impl Conjecture {
    /// The components without cells have the `fitted` priorities.
    pub fn new(structure: &Structure, fitted: &[Priority], control: &Control) -> Attempt<Self> {
        let Structure { leading, layering, .. } = structure;
        let layered = layering.dpa(leading, control)?;
        let mut pairs = Numbering::from_iter([(State::INITIAL, State::INITIAL)]);
        let mut rows = Rows::new();
        while let Some(&(class, state)) = pairs.get_index(rows.len()) {
            let branches = &leading.classes[class].branches;
            let has_cells = layering.covers(class);
            let edge = |branch: usize| {
                let (next, priority) = layered.step(state, Letter::new(branch));
                let target = State::new(pairs.insert_full((branches[branch].target, next)).0);
                (
                    target,
                    if has_cells {
                        priority
                    } else {
                        fitted[class.index() * layered.letters() + branch]
                    },
                )
            };
            rows.push((0..branches.len()).map(edge).collect());
        }
        Ok(Self { rows, classes: pairs.into_iter().map(|(class, _)| class).collect() })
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

    /// A random letter of `edge`. Random valuations mostly break some invariant, so it is often close
    /// to the letter of this branch, or of any other.
    pub fn letter(
        &self,
        (state, place): Edge,
        leading: &Leading,
        random: &mut Rng,
        knowledge: &mut Knowledge,
    ) -> Letter {
        let class = &leading.classes[self.classes[state]];
        let names = knowledge.names.len();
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
                LabelledEdge::new(automaton.add_label(label), target, priority)
            };
            let edges = Vec::from_iter(Numbering::from_iter(row).into_iter().map(edge));
            automaton.push_state(edges);
        }
        automaton.tidied()
    }
}
