//! What the tests of this crate and of those above it share.

use super::formats::OpenLetters;
use super::sample::Sample;
use crate::automata::words::{Alphabet, Example};
use crate::library::SampleReader;

pub fn plain_sample(letters: usize, examples: Vec<Example>) -> Sample {
    let names = ('a'..='z').take(letters).map(String::from).collect();
    Sample::new(Alphabet::plain(names), examples.into_iter().collect()).unwrap()
}

/// The sample in which each letter of `text` stands for just its least valuation.
pub fn with_least_valuations(text: &str) -> Sample {
    let mut reader = SampleReader::default();
    reader.open_letters = OpenLetters::Least;
    reader.add("<text>", text.as_bytes()).unwrap();
    reader.finish().unwrap().0
}
