//! The conditions that a rule can have, each as the set of the examples in which it holds.
//!
//! A condition is an atom or its negation, in this step or the one before. The atoms are `x = c` for variables with few
//! values, the bits of narrow numbers, and comparisons of two variables.
//!
//! A number with many values gets a threshold only where the data suggest one. If `level` is never below 80 while `alarm`
//! holds, though chance would often have it so, then the roundest number in that gap becomes a threshold.

use std::hash::BuildHasher;

use super::atoms::{Atom, Term, atom, equality};
use super::codes::ABSENT;
use super::table::{Kind, Table, Time, Variable};
use automata::search::bits::log2;
use automata::words::{Numbering, StepSet};
use ltl::{Reference, Relation};
use rayon::prelude::*;
use traces::roundest;

/// A number with up to this many values is compared with each of them.
pub(super) const FEW_VALUES: usize = 16;
/// The bits of a wider number are seldom flags.
pub(super) const MOST_FLAG_BITS: u32 = 8;
/// A set that would hold this many examples by chance, and holds none, is taken to be empty for a reason.
pub(super) const TELLING_ABSENCE: f32 = 12.0;

/// The most bits that tell a simple condition from the others on its variable.
const SIMPLE_PRICE: f32 = 3.0;

pub(super) struct Condition {
    pub atom: Atom,
    pub time: Time,
    pub value: bool,
    pub examples: StepSet,
    /// The bits that it takes to name it.
    pub price: f32,
    /// Conditions with the same examples have the same hash.
    pub hash: u64,
    /// Whether it is about a Boolean, or about a variable with very few values.
    pub is_simple: bool,
}

/// The condition that holds where the one at this `place` fails. The two stand side by side.
pub(super) fn opposite(place: usize) -> usize {
    place ^ 1
}

/// All conditions. Those `further` atoms get them too.
pub(super) fn conditions_of(table: &Table, further: Vec<Atom>) -> Vec<Condition> {
    let contexts = contexts_of(table);
    let variable_price = 1.0 + log2(table.variables.len());
    let of_variable = |variable: usize| atoms_of(variable, table, &contexts);
    let mut atoms: Vec<_> =
        (0..table.variables.len()).into_par_iter().flat_map(of_variable).collect();
    // Two simple conditions are easier to read than a comparison that happens to say the same.
    let pair_price = |atom: &Atom| {
        let is_small =
            |term: &Reference<usize>| table.variables[term.variable].counts.len() <= FEW_VALUES / 2;
        variable_price + if atom.references().all(is_small) { 8.0 } else { 3.0 }
    };
    atoms.extend(pairs_of(table).into_iter().map(|atom| (atom.clone(), pair_price(&atom))));
    atoms.extend(
        Numbering::from_iter(further).into_iter().map(|atom| (atom, 2.0 * variable_price + 3.0)),
    );
    let of_atom = |(atom, price): (Atom, f32)| {
        let is_simple = price <= SIMPLE_PRICE + 0.25;
        let at = |time: Time| {
            let condition = |(examples, value): (StepSet, bool)| Condition {
                atom: atom.clone(),
                time,
                value,
                hash: rustc_hash::FxBuildHasher.hash_one(&examples),
                examples,
                price: variable_price + price,
                is_simple,
            };
            Vec::from_iter(table.truths(&atom, time).into_iter().zip([false, true]).map(condition))
        };
        [Time::Before, Time::Now].map(at).into_iter().flatten().collect::<Vec<_>>()
    };
    atoms.into_par_iter().flat_map_iter(of_atom).collect()
}

/// The atoms about one variable, each with the bits that tell it from the others.
fn atoms_of(number: usize, table: &Table, contexts: &[StepSet]) -> Vec<(Atom, f32)> {
    let variable = &table.variables[number];
    let term = &Term::of(number);
    let values = variable.counts.len();
    let value_price = 1.0 + log2(values.max(1));
    match &variable.kind {
        Kind::Boolean => return vec![(equality(term, 1), 1.0)],
        Kind::Choice(names) => {
            let price = value_price.min(SIMPLE_PRICE);
            return (0..names.len() as i64).map(|code| (equality(term, code), price)).collect();
        }
        Kind::Opaque => return Vec::new(),
        Kind::Wide => {
            let is_frequent = |&&(_, count): &&(i64, usize)| {
                values <= FEW_VALUES || FEW_VALUES * count >= table.examples
            };
            return variable
                .counts
                .iter()
                .filter(is_frequent)
                .map(|&(code, _)| (equality(term, code), value_price))
                .collect();
        }
        Kind::Number(_) => {}
    }
    let [least, greatest] = variable.range();
    let is_end = |code: i64| [least, greatest, 0].contains(&code);
    let (singled_out, thresholds) = telling_values(variable, table.examples, contexts);
    let of_value = |code: i64| {
        let price = if is_end(code) { value_price.min(SIMPLE_PRICE) } else { value_price };
        (equality(term, code), price)
    };
    let threshold =
        |code: i64| (atom(&[Term::of(number)], Relation::Less, &[], code), value_price + 1.5);
    let width = Some(variable.width()).filter(|width| (2..=MOST_FLAG_BITS).contains(width));
    let bit = |bit: u32| {
        (
            equality(&term.with_bit(bit.cast_signed()), 1),
            (1.1 + log2(variable.width() as usize)).max(SIMPLE_PRICE + 0.05),
        )
    };
    let equalities = singled_out.into_iter().map(of_value);
    equalities
        .chain(thresholds.into_iter().map(threshold))
        .chain((0..width.unwrap_or(0)).map(bit))
        .collect()
}

/// The sets of examples that may be tied to a range of some number: where a Boolean has one value, and where a
/// variable changes or stays.
fn contexts_of(table: &Table) -> Vec<StepSet> {
    /// Each context takes a pass over each number that has many values.
    const MOST_CONTEXTS: usize = 200;
    let of_variable = |variable: &Variable| {
        let codes = match &variable.kind {
            Kind::Boolean | Kind::Choice(_) => &variable.counts[..],
            _ if variable.counts.len() <= FEW_VALUES => &variable.counts[..],
            _ => &variable.counts[..1],
        };
        let with_code = |&(wanted, _): &(i64, usize)| {
            let now = variable.examples_with(Time::Now, |code| code == wanted);
            [now.clone() & &variable.changes, now]
        };
        let mut contexts = vec![variable.changes.clone(), !variable.changes.clone()];
        contexts.extend(codes.iter().flat_map(with_code));
        contexts
    };
    table.variables.iter().flat_map(of_variable).take(MOST_CONTEXTS).collect()
}

/// The values that a number is worth testing for, and those that it is worth comparing with.
fn telling_values(
    variable: &Variable,
    examples: usize,
    contexts: &[StepSet],
) -> (Numbering<i64>, Numbering<i64>) {
    let counts = &variable.counts;
    let between = |place: usize| roundest(counts[place - 1].0, counts[place].0);
    let codes = counts.iter().map(|&(code, _)| code);
    if counts.len() <= FEW_VALUES {
        return (codes.collect(), (2..counts.len().saturating_sub(1)).map(between).collect());
    }
    let is_frequent =
        |count: usize| count * counts.len() >= 4 * examples && 100 * count >= examples;
    let frequent = counts.iter().filter(|&&(_, count)| is_frequent(count)).map(|&(code, _)| code);
    let mut singled_out = Numbering::from_iter(variable.range().into_iter().chain(frequent));
    let mut thresholds = Numbering::default();
    let below = |place: usize| counts[..place].iter().map(|&(_, count)| count).sum::<usize>();
    let place_of = |code: i64| counts.partition_point(|&(other, _)| other < code);
    for (context, time) in contexts.iter().flat_map(|set| [(set, Time::Before), (set, Time::Now)]) {
        let values = context.iter().map(|example| variable.at(time)[example]);
        let [least, greatest] = values
            .filter(|&code| code > ABSENT)
            .fold([i64::MAX, i64::MIN], |[low, high], code| [low.min(code), high.max(code)]);
        // A stretch of steps is one case, since a number that moves slowly has a narrow range in it anyway.
        let cases = context.stretches();
        let is_telling =
            |left_out: usize| (cases * left_out) as f32 >= TELLING_ABSENCE * examples as f32;
        let [first, end] = [place_of(least), place_of(greatest.saturating_add(1))];
        if first + 1 == end && cases >= 3 {
            singled_out.insert(least);
            continue;
        }
        if (1..end).contains(&first) && is_telling(below(first)) {
            thresholds.insert(between(first));
        }
        if (first + 1..counts.len()).contains(&end) && is_telling(below(counts.len()) - below(end))
        {
            thresholds.insert(between(end));
        }
    }
    (singled_out, thresholds)
}

/// The comparisons of two variables whose ranges meet.
fn pairs_of(table: &Table) -> Vec<Atom> {
    const MOST_ATOMS: usize = 1500;
    let mut atoms = Vec::new();
    for (second, later) in table.variables.iter().enumerate() {
        for (first, earlier) in table.variables[..second].iter().enumerate() {
            let [[low, high], [other_low, other_high]] = [earlier.range(), later.range()];
            if !earlier.is_comparable_with(later) || low > other_high || other_low > high {
                continue;
            }
            let pair =
                |left, relation, right| atom(&[Term::of(left)], relation, &[Term::of(right)], 0);
            atoms.push(pair(first, Relation::Equal, second));
            if matches!((&earlier.kind, &later.kind), (Kind::Number(_), Kind::Number(_))) {
                atoms.extend([
                    pair(first, Relation::Less, second),
                    pair(second, Relation::Less, first),
                ]);
            }
        }
    }
    // Equalities are the more common, so they stay if there are too many.
    atoms.sort_by_key(|atom| atom.relation != Relation::Equal);
    atoms.truncate(MOST_ATOMS);
    atoms
}

/// The examples of `start` in which the conditions at these `places` hold.
pub(super) fn under(start: &StepSet, places: &[usize], conditions: &[Condition]) -> StepSet {
    places.iter().fold(start.clone(), |set, &place| set & &conditions[place].examples)
}
