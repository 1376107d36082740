//! Finds one rule for one effect: a conjunction that holds in many open examples, and in none without the effect.
//!
//! Conjunctions grow one condition at a time, and a beam keeps the most promising, as in CN2 (Clark and Niblett,
//! 1989). They are ranked by FOIL's gain (Quinlan, 1990).

use super::conditions::{Condition, under};
use super::counting::counts_under;
use super::effects::Effect;
use super::significance::is_significant;
use automata::search::bits::{log2, subset_bits};
use automata::search::{Attempt, Budget};
use automata::words::StepSet;
use rayon::prelude::*;
use smallvec::SmallVec;

const WIDTH: usize = 12;
const MOST_CONDITIONS: usize = 7;
/// Rules are ranked as if each example saved this many bits, whatever their effect. Otherwise a rare effect that
/// happens to fit would beat the plain one.
const RANKING_WEIGHT: f32 = 2.0;
/// The bits that an exception costs. A condition costs more, so a single wrong row is not explained away.
const EXCEPTION_PRICE: f32 = 4.0;
/// A near miss holds in at least this many examples for each exception.
pub(super) const TESTS_PER_EXCEPTION: usize = 100;

/// Places among all conditions, ascending.
pub(super) type Conjunction = SmallVec<[usize; 8]>;

pub(super) struct Found {
    pub conjunction: Conjunction,
    /// Higher for a rule that fixes more open examples, and for a shorter one.
    pub rank: f32,
}

pub(super) fn price_of(conjunction: &[usize], effect: &Effect, conditions: &[Condition]) -> f32 {
    effect.price + conjunction.iter().map(|&place| conditions[place].price).sum::<f32>()
}

/// The highest rank that a rule for `effect` can have.
pub(super) fn highest_rank(effect: &Effect, open: &StepSet) -> f32 {
    RANKING_WEIGHT * effect.holds.count_shared(open) as f32 - effect.price
}

/// What a rule must do in order to be taken.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Demand {
    /// It must save more bits in the open examples than it costs.
    Paying,
    /// It must be unlikely to hold by chance, as all examples show.
    Significant,
    Both,
}

pub(super) struct Search<'a> {
    pub conditions: &'a [Condition],
    pub effect: &'a Effect,
    /// The examples whose value no rule has fixed yet.
    pub open: &'a StepSet,
    /// The examples in which the value changes.
    pub changes: &'a StepSet,
    pub demand: Demand,
    pub allows_exceptions: bool,
}

/// A conjunction, with the open examples that it would fix and the examples that refute it.
struct Candidate {
    conjunction: Conjunction,
    gains: u32,
    losses: u32,
    price: f32,
}

impl Search<'_> {
    /// The best rule found with the conditions in the `pool`.
    pub fn best(&self, pool: &[usize], budget: &mut Budget) -> Attempt<Option<Found>> {
        // The many comparisons would crowd the simple conditions out of the beam, so those get one of their own.
        let simple =
            Vec::from_iter(pool.iter().copied().filter(|&place| self.conditions[place].is_simple));
        let mut best = None;
        self.improve(&mut best, &simple, 3 * WIDTH, budget)?;
        if simple.len() < pool.len() {
            self.improve(&mut best, pool, 0, budget)?;
        }
        Ok(best)
    }

    /// The first `blind` conditions enter the beam even if they tell nothing alone, as the sides of a parity do.
    fn improve(
        &self,
        best: &mut Option<Found>,
        pool: &[usize],
        blind: usize,
        budget: &mut Budget,
    ) -> Attempt<()> {
        let wanted = self.effect.holds.clone() & self.open;
        let root = Candidate {
            conjunction: Conjunction::new(),
            gains: wanted.count() as u32,
            losses: self.effect.fails.count() as u32,
            price: self.effect.price,
        };
        self.offer(&root, best);
        let purity =
            |it: &Candidate| log2(it.gains as usize) - log2((it.gains + it.losses) as usize);
        let first_purity = purity(&root);
        let sets = Vec::from_iter(pool.iter().map(|&place| &self.conditions[place].examples));
        let mut beam = vec![root];
        for depth in 0..MOST_CONDITIONS {
            let least_rank = best.as_ref().map(|found| found.rank);
            let is_blind = depth == 0 && blind > 0;
            let extended = |parent: &Candidate| {
                let gains = under(&wanted, &parent.conjunction, self.conditions);
                let losses = under(&self.effect.fails, &parent.conjunction, self.conditions);
                let least_gains = self.least_gains(parent.price, least_rank);
                let (counts, work) = counts_under(&sets, &gains, &losses, least_gains);
                let child = |(&place, counts): (&usize, Option<[u32; 2]>)| {
                    self.child(parent, place, counts?, is_blind)
                };
                (Vec::from_iter(pool.iter().zip(counts).filter_map(child)), work + 8 * pool.len())
            };
            beam.retain(|parent| {
                parent.losses > 0 && parent.gains >= self.least_gains(parent.price, least_rank)
            });
            let (children, work): (Vec<_>, Vec<usize>) =
                beam.par_iter().with_min_len(4).map(extended).unzip();
            budget.spend(work.iter().sum())?;
            let mut children = Vec::from_iter(children.into_iter().flatten());
            self.offer_best_of(&children, best);
            let least_rank = best.as_ref().map(|found| found.rank);
            children.retain(|child| {
                child.losses > 0 && child.gains >= self.least_gains(child.price, least_rank)
            });
            let promise =
                |it: &Candidate| it.gains as f32 * (purity(it) - first_purity) - it.price / 4.0;
            let mut ranked =
                Vec::from_iter(children.into_iter().map(|child| (promise(&child), child)));
            ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
            beam.clear();
            for (_, child) in ranked {
                // Conjunctions with the same counts are nearly always the same set of examples.
                if !beam.iter().any(|kept| (kept.gains, kept.losses) == (child.gains, child.losses))
                {
                    beam.push(child);
                }
                if beam.len() == if is_blind { blind } else { WIDTH } {
                    break;
                }
            }
        }
        Ok(())
    }

    /// The bits that each open example counts for against the price.
    fn weight(&self) -> f32 {
        if self.demand == Demand::Significant { f32::MAX } else { self.effect.weight }
    }

    /// The examples that a rule of this `price` must fix in order to pay, and to beat the `least_rank`.
    fn least_gains(&self, price: f32, least_rank: Option<f32>) -> u32 {
        let to_beat = least_rank.map_or(0.0, |rank| (rank + price) / RANKING_WEIGHT);
        1 + to_beat.max(price / self.weight()) as u32
    }

    /// `parent` with one more condition, if that tells the gains from the losses.
    fn child(
        &self,
        parent: &Candidate,
        place: usize,
        [gains, losses]: [u32; 2],
        is_blind: bool,
    ) -> Option<Candidate> {
        let price = self.conditions[place].price;
        let is_purer = u64::from(losses) * u64::from(parent.gains)
            < u64::from(gains) * u64::from(parent.losses);
        let information = || {
            subset_bits(parent.gains, parent.losses)
                - subset_bits(gains, losses)
                - subset_bits(parent.gains - gains, parent.losses - losses)
        };
        let least_information = if self.demand == Demand::Both { 0.75 * price } else { 1.0 };
        if !is_blind && losses > 0 && (!is_purer || information() < least_information) {
            return None;
        }
        let mut conjunction = parent.conjunction.clone();
        conjunction.insert(conjunction.partition_point(|&other| other < place), place);
        Some(Candidate { conjunction, gains, losses, price: parent.price + price })
    }

    /// `None` if the candidate is no rule, or does not pay.
    fn rank(&self, candidate: &Candidate) -> Option<f32> {
        let Candidate { gains, losses, .. } = *candidate;
        let most_losses =
            if self.allows_exceptions { gains / TESTS_PER_EXCEPTION as u32 } else { 0 };
        let price = candidate.price + EXCEPTION_PRICE * losses as f32;
        (losses <= most_losses && gains as f32 * self.weight() > price)
            .then_some(RANKING_WEIGHT * gains as f32 - price)
    }

    fn offer_best_of(&self, candidates: &[Candidate], best: &mut Option<Found>) {
        /// Each offer takes several passes over the examples.
        const MOST_OFFERS: usize = 6;
        let mut rules =
            Vec::from_iter(candidates.iter().filter_map(|it| Some((self.rank(it)?, it))));
        rules.sort_by(|a, b| b.0.total_cmp(&a.0));
        rules.into_iter().take(MOST_OFFERS).for_each(|(_, rule)| self.offer(rule, best));
    }

    /// Drops the needless conditions of a `candidate`, and keeps it if it is then the `best` rule.
    fn offer(&self, candidate: &Candidate, best: &mut Option<Found>) {
        let Some(mut rank) = self.rank(candidate) else { return };
        let mut conjunction = candidate.conjunction.clone();
        let mut dearest_first = conjunction.clone();
        dearest_first
            .sort_by(|&a, &b| self.conditions[b].price.total_cmp(&self.conditions[a].price));
        for place in dearest_first {
            let shorter = self
                .candidate(conjunction.iter().copied().filter(|&other| other != place).collect());
            if let Some(higher) = self.rank(&shorter).filter(|&other| other > rank) {
                rank = higher;
                conjunction = shorter.conjunction;
            }
        }
        if best.as_ref().is_none_or(|best| rank > best.rank)
            && (self.demand == Demand::Paying
                || is_significant(&conjunction, self.effect, self.changes, self.conditions))
        {
            *best = Some(Found { conjunction, rank });
        }
    }

    fn candidate(&self, conjunction: Conjunction) -> Candidate {
        Candidate {
            gains: under(&self.effect.holds, &conjunction, self.conditions).count_shared(self.open),
            losses: under(&self.effect.fails, &conjunction, self.conditions).count() as u32,
            price: price_of(&conjunction, self.effect, self.conditions),
            conjunction,
        }
    }
}
