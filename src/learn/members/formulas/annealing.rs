//! Simulated annealing of the rule in one slot of a list.
//!
//! The cost is the rule's own bits, plus those of the signs that the list then leaves unexplained. A random move is taken
//! if it raises the cost by less than a random allowance, which shrinks as the run cools. At first the rule pays only a
//! share of its own bits, so that it can grow through forms that are too long.

use automata::search::luck;

use super::evaluator::Evaluator;
use super::list::{GAIN, Slot};
use super::moves::Mover;
use super::rule::{MAX_NODES, Rule};
use super::tuning::TUNING;

/// The nanoseconds of making a move and of working out its bits.
const MOVE_WORK: u64 = 330;
/// The share of the moves after which a rule pays its full price.
const DISCOUNTED: f32 = 0.7;

#[derive(Clone, Copy)]
pub struct Cooling {
    pub moves: u32,
    pub heat: f32,
    /// The share of its bits that the rule pays at first.
    pub price: f32,
}

/// The cheapest rule that was met on the way from `start`.
pub fn anneal(
    start: Rule,
    slot: &Slot,
    cooling: Cooling,
    mover: &mut Mover,
    evaluator: &mut Evaluator,
) -> Rule {
    let grid = slot.costs.grid;
    let code = slot.costs.code;
    let slot_work = slot.work();
    let mut bits = code.bits(&start);
    let mut signs = slot.cost(evaluator.caught(&start, grid));
    evaluator.keep(&start);
    let mut best = start.clone();
    let mut least = bits + signs;
    let mut rule = start;
    for done in 0..cooling.moves {
        let progress = done as f32 / cooling.moves as f32;
        let price = (cooling.price + (1.0 - cooling.price) * progress / DISCOUNTED).min(1.0);
        let temperature = cooling.heat + (TUNING.cold - cooling.heat) * progress;
        let bearable = price * bits + signs + temperature * luck(mover.random);
        let changed = mover.changed(&rule);
        evaluator.work += MOVE_WORK;
        let new_bits = code.bits(&changed);
        if changed.0.len() > MAX_NODES || price * new_bits > bearable || changed == rule {
            continue;
        }
        let new_signs = slot.cost(evaluator.caught(&changed, grid));
        evaluator.work += slot_work;
        if new_bits + new_signs < least - GAIN {
            best = changed.clone();
            least = new_bits + new_signs;
        }
        if price * new_bits + new_signs <= bearable {
            evaluator.keep(&changed);
            rule = changed;
            bits = new_bits;
            signs = new_signs;
        }
    }
    evaluator.forget();
    best
}
