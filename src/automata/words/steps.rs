//! Sets of the steps of a trace, with one bit for each step.
//!
//! A formula is evaluated on a whole trace by operations on these sets. "Until" takes six shifts for 64 steps, and
//! "since" is the carry of an addition. The crate `fixedbitset` has neither operation, so this bit set is our own.

use std::ops::{BitAnd, BitOr, Not, Range};

use smallvec::{SmallVec, smallvec};

const BITS: usize = u64::BITS as usize;

/// A subset of the steps `0..length`. Short traces need no allocation.
#[derive(Debug, Default, PartialEq, Eq, Hash)]
pub struct StepSet {
    /// Step 0 is the lowest bit of the first block. The bits from `length` on are 0.
    blocks: SmallVec<[u64; 4]>,
    length: usize,
}

impl Clone for StepSet {
    /// The derived one would copy the blocks one by one.
    #[inline]
    fn clone(&self) -> Self {
        Self { blocks: SmallVec::from_slice(&self.blocks), length: self.length }
    }
}

impl StepSet {
    /// All steps if `value` is true, and else none.
    #[inline]
    pub fn filled(length: usize, value: bool) -> Self {
        let block = if value { u64::MAX } else { 0 };
        Self { blocks: smallvec![block; length.div_ceil(BITS)], length }.trimmed()
    }

    pub fn from_fn(length: usize, mut contains: impl FnMut(usize) -> bool) -> Self {
        let block = |first: usize| {
            let steps = first..length.min(first + BITS);
            steps.fold(0, |block, step| block | u64::from(contains(step)) << (step - first))
        };
        Self { blocks: (0..length).step_by(BITS).map(block).collect(), length }
    }

    /// The places of the `items` that are `wanted`. This is several times faster than [`Self::from_fn`].
    #[inline]
    pub fn selecting<T: Copy>(items: &[T], wanted: impl Fn(T) -> bool) -> Self {
        let block = |chunk: &[T]| {
            chunk
                .iter()
                .enumerate()
                .fold(0, |block, (bit, &item)| block | u64::from(wanted(item)) << bit)
        };
        Self { blocks: items.chunks(BITS).map(block).collect(), length: items.len() }
    }

    #[inline]
    fn trimmed(mut self) -> Self {
        if let Some(last) = self.blocks.last_mut() {
            *last &= u64::MAX >> (self.length.wrapping_neg() % BITS);
        }
        self
    }

    /// The number of steps of the trace, whether they are in the set or not.
    pub fn length(&self) -> usize {
        self.length
    }

    /// Its steps, 64 at a time.
    #[inline]
    pub fn blocks(&self) -> &[u64] {
        &self.blocks
    }

    /// The set of so many steps that has these `blocks`.
    pub fn of_blocks(blocks: impl IntoIterator<Item = u64>, length: usize) -> Self {
        Self { blocks: blocks.into_iter().collect(), length }.trimmed()
    }

    #[inline]
    pub fn contains(&self, step: usize) -> bool {
        self.blocks[step / BITS] >> (step % BITS) & 1 == 1
    }

    #[inline]
    pub fn set(&mut self, step: usize, value: bool) {
        let block = &mut self.blocks[step / BITS];
        *block = *block & !(1 << (step % BITS)) | u64::from(value) << (step % BITS);
    }

    #[inline]
    pub fn insert_all(&mut self, steps: Range<usize>) {
        let mut first = steps.start;
        while first < steps.end {
            let count = (steps.end - first).min(BITS - first % BITS);
            self.blocks[first / BITS] |= u64::MAX >> (BITS - count) << (first % BITS);
            first += count;
        }
    }

    /// The earliest step in the set.
    pub fn first(&self) -> Option<usize> {
        let index = self.blocks.iter().position(|&block| block != 0)?;
        Some(index * BITS + self.blocks[index].trailing_zeros() as usize)
    }

    #[inline]
    pub fn count(&self) -> usize {
        self.blocks.iter().map(|block| block.count_ones() as usize).sum()
    }

    /// It is inlined so that a caller which is compiled for vector instructions gets them.
    #[inline(always)]
    pub fn count_shared(&self, other: &Self) -> u32 {
        let mut count = 0;
        for (left, right) in self.blocks.iter().zip(other.blocks.as_slice()) {
            count += u64::from((left & right).count_ones());
        }
        count as u32
    }

    #[inline(always)]
    pub fn intersects(&self, other: &Self) -> bool {
        /// So many blocks are looked at without a branch.
        const CHUNK: usize = 16;
        let meet = |(left, right): (&[u64], &[u64])| {
            left.iter().zip(right).fold(0, |any, (a, b)| any | a & b) != 0
        };
        self.blocks.chunks(CHUNK).zip(other.blocks.chunks(CHUNK)).any(meet)
    }

    /// The steps that come after a step of `self`, with only steps of `through` in between. `through` must include
    /// `self`. If `from_before` is true, the step before the first counts as in `self`. These are the carries of a sum.
    #[inline]
    pub fn carried_through(mut self, through: &Self, from_before: bool) -> Self {
        let mut carry = from_before;
        for (block, &passing) in self.blocks.iter_mut().zip(&through.blocks) {
            let sum;
            (sum, carry) = block.carrying_add(passing, carry);
            *block ^= sum ^ passing;
        }
        self.trimmed()
    }

    /// Its steps, and those that follow one with only steps of `through` since. This is LTL's "since".
    pub fn continued_through(mut self, through: &Self) -> Self {
        let mut carry = false;
        for (block, &passing) in self.blocks.iter_mut().zip(&through.blocks) {
            let either = *block | passing;
            let sum;
            (sum, carry) = block.carrying_add(either, carry);
            *block |= passing & (*block ^ sum ^ either);
        }
        self
    }

    /// With the `distance` steps after each of its steps. The time does not depend on the distance.
    pub fn spread(mut self, distance: usize) -> Self {
        spread_blocks(
            self.blocks.iter_mut(),
            distance,
            u64::unbounded_shl,
            u64::trailing_zeros,
            u64::leading_zeros,
        );
        self.trimmed()
    }

    /// With the `distance` steps before each of its steps.
    pub fn spread_back(mut self, distance: usize) -> Self {
        spread_blocks(
            self.blocks.iter_mut().rev(),
            distance,
            u64::unbounded_shr,
            u64::leading_zeros,
            u64::trailing_zeros,
        );
        self
    }

    /// With each step so much later, in a trace of the same length.
    pub fn delayed(&self, distance: usize) -> Self {
        let mut later = Self::filled(distance.min(self.length), false);
        later.append(self);
        later.truncated(self.length)
    }

    /// Without the steps from `length` on.
    pub fn truncated(mut self, length: usize) -> Self {
        self.blocks.truncate(length.div_ceil(BITS));
        self.length = length;
        self.trimmed()
    }

    /// Adds the trace of `other` at the end.
    pub fn append(&mut self, other: &Self) {
        let offset = self.length % BITS;
        self.length += other.length;
        match self.blocks.last_mut().filter(|_| offset > 0) {
            None => self.blocks.extend_from_slice(&other.blocks),
            Some(last) => {
                *last |= other.blocks.first().map_or(0, |first| first << offset);
                self.blocks.extend_from_slice(&other.slice(BITS - offset..other.length).blocks);
            }
        }
    }

    /// As a lasso whose loop begins at `loop_start`, and goes round until there are `length` steps.
    #[inline]
    pub fn unrolled(mut self, loop_start: usize, length: usize) -> Self {
        if self.length < length && loop_start + 1 == self.length {
            self.append(&Self::filled(length - self.length, self.contains(loop_start)));
        }
        // Each copy doubles the rounds.
        while self.length < length {
            let more = (self.length - loop_start).min(length - self.length);
            self.append(&self.slice(loop_start..loop_start + more));
        }
        self
    }

    /// How many stretches of consecutive steps it has.
    pub fn stretches(&self) -> usize {
        let before = [0].into_iter().chain(self.blocks.iter().map(|block| block >> (BITS - 1)));
        let starts =
            self.blocks.iter().zip(before).map(|(block, carry)| block & !(block << 1 | carry));
        starts.map(|block| block.count_ones() as usize).sum()
    }

    /// Its steps, ascending.
    pub fn iter(&self) -> impl Iterator<Item = usize> {
        self.blocks.iter().enumerate().flat_map(|(index, &block)| {
            let rests =
                std::iter::successors(Some(block), |&rest| Some(rest & rest.wrapping_sub(1)));
            rests
                .take_while(|&rest| rest != 0)
                .map(move |rest| index * BITS + rest.trailing_zeros() as usize)
        })
    }

    /// Those among the `steps`, numbered from 0. The range may go beyond the end.
    pub fn slice(&self, steps: Range<usize>) -> Self {
        let length = steps.len();
        let count = length.div_ceil(BITS);
        let sources = self.blocks.get(steps.start / BITS..).unwrap_or_default();
        let offset = steps.start % BITS;
        let mut blocks = SmallVec::<[u64; 4]>::with_capacity(count);
        blocks.extend_from_slice(&sources[..count.min(sources.len())]);
        blocks.resize(count, 0);
        // Two plain loops, which the compiler turns into vector instructions.
        if offset > 0 {
            blocks.iter_mut().for_each(|block| *block >>= offset);
        }
        if let Some(later) = sources.get(1..).filter(|_| offset > 0) {
            blocks
                .iter_mut()
                .zip(later)
                .for_each(|(block, source)| *block |= source << (BITS - offset));
        }
        Self { blocks, length }.trimmed()
    }

    /// The steps from which a step of `self` is reached by going only through steps of `through`. The step
    /// after the last one counts as in `self` if `after_the_end` is true. This is LTL's "until".
    pub fn reached_through(&self, through: &Self, after_the_end: bool) -> Self {
        let mut reached = self.clone();
        // First each block alone, which vector instructions do for several at once.
        for (block, &passable) in reached.blocks.iter_mut().zip(through.blocks.as_slice()) {
            let mut passable = passable;
            // Each round doubles the distance that has been covered.
            for distance in [1, 2, 4, 8, 16, 32] {
                *block |= passable & *block >> distance;
                passable &= passable >> distance;
            }
        }
        let mut from_later_block = after_the_end;
        let mut unused = (self.length.wrapping_neg() % BITS) as u32;
        for (block, &passable) in reached.blocks.iter_mut().zip(through.blocks.as_slice()).rev() {
            let passed = if from_later_block { (passable << unused).leading_ones() } else { 0 };
            *block |= !u64::MAX.unbounded_shr(passed) >> std::mem::take(&mut unused);
            from_later_block = *block & 1 == 1;
        }
        reached
    }

    #[inline]
    fn combined(mut self, other: &Self, operator: impl Fn(u64, u64) -> u64) -> Self {
        for (block, &other_block) in self.blocks.iter_mut().zip(&other.blocks) {
            *block = operator(*block, other_block);
        }
        self
    }
}

/// Sets the `distance` bits beyond each bit of the `blocks`, in the direction in which they come. `moved` shifts a block
/// that way. The other two count its zeros before its first bit, and beyond its last.
#[inline]
fn spread_blocks<'a>(
    blocks: impl Iterator<Item = &'a mut u64>,
    distance: usize,
    moved: impl Fn(u64, u32) -> u64,
    zeros_before: impl Fn(u64) -> u32,
    zeros_beyond: impl Fn(u64) -> u32,
) {
    // Joining the bits with a shifted copy doubles their width, until that is the distance.
    let shifts = [1, 2, 4, 8, 16, 32]
        .map(|width: usize| width.min((distance + 1).saturating_sub(width)) as u32);
    // So many bits at the start of the next block are still within the distance.
    let mut owed: usize = 0;
    for block in blocks {
        let original = *block;
        let all = match distance < BITS - 1 {
            true => shifts.iter().fold(original, |all, &shift| all | moved(all, shift % u64::BITS)),
            false => moved(u64::MAX, zeros_before(original)),
        };
        *block = all | !moved(u64::MAX, owed.min(BITS) as u32);
        owed = if original == 0 {
            owed.saturating_sub(BITS)
        } else {
            distance.saturating_sub(zeros_beyond(original) as usize)
        };
    }
}

impl BitAnd<&StepSet> for StepSet {
    type Output = Self;

    #[inline]
    fn bitand(self, other: &Self) -> Self {
        self.combined(other, |left, right| left & right)
    }
}

impl BitOr<&StepSet> for StepSet {
    type Output = Self;

    #[inline]
    fn bitor(self, other: &Self) -> Self {
        self.combined(other, |left, right| left | right)
    }
}

impl Not for StepSet {
    type Output = Self;

    #[inline]
    fn not(mut self) -> Self {
        self.blocks.iter_mut().for_each(|block| *block = !*block);
        self.trimmed()
    }
}
