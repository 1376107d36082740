//! Words as rows of bits, so that one instruction works on 256 letters.
//!
//! Short words stand side by side in *batches*: each has a lane, and row `i` has all their `i`th letters.
//! The words of a batch are unrolled to one length, so `a(bc)^ω` beside words of four letters becomes
//! `ab(cb)^ω`. A word that is far longer than the others would leave a batch empty. It gets a *strip*, in
//! which its letters follow each other along the rows, the last one first.
//!
//! A finite trace loops on one more letter, in which no literal holds, be it negated or not. So a rule
//! catches the trace only if its steps alone show that every continuation is caught.

use std::borrow::Cow;
use std::ops::Range;

use automata::search::lanes::{LANES, Lanes};
use automata::words::{Example, Lasso, Letter};

use super::word_set::WordSet;
use crate::task::Task;

/// The letter that follows a finite trace. No literal holds in it.
const UNKNOWN: Letter = Letter::new(u32::MAX as usize);

#[derive(Clone)]
pub struct Batch {
    pub rows: Range<usize>,
    /// The rows before the first one that is in some word's cycle.
    pub spoke: usize,
}

#[derive(Clone)]
pub(super) struct Strip {
    pub rows: Range<usize>,
    pub length: usize,
    pub cycle: usize,
}

impl Strip {
    /// The value in `rows` at the position that is followed by `later` more.
    #[inline(always)]
    pub fn bit(&self, rows: &[Lanes], later: usize) -> bool {
        rows[self.rows.start + later / LANES].contains(later % LANES)
    }
}

#[derive(Clone, Default)]
pub struct Grid {
    pub batches: Vec<Batch>,
    /// The lanes of the strips come after those of the batches.
    pub(super) strips: Vec<Strip>,
    pub(super) rows: usize,
    /// The rows of each literal in turn.
    literals: Vec<Lanes>,
    /// For each row, the positions that lie after the end of a finite trace.
    pub unknown: Vec<Lanes>,
    /// For each row of a batch, the words whose cycle the row is in, and the words whose cycle
    /// starts there.
    pub(super) in_cycle: Vec<Lanes>,
    pub(super) starts_cycle: Vec<Lanes>,
    /// The lane of each word.
    pub(super) lanes: Vec<usize>,
    /// The negative words, and the positive ones.
    pub signed: [WordSet; 2],
    pub propositions: usize,
    /// Whether all words are finite traces.
    pub is_finite: bool,
}

fn looped(words: &[Example]) -> Cow<'_, [Example]> {
    let looped = |Example { word, positive }: &Example| Example {
        word: if word.is_finite() { Lasso::new(word.letters(), &[UNKNOWN]) } else { word.clone() },
        positive: *positive,
    };
    match words.iter().any(|example| example.word.is_finite()) {
        true => words.iter().map(looped).collect(),
        false => words.into(),
    }
}

impl Grid {
    pub fn new(words: &[Example], task: &Task) -> Self {
        let is_finite = !words.is_empty() && words.iter().all(|example| example.word.is_finite());
        let words = &*looped(words);
        let length = |word: usize| words[word].word.letters().len();
        let mut order = Vec::from_iter(0..words.len());
        order.sort_by_key(|&word| std::cmp::Reverse(length(word)));
        // This estimates the time to evaluate some words as strips, measured in rows of a batch.
        let as_strips =
            |some: &[usize]| some.iter().map(|&word| 8 + length(word) / 32).sum::<usize>();
        let mut batches = Vec::new();
        let mut strips = Vec::new();
        let mut rest = &order[..];
        while let Some(&longest) = rest.first() {
            let next = &rest[..rest.len().min(LANES)];
            if as_strips(next) < length(longest) {
                strips.push(longest);
                rest = &rest[1..];
            } else {
                batches.push(next);
                rest = &rest[next.len()..];
            }
        }
        let batch_rows: usize = batches.iter().map(|batch| length(batch[0])).sum();
        let rows =
            batch_rows + strips.iter().map(|&word| length(word).div_ceil(LANES)).sum::<usize>();
        let mut grid = Self {
            rows,
            is_finite,
            unknown: vec![Lanes::NONE; rows],
            literals: vec![Lanes::NONE; 2 * task.propositions * rows],
            in_cycle: vec![Lanes::NONE; batch_rows],
            starts_cycle: vec![Lanes::NONE; batch_rows],
            lanes: vec![0; words.len()],
            signed: [(); 2].map(|()| WordSet::none(batches.len() * LANES + strips.len())),
            propositions: task.propositions,
            ..Self::default()
        };
        batches.into_iter().for_each(|batch| grid.add_batch(batch, words, task));
        strips.into_iter().for_each(|word| grid.add_strip(word, words, task));
        for (example, &lane) in words.iter().zip(&grid.lanes) {
            grid.signed[usize::from(example.positive)].insert(lane);
        }
        let letters = grid.positions(&grid.all(), false);
        for both in grid.literals.chunks_mut(2 * rows.max(1)) {
            let (negative, positive) = both.split_at_mut(rows);
            (0..rows).for_each(|row| negative[row] = letters[row] & !positive[row]);
        }
        grid
    }

    /// Puts the `letters` into the first lanes of a row.
    fn set(&mut self, row: usize, letters: &[Letter], task: &Task) {
        for first in (0..task.propositions.max(1)).step_by(64) {
            let mut values = [0; LANES];
            for (lane, &letter) in letters.iter().enumerate() {
                match letter {
                    UNKNOWN => self.unknown[row].insert(lane),
                    _ => values[lane] = task.bits_from(first, letter),
                }
            }
            for (proposition, lanes) in (first..task.propositions).zip(Lanes::by_bit(values)) {
                self.literals[(2 * proposition + 1) * self.rows + row] = lanes;
            }
        }
    }

    fn add_batch(&mut self, chosen: &[usize], words: &[Example], task: &Task) {
        let first = self.batches.last().map_or(0, |batch| batch.rows.end);
        let rows = first..first + words[chosen[0]].word.letters().len();
        let mut spoke = rows.len();
        let mut letters = vec![[UNKNOWN; LANES]; rows.len()];
        for (lane, &number) in chosen.iter().enumerate() {
            let word = &words[number].word;
            letters.iter_mut().zip(word.unrolled()).for_each(|(row, letter)| row[lane] = letter);
            let cycle = rows.end - word.cycle().len()..rows.end;
            spoke = spoke.min(cycle.start - first);
            self.starts_cycle[cycle.start].insert(lane);
            self.in_cycle[cycle].iter_mut().for_each(|row| row.insert(lane));
            self.lanes[number] = self.batches.len() * LANES + lane;
        }
        rows.clone()
            .zip(&letters)
            .for_each(|(row, in_row)| self.set(row, &in_row[..chosen.len()], task));
        self.batches.push(Batch { rows, spoke });
    }

    fn add_strip(&mut self, number: usize, words: &[Example], task: &Task) {
        let word = &words[number].word;
        let first = self.strips.last().map_or(self.in_cycle.len(), |strip| strip.rows.end);
        let backwards = Vec::from_iter(word.letters().iter().rev().copied());
        (first..)
            .zip(backwards.chunks(LANES))
            .for_each(|(row, in_row)| self.set(row, in_row, task));
        self.lanes[number] = self.batches.len() * LANES + self.strips.len();
        let length = word.letters().len();
        self.strips.push(Strip {
            rows: first..first + length.div_ceil(LANES),
            length,
            cycle: word.cycle().len(),
        });
    }

    #[inline(always)]
    pub fn literal(&self, code: u16) -> &[Lanes] {
        &self.literals[usize::from(code) * self.rows..][..self.rows]
    }

    /// Gives `proposition` the other value in these `lanes` of a row.
    #[inline(always)]
    pub fn flip(&mut self, proposition: usize, row: usize, lanes: Lanes) {
        for code in [2 * proposition, 2 * proposition + 1] {
            let values = &mut self.literals[code * self.rows + row];
            *values = *values ^ lanes;
        }
    }

    /// The letters of a `word` before the first position that is among the `rows`.
    pub(super) fn first_position(&self, rows: &[Lanes], word: usize) -> Option<usize> {
        let lane = self.lanes[word];
        let Some(batch) = self.batches.get(lane / LANES) else {
            let strip = &self.strips[lane - self.batches.len() * LANES];
            return (0..strip.length).rev().position(|later| strip.bit(rows, later));
        };
        rows[batch.rows.clone()].iter().position(|row| row.contains(lane % LANES))
    }

    pub(super) fn all(&self) -> WordSet {
        &self.signed[0] | &self.signed[1]
    }

    /// For each row, the positions of these `words` whose letters are known. It can be limited to
    /// their cycles.
    pub fn positions(&self, words: &WordSet, only_cycles: bool) -> Vec<Lanes> {
        let mut positions = vec![Lanes::NONE; self.rows];
        for (batch, &words) in self.batches.iter().zip(&words.0) {
            batch.rows.clone().for_each(|row| {
                positions[row] = if only_cycles { words & self.in_cycle[row] } else { words }
            });
        }
        let strips = self.strips.iter().zip(self.batches.len() * LANES..);
        for (strip, _) in strips.filter(|pair| words.contains(pair.1)) {
            let length = if only_cycles { strip.cycle } else { strip.length };
            for (row, before) in strip.rows.clone().zip((0..length).step_by(LANES)) {
                positions[row] = Lanes::first(length - before);
            }
        }
        positions.iter_mut().zip(&self.unknown).for_each(|(row, &unknown)| *row &= !unknown);
        positions
    }

    /// For each row, the positions at which a word begins.
    pub(super) fn first_positions(&self) -> Vec<Lanes> {
        let mut positions = vec![Lanes::NONE; self.rows];
        self.batches.iter().for_each(|batch| positions[batch.rows.start] = Lanes::splat(true));
        for Strip { rows, length, .. } in &self.strips {
            positions[rows.start + (length - 1) / LANES].insert((length - 1) % LANES);
        }
        positions
    }

    /// For each row, the positions that lie `later` steps before the end of one of the `words`.
    /// Only short finite traces count.
    pub(super) fn near_ends(&self, words: &WordSet, later: usize) -> Vec<Lanes> {
        let mut positions = vec![Lanes::NONE; self.rows];
        for (batch, &words) in self.batches.iter().zip(&words.0) {
            for last in batch.rows.start + later..batch.rows.end - 1 {
                positions[last - later] = words & !self.unknown[last] & self.unknown[last + 1];
            }
        }
        positions
    }

    /// Whether a formula with these `rows` holds for just the positive words.
    #[inline]
    pub(super) fn is_fitted_by(&self, rows: &[Lanes]) -> bool {
        let signs = self.signed[0].0.iter().zip(&self.signed[1].0);
        let mut strips = self.strips.iter().zip(self.batches.len() * LANES..);
        self.batches.iter().zip(signs).all(|(batch, (&negative, &positive))| {
            rows[batch.rows.start] & (negative | positive) == positive
        }) && strips
            .all(|(strip, lane)| strip.bit(rows, strip.length - 1) == self.signed[1].contains(lane))
    }

    /// The nanoseconds of one operator.
    pub(super) fn work(&self) -> u64 {
        (25 + self.rows * 5 / 4
            + 6 * self.batches.len()
            + 12 * self.strips.len()
            + 4 * (self.rows - self.in_cycle.len())) as u64
    }
}
