//! The closed loops of a beam search system, as bit sets of transitions.
//!
//! This is the peeling of `loop_priorities` again, reduced to a yes or no and made fast for few
//! transitions: with up to 64 of them a loop is one machine word.

use std::ops::Range;

use automata::{Priority, is_accepting};

#[derive(Clone, Default)]
pub struct LoopSets {
    /// How many 64-bit blocks each set has.
    width: usize,
    /// The sets of the negative loops one after the other, and then those of the positive loops.
    sets: [Vec<u64>; 2],
}

impl LoopSets {
    pub fn new(transitions: usize) -> Self {
        Self { width: transitions.div_ceil(64).max(1), sets: Default::default() }
    }

    pub fn size(&self) -> usize {
        self.sets[0].len() + self.sets[1].len()
    }

    /// Adds a set, unless it is one of the last few.
    pub fn insert(&mut self, set: &[u64], positive: bool) {
        let sets = &mut self.sets[usize::from(positive)];
        if !sets.rchunks_exact(self.width).take(16).any(|known| known.iter().eq(set)) {
            sets.extend_from_slice(set);
        }
    }

    pub fn iter(&self, positive: bool) -> impl Iterator<Item = &[u64]> {
        self.sets[usize::from(positive)].chunks_exact(self.width)
    }

    /// Makes `self` hold the sets of `old` and of `new`, at the width of `new`.
    pub fn unite(&mut self, old: &Self, new: &Self) {
        self.width = new.width;
        for (sign, sets) in self.sets.iter_mut().enumerate() {
            sets.clone_from(&new.sets[sign]);
            if old.width == new.width {
                sets.extend_from_slice(&old.sets[sign]);
            } else {
                sets.extend(old.iter(sign == 1).flat_map(|set| set.iter().copied().chain([0])));
            }
        }
    }

    /// The transitions on some loop of a sign.
    pub fn union(&self, positive: bool, union: &mut Vec<u64>) {
        fn fixed<const WIDTH: usize>(sets: &[u64]) -> [u64; WIDTH] {
            let sets = sets.as_chunks::<WIDTH>().0.iter();
            sets.fold([0; WIDTH], |all, set| std::array::from_fn(|word| all[word] | set[word]))
        }
        let sets = &self.sets[usize::from(positive)];
        union.clear();
        match self.width {
            1 => union.extend(fixed::<1>(sets)),
            2 => union.extend(fixed::<2>(sets)),
            width => {
                union.resize(width, 0);
                for (word, all) in union.iter_mut().enumerate() {
                    *all = sets.chunks_exact(width).fold(0, |all, set| all | set[word]);
                }
            }
        }
    }

    /// Drops the loops of a sign that do not lie within `bound`.
    fn keep_within(&mut self, positive: bool, bound: &[u64]) {
        fn fixed<const WIDTH: usize>(sets: &mut [u64], bound: &[u64]) -> usize {
            let sets = sets.as_chunks_mut::<WIDTH>().0;
            let mut kept = 0;
            for place in 0..sets.len() {
                let set = sets[place];
                sets[kept] = set;
                kept += usize::from((0..WIDTH).all(|word| set[word] & !bound[word] == 0));
            }
            kept * WIDTH
        }
        let sets = &mut self.sets[usize::from(positive)];
        let kept = match self.width {
            1 => fixed::<1>(sets, bound),
            2 => fixed::<2>(sets, bound),
            width => (0..sets.len()).step_by(width).fold(0, |kept, start| {
                let is_within = (0..width).all(|word| sets[start + word] & !bound[word] == 0);
                if is_within {
                    sets.copy_within(start..start + width, kept);
                }
                kept + width * usize::from(is_within)
            }),
        };
        sets.truncate(kept);
    }

    /// The greatest priority that the loops need, or `None` if the `allowed` ones do not suffice.
    /// This empties the sets.
    pub fn peel(&mut self, allowed: &Range<Priority>, work: &mut usize) -> Option<Priority> {
        let mut forbidden = Vec::with_capacity(self.width);
        for level in Priority::within(allowed) {
            let sign = is_accepting(level);
            if self.sets[usize::from(!sign)].is_empty() {
                return Some(level);
            }
            let before = self.size();
            *work += 20 + before * self.width.min(3) / 4;
            self.union(!sign, &mut forbidden);
            self.keep_within(sign, &forbidden);
            if self.size() == before && level > allowed.start {
                return None;
            }
        }
        None
    }
}
