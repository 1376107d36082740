//! The automaton of a conjunction, with each conjunct translated in the context of the others.
//!
//! A conjunct can be huge alone and small beside the others. So they come in three rounds:
//!
//! 1. The invariants, such as `G!(a & b)`, say which letters matter for all others. See `context`.
//! 2. Each other conjunct gets a little work alone.
//! 3. The product of those that were easy becomes the guide of the rest: only the words that it has not lost are explored.

use automata::DiagramAutomaton;
use automata::diagram::FALSE;
use automata::reduce::{Allowance, reduced_under};
use automata::search::{Attempt, Budget};

use super::context::Context;
use super::translator::{Setting, Translator};
use crate::syntax::Ltl;

/// The work on an easy conjunct, which is about a millisecond.
const EASY: u64 = 200_000;

/// The least that a guide costs, for each of its nodes. A conjunct may first take that much alone.
const GUIDING_PER_NODE: u64 = 200;

/// A factor is small if another is this many times as large.
const SMALL_FACTOR: usize = 4;

/// The automata whose product is wanted.
#[derive(Default)]
struct Factors {
    /// Products of those that are persistent. Each is small beside the one before it.
    persistent: Vec<DiagramAutomaton>,
    others: Vec<DiagramAutomaton>,
}

impl Factors {
    fn add(&mut self, factor: DiagramAutomaton, budget: &mut Budget) -> Attempt<()> {
        // A product multiplies each spare state.
        self.add_as_it_is(reduced_under(factor, Allowance::FOR_A_PART, budget)?, budget)
    }

    fn add_as_it_is(&mut self, mut factor: DiagramAutomaton, budget: &mut Budget) -> Attempt<()> {
        if !factor.is_persistent() {
            self.others.push(factor);
            return Ok(());
        }
        // Small factors meet each other first, since each product with a large one costs its whole size.
        while let Some(earlier) =
            self.persistent.pop_if(|it| it.size() <= SMALL_FACTOR * factor.size())
        {
            factor = earlier.and(&factor, budget)?;
        }
        self.persistent.push(factor);
        Ok(())
    }

    /// Takes out the product of the persistent ones.
    fn take_persistent(
        &mut self,
        is_finite: bool,
        budget: &mut Budget,
    ) -> Attempt<DiagramAutomaton> {
        let last =
            self.persistent.pop().unwrap_or_else(|| DiagramAutomaton::constant(true, is_finite));
        self.persistent.drain(..).rev().try_fold(last, |later, earlier| earlier.and(&later, budget))
    }
}

impl Translator {
    pub(super) fn conjunction(
        &mut self,
        mut conjuncts: Vec<Ltl>,
        setting: Setting,
        budget: &mut Budget,
    ) -> Attempt<DiagramAutomaton> {
        let is_finite = setting.context.run_marker.is_some();
        let mut factors = Factors::default();
        factors.persistent.extend(setting.guide.cloned());
        let Some(context) =
            &self.within_invariants(&mut conjuncts, setting.context, &mut factors, budget)?
        else {
            return Ok(DiagramAutomaton::constant(false, is_finite));
        };
        // A condition on the first letter leaves fewer states to all later products.
        conjuncts.sort_by_key(Ltl::is_temporal);
        let mut hard = Vec::new();
        for conjunct in &conjuncts {
            match self.alone(conjunct, context, EASY, budget)? {
                Some(factor) => factors.add(factor, budget)?,
                None => hard.push(conjunct),
            }
        }
        for conjunct in hard {
            let so_far = factors.take_persistent(is_finite, budget)?;
            let work = GUIDING_PER_NODE * so_far.size() as u64;
            let is_worth_a_try = work > EASY && so_far.dead_end().is_some();
            let alone =
                if is_worth_a_try { self.alone(conjunct, context, work, budget)? } else { None };
            let factor = match alone {
                Some(factor) => factor,
                None => {
                    let guide = so_far.closure(budget)?;
                    self.automaton(conjunct, Setting { context, guide: guide.as_ref() }, budget)?
                }
            };
            factors.add_as_it_is(so_far, budget)?;
            factors.add(factor, budget)?;
        }
        let persistent = factors.take_persistent(is_finite, budget)?;
        persistent.and_all(&Vec::from_iter(&factors.others), budget)
    }

    /// The automaton of a `conjunct` without a guide, unless that takes more `work`.
    fn alone(
        &mut self,
        conjunct: &Ltl,
        context: &Context,
        work: u64,
        budget: &mut Budget,
    ) -> Attempt<Option<DiagramAutomaton>> {
        self.tried(work, budget, |this, budget| {
            this.automaton(conjunct, Setting::unguided(context), budget)
        })
    }

    /// Moves the invariants from the `conjuncts` to the `factors`, and returns the context of the rest. `None` if the
    /// invariants allow no letter.
    fn within_invariants(
        &mut self,
        conjuncts: &mut Vec<Ltl>,
        outer: &Context,
        factors: &mut Factors,
        budget: &mut Budget,
    ) -> Attempt<Option<Context>> {
        let always = Ltl::and(take(conjuncts, Ltl::invariant));
        let later = Ltl::and(take(conjuncts, Ltl::later_invariant));
        let letters = outer.letters(&always, &mut self.functions)?;
        if letters == FALSE {
            return Ok(None);
        }
        let context =
            outer.within(letters, conjuncts.iter().chain([&later]), &mut self.functions)?;
        let later_letters = context.letters(&later, &mut self.functions)?;
        for (invariant, context) in
            [(always.globally(), outer), (later.globally().next(1), &context)]
        {
            if invariant != Ltl::Constant(true) {
                factors
                    .add(self.automaton(&invariant, Setting::unguided(context), budget)?, budget)?;
            }
        }
        Ok(Some(context.later_within(later_letters, &mut self.functions)?))
    }
}

/// Takes out the `conjuncts` that have an `image`, and returns those images.
fn take(conjuncts: &mut Vec<Ltl>, image: impl Fn(&Ltl) -> Option<Ltl>) -> Vec<Ltl> {
    let mut images = Vec::new();
    conjuncts.retain(|conjunct| image(conjunct).map(|found| images.push(found)).is_none());
    images
}
