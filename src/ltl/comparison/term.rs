//! The two sides of a comparison.
//!
//! A side is a sum, since that is the form which the miners search and which most rules have. Any other operation is
//! one of its operands, and has sums inside it. `prev` has gone down to the variables: `prev(a + b)` is
//! `prev(a) + prev(b)`.

use std::fmt;

use automata::words::Number;

/// A variable or some of its bits, in this step or in an earlier one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Reference<V> {
    pub variable: V,
    /// The most and the least significant bit. They are indices as declared, where the variable has a name. Else
    /// they are places, from 0.
    pub bits: Option<[i32; 2]>,
    /// So many steps ago, but no earlier than the first step.
    pub delay: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operation {
    Times,
    /// The exact quotient.
    Over,
    /// It has the sign of the divisor, as in Python.
    Remainder,
    ShiftLeft,
    ShiftRight,
    BitAnd,
    BitXor,
    BitOr,
    Abs,
    /// The number of bits that are set.
    Ones,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Operand<V, C = Number> {
    Constant(C),
    Variable(Reference<V>),
    /// A function of one sum, or an operator between several, which groups to the left.
    Applied(Operation, Vec<Sum<V, C>>),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Summand<V, C = Number> {
    pub is_subtracted: bool,
    pub operand: Operand<V, C>,
}

pub type Sum<V, C = Number> = Vec<Summand<V, C>>;

impl<V> Reference<V> {
    pub fn is_previous(&self) -> bool {
        self.delay > 0
    }

    /// Whether it is the whole variable in this step.
    pub fn is_plain(&self) -> bool {
        self.bits.is_none() && self.delay == 0
    }
}

impl Operation {
    pub fn symbol(self) -> &'static str {
        ["*", "/", "%", "<<", ">>", "&", "^", "|", "abs", "ones"][self as usize]
    }

    /// Whether it works on bits, and so needs integers.
    pub fn is_bitwise(self) -> bool {
        !matches!(self, Self::Times | Self::Over | Self::Remainder | Self::Abs)
    }
}

impl<V, C> Operand<V, C> {
    pub fn reference(&self) -> Option<&Reference<V>> {
        if let Self::Variable(reference) = self { Some(reference) } else { None }
    }

    /// Itself, and then its operands at any depth.
    pub fn parts(&self) -> impl Iterator<Item = &Self> {
        let mut next = Some(self);
        let mut waiting = Vec::new();
        std::iter::from_fn(move || {
            let part = next.take().or_else(|| waiting.pop())?;
            if let Self::Applied(_, sums) = part {
                waiting.extend(sums.iter().flatten().rev().map(|summand| &summand.operand));
            }
            Some(part)
        })
    }
}

impl<V, C> From<Operand<V, C>> for Summand<V, C> {
    fn from(operand: Operand<V, C>) -> Self {
        Self { is_subtracted: false, operand }
    }
}

impl<V, C> Summand<V, C> {
    pub fn of(variable: V) -> Self {
        Operand::Variable(Reference { variable, bits: None, delay: 0 }).into()
    }

    pub fn constant(value: C) -> Self {
        Operand::Constant(value).into()
    }

    /// The operand of a `sum` that has nothing to add or subtract.
    pub fn alone(sum: &[Self]) -> Option<&Operand<V, C>> {
        if let [Self { is_subtracted: false, operand }] = sum { Some(operand) } else { None }
    }

    pub fn reference(&self) -> Option<&Reference<V>> {
        self.operand.reference()
    }

    /// Moves each variable in it so many `steps` into the past.
    pub(super) fn delay_by(&mut self, steps: u32) {
        match &mut self.operand {
            Operand::Constant(_) => {}
            Operand::Variable(reference) => reference.delay = reference.delay.saturating_add(steps),
            Operand::Applied(_, sums) => {
                sums.iter_mut().flatten().for_each(|summand| summand.delay_by(steps))
            }
        }
    }
}

impl<V: Clone, C: Clone> Summand<V, C> {
    pub fn negated(&self) -> Self {
        Self { is_subtracted: !self.is_subtracted, operand: self.operand.clone() }
    }

    pub fn previous(&self) -> Self {
        let mut earlier = self.clone();
        earlier.delay_by(1);
        earlier
    }

    pub fn with_bit(&self, bit: i32) -> Self {
        let mut part = self.clone();
        if let Operand::Variable(reference) = &mut part.operand {
            reference.bits = Some([bit; 2]);
        }
        part
    }
}

/// The same `sum` with the image of each `variable` and of each `constant`.
pub(super) fn try_map<V, C, W, E>(
    sum: &[Summand<V, C>],
    variable: &impl Fn(&Reference<V>) -> Result<Operand<W>, E>,
    constant: &impl Fn(&C) -> Number,
) -> Result<Sum<W>, E> {
    let image = |Summand { is_subtracted, operand }: &Summand<V, C>| {
        let operand = match operand {
            Operand::Constant(code) => Operand::Constant(constant(code)),
            Operand::Variable(reference) => variable(reference)?,
            Operand::Applied(operation, sums) => {
                let sums = sums.iter().map(|sum| try_map(sum, variable, constant));
                Operand::Applied(*operation, sums.collect::<Result<_, E>>()?)
            }
        };
        Ok(Summand { is_subtracted: *is_subtracted, operand })
    };
    sum.iter().map(image).collect()
}

impl<V> Reference<V> {
    /// Its bits in brackets, or nothing.
    pub(crate) fn index_text(&self) -> String {
        match self.bits {
            None => String::new(),
            Some([high, low]) if high == low => format!("[{low}]"),
            Some([high, low]) => format!("[{high}:{low}]"),
        }
    }
}

impl<V: fmt::Display> fmt::Display for Operand<V> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Constant(number) => number.fmt(f),
            Self::Variable(reference) => {
                let text = format!("{}{}", reference.variable, reference.index_text());
                match reference.delay {
                    0 => f.write_str(&text),
                    1 => write!(f, "prev({text})"),
                    delay => write!(f, "prev({text}, {delay})"),
                }
            }
            Self::Applied(operation, sums) => {
                let texts = sums.iter().map(|sum| format!("({})", sum_text(sum, Self::to_string)));
                match &Vec::from_iter(texts)[..] {
                    [only] => write!(f, "{}{only}", operation.symbol()),
                    texts => write!(f, "({})", texts.join(&format!(" {} ", operation.symbol()))),
                }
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
