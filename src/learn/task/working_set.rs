//! The words that a search looks at: a part of a large sample, and whatever has refuted an answer.
//!
//! Short loops come first. They cost the least, and say the most, since a long loop visits nearly
//! everything.

use automata::words::{Example, Lasso, Letter};
use samples::PackedExamples;

/// Loops of up to this many letters count as short. Fewer leave a search too few words to start with.
const SHORT_LOOP: usize = 8;
/// No word is added once the set has this many letters in all, which bounds the memory of a search.
const MAX_LETTERS: usize = 8 << 20;

#[derive(Default)]
pub(crate) struct WorkingSet {
    /// The words with short loops as in the task, then the others by their loop's length.
    order: Vec<u32>,
    short_loops: usize,
    /// Shuffled, so that any stretch of them says something about all.
    chosen: Vec<Example>,
    is_chosen: Vec<bool>,
    /// The letters of the chosen words.
    letters: usize,
    /// Words with long loops fill the set up to this many letters for each word asked for.
    letters_per_word: usize,
    /// Whether its search knows only lassos.
    needs_loops: bool,
    random: fastrand::Rng,
}

impl WorkingSet {
    pub fn new(all: &PackedExamples, size: usize, letters_per_word: usize) -> Self {
        Self::of(all, size, letters_per_word, false)
    }

    /// A negative finite trace gets a random continuation each time that it is chosen. The positive ones
    /// are left out, since no continuation of them is sure to be accepted.
    pub fn of_lassos(all: &PackedExamples, size: usize, letters_per_word: usize) -> Self {
        Self::of(all, size, letters_per_word, true)
    }

    fn of(all: &PackedExamples, size: usize, letters_per_word: usize, needs_loops: bool) -> Self {
        let cycle = |word: &u32| all.lengths(*word as usize).1;
        let mut order = Vec::from_iter(0..all.len() as u32);
        order.retain(|word| !needs_loops || cycle(word) > 0 || !all.is_positive(*word as usize));
        order.sort_by_key(|word| cycle(word).max(SHORT_LOOP));
        let mut this = Self {
            short_loops: order.partition_point(|word| cycle(word) <= SHORT_LOOP),
            order,
            chosen: Vec::new(),
            is_chosen: vec![false; all.len()],
            letters: 0,
            letters_per_word,
            needs_loops,
            random: fastrand::Rng::with_seed(0),
        };
        this.grow_to(all, size);
        this
    }

    /// Adds the shortest words, which share the most suffixes, and evenly spaced longer ones.
    /// False if the set has about `size` words already.
    pub fn grow_to(&mut self, all: &PackedExamples, size: usize) -> bool {
        let before = self.len();
        let shortest = self.short_loops.min(size / 2);
        if size <= before + before / 2 {
            return false;
        }
        let spacing = (self.short_loops - shortest).div_ceil(shortest.max(1)).max(1);
        for place in (0..shortest).chain((shortest..self.short_loops).step_by(spacing)) {
            self.choose(all, self.order[place] as usize);
        }
        for place in self.short_loops..self.order.len() {
            if self.len() >= size || self.letters >= self.letters_per_word * size {
                break;
            }
            self.choose(all, self.order[place] as usize);
        }
        self.len() > before
    }

    fn choose(&mut self, all: &PackedExamples, word: usize) {
        if self.letters >= MAX_LETTERS || std::mem::replace(&mut self.is_chosen[word], true) {
            return;
        }
        let example = all.get(word);
        if !(self.needs_loops && example.word.is_finite()) {
            self.add(example);
        } else if !example.positive {
            let other = all.get(self.random.u32(..all.len() as u32) as usize).word;
            let last = other.letters().last().copied().unwrap_or(Letter::new(0));
            let cycle = if other.is_finite() { &[last] } else { other.cycle() };
            self.add(Example { word: Lasso::new(example.word.letters(), cycle), positive: false });
            self.is_chosen[word] = false;
        }
    }

    pub fn add(&mut self, example: Example) {
        let last = self.chosen.len();
        self.letters += example.word.letters().len();
        self.chosen.push(example);
        self.chosen.swap(last, self.random.u32(..=last as u32) as usize);
    }

    pub fn examples(&self) -> &[Example] {
        &self.chosen
    }

    pub fn len(&self) -> usize {
        self.chosen.len()
    }

    /// Adds the shortest of the ascending `wrong` words that are new. False if there is none.
    pub fn add_violations(
        &mut self,
        all: &PackedExamples,
        wrong: impl Iterator<Item = usize>,
    ) -> bool {
        let before = self.len();
        let letters = self.letters;
        for word in wrong {
            let has_enough = self.len() >= before + 16 + before / 8
                || self.letters > letters + 256 + letters / 4;
            if has_enough {
                break;
            }
            self.choose(all, word);
        }
        self.len() > before
    }
}
