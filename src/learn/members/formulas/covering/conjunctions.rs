//! Rules that look at two steps in a row, and catch words of one sign only.
//!
//! Such a *conjunction* is a set of literals about one step and the next, as in `F(req & !ack & X!req)`. It grows around
//! one position of one word, from the literals that hold there, until it holds nowhere in a word of the other sign.

use automata::search::lanes::Lanes;
use fastrand::Rng;
use ltl::Operator;

use crate::members::formulas::evaluator::Evaluator;
use crate::members::formulas::grid::Grid;
use crate::members::formulas::growth::{any_position, density, hits};
use crate::members::formulas::rule::Rule;
use crate::members::formulas::tuning::TUNING;

/// A condition on one position.
struct Condition {
    /// `None` says that the position is the first of its word.
    literal: Option<Rule>,
    positions: Vec<Lanes>,
}

pub(super) struct Conjunctions {
    conditions: Vec<Condition>,
}

impl Conjunctions {
    pub fn new(grid: &Grid) -> Self {
        let evaluator = &mut Evaluator::default();
        let literals = (0..2 * grid.propositions as u16).map(Operator::Literal);
        let rules =
            literals.flat_map(|it| [Rule::of(&[&[it]]), Rule::of(&[&[it, Operator::NEXT]])]);
        let condition = |rule: Rule| Condition {
            positions: evaluator.positions(&rule, grid).to_vec(),
            literal: Some(rule),
        };
        let first = Condition { literal: None, positions: grid.first_positions() };
        Self { conditions: rules.map(condition).chain([first]).collect() }
    }

    /// A conjunction that holds at a random position of the first of the `sides`, and at none of the second. `None` if
    /// the second has the same two steps.
    pub fn grown(&self, sides: &[Vec<Lanes>; 2], random: &mut Rng, work: &mut u64) -> Option<Rule> {
        let (row, lane) = any_position(&sides[0], random)?;
        let mut unused =
            Vec::from_iter(self.conditions.iter().filter(|it| it.positions[row].contains(lane)));
        let mut chosen = Vec::new();
        let mut left = sides.clone();
        let mut counts = hits(&vec![Lanes::splat(true); left[0].len()], &left);
        while counts[1] > 0 {
            *work += (unused.len() * (20 + 3 * left[0].len())) as u64;
            let before = counts;
            let mut best = None;
            for (place, condition) in unused.iter().enumerate() {
                let after = hits(&condition.positions, &left);
                let gain = after[0] as f32 * (density(after) - density(before));
                let judged = gain * (1.0 - TUNING.noise * random.f32());
                if after[1] < before[1] && best.is_none_or(|(most, _)| judged > most) {
                    best = Some((judged, place));
                    counts = after;
                }
            }
            let condition = unused.swap_remove(best?.1);
            left.iter_mut().for_each(|side| narrow(side, condition));
            chosen.push(condition);
        }
        // The later conditions may have made an earlier one needless.
        for place in (0..chosen.len()).rev() {
            let condition = chosen.remove(place);
            let mut wrong = sides[1].clone();
            chosen.iter().for_each(|other| narrow(&mut wrong, other));
            *work += (chosen.len() * wrong.len()) as u64;
            if !wrong.iter().all(|row| row.is_empty()) {
                chosen.insert(place, condition);
            }
        }
        rule_of(&chosen)
    }
}

fn narrow(positions: &mut [Lanes], condition: &Condition) {
    positions.iter_mut().zip(&condition.positions).for_each(|(row, &holding)| *row &= holding);
}

/// The literals are sorted, so that each conjunction has one rule.
fn rule_of(conditions: &[&Condition]) -> Option<Rule> {
    let mut literals = Vec::from_iter(conditions.iter().filter_map(|it| it.literal.as_ref()));
    literals.sort();
    let (first, others) = literals.split_first()?;
    let join = |rule: Rule, literal: &&Rule| Rule::of(&[&rule.0, &literal.0, &[Operator::And]]);
    let mut rule = others.iter().fold((*first).clone(), join);
    if literals.len() == conditions.len() {
        rule.0.push(Operator::Finally);
    }
    Some(rule)
}
