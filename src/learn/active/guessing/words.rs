//! Words that are changed at random before any of them is asked.
//!
//! Thousands are made for each one that becomes a query, so their letters stay out of the knowledge.

use std::ops::Range;

use automata::words::{Example, Lasso, Letter, Valuation};
use fastrand::Rng;

use crate::active::knowledge::Knowledge;
use crate::task::Task;

/// No edit makes a word longer than this, since a short word shows better what it breaks.
const MOST_STEPS: usize = 8;

/// A lasso that is spelled by its valuations.
#[derive(Clone)]
pub(super) struct Candidate {
    pub steps: Vec<Valuation>,
    pub spoke: usize,
}

impl Candidate {
    /// A finite trace repeats its last step. The empty one gets a step that is a letter of any alphabet.
    fn new(word: &Lasso, valuation: impl Fn(Letter) -> Valuation) -> Self {
        let mut steps = Vec::from_iter(word.letters().iter().copied().map(valuation));
        if steps.is_empty() {
            steps.push(Valuation::new([0]));
        }
        Self { spoke: word.spoke().len().min(steps.len() - 1), steps }
    }

    pub fn of_known(word: &Lasso, knowledge: &Knowledge) -> Self {
        Self::new(word, |letter| knowledge.valuations[letter].clone())
    }

    /// The word of `task` with this `number`.
    pub fn of_task(number: usize, task: &Task) -> Self {
        Self::new(&task.examples.get(number).word, |letter| task.valuation(letter).into_owned())
    }

    pub fn lasso(&self, knowledge: &mut Knowledge) -> Lasso {
        let letters = Vec::from_iter(self.steps.iter().map(|step| knowledge.letter(step.clone())));
        Lasso::new(&letters[..self.spoke], &letters[self.spoke..])
    }

    /// The word without the steps at these `places`, unless that leaves none. If they are the whole loop, the step
    /// before becomes the loop.
    pub fn without(&self, places: Range<usize>) -> Self {
        let mut shorter = self.clone();
        if places.len() < self.steps.len() {
            shorter.steps.drain(places.clone());
            let spoke = self.spoke - (places.end.min(self.spoke) - places.start.min(self.spoke));
            shorter.spoke = spoke.min(shorter.steps.len() - 1);
        }
        shorter
    }
}

/// The `words` as unsigned examples, and the valuation of each of their letters.
pub(super) fn numbered(words: &[Candidate]) -> (Vec<Example>, Vec<Valuation>) {
    let mut valuations = Vec::new();
    let example = |word: &Candidate| {
        let first = valuations.len();
        valuations.extend_from_slice(&word.steps);
        let letters = (first..valuations.len()).map(Letter::new).collect();
        Example { word: Lasso::from_canonical(letters, word.spoke), positive: true }
    };
    (words.iter().map(example).collect(), valuations)
}

/// Makes small random changes, which keep a word within its alphabet.
pub(super) struct Editor {
    pub random: Rng,
    names: usize,
    is_plain: bool,
    run_marker: Option<usize>,
}

impl Editor {
    pub fn new(knowledge: &Knowledge, random: Rng) -> Self {
        let Knowledge { names, is_plain, run_marker, .. } = knowledge;
        Self { random, names: names.len(), is_plain: *is_plain, run_marker: *run_marker }
    }

    /// A random number below `bound`, which is the same on every platform.
    pub fn below(&mut self, bound: usize) -> usize {
        self.random.u32(..bound as u32) as usize
    }

    pub fn edited(&mut self, word: &Candidate) -> Candidate {
        let mut word = word.clone();
        let length = word.steps.len();
        let place = self.below(length);
        match self.below(16) {
            0..2 => word = word.without(place..place + 1),
            2..4 if length < MOST_STEPS => {
                let copied = if self.random.bool() { place } else { self.below(length) };
                word.steps.insert(place, word.steps[copied].clone());
                let joins_spoke = place < word.spoke || (place == word.spoke && self.random.bool());
                word.spoke += usize::from(joins_spoke);
            }
            4 => word.spoke = place,
            // What holds for ever shows only if a name has one value in the whole loop.
            5 => self.change(&mut word.steps[place.min(word.spoke)..]),
            _ => self.change(&mut word.steps[place..=place]),
        }
        self.in_form(word)
    }

    /// Flips a random name in the first of the `steps`, and gives it that value in all of them.
    fn change(&mut self, steps: &mut [Valuation]) {
        let name = self.below(self.names);
        let value = !steps[0].holds(name);
        for step in steps {
            match self.is_plain {
                true => *step = Valuation::new([name]),
                false => step.set(name, value),
            }
        }
    }

    /// If only whole runs matter, this keeps the steps that have the run marker, and ends the run after them.
    pub fn in_form(&self, mut word: Candidate) -> Candidate {
        if let Some(run_marker) = self.run_marker {
            word.steps.retain(|step| step.holds(run_marker));
            word.spoke = word.steps.len();
            word.steps.push(Valuation::default());
        }
        word
    }
}
