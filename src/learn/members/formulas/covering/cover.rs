//! Sets of rules that get every word right, and a local search among them.
//!
//! A list is made of a few *layers*, whose rules have one sign. A rule is *pure* in a layer if all words that reach the
//! layer and that it catches have that sign. It then takes those words away, and further rules become pure in the next
//! layer (Rivest 1987). So a set of rules needs no order: it is a *cover* if the layers leave no negative word. If they
//! leave some, conjunctions are grown until they do not.

use automata::search::{Attempt, Control, luck};
use fastrand::Rng;

use super::conjunctions::Conjunctions;
use crate::members::formulas::evaluator::Evaluator;
use crate::members::formulas::hypothesis::RuleList;
use crate::members::formulas::list::{CostModel, Entry, List};
use crate::members::formulas::rule::Rule;
use crate::members::formulas::tuning::TUNING;
use crate::members::formulas::word_set::WordSet;

/// A list gets no longer, since each step tries it without each of its rules.
const MAX_RULES: usize = 200;

/// Most steps drop up to so many rules. The others drop up to half.
const USUAL_DROPS: usize = 3;

/// A list without errors.
#[derive(Clone)]
pub(super) struct Cover {
    pub list: List,
    pub bits: f32,
}

/// The rules that become pure, layer by layer.
struct Layers {
    order: Vec<usize>,
    /// The negative and the positive words that reach each layer.
    reaching: Vec<[WordSet; 2]>,
    /// The negative words that no layer catches.
    missed: WordSet,
}

pub(super) struct Coverer<'a> {
    pub costs: &'a CostModel<'a>,
    pub conjunctions: &'a Conjunctions,
    /// The sign of each layer. The last one rejects, and the other words are accepted.
    pub signs: &'a [bool],
    pub random: Rng,
    pub evaluator: Evaluator,
    /// No conjunction is grown after so much work.
    pub most_work: u64,
}

impl Coverer<'_> {
    fn below(&mut self, bound: usize) -> usize {
        self.random.u32(..bound as u32) as usize
    }

    pub fn entry(&mut self, rule: Rule) -> Entry {
        self.costs.entry(rule, &mut self.evaluator)
    }

    fn layers(&mut self, entries: &[Entry], left_out: Option<usize>) -> Layers {
        let mut left = self.costs.grid.signed.clone();
        let mut order = Vec::new();
        let mut reaching = Vec::new();
        for &sign in self.signs {
            reaching.push(left.clone());
            for (place, Entry { caught, .. }) in entries.iter().enumerate() {
                let is_pure = Some(place) != left_out && !caught.meets(&left[usize::from(!sign)]);
                if is_pure && caught.meets(&left[usize::from(sign)]) {
                    left[usize::from(sign)].remove(caught);
                    order.push(place);
                }
            }
            self.evaluator.work += (100 + entries.len() * (8 + left[0].0.len())) as u64;
        }
        let [missed, _] = left;
        Layers { order, reaching, missed }
    }

    /// The positive words that reach the last layer. If one of the `entries` would catch missed words but is not pure,
    /// only the positive words that it catches are returned.
    fn obstacles(&mut self, entries: &[Entry], layers: &Layers) -> WordSet {
        let positive = &layers.reaching[self.signs.len() - 1][1];
        let blocked = entries.iter().filter(|entry| entry.caught.meets(&layers.missed));
        let obstacles = blocked.map(|entry| positive & &entry.caught).filter(|it| !it.is_empty());
        obstacles.min_by_key(WordSet::count).unwrap_or_else(|| positive.clone())
    }

    /// Adds the conjunction that saves the most missed words for its bits, among a few. False if none is found.
    fn add_conjunction(&mut self, entries: &mut Vec<Entry>, layers: &Layers) -> bool {
        let obstacles = self.obstacles(entries, layers);
        let grid = self.costs.grid;
        let sides = self.signs.iter().zip(&layers.reaching).map(|(&sign, reaching)| {
            let wanted = if sign { &obstacles } else { &layers.missed };
            [wanted, &reaching[usize::from(!sign)]].map(|words| grid.positions(words, false))
        });
        let sides = Vec::from_iter(sides);
        let mut best = None;
        for attempt in 0..4 * TUNING.conjunctions_per_rule {
            if attempt >= TUNING.conjunctions_per_rule && best.is_some() {
                break;
            }
            let layer = attempt % sides.len();
            let work = &mut self.evaluator.work;
            let Some(rule) = self.conjunctions.grown(&sides[layer], &mut self.random, work) else {
                continue;
            };
            entries.push(self.entry(rule));
            let saved = layers.missed.count() - self.layers(entries, None).missed.count();
            let entry = entries.pop().expect("it was just added");
            // An accepting conjunction may take several others to free a rule.
            let cleared =
                entry.caught.count_shared(&obstacles) as f32 / obstacles.count().max(1) as f32;
            let merit = (saved as f32 + cleared / 2.0) / entry.bits;
            if best.as_ref().is_none_or(|(most, _)| merit > *most) {
                best = Some((merit, entry));
            }
        }
        best.map(|(_, entry)| entries.push(entry)).is_some()
    }

    /// Some of the `entries`, with conjunctions for the words that they miss. `None` if conjunctions do not tell the signs
    /// of those, or take more than `most_bits` or too much work.
    pub fn completed(&mut self, mut entries: Vec<Entry>, most_bits: f32) -> Option<Cover> {
        let first_new = entries.len();
        let mut layers = self.layers(&entries, None);
        while !layers.missed.is_empty() {
            let new_bits: f32 = entries[first_new..].iter().map(|entry| entry.bits).sum();
            let has_room = new_bits <= most_bits && layers.order.len() < MAX_RULES;
            let has_time = self.evaluator.work < self.most_work;
            if !has_room || !has_time || !self.add_conjunction(&mut entries, &layers) {
                return None;
            }
            layers = self.layers(&entries, None);
        }
        Some(self.pruned(entries))
    }

    /// Drops each entry that the others can do without, mostly the longest first.
    fn pruned(&mut self, mut entries: Vec<Entry>) -> Cover {
        entries.sort_by_cached_key(|entry| (entry.bits * (1.0 + 0.3 * self.random.f32())) as u32);
        for place in (0..entries.len()).rev() {
            if self.layers(&entries, Some(place)).missed.is_empty() {
                entries.remove(place);
            }
        }
        let order = self.layers(&entries, None).order;
        let list = List(order.into_iter().map(|place| entries[place].clone()).collect());
        Cover { bits: list.bits() + RuleList::bits(list.0.len()), list }
    }

    /// The best cover that a local search from `cover` meets within the `work`.
    pub fn improved(&mut self, cover: Cover, work: u64, control: &Control) -> Attempt<Cover> {
        /// A step that adds so many bits is still taken now and then.
        const HEAT: f32 = 3.0;
        let mut best = cover.clone();
        let mut current = cover;
        let patience = |best: &Cover| (TUNING.covering_patience * best.bits * best.bits) as u64;
        while self.evaluator.work < work.min(patience(&best)) {
            control.poll()?;
            let Some(next) = self.changed(&current) else { continue };
            if next.bits < best.bits {
                best = next.clone();
            }
            if next.bits < current.bits + HEAT * luck(&mut self.random) {
                current = next;
            }
        }
        Ok(best)
    }

    /// `cover` with other rules in place of a few.
    fn changed(&mut self, cover: &Cover) -> Option<Cover> {
        let mut entries = cover.list.0.clone();
        let most = if self.below(8) == 0 { entries.len() / 2 } else { USUAL_DROPS };
        let mut dropped_bits = 0.0;
        for _ in 0..(1 + self.below(most.max(1))).min(entries.len()) {
            // A long rule is more often there by chance.
            let places = [(); 2].map(|()| self.below(entries.len()));
            let longer = usize::from(entries[places[1]].bits > entries[places[0]].bits);
            dropped_bits += entries.remove(places[longer]).bits;
        }
        self.completed(entries, 100.0 + 2.0 * dropped_bits)
    }
}
