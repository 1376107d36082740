//! From machines to automata with labelled edges.

use super::features::Features;
use super::machine::{Guard, MAX_FEATURES, Machine, Outcome, members};
use crate::automata::{Automaton, Edge, Priority};
use crate::error::Result;
use crate::words::Label;

impl Machine {
    /// The automaton over the propositions `names`. No priority is below `least`.
    pub fn labelled(
        &self,
        features: &Features,
        names: &[String],
        least: Priority,
    ) -> Result<Automaton> {
        let mut atoms = vec![Label::constant(true); 64];
        for (atom, &proposition) in atoms.iter_mut().zip(&features.sources) {
            *atom = Label::literal(proposition, true);
        }
        for term in self.used_terms() {
            atoms[MAX_FEATURES + term] = label_of(self.terms[term], &atoms)?;
        }
        let mut automaton = Automaton::new(names.to_vec());
        let mut row = Vec::new();
        let edge = |automaton: &mut Automaton, label: Label, outcome| {
            let (target, priority) = self.transition(outcome, least);
            (!label.is_false()).then(|| Edge::new(automaton.add_label(label), target, priority))
        };
        for state in 0..self.states() {
            let mut open = Label::constant(true);
            for rule in self.rules_of(state) {
                let guard = label_of(rule.guard, &atoms)?;
                row.extend(edge(&mut automaton, open.and(&guard)?, rule.outcome));
                open = open.without(&guard)?;
            }
            automaton.push_state(row.drain(..));
        }
        for accepting in [false, true] {
            let stays = edge(&mut automaton, Label::constant(true), Outcome::sink(accepting));
            automaton.push_state(stays);
        }
        Ok(automaton)
    }
}

fn label_of(guard: Guard, atoms: &[Label]) -> Result<Label> {
    members(guard.atoms()).try_fold(Label::constant(true), |label, atom| {
        if guard.holds >> atom & 1 == 1 {
            label.and(&atoms[atom])
        } else {
            label.without(&atoms[atom])
        }
    })
}
