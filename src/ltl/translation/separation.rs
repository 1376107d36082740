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

use automata::diagram::{FALSE, Functions, Node, NodeId, TRUE, TooLarge};
use automata::limits::MAX_PROPOSITIONS;
use automata::search::{Attempt, Budget, Stop};
use automata::words::Numbering;
use automata::{Acceptance, Construction, DiagramAutomaton, Priority, State};
use rustc_hash::FxHashMap;

use super::context::Context;
use super::unrolling::Unrolling;
use crate::past::Bounds;
use crate::syntax::{Junction, Ltl};

/// The distances at which the value changes, each with the value from there on. The first distance is 0.
type Forecast = Vec<(u32, NodeId)>;

struct Transducer {
    /// The propositions from this one on spell the number of its output in binary.
    first_bit: u32,
    /// Its priorities are those numbers.
    automaton: DiagramAutomaton,
}

pub(super) struct Separation {
    /// It has the further propositions too.
    pub context: Context,
    /// Each reads the output of those before it.
    transducers: Vec<Transducer>,
    known: FxHashMap<Ltl, Ltl>,
}

impl Separation {
    pub fn new(context: &Context) -> Self {
        Self { context: context.clone(), transducers: Vec::new(), known: FxHashMap::default() }
    }

    /// A formula without past operators that has the same value in each step.
    pub fn without_past(
        &mut self,
        formula: &Ltl,
        functions: &mut Functions,
        budget: &mut Budget,
    ) -> Attempt<Ltl> {
        let formula = formula.try_map(|operand| self.without_past(operand, functions, budget))?;
        let Ltl::Past(past, _) = formula else { return Ok(formula) };
        let is_since = past.junction == Junction::Or;
        let since = formula.signed(is_since);
        if !self.known.contains_key(&since) {
            let value = self.add_transducer(past.bounds, since.operands(), functions, budget)?;
            self.known.insert(since.clone(), value);
        }
        Ok(self.known[&since].clone().signed(is_since))
    }

    /// Adds the transducer of `S` with these `bounds` and `operands`. Returns its value as a formula.
    fn add_transducer(
        &mut self,
        bounds: Bounds,
        operands: &[Ltl],
        functions: &mut Functions,
        budget: &mut Budget,
    ) -> Attempt<Ltl> {
        let operands = operands.iter().map(|operand| without_bounds(operand, budget));
        let operands: Vec<Ltl> = operands.collect::<Attempt<_>>()?;
        let mut unrolling = Unrolling::of(&operands, &self.context, functions);
        let operands = [unrolling.now(&operands[0])?, unrolling.now(&operands[1])?];
        let outputs = Numbering::from_iter([FALSE, TRUE]);
        let mut since = Since { unrolling, bounds, operands, outputs };
        let automaton =
            DiagramAutomaton::explore(&mut since, vec![(0, FALSE)], Acceptance::Finite, budget)?;
        let first_bit = self.context.meanings.len();
        let bits = since.outputs.len().next_power_of_two().ilog2() as usize;
        if first_bit + bits >= MAX_PROPOSITIONS {
            return Err(Stop::GaveUp);
        }
        let mut cases = Vec::new();
        for (output, &owed) in since.outputs.iter().enumerate() {
            let digits = (0..bits).map(|bit| Ltl::literal(first_bit + bit, output >> bit & 1 == 1));
            cases.push(Ltl::and(digits.chain([since.unrolling.formula_of(owed)?.next(1)])));
        }
        self.context
            .meanings
            .extend((0..bits).map(|bit| functions.variable((first_bit + bit) as u32)));
        self.transducers
            .push(Transducer { first_bit: first_bit as u32, automaton: automaton.tidied(budget)? });
        Ok(Ltl::or(cases))
    }

    /// Runs the `automaton` on the output of the transducers. The result lacks the further propositions.
    pub fn composed_with(
        &self,
        mut automaton: DiagramAutomaton,
        budget: &mut Budget,
    ) -> Attempt<DiagramAutomaton> {
        for transducer in self.transducers.iter().rev() {
            let composition =
                &mut Composition { transducer, reader: &automaton, dead_end: automaton.dead_end() };
            let start = [State::INITIAL; 2];
            automaton =
                DiagramAutomaton::explore(composition, start, automaton.acceptance(), budget)?
                    .tidied(budget)?;
        }
        Ok(automaton)
    }
}

/// The `formula` with each step of a bounded operator spelled out, so that each debt is a formula again.
fn without_bounds(formula: &Ltl, budget: &mut Budget) -> Attempt<Ltl> {
    /// The work of copying one node, and of the formulas that are later made of it.
    const NODE_WORK: usize = 10_000;
    match formula.try_map(|operand| without_bounds(operand, budget))? {
        Ltl::Bounded(junction, steps, operand) => {
            budget.spend(NODE_WORK * steps * operand.size())?;
            Ok(Ltl::junction(junction, (0..=steps).map(|delay| operand.clone().next(delay))))
        }
        other => Ok(other),
    }
}

/// The transducer of `S`.
struct Since<'a> {
    unrolling: Unrolling<'a>,
    bounds: Bounds,
    /// What the two operands demand of this letter and of what is owed after it.
    operands: [NodeId; 2],
    outputs: Numbering<NodeId>,
}

impl Construction for Since<'_> {
    type State = Forecast;
    /// The forecast once a letter has been read. Its distances are in the places of leaves, each before its value.
    type Tuple = Vec<NodeId>;

    const WHAT: &'static str = "the formula's automaton";

    fn roots(&mut self, forecast: &Forecast, budget: &mut Budget) -> Attempt<Vec<NodeId>> {
        /// The work on one change of a forecast, in all the tuples that have it.
        const CHANGE_WORK: usize = 100;
        budget.spend(CHANGE_WORK * forecast.len())?;
        self.unrolling.functions.charge(budget)?;
        let Bounds { first, last } = self.bounds;
        let [left, right] = self.operands;
        let changes = forecast.iter().map(|change| change.0);
        let mut distances = Vec::from_iter(changes.chain([first]).chain(last.map(|last| last + 1)));
        distances.sort_unstable();
        distances.dedup();
        let mut updated = Vec::with_capacity(2 * distances.len());
        for distance in distances {
            let (_, before) = forecast[forecast.partition_point(|change| change.0 <= distance) - 1];
            let before = self.unrolling.step(before)?;
            let kept = self.unrolling.functions.and(before, left)?;
            let is_within = first <= distance && last.is_none_or(|last| distance <= last);
            let value = if is_within { self.unrolling.functions.or(kept, right)? } else { kept };
            updated.extend([distance, value]);
        }
        Ok(updated)
    }

    fn node(&self, side: usize, id: NodeId) -> Node {
        if side % 2 == 1 { self.unrolling.node(id) } else { Node::leaf([id; 2]) }
    }

    /// The target is the forecast as the next step sees it.
    fn edge(&mut self, updated: &Vec<NodeId>) -> Result<(Forecast, Priority), TooLarge> {
        let output = self.outputs.insert_full(updated[1]).0;
        let nearer = updated.chunks(2).map(|change| (change[0].saturating_sub(1), change[1]));
        let is_over = updated.get(2) == Some(&1);
        let mut forecast = Vec::from_iter(nearer.skip(usize::from(is_over)));
        forecast.dedup_by(|later, earlier| later.1 == earlier.1);
        Ok((forecast, Priority::new(output as u32)))
    }
}

/// The product in which the `reader` reads the letters and the output, which must be its last propositions.
struct Composition<'a> {
    transducer: &'a Transducer,
    reader: &'a DiagramAutomaton,
    dead_end: Option<NodeId>,
}

impl Construction for Composition<'_> {
    type State = [State; 2];
    type Tuple = [NodeId; 2];

    const WHAT: &'static str = "the formula's automaton";

    fn roots(&mut self, states: &[State; 2], _: &mut Budget) -> Attempt<[NodeId; 2]> {
        Ok([self.transducer.automaton.root(states[0]), self.reader.root(states[1])])
    }

    fn node(&self, side: usize, id: NodeId) -> Node {
        let node =
            if side == 0 { self.transducer.automaton.node(id) } else { self.reader.node(id) };
        node.cut_at(id, self.transducer.first_bit)
    }

    fn is_lost(&self, pair: &[NodeId; 2]) -> bool {
        self.dead_end == Some(pair[1])
    }

    fn edge(&mut self, pair: &[NodeId; 2]) -> Result<([State; 2], Priority), TooLarge> {
        let output = self.transducer.automaton.node(pair[0]);
        let mut node = self.reader.node(pair[1]);
        while !node.is_leaf() {
            let bit = output.priority().value() >> (node.variable - self.transducer.first_bit) & 1;
            node = self.reader.node(node.child(bit == 1));
        }
        Ok(([output.target(), node.target()], node.priority()))
    }
}
