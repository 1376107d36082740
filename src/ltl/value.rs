//! The value of a formula on one trace.
//!
//! Values have three degrees, as in Kleene's logic. A finite trace is treated as a lasso that loops on one more
//! step, in which every proposition is unknown. So on `req; !ack; ...` the formula `G(req -> X ack)` is false,
//! and `G(req -> F ack)` is unknown.
//!
//! Each operator works on 64 steps at a time. The search for formulas has a second evaluator, which works on 256
//! short words at a time; `docs/benchmarks.md` has its gain.

use automata::words::{Lasso, Letter, StepSet, Timeline, Truths};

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
        let start = self.loop_start();
        index.checked_sub(start).map_or(index, |in_loop| start + in_loop % (self.length() - start))
    }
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
            Self::Literal(literal) => match trace.truth(literal.proposition, step).known() {
                Some(value) => (value == literal.positive).into(),
                None => Truth::Unknown,
            },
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
            Self::Next(steps, operand) => operand.truth_at(trace, trace.step_of(step + steps)),
            _ => Truth::at(&self.truths(trace), step),
        }
    }

    /// Its value at each step.
    pub fn truths(&self, trace: &impl Trace) -> Truths {
        match self {
            Self::Constant(value) => Truths::known(StepSet::filled(trace.length(), *value)),
            Self::Literal(literal) if literal.positive => trace.truths(literal.proposition),
            Self::Literal(literal) => trace.truths(literal.proposition).negated(),
            Self::Junction(junction, operands) => {
                let values = operands.iter().map(|operand| operand.truths(trace));
                values
                    .reduce(|left, right| joined(left, *junction, &right))
                    .expect("it has operands")
            }
            Self::Iff(pair) => {
                let [left, right] = pair.each_ref().map(|operand| operand.truths(trace));
                let both = left.clone().and(&right);
                left.or(&right).negated().or(&both)
            }
            Self::Next(steps, operand) => later(&operand.truths(trace), *steps, trace),
            Self::Bounded(junction, steps, operand) => {
                let mut window = operand.truths(trace);
                let mut width = 1;
                // Joining a window with a shifted copy of itself doubles its width.
                while width <= *steps {
                    let shift = width.min(steps + 1 - width);
                    window = joined(later(&window, shift, trace), *junction, &window);
                    width += shift;
                }
                window
            }
            Self::Fixpoint(kind, pair) => {
                let [left, right] = pair.each_ref().map(|operand| operand.truths(trace));
                Truths {
                    surely: fixpoint(*kind, left.surely, right.surely, trace.loop_start()),
                    possibly: fixpoint(*kind, left.possibly, right.possibly, trace.loop_start()),
                }
            }
        }
    }
}

/// At each step, the value that `truths` has `distance` steps later.
fn later(truths: &Truths, distance: usize, trace: &impl Trace) -> Truths {
    truths.map(|steps| {
        let length = steps.length();
        let mut result = steps.slice(distance..distance + length);
        for step in length.saturating_sub(distance)..length {
            result.set(step, steps.contains(trace.step_of(step + distance)));
        }
        result
    })
}

fn fixpoint(kind: Fixpoint, left: StepSet, right: StepSet, loop_start: usize) -> StepSet {
    let [goal, through] = if kind.is_release() { [left & &right, right] } else { [right, left] };
    // A first pass gives the value at the start of the loop, which is the value after its last step.
    let first_pass = goal.reached_through(&through, !kind.is_least());
    match first_pass.contains(loop_start) {
        after_the_end if after_the_end == kind.is_least() => {
            goal.reached_through(&through, after_the_end)
        }
        _ => first_pass,
    }
}
