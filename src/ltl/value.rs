//! The value of a formula on one trace.
//!
//! Values have three degrees, as in Kleene's logic. A finite trace is treated as a lasso that loops on one more
//! step, in which every proposition is unknown. So on `req; !ack; ...` the formula `G(req -> X ack)` is false,
//! and `G(req -> F ack)` is unknown.
//!
//! Each operator works on 64 steps at a time, whatever its bounds.
//! The search for formulas has a second evaluator, which works on 256
//! short words at a time; `docs/benchmarks.md` has its gain.

use automata::words::{Lasso, Letter, StepSet, Timeline, Truths};

use crate::past::Bounds;
use crate::syntax::{Fixpoint, Junction, Ltl};

/// "And" is the least of two, and "or" the greatest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Truth {
    False,
    Unknown,
    True,
}

impl From<bool> for Truth {
    fn from(value: bool) -> Self {
        if value { Self::True } else { Self::False }
    }
}

impl Truth {
    pub fn at(truths: &Truths, step: usize) -> Self {
        match truths.possibly.contains(step) {
            true if !truths.surely.contains(step) => Self::Unknown,
            is_possible => is_possible.into(),
        }
    }

    pub fn known(self) -> Option<bool> {
        (self != Self::Unknown).then_some(self == Self::True)
    }
}

fn joined(left: Truths, junction: Junction, right: &Truths) -> Truths {
    match junction {
        Junction::And => left.and(right),
        Junction::Or => left.or(right),
    }
}

/// A lasso as a formula sees it.
pub trait Trace {
    /// The steps of the spoke and of one round of the loop.
    fn length(&self) -> usize;

    fn loop_start(&self) -> usize;

    fn truth(&self, proposition: usize, step: usize) -> Truth;

    fn truths(&self, proposition: usize) -> Truths {
        let at_least =
            |least| StepSet::from_fn(self.length(), |step| self.truth(proposition, step) >= least);
        Truths { surely: at_least(Truth::True), possibly: at_least(Truth::Unknown) }
    }

    /// The step that has the same future as step number `index` of the infinite word.
    fn step_of(&self, index: usize) -> usize {
        step_in_lasso(index, self.loop_start(), self.length())
    }
}

fn step_in_lasso(index: usize, loop_start: usize, length: usize) -> usize {
    if index < length { index } else { loop_start + (index - loop_start) % (length - loop_start) }
}

/// A word of a sample. `is_true` tells whether a proposition holds in a letter.
pub struct WordTrace<'a, F> {
    pub word: &'a Lasso,
    pub is_true: &'a F,
}

impl<F: Fn(usize, Letter) -> bool> Trace for WordTrace<'_, F> {
    fn length(&self) -> usize {
        self.word.letters().len() + usize::from(self.word.is_finite())
    }

    fn loop_start(&self) -> usize {
        self.word.spoke().len()
    }

    fn truth(&self, proposition: usize, step: usize) -> Truth {
        let letter = self.word.letters().get(step);
        letter.map_or(Truth::Unknown, |&letter| (self.is_true)(proposition, letter).into())
    }

    fn truths(&self, proposition: usize) -> Truths {
        let surely =
            StepSet::from_fn(self.length(), |step| self.truth(proposition, step) == Truth::True);
        let mut possibly = surely.clone();
        if self.word.is_finite() {
            possibly.set(self.loop_start(), true);
        }
        Truths { surely, possibly }
    }
}

impl Trace for Timeline {
    fn length(&self) -> usize {
        self.steps + usize::from(self.loop_start.is_none())
    }

    fn loop_start(&self) -> usize {
        self.loop_start.unwrap_or(self.steps)
    }

    fn truth(&self, proposition: usize, step: usize) -> Truth {
        if step < self.steps {
            Truth::at(&self.propositions[proposition], step)
        } else {
            Truth::Unknown
        }
    }

    fn truths(&self, proposition: usize) -> Truths {
        let mut truths = self.propositions[proposition].map(|steps| steps.slice(0..self.length()));
        if self.loop_start.is_none() {
            truths.possibly.set(self.steps, true);
        }
        truths
    }
}

impl Ltl {
    /// Its value at the first step of `word`.
    pub fn truth_on(&self, word: &Lasso, is_true: &impl Fn(usize, Letter) -> bool) -> Truth {
        self.truth_at(&WordTrace { word, is_true }, 0)
    }

    pub fn holds_on(&self, word: &Lasso, is_true: &impl Fn(usize, Letter) -> bool) -> bool {
        self.truth_on(word, is_true) == Truth::True
    }

    /// Its value at one `step`. Above the fixpoints, this stops at the first operand that decides. So a decision
    /// tree with a leaf for each word of a sample costs a word only its own path.
    pub fn truth_at(&self, trace: &impl Trace, step: usize) -> Truth {
        match self {
            Self::Literal(literal) => {
                match trace.truth(literal.proposition, trace.step_of(step)).known() {
                    Some(value) => (value == literal.positive).into(),
                    None => Truth::Unknown,
                }
            }
            Self::Junction(junction, operands) => {
                let decisive = Truth::from(junction.decisive());
                let mut result = Truth::from(!junction.decisive());
                for operand in operands {
                    match operand.truth_at(trace, step) {
                        Truth::Unknown => result = Truth::Unknown,
                        truth if truth == decisive => return decisive,
                        _ => {}
                    }
                }
                result
            }
            Self::Next(steps, operand) => operand.truth_at(trace, step + steps),
            _ => {
                let mut evaluator = Evaluator::new(self, trace, Plain);
                let truths = evaluator.truths(self);
                Truth::at(&truths, step_in_lasso(step, evaluator.loop_start, evaluator.length))
            }
        }
    }

    /// Its value at each step. With past operators, later rounds of the loop may have other values.
    pub fn truths(&self, trace: &impl Trace) -> Truths {
        let truths = self.unrolled_truths(trace, Plain);
        match truths.surely.length() == trace.length() {
            true => truths,
            false => truths.map(|steps| steps.slice(0..trace.length())),
        }
    }

    /// Its value at each step, and then at further steps of the loop until the values repeat.
    pub fn unrolled_truths(&self, trace: &impl Trace, solver: impl Solver) -> Truths {
        Evaluator::new(self, trace, solver).truths(self)
    }

    /// After so many steps of a loop of this `period`, its values repeat with that loop.
    fn steps_to_settle(&self, period: usize) -> usize {
        let below = self.operands().iter().map(|it| it.steps_to_settle(period)).max().unwrap_or(0);
        match self {
            Self::Past(past, _) if past.bounds.last.is_some() => below + past.bounds.greatest(),
            Self::Past(past, _) => below + past.bounds.greatest() + period,
            _ => below,
        }
    }
}

/// Stands between the evaluator and each operator without an upper bound. A monitor, whose trace is only a piece of
/// a run, brings in here what lies outside of that piece.
pub trait Solver {
    /// The values of the `operator`. They hold where a `goal` is reached by steps that let it `through`, which
    /// `solve` works out. For a past operator, that is the `S` without bounds that it is made from.
    fn solved(
        &mut self,
        operator: &Ltl,
        goal: Truths,
        through: Truths,
        solve: impl FnOnce(Truths, Truths) -> Truths,
    ) -> Truths;
}

/// For a whole trace.
struct Plain;

impl Solver for Plain {
    fn solved(
        &mut self,
        _: &Ltl,
        goal: Truths,
        through: Truths,
        solve: impl FnOnce(Truths, Truths) -> Truths,
    ) -> Truths {
        solve(goal, through)
    }
}

struct Evaluator<'a, T, S> {
    trace: &'a T,
    solver: S,
    /// The length and the loop start of the trace, once the loop is unrolled as far as the past operators need it.
    length: usize,
    loop_start: usize,
}

impl<'a, T: Trace, S: Solver> Evaluator<'a, T, S> {
    fn new(formula: &Ltl, trace: &'a T, solver: S) -> Self {
        let more = formula.steps_to_settle(trace.length() - trace.loop_start());
        Self { trace, solver, length: trace.length() + more, loop_start: trace.loop_start() + more }
    }

    fn truths(&mut self, formula: &Ltl) -> Truths {
        let Self { length, loop_start, .. } = *self;
        match formula {
            Ltl::Constant(value) => Truths::known(StepSet::filled(length, *value)),
            Ltl::Literal(literal) => {
                let start = self.trace.loop_start();
                let truths = self.trace.truths(literal.proposition);
                truths.into_map(|steps| steps.unrolled(start, length)).signed(literal.positive)
            }
            Ltl::Junction(junction, operands) => {
                let values = operands.iter().map(|operand| self.truths(operand));
                values
                    .reduce(|left, right| joined(left, *junction, &right))
                    .expect("it has operands")
            }
            Ltl::Iff(pair) => {
                let [left, right] = pair.each_ref().map(|operand| self.truths(operand));
                let both = left.clone().and(&right);
                left.or(&right).negated().or(&both)
            }
            Ltl::Next(steps, operand) => {
                // A longer way only goes round the loop more often.
                let steps = step_in_lasso(*steps, loop_start, length);
                let later = |set: StepSet| {
                    set.unrolled(loop_start, length + steps).slice(steps..length + steps)
                };
                self.truths(operand).into_map(later)
            }
            Ltl::Bounded(junction, steps, operand) => {
                let steps = length.min(*steps);
                let within = |set: StepSet| {
                    set.unrolled(loop_start, length + steps).spread_back(steps).truncated(length)
                };
                let is_some = *junction == Junction::Or;
                self.truths(operand).signed(is_some).into_map(within).signed(is_some)
            }
            Ltl::Fixpoint(kind, pair) => {
                let [left, right] = pair.each_ref().map(|operand| self.truths(operand));
                let [goal, through] =
                    if kind.is_release() { [left.and(&right), right] } else { [right, left] };
                let until =
                    |goal: StepSet, through: &StepSet| fixpoint(*kind, &goal, through, loop_start);
                self.solver
                    .solved(formula, goal, through, |goal, through| goal.zip(&through, until))
            }
            Ltl::Past(past, pair) => {
                let is_since = past.junction == Junction::Or;
                let [left, right] =
                    pair.each_ref().map(|operand| self.truths(operand).signed(is_since));
                self.since(formula, past.bounds, left, right).signed(is_since)
            }
        }
    }

    /// The latest `right` decides both whether `left` has held since, and whether it is near enough.
    fn since(
        &mut self,
        formula: &Ltl,
        Bounds { first, last }: Bounds,
        left: Truths,
        right: Truths,
    ) -> Truths {
        let solve = |goal: Truths, through: Truths| goal.zip(&through, StepSet::continued_through);
        let lately = match last {
            None => self.solver.solved(formula, right, left.clone(), solve),
            Some(last) if last == first => right,
            Some(last) => {
                let near = right.clone().into_map(|set| set.spread((last - first) as usize));
                solve(right, left.clone()).and(&near)
            }
        };
        match first as usize {
            0 => lately,
            first => {
                let has_held = left.negated().into_map(|set| set.spread(first - 1)).negated();
                lately.map(|set| set.delayed(first)).and(&has_held)
            }
        }
    }
}

fn fixpoint(kind: Fixpoint, goal: &StepSet, through: &StepSet, loop_start: usize) -> StepSet {
    // The loop alone gives the value at its start, which is the value after its last step.
    let [goal_in_loop, through_loop] =
        [goal, through].map(|set| set.slice(loop_start..set.length()));
    let after_the_end = goal_in_loop.reached_through(&through_loop, !kind.is_least()).contains(0);
    goal.reached_through(through, after_the_end)
}
