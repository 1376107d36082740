//! The words that the search looks at: a part of a large sample, and whatever has refuted an answer.

use crate::automata::Dpa;
use crate::error::Result;
use crate::limits::Limits;
use crate::words::Example;

const FIRST_SIZE: usize = 1200;

pub(super) struct WorkingSet<'a> {
    all: &'a [Example],
    /// Shuffled, so that any stretch of them says something about all.
    chosen: Vec<Example>,
    is_chosen: Vec<bool>,
    /// The language, if the sample has settled it.
    language: Option<Dpa>,
    random: fastrand::Rng,
}

impl<'a> WorkingSet<'a> {
    pub fn new(all: &'a [Example]) -> Self {
        let (is_chosen, random) = (vec![false; all.len()], fastrand::Rng::with_seed(0));
        let mut this = Self { all, chosen: Vec::new(), is_chosen, language: None, random };
        this.grow_to(FIRST_SIZE);
        this
    }

    /// Adds the shortest words, which share the most suffixes, and evenly spaced longer ones.
    /// False if the set has about `size` words already.
    pub fn grow_to(&mut self, size: usize) -> bool {
        let (before, short) = (self.len(), self.all.len().min(size / 2));
        if size > before + before / 2 {
            let spacing = (self.all.len() - short).div_ceil(short.max(1)).max(1);
            (0..short)
                .chain((short..self.all.len()).step_by(spacing))
                .for_each(|word| self.choose(word));
        }
        self.len() > before
    }

    fn choose(&mut self, word: usize) {
        if !std::mem::replace(&mut self.is_chosen[word], true) {
            self.add(self.all[word].clone());
        }
    }

    fn add(&mut self, example: Example) {
        let last = self.chosen.len();
        self.chosen.push(example);
        self.chosen.swap(last, self.random.u32(..=last as u32) as usize);
    }

    pub fn examples(&self) -> &[Example] {
        &self.chosen
    }

    pub fn len(&self) -> usize {
        self.chosen.len()
    }

    pub fn all(&self) -> &'a [Example] {
        self.all
    }

    pub fn require_language(&mut self, dpa: Dpa) {
        self.language = Some(dpa);
    }

    /// Adds some short words that `dpa` gets wrong. False if there is none.
    pub fn add_violations(&mut self, dpa: &Dpa, limits: &Limits) -> Result<bool> {
        let wrong = (0..self.all.len()).filter(|&word| dpa.misclassifies(&self.all[word]));
        let wrong: Vec<usize> = wrong.take(16 + self.len() / 8).collect();
        wrong.iter().for_each(|&word| self.choose(word));
        if let Some(language) = self.language.as_ref().filter(|_| wrong.is_empty())
            && let Some(word) = language.difference(dpa, limits)?
        {
            self.add(Example { positive: language.accepts(&word), word });
            return Ok(true);
        }
        Ok(!wrong.is_empty())
    }
}
