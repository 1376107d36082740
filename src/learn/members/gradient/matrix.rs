//! Small dense matrices whose rows are whole vectors of eight numbers.
//!
//! Each entry of a result is summed in one fixed order, and no multiplication is fused with an addition.
//! So the bits are the same whatever instructions the compiler takes.

use std::ops::{Index, IndexMut};

pub(crate) const WIDTH: usize = 8;

pub(crate) type Vector = [f32; WIDTH];

/// The number of a row, and its factor.
pub(crate) type Term = (u32, f32);

#[derive(Clone, Default, PartialEq, Debug)]
pub(crate) struct Matrix {
    vectors_per_row: usize,
    vectors: Vec<Vector>,
}

impl Matrix {
    /// `columns` must be a multiple of [`WIDTH`].
    pub fn zeros(rows: usize, columns: usize) -> Self {
        let vectors_per_row = columns / WIDTH;
        Self { vectors_per_row, vectors: vec![[0.0; WIDTH]; rows * vectors_per_row] }
    }

    pub fn entries(&self) -> &[f32] {
        self.vectors.as_flattened()
    }

    pub fn entries_mut(&mut self) -> &mut [f32] {
        self.vectors.as_flattened_mut()
    }

    /// Writes the sum of `count` terms to `sum`, which is as long as a row.
    #[inline(always)]
    pub fn combine(&self, count: usize, term: impl Fn(usize) -> Term + Copy, sum: &mut [f32]) {
        // A tile stays in registers. A narrow one would leave the adders waiting.
        let (sum, _) = sum.as_chunks_mut();
        let mut first = 0;
        while first < sum.len() {
            let tile = &mut sum[first..];
            first += match tile.len() {
                1 => self.combine_tile::<1>(count, term, first, tile),
                2 => self.combine_tile::<2>(count, term, first, tile),
                3 => self.combine_tile::<3>(count, term, first, tile),
                4 | 8 => self.combine_tile::<4>(count, term, first, tile),
                5 | 9 | 10 => self.combine_tile::<5>(count, term, first, tile),
                7 => self.combine_tile::<7>(count, term, first, tile),
                _ => self.combine_tile::<6>(count, term, first, tile),
            };
        }
    }

    /// Computes `SIZE` vectors of the sum, from the `first` on, and returns their number.
    #[inline(always)]
    fn combine_tile<const SIZE: usize>(
        &self,
        count: usize,
        term: impl Fn(usize) -> Term,
        first: usize,
        tile: &mut [Vector],
    ) -> usize {
        let mut sum = [[0.0; WIDTH]; SIZE];
        for number in 0..count {
            let (row, factor) = term(number);
            let start = row as usize * self.vectors_per_row + first;
            let part = &self.vectors[start..start + SIZE];
            for place in 0..SIZE {
                sum[place] = with_multiple(sum[place], factor, part[place]);
            }
        }
        tile[..SIZE].copy_from_slice(&sum);
        SIZE
    }

    /// Adds a multiple of `addend` to the row of each term.
    #[inline(always)]
    pub fn spread(&mut self, terms: &[Term], addend: &[f32]) {
        let addend: &[Vector] = addend.as_chunks().0;
        for &(row, factor) in terms {
            let row = &mut self.vectors[row as usize * self.vectors_per_row..][..addend.len()];
            for place in 0..addend.len() {
                row[place] = with_multiple(row[place], factor, addend[place]);
            }
        }
    }
}

#[inline(always)]
fn with_multiple(mut sum: Vector, factor: f32, addend: Vector) -> Vector {
    for lane in 0..WIDTH {
        sum[lane] += factor * addend[lane];
    }
    sum
}

/// The dot product of two rows, whose lengths are whole numbers of vectors.
#[inline(always)]
pub(crate) fn dot(left: &[f32], right: &[f32]) -> f32 {
    let mut sums = [0.0; WIDTH];
    for (left, right) in left.as_chunks::<WIDTH>().0.iter().zip(right.as_chunks::<WIDTH>().0) {
        for lane in 0..WIDTH {
            sums[lane] += left[lane] * right[lane];
        }
    }
    sums.iter().sum()
}

impl Index<usize> for Matrix {
    type Output = [f32];

    #[inline(always)]
    fn index(&self, row: usize) -> &[f32] {
        self.vectors[row * self.vectors_per_row..][..self.vectors_per_row].as_flattened()
    }
}

impl IndexMut<usize> for Matrix {
    #[inline(always)]
    fn index_mut(&mut self, row: usize) -> &mut [f32] {
        self.vectors[row * self.vectors_per_row..][..self.vectors_per_row].as_flattened_mut()
    }
}
