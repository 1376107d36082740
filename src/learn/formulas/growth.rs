//! New rules, grown on positions.
//!
//! A broken guarantee is mostly `F(c1 & c2 & …)`. Each conjunct alone holds somewhere in nearly every word,
//! so whole words show no gain until all are there. But the *positions* at which the first few hold are
//! already denser in the words of one sign, and that guides the choice of the next.

use multiversion::multiversion;

use super::evaluator::Evaluator;
use super::list::Slot;
use super::moves::Mover;
use super::rule::{MAX_NODES, Node, Rule};
use super::tuning::TUNING;
use crate::search::bits::log2;
use crate::search::lanes::Lanes;

/// What a literal is tried under.
pub(super) const SHAPES: [&[Node]; 7] = [
    &[],
    &[Node::Next],
    &[Node::Next, Node::Next],
    &[Node::Finally],
    &[Node::Globally],
    &[Node::Globally, Node::Next],
    &[Node::Throughout(2)],
];
/// Beyond so many literals, a random choice of them is tried.
pub(super) const MOST_LITERALS: usize = 64;
/// The random conjuncts that are tried for each literal.
const RANDOM_PER_LITERAL: usize = 3;

fn conjuncts(mover: &mut Mover) -> Vec<Rule> {
    let (literals, mut all) = (2 * mover.propositions, Vec::new());
    for code in 0..literals.min(MOST_LITERALS) {
        let literal =
            if literals > MOST_LITERALS { mover.literal() } else { Node::Literal(code as u16) };
        all.extend(SHAPES.map(|shape| Rule::of(&[&[literal], shape])));
        for _ in 0..RANDOM_PER_LITERAL {
            let own = match mover.below(8) {
                0 => mover.borrowed(&all[0]),
                1 => Rule::of(&[
                    &[literal, mover.literal(), Node::Or],
                    SHAPES[mover.below(SHAPES.len())],
                ]),
                _ => Rule::of(&[
                    &[literal, mover.literal(), mover.fixpoint()],
                    SHAPES[mover.below(3) / 2],
                ]),
            };
            all.push(own);
        }
    }
    all
}

/// How many of the positions of each side are among `rows`.
#[multiversion(targets("x86_64+avx2+bmi1+popcnt", "aarch64+neon"))]
fn hits(rows: &[Lanes], sides: &[Vec<Lanes>; 2]) -> [u32; 2] {
    let mut hits = [0; 2];
    for ((&row, &wanted), &unwanted) in rows.iter().zip(&sides[0]).zip(&sides[1]) {
        hits[0] += (row & wanted).count();
        hits[1] += (row & unwanted).count();
    }
    hits
}

/// A rule for the words of this `sign` that `slot` has yet to explain.
pub(super) fn grown(slot: &Slot, sign: bool, mover: &mut Mover, evaluator: &mut Evaluator) -> Rule {
    let (grid, only_cycles) =
        (slot.scales.grid, mover.below(4) == 0 && !slot.scales.grid.is_finite);
    let mut sides = [&slot.unexplained(sign), &slot.reaching[usize::from(!sign)]]
        .map(|words| grid.positions(words, only_cycles));
    // A counterexample mostly ends with its violation, which tells the position.
    if grid.is_finite && slot.scales.missed_bits != Some(0.0) && mover.below(2) == 0 {
        sides[0] = grid.near_ends(&slot.unexplained(sign), mover.below(3));
    }
    let density =
        |[wanted, unwanted]: [u32; 2]| log2(wanted as usize + 1) - log2(unwanted as usize + 1);
    let usual = density(hits(&vec![Lanes::splat(true); grid.rows], &sides));
    let (conjuncts, mut rule, mut merit) = (conjuncts(mover), Rule::default(), 0.0);
    loop {
        let mut best = None;
        for conjunct in conjuncts.iter().filter(|own| rule.0.len() + own.0.len() + 3 <= MAX_NODES) {
            let hits = hits(evaluator.positions(conjunct, grid), &sides);
            let own = hits[0] as f32 * (density(hits) - usual);
            let judged = (own - merit) * (1.0 - TUNING.noise * mover.random.f32());
            if judged > best.map_or(0.0, |(judged, _, _)| judged) {
                best = Some((judged, own, conjunct));
            }
        }
        evaluator.work += conjuncts.len() as u64 * (40 + 4 * grid.rows as u64);
        let Some((_, own, conjunct)) = best else { break };
        let rows = evaluator.positions(conjunct, grid);
        sides
            .iter_mut()
            .for_each(|side| side.iter_mut().zip(rows).for_each(|(own, &row)| *own &= row));
        let and = if rule.0.is_empty() { &[][..] } else { &[Node::And] };
        (rule, merit) = (Rule::of(&[&rule.0, &conjunct.0, and]), own);
    }
    match (rule.0.is_empty(), only_cycles) {
        (true, _) => mover.fresh(),
        (false, true) => Rule::of(&[&rule.0, &[Node::Finally, Node::Globally]]),
        (false, false) => Rule::of(&[&rule.0, &[Node::Finally]]),
    }
}
