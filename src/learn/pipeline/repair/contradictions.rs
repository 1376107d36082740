//! Lines of a sample that no language satisfies together.
//!
//! The largest language that fits the negative lines is the complement of their words. So a sample has an
//! answer exactly if that language fits the positive lines too. Apart from two lines that overlap, it fails
//! only for a positive finite trace of which negative lines cover every continuation.

use automata::search::Control;
use automata::words::{Example, Word};
use automata::{Automaton, Edge, Error, Priority, Result, SHOWN_CHARACTERS, State, abridged};
use samples::{AutomatonVerdicts, Sample};

use super::exceptions::with_exceptions;

/// The places of one positive line and of the negative ones that rule it out.
pub(super) struct Contradiction {
    pub positive: usize,
    pub negative: Vec<usize>,
}

impl Contradiction {
    /// Some contradiction in `sample`, if it has one.
    pub fn find(sample: &Sample, control: &Control) -> Result<Option<Self>> {
        if let Err(Error::Contradiction { positive, negative }) = sample.check_signs() {
            let place =
                |ordinal| (0..sample.len()).find(|&line| sample.examples.ordinal(line) == ordinal);
            let places = place(positive).zip(place(negative));
            return Ok(
                places.map(|(positive, negative)| Self { positive, negative: vec![negative] })
            );
        }
        let is_positive_trace = |line: &usize| {
            sample.examples.is_positive(*line) && sample.examples.lengths(*line).1 == 0
        };
        let traces = Vec::from_iter((0..sample.len()).filter(is_positive_trace));
        if traces.is_empty() {
            return Ok(None);
        }
        let largest = largest_language(sample, control)?;
        let dead_ends = largest.misclassified_indices(&sample.select(traces.iter().copied()));
        Ok(dead_ends.first().map(|&place| {
            let trace = sample.examples.get(traces[place]).word;
            let continues_it = |line: &usize| {
                let Example { word, positive } = sample.examples.get(*line);
                !positive && sample.alphabet.first_difference(&trace, &word).is_none()
            };
            Self {
                positive: traces[place],
                negative: (0..sample.len()).filter(continues_it).collect(),
            }
        }))
    }

    /// Fails if `sample` has a contradiction.
    pub fn rule_out(sample: &Sample, control: &Control) -> Result<()> {
        let Some(Self { positive, .. }) = Self::find(sample, control)? else { return Ok(()) };
        let word = Word::over(&sample.alphabet, &sample.examples.get(positive).word);
        let what = if word.is_finite() {
            "every continuation of the positive trace"
        } else {
            "the positive word"
        };
        Err(Error::RuledOut(format!("{what} {}", abridged(word, SHOWN_CHARACTERS)).into()))
    }
}

/// The automaton that accepts all but the words of the negative lines.
fn largest_language(sample: &Sample, control: &Control) -> Result<Automaton> {
    let mut everything = Automaton::new(sample.names().to_vec());
    let label = everything.add_label(sample.alphabet.domain());
    everything.push_state([Edge::new(label, State::INITIAL, Priority::ACCEPTING)]);
    let negative = Vec::from_iter(sample.examples.iter().filter(|example| !example.positive));
    let whole_length = |line: &Example| line.word.is_finite().then_some(line.word.letters().len());
    let lengths = Vec::from_iter(negative.iter().map(whole_length));
    with_exceptions(
        &everything,
        &negative,
        &lengths,
        &sample.alphabet,
        Priority::ACCEPTING,
        control,
    )
}
