//! One bit for each of 256 words, so that one instruction takes a step in all of them.
//!
//! The learners evaluate millions of hypotheses on the same words. They store those words sideways: a [`Lanes`] says
//! which words have a proposition at one position. The compiler makes vector instructions of these operations.

use std::ops::{BitAnd, BitAndAssign, BitOr, BitOrAssign, BitXor, Not};

pub const LANES: usize = 256;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[repr(align(32))]
pub struct Lanes([u64; 4]);

impl Lanes {
    pub const NONE: Self = Self([0; 4]);

    #[inline(always)]
    pub fn splat(value: bool) -> Self {
        Self([u64::from(value).wrapping_neg(); 4])
    }

    /// The first `count` lanes, or all.
    pub fn first(count: usize) -> Self {
        Self([0, 64, 128, 192].map(|before| {
            u64::MAX.unbounded_shl(count.saturating_sub(before).min(64) as u32) ^ u64::MAX
        }))
    }

    /// For each of the 64 bits, the lanes whose value has it.
    pub fn by_bit(mut values: [u64; LANES]) -> [Self; 64] {
        // A square of bits is transposed by swapping two of its quarters, and so on within each quarter.
        for square in values.as_chunks_mut::<64>().0 {
            let mut low = u64::MAX;
            for size in [32, 16, 8, 4, 2, 1] {
                low ^= low << size;
                for row in (0..32).map(|count| count + count / size * size) {
                    let differing = (square[row] >> size ^ square[row + size]) & low;
                    square[row] ^= differing << size;
                    square[row + size] ^= differing;
                }
            }
        }
        std::array::from_fn(|bit| Self([0, 64, 128, 192].map(|first| values[first + bit])))
    }

    #[inline(always)]
    pub fn contains(&self, lane: usize) -> bool {
        self.0[lane / 64] >> (lane % 64) & 1 == 1
    }

    /// As numbers whose lowest bit is lane 0. The `carry` goes in and comes out.
    #[inline(always)]
    pub fn sum(mut self, other: Self, carry: &mut bool) -> Self {
        for (part, other) in self.0.iter_mut().zip(other.0) {
            (*part, *carry) = part.carrying_add(other, *carry);
        }
        self
    }

    /// The lanes in another order, of which there is one for each `turn` below [`LANES`].
    #[inline(always)]
    pub fn turned(self, turn: usize) -> Self {
        let part = |place: usize| self.0[(place + turn / 64) % 4].rotate_left(turn as u32 % 64);
        Self([part(0), part(1), part(2), part(3)])
    }

    /// Each lane with a chance of one half.
    #[inline]
    pub fn random(random: &mut fastrand::Rng) -> Self {
        Self([(); 4].map(|()| random.u64(..)))
    }

    #[inline]
    pub fn insert(&mut self, lane: usize) {
        self.0[lane / 64] |= 1 << (lane % 64);
    }

    #[inline(always)]
    pub fn is_empty(self) -> bool {
        self.0[0] | self.0[1] | self.0[2] | self.0[3] == 0
    }

    #[inline(always)]
    pub fn count(self) -> u32 {
        let [a, b, c, d] = self.0;
        a.count_ones() + b.count_ones() + c.count_ones() + d.count_ones()
    }

    /// The lane that is set and has `rank` set ones before it.
    pub fn nth(self, mut rank: u32) -> usize {
        for (place, word) in self.0.into_iter().enumerate() {
            if rank < word.count_ones() {
                let rest = (0..rank).fold(word, |rest, _| rest & (rest - 1));
                return 64 * place + rest.trailing_zeros() as usize;
            }
            rank -= word.count_ones();
        }
        unreachable!("so many lanes are set")
    }
}

macro_rules! lane_by_lane {
    ($($operator:ident $method:ident),*) => {$(
        impl $operator for Lanes {
            type Output = Self;

            #[inline(always)]
            fn $method(self, Self([a, b, c, d]): Self) -> Self {
                Self([self.0[0].$method(a), self.0[1].$method(b), self.0[2].$method(c), self.0[3].$method(d)])
            }
        }
    )*};
}
lane_by_lane!(BitAnd bitand, BitOr bitor, BitXor bitxor);

impl Not for Lanes {
    type Output = Self;

    #[inline(always)]
    fn not(self) -> Self {
        self ^ Self::splat(true)
    }
}

impl BitAndAssign for Lanes {
    #[inline(always)]
    fn bitand_assign(&mut self, other: Self) {
        *self = *self & other;
    }
}

impl BitOrAssign for Lanes {
    #[inline(always)]
    fn bitor_assign(&mut self, other: Self) {
        *self = *self | other;
    }
}
