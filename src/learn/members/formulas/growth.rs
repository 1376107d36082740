//! New rules, grown on positions.
//!
//! A broken guarantee is mostly `F(c1 & c2 & …)`. Each conjunct alone holds somewhere in nearly every word,
//! so whole words show no gain until all are there. But the *positions* at which the first few hold are
//! already denser in the words of one sign, and that guides the choice of the next.

use super::evaluator::Evaluator;
use super::grid::Grid;
use super::list::Slot;
use super::moves::Mover;
use super::rule::{MAX_NODES, Rule};
use super::tuning::TUNING;
use super::word_set::WordSet;
use automata::search::bits::log2;
use automata::search::lanes::Lanes;
use fastrand::Rng;
use ltl::Operator;
use multiversion::multiversion;

/// The operators under which each literal is tried.
pub const SHAPES: [&[Operator]; 7] = [
    &[],
    &[Operator::NEXT],
    &[Operator::NEXT, Operator::NEXT],
    &[Operator::Finally],
    &[Operator::Globally],
    &[Operator::Globally, Operator::NEXT],
    &[Operator::Throughout(2)],
];
/// If there are more literals than this, a random choice of them is tried.
pub const MOST_LITERALS: usize = 64;
/// The random conjuncts that are tried for each literal.
const RANDOM_PER_LITERAL: usize = 3;

fn conjuncts(mover: &mut Mover) -> Vec<Rule> {
    let literals = 2 * mover.propositions;
    let mut all = Vec::new();
    for code in 0..literals.min(MOST_LITERALS) {
        let literal =
            if literals > MOST_LITERALS { mover.literal() } else { Operator::Literal(code as u16) };
        all.extend(SHAPES.map(|shape| Rule::of(&[&[literal], shape])));
        for _ in 0..RANDOM_PER_LITERAL {
            let conjunct = match mover.below(8) {
                0 => mover.borrowed(&all[0]),
                1 => Rule::of(&[
                    &[literal, mover.literal(), Operator::Or],
                    SHAPES[mover.below(SHAPES.len())],
                ]),
                _ => Rule::of(&[
                    &[literal, mover.literal(), mover.fixpoint()],
                    SHAPES[mover.below(3) / 2],
                ]),
            };
            all.push(conjunct);
        }
    }
    all
}

/// Says that a random condition changes its value in the next step. Annealing seldom finds that, since the condition
/// occurs twice.
fn change(mover: &mut Mover) -> Rule {
    let mut condition = Rule::of(&[&[mover.literal()]]);
    if mover.below(4) > 0 {
        condition = Rule::of(&[&condition.0, &[mover.literal(), Operator::And]]);
    }
    let mut negation = condition.clone();
    negation.negate(negation.root());
    Rule::of(&[&condition.0, &negation.0, &[Operator::NEXT, Operator::Iff]])
}

/// How many of the positions of each side are among `rows`.
#[multiversion(targets("x86_64+avx2+bmi1+popcnt", "aarch64+neon"))]
pub(super) fn hits(rows: &[Lanes], sides: &[Vec<Lanes>; 2]) -> [u32; 2] {
    let mut hits = [0; 2];
    for ((&row, &wanted), &unwanted) in rows.iter().zip(&sides[0]).zip(&sides[1]) {
        hits[0] += (row & wanted).count();
        hits[1] += (row & unwanted).count();
    }
    hits
}

/// The log of the odds that a position is one of the first side, given the [`hits`].
pub(super) fn density([wanted, unwanted]: [u32; 2]) -> f32 {
    log2(wanted as usize + 1) - log2(unwanted as usize + 1)
}

/// A rule for the words of this `sign` that `slot` has yet to explain.
pub fn grown(slot: &Slot, sign: bool, mover: &mut Mover, evaluator: &mut Evaluator) -> Rule {
    let grid = slot.costs.grid;
    let only_cycles = mover.below(4) == 0 && !slot.costs.grid.is_finite;
    let mut sides = [&slot.unexplained(sign), &slot.reaching[usize::from(!sign)]]
        .map(|words| grid.positions(words, only_cycles));
    // A counterexample mostly ends with its violation, which tells the position.
    if grid.is_finite && slot.costs.missed_bits != Some(0.0) && mover.below(2) == 0 {
        sides[0] = grid.near_ends(&slot.unexplained(sign), mover.below(3));
    }
    let conjuncts = conjuncts(mover);
    grown_from(&conjuncts, sides, only_cycles, grid, mover, evaluator)
}

/// A rule for the `wrong` words of this `sign`, which holds at one random position of them. So it catches at least one,
/// however few they are.
pub(super) fn grown_around(
    wrong: &WordSet,
    slot: &Slot,
    sign: bool,
    mover: &mut Mover,
    evaluator: &mut Evaluator,
) -> Rule {
    let grid = slot.costs.grid;
    let only_cycles = mover.below(6) == 0 && !grid.is_finite;
    let sides =
        [wrong, &slot.reaching[usize::from(!sign)]].map(|words| grid.positions(words, only_cycles));
    let Some((row, lane)) = any_position(&sides[0], mover.random) else { return mover.fresh() };
    let mut conjuncts = conjuncts(mover);
    conjuncts.extend((0..TUNING.changes).map(|_| change(mover)));
    conjuncts.retain(|conjunct| evaluator.positions(conjunct, grid)[row].contains(lane));
    grown_from(&conjuncts, sides, only_cycles, grid, mover, evaluator)
}

/// Joins the best of the `conjuncts` in turn. The first of the `sides` has the positions to keep, and the second
/// has those to lose.
fn grown_from(
    conjuncts: &[Rule],
    mut sides: [Vec<Lanes>; 2],
    only_cycles: bool,
    grid: &Grid,
    mover: &mut Mover,
    evaluator: &mut Evaluator,
) -> Rule {
    let usual = density(hits(&vec![Lanes::splat(true); grid.rows], &sides));
    let mut rule = Rule::default();
    let mut merit = 0.0;
    loop {
        let mut best = None;
        for conjunct in
            conjuncts.iter().filter(|conjunct| rule.0.len() + conjunct.0.len() + 3 <= MAX_NODES)
        {
            let hits = hits(evaluator.positions(conjunct, grid), &sides);
            let new_merit = hits[0] as f32 * (density(hits) - usual);
            let judged = (new_merit - merit) * (1.0 - TUNING.noise * mover.random.f32());
            if judged > best.map_or(0.0, |(judged, _, _)| judged) {
                best = Some((judged, new_merit, conjunct));
            }
        }
        evaluator.work += conjuncts.len() as u64 * (40 + 4 * grid.rows as u64);
        let Some((_, new_merit, conjunct)) = best else { break };
        let rows = evaluator.positions(conjunct, grid);
        sides.iter_mut().for_each(|side| {
            side.iter_mut().zip(rows).for_each(|(positions, &row)| *positions &= row)
        });
        let and = if rule.0.is_empty() { &[][..] } else { &[Operator::And] };
        rule = Rule::of(&[&rule.0, &conjunct.0, and]);
        merit = new_merit;
    }
    match (rule.0.is_empty(), only_cycles) {
        (true, _) => mover.fresh(),
        (false, true) => Rule::of(&[&rule.0, &[Operator::Finally, Operator::Globally]]),
        (false, false) => Rule::of(&[&rule.0, &[Operator::Finally]]),
    }
}

/// The row and the lane of one of the `positions`.
pub(super) fn any_position(positions: &[Lanes], random: &mut Rng) -> Option<(usize, usize)> {
    let count: u32 = positions.iter().map(|row| row.count()).sum();
    let mut rank = random.u32(..count.max(1));
    for (row, lanes) in positions.iter().enumerate() {
        match rank.checked_sub(lanes.count()) {
            Some(rest) => rank = rest,
            None => return Some((row, lanes.nth(rank))),
        }
    }
    None
}
