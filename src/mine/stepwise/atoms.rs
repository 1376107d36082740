//! The propositions that rules are made of, such as `full`, `req[1]`, `age < limit` or `level = prev(level) + 1`.
//!
//! An atom is a comparison by `=` or by `<`, with at most one constant. Its variables are the columns of the table,
//! and its constant is a code of the table, like the values in those columns.

use automata::words::{StepSet, Value};
use ltl::{Comparison, Operand, Reference, Relation, Summand};

use super::table::{DECIMAL_SCALE, Kind, MISSING, Table, Time, UNKNOWN};

pub(super) type Atom = Comparison<usize>;
/// A variable or one of its bits, as a summand.
pub(super) type Term = Summand<usize>;

/// Compares `left` with `right` plus the `constant`.
pub(super) fn atom(left: &[Term], relation: Relation, right: &[Term], constant: i64) -> Atom {
    Comparison::new(left.to_vec(), relation, right.to_vec(), Value::Integer(constant.into()))
}

pub(super) fn equality(term: Term, constant: i64) -> Atom {
    atom(&[term], Relation::Equal, &[], constant)
}

/// What is added to the variables on the right side.
pub(super) fn constant_of(atom: &Atom) -> i64 {
    match atom.right.last() {
        Some(&Summand { is_subtracted, operand: Operand::Constant(Value::Integer(code)) }) => {
            (if is_subtracted { -code } else { code }) as i64
        }
        _ => 0,
    }
}

/// The variables on the right side.
pub(super) fn right_terms(atom: &Atom) -> &[Term] {
    &atom.right[..atom.right_variables().count()]
}

impl Table {
    /// The signed value of a `term` in each example. Unknown and missing values keep their codes.
    fn values(&self, term: Term, time: Time) -> impl Fn(usize) -> i64 {
        let &Reference { variable, bit, is_previous } =
            term.reference().expect("a term is no constant");
        let codes = self.variables[variable].at(if is_previous { Time::Before } else { time });
        let is_subtracted = term.is_subtracted;
        move |example| {
            let code = codes[example];
            if code <= MISSING {
                return code;
            }
            let value = bit.map_or(code, |bit| code >> bit & 1);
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
        for term in left.iter().copied().chain(right.iter().map(|term| term.negated())) {
            let value_in = self.values(term, time);
            for (sum, value) in sums.iter_mut().zip(examples.clone().map(value_in)) {
                *sum = match (*sum).min(value) {
                    UNKNOWN if (*sum).max(value) == MISSING => MISSING,
                    least if least <= MISSING => least,
                    _ => *sum + value,
                };
            }
        }
        sums
    }

    /// The examples in which `atom` is surely false at this `time`, and those in which it is surely true.
    pub fn truths(&self, atom: &Atom, time: Time) -> [StepSet; 2] {
        let differences =
            &self.differences([&atom.left, right_terms(atom)], time, 0..self.examples);
        let constant = constant_of(atom);
        // A missing value makes `x < 3` and `x >= 3` false alike, so it counts for neither.
        match atom.relation {
            Relation::Less => [
                StepSet::selecting(differences, |difference| difference >= constant),
                StepSet::selecting(differences, |difference| {
                    (difference < constant) & (difference > MISSING)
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
        let kind = &self.variables[subject.variable].kind;
        let Ok(mut named) = atom.try_map::<_, std::convert::Infallible>(|operand| {
            Ok(match *operand {
                Operand::Constant(Value::Integer(code)) if *kind == Kind::Decimal => {
                    Operand::Constant(Value::Decimal(
                        (code as f64 / DECIMAL_SCALE as f64).to_bits(),
                    ))
                }
                Operand::Constant(constant) => Operand::Constant(constant),
                Operand::Variable(Reference { variable, bit, is_previous }) => {
                    Operand::Variable(Reference {
                        variable: &self.variables[variable].name,
                        bit,
                        is_previous,
                    })
                }
            })
        });
        let is_truth =
            right_terms(atom).is_empty() && (*kind == Kind::Boolean || subject.bit.is_some());
        match kind {
            Kind::Choice(names) => (names[constant_of(atom) as usize].clone(), value),
            _ if is_truth => (Comparison::of_truth(named.left[0]).to_string(), value),
            _ if atom.relation == Relation::Equal => (named.to_string(), value),
            _ => {
                named.relation = if value { Relation::Less } else { Relation::AtLeast };
                (named.to_string(), true)
            }
        }
    }
}
