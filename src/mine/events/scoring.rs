//! The bits that a latch saves.
//!
//! Each event has a set of positions at which the rules so far allow it. If it occurs `n` times, and a ban cuts
//! those positions from `k` to `j`, the ban saves `n · log2(k / j)` bits.

use super::latch::{Latch, Rule};
use super::positions::Positions;
use super::tuning::TUNING;
use automata::search::bits::log2;
use automata::words::StepSet;
use multiversion::multiversion;

/// With noise, a banned event may still happen under the latch if it is this many times rarer there than elsewhere.
const RARITY_OF_EXCEPTIONS: f32 = 20.0;
/// And if at most one in so many of its occurrences is there.
pub(super) const OCCURRENCES_PER_EXCEPTION: usize = 20;

pub(super) struct Scorer {
    pub positions: Positions,
    /// The number of the end of a run, which is also the number of events.
    pub end: usize,
    /// For each event, the positions that no rule bans it from, their number, and its occurrences among them.
    allowed: Vec<StepSet>,
    room: Vec<u32>,
    occurrences: Vec<u32>,
    allows_exceptions: bool,
}

impl Scorer {
    pub fn new(positions: Positions, rules: &[Rule], allows_exceptions: bool) -> Self {
        let end = positions.of_event.len() - 1;
        let mut allowed = vec![StepSet::filled(positions.length(), true); end];
        allowed.push(positions.after_the_first());
        let mut this = Self {
            positions,
            end,
            allowed,
            room: vec![0; end + 1],
            occurrences: vec![0; end + 1],
            allows_exceptions,
        };
        (0..=end).for_each(|event| this.recount(event));
        rules.iter().for_each(|rule| this.add(rule));
        this
    }

    fn recount(&mut self, event: usize) {
        self.room[event] = self.allowed[event].count() as u32;
        self.occurrences[event] = self.allowed[event].count_shared(&self.positions.of_event[event]);
    }

    pub fn add(&mut self, rule: &Rule) {
        let elsewhere = !self.positions.under(&rule.latch);
        for &(event, _) in &rule.bans {
            self.allowed[event] = std::mem::take(&mut self.allowed[event]) & &elsewhere;
            self.recount(event);
        }
    }

    /// The bits that it takes to ban one more event.
    pub fn ban_price(&self) -> f32 {
        log2(self.end + 1) + TUNING.ban_bits
    }

    fn latch_price(&self, latch: &Latch) -> f32 {
        TUNING.latch_bits + latch.size() as f32 * (log2(self.end + 1) + TUNING.event_bits)
    }

    /// The best rule with this `latch`, the bits that it saves beyond its price, and the work of finding it.
    pub fn rule_for(&self, latch: &Latch) -> (Rule, f32, usize) {
        let under = self.positions.under(latch);
        let (cuts, passes) =
            cuts_under(&under, &self.positions.of_event, &self.allowed, self.allows_exceptions);
        let saving = |(event, cut): (usize, Option<[u32; 2]>)| {
            let [cut, exceptions] = cut.filter(|_| !latch.is_cleared_by(event))?;
            let bits = self.saving(event, cut, exceptions)?;
            Some((
                event,
                if event == self.end && bits > 0.0 {
                    bits.min(self.surprise_at_the_end(latch))
                } else {
                    bits
                },
            ))
        };
        let mut bans = Vec::from_iter(cuts.into_iter().enumerate().filter_map(saving));
        let price = self.ban_price();
        let one_by_one: f32 = bans.iter().map(|&(_, bits)| (bits - price).max(0.0)).sum();
        // After an event, it may be shorter to list what can come next. A successor that was seen once suggests unseen ones.
        let all_at_once = bans.iter().map(|&(_, bits)| bits).sum::<f32>()
            - price * (self.end + 2 - bans.len()) as f32;
        let is_complete = || {
            self.positions
                .of_event
                .iter()
                .all(|set| !(1..=TUNING.rare_successor).contains(&set.count_shared(&under)))
        };
        let gain = if latch.clearers.is_none() && all_at_once > one_by_one && is_complete() {
            all_at_once
        } else {
            bans.retain(|&(_, bits)| bits > price);
            one_by_one
        };
        let work = (passes + 8 + latch.size()) * under.length().div_ceil(64) + 20 * self.end;
        (Rule { latch: latch.clone(), bans }, gain - self.latch_price(latch), work)
    }

    /// The bits for banning `event` from `cut` of its positions, at some of which it occurs as `exceptions`.
    fn saving(&self, event: usize, cut: u32, exceptions: u32) -> Option<f32> {
        let all = self.occurrences[event];
        let others = all - exceptions;
        let room = self.room[event];
        let is_rare = exceptions as usize * OCCURRENCES_PER_EXCEPTION <= all as usize
            && RARITY_OF_EXCEPTIONS * exceptions as f32 * (room - cut) as f32
                <= others as f32 * cut as f32;
        let bits = |count: u32, positions: u32| match count {
            0 => 0.0,
            _ => count as f32 * (log2(positions as usize) - log2(count as usize)),
        };
        is_rare.then(|| {
            bits(all, room)
                - bits(others, room - cut)
                - bits(exceptions, cut)
                - TUNING.exception_bits * exceptions as f32
        })
    }

    /// The bits by which it is unlikely that the latch is clear at each end, if the events came in a random order.
    ///
    /// A run never ends early just because the runs are long. That must not speak for `F a`.
    fn surprise_at_the_end(&self, latch: &Latch) -> f32 {
        let runs = self.occurrences[self.end] as f32;
        let steps = self.positions.length() as f32 - runs;
        let share = |events: &[usize]| {
            events.iter().map(|&event| self.occurrences[event] as f32).sum::<f32>() / steps
        };
        let sets = share(&latch.setters);
        let clears = latch.clearers.as_deref().map_or(1.0 - sets, share);
        let untouched = libm::powf((1.0 - sets - clears).max(0.0), steps / runs);
        let is_set = (1.0 - untouched) * sets / (sets + clears).max(f32::MIN_POSITIVE)
            + if latch.is_set_at_start { untouched } else { 0.0 };
        -runs * libm::log2f((1.0 - is_set).max(1e-6))
    }
}

/// For each event that could be banned, how many of its `allowed` positions are `under` the latch, and how many of
/// its occurrences. Also returns the passes over the positions that this took.
#[multiversion(targets("x86_64+avx2+bmi1+popcnt", "aarch64+neon"))]
fn cuts_under(
    under: &StepSet,
    of_event: &[StepSet],
    allowed: &[StepSet],
    allows_exceptions: bool,
) -> (Vec<Option<[u32; 2]>>, usize) {
    let mut cuts = Vec::with_capacity(of_event.len());
    let mut passes = 0;
    for (occurrences, allowed) in of_event.iter().zip(allowed) {
        let occurs = under.intersects(occurrences);
        if occurs && !allows_exceptions {
            cuts.push(None);
            continue;
        }
        passes += 2;
        let exceptions =
            if occurs { (under.clone() & allowed).count_shared(occurrences) } else { 0 };
        cuts.push(Some([under.count_shared(allowed), exceptions]));
    }
    (cuts, passes)
}
