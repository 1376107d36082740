//! What the tests of this crate and of those above it share.

use automata::Automaton;
use automata::text::Source;
use automata::words::{Alphabet, Example};

use crate::formats::{Content, Draft, File, OpenLetters, SampleFormat};
use crate::sample::Sample;

pub fn plain_sample(letters: usize, examples: Vec<Example>) -> Sample {
    let names = ('a'..='z').take(letters).map(String::from).collect();
    Sample::new(Alphabet::plain(names), examples.into_iter().collect()).unwrap()
}

/// The sample in which each letter of `text` stands for just its least valuation.
pub fn with_least_valuations(text: &str) -> Sample {
    let content = Content::Sample(SampleFormat::Native);
    let mut draft = Draft::default();
    draft.open_letters = OpenLetters::Least;
    draft.files.push(File::new(Source::new("<text>", text.into()), content, false).unwrap());
    draft.resolve(&Default::default()).unwrap().sample
}

/// So many `words` of random valuations.
pub fn signed_by(target: &Automaton, words: usize) -> Sample {
    let mut random = fastrand::Rng::with_seed(1);
    let names = target.propositions();
    let mut letters = |least| {
        let length = random.u32(least..5);
        let bias = random.u32(2..7);
        Vec::from_iter(
            (0..length)
                .map(|_| Vec::from_iter((0..names.len()).filter(|_| random.u32(..8) < bias))),
        )
    };
    let unsigned =
        Sample::over_propositions(names, (0..words).map(|_| (true, letters(0), letters(1))))
            .unwrap();
    Sample::from_words(unsigned.words().map(|(_, word)| (target.accepts(&word), word))).unwrap()
}
