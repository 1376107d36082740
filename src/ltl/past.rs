//! The operators that look back.
//!
//! All six are one operator and its dual. `f S[a:b] g` holds if `g` held between `a` and `b` steps ago, and `f` in
//! each step since.
//!
//! | operator | is | its dual | is |
//! |---|---|---|---|
//! | `f S g` | `f S[0:$] g` | `f T g` | `!(!f S !g)` |
//! | `O g` | `true S g` | `H g` | `false T g` |
//! | `Y g` | `true S[1:1] g` | `Z g` | `false T[1:1] g` |

use crate::syntax::{Junction, Ltl};

/// The distances, in steps, at which a bounded operator looks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Bounds {
    pub first: u32,
    /// `None` if there is no upper bound.
    pub last: Option<u32>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Past {
    /// "Or" for `S`, which needs its right operand at some distance. "And" for `T`.
    pub junction: Junction,
    pub bounds: Bounds,
}

impl Bounds {
    pub const NONE: Self = Self { first: 0, last: None };

    pub const fn exactly(steps: u32) -> Self {
        Self { first: steps, last: Some(steps) }
    }

    /// The greatest bound that it has.
    pub fn greatest(self) -> usize {
        self.last.unwrap_or(self.first) as usize
    }
}

impl Past {
    pub fn dual(self) -> Self {
        Self { junction: self.junction.dual(), ..self }
    }

    /// The left operand with which it is `O` or `H`.
    pub fn idle_operand(self) -> bool {
        self.junction.decisive()
    }

    /// Its letter and its bounds, with one operand or with two.
    pub(crate) fn symbol(self, is_unary: bool) -> String {
        let is_one_step = is_unary && self.bounds == Bounds::exactly(1);
        let letters = match is_unary {
            true if is_one_step => ["Z", "Y"],
            true => ["H", "O"],
            false => ["T", "S"],
        };
        let letter = letters[usize::from(self.junction == Junction::Or)];
        match self.bounds {
            bounds if bounds == Bounds::NONE || is_one_step => letter.into(),
            Bounds { first, last: None } => format!("{letter}[{first}:$]"),
            Bounds { first, last: Some(last) } => format!("{letter}[{first}:{last}]"),
        }
    }
}

impl Ltl {
    pub fn past(past: Past, left: Self, right: Self) -> Self {
        let decisive = Self::Constant(past.junction.decisive());
        let neutral = decisive.negated();
        let is_about_now = past.bounds.last == Some(0) || right == decisive || left == neutral;
        if right == neutral || (past.bounds.first == 0 && is_about_now) {
            return right;
        }
        Self::Past(past, Box::new([left, right]))
    }

    /// `self S[bounds] start`.
    pub fn since(self, bounds: Bounds, start: Self) -> Self {
        Self::past(Past { junction: Junction::Or, bounds }, self, start)
    }

    /// `O[bounds] self`.
    pub fn once(self, bounds: Bounds) -> Self {
        Self::Constant(true).since(bounds, self)
    }

    /// The formula that holds in just the first step.
    pub fn first_step() -> Self {
        Self::Constant(true).once(Bounds::exactly(1)).negated()
    }

    pub fn has_past(&self) -> bool {
        self.find(&|part| matches!(part, Self::Past(..))).is_some()
    }
}
