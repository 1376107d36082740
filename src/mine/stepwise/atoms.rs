//! The propositions that rules are made of, such as `full`, `req[1]`, `age < limit` or `level = prev(level) + 1`.

use smallvec::{SmallVec, smallvec};

use super::table::{DECIMAL_SCALE, Kind, MISSING, Table, Time, UNKNOWN};
use crate::automata::words::StepSet;

/// A variable or one of its bits, as a summand.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Term {
    pub variable: usize,
    pub bit: Option<u32>,
    pub is_previous: bool,
    pub is_subtracted: bool,
}

impl Term {
    pub fn of(variable: usize) -> Self {
        Self { variable, bit: None, is_previous: false, is_subtracted: false }
    }

    pub fn previous(self) -> Self {
        Self { is_previous: true, ..self }
    }

    pub fn subtracted(self) -> Self {
        Self { is_subtracted: true, ..self }
    }

    pub fn with_bit(self, bit: u32) -> Self {
        Self { bit: Some(bit), ..self }
    }

    /// Its signed value in each example. Unknown and missing values keep their codes.
    pub fn values(self, time: Time, table: &Table) -> impl Fn(usize) -> i64 {
        let time = if self.is_previous { Time::Before } else { time };
        let codes = table.variables[self.variable].at(time);
        move |example| {
            let code = codes[example];
            if code <= MISSING {
                return code;
            }
            let value = self.bit.map_or(code, |bit| code >> bit & 1);
            if self.is_subtracted { -value } else { value }
        }
    }

    fn text(self, table: &Table) -> String {
        let name = &table.variables[self.variable].name;
        let name = self.bit.map_or_else(|| name.clone(), |bit| format!("{name}[{bit}]"));
        if self.is_previous { format!("prev({name})") } else { name }
    }
}

pub(super) type Sum = SmallVec<[Term; 2]>;

/// Says that `left` equals `right` plus the `constant`, or that it is less.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Atom {
    pub left: Sum,
    pub is_order: bool,
    pub right: Sum,
    pub constant: i64,
}

impl Atom {
    pub fn equality(term: Term, constant: i64) -> Self {
        Self { left: smallvec![term], is_order: false, right: Sum::new(), constant }
    }

    pub fn terms(&self) -> impl Iterator<Item = Term> {
        self.left.iter().chain(&self.right).copied()
    }

    /// For each of the `examples`, `left` minus `right`, or the code of a value that is no number.
    pub fn differences(
        &self,
        time: Time,
        table: &Table,
        examples: impl ExactSizeIterator<Item = usize> + Clone,
    ) -> Vec<i64> {
        let opposite = |term: &Term| Term { is_subtracted: !term.is_subtracted, ..*term };
        let mut sums = vec![0; examples.len()];
        for term in self.left.iter().copied().chain(self.right.iter().map(opposite)) {
            let value_in = term.values(time, table);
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

    /// The examples in which it is surely false at this `time`, and those in which it is surely true.
    pub fn truths(&self, time: Time, table: &Table) -> [StepSet; 2] {
        let differences = self.differences(time, table, 0..table.examples);
        self.truths_for(&differences)
    }

    /// Works like [`Self::truths`], given the [`Self::differences`] in all examples.
    pub fn truths_for(&self, differences: &[i64]) -> [StepSet; 2] {
        let constant = self.constant;
        // A missing value makes `x < 3` and `x >= 3` false alike, so it counts for neither.
        match self.is_order {
            true => [
                StepSet::selecting(differences, |difference| difference >= constant),
                StepSet::selecting(differences, |difference| {
                    (difference < constant) & (difference > MISSING)
                }),
            ],
            false => [
                StepSet::selecting(differences, |difference| {
                    (difference != constant) & (difference != UNKNOWN)
                }),
                StepSet::selecting(differences, |difference| difference == constant),
            ],
        }
    }

    /// A proposition and its sign, which together say that the atom has this `value`.
    pub fn proposition(&self, value: bool, table: &Table) -> (String, bool) {
        let first = self.left[0];
        let kind = &table.variables[first.variable].kind;
        match kind {
            Kind::Choice(names) => return (names[self.constant as usize].clone(), value),
            _ if self.right.is_empty() && (*kind == Kind::Boolean || first.bit.is_some()) => {
                return (first.text(table), value);
            }
            _ => {}
        }
        let number = |code: i64| match kind {
            Kind::Decimal => (code as f64 / DECIMAL_SCALE as f64).to_string(),
            _ => code.to_string(),
        };
        let sum = |terms: &Sum| {
            let sign = |term: &Term| if term.is_subtracted { " - " } else { " + " };
            let later = terms[1..].iter().map(|term| sign(term).to_owned() + &term.text(table));
            terms[0].text(table) + &String::from_iter(later)
        };
        let right = match self.constant {
            constant if self.right.is_empty() => number(constant),
            0 => sum(&self.right),
            constant @ 1.. => format!("{} + {}", sum(&self.right), number(constant)),
            constant => format!("{} - {}", sum(&self.right), number(-constant)),
        };
        let (relation, sign) = match (self.is_order, value) {
            (true, true) => ("<", true),
            (true, false) => (">=", true),
            (false, _) => ("=", value),
        };
        (format!("{} {relation} {right}", sum(&self.left)), sign)
    }
}
