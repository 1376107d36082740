//! The cells of one column, as they are written.

use std::cell::OnceCell;

use automata::shown;
use automata::words::{BitRange, StepSet, VariableType};
use traces::is_placeholder;

use super::typing::Fit;
use crate::scan::{BLOCK, Block};

/// What a file says of a column, beside its cells.
#[derive(Clone, Default)]
pub(crate) struct Heading {
    /// It is empty for a column that only numbers or names the rows.
    pub name: String,
    pub range: Option<BitRange>,
    /// The narrowest type that it may have.
    pub kind: Option<VariableType>,
    /// If its numbers are binary, octal or hexadecimal without a prefix, these are the bits of a digit.
    pub bits_per_digit: Option<u32>,
    /// Whether it tells of the recording, and not of the system.
    pub is_incidental: bool,
}

pub(crate) struct Cells {
    pub heading: Heading,
    /// The cells of a column that nothing needs are not kept.
    pub is_kept: bool,
    /// The cells one after the other, and where each ends. Those beyond the last are empty.
    text: String,
    ends: Vec<u32>,
    /// What the cells are with each decimal mark, once that has been tried.
    pub(super) fits: [OnceCell<Fit>; 2],
}

impl Cells {
    pub fn new(heading: Heading, is_kept: bool) -> Self {
        Self { heading, is_kept, text: String::new(), ends: Vec::new(), fits: Default::default() }
    }

    pub fn name(&self) -> &str {
        &self.heading.name
    }

    /// Fills the cell of a `row` that comes after all filled ones. Fails with the end of a message.
    #[inline]
    pub fn set(&mut self, row: usize, cell: &str) -> Result<(), String> {
        if !self.is_kept {
            return Ok(());
        } else if row < self.ends.len() {
            return Err(format!("this step has {} twice", shown(self.name())));
        }
        self.ends.resize(row, self.text.len() as u32);
        self.text.push_str(cell);
        let end = u32::try_from(self.text.len());
        self.ends.push(end.map_err(|_| {
            format!("the values of {} are over the limit of 4 GiB", shown(self.name()))
        })?);
        Ok(())
    }

    /// Fills the next rows with these parts of a `text` that is in ASCII there, without the spaces around them.
    #[inline]
    pub(super) fn extend(
        &mut self,
        text: &str,
        cells: impl ExactSizeIterator<Item = (usize, usize)> + Clone,
    ) {
        let bytes = text.as_bytes();
        let before = self.text.len() as u32;
        // A column of bits has one character in each cell, and needs no call to copy it.
        if cells.clone().all(|(start, end)| end == start + 1 && bytes[start] != b' ') {
            self.ends.extend(before + 1..=before + cells.len() as u32);
            let characters = Vec::from_iter(cells.map(|(start, _)| bytes[start]));
            self.text.push_str(std::str::from_utf8(&characters).expect("it is in ASCII"));
            return;
        }
        self.ends.extend(cells.map(|(start, end)| {
            self.text.push_str(text[start..end].trim_ascii());
            self.text.len() as u32
        }));
    }

    /// Adds the cells of a `later` column, below so many `rows`.
    pub(super) fn append(&mut self, rows: usize, later: Self) {
        self.heading.kind = self.heading.kind.max(later.heading.kind);
        if self.is_kept && !later.ends.is_empty() {
            let before = self.text.len() as u32;
            self.ends.resize(rows, before);
            self.ends.extend(later.ends.iter().map(|end| before + end));
            self.text.push_str(&later.text);
        }
    }

    /// Whether some cell has one of these `characters`.
    pub(super) fn has_any(&self, characters: [char; 2]) -> bool {
        characters.iter().any(|&character| self.text.contains(character))
    }

    /// The rows that have a `1`, if each of so many `rows` has that or a `0`.
    pub(super) fn as_bits(&self, rows: usize) -> Option<StepSet> {
        let bytes = self.text.as_bytes();
        let has_one_each =
            || self.ends.iter().zip(1..).fold(true, |all, (&end, count)| all & (end == count));
        let are_bits = || bytes.iter().fold(true, |all, byte| all & (byte | 1 == b'1'));
        let ones =
            (0..rows).step_by(BLOCK).map(|offset| Block::at(bytes, offset, 0).equal_to(b'1'));
        (bytes.len() == rows && self.ends.len() == rows && has_one_each() && are_bits())
            .then(|| StepSet::of_blocks(ones, rows))
    }

    /// The bytes of each cell that is not beyond the last.
    #[inline]
    pub(super) fn bytes(&self) -> impl Iterator<Item = &[u8]> {
        let mut start = 0;
        self.ends.iter().map(move |&end| {
            &self.text.as_bytes()[std::mem::replace(&mut start, end as usize)..end as usize]
        })
    }

    #[inline]
    pub fn at(&self, row: usize) -> &str {
        let Some(&end) = self.ends.get(row) else { return "" };
        let start = row.checked_sub(1).map_or(0, |above| self.ends[above]);
        &self.text[start as usize..end as usize]
    }

    /// Each cell with its row.
    pub(super) fn iter(&self) -> impl ExactSizeIterator<Item = (usize, &str)> {
        (0..self.ends.len()).map(|row| (row, self.at(row)))
    }

    pub(super) fn first_known(&self) -> Option<&str> {
        self.iter().map(|(_, cell)| cell).find(|cell| !is_placeholder(cell))
    }
}
