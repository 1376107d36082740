//! The rows of a table that need no care, which in a long table are nearly all.
//!
//! Such a row is in ASCII, has no quote, and has just one cell for each column. So its cells lie between its delimiters,
//! and vector instructions find those. Any other row is left to the crate `csv`.

use multiversion::multiversion;

use crate::scan::{BLOCK, Block, offsets};

/// The offsets of so many bytes fit the cache.
const BYTES_AT_ONCE: usize = 1 << 15;

/// Some consecutive plain rows.
#[derive(Default)]
pub(super) struct PlainRows {
    /// Where each cell starts. One more entry is where the next row does.
    starts: Vec<u32>,
    line_starts: Vec<u32>,
    width: usize,
    count: usize,
}

/// Lists where the cells and the lines start, from the offset `start` up to the first byte that needs care.
#[multiversion(targets("x86_64+avx2+bmi1+popcnt"))]
fn find_starts(
    text: &[u8],
    start: usize,
    delimiter: u8,
    cells: &mut Vec<u32>,
    lines: &mut Vec<u32>,
) {
    for offset in (start..text.len()).step_by(BLOCK) {
        let block = Block::at(text, offset, 0);
        let line_ends = block.equal_to(b'\n');
        let cell_ends = line_ends | block.equal_to(delimiter);
        let odd = (block.unprintable() | block.equal_to(b'"')) & !cell_ends;
        let before_odd = odd.wrapping_sub(1) & !odd;
        cells.extend(offsets(cell_ends & before_odd, offset + 1).map(|it| it as u32));
        lines.extend(offsets(line_ends & before_odd, offset + 1).map(|it| it as u32));
        if odd != 0 || (offset >= start + BYTES_AT_ONCE && !lines.is_empty()) {
            return;
        }
    }
}

impl PlainRows {
    /// Finds the plain rows of this `width` from the offset `start` on. They end before a row whose first cell
    /// `needs_care`. Returns their number.
    pub fn find(
        &mut self,
        text: &str,
        start: usize,
        delimiter: u8,
        width: usize,
        needs_care: impl Fn(&[u8]) -> bool,
    ) -> usize {
        self.starts.clear();
        self.line_starts.clear();
        self.starts.push(start as u32);
        find_starts(text.as_bytes(), start, delimiter, &mut self.starts, &mut self.line_starts);
        let is_plain = |&(row, next_line): &(usize, &u32)| {
            self.starts.get((row + 1) * width) == Some(next_line) && {
                let [start, next] =
                    [row * width, row * width + 1].map(|cell| self.starts[cell] as usize);
                !needs_care(&text.as_bytes()[start..next - 1])
            }
        };
        self.count = self.line_starts.iter().enumerate().take_while(is_plain).count();
        self.width = width;
        self.count
    }

    /// Where each row starts.
    pub fn offsets(&self) -> impl Iterator<Item = u32> {
        self.starts[..self.count * self.width].iter().step_by(self.width).copied()
    }

    /// Where the row after the last one starts.
    pub fn end(&self) -> usize {
        self.starts[self.count * self.width] as usize
    }

    /// Where each cell of a `column` starts and ends.
    #[inline]
    pub fn cells(&self, column: usize) -> impl ExactSizeIterator<Item = (usize, usize)> + Clone {
        (0..self.count).map(move |row| {
            let cell = row * self.width + column;
            (self.starts[cell] as usize, self.starts[cell + 1] as usize - 1)
        })
    }
}
