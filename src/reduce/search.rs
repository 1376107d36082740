//! Which method gets which work on one part.

use std::time::Instant;

use super::layers::Layers;
use super::part::Part;
use super::trials::Trials;
use super::{merging, proof};
use crate::automata::State;
use crate::error::Result;
use crate::limits::Limits;
use crate::search::{Attempt, Control, Stop, optional};
use crate::words::Example;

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
    let mut search = match Trials::new(part.clone(), control.unlimited()) {
        Ok(trials) => Search {
            trials,
            lower_bound: classes,
            proof_words: Vec::new(),
            random: fastrand::Rng::with_seed(0),
        },
        Err(Stop::Failed(error)) => return Err(error),
        Err(Stop::GaveUp | Stop::TimedOut) => return Ok(classes),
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
        let (control, began, before) = (
            self.trials.budget.control,
            Instant::now(),
            (self.trials.best.states(), self.lower_bound),
        );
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
        let mut starts = self.construct(work)?;
        starts.sort_by_key(Part::states);
        for start in &mut starts {
            self.step("merging", work / 5, |this| merging::merge_pairs(start, &mut this.trials))?;
        }
        // Short rounds come first, so that an easy part is done soon.
        let mut round = (work / 64).max(10_000);
        let mut exact = exact;
        while !self.is_done() && (exact || round <= work / 3) {
            let for_solver = if exact { 4 * round } else { round / 2 };
            // More work will not lift a limit, so the search then ends like one that need not be exact.
            self.step("exact", u64::MAX, |this| {
                this.prove(for_solver).inspect_err(|stop| exact &= matches!(stop, Stop::GaveUp))
            })?;
            self.step("draining", round + round / 4, |this| this.drain(&mut starts))?;
            let Some(longer) = round.checked_mul(16) else { break };
            round = longer / 4;
        }
        Ok(())
    }

    /// The automata that need no search, the given one among them.
    fn construct(&mut self, work: u64) -> Attempt<Vec<Part>> {
        let (first, limits) = (self.trials.best.clone(), self.trials.budget.control.limits);
        // The layers are cheap and mostly decide, so even a tiny share of the work gets them.
        let work = work.max(1_000_000);
        let max_states = (work / 400 / first.dpa.letters() as u64).min(40 * first.states() as u64);
        let limits = Limits { max_states: limits.max_states.min(max_states as usize), ..limits };
        let mut built = vec![first.clone()];
        let mut keep = |this: &mut Self, part: Part| {
            this.trials.offer(part.clone());
            built.push(part);
            Ok(())
        };
        self.step("layers", work, |this| {
            let layers = Layers::of(&first, &mut this.trials.budget)?;
            this.lower_bound = layers.leaves();
            keep(this, layers.automaton(&limits)?)
        })?;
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

    /// Raises the lower bound, until the solver finds an automaton of that size.
    fn prove(&mut self, mut work: u64) -> Attempt<()> {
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
