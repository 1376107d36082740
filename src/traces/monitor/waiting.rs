//! The steps from which on an `F` or a `U` of a rule waits, as a formula.
//!
//! It goes down from the top of the rule, and says by past operators at which steps each part is demanded. For
//! `G(start -> G(req -> F ack))`, the `F` is demanded where `req & O start` holds. It waits if it is false there, once
//! each `F` must be fulfilled before the trace stops.

use ltl::{Bounds, Fixpoint, Junction, Ltl};

/// `if_stopped` is as in [`ltl::text::RuleParts`], and `goes_on` is its further proposition. The result is `false` if
/// nothing in it can wait.
pub(super) fn waiting_steps(if_stopped: &Ltl, goes_on: usize) -> Ltl {
    Search { goes_on: Ltl::literal(goes_on, true) }.waiting_in(if_stopped, Ltl::first_step())
}

struct Search {
    goes_on: Ltl,
}

impl Search {
    fn can_wait(&self, formula: &Ltl) -> bool {
        let waits =
            |part: &Ltl| *part == self.goes_on || (matches!(part, Ltl::Iff(_)) && part.reach() > 0);
        formula.find(&waits).is_some()
    }

    /// The `formula` must hold wherever `demanded` does.
    fn waiting_in(&self, formula: &Ltl, demanded: Ltl) -> Ltl {
        let is_greatest = |part: &Ltl| matches!(part, Ltl::Fixpoint(kind, _) if !kind.is_least());
        let since_then = |demanded: Ltl| match demanded == Ltl::first_step() {
            true => Ltl::Constant(true),
            false => demanded.once(Bounds::NONE),
        };
        let (waiting, others): (Vec<&Ltl>, Vec<&Ltl>) =
            formula.operands().iter().partition(|it| self.can_wait(it));
        let others_fail = || Ltl::and(others.iter().map(|other| other.negated()));
        match (formula, &waiting[..]) {
            _ if !self.can_wait(formula) => Ltl::Constant(false),
            (Ltl::Junction(Junction::And, _), _) => {
                Ltl::or(waiting.iter().map(|part| self.waiting_in(part, demanded.clone())))
            }
            (Ltl::Junction(Junction::Or, _), [part]) => {
                self.waiting_in(part, Ltl::and([demanded, others_fail()]))
            }
            // Any other formula that `X` puts off is owed from the step of the `X` on.
            (Ltl::Next(steps, _), [part]) if is_greatest(part) => {
                self.waiting_in(part, demanded.once(Bounds::exactly(*steps as u32)))
            }
            (Ltl::Bounded(Junction::And, steps, _), [part]) => {
                self.waiting_in(part, demanded.once(Bounds { first: 0, last: Some(*steps as u32) }))
            }
            (_, [part]) if formula.under_globally().is_some() => {
                self.waiting_in(part, since_then(demanded))
            }
            (Ltl::Fixpoint(Fixpoint::WeakUntil, pair), [part]) if **part == pair[0] => self
                .waiting_in(
                    part,
                    others_fail().since(Bounds::NONE, Ltl::and([demanded, others_fail()])),
                ),
            (Ltl::Fixpoint(Fixpoint::Release, pair), [part]) if **part == pair[1] => self
                .waiting_in(
                    part,
                    others_fail().once(Bounds::exactly(1)).since(Bounds::NONE, demanded),
                ),
            _ => Ltl::and([demanded, formula.negated()]),
        }
    }
}
