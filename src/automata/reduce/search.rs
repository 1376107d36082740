//! Makes one part small, by methods of growing cost, until its size meets a lower bound.
//!
//! 1. `layers` gives the lower bound, and often an automaton that meets it.
//! 2. Two more constructions need no search: one state for each class, and the paper's precise DPA.
//! 3. `pinned` asks a SAT solver for an automaton whose states are tied to those layers.
//! 4. `merging` shrinks each automaton that was built.
//! 5. In rounds of growing work, `proof` raises the lower bound, and `merging` drains states.

use std::time::Instant;

use super::layers::Layers;
use super::part::Part;
use super::trials::Trials;
use super::{merging, pinned, proof};
use crate::dpa::State;
use crate::error::{Error, Result};
use crate::limits::Limits;
use crate::search::{Attempt, Control, Stop, optional};
use crate::words::Example;

/// For each construction, and for the layers with each transition.
const LEAST_WORK: u64 = 1_000_000;
const LAYER_WORK: u64 = 1000;

pub(super) struct Search<'a> {
    trials: Trials<'a>,
    /// No automaton for the part has fewer states.
    lower_bound: usize,
    /// The words that the SAT solver has needed.
    proof_words: Vec<Example>,
    random: fastrand::Rng,
}

/// Makes `part` as small as so much `work` allows, or with `exact` as it can be. Returns a lower bound.
pub(super) fn reduce_part(
    part: &mut Part,
    work: u64,
    exact: bool,
    control: &Control,
) -> Result<usize> {
    let classes = part.classes();
    if part.states() == classes {
        return Ok(classes);
    }
    let limits =
        control.limits.for_products(part.dpa.ts.transitions(), if exact { u64::MAX } else { work });
    let mut search = Search {
        trials: Trials::new(part.clone(), limits, control.unlimited()),
        lower_bound: classes,
        proof_words: Vec::new(),
        random: fastrand::Rng::with_seed(0),
    };
    if let Err(Stop::Failed(error)) = search.run(work, exact) {
        return Err(error);
    }
    *part = search.trials.best;
    Ok(search.lower_bound)
}

impl Search<'_> {
    fn is_done(&self) -> bool {
        self.trials.best.states() <= self.lower_bound
    }

    /// Runs `method` with so much `work`, unless the bounds have met.
    fn step(
        &mut self,
        name: &'static str,
        work: u64,
        method: impl FnOnce(&mut Self) -> Attempt<()>,
    ) -> Attempt<()> {
        let control = self.trials.budget.control;
        let began = Instant::now();
        let before = (self.trials.best.states(), self.lower_bound);
        if !self.is_done() {
            control.poll()?;
            self.trials.budget = control.budget(work);
            optional(method(self))?;
            if before != (self.trials.best.states(), self.lower_bound) {
                let remark = format!(
                    "in a part of {} classes, which needs at least {}",
                    self.trials.best.classes(),
                    self.lower_bound
                );
                control.record(name, began, self.trials.best.states(), &remark);
            }
        }
        Ok(())
    }

    fn run(&mut self, work: u64, exact: bool) -> Attempt<()> {
        let first = self.trials.best.clone();
        let mut layers = None;
        // The layers mostly decide, so they get their time however little the work is.
        let for_layers = work.max(LEAST_WORK + LAYER_WORK * first.dpa.ts.transitions() as u64);
        self.step("layers", for_layers, |this| {
            this.lower_bound = layers.insert(Layers::of(&first, &mut this.trials.budget)?).leaves();
            Ok(())
        })?;
        let layers = layers.as_ref();
        let mut starts = self.construct(layers, work.max(LEAST_WORK))?;
        self.step("pinned", u64::MAX, |this| this.pin(layers, work / 2))?;
        starts.sort_by_key(Part::states);
        for start in &mut starts {
            self.step("merging", work / 5, |this| merging::merge_pairs(start, &mut this.trials))?;
        }
        // Short rounds come first, so that an easy part is done soon.
        let mut round = (work / 64).max(10_000);
        let mut exact = exact;
        while !self.is_done() && (exact || round <= work / 3) {
            let for_solver = match layers {
                _ if exact => 4 * round,
                // That would be the pinned search again, with less work.
                Some(layers) if layers.depth() == 1 => 0,
                _ => round / 2,
            };
            // More work will not lift a limit, so the search then ends like one that need not be exact.
            self.step("exact", u64::MAX, |this| {
                this.prove(layers, for_solver)
                    .inspect_err(|stop| exact &= matches!(stop, Stop::GaveUp))
            })?;
            self.step("draining", round + round / 4, |this| this.drain(&mut starts))?;
            let Some(longer) = round.checked_mul(16) else { break };
            round = longer / 4;
        }
        Ok(())
    }

    /// The automata that need no search, the given one among them.
    fn construct(&mut self, layers: Option<&Layers>, work: u64) -> Attempt<Vec<Part>> {
        let first = self.trials.best.clone();
        let limits = self.trials.limits;
        // Twice the states that it has cost no more than reading it did.
        let states = first.states() as u64;
        let max_states = (work / 400 / first.dpa.letters() as u64).clamp(2 * states, 40 * states);
        let limits = Limits { max_states: limits.max_states.min(max_states as usize), ..limits };
        let mut built = vec![first.clone()];
        let mut keep = |this: &mut Self, part: Part| {
            this.trials.offer(part.clone());
            built.push(part);
            Ok(())
        };
        if let Some(layers) = layers {
            self.step("layered", u64::MAX, |this| keep(this, layers.automaton(&limits)?))?;
        }
        if self.lower_bound == first.classes() {
            self.step("residuals", u64::MAX, Self::try_one_state_for_each_class)?;
        }
        self.step("precise", u64::MAX, |this| {
            let precise = this.trials.best.precise(&limits)?;
            keep(this, precise)
        })?;
        Ok(built)
    }

    fn try_one_state_for_each_class(&mut self) -> Attempt<()> {
        let best = self.trials.best.clone();
        match self
            .trials
            .fit(&best.leading.ts, State::INITIAL, |class| best.leading.widths[class])?
        {
            Some(dpa) => {
                _ = self.trials.offer(best.of(
                    &dpa,
                    State::INITIAL,
                    &self.trials.budget.control.limits,
                )?)
            }
            None => self.lower_bound += 1,
        }
        Ok(())
    }

    fn drain(&mut self, walkers: &mut [Part]) -> Attempt<()> {
        if walkers.iter().all(|walker| walker.states() > self.trials.best.states()) {
            walkers[0] = self.trials.best.clone();
        }
        for turn in (0..walkers.len()).cycle() {
            if self.is_done() {
                break;
            }
            merging::drain(&mut walkers[turn], &mut self.trials, &mut self.random)?;
        }
        Ok(())
    }

    /// Looks for an automaton with pinned states. Only with one layer does a failure raise the lower bound.
    fn pin(&mut self, layers: Option<&Layers>, mut work: u64) -> Attempt<()> {
        let layers = layers.ok_or(Stop::GaveUp)?;
        let mut states = self.lower_bound;
        while states < self.trials.best.states() {
            match pinned::with_states(layers, states, &mut work, self.trials.budget.control)? {
                Some(part) => _ = self.trials.offer(part),
                None if layers.depth() == 1 => self.lower_bound += 1,
                None => {}
            }
            states += 1;
        }
        Ok(())
    }

    /// Raises the lower bound, until the solver finds an automaton of that size.
    fn prove(&mut self, layers: Option<&Layers>, mut work: u64) -> Attempt<()> {
        if layers.is_some_and(|layers| layers.depth() == 1) {
            match self.pin(layers, work) {
                // The formula for words may still be within the limits.
                Err(Stop::Failed(Error::Limit(_))) => {}
                other => return other,
            }
        }
        while !self.is_done() {
            match proof::with_states(
                &mut self.trials,
                self.lower_bound,
                &mut self.proof_words,
                &mut work,
            )? {
                Some(part) => _ = self.trials.offer(part),
                None => self.lower_bound += 1,
            }
        }
        Ok(())
    }
}
