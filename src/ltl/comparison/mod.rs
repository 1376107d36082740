//! Comparisons of the values of variables, such as `level = prev(level) + 1` or `req[1]`.
//!
//! To a formula, a comparison is just the name of a proposition. This one type serves all that look into such a name.
//! The parser and the writers have the variables by their names. The monitor and the miners have them by number,
//! and the miners have their own codes for the constants.

mod parser;

use std::cmp::Ordering;
use std::fmt;
use std::ops::Neg;

use automata::words::Number;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Relation {
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

impl Relation {
    /// Where one symbol begins another, the longer one comes first.
    const SYMBOLS: [(&str, Self); 7] = [
        ("==", Self::Equal),
        ("=", Self::Equal),
        ("!=", Self::Unequal),
        ("<=", Self::AtMost),
        ("<", Self::Less),
        (">=", Self::AtLeast),
        (">", Self::Greater),
    ];

    pub fn symbol(self) -> &'static str {
        Self::SYMBOLS.iter().rfind(|known| known.1 == self).expect("each has a symbol").0
    }

    /// Whether it is `=` or `!=`, which need no order.
    pub fn is_equality(self) -> bool {
        matches!(self, Self::Equal | Self::Unequal)
    }

    pub fn holds(self, order: Ordering) -> bool {
        match self {
            Self::Equal => order.is_eq(),
            Self::Unequal => order.is_ne(),
            Self::Less => order.is_lt(),
            Self::AtMost => order.is_le(),
            Self::Greater => order.is_gt(),
            Self::AtLeast => order.is_ge(),
        }
    }
}

/// A variable or one of its bits, in this step or in the one before.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Reference<V> {
    pub variable: V,
    /// The index as it is declared, where the variable has a name. Else the place of the bit, from 0.
    pub bit: Option<i32>,
    pub is_previous: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operand<V, C = Number> {
    Constant(C),
    Variable(Reference<V>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Summand<V, C = Number> {
    pub is_subtracted: bool,
    pub operand: Operand<V, C>,
}

pub type Sum<V, C = Number> = Vec<Summand<V, C>>;

/// Two sums, and how they relate. `V` is how a variable is given, and `C` how a constant is.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Comparison<V = String, C = Number> {
    pub left: Sum<V, C>,
    pub relation: Relation,
    /// An empty sum is 0. So a name alone, such as `req[1]`, is unequal to the empty sum.
    pub right: Sum<V, C>,
}

impl<V, C> Summand<V, C> {
    pub fn of(variable: V) -> Self {
        let reference = Reference { variable, bit: None, is_previous: false };
        Self { is_subtracted: false, operand: Operand::Variable(reference) }
    }

    pub fn constant(value: C) -> Self {
        Self { is_subtracted: false, operand: Operand::Constant(value) }
    }

    pub fn reference(&self) -> Option<&Reference<V>> {
        if let Operand::Variable(reference) = &self.operand { Some(reference) } else { None }
    }

    pub fn negated(self) -> Self {
        Self { is_subtracted: !self.is_subtracted, ..self }
    }

    pub fn previous(mut self) -> Self {
        if let Operand::Variable(reference) = &mut self.operand {
            reference.is_previous = true;
        }
        self
    }

    pub fn with_bit(mut self, bit: i32) -> Self {
        if let Operand::Variable(reference) = &mut self.operand {
            reference.bit = Some(bit);
        }
        self
    }
}

impl<V, C> Comparison<V, C> {
    /// Says that `summand` is not 0.
    pub fn of_truth(summand: Summand<V, C>) -> Self {
        Self { left: vec![summand], relation: Relation::Unequal, right: Sum::new() }
    }

    /// Compares `left` with `right` plus a `constant`, in the form that a person would write.
    pub fn new(left: Sum<V, C>, relation: Relation, mut right: Sum<V, C>, constant: C) -> Self
    where
        C: Ord + From<i64> + Neg<Output = C>,
    {
        match constant.cmp(&0.into()) {
            _ if right.is_empty() => right.push(Summand::constant(constant)),
            Ordering::Equal => {}
            Ordering::Less => right.push(Summand::constant(-constant).negated()),
            Ordering::Greater => right.push(Summand::constant(constant)),
        }
        Self { left, relation, right }
    }

    pub fn summands(&self) -> impl Iterator<Item = &Summand<V, C>> {
        self.left.iter().chain(&self.right)
    }

    pub fn references(&self) -> impl Iterator<Item = &Reference<V>> {
        self.summands().filter_map(Summand::reference)
    }

    /// The first variable on its left side.
    ///
    /// # Panics
    /// It has no variable.
    pub fn subject(&self) -> &Reference<V> {
        self.references().next().expect("a comparison has a variable")
    }

    /// The summands of the right side that are no constants.
    pub fn right_variables(&self) -> impl Iterator<Item = &Summand<V, C>> {
        self.right.iter().filter(|summand| summand.reference().is_some())
    }

    /// Whether it speaks of the step before.
    pub fn looks_back(&self) -> bool {
        self.references().any(|reference| reference.is_previous)
    }

    /// The same comparison with the `image` of each operand.
    pub fn try_map<W, E>(
        &self,
        image: impl Fn(&Operand<V, C>) -> Result<Operand<W>, E>,
    ) -> Result<Comparison<W>, E> {
        let mapped = |Summand { is_subtracted, operand }: &Summand<V, C>| {
            Ok(Summand { is_subtracted: *is_subtracted, operand: image(operand)? })
        };
        let side = |sum: &Sum<V, C>| sum.iter().map(mapped).collect::<Result<_, E>>();
        Ok(Comparison {
            left: side(&self.left)?,
            relation: self.relation,
            right: side(&self.right)?,
        })
    }
}

impl Comparison {
    /// Its first variable, unless it is just a name, or says that a name has some value, as `mode = busy` does.
    pub fn computed_variable(&self) -> Option<&str> {
        let is_simple = self.right.is_empty()
            || (self.relation == Relation::Equal && self.summands().count() == 2);
        (self.looks_back() || !is_simple).then(|| self.subject().variable.as_str())
    }
}

/// The name of its proposition, which [`Comparison::parse`] reads.
impl<V: fmt::Display> fmt::Display for Comparison<V> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&sum_text(&self.left, Operand::to_string))?;
        if self.right.is_empty() {
            return Ok(());
        }
        write!(f, " {} {}", self.relation.symbol(), sum_text(&self.right, Operand::to_string))
    }
}

impl<V: fmt::Display> fmt::Display for Operand<V> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Constant(number) => number.fmt(f),
            Self::Variable(Reference { variable, bit, is_previous }) => {
                let text =
                    bit.map_or_else(|| variable.to_string(), |bit| format!("{variable}[{bit}]"));
                if *is_previous { write!(f, "prev({text})") } else { f.write_str(&text) }
            }
        }
    }
}

/// A `sum` with the `text` of each operand.
pub(crate) fn sum_text<V>(sum: &[Summand<V>], text: impl Fn(&Operand<V>) -> String) -> String {
    let mut whole = String::new();
    for Summand { is_subtracted, operand } in sum {
        whole += match (whole.is_empty(), is_subtracted) {
            (true, true) => "-",
            (true, false) => "",
            (false, true) => " - ",
            (false, false) => " + ",
        };
        whole += &text(operand);
    }
    whole
}
