//! Decision lists of rules, and their cost.
//!
//! A word falls to the first rule that catches it, or else to the rest. Each such *group* of words has the
//! sign of most of them. The cost is the bits of the rules, and for each group those that say which of its
//! words have which sign. So a rule gains by setting words of one sign apart, before any verdict changes.
//!
//! If all words are finite traces, each rule rejects and the rest is accepted, whatever their words are.

use super::evaluator::Evaluator;
use super::familiar::FAMILIAR_BITS;
use super::grid::Grid;
use super::rule::{Rule, RuleCode};
use super::tuning::TUNING;
use super::word_set::WordSet;
use crate::task::Task;
use automata::search::bits::subset_bits;
use multiversion::multiversion;

/// A smaller gain in bits is rounding.
pub(super) const GAIN: f32 = 0.01;

#[derive(Clone)]
pub struct Entry {
    pub rule: Rule,
    pub bits: f32,
    pub(super) caught: WordSet,
}

/// How the cost of a list is measured.
#[derive(Clone, Copy)]
pub struct CostModel<'a> {
    pub grid: &'a Grid,
    pub code: RuleCode,
    /// The price in bits of each word that has another sign than its group, besides the bits that
    /// list the word.
    pub error_bits: f32,
    /// Whether the bits that list such words are counted. If not, only verdicts count.
    pub lists_errors: bool,
    /// If rules may only reject, this is the price in bits of each negative word that no rule
    /// catches.
    pub missed_bits: Option<f32>,
    /// Whether the list is a guess for oracles. Such a list also pays its [`nesting_bits`].
    pub is_guess: bool,
    /// The rules that the caller has written into a bound. They cost only a few bits.
    pub familiar: &'a [Rule],
}

impl<'a> CostModel<'a> {
    pub fn new(grid: &'a Grid, task: &Task, error_bits: f32, lists_errors: bool) -> Self {
        let missed_bits = grid.is_finite.then_some(error_bits);
        Self {
            grid,
            code: RuleCode::new(task),
            error_bits,
            lists_errors,
            missed_bits,
            is_guess: task.is_guess,
            familiar: &[],
        }
    }

    pub fn entry(&self, rule: Rule, evaluator: &mut Evaluator) -> Entry {
        Entry {
            caught: evaluator.caught(&rule, self.grid).clone(),
            bits: if self.familiar.contains(&rule) { FAMILIAR_BITS } else { self.code.bits(&rule) },
            rule,
        }
    }

    #[inline(always)]
    fn group_bits(&self, [negative, positive]: [u32; 2], is_rest: bool) -> f32 {
        let errors = match self.missed_bits {
            None => self.error_bits * negative.min(positive) as f32,
            Some(bits) if is_rest => bits * negative as f32,
            Some(_) => self.error_bits * positive as f32,
        };
        let is_mixed = negative > 0 && positive > 0;
        errors + if is_mixed && self.lists_errors { subset_bits(negative, positive) } else { 0.0 }
    }
}

#[derive(Clone, Default)]
pub struct List(pub Vec<Entry>);

/// How many negative and positive words each of the `entries` gets, and then the rest.
#[multiversion(targets("x86_64+avx2+bmi1+popcnt", "aarch64+neon"))]
fn tallies(entries: &[Entry], grid: &Grid) -> Vec<[u32; 2]> {
    let mut tallies = vec![[0; 2]; entries.len() + 1];
    for (sign, words) in grid.signed.iter().enumerate() {
        for (place, mut left) in words.0.iter().copied().enumerate() {
            for (entry, tally) in entries.iter().zip(&mut tallies) {
                tally[sign] += (left & entry.caught.0[place]).count();
                left &= !entry.caught.0[place];
            }
            tallies[entries.len()][sign] += left.count();
        }
    }
    tallies
}

/// The bits for the changes of sign along a list. "Assumptions imply guarantees" has two. More are mostly a patch on a
/// rule that is too strict.
pub(super) fn nesting_bits(signs: impl Iterator<Item = bool> + Clone) -> f32 {
    let changes = signs.clone().zip(signs.skip(1)).filter(|(one, next)| one != next).count();
    TUNING.change_bits * changes.saturating_sub(2).pow(2) as f32
}

impl List {
    pub fn bits(&self) -> f32 {
        self.0.iter().map(|entry| entry.bits).sum()
    }

    pub fn cost(&self, costs: &CostModel, evaluator: &mut Evaluator) -> f32 {
        evaluator.work += (40 + (self.0.len() + 1) * (8 + 5 * costs.grid.signed[0].0.len())) as u64;
        let tallies = tallies(&self.0, costs.grid);
        let signs = tallies.iter().map(|tally| tally[1] > tally[0]);
        let nesting =
            if costs.is_guess && !costs.grid.is_finite { nesting_bits(signs) } else { 0.0 };
        self.bits()
            + nesting
            + tallies
                .into_iter()
                .enumerate()
                .map(|(place, tally)| costs.group_bits(tally, place == self.0.len()))
                .sum::<f32>()
    }

    /// The sign of each group, the rest's last, and how many words are against theirs.
    pub fn verdicts(&self, grid: &Grid) -> (Vec<bool>, usize) {
        let tallies = tallies(&self.0, grid);
        let sign = |(place, tally): (usize, &[u32; 2])| {
            if grid.is_finite { place == self.0.len() } else { tally[1] > tally[0] }
        };
        let signs = Vec::from_iter(tallies.iter().enumerate().map(sign));
        let errors = tallies
            .iter()
            .zip(&signs)
            .map(|(tally, &sign)| tally[usize::from(!sign)] as usize)
            .sum();
        (signs, errors)
    }

    /// Drops and moves rules while that is cheaper, and returns the cost. Only the rule at `changed` is
    /// moved, unless that is `None`.
    pub fn tidy(
        &mut self,
        changed: Option<usize>,
        costs: &CostModel,
        evaluator: &mut Evaluator,
    ) -> f32 {
        let mut cost = self.cost(costs, evaluator);
        for from in changed.map_or(0..self.0.len(), |place| place..place + 1) {
            let mut best = from;
            self.0[..=from].rotate_right(1);
            for to in 0..self.0.len() {
                self.0.swap(to.saturating_sub(1), to);
                let new_cost = self.cost(costs, evaluator);
                if new_cost < cost - GAIN {
                    cost = new_cost;
                    best = to;
                }
            }
            self.0[best..].rotate_right(1);
        }
        loop {
            let places = 0..self.0.len();
            let without = |place: usize| {
                let entry = self.0.remove(place);
                let new_cost = self.cost(costs, evaluator);
                self.0.insert(place, entry);
                (new_cost, place)
            };
            match places.map(without).min_by(|a, b| a.0.total_cmp(&b.0)) {
                Some((new_cost, place)) if new_cost < cost => {
                    (cost, _) = (new_cost, self.0.remove(place))
                }
                _ => return cost,
            }
        }
    }
}

/// The words of a later rule, or of the rest, which a rule in the slot can take from it.
struct Group {
    words: [WordSet; 2],
    counts: [u32; 2],
    /// The bits of the group's rule, or 0 for the words that no rule catches.
    rule_bits: f32,
    /// Whether all its words have its sign.
    is_pure: bool,
}

/// A place in a list, prepared for trying many rules there.
pub struct Slot<'a> {
    pub costs: CostModel<'a>,
    /// The negative and the positive words that no earlier rule catches.
    pub reaching: [WordSet; 2],
    groups: Vec<Group>,
}

impl<'a> Slot<'a> {
    /// The slot before the rule at `place`.
    pub fn new(list: &List, place: usize, costs: CostModel<'a>) -> Self {
        let less = |words: &[WordSet; 2], entry: &Entry| {
            words.each_ref().map(|of_sign| of_sign - &entry.caught)
        };
        let reaching = list.0[..place]
            .iter()
            .fold(costs.grid.signed.clone(), |words, entry| less(&words, entry));
        let group = |words: [WordSet; 2], rule_bits: f32| {
            let counts = words.each_ref().map(WordSet::count);
            let is_pure = counts.contains(&0) && costs.group_bits(counts, rule_bits == 0.0) == 0.0;
            Group { words, counts, rule_bits, is_pure }
        };
        let mut left = reaching.clone();
        let mut groups = Vec::new();
        for entry in &list.0[place..] {
            groups.push(group(left.each_ref().map(|of_sign| of_sign & &entry.caught), entry.bits));
            left = less(&left, entry);
        }
        groups.push(group(left, 0.0));
        Self { costs, reaching, groups }
    }

    /// The words of this `sign` that reach the slot, and that no later rule of that sign has.
    pub fn unexplained(&self, sign: bool) -> WordSet {
        let same = usize::from(sign);
        let other = usize::from(!sign);
        let explaining = self
            .groups
            .iter()
            .filter(|group| group.rule_bits > 0.0 && group.counts[same] > group.counts[other]);
        explaining.fold(self.reaching[same].clone(), |left, group| &left - &group.words[same])
    }

    /// The cost of the signs, and of the later rules that keep a word, if the slot's rule has these words.
    pub fn cost(&self, caught: &WordSet) -> f32 {
        slot_cost(self, caught)
    }

    /// The nanoseconds of [`Self::cost`].
    pub fn work(&self) -> u64 {
        let mixed = self.groups.iter().filter(|group| !group.is_pure).count();
        (8 * self.groups.len() + (mixed + 1) * (20 + 4 * self.reaching[0].0.len())) as u64
    }
}

#[multiversion(targets("x86_64+avx2+bmi1+popcnt", "aarch64+neon"))]
fn slot_cost(slot: &Slot, caught: &WordSet) -> f32 {
    let mut cost = slot.costs.group_bits(
        [slot.reaching[0].count_shared(caught), slot.reaching[1].count_shared(caught)],
        false,
    );
    for Group { words, counts, rule_bits, is_pure } in &slot.groups {
        let is_emptied = if *is_pure {
            words[usize::from(counts[0] == 0)].is_within(caught)
        } else {
            let left = [
                counts[0] - words[0].count_shared(caught),
                counts[1] - words[1].count_shared(caught),
            ];
            cost += slot.costs.group_bits(left, *rule_bits == 0.0);
            left == [0; 2]
        };
        cost += if is_emptied { 0.0 } else { *rule_bits };
    }
    cost
}
