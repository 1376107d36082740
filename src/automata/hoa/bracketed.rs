//! The text of the labels of an automaton, and the aliases that keep it short.

use std::ops::Range;

use super::many_letters;
use super::speller::Speller;
use crate::dpa::Automaton;
use crate::words::Label;

/// A label with more bytes is clearly longer than an alias.
const LONG: usize = 24;
/// Up to so many bytes of long labels are repeated, since some readers know no aliases. Beyond that, aliases make a file
/// some times smaller, and Spot reads it in about half the time.
const MOST_REPEATED_BYTES: usize = 4 << 20;

/// Declares an alias for each node of a label that has no short cover, and returns the root's.
fn write_aliases(out: &mut String, label: &Label, number: usize) -> String {
    let name = |node: usize| match node {
        0 => "f".to_owned(),
        1 => "t".to_owned(),
        _ => format!("@l{number}n{node}"),
    };
    for node in 2..label.size() {
        let branch = label.branch(node);
        let test = branch.proposition;
        let low = name(branch.low);
        let high = name(branch.high);
        out.push_str(&format!("Alias: {} !{test}&{low} | {test}&{high}\n", name(node)));
    }
    name(label.root())
}

/// The texts of the labels that an edge has, each in its brackets.
pub(super) struct BracketedLabels {
    text: String,
    ranges: Vec<Range<usize>>,
}

impl BracketedLabels {
    /// The aliases that they need are added to the `header`.
    pub fn of(automaton: &Automaton, header: &mut String, speller: &mut Speller) -> Self {
        let mut this = Self { text: String::new(), ranges: vec![0..0; automaton.labels.len()] };
        let of_many_letters = many_letters::bracketed_labels(header, automaton);
        for label in automaton.edges.iter().map(|edge| edge.label()) {
            if !this.ranges[label].is_empty() {
                continue;
            }
            let text = &mut this.text;
            let start = text.len();
            if let Some(labels) = &of_many_letters {
                text.push_str(&labels[label]);
            } else {
                text.push('[');
                if !speller.write(text, automaton, label) {
                    text.push_str(&write_aliases(header, &automaton.labels[label], label));
                }
                text.push_str("] ");
            }
            this.ranges[label] = start..text.len();
        }
        this.name_repeats(automaton, header);
        this
    }

    /// Gives an alias to each long label that several edges have, if that makes the text much shorter.
    fn name_repeats(&mut self, automaton: &Automaton, header: &mut String) {
        let mut repeats = vec![None; self.ranges.len()];
        for edge in automaton.edges.iter().filter(|edge| self.ranges[edge.label()].len() > LONG) {
            repeats[edge.label()] = Some(repeats[edge.label()].map_or(0, |count| count + 1));
        }
        let repeated = |label: usize| repeats[label].unwrap_or(0) * self.ranges[label].len();
        if (0..self.ranges.len()).map(repeated).sum::<usize>() <= MOST_REPEATED_BYTES {
            return;
        }
        let named = (0..self.ranges.len()).filter(|&label| repeats[label] > Some(0));
        for (number, label) in named.enumerate() {
            let formula = self.get(label).trim_matches(['[', ']', ' ']);
            header.push_str(&format!("Alias: @l{number} {formula}\n"));
            let start = self.text.len();
            self.text.push_str(&format!("[@l{number}] "));
            self.ranges[label] = start..self.text.len();
        }
    }

    pub fn get(&self, label: usize) -> &str {
        &self.text[self.ranges[label].clone()]
    }
}
