//! Comparisons of the values of variables, such as `level = prev(level) + 1`, `abs(x - y) * 2 < limit` or `req[1]`.
//!
//! To a formula, a comparison is just the name of a proposition. This one type serves all that look into such a name.
//! The parser and the writers have the variables by their names. The monitor and the miners have them by number,
//! and the miners have their own codes for the constants.

mod parser;
mod term;

use std::cmp::Ordering;
use std::fmt;
use std::ops::Neg;

use automata::words::Number;

pub(crate) use self::parser::{Unquoted, unquoted_at};
pub(crate) use self::term::sum_text;
pub use self::term::{Operand, Operation, Reference, Sum, Summand};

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

/// Two sums, and how they relate. `V` is how a variable is given, and `C` how a constant is.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Comparison<V = String, C = Number> {
    pub left: Sum<V, C>,
    pub relation: Relation,
    /// An empty sum is 0. So a name alone, such as `req[1]`, is unequal to the empty sum.
    pub right: Sum<V, C>,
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
            Ordering::Less => {
                right.push(Summand { is_subtracted: true, ..Summand::constant(-constant) })
            }
            Ordering::Greater => right.push(Summand::constant(constant)),
        }
        Self { left, relation, right }
    }

    pub fn summands(&self) -> impl Iterator<Item = &Summand<V, C>> {
        self.left.iter().chain(&self.right)
    }

    /// Its operands at any depth, each before those inside it.
    pub fn operands(&self) -> impl Iterator<Item = &Operand<V, C>> {
        self.summands().flat_map(|summand| summand.operand.parts())
    }

    /// Its variables at any depth.
    pub fn references(&self) -> impl Iterator<Item = &Reference<V>> {
        self.operands().filter_map(Operand::reference)
    }

    /// Whether it only adds and subtracts.
    pub fn is_linear(&self) -> bool {
        self.summands().all(|summand| !matches!(summand.operand, Operand::Applied(..)))
    }

    /// The first variable on its left side.
    ///
    /// # Panics
    /// It has no variable.
    pub fn subject(&self) -> &Reference<V> {
        self.references().next().expect("a comparison has a variable")
    }

    /// The summands of the right side that are variables.
    pub fn right_variables(&self) -> impl Iterator<Item = &Summand<V, C>> {
        self.right.iter().filter(|summand| summand.reference().is_some())
    }

    /// How many steps it looks back.
    pub fn delay(&self) -> usize {
        self.references().map(|reference| reference.delay as usize).max().unwrap_or(0)
    }

    /// The same comparison with the image of each `variable` and of each `constant`.
    pub fn try_map<W, E>(
        &self,
        variable: &impl Fn(&Reference<V>) -> Result<Operand<W>, E>,
        constant: &impl Fn(&C) -> Number,
    ) -> Result<Comparison<W>, E> {
        Ok(Comparison {
            left: term::try_map(&self.left, variable, constant)?,
            relation: self.relation,
            right: term::try_map(&self.right, variable, constant)?,
        })
    }
}

impl Comparison {
    /// False if it is just a name, or says that a name has some value, as `mode = busy` does. A name such as
    /// `read/write` is no quotient.
    pub fn computes(&self) -> bool {
        let is_simple = self.right.is_empty()
            || (self.relation == Relation::Equal && self.summands().count() == 2);
        self.delay() > 0 || !is_simple || self.references().next().is_none()
    }

    /// The variable and the value, if it compares a plain variable with 0, 1, `false` or `true` for equality. For a
    /// truth value, it then says that the variable has that value.
    pub fn as_literal(&self) -> Option<(&str, bool)> {
        let variable = Summand::alone(&self.left)?.reference().filter(|it| it.is_plain())?;
        let value = match Summand::alone(&self.right)? {
            Operand::Constant(number) => {
                number.small_integer().filter(|it| (0..=1).contains(it))? == 1
            }
            other => other
                .reference()
                .filter(|it| it.is_plain())?
                .variable
                .to_lowercase()
                .parse()
                .ok()?,
        };
        let is_equal = self.relation == Relation::Equal;
        self.relation.is_equality().then_some((&variable.variable, value == is_equal))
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
