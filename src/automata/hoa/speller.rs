//! Labels as short sums of cubes.

use crate::diagram::Functions;
use crate::dpa::Automaton;
use crate::text::push_cover;
use crate::words::{Covers, Cube, Valuation};

pub(super) fn push_number(text: &mut String, number: usize) {
    // Most numbers are propositions below 100, for which copying a string would cost more than their digits.
    let digit = |value: usize| char::from(b'0' + value as u8);
    match number {
        ..10 => text.push(digit(number)),
        10..100 => text.extend([digit(number / 10), digit(number % 10)]),
        _ => text.push_str(itoa::Buffer::new().format(number)),
    }
}

/// The labels of an automaton have much in common, so it keeps what it has worked out.
#[derive(Default)]
pub struct Speller {
    functions: Functions,
    covers: Covers,
}

impl Speller {
    /// It starts afresh once it has so many nodes, since a larger table no longer fits the cache.
    const MOST_NODES: usize = 1 << 16;

    /// A short sum of cubes for a label, if it has one.
    pub fn cover(&mut self, automaton: &Automaton, label: usize) -> Option<Vec<Cube>> {
        let count = automaton.propositions.len();
        if let Some(letters) = automaton.labels[label].one_hot_members(count) {
            return Some(
                letters.into_iter().map(|letter| Valuation::new([letter]).cube(count)).collect(),
            );
        }
        if self.functions.table.nodes().len() > Self::MOST_NODES {
            *self = Self::default();
        }
        let found = || self.covers.of_label(&automaton.labels[label], &mut self.functions);
        automaton.covers.get(&label).cloned().or_else(found)
    }

    /// Appends that sum in the syntax of HOA. False if there is none.
    pub(super) fn write(&mut self, text: &mut String, automaton: &Automaton, label: usize) -> bool {
        let cover = self.cover(automaton, label);
        cover.map(|cubes| push_cover(text, &cubes, ["f", "t"], push_number)).is_some()
    }
}
