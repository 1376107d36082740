//! Counts the steps at which a formula holds, on a trace that is seen one window at a time.
//!
//! Windows overlap by as many steps as the bounds of the formula reach. That settles all bounded operators. An `S`
//! without a bound also needs its value at the start of the window, which the last window has found.
//!
//! A `U` without a bound needs its value at the end of the window, which only later steps decide. So each value is
//! guessed in turn, and each guess is a *scenario* with its own count. The next window then shows which guess was right.
//! Take `req & !F ack`, and a window that ends with three requests after its last `ack`:
//!
//! | guess for `F ack` | steps counted |
//! |---|---|
//! | true | none |
//! | false | those three, of which the first is remembered |
//!
//! So the memory depends on the formula alone, however long a step has to wait.

use automata::words::{StepSet, Timeline, Truths};
use ltl::{Ltl, Solver, Truth};

/// Each scenario costs one evaluation of each window. With more, it is better to keep the whole trace.
const MOST_SCENARIOS: usize = 256;

/// Some steps of a trace.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Found {
    pub count: usize,
    pub first: Option<usize>,
}

impl Found {
    /// With the `steps` too, which come later and are counted from `start`.
    pub fn and(self, steps: &StepSet, start: usize) -> Self {
        Self {
            count: self.count + steps.count(),
            first: self.first.or_else(|| Some(start + steps.first()?)),
        }
    }
}

/// Some consecutive steps of a trace.
#[derive(Clone, Copy)]
pub(super) struct View<'a> {
    pub timeline: &'a Timeline,
    /// The number of its first step in the trace.
    pub start: usize,
}

/// How far the bounds in a formula reach from a step.
#[derive(Clone, Copy, Debug, Default)]
struct Reach {
    behind: usize,
    ahead: usize,
}

/// An operator without an upper bound.
#[derive(Clone, Debug)]
struct Unbounded {
    formula: Ltl,
    /// The reach of its operands.
    reach: Reach,
    /// The values to guess. It has none if it looks back.
    guesses: &'static [Truth],
}

#[derive(Clone, Debug)]
pub(super) struct Question {
    formula: Ltl,
    reach: Reach,
    /// Each comes after those inside it.
    unbounded: Vec<Unbounded>,
}

#[derive(Clone)]
struct Scenario {
    /// The value of each past operator at the start of the next window, and unknown for the others.
    pasts: Vec<Truth>,
    found: Found,
}

/// What the windows so far have shown. It has no scenario before the first.
#[derive(Clone, Default)]
pub(super) struct Scenarios {
    all: Vec<Scenario>,
    /// The steps at the start of the next window that the last one had too.
    overlap: usize,
}

impl Question {
    pub fn new(formula: Ltl) -> Self {
        let mut unbounded = Vec::new();
        let reach = survey(&formula, false, &mut unbounded);
        Self { formula, reach, unbounded }
    }

    fn scenarios(&self) -> usize {
        self.unbounded.iter().fold(1, |all, it| all.saturating_mul(it.guesses.len().max(1)))
    }

    /// By how many steps the windows must overlap. `None` if the trace must be seen whole.
    pub fn overlap(&self) -> Option<usize> {
        (self.scenarios() <= MOST_SCENARIOS).then_some(self.reach.behind + self.reach.ahead + 1)
    }

    /// The guess for each operator in the scenario with this `number`.
    fn guesses_in(&self, mut number: usize) -> Vec<Truth> {
        let guess = |operator: &Unbounded| {
            let choices = operator.guesses.len().max(1);
            let guess = operator.guesses.get(number % choices).copied();
            number /= choices;
            guess.unwrap_or(Truth::Unknown)
        };
        self.unbounded.iter().map(guess).collect()
    }

    /// The number of the scenario whose guesses are these `values`.
    fn scenario_with(&self, values: &[Truth]) -> usize {
        self.unbounded.iter().zip(values).rfold(0, |number, (operator, value)| {
            let place = operator.guesses.iter().position(|guess| guess == value);
            number * operator.guesses.len().max(1) + place.unwrap_or(0)
        })
    }

    /// The steps of a `view` at which the formula surely holds, and the `earlier` scenario that this bears out.
    fn evaluated<'a>(
        &'a self,
        earlier: &'a Scenarios,
        view: View,
        next: Option<NextWindow<'a>>,
    ) -> (StepSet, Found, Vec<Truth>) {
        let mut assumed = earlier.all.first();
        // A past operator may have a guess inside it. Each round gets one more level of that nesting right.
        loop {
            let mut pins = Pins {
                question: self,
                steps: view.timeline.steps,
                earlier: assumed.map(|scenario| (&scenario.pasts[..], earlier.overlap)),
                next,
                seen: vec![Truth::Unknown; self.unbounded.len()],
            };
            let holds = self.formula.unrolled_truths(view.timeline, &mut pins).surely;
            let borne_out = earlier.all.get(self.scenario_with(&pins.seen));
            let is_past = |operator: &Unbounded| operator.guesses.is_empty();
            let pasts = self
                .unbounded
                .iter()
                .zip(pins.seen)
                .map(|(it, seen)| if is_past(it) { seen } else { Truth::Unknown });
            if borne_out.map(|it| &it.pasts) == assumed.map(|it| &it.pasts) {
                return (holds, borne_out.map_or(Found::default(), |it| it.found), pasts.collect());
            }
            assumed = borne_out;
        }
    }

    /// The first step of a window that no earlier one has counted.
    fn first_uncounted(&self, earlier: &Scenarios) -> usize {
        earlier.overlap.saturating_sub(self.reach.ahead)
    }

    /// Goes through one more window. The next one begins with the last `overlap` steps of this `view`.
    pub fn advance(&self, scenarios: &mut Scenarios, view: View, overlap: usize) {
        let counted = self.first_uncounted(scenarios)..view.timeline.steps - self.reach.ahead;
        let scenario = |number: usize| {
            let guesses = &self.guesses_in(number);
            let (holds, found, pasts) =
                self.evaluated(scenarios, view, Some(NextWindow { guesses, overlap }));
            Scenario {
                pasts,
                found: found.and(&holds.slice(counted.clone()), view.start + counted.start),
            }
        };
        *scenarios = Scenarios { all: (0..self.scenarios()).map(scenario).collect(), overlap };
    }

    /// The answer for a trace whose last window is this `view`, among the first `steps` of that. Without a limit, the
    /// steps after the end count too.
    pub fn answer(&self, scenarios: &Scenarios, view: View, steps: Option<usize>) -> Found {
        let (holds, found) = match scenarios.all.is_empty() {
            true if steps.is_some() => {
                (self.formula.truths(view.timeline).surely, Found::default())
            }
            _ => {
                let (holds, found, _) = self.evaluated(scenarios, view, None);
                (holds, found)
            }
        };
        let first = self.first_uncounted(scenarios);
        found.and(&holds.slice(first..steps.unwrap_or(holds.length())), view.start + first)
    }
}

impl Scenarios {
    /// The steps that an answer may name.
    pub fn first_steps(&self) -> impl Iterator<Item = usize> {
        self.all.iter().filter_map(|scenario| scenario.found.first)
    }
}

/// Lists the operators without a bound in a `formula`. Only whether it surely holds matters, unless it
/// `has_both_signs`, as under `<->`.
fn survey(formula: &Ltl, has_both_signs: bool, unbounded: &mut Vec<Unbounded>) -> Reach {
    let inner_has_both = has_both_signs || matches!(formula, Ltl::Iff(_));
    let mut reach = Reach::default();
    for operand in formula.operands() {
        let Reach { behind, ahead } = survey(operand, inner_has_both, unbounded);
        reach = Reach { behind: reach.behind.max(behind), ahead: reach.ahead.max(ahead) };
    }
    let guesses: Option<&[Truth]> = match formula {
        Ltl::Fixpoint(..) if has_both_signs => Some(&[Truth::False, Truth::Unknown, Truth::True]),
        Ltl::Fixpoint(..) => Some(&[Truth::False, Truth::True]),
        Ltl::Past(past, _) if past.bounds.last.is_none() => Some(&[]),
        _ => None,
    };
    match (guesses, unbounded.iter_mut().find(|known| known.formula == *formula)) {
        (Some(guesses), Some(known)) if guesses.len() > known.guesses.len() => {
            known.guesses = guesses
        }
        (Some(guesses), None) => {
            unbounded.push(Unbounded { formula: formula.clone(), reach, guesses })
        }
        _ => {}
    }
    match formula {
        Ltl::Next(steps, _) | Ltl::Bounded(_, steps, _) => reach.ahead += steps,
        Ltl::Past(past, _) => reach.behind += past.bounds.greatest(),
        _ => {}
    }
    reach
}

#[derive(Clone, Copy)]
struct NextWindow<'a> {
    guesses: &'a [Truth],
    overlap: usize,
}

/// Fixes each operator without a bound at the step beyond which the window does not show its operands.
struct Pins<'a> {
    question: &'a Question,
    steps: usize,
    /// The values of the past operators that the last window has left, and its overlap with this one.
    earlier: Option<(&'a [Truth], usize)>,
    /// `None` if the trace ends with this window.
    next: Option<NextWindow<'a>>,
    /// For a past operator, its value at the start of the next window. For any other, its value where the last window
    /// has guessed it.
    seen: Vec<Truth>,
}

impl Solver for &mut Pins<'_> {
    fn solved(
        &mut self,
        operator: &Ltl,
        mut goal: Truths,
        mut through: Truths,
        solve: impl FnOnce(Truths, Truths) -> Truths,
    ) -> Truths {
        let all = &self.question.unbounded;
        let place =
            all.iter().position(|it| it.formula == *operator).expect("the survey has found it");
        let Reach { behind, ahead } = all[place].reach;
        // The operator is fixed at one end of the window, and its value is noted at a step near the other end.
        let (pin, noted_step) = match all[place].guesses.is_empty() {
            true => (
                self.earlier.map(|(pasts, _)| (behind, pasts[place])),
                self.next.map(|next| self.steps - next.overlap + behind),
            ),
            false => (
                self.next.map(|next| (self.steps - 1 - ahead, next.guesses[place])),
                self.earlier.map(|(_, overlap)| overlap - 1 - ahead),
            ),
        };
        if let Some((step, value)) = pin {
            goal.surely.set(step, value == Truth::True);
            goal.possibly.set(step, value != Truth::False);
            through.surely.set(step, false);
            through.possibly.set(step, false);
        }
        let truths = solve(goal, through);
        if let Some(step) = noted_step {
            self.seen[place] = Truth::at(&truths, step);
        }
        truths
    }
}
