//! From machines to automata with labelled edges, and back.
//!
//! The first rule of a state that admits a letter takes it. So a rule's label is its guard without the guards before it.
//! On the way back, each cube of a label becomes a rule, and the longest label becomes the last rule, which needs no guard.

use automata::words::{Alphabet, Cube, Label};
use automata::{Automaton, Edge, Priority, Result, State, is_accepting};

use super::features::Features;
use super::machine::{
    Guard, MAX_FEATURES, MAX_PRIORITIES, MAX_RULES, MAX_STATES, Machine, Outcome, Rule, members,
};

impl Machine {
    /// The automaton over the names of `alphabet`, which the sources of the `features` number.
    /// No priority is below `least`.
    pub fn labelled(
        &self,
        features: &Features,
        alphabet: &Alphabet,
        least: Priority,
    ) -> Result<Automaton> {
        let mut atoms = vec![Label::constant(true); 64];
        for (atom, &proposition) in atoms.iter_mut().zip(&features.sources) {
            *atom = Label::literal(proposition, true);
        }
        for term in self.used_terms() {
            atoms[MAX_FEATURES + term] = label_of(self.terms[term], &atoms)?;
        }
        let mut automaton = Automaton::new(alphabet.names().to_vec());
        let mut row = Vec::new();
        let edge = |automaton: &mut Automaton, label: Label, outcome| {
            let (target, priority) = self.transition(outcome, least);
            (!label.is_false()).then(|| Edge::new(automaton.add_label(label), target, priority))
        };
        for state in 0..self.states() {
            let mut open = alphabet.domain();
            for rule in self.rules_of(State::new(state)) {
                let guard = label_of(rule.guard, &atoms)?;
                row.extend(edge(&mut automaton, open.and(&guard)?, rule.outcome));
                open = open.without(&guard)?;
            }
            automaton.push_state(row.drain(..));
        }
        for accepting in [false, true] {
            let stays = edge(&mut automaton, alphabet.domain(), Outcome::sink(accepting));
            automaton.push_state(stays);
        }
        Ok(automaton)
    }

    /// A machine for a complete `automaton` that starts in state 0. `None` if that is too large, or
    /// tests more than the `features`. Each cube of a label becomes a rule, except in a state's
    /// longest label.
    pub fn of_automaton(
        automaton: &Automaton,
        features: &Features,
        is_plain: bool,
    ) -> Option<Self> {
        if automaton.states() > MAX_STATES || automaton.priorities() > MAX_PRIORITIES {
            return None;
        }
        let guards = |edge: &Edge| guards_of(automaton, edge, features, is_plain);
        let outcome = |edge: &Edge| match automaton.edges_of(edge.target()) {
            [stays] if stays.target() == edge.target() => {
                Outcome::sink(is_accepting(stays.priority))
            }
            _ => Outcome {
                target: edge.target().index() as u8,
                priority: edge.priority.value() as u8,
            },
        };
        let mut rules = Vec::new();
        for state in 0..automaton.states() {
            let edges = automaton
                .edges_of(State::new(state))
                .iter()
                .map(|edge| Some((guards(edge)?, outcome(edge))));
            let mut edges: Vec<_> = edges.collect::<Option<_>>()?;
            edges.sort_by_key(|(guards, _)| {
                guards.iter().map(|guard| guard.len() + 1).sum::<usize>()
            });
            edges.last_mut()?.0 = vec![Guard::default()];
            for (guards, outcome) in edges {
                rules.extend(guards.into_iter().map(|guard| Rule {
                    guard,
                    state: state as u8,
                    outcome,
                }));
            }
        }
        let mut machine =
            (rules.len() <= MAX_RULES).then(|| Self::new(rules, Default::default()))?;
        machine.tidy();
        Some(machine)
    }
}

/// A guard for each cube or plain letter of the label of `edge`, if the `features` can say them all.
fn guards_of(
    automaton: &Automaton,
    edge: &Edge,
    features: &Features,
    is_plain: bool,
) -> Option<Vec<Guard>> {
    let literal = |proposition: usize, positive: bool| {
        let atom = 1 << features.sources.iter().position(|&source| source == proposition)?;
        Some(Guard::around(if positive { atom } else { 0 }, atom))
    };
    let label = &automaton.labels[edge.label()];
    if is_plain {
        let letters = label.one_hot_members(automaton.propositions.len())?;
        return letters.into_iter().map(|letter| literal(letter, true)).collect();
    }
    let guard = |cube: Cube| {
        cube.iter()
            .try_fold(Guard::default(), |g, l| Some(g.and(literal(l.proposition, l.positive)?)))
    };
    label.cover()?.into_iter().map(guard).collect()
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
