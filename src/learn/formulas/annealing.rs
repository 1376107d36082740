//! Simulated annealing of the rule in one slot of a list.

use super::evaluator::Evaluator;
use super::list::{GAIN, Slot};
use super::moves::Mover;
use super::rule::{MAX_NODES, Rule};
use super::tuning::TUNING;
use crate::search::luck;

/// The nanoseconds of making a move and of working out its bits.
const MOVE_WORK: u64 = 330;
/// The share of the moves after which a rule pays its full price.
const DISCOUNTED: f32 = 0.7;

#[derive(Clone, Copy)]
pub(super) struct Cooling {
    pub moves: u32,
    pub heat: f32,
    /// The share of its bits that the rule pays at first.
    pub price: f32,
}

/// The cheapest rule that was met on the way from `start`.
pub(super) fn anneal(
    start: Rule,
    slot: &Slot,
    cooling: Cooling,
    mover: &mut Mover,
    evaluator: &mut Evaluator,
) -> Rule {
    let (grid, code, slot_work) = (slot.scales.grid, slot.scales.code, slot.work());
    let (mut bits, mut signs) = (code.bits(&start), slot.cost(evaluator.caught(&start, grid)));
    evaluator.keep(&start);
    let (mut best, mut least, mut rule) = (start.clone(), bits + signs, start);
    for done in 0..cooling.moves {
        let progress = done as f32 / cooling.moves as f32;
        let price = (cooling.price + (1.0 - cooling.price) * progress / DISCOUNTED).min(1.0);
        let temperature = cooling.heat + (TUNING.cold - cooling.heat) * progress;
        let bearable = price * bits + signs + temperature * luck(mover.random);
        let changed = mover.changed(&rule);
        evaluator.work += MOVE_WORK;
        let own_bits = code.bits(&changed);
        if changed.0.len() > MAX_NODES || price * own_bits > bearable || changed == rule {
            continue;
        }
        let own_signs = slot.cost(evaluator.caught(&changed, grid));
        evaluator.work += slot_work;
        if own_bits + own_signs < least - GAIN {
            (best, least) = (changed.clone(), own_bits + own_signs);
        }
        if price * own_bits + own_signs <= bearable {
            evaluator.keep(&changed);
            (rule, bits, signs) = (changed, own_bits, own_signs);
        }
    }
    evaluator.forget();
    best
}
