//! Makes any automaton consistent, by adding the words that it gets wrong as exceptions.
//!
//! The new automaton follows those words beside the old one, and falls back on the old one at the
//! first letter that leaves them. The new cycles are components of their own, so no kind of
//! automaton is lost and no priority gained.

use std::collections::BTreeMap;

use crate::automata::{Automaton, Edge, Priority, State, least_priority};
use crate::error::Result;
use crate::limits::Limits;
use crate::words::{Alphabet, Example, Label, Lasso, Letter, Numbering, Sample, Suffix, Suffixes};

/// How much of the language an exception changes.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Extent {
    /// Just the word. That takes a state for each of its letters.
    Word,
    /// All words that share its shortest prefix that no word of the other sign has.
    Prefix,
}

/// What remains of an exception: the suffix, the sign, and the letters up to its end as a prefix.
type Rest = (Suffix, bool, Option<usize>);

#[derive(Clone, PartialEq, Eq, Hash)]
enum NewState {
    Following(State, Vec<Rest>),
    Sink(bool),
}

/// Mends some `wrong` words of `sample`. `base` must be complete and over the sample's names. No
/// priority added is below `least`.
pub(crate) fn with_exceptions(
    base: &Automaton,
    wrong: &[Example],
    sample: &Sample,
    extent: impl Fn(&Example) -> Extent,
    least: Priority,
    limits: &Limits,
) -> Result<Automaton> {
    let suffixes = Suffixes::of(wrong.iter().map(|example| &example.word));
    let lengths = match wrong.iter().any(|example| extent(example) == Extent::Prefix) {
        true => separating_lengths(wrong, sample),
        false => vec![0; wrong.len()],
    };
    let rest = |(word, example): (usize, &Example)| {
        let length = (extent(example) == Extent::Prefix).then_some(lengths[word]);
        (suffixes.whole_words()[word], example.positive, length)
    };
    let root = NewState::Following(base.start, wrong.iter().enumerate().map(rest).collect());
    let mut mender = Mender {
        base,
        alphabet: &sample.alphabet,
        result: base.clone(),
        new_states: [root].into_iter().collect(),
    };
    mender.result.start = State::new(base.states());
    while let Some(node) =
        mender.new_states.get_index(mender.result.states() - base.states()).cloned()
    {
        let row = match node {
            NewState::Following(state, rests) => mender.row(state, &rests, &suffixes, least)?,
            NewState::Sink(sign) => {
                let all = mender.result.add_label(sample.alphabet.domain());
                vec![Edge::new(
                    all,
                    State::new(mender.result.states()),
                    least_priority(least, sign),
                )]
            }
        };
        mender.result.push_state(row);
        limits.check("the exceptions", mender.result.states(), mender.result.edges.len())?;
    }
    Ok(mender.result)
}

struct Mender<'a> {
    base: &'a Automaton,
    alphabet: &'a Alphabet,
    result: Automaton,
    /// The new states, which come after the old ones.
    new_states: Numbering<NewState>,
}

impl Mender<'_> {
    fn row(
        &mut self,
        state: State,
        rests: &[Rest],
        suffixes: &Suffixes,
        least: Priority,
    ) -> Result<Vec<Edge>> {
        let mut by_letter: BTreeMap<Letter, Vec<Rest>> = BTreeMap::new();
        for &(suffix, sign, length) in rests {
            let next = (suffixes.next(suffix), sign, length.map(|length| length - 1));
            by_letter.entry(suffixes.first_letter(suffix)).or_default().push(next);
        }
        let mut targets: BTreeMap<(State, Priority), Vec<Label>> = BTreeMap::new();
        for (letter, rests) in by_letter {
            let (next, _) =
                self.base.read(state, self.alphabet.least(letter)).expect("it is complete");
            let ended = rests.iter().find(|rest| rest.2 == Some(0)).map(|rest| rest.1);
            let priority = least_priority(least, rests[0].1);
            let node = ended.map_or(NewState::Following(next, rests), NewState::Sink);
            let target = self.base.states() + self.new_states.insert_full(node).0;
            targets
                .entry((State::new(target), priority))
                .or_default()
                .push(self.alphabet.label(&[letter]));
        }
        let (mut row, mut followed) = (Vec::new(), Vec::new());
        for ((target, priority), labels) in targets {
            let label = Label::any(labels)?;
            followed.push(label.clone());
            row.push(Edge::new(self.result.add_label(label), target, priority));
        }
        let followed = Label::any(followed)?;
        for edge in self.base.edges_of(state) {
            let label = &self.base.labels[edge.label()];
            let label = if label.intersects(&followed)? {
                label.without(&followed)?
            } else {
                label.clone()
            };
            if !label.is_false() {
                row.push(Edge::new(self.result.add_label(label), edge.target(), edge.priority));
            }
        }
        Ok(row)
    }
}

/// For each of the `wrong` words, the length of its shortest prefix that no word of the other sign
/// has. In lexicographic order, such a word is closest when it is next to it.
fn separating_lengths(wrong: &[Example], sample: &Sample) -> Vec<usize> {
    let mut lengths = vec![1; wrong.len()];
    for positive in [false, true] {
        let mut own: Vec<usize> =
            (0..wrong.len()).filter(|&w| wrong[w].positive == positive).collect();
        own.sort_unstable_by(|&a, &b| wrong[a].word.cmp_unrolled(&wrong[b].word));
        for other in sample.examples.iter().filter(|other| other.positive != positive) {
            let place = own.partition_point(|&w| wrong[w].word.cmp_unrolled(&other.word).is_lt());
            for &word in own.iter().skip(place.saturating_sub(1)).take(2) {
                lengths[word] =
                    lengths[word].max(1 + common_prefix(&wrong[word].word, &other.word));
            }
        }
        // What a word shares with its neighbour, and that with a word of the other sign, they share.
        let forwards = own.windows(2).map(|pair| (pair[0], pair[1]));
        for (from, to) in forwards.clone().chain(forwards.rev().map(|(a, b)| (b, a))) {
            let shared = lengths[from].min(1 + common_prefix(&wrong[from].word, &wrong[to].word));
            lengths[to] = lengths[to].max(shared);
        }
    }
    lengths
}

/// The words must differ.
fn common_prefix(left: &Lasso, right: &Lasso) -> usize {
    left.unrolled().zip(right.unrolled()).take_while(|(a, b)| a == b).count()
}
