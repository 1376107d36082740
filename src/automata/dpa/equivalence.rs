//! Language equivalence with counterexamples, for labelled automata and for tables.
//!
//! Two DPAs differ exactly if their product has a cycle whose two least priorities differ in parity, which `pairs`
//! looks for. Labels are never expanded into letters: an edge of the product is a pair of edges whose labels meet,
//! and states with the same labels share that work.
//!
//! A word that is found is shortened. Then each letter is widened to a cube on which both runs stay the same, which
//! shows the propositions that matter.

use std::collections::hash_map::Entry;
use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::ids::{Priority, State, is_accepting};
use super::labelled::Automaton;
use super::pairs::{DistinctSteps, PairStep, Product};
use super::shapes::Shapes;
use super::shorten::shortened;
use super::table::{Dpa, recurring_priority};
use crate::error::Result;
use crate::limits::Limits;
use crate::words::{Example, JointAlphabet, Label, Lasso, Letter, Numbering, Valuation, Word};

/// A word that just one of two automata accepts.
pub struct Difference {
    /// The propositions of both automata.
    pub propositions: Vec<String>,
    /// The word's letters. Any choice of valuations from them gives a word that differs.
    pub letters: Vec<Label>,
    /// The word, signed by the first automaton.
    pub example: Example,
    /// Whether only plain letters were considered.
    pub is_plain: bool,
}

impl Difference {
    /// The word with the least valuation of each letter.
    pub fn word(&self) -> Word {
        let names = self.propositions.as_slice().into();
        Word::of(names, self.is_plain, &self.example.word, |letter| self.letters[letter].least())
    }
}

/// One automaton of the two, with a rejecting sink for the valuations that have no edge.
struct Side<'a> {
    automaton: &'a Automaton,
    shape_of_state: Vec<usize>,
    /// For each shape the labels of its edges, then that of the way to the sink.
    labels: Vec<Vec<Label>>,
}

impl<'a> Side<'a> {
    fn new(automaton: &'a Automaton, labels: &[Label], domain: &Label) -> Result<Self> {
        let shapes = Shapes::of(automaton);
        let restricted =
            |label: &Label| if domain.is_true() { Ok(label.clone()) } else { label.and(domain) };
        let within: Vec<Label> = labels.iter().map(restricted).collect::<Result<_>>()?;
        let mut completed = Vec::new();
        for (list, gap) in shapes.lists.iter().zip(shapes.gaps(labels)) {
            let inside = list.iter().map(|&label| within[label].clone());
            completed.push(inside.chain([restricted(&gap?)?]).collect());
        }
        let mut of_state = shapes.of_state;
        of_state.push(completed.len());
        completed.push(vec![domain.clone()]);
        Ok(Self { automaton, shape_of_state: of_state, labels: completed })
    }

    /// The place and the label of the edge that reads `valuation`, which must be in the domain.
    fn edge_for(&self, state: State, valuation: &Valuation) -> (usize, &Label) {
        let mut edges = self.labels[self.shape_of_state[state]].iter().enumerate();
        edges.find(|(_, label)| label.contains(valuation)).expect("the sink completes the state")
    }

    fn step(&self, state: State, place: usize) -> (State, Priority) {
        let sink = State::new(self.automaton.states());
        let edges = if state == sink { &[] } else { self.automaton.edges_of(state) };
        edges.get(place).map_or((sink, Priority::REJECTING), |edge| (edge.target(), edge.priority))
    }
}

/// Two edges that read a common valuation: the shapes of their states, and their places there.
type Overlap = ([usize; 2], [usize; 2]);

fn add_overlaps(sides: &[Side; 2], shapes: [usize; 2], overlaps: &mut Vec<Overlap>) -> Result<()> {
    let rights = &sides[1].labels[shapes[1]];
    for (i, left) in sides[0].labels[shapes[0]].iter().enumerate() {
        // A label that both states have meets no other, as they are deterministic.
        let same = rights.iter().position(|right| right == left);
        for j in same.map_or(0..rights.len(), |j| j..j + 1) {
            overlaps.extend(left.intersects(&rights[j])?.then_some((shapes, [i, j])));
        }
    }
    Ok(())
}

/// Its tags are places among the overlaps, which are found once for each pair of shapes.
fn product(sides: &[Side; 2], limits: &Limits) -> Result<(Product, Vec<Overlap>)> {
    let starts = sides.each_ref().map(|side| side.automaton.start);
    let mut overlaps: Vec<Overlap> = Vec::new();
    let mut ranges: FxHashMap<_, Range<usize>> = FxHashMap::default();
    let product = Product::explore([starts], limits, |pair, steps| {
        let shapes = [0, 1].map(|side| sides[side].shape_of_state[pair[side]]);
        let range = match ranges.entry(shapes) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(new) => {
                let begin = overlaps.len();
                add_overlaps(sides, shapes, &mut overlaps)?;
                new.insert(begin..overlaps.len())
            }
        };
        steps.extend(range.clone().map(|tag| {
            let next = [0, 1].map(|side| sides[side].step(pair[side], overlaps[tag].1[side]));
            PairStep { targets: next.map(|n| n.0), priorities: next.map(|n| n.1), tag }
        }));
        Ok(())
    })?;
    Ok((product, overlaps))
}

/// `word` over cubes: each position may hold any valuation that keeps both runs as they are.
fn widened(
    sides: &[Side; 2],
    word: &Lasso,
    valuations: &Numbering<Valuation>,
) -> Result<(Vec<Label>, Lasso)> {
    let mut allowed = vec![Label::constant(true); word.letters().len()];
    for side in sides {
        let mut state = side.automaton.start;
        let mut position = 0;
        let mut seen = FxHashSet::default();
        while seen.insert((state, position)) {
            let (place, label) = side.edge_for(state, &valuations[word.letters()[position]]);
            allowed[position] = allowed[position].and(label)?;
            state = side.step(state, place).0;
            position = word.next_position(position);
        }
    }
    let mut letters = Numbering::default();
    let cubes = allowed.iter().map(|label| letters.insert_full(Label::cube(&label.least_cube())).0);
    let cubes: Vec<Letter> = cubes.map(Letter::new).collect();
    let (spoke, cycle) = cubes.split_at(word.spoke().len());
    Ok((letters.into_iter().collect(), Lasso::new(spoke, cycle)))
}

impl Automaton {
    /// Whether both accept the same words. Propositions are matched by name.
    pub fn is_equivalent(&self, other: &Self, limits: &Limits) -> Result<bool> {
        Ok(self.difference(other, false, limits)?.is_none())
    }

    /// A short word that just one of the two accepts, unless they are equivalent. It is over plain letters if one
    /// of the two has all names as its letters, and they differ on such a word.
    pub fn counterexample(&self, other: &Self, limits: &Limits) -> Result<Option<Word>> {
        Ok(self.plainest_difference(other, limits)?.map(|difference| difference.word()))
    }

    /// The word of [`Self::counterexample`]. All valuations decide whether there is one.
    pub fn plainest_difference(&self, other: &Self, limits: &Limits) -> Result<Option<Difference>> {
        let Some(any) = self.difference(other, false, limits)? else { return Ok(None) };
        let is_plain = JointAlphabet::of([self.alphabet(), other.alphabet()])?.is_plain;
        let plain = if is_plain { self.difference(other, true, limits)? } else { None };
        Ok(plain.or(Some(any)))
    }

    /// A word on which the two differ; with `one_hot`, among the words of plain letters only.
    pub fn difference(
        &self,
        other: &Self,
        one_hot: bool,
        limits: &Limits,
    ) -> Result<Option<Difference>> {
        let propositions =
            JointAlphabet::of([self, other].map(|side| (side.propositions(), false)))?.names;
        let labels = [self.labels_over(&propositions)?, other.labels_over(&propositions)?];
        let domain = match one_hot {
            true => Label::one_hot(&vec![true; propositions.len()]),
            false => Label::constant(true),
        };
        let sides = [Side::new(self, &labels[0], &domain)?, Side::new(other, &labels[1], &domain)?];

        let (mut product, overlaps) = product(&sides, limits)?;
        let Some(found) = product.disagreements(1).pop() else { return Ok(None) };
        let mut valuations = Numbering::default();
        let mut letter = |&tag: &usize| {
            let (shapes, places) = overlaps[tag];
            let [left, right] = [0, 1].map(|side| &sides[side].labels[shapes[side]][places[side]]);
            Ok(Letter::new(valuations.insert_full(left.and(right)?.least()).0))
        };
        let spoke: Vec<Letter> = found.spoke.iter().map(&mut letter).collect::<Result<_>>()?;
        let cycle: Vec<Letter> = found.cycle.iter().map(&mut letter).collect::<Result<_>>()?;
        let accepts = |side: usize, word: &Lasso| {
            let step = |state, letter: Letter| {
                sides[side].step(state, sides[side].edge_for(state, &valuations[letter]).0)
            };
            is_accepting(recurring_priority(sides[side].automaton.start, word, step))
        };
        let word = shortened(Lasso::new(&spoke, &cycle), valuations.len(), |word| {
            accepts(0, word) != accepts(1, word)
        });

        let positive = accepts(0, &word);
        let (letters, word) = widened(&sides, &word, &valuations)?;
        let example = Example { word, positive };
        Ok(Some(Difference { propositions, letters, example, is_plain: one_hot }))
    }
}

impl Dpa {
    /// A word that just one of the two accepts.
    pub fn difference(&self, other: &Self, limits: &Limits) -> Result<Option<Lasso>> {
        Ok(self.differences(other, [[State::INITIAL; 2]], 1, limits)?.pop())
    }

    /// Up to `most` words, each accepted from just one state of some pair in `starts`.
    pub fn differences(
        &self,
        other: &Self,
        starts: impl IntoIterator<Item = [State; 2]>,
        most: usize,
        limits: &Limits,
    ) -> Result<Vec<Lasso>> {
        let mut steps = DistinctSteps::new([self, other]);
        let mut product = Product::explore(starts, limits, |pair, found| {
            steps.add(pair, found);
            Ok(())
        })?;
        Ok(product.differing_words(most))
    }
}
