//! States and priorities.

use crate::words::id;
use std::fmt;
use std::ops::{Add, Range};

id! {
    /// A state of an automaton, or a class of a right congruence.
    State
}

impl State {
    /// Where tables start.
    pub const INITIAL: Self = Self::new(0);
}

/// Acceptance is always min-even: the least priority seen infinitely often must be even.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Priority(u32);

impl Priority {
    /// The least priority that accepts, and the least that rejects.
    pub const ACCEPTING: Self = Self(0);
    pub const REJECTING: Self = Self(1);
    pub const MAX: Self = Self(u32::MAX);

    #[inline(always)]
    pub const fn new(value: u32) -> Self {
        Self(value)
    }

    #[inline(always)]
    pub const fn value(self) -> u32 {
        self.0
    }

    /// The least one that accepts, or that rejects.
    pub fn of_sign(accepting: bool) -> Self {
        Self(u32::from(!accepting))
    }

    pub fn within(
        range: &Range<Self>,
    ) -> impl DoubleEndedIterator<Item = Self> + ExactSizeIterator + use<> {
        (range.start.0..range.end.0).map(Self)
    }
}

impl From<u8> for Priority {
    #[inline(always)]
    fn from(value: u8) -> Self {
        Self(value.into())
    }
}

impl Add<u32> for Priority {
    type Output = Self;

    #[inline(always)]
    fn add(self, more: u32) -> Self {
        Self(self.0 + more)
    }
}

impl fmt::Display for Priority {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.0.fmt(f)
    }
}

#[inline(always)]
pub fn is_accepting(priority: Priority) -> bool {
    priority.0.is_multiple_of(2)
}

/// The least priority from `floor` up that accepts, or that rejects.
pub fn least_priority(floor: Priority, accepting: bool) -> Priority {
    floor + u32::from(is_accepting(floor) != accepting)
}
