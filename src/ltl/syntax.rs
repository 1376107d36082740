//! Formulas as trees in negation normal form, where each operator has its dual.
//!
//! The constructors fold constants and repeats. "And" and "or" take any number of operands, and "next"
//! any number of steps, so a tree's depth does not grow with the sample that it was learned from.

use automata::words::{Alphabet, Cube, Letter, Literal};

use crate::past::Past;

/// The greatest bound of an operator, and the furthest that `prev` looks back.
pub(crate) const MAX_STEPS: u32 = 10_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Junction {
    And,
    Or,
}

impl Junction {
    pub fn dual(self) -> Self {
        if self == Self::And { Self::Or } else { Self::And }
    }

    /// The value of an operand that decides the whole.
    pub fn decisive(self) -> bool {
        self == Self::Or
    }
}

/// The binary temporal operators. `F a` is `true U a`, and `G a` is `false R a`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Fixpoint {
    Until,
    WeakUntil,
    Release,
    StrongRelease,
}

impl Fixpoint {
    pub const ALL: [Self; 4] = [Self::Until, Self::WeakUntil, Self::Release, Self::StrongRelease];

    /// Whether it is false if it is put off for ever.
    pub fn is_least(self) -> bool {
        matches!(self, Self::Until | Self::StrongRelease)
    }

    /// Whether it unrolls to `right & (left | later)`, and not to `right | (left & later)`.
    pub fn is_release(self) -> bool {
        matches!(self, Self::Release | Self::StrongRelease)
    }

    pub fn dual(self) -> Self {
        [Self::Release, Self::StrongRelease, Self::Until, Self::WeakUntil][self as usize]
    }

    /// The operator that unrolls alike, and has the other value if it is put off for ever.
    pub fn counterpart(self) -> Self {
        [Self::WeakUntil, Self::Until, Self::StrongRelease, Self::Release][self as usize]
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Ltl {
    Constant(bool),
    Literal(Literal),
    /// Two or more operands, sorted.
    Junction(Junction, Vec<Ltl>),
    Iff(Box<[Ltl; 2]>),
    /// One or more steps.
    Next(usize, Box<Ltl>),
    /// The operand at this step and at the next two or more, joined: `F[0:n]` for "or", and `G[0:n]` for "and".
    Bounded(Junction, usize, Box<Ltl>),
    Fixpoint(Fixpoint, Box<[Ltl; 2]>),
    Past(Past, Box<[Ltl; 2]>),
}

impl Ltl {
    pub fn literal(proposition: usize, positive: bool) -> Self {
        Self::Literal(Literal { proposition, positive })
    }

    /// The Boolean formula that holds for just these `letters`.
    pub fn of_letters(letters: &[Letter], alphabet: &Alphabet) -> Self {
        if letters.len() == alphabet.len() && alphabet.is_plain() {
            return Self::Constant(true);
        } else if alphabet.is_plain() {
            return Self::or(letters.iter().map(|letter| Self::literal(letter.index(), true)));
        }
        let label = alphabet.label(letters);
        let cubes: Vec<Cube> = label.cover().unwrap_or_else(|| label.path_cubes().collect());
        Self::or(cubes.into_iter().map(|cube| Self::and(cube.into_iter().map(Self::Literal))))
    }

    pub fn junction(junction: Junction, operands: impl IntoIterator<Item = Self>) -> Self {
        let mut all = Vec::new();
        for operand in operands {
            match operand {
                Self::Constant(value) if value == junction.decisive() => return operand,
                Self::Constant(_) => {}
                Self::Junction(kind, inner) if kind == junction => all.extend(inner),
                other => all.push(other),
            }
        }
        all.sort_unstable();
        all.dedup();
        // Sorting has put the two literals of a proposition side by side.
        let clash = |pair: &[Self]| match pair {
            [Self::Literal(left), Self::Literal(right)] => left.proposition == right.proposition,
            _ => false,
        };
        match all.len() {
            0 => Self::Constant(!junction.decisive()),
            1 => all.swap_remove(0),
            _ if all.windows(2).any(clash) => Self::Constant(junction.decisive()),
            _ => Self::Junction(junction, all),
        }
    }

    pub fn and(operands: impl IntoIterator<Item = Self>) -> Self {
        Self::junction(Junction::And, operands)
    }

    pub fn or(operands: impl IntoIterator<Item = Self>) -> Self {
        Self::junction(Junction::Or, operands)
    }

    pub fn iff(left: Self, right: Self) -> Self {
        match (left, right) {
            (Self::Constant(value), other) | (other, Self::Constant(value)) => other.signed(value),
            (left, right) if left == right => Self::Constant(true),
            (left, right) if left == right.negated() => Self::Constant(false),
            (left, right) => Self::Iff(Box::new([left, right])),
        }
    }

    pub fn next(self, steps: usize) -> Self {
        match self {
            _ if steps == 0 || self.is_limit() => self,
            Self::Constant(_) => self,
            Self::Next(more, operand) => Self::Next(steps + more, operand),
            _ => Self::Next(steps, Box::new(self)),
        }
    }

    /// `F[0:steps]` or `G[0:steps]` of it.
    pub fn bounded(self, junction: Junction, steps: usize) -> Self {
        match self {
            _ if steps == 0 || self.is_limit() => self,
            Self::Constant(_) => self,
            Self::Bounded(kind, more, operand) if kind == junction => {
                Self::Bounded(kind, steps + more, operand)
            }
            _ if steps == 1 => Self::junction(junction, [self.clone().next(1), self]),
            Self::Next(delay, operand) => operand.bounded(junction, steps).next(delay),
            _ => Self::Bounded(junction, steps, Box::new(self)),
        }
    }

    pub fn fixpoint(kind: Fixpoint, left: Self, right: Self) -> Self {
        // On the right, this constant decides the formula at once. On the left, it makes `F` or `G`.
        let ends = Self::Constant(!kind.is_release());
        let is_unary = kind.is_least() != kind.is_release();
        match (left, right) {
            (left, right) if right == ends || left == right || left == ends.negated() => right,
            (left, _) if left == ends && !is_unary => ends,
            (_, right @ Self::Constant(_)) if is_unary => right,
            (left, right @ Self::Constant(_)) => Self::fixpoint(
                if kind.is_least() { Fixpoint::Until } else { Fixpoint::Release },
                right,
                left,
            ),
            (left, right)
                if left == ends && (right.is_limit() || right.unary_operand(kind).is_some()) =>
            {
                right
            }
            (left, right) => Self::Fixpoint(kind, Box::new([left, right])),
        }
    }

    pub fn finally(self) -> Self {
        Self::fixpoint(Fixpoint::Until, Self::Constant(true), self)
    }

    pub fn globally(self) -> Self {
        Self::fixpoint(Fixpoint::Release, Self::Constant(false), self)
    }

    fn unary_operand(&self, wanted: Fixpoint) -> Option<&Self> {
        match self {
            Self::Fixpoint(kind, pair)
                if *kind == wanted && matches!(pair[0], Self::Constant(_)) =>
            {
                Some(&pair[1])
            }
            _ => None,
        }
    }

    /// The `a` of `F a`.
    pub fn under_finally(&self) -> Option<&Self> {
        self.unary_operand(Fixpoint::Until)
    }

    /// The `a` of `G a`.
    pub fn under_globally(&self) -> Option<&Self> {
        self.unary_operand(Fixpoint::Release)
    }

    /// Whether it is `GF a` or `FG a`, which have one value at all positions of a word.
    pub fn is_limit(&self) -> bool {
        self.under_globally().and_then(Self::under_finally).is_some()
            || self.under_finally().and_then(Self::under_globally).is_some()
    }

    pub fn negated(&self) -> Self {
        match self {
            Self::Constant(value) => Self::Constant(!value),
            Self::Literal(literal) => Self::literal(literal.proposition, !literal.positive),
            Self::Junction(junction, all) => {
                Self::junction(junction.dual(), all.iter().map(Self::negated))
            }
            Self::Iff(pair) => Self::Iff(Box::new([pair[0].clone(), pair[1].negated()])),
            Self::Next(steps, operand) => Self::Next(*steps, Box::new(operand.negated())),
            Self::Bounded(junction, steps, operand) => {
                Self::Bounded(junction.dual(), *steps, Box::new(operand.negated()))
            }
            Self::Fixpoint(kind, pair) => {
                Self::Fixpoint(kind.dual(), Box::new(pair.each_ref().map(Self::negated)))
            }
            Self::Past(past, pair) => {
                Self::Past(past.dual(), Box::new(pair.each_ref().map(Self::negated)))
            }
        }
    }

    /// The formula with `W` for each `U`, and `R` for each `M`. It demands nothing that can be put
    /// off for ever, and so is a safety property. The formula must have no `<->`.
    pub fn weakened(&self) -> Self {
        match self {
            Self::Fixpoint(kind, pair) if kind.is_least() => {
                Self::fixpoint(kind.counterpart(), pair[0].weakened(), pair[1].weakened())
            }
            _ => self.map(Self::weakened),
        }
    }

    /// The formula with "and" and "or" in place of each `<->`.
    pub fn without_equivalences(&self) -> Self {
        let Self::Iff(pair) = self else { return self.map(Self::without_equivalences) };
        let sides = pair.each_ref().map(Self::without_equivalences);
        let both = |positive| Self::and(sides.iter().map(|side| side.clone().signed(positive)));
        Self::or([both(true), both(false)])
    }

    /// The propositions that it mentions, ascending.
    pub fn propositions(&self) -> Vec<usize> {
        let mut all = match self {
            Self::Literal(literal) => vec![literal.proposition],
            _ => self.operands().iter().flat_map(Self::propositions).collect(),
        };
        all.sort_unstable();
        all.dedup();
        all
    }

    /// The formula itself if `positive` is true, and otherwise its negation.
    pub fn signed(self, positive: bool) -> Self {
        if positive { self } else { self.negated() }
    }

    pub fn operands(&self) -> &[Self] {
        match self {
            Self::Constant(_) | Self::Literal(_) => &[],
            Self::Junction(_, all) => all,
            Self::Next(_, operand) | Self::Bounded(_, _, operand) => std::slice::from_ref(operand),
            Self::Iff(pair) | Self::Fixpoint(_, pair) | Self::Past(_, pair) => &pair[..],
        }
    }

    /// The operands if the formula is such a `junction`, and otherwise just the formula.
    pub fn joined_by(&self, junction: Junction) -> &[Self] {
        match self {
            Self::Junction(kind, all) if *kind == junction => all,
            Self::Constant(value) if *value != junction.decisive() => &[],
            _ => std::slice::from_ref(self),
        }
    }

    /// The same operator on the `image` of each operand.
    pub fn map(&self, mut image: impl FnMut(&Self) -> Self) -> Self {
        match self {
            Self::Constant(_) | Self::Literal(_) => self.clone(),
            Self::Junction(junction, all) => {
                Self::junction(*junction, Vec::from_iter(all.iter().map(image)))
            }
            Self::Iff(pair) => Self::iff(image(&pair[0]), image(&pair[1])),
            Self::Next(steps, operand) => image(operand).next(*steps),
            Self::Bounded(junction, steps, operand) => image(operand).bounded(*junction, *steps),
            Self::Fixpoint(kind, pair) => Self::fixpoint(*kind, image(&pair[0]), image(&pair[1])),
            Self::Past(past, pair) => Self::past(*past, image(&pair[0]), image(&pair[1])),
        }
    }

    /// Works like [`Self::map`] for an `image` that may fail.
    pub(crate) fn try_map<E>(
        &self,
        image: impl FnMut(&Self) -> Result<Self, E>,
    ) -> Result<Self, E> {
        let images: Vec<Self> = self.operands().iter().map(image).collect::<Result<_, E>>()?;
        let mut images = images.into_iter();
        Ok(self.map(|_| images.next().expect("each operand has its image")))
    }

    /// After each proposition `p` has become `new_number[p]`.
    pub fn renamed(&self, new_number: &[usize]) -> Self {
        match self {
            Self::Literal(literal) => {
                Self::literal(new_number[literal.proposition], literal.positive)
            }
            _ => self.map(|operand| operand.renamed(new_number)),
        }
    }

    /// The formula with `new` wherever it has `old`.
    pub fn replaced(&self, old: &Self, new: &Self) -> Self {
        if self == old { new.clone() } else { self.map(|operand| operand.replaced(old, new)) }
    }

    /// The first subformula that is `wanted`. A formula comes before its operands.
    pub fn find(&self, wanted: &impl Fn(&Self) -> bool) -> Option<&Self> {
        if wanted(self) {
            Some(self)
        } else {
            self.operands().iter().find_map(|operand| operand.find(wanted))
        }
    }

    /// Whether it has a least fixpoint, if `least` is true. Otherwise, whether it has a greatest one.
    pub fn has_fixpoint(&self, least: bool) -> bool {
        self.find(&|part| match part {
            Self::Fixpoint(kind, _) => kind.is_least() == least,
            // Its operands count with both signs.
            Self::Iff(_) => part.find(&|inner| matches!(inner, Self::Fixpoint(..))).is_some(),
            _ => false,
        })
        .is_some()
    }

    /// How many steps ahead it looks. With a fixpoint, that is `usize::MAX`.
    pub fn reach(&self) -> usize {
        let below = self.operands().iter().map(Self::reach).max().unwrap_or(0);
        match self {
            Self::Fixpoint(..) => usize::MAX,
            Self::Next(steps, _) | Self::Bounded(_, steps, _) => below.saturating_add(*steps),
            _ => below,
        }
    }

    pub fn is_temporal(&self) -> bool {
        let is_boolean = |part: &Self| {
            matches!(part, Self::Constant(_) | Self::Literal(_) | Self::Junction(..) | Self::Iff(_))
        };
        self.find(&|part| !is_boolean(part)).is_some()
    }

    /// The nodes of the tree, with one for each step of a bound. The work on a formula grows with that.
    pub fn length(&self) -> usize {
        let top = match self {
            Self::Next(steps, _) | Self::Bounded(_, steps, _) => *steps,
            Self::Past(past, _) => past.bounds.greatest().max(1),
            _ => 1,
        };
        self.operands().iter().map(Self::length).fold(top, usize::saturating_add)
    }

    /// The nodes of the tree.
    pub fn size(&self) -> usize {
        1 + self.operands().iter().map(Self::size).sum::<usize>()
    }
}
