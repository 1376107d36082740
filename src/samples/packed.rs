//! Many signed words in little memory: about a byte for each letter, and 20 for each word.
//!
//! A word is stored as its length, the length of its spoke, its letters and its sign. The code for
//! numbers keeps their order, so comparing the bytes compares the words as [`Example`] does.

use std::sync::Arc;

use automata::words::{Example, Lasso, Letter};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

/// Smaller numbers are one byte. Larger ones have this plus their length in bytes in front.
const LONG: u8 = 0xF0;

#[derive(Clone, Copy, Debug)]
struct Entry {
    start: usize,
    length: u32,
    /// How many words were pushed before this one.
    ordinal: u32,
}

#[derive(Clone, Debug, Default)]
pub struct PackedExamples {
    bytes: Vec<u8>,
    entries: Vec<Entry>,
    /// For a word that was given several times, the later ordinals by the first.
    repeats: Arc<FxHashMap<u32, Vec<u32>>>,
}

#[inline]
fn write_number(bytes: &mut Vec<u8>, number: usize) {
    if number < LONG.into() {
        return bytes.push(number as u8);
    }
    let digits = &(number as u64).to_be_bytes()[(number as u64).leading_zeros() as usize / 8..];
    bytes.push(LONG + digits.len() as u8);
    bytes.extend_from_slice(digits);
}

#[inline]
fn numbers(mut bytes: &[u8]) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let (&first, rest) = bytes.split_first()?;
        let digits;
        (digits, bytes) = rest.split_at(first.saturating_sub(LONG).into());
        let long = || digits.iter().fold(0, |number, &digit| number << 8 | usize::from(digit));
        Some(if first < LONG { first.into() } else { long() })
    })
}

fn pack(bytes: &mut Vec<u8>, Example { word, positive }: &Example, ordinal: u32) -> Entry {
    let start = bytes.len();
    let shape = [word.letters().len(), word.spoke().len()];
    shape
        .into_iter()
        .chain(word.letters().iter().map(|a| a.index()))
        .for_each(|number| write_number(bytes, number));
    bytes.push(u8::from(*positive));
    Entry { start, length: (bytes.len() - start) as u32, ordinal }
}

impl Entry {
    fn within(self, bytes: &[u8]) -> &[u8] {
        &bytes[self.start..][..self.length as usize]
    }

    /// The bytes without the sign.
    fn word_within(self, bytes: &[u8]) -> &[u8] {
        &self.within(bytes)[..self.length as usize - 1]
    }

    /// Eight bytes as a number that sorts like them. No word's bytes begin with those of another, so zeros
    /// can stand for what is missing.
    fn key(self, bytes: &[u8], skipped: usize) -> u64 {
        let rest = &self.within(bytes)[skipped..];
        let mut key = [0; 8];
        key.iter_mut().zip(rest).for_each(|(slot, &byte)| *slot = byte);
        u64::from_be_bytes(key)
    }

    fn lengths(self, bytes: &[u8]) -> (usize, usize) {
        let mut numbers = numbers(self.within(bytes));
        let (length, spoke) = numbers.next().zip(numbers.next()).expect("a word has its lengths");
        (spoke, length - spoke)
    }

    fn unpack(self, bytes: &[u8]) -> Example {
        let word = self.word_within(bytes);
        let (spoke, cycle) = self.lengths(bytes);
        let letters = if word.len() == 2 + spoke + cycle {
            word[2..].iter().map(|&letter| Letter::new(letter.into())).collect()
        } else {
            let mut letters = Vec::with_capacity(spoke + cycle);
            letters.extend(numbers(word).skip(2).map(Letter::new));
            letters
        };
        let positive = self.within(bytes).last() == Some(&1);
        Example { word: Lasso::from_canonical(letters, spoke), positive }
    }
}

impl PackedExamples {
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    /// About the letters of all words.
    pub fn bytes(&self) -> usize {
        self.bytes.len()
    }

    pub fn push(&mut self, example: &Example) {
        self.push_numbered(example, self.len());
    }

    /// Adds the word that a reader counts as its `ordinal`th.
    pub fn push_numbered(&mut self, example: &Example, ordinal: usize) {
        self.entries.push(pack(&mut self.bytes, example, ordinal as u32));
    }

    pub fn get(&self, index: usize) -> Example {
        self.entries[index].unpack(&self.bytes)
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = Example> + Clone {
        (0..self.len()).map(|index| self.get(index))
    }

    pub fn to_vec(&self) -> Vec<Example> {
        self.iter().collect()
    }

    pub fn count_positive(&self) -> usize {
        (0..self.len()).filter(|&index| self.is_positive(index)).count()
    }

    pub fn count_finite(&self) -> usize {
        (0..self.len()).filter(|&index| self.lengths(index).1 == 0).count()
    }

    pub fn is_positive(&self, index: usize) -> bool {
        self.entries[index].within(&self.bytes).last() == Some(&1)
    }

    pub fn ordinal(&self, index: usize) -> usize {
        self.entries[index].ordinal as usize
    }

    /// How often the word was given.
    pub fn occurrences(&self, index: usize) -> usize {
        1 + self.repeats.get(&self.entries[index].ordinal).map_or(0, Vec::len)
    }

    /// The ordinal of each time that the word was given, the first one first.
    pub fn ordinals(&self, index: usize) -> impl Iterator<Item = usize> {
        let first = self.entries[index].ordinal;
        let later = self.repeats.get(&first).into_iter().flatten().copied();
        [first].into_iter().chain(later).map(|ordinal| ordinal as usize)
    }

    /// The words at the `indices`, with their ordinals and their occurrences.
    pub fn select(&self, indices: impl Iterator<Item = usize>) -> Self {
        let mut chosen = Self { repeats: self.repeats.clone(), ..Self::default() };
        indices.for_each(|index| chosen.push_numbered(&self.get(index), self.ordinal(index)));
        chosen
    }

    /// Among sorted words: whether this one is there with both signs.
    pub fn is_contested(&self, index: usize) -> bool {
        let word =
            |index: usize| self.entries.get(index).map(|entry| entry.word_within(&self.bytes));
        word(index) == word(index + 1) || word(index) == word(index.wrapping_sub(1))
    }

    /// Among sorted words.
    pub fn contains(&self, example: &Example) -> bool {
        let mut wanted = Vec::new();
        pack(&mut wanted, example, 0);
        self.entries.binary_search_by_key(&&wanted[..], |entry| entry.within(&self.bytes)).is_ok()
    }

    /// The letters of the spoke and of the cycle of a word, without unpacking it.
    pub fn lengths(&self, index: usize) -> (usize, usize) {
        self.entries[index].lengths(&self.bytes)
    }

    /// Among sorted words: how many come before the first whose [`Self::lengths`] are not `is_early`.
    pub fn partition_point(&self, is_early: impl Fn((usize, usize)) -> bool) -> usize {
        self.entries.partition_point(|entry| is_early(entry.lengths(&self.bytes)))
    }

    /// Replaces each letter by its `image`.
    pub fn map_letters(&mut self, image: impl Fn(Letter) -> Letter) {
        let old = std::mem::take(&mut self.bytes);
        for entry in &mut self.entries {
            let Example { word, positive } = entry.unpack(&old);
            let mapped = Example { word: word.map(&image), positive };
            *entry = pack(&mut self.bytes, &mapped, entry.ordinal);
        }
    }

    /// As [`Self::map_letters`], for `images` that differ for the letters that occur.
    pub fn rename_letters(&mut self, images: &[Letter]) {
        if images.len() > LONG.into() {
            return self.map_letters(|letter| images[letter]);
        }
        for entry in &self.entries {
            let (spoke, cycle) = entry.lengths(&self.bytes);
            let end = entry.start + entry.length as usize - 1;
            let letters = &mut self.bytes[end - spoke - cycle..end];
            letters
                .iter_mut()
                .for_each(|letter| *letter = images[usize::from(*letter)].index() as u8);
        }
    }

    /// Sorts the words, and keeps the first of those that repeat with the same sign.
    ///
    /// To look a word up is a miss of the caches. So words are sorted by eight bytes at a time, which stand
    /// beside their entries, and are then laid out in their order.
    pub fn sort_and_dedup(&mut self) {
        /// Fewer words are not worth starting threads for.
        const MANY: usize = 1 << 16;
        /// No word has this ordinal.
        const REPEATED: u32 = u32::MAX;
        let entries = std::mem::take(&mut self.entries);
        let mut keyed = Vec::from_iter(entries.into_iter().map(|entry| (0, entry)));
        let mut unsorted = vec![(0..keyed.len(), 0)];
        while let Some((range, skipped)) = unsorted.pop() {
            let mut start = range.start;
            let part = &mut keyed[range];
            part.iter_mut().for_each(|(key, entry)| *key = entry.key(&self.bytes, skipped));
            if part.len() < MANY {
                part.sort_unstable_by_key(|pair| pair.0);
            } else {
                part.par_sort_unstable_by_key(|pair| pair.0);
            }
            for alike in part.chunk_by_mut(|a, b| a.0 == b.0) {
                if alike.len() > 1 && alike[0].1.length as usize > skipped + 8 {
                    unsorted.push((start..start + alike.len(), skipped + 8));
                } else if alike.len() > 1 {
                    let repeats = Arc::make_mut(&mut self.repeats);
                    let mut ordinals = Vec::new();
                    for (_, entry) in alike.iter_mut() {
                        ordinals.push(entry.ordinal);
                        ordinals.extend(repeats.remove(&entry.ordinal).unwrap_or_default());
                        entry.ordinal = REPEATED;
                    }
                    ordinals.sort_unstable();
                    alike[0].1.ordinal = ordinals.remove(0);
                    repeats.insert(alike[0].1.ordinal, ordinals);
                }
                start += alike.len();
            }
        }
        let mut bytes = Vec::with_capacity(self.bytes.len());
        let moved = |(_, entry): (u64, Entry)| {
            let start = bytes.len();
            bytes.extend_from_slice(entry.within(&self.bytes));
            Entry { start, ..entry }
        };
        self.entries =
            keyed.into_iter().filter(|pair| pair.1.ordinal != REPEATED).map(moved).collect();
        self.entries.shrink_to_fit();
        self.bytes = bytes;
    }

    /// Among sorted words: the ordinals of the negative and the positive copy of the word whose
    /// second sign came first.
    pub fn first_contradiction(&self) -> Option<[usize; 2]> {
        let is_one_word =
            |pair: &&[Entry]| pair[0].word_within(&self.bytes) == pair[1].word_within(&self.bytes);
        let clashes = self.entries.windows(2).filter(is_one_word);
        let ordinals = clashes.map(|pair| [0, 1].map(|sign| pair[sign].ordinal as usize));
        ordinals.min_by_key(|&[negative, positive]| negative.max(positive))
    }
}

impl FromIterator<Example> for PackedExamples {
    fn from_iter<I: IntoIterator<Item = Example>>(examples: I) -> Self {
        let mut packed = Self::default();
        examples.into_iter().for_each(|example| packed.push(&example));
        packed
    }
}
