//! What a rule can say of a variable's value: a constant, a copy, a sum or a shift, or a value that it has not.
//!
//! The constants of sums are not searched for. For a shape such as `x = prev(x) + c`, the difference of the two sides is
//! taken in the steps in which `x` changes. A difference that comes up more often than it does between unrelated steps is
//! a candidate for `c`.

use automata::search::bits::log2;
use automata::words::StepSet;
use ltl::Relation;

use super::atoms::{Atom, Term, atom, constant_of, equality, right_terms};
use super::codes::ABSENT;
use super::conditions::FEW_VALUES;
use super::table::{Kind, Table, Time};

pub(super) struct Effect {
    pub atom: Atom,
    pub value: bool,
    pub holds: StepSet,
    pub fails: StepSet,
    /// The bits that it takes to name it.
    pub price: f32,
    /// The bits that it saves in each example for which a rule predicts it.
    pub weight: f32,
}

impl Effect {
    fn new(atom: Atom, value: bool, price: f32, table: &Table) -> Self {
        let [mut fails, mut holds] = table.truths(&atom, Time::Now);
        if !value {
            std::mem::swap(&mut holds, &mut fails);
        }
        let surprise = log2(holds.count() + fails.count()) - log2(holds.count().max(1));
        // With less than a bit, the last case, such as "else it stays", would never pay.
        let weight = surprise.max(1.0);
        Self { atom, value, holds, fails, price: price + log2(table.variables.len()), weight }
    }

    /// The two values of a Boolean or of a bit.
    pub fn of_truth(term: Term, table: &Table) -> [Self; 2] {
        [false, true].map(|value| Self::new(equality(&term, 1), value, 1.0, table))
    }

    /// That a variable with few values does not have one of them.
    pub fn exclusions(variable: usize, table: &Table) -> Vec<Self> {
        let counts = &table.variables[variable].counts;
        let is_listed = match table.variables[variable].kind {
            Kind::Choice(_) => true,
            Kind::Number(0) | Kind::Wide => counts.len() <= FEW_VALUES,
            _ => false,
        };
        let codes =
            constants(variable, table).into_iter().filter(|_| is_listed && counts.len() > 2);
        let price = 2.0 + log2(counts.len().max(1));
        let exclusion = |code| Self::new(equality(&Term::of(variable), code), false, price, table);
        codes.map(exclusion).collect()
    }

    /// The effects that fix the value of a `variable`, and hold more often than by chance.
    pub fn fixing(variable: usize, table: &Table) -> Vec<Self> {
        let term = Term::of(variable);
        if table.variables[variable].kind == Kind::Boolean {
            return Self::of_truth(term, table).into();
        }
        let codes = constants(variable, table);
        let price = 1.0 + log2(codes.len().max(1));
        let constant = |code| (equality(&term, code), price);
        let atoms = codes.into_iter().map(constant).chain(sums(variable, table));
        atoms.map(|(atom, price)| Self::new(atom, true, price, table)).collect()
    }

    /// If this effect is a sum that wraps around, the atom that tells whether it does.
    pub fn overflow(&self, table: &Table) -> Option<Atom> {
        let [first, second] = right_terms(&self.atom) else { return None };
        let summed = [first.reference()?.variable, second.reference()?.variable];
        let greatest = table.variables[self.atom.subject().variable].range()[1];
        let modulus = -constant_of(&self.atom);
        let has_order = summed.iter().all(|&variable| table.variables[variable].kind != Kind::Wide);
        let is_sum = summed[0] != summed[1] && !second.is_subtracted && has_order;
        (is_sum && modulus > greatest.max(FEW_VALUES as i64 / 2))
            .then(|| atom(&summed.map(Term::of), Relation::Less, &[], modulus))
    }
}

/// The codes that a variable has often, and the ends of its range.
fn constants(number: usize, table: &Table) -> Vec<i64> {
    let variable = &table.variables[number];
    let values = variable.counts.len();
    let is_wanted = |&&(code, count): &&(i64, usize)| match &variable.kind {
        Kind::Choice(names) => code < names.len() as i64,
        Kind::Opaque => false,
        _ => {
            values <= 2 * FEW_VALUES && 3 * variable.changes.count() < 2 * table.examples
                || values <= FEW_VALUES
                || (variable.range().contains(&code) && variable.kind != Kind::Wide)
                || (count * values >= 3 * table.examples && 500 * count >= table.examples)
        }
    };
    let mut frequent = Vec::from_iter(variable.counts.iter().filter(is_wanted));
    frequent.sort_by_key(|&&(_, count)| std::cmp::Reverse(count));
    frequent.into_iter().take(3 * FEW_VALUES).map(|&(code, _)| code).collect()
}

/// The shapes of the effects that copy or compute the value of a variable, each with its price.
fn shapes(number: usize, table: &Table) -> Vec<(Atom, f32)> {
    /// With more numbers, the sums of any two would be too many.
    const MOST_SUMMANDS: usize = 16;
    let variable = &table.variables[number];
    let itself = Term::of(number);
    let earlier = &itself.previous();
    let is_other =
        |&other: &usize| other != number && variable.is_comparable_with(&table.variables[other]);
    let others = Vec::from_iter((0..table.variables.len()).filter(is_other).map(Term::of));
    let name_price = 1.0 + log2(others.len().max(1));
    let shape = |right: &[&Term], price: f32| {
        let right = right.iter().copied().cloned().collect();
        (Atom::new(vec![itself.clone()], Relation::Equal, right, 0), price)
    };
    let mut shapes = vec![shape(&[earlier], 1.0)];
    let both_times = || others.iter().flat_map(|other| [other.previous(), other.clone()]);
    shapes.extend(both_times().map(|other| shape(&[&other], 1.0 + name_price)));
    if !variable.is_number() {
        return shapes;
    }
    let sum_and_difference = |first: &Term, second: &Term, price: f32| {
        [shape(&[first, second], price), shape(&[first, &second.negated()], price + 0.5)]
    };
    shapes.extend(
        both_times().flat_map(|other| sum_and_difference(earlier, &other, 4.0 + name_price)),
    );
    let summands = if others.len() <= MOST_SUMMANDS { &others[..] } else { &[] };
    for (place, second) in summands.iter().enumerate() {
        for first in &summands[..place] {
            for [first, second] in [[first, second], [&first.previous(), &second.previous()]] {
                let price = 4.0 + 2.0 * name_price;
                shapes.extend(sum_and_difference(first, second, price));
                shapes.push(shape(&[second, &first.negated()], price + 0.5));
            }
        }
    }
    if variable.width() >= 3 {
        // A shift to the left doubles the value. A shift to the right halves it, and loses the lowest bit.
        shapes.push(shape(&[earlier, earlier], 5.0));
        let (halved, price) = shape(&[earlier, &earlier.with_bit(0).negated()], 5.0);
        shapes.push((Atom { left: vec![itself.clone(); 2], ..halved }, price));
    }
    shapes
}

/// Each shape with each constant for which it explains more of the variable's changes than chance would.
fn sums(number: usize, table: &Table) -> Vec<(Atom, f32)> {
    const MOST_SUMS: usize = 24;
    const CONSTANTS_PER_SHAPE: usize = 4;
    let variable = &table.variables[number];
    if matches!(variable.kind, Kind::Choice(_)) {
        return Vec::new();
    }
    let changes = Vec::from_iter(variable.changes.iter());
    let mut found = Vec::new();
    for (shape, price) in shapes(number, table) {
        let Atom { left, right, .. } = &shape;
        let most_examples = if right.len() == 1 { 2048 } else { 384 };
        let spacing = changes.len().div_ceil(most_examples).max(1);
        let examples = changes.iter().copied().step_by(spacing);
        let differences = table.differences([left, right], Time::Now, examples.clone());
        let lefts = table.differences([left, &[]], Time::Now, examples);
        // Chance is what the shape explains if each left side gets the right side of another example.
        let by_chance = |constant: i64| {
            let others =
                (0..lefts.len()).map(|place| (place + 1 + lefts.len() * 3 / 7) % lefts.len());
            let fits = |&(place, other): &(usize, usize)| {
                differences[other] > ABSENT
                    && lefts[place] - lefts[other] + differences[other] == constant
            };
            others.enumerate().filter(fits).count() as f32
        };
        let mut sorted = Vec::from_iter(differences.iter().copied().filter(|&code| code > ABSENT));
        sorted.sort_unstable();
        let mut frequent =
            Vec::from_iter(sorted.chunk_by(i64::eq).map(|same| (same.len(), same[0])));
        frequent.retain(|&(_, constant)| constant == 0 || variable.is_number());
        frequent.sort_by_key(|&(count, constant)| (std::cmp::Reverse(count), constant.abs()));
        for (count, constant) in frequent.into_iter().take(CONSTANTS_PER_SHAPE) {
            let chance = by_chance(constant);
            let deviations = if constant == 0 { 3.0 } else { 5.0 };
            if count as f32 >= chance + deviations * (chance + 1.0).sqrt() {
                let share = (count as f32 - chance) / lefts.len() as f32;
                let constant_price = match constant {
                    0 => 0.0,
                    // A number with very few values is mostly a state, and a constant says more of that.
                    _ if variable.counts.len() <= 4 => 3.0,
                    _ => 2.0 + log2(constant.unsigned_abs().min(64) as usize),
                };
                found.push((
                    share / price,
                    atom(left, Relation::Equal, right, constant),
                    price + constant_price,
                ));
            }
        }
    }
    found.sort_by(|a, b| b.0.total_cmp(&a.0));
    let itself = Term::of(number);
    let stays = atom(&[Term::of(number)], Relation::Equal, &[itself.previous()], 0);
    let best = found.into_iter().take(MOST_SUMS).map(|(_, atom, price)| (atom, price));
    best.chain([(stays, 1.0)]).collect()
}
