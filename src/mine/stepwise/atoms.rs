//! The propositions that rules are made of, such as `full`, `req[1]`, `age < limit` or `level = prev(level) + 1`.
//!
//! An atom is a comparison by `=` or by `<`, with at most one constant. Its variables are the columns of the table,
//! and its constant is a code of the table, like the values in those columns.

use automata::words::{Number, StepSet};
use ltl::{Comparison, Operand, Reference, Relation, Summand};

use super::codes::{ABSENT, UNKNOWN, remainder};
use super::table::{Kind, Table, Time};

pub(super) type Atom = Comparison<usize, i64>;
/// A variable or one of its bits, as a summand.
pub(super) type Term = Summand<usize, i64>;

/// Compares `left` with `right` plus the `constant`.
pub(super) fn atom(left: &[Term], relation: Relation, right: &[Term], constant: i64) -> Atom {
    Comparison::new(left.to_vec(), relation, right.to_vec(), constant)
}

pub(super) fn equality(term: &Term, constant: i64) -> Atom {
    atom(std::slice::from_ref(term), Relation::Equal, &[], constant)
}

/// What is added to the variables on the right side.
pub(super) fn constant_of(atom: &Atom) -> i64 {
    match atom.right.last() {
        Some(&Summand { is_subtracted, operand: Operand::Constant(code) }) => {
            if is_subtracted {
                -code
            } else {
                code
            }
        }
        _ => 0,
    }
}

/// The variables on the right side.
pub(super) fn right_terms(atom: &Atom) -> &[Term] {
    &atom.right[..atom.right_variables().count()]
}

impl Table {
    fn kind_of(&self, term: &Term) -> &Kind {
        &self.variables[term.reference().expect("a term is no constant").variable].kind
    }

    /// The signed value of a `term` in each example. Unknown and absent values keep their codes.
    fn values(&self, term: &Term, time: Time) -> impl Fn(usize) -> i64 + use<'_> {
        let &Reference { variable, bits, delay } = term.reference().expect("a term is no constant");
        let codes = self.variables[variable].at(if delay > 0 { Time::Before } else { time });
        let is_subtracted = term.is_subtracted;
        move |example| {
            let code = codes[example];
            if code <= ABSENT {
                return code;
            }
            let value = bits.map_or(code, |[bit, _]| code >> bit & 1);
            if is_subtracted { -value } else { value }
        }
    }

    /// For each of the `examples`, `left` minus `right`, or the code of a value that is no number.
    pub fn differences(
        &self,
        [left, right]: [&[Term]; 2],
        time: Time,
        examples: impl ExactSizeIterator<Item = usize> + Clone,
    ) -> Vec<i64> {
        let mut sums = vec![0; examples.len()];
        for term in left.iter().cloned().chain(right.iter().map(Term::negated)) {
            let value_in = self.values(&term, time);
            for (sum, value) in sums.iter_mut().zip(examples.clone().map(value_in)) {
                *sum = match (*sum).min(value) {
                    least if least <= ABSENT => least,
                    _ => *sum + value,
                };
            }
        }
        if left.iter().chain(right).any(|term| self.kind_of(term) == &Kind::Wide) {
            sums.iter_mut().filter(|sum| **sum > ABSENT).for_each(|sum| *sum = remainder(*sum));
        }
        sums
    }

    /// The examples in which `atom` is surely false at this `time`, and those in which it is surely true.
    pub fn truths(&self, atom: &Atom, time: Time) -> [StepSet; 2] {
        let differences =
            &self.differences([&atom.left, right_terms(atom)], time, 0..self.examples);
        let constant = constant_of(atom);
        // An absent value makes `x < 3` and `x >= 3` false alike, so it counts for neither.
        match atom.relation {
            Relation::Less => [
                StepSet::selecting(differences, |difference| difference >= constant),
                StepSet::selecting(differences, |difference| {
                    (difference < constant) & (difference > ABSENT)
                }),
            ],
            _ => [
                StepSet::selecting(differences, |difference| {
                    (difference != constant) & (difference != UNKNOWN)
                }),
                StepSet::selecting(differences, |difference| difference == constant),
            ],
        }
    }

    /// A proposition and its sign, which together say that `atom` has this `value`.
    pub fn proposition(&self, atom: &Atom, value: bool) -> (String, bool) {
        let subject = atom.subject();
        let variable = &self.variables[subject.variable];
        let kind = &variable.kind;
        let constant = |&code: &i64| match kind {
            Kind::Number(scale) if subject.bits.is_none() => Number::decimal(code.into(), *scale),
            Kind::Wide
                if let ([], Some(value)) = (right_terms(atom), variable.wide_values.get(&code)) =>
            {
                value.clone()
            }
            _ => code.into(),
        };
        let with_name = |&Reference { variable, bits, delay }: &Reference<usize>| {
            let variable = &self.variables[variable];
            let index = |place| variable.bits.map_or(place, |bits| bits.index_at(place));
            let bits = bits.map(|places| places.map(index));
            Ok(Operand::Variable(Reference { variable: &variable.name, bits, delay }))
        };
        let Ok(mut named) = atom.try_map::<_, std::convert::Infallible>(&with_name, &constant);
        let is_truth =
            right_terms(atom).is_empty() && (*kind == Kind::Boolean || subject.bits.is_some());
        match kind {
            Kind::Choice(names) => (names[constant_of(atom) as usize].clone(), value),
            _ if is_truth => (Comparison::of_truth(named.left.remove(0)).to_string(), value),
            _ if atom.relation == Relation::Equal => (named.to_string(), value),
            _ => {
                named.relation = if value { Relation::Less } else { Relation::AtLeast };
                (named.to_string(), true)
            }
        }
    }
}
