//! Takes the past out of a formula, so that the rest can be translated as any other.
//!
//! Each past operator gets a transducer that reads the word and tells its value by further propositions. So `G(a -> O b)`
//! becomes `G(a -> p)`, and a transducer with two states says whether there has been a `b`. The automaton of the new
//! formula is then run on the output of the transducers.
//!
//! A past operator may have future ones inside. Its value is then no truth value yet, but a formula that the next step
//! owes, as in `unrolling`. There are only finitely many, and the further propositions say which. For `O(b & F c)`
//! they are `false`, `X F c` and `true`.
//!
//! A state of a transducer is a *forecast*: for each number of steps from now, whether `f S[a:b] g` will hold then if
//! `f` holds until then and `g` never does. Pasts that no future tells apart have one forecast, so `O[0:n] g` has only
//! `n + 1` states.

use std::collections::hash_map::Entry;

use automata::limits::MAX_PROPOSITIONS;
use automata::search::{Attempt, Budget, Stop};
use automata::words::{Label, Numbering};
use automata::{Automaton, Edge, Result, State};
use rustc_hash::FxHashMap;

use crate::past::Bounds;
use crate::syntax::{Junction, Ltl};
use crate::unrolling::{NODE_WORK, Unrolling};

/// The distances at which the value changes, each with the value from there on. The first distance is 0.
type Forecast = Vec<(u32, Label)>;

struct Transition {
    letters: Label,
    output: usize,
    target: usize,
}

struct Transducer {
    /// The propositions from this one on spell the number of its output in binary.
    first_bit: usize,
    transitions: Vec<Vec<Transition>>,
}

pub(super) struct Separation {
    /// The letters in which each proposition holds, the further ones included.
    pub meanings: Vec<Label>,
    /// Each reads the output of those before it.
    transducers: Vec<Transducer>,
    known: FxHashMap<Ltl, Ltl>,
}

impl Separation {
    pub fn new(meanings: &[Label]) -> Self {
        Self { meanings: meanings.to_vec(), transducers: Vec::new(), known: FxHashMap::default() }
    }

    /// A formula without past operators that has the same value in each step.
    pub fn without_past(&mut self, formula: &Ltl, budget: &mut Budget) -> Attempt<Ltl> {
        let formula = formula.try_map(|operand| self.without_past(operand, budget))?;
        let Ltl::Past(past, _) = formula else { return Ok(formula) };
        let is_since = past.junction == Junction::Or;
        let since = formula.signed(is_since);
        if !self.known.contains_key(&since) {
            let value = self.add_transducer(past.bounds, since.operands(), budget)?;
            self.known.insert(since.clone(), value);
        }
        Ok(self.known[&since].clone().signed(is_since))
    }

    /// Adds the transducer of `S` with these `bounds` and `operands`. Returns its value as a formula.
    fn add_transducer(
        &mut self,
        bounds: Bounds,
        operands: &[Ltl],
        budget: &mut Budget,
    ) -> Attempt<Ltl> {
        let (unrolling, debts) = Unrolling::of_all(operands, &self.meanings, budget)?;
        let operands = [unrolling.step(&debts[0])?, unrolling.step(&debts[1])?];
        let mut outputs = Numbering::from_iter([false, true].map(Label::constant));
        let mut states = Numbering::from_iter([vec![(0, Label::constant(false))]]);
        let mut transitions = Vec::new();
        while let Some(forecast) = states.get_index(transitions.len()) {
            let (distances, values): (Vec<u32>, Vec<Label>) =
                updated(forecast, bounds, &operands, &unrolling)?.into_iter().unzip();
            let transition = |(letters, values): (Label, Vec<Label>)| Transition {
                letters,
                output: outputs.insert_full(values[0].clone()).0,
                target: states.insert_full(one_step_later(&distances, values)).0,
            };
            transitions.push(Vec::from_iter(
                unrolling.cases(&values, budget)?.into_iter().map(transition),
            ));
            budget.control.limits.check("the formula's automaton", states.len(), states.len())?;
        }
        let first_bit = self.meanings.len();
        let bits = outputs.len().next_power_of_two().ilog2() as usize;
        if first_bit + bits >= MAX_PROPOSITIONS {
            return Err(Stop::GaveUp);
        }
        let case = |(output, owed): (usize, &Label)| {
            let digits = (0..bits).map(|bit| Ltl::literal(first_bit + bit, output >> bit & 1 == 1));
            Ltl::and(digits.chain([unrolling.formula_of(owed).next(1)]))
        };
        let value = Ltl::or(outputs.iter().enumerate().map(case));
        self.meanings.extend((0..bits).map(|bit| Label::literal(first_bit + bit, true)));
        self.transducers.push(Transducer { first_bit, transitions });
        Ok(value)
    }

    /// Runs the `automaton` on the output of the transducers. The result lacks the further propositions.
    pub fn composed_with(
        &self,
        mut automaton: Automaton,
        budget: &mut Budget,
    ) -> Attempt<Automaton> {
        for transducer in self.transducers.iter().rev() {
            automaton = transducer.before(&automaton, budget)?.with_least_priorities_and_sinks()?;
        }
        Ok(automaton)
    }
}

/// The `forecast` once a letter has been read, in which the two `operands` have these values.
fn updated(
    forecast: &Forecast,
    Bounds { first, last }: Bounds,
    [left, right]: &[Label; 2],
    unrolling: &Unrolling,
) -> Result<Forecast> {
    let changes = forecast.iter().map(|change| change.0);
    let mut distances = Vec::from_iter(changes.chain([first]).chain(last.map(|last| last + 1)));
    distances.sort_unstable();
    distances.dedup();
    let value_at = |distance: u32| {
        let (_, before) = &forecast[forecast.partition_point(|change| change.0 <= distance) - 1];
        let kept = unrolling.step(before)?.and(left)?;
        let is_within = first <= distance && last.is_none_or(|last| distance <= last);
        Ok((distance, if is_within { kept.or(right)? } else { kept }))
    };
    distances.into_iter().map(value_at).collect()
}

/// The forecast with these `values` from these `distances` on, as the next step sees it.
fn one_step_later(distances: &[u32], values: Vec<Label>) -> Forecast {
    let nearer = distances.iter().map(|distance| distance.saturating_sub(1));
    let is_over = distances.get(1) == Some(&1);
    let mut forecast = Vec::from_iter(nearer.zip(values).skip(usize::from(is_over)));
    forecast.dedup_by(|later, earlier| later.1 == earlier.1);
    forecast
}

impl Transducer {
    /// The product in which `automaton` reads the letters and the output, which must be its last propositions.
    fn before(&self, automaton: &Automaton, budget: &mut Budget) -> Attempt<Automaton> {
        let mut product = Automaton::new(automaton.propositions[..self.first_bit].to_vec());
        let mut states = Numbering::from_iter([(automaton.start, 0)]);
        let mut restricted = FxHashMap::<(usize, usize), Label>::default();
        while let Some(&(state, transducer_state)) = states.get_index(product.states()) {
            let mut row = Vec::new();
            for Transition { letters, output, target } in &self.transitions[transducer_state] {
                for edge in automaton.edges_of(state) {
                    let key = (edge.label(), *output);
                    if let Entry::Vacant(entry) = restricted.entry(key) {
                        entry.insert(self.with_output(&automaton.labels[key.0], *output)?);
                    }
                    budget.spend(NODE_WORK * (letters.size() + restricted[&key].size()))?;
                    let both = letters.and(&restricted[&key])?;
                    if !both.is_false() {
                        let target = State::new(states.insert_full((edge.target(), *target)).0);
                        row.push(Edge::new(product.add_label(both), target, edge.priority));
                    }
                }
            }
            product.push_state(row);
            budget.control.limits.check(
                "the formula's automaton",
                states.len(),
                product.edges.len(),
            )?;
        }
        Ok(product)
    }

    fn with_output(&self, label: &Label, output: usize) -> Result<Label> {
        label.composed(|proposition| match proposition.checked_sub(self.first_bit) {
            Some(bit) => Label::constant(output >> bit & 1 == 1),
            None => Label::literal(proposition, true),
        })
    }
}
