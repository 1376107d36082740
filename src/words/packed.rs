//! Many signed words in little memory: about a byte for each letter, and 20 for each word.
//!
//! A word is stored as its length, the length of its spoke, its letters and its sign. The code for
//! numbers keeps their order, so comparing the bytes compares the words as [`Example`] does.

use super::lasso::{Example, Lasso, Letter};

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
pub(crate) struct PackedExamples {
    bytes: Vec<u8>,
    entries: Vec<Entry>,
}

fn write_number(bytes: &mut Vec<u8>, number: usize) {
    if number < LONG.into() {
        return bytes.push(number as u8);
    }
    let digits = &(number as u64).to_be_bytes()[(number as u64).leading_zeros() as usize / 8..];
    bytes.push(LONG + digits.len() as u8);
    bytes.extend_from_slice(digits);
}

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

    fn unpack(self, bytes: &[u8]) -> Example {
        let mut numbers = numbers(self.within(bytes));
        let [length, spoke] = [(); 2].map(|()| numbers.next().expect("a word has its lengths"));
        let mut letters = Vec::with_capacity(length);
        letters.extend(numbers.by_ref().take(length).map(Letter::new));
        Example { word: Lasso::from_canonical(letters, spoke), positive: numbers.next() == Some(1) }
    }
}

impl PackedExamples {
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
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

    /// The words at the `indices`, with their ordinals.
    pub fn select(&self, indices: impl Iterator<Item = usize>) -> Self {
        let mut chosen = Self::default();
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
        let mut numbers = numbers(self.entries[index].within(&self.bytes));
        let [length, spoke] = [(); 2].map(|()| numbers.next().expect("a word has its lengths"));
        (spoke, length - spoke)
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

    /// Sorts the words, and keeps the first of those that repeat with the same sign.
    pub fn sort_and_dedup(&mut self) {
        let bytes = &self.bytes;
        self.entries.sort_unstable_by_key(|entry| (entry.within(bytes), entry.ordinal));
        self.entries.dedup_by_key(|entry| entry.within(bytes));
        self.entries.shrink_to_fit();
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
