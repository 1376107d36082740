//! Builds a formula from the structure of an automaton. It needs no search, but it may be long.
//!
//! Take any position of a word, and any state with the residual language of that position. The run from there has
//! a least priority. The greatest of all those decides the word, since it is the priority that recurs on one of the
//! runs. So the language is a Boolean combination of these statements, one for each priority `i`:
//!
//! "The automaton of the residuals reaches a class from which some run never sees a priority below `i`."
//!
//! Both halves of that are questions of `reachability`. If the priorities are normalized, the automata for them
//! depend on the language alone (Bohn and Löding, section 3), so they count only if the language does.

use automata::search::{Attempt, Budget, Stop, optional};
use automata::words::Letter;
use automata::{Automaton, Dpa, Priority, Reading, Residuals, State, is_accepting};
use ltl::Ltl;

use super::reachability::{Goals, Solver};

/// A formula for the complete `automaton`. Gives up if the language counts, or if the formula gets too long.
pub(super) fn formula_for(
    automaton: &Automaton,
    is_plain: bool,
    budget: &mut Budget,
) -> Attempt<Ltl> {
    let mut reading = Reading::default();
    reading.valuations = !is_plain;
    reading.limits = budget.control.limits;
    let (alphabet, dpa) = automaton.table(&reading)?;
    let mut complement = dpa.clone();
    complement.priorities.iter_mut().for_each(|priority| *priority = *priority + 1);
    // One of the two often needs a priority less, as a safety language does.
    let share = budget.left() / 2;
    let mut formulas = Vec::new();
    for (positive, dpa) in [(true, dpa), (false, complement)] {
        let build = |budget: &mut Budget| {
            let dpa = dpa.reduced();
            by_priorities(&dpa, &mut Solver { alphabet: &alphabet, states: dpa.states(), budget })
        };
        formulas
            .extend(optional(budget.tried(share, build))?.flatten().map(|it| it.signed(positive)));
    }
    formulas.into_iter().min_by_key(Ltl::length).ok_or(Stop::GaveUp)
}

fn by_priorities(dpa: &Dpa, solver: &mut Solver) -> Attempt<Ltl> {
    let work = solver.budget.left();
    let limits = solver.budget.control.limits;
    let class_of = Residuals::within(dpa, vec![0; dpa.states()], work, &limits)?.block_of;
    let members = |state: State| {
        Vec::from_iter(
            State::first(dpa.states()).filter(|&other| class_of[other] == class_of[state]),
        )
    };
    let highest = dpa.max_priority();
    let mut formula = Ltl::Constant(true);
    for priority in (1..=highest.value()).map(Priority::new) {
        let step = |class: &Vec<State>, letter| Some(members(dpa.ts.next(class[0], letter)));
        let (residuals, classes) = solver.explored(members(State::INITIAL), step)?;
        let goals = classes.into_iter().map(|class| stays_at_least(priority, class, dpa, solver));
        let goals = goals.collect::<Attempt<_>>()?;
        let is_reached = solver.reaches(&Goals { steps: residuals, goals })?;
        // A higher priority overrides the verdict of the lower ones.
        formula = match is_accepting(priority) {
            true => Ltl::or([formula, is_reached]),
            false => Ltl::and([formula, is_reached.negated()]),
        };
    }
    Ok(formula)
}

/// The run from one of the `states` sees no priority below `least`.
fn stays_at_least(
    least: Priority,
    states: Vec<State>,
    dpa: &Dpa,
    solver: &mut Solver,
) -> Attempt<Ltl> {
    let survivors = |states: &Vec<State>, letter: Letter| {
        let steps = states.iter().map(|&state| dpa.step(state, letter));
        let mut targets =
            Vec::from_iter(steps.filter(|step| step.1 >= least).map(|(target, _)| target));
        targets.sort_unstable();
        targets.dedup();
        (!targets.is_empty()).then_some(targets)
    };
    let (steps, _) = solver.explored(states, survivors)?;
    let goals = (0..steps.len()).map(|node| solver.letter_where(|it| steps[node][it].is_none()));
    let goals = goals.collect();
    Ok(solver.reaches(&Goals { steps, goals })?.negated())
}
