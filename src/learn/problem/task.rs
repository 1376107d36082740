//! A learning problem in the learners' terms: numbered letters, words, and the priorities allowed.

use super::options::Options;
use super::restriction::Restriction;
use crate::error::Result;
use crate::words::{Letter, PackedExamples, Sample, Valuation};

pub(crate) struct Task {
    /// Sorted, short words first.
    pub examples: PackedExamples,
    /// The sample's letter for each letter of the task.
    pub letters: Vec<Letter>,
    /// The least valuation of each letter; `None` for plain letters.
    pub valuations: Option<Vec<Valuation>>,
    pub propositions: usize,
    pub restriction: Restriction,
    /// How many words an answer may get wrong, if signs are in doubt.
    pub tolerance: Option<usize>,
}

impl Task {
    /// Without the letters that occur in no word, unless all are asked for.
    pub fn new(sample: &Sample, options: &Options, all_letters: bool) -> Result<Self> {
        let mut used = sample.used_letters();
        if all_letters || sample.is_empty() {
            used.fill(true);
        }
        let letters: Vec<Letter> = (0..used.len()).filter(|&letter| used[letter]).collect();
        let mut examples = sample.examples.clone();
        if letters.len() < used.len() {
            examples.map_letters(|letter| letters.partition_point(|&earlier| earlier < letter));
        }
        let least = |&letter: &Letter| sample.alphabet.least(letter).clone();
        let valuations = (!sample.alphabet.is_plain()).then(|| letters.iter().map(least).collect());
        Ok(Self {
            restriction: Restriction::new(options)?,
            tolerance: None,
            examples,
            letters,
            valuations,
            propositions: sample.alphabet.names().len(),
        })
    }
}
