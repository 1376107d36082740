//! A local search through lists of rules, which changes one rule in each step.
//!
//! A step opens a slot in the list, and anneals the rule in it while the others stay. That rule starts as a new one, as
//! a copy, as one half of an old one, or as it was. A slightly worse list is taken now and then. After many steps without
//! a gain, the walk goes back to its best list and drops some of its rules.

use super::annealing::{Cooling, anneal};
use super::evaluator::Evaluator;
use super::growth::grown;
use super::list::{CostModel, Entry, GAIN, List, Slot};
use super::mending::Mending;
use super::moves::Mover;
use super::rule::Rule;
use super::tuning::TUNING;
use automata::search::{Attempt, Control, luck};
use fastrand::Rng;

/// A list gets no longer. Each step's work grows with its length.
const MAX_RULES: usize = 64;

#[derive(Clone, Default)]
pub(super) struct Costed {
    pub list: List,
    pub cost: f32,
}

pub(super) struct Walk {
    random: Rng,
    pub evaluator: Evaluator,
    current: Costed,
    pub best: Costed,
    /// The steps since the current list has gained.
    idle: u32,
}

impl Walk {
    pub fn new(seed: u64) -> Self {
        Self {
            random: Rng::with_seed(seed),
            evaluator: Evaluator::default(),
            current: Costed::default(),
            best: Costed::default(),
            idle: 0,
        }
    }

    /// Starts anew from these `rules`, on words that may have changed.
    pub fn start(&mut self, rules: &[Rule], costs: &CostModel) {
        let mut list =
            List(rules.iter().map(|rule| costs.entry(rule.clone(), &mut self.evaluator)).collect());
        let cost = list.tidy(None, costs, &mut self.evaluator);
        self.best = Costed { list, cost };
        self.current = self.best.clone();
        self.idle = 0;
    }

    /// Tries each rule of `other` in its own best list. So walks that have found different parts of a
    /// specification need not find them again.
    pub fn learn_from(&mut self, other: &List, costs: &CostModel) {
        other.0.iter().for_each(|entry| self.try_entry(entry, costs));
        let mut list = other.clone();
        let cost = list.tidy(Some(0).filter(|_| !list.0.is_empty()), costs, &mut self.evaluator);
        self.keep_if_best(Costed { list, cost });
    }

    /// Tries each of the `rules` in its best list.
    pub fn try_rules(&mut self, rules: &[Rule], costs: &CostModel) {
        for rule in rules {
            let entry = costs.entry(rule.clone(), &mut self.evaluator);
            self.try_entry(&entry, costs);
        }
    }

    fn try_entry(&mut self, entry: &Entry, costs: &CostModel) {
        if self.best.list.0.iter().all(|known| known.rule != entry.rule) {
            let mut list = self.best.list.clone();
            list.0.insert(0, entry.clone());
            let cost = list.tidy(Some(0), costs, &mut self.evaluator);
            self.keep_if_best(Costed { list, cost });
        }
    }

    fn keep_if_best(&mut self, candidate: Costed) {
        if candidate.cost < self.best.cost - GAIN {
            self.current = candidate.clone();
            self.best = candidate;
            self.idle = 0;
        }
    }

    /// Takes steps until the evaluator has done this much `work`.
    pub fn go(
        &mut self,
        work: u64,
        costs: &CostModel,
        donors: &[Rule],
        control: &Control,
    ) -> Attempt<()> {
        while self.evaluator.work < work {
            control.poll()?;
            // A step must not take much more than a whole turn, however long the words are.
            let moves = ((work - self.evaluator.work) / (4 * costs.grid.work()))
                .clamp(50, TUNING.moves.into()) as u32;
            let mut next = self.step(moves, costs, donors);
            self.idle += 1;
            if next.cost < self.current.cost - GAIN {
                next.cost = next.list.tidy(None, costs, &mut self.evaluator);
                self.idle = 0;
            }
            if next.cost < self.current.cost + luck(&mut self.random) {
                self.current = next.clone();
            }
            self.keep_if_best(next);
            if self.idle > TUNING.patience.min(8 * (self.current.list.0.len() as u32 + 1)) {
                self.shake(costs);
            }
        }
        Ok(())
    }

    /// Goes back to the best list, less some of its rules.
    fn shake(&mut self, costs: &CostModel) {
        let mut list = self.best.list.clone();
        let share = self.random.f32().max(0.3);
        list.0.retain(|_| self.random.f32() > share * share.max(0.6));
        self.current = Costed { cost: list.cost(costs, &mut self.evaluator), list };
        self.idle = 0;
    }

    fn step(&mut self, most_moves: u32, costs: &CostModel, donors: &[Rule]) -> Costed {
        let mut list = self.current.list.clone();
        let evaluator = &mut self.evaluator;
        let present = list.0.iter().map(|entry| &entry.rule);
        let donors = Vec::from_iter(present.chain(donors).cloned());
        let mover = &mut Mover {
            random: &mut self.random,
            propositions: costs.grid.propositions,
            donors: &donors,
        };
        let rules = list.0.len();
        if costs.is_guess
            && mover.below(100) < TUNING.mending
            && let Some(Mending { mut list, place, start }) =
                Mending::of(&list, costs, mover, evaluator)
            && list.0.len() < MAX_RULES
        {
            let cooling = cooling(most_moves, false, mover);
            let rule = anneal(start, &Slot::new(&list, place, *costs), cooling, mover, evaluator);
            list.0.insert(place, costs.entry(rule, evaluator));
            return Costed { cost: list.tidy(Some(place), costs, evaluator), list };
        }
        let kind = mover.below(100) as u32;
        let mut place = mover.below(rules + 1);
        let mut second_place = None;
        let start = match kind.checked_sub(TUNING.growing).map(|kind| kind % 16) {
            None if rules < MAX_RULES => None,
            Some(0..3) if rules < MAX_RULES => Some(mover.fresh()),
            _ if rules == 0 => Some(mover.fresh()),
            Some(3..5) if rules < MAX_RULES => Some(donors[mover.below(donors.len())].clone()),
            // A rule may be two that have fused. Each half keeps one operand of the same operator.
            Some(5..7) if rules < MAX_RULES => {
                place = mover.below(rules);
                let [first, second] = mover.halves(&list.0[place].rule);
                list.0[place] = costs.entry(first, evaluator);
                second_place = Some(place);
                place += 1;
                Some(second)
            }
            choice => {
                // Two rules may be the halves of one property. Either can grow into the whole only
                // if the other is gone.
                if choice == Some(7) && rules > 1 {
                    list.0.remove(mover.below(rules));
                }
                let old = mover.below(list.0.len());
                let rule = list.0.remove(old).rule;
                place = if choice == Some(8) { place.min(list.0.len()) } else { old };
                Some(rule)
            }
        };
        let slot = Slot::new(&list, place, *costs);
        let is_new = list.0.len() == rules;
        let may_accept = costs.missed_bits.is_none();
        let start = start
            .unwrap_or_else(|| grown(&slot, mover.below(3) == 0 && may_accept, mover, evaluator));
        let cooling = cooling(most_moves, is_new, mover);
        let rule = anneal(start, &slot, cooling, mover, evaluator);
        list.0.insert(place, costs.entry(rule, evaluator));
        if let Some(place) = second_place {
            let start = list.0.remove(place).rule;
            let rule = anneal(start, &Slot::new(&list, place, *costs), cooling, mover, evaluator);
            list.0.insert(place, costs.entry(rule, evaluator));
        }
        Costed { cost: list.tidy(Some(place), costs, evaluator), list }
    }
}

/// A rule that `is_new` always gets a discount at first.
fn cooling(most_moves: u32, is_new: bool, mover: &mut Mover) -> Cooling {
    Cooling {
        moves: mover.random.u32(most_moves / 4..=most_moves),
        heat: TUNING.cold + (TUNING.hot - TUNING.cold) * mover.random.f32(),
        price: if is_new || mover.random.bool() { TUNING.first_price } else { 1.0 },
    }
}
