//! Whether some rules imply another, as far as a few consecutive steps show.
//!
//! A SAT solver looks for steps that keep the rules and break the other one. Whatever lies beyond those steps is
//! assumed to go well. So if there are none, the implication holds, and no automaton has been built for it.

use crate::syntax::{Junction, Ltl};
use automata::Result;
use automata::search::{Control, Lit, Solver, if_done};
use rustc_hash::FxHashMap;

const STEPS: usize = 4;
/// The work on one question, which is a few milliseconds.
const WORK: u64 = 3_000_000;

/// True only if each word that keeps all `rules` also keeps the `other` one.
pub fn surely_imply(rules: &[&Ltl], other: &Ltl, control: &Control) -> Result<bool> {
    // The steps may lie anywhere in a word, so only the rules that hold at all times can be used.
    let always = other.under_globally();
    let violation = always.unwrap_or(other).without_equivalences().negated();
    let usable = rules.iter().filter(|rule| always.is_none() || rule.under_globally().is_some());
    let demands = Vec::from_iter(usable.map(|rule| rule.without_equivalences()).chain([violation]));
    let mut encoder = Encoder {
        solver: Solver::new(control, WORK),
        known: FxHashMap::default(),
        propositions: FxHashMap::default(),
    };
    for demand in &demands {
        let holds = encoder.holds(demand, 0);
        encoder.solver.clause([holds]);
    }
    Ok(if_done(encoder.solver.solve())? == Some(false))
}

struct Encoder<'a> {
    solver: Solver<'a>,
    known: FxHashMap<(&'a Ltl, usize), Lit>,
    propositions: FxHashMap<(usize, usize), Lit>,
}

impl<'a> Encoder<'a> {
    /// A literal that can be true if the `formula` holds at this `step`.
    fn holds(&mut self, formula: &'a Ltl, step: usize) -> Lit {
        let truth = self.solver.truth;
        if step >= STEPS {
            return truth;
        } else if let Some(&known) = self.known.get(&(formula, step)) {
            return known;
        }
        let literal = match formula {
            Ltl::Constant(value) => truth.apply_sign(*value),
            Ltl::Literal(literal) => {
                let place = self.propositions.entry((literal.proposition, step));
                place.or_insert_with(|| self.solver.fresh()).apply_sign(literal.positive)
            }
            Ltl::Junction(junction, operands) => {
                let operands =
                    Vec::from_iter(operands.iter().map(|operand| self.holds(operand, step)));
                self.joined(*junction, &operands)
            }
            Ltl::Next(steps, operand) => self.holds(operand, step.saturating_add(*steps)),
            Ltl::Bounded(junction, steps, operand) => {
                let window = step..=step + STEPS.min(*steps);
                let operands = Vec::from_iter(window.map(|step| self.holds(operand, step)));
                self.joined(*junction, &operands)
            }
            Ltl::Fixpoint(kind, pair) => {
                let outer = if kind.is_release() { Junction::And } else { Junction::Or };
                let [left, right] = pair.each_ref().map(|operand| self.holds(operand, step));
                let later = self.holds(formula, step + 1);
                let postponed = self.joined(outer.dual(), &[left, later]);
                self.joined(outer, &[right, postponed])
            }
            Ltl::Past(..) => truth,
            Ltl::Iff(_) => unreachable!("equivalences have been spelled out"),
        };
        self.known.insert((formula, step), literal);
        literal
    }

    fn joined(&mut self, junction: Junction, operands: &[Lit]) -> Lit {
        let whole = self.solver.fresh();
        match junction {
            Junction::And => {
                operands.iter().for_each(|&operand| self.solver.clause([!whole, operand]))
            }
            Junction::Or => self.solver.clause(operands.iter().copied().chain([!whole])),
        }
        whole
    }
}
