//! Picks latches greedily.
//!
//! The candidates are the latches with at most one setting and one clearing event. The best of them gains and loses
//! events for as long as that saves more bits. A latch saves less as rules are added, so its last score bounds the next.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::latch::{Latch, Rule};
use super::positions::{Positions, Sequence};
use super::scoring::{OCCURRENCES_PER_EXCEPTION, Scorer};
use super::tuning::TUNING;
use automata::search::{Attempt, Budget};
use rayon::prelude::*;

pub(super) struct Search<'a> {
    runs: &'a [Sequence],
    /// The positions of all runs, each once.
    all: &'a Positions,
    /// The runs that the scorer has. One that occurs often is here often.
    working_set: Vec<&'a Sequence>,
    pub scorer: Scorer,
    allows_exceptions: bool,
    pub rules: Vec<Rule>,
}

/// A score as a number that a heap can order.
fn rank(bits: f32) -> i64 {
    (f64::from(bits) * 1000.0) as i64
}

impl<'a> Search<'a> {
    pub fn new(
        runs: &'a [Sequence],
        working_set: Vec<&'a Sequence>,
        all: &'a Positions,
        allows_exceptions: bool,
    ) -> Self {
        let positions = Positions::new(working_set.iter().copied(), all.of_event.len());
        Self {
            runs,
            all,
            working_set,
            scorer: Scorer::new(positions, &[], allows_exceptions),
            allows_exceptions,
            rules: Vec::new(),
        }
    }

    /// Among many events, only those that soon follow a setter are tried as its first clearer.
    fn candidates(&self) -> Vec<Latch> {
        const MOST_PAIRS: usize = 5000;
        const NEAR: usize = 8;
        let events = self.scorer.end;
        let mut nearness = vec![vec![0; events]; events];
        for run in &self.working_set {
            for (place, &first) in
                run.events.iter().enumerate().filter(|(_, event)| usize::from(**event) < events)
            {
                for (&later, weight) in run.events[place + 1..].iter().zip((1..=NEAR).rev()) {
                    nearness[usize::from(first)]
                        .get_mut(usize::from(later))
                        .into_iter()
                        .for_each(|sum| *sum += weight);
                }
            }
        }
        let latch = |is_set_at_start, setters: &[usize], clearers: Option<&[usize]>| Latch {
            is_set_at_start,
            setters: setters.to_vec(),
            clearers: clearers.map(<[_]>::to_vec),
        };
        let mut all = vec![latch(true, &[], None)];
        for (setter, nearness) in nearness.iter().enumerate() {
            all.extend([
                latch(true, &[], Some(&[setter])),
                latch(false, &[setter], Some(&[])),
                latch(false, &[setter], None),
            ]);
            let mut clearers = Vec::from_iter((0..events).filter(|&clearer| clearer != setter));
            clearers.sort_by_key(|&clearer| Reverse(nearness[clearer]));
            for clearer in clearers.into_iter().take(MOST_PAIRS / events) {
                all.extend(
                    [false, true].map(|at_start| latch(at_start, &[setter], Some(&[clearer]))),
                );
            }
        }
        all
    }

    fn scored(&self, latches: &[Latch], budget: &mut Budget) -> Attempt<Vec<(Rule, f32)>> {
        let found: Vec<_> =
            latches.par_iter().with_min_len(8).map(|latch| self.scorer.rule_for(latch)).collect();
        budget.spend(found.iter().map(|(.., work)| work).sum())?;
        Ok(found.into_iter().map(|(rule, gain, _)| (rule, gain)).collect())
    }

    /// Adds rules until none pays, or the `budget` is spent.
    pub fn run(&mut self, budget: &mut Budget) -> Attempt<()> {
        /// So many candidates are scored at a time.
        const BATCH: usize = 32;
        /// A candidate that falls short by fewer bits may still pay with more events.
        const HOPE: f32 = 8.0;
        let mut heap = BinaryHeap::from_iter(
            self.candidates().into_iter().map(|latch| (i64::MAX, Reverse(latch))),
        );
        while !heap.is_empty() {
            let latches = Vec::from_iter(
                std::iter::from_fn(|| heap.pop()).take(BATCH).map(|(_, Reverse(latch))| latch),
            );
            let mut scored = self.scored(&latches, budget)?;
            scored.retain(|(rule, gain)| !rule.bans.is_empty() && *gain > -HOPE);
            scored.sort_by(|a, b| a.1.total_cmp(&b.1));
            let bound = heap.peek().map_or(i64::MIN, |(bound, _)| *bound);
            let best = scored.pop_if(|(_, gain)| rank(*gain) >= bound);
            heap.extend(scored.into_iter().map(|(rule, gain)| (rank(gain), Reverse(rule.latch))));
            let Some((first, first_gain)) = best else { continue };
            let latch = first.latch.clone();
            let (rule, gain) = self.climbed(first, first_gain, budget)?;
            if gain > 0.0 && self.adopt(rule, budget)? {
                heap.push((rank(first_gain), Reverse(latch)));
            }
        }
        Ok(())
    }

    fn climbed(&self, mut rule: Rule, mut gain: f32, budget: &mut Budget) -> Attempt<(Rule, f32)> {
        loop {
            let mut neighbours = rule.latch.neighbours(self.scorer.end);
            neighbours.retain(|latch| latch.size() <= TUNING.most_events);
            match self.scored(&neighbours, budget)?.into_iter().min_by(|a, b| b.1.total_cmp(&a.1)) {
                Some((better, more)) if more > gain + 0.01 => {
                    rule = better;
                    gain = more;
                }
                _ => return Ok((rule, gain)),
            }
        }
    }

    /// Keeps the bans of `rule` that hold in all runs. Runs that break one join the working set. False if neither
    /// has happened, so that trying again would be of no use.
    fn adopt(&mut self, mut rule: Rule, budget: &mut Budget) -> Attempt<bool> {
        let under = self.all.under(&rule.latch);
        budget.spend((rule.bans.len() + 10) * self.all.length() / 64)?;
        let mut breaking = Vec::new();
        rule.bans.retain(|&(event, _)| {
            let occurrences = &self.all.of_event[event];
            let runs = self.all.runs_with(&(under.clone() & occurrences));
            let count = |runs: &[(usize, usize)]| {
                runs.iter().map(|&(run, _)| self.runs[run].occurrences).sum::<usize>()
            };
            let is_near_miss = || {
                count(&runs) * OCCURRENCES_PER_EXCEPTION
                    <= count(&self.all.runs_with(occurrences)).max(occurrences.count())
            };
            let holds = runs.is_empty() || (self.allows_exceptions && is_near_miss());
            breaking.extend(runs.first().filter(|_| !holds).map(|&(run, _)| &self.runs[run]));
            holds
        });
        let mut room = (2 * TUNING.positions).saturating_sub(self.scorer.positions.length());
        let known = self.working_set.len();
        for run in breaking {
            if run.events.len() <= room
                && !self.working_set.iter().any(|&other| std::ptr::eq(other, run))
            {
                room -= run.events.len();
                self.working_set.push(run);
            }
        }
        if self.working_set.len() > known {
            let positions =
                Positions::new(self.working_set.iter().copied(), self.all.of_event.len());
            budget.spend(positions.length() * (self.rules.len() + self.scorer.end) / 4)?;
            self.scorer = Scorer::new(positions, &self.rules, self.allows_exceptions);
            return Ok(true);
        }
        self.scorer.add(&rule);
        let saves_bits = rule.bans.iter().any(|&(_, bits)| bits > 0.0);
        self.rules.push(rule);
        Ok(saves_bits)
    }
}
