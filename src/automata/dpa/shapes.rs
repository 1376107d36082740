//! The distinct lists of labels that the states of an automaton have.
//!
//! Large automata repeat a few lists, so whatever depends only on a state's labels is worked out
//! once for each shape: determinism, completeness, and which edges of two states overlap.

use super::ids::State;
use super::labelled::Automaton;
use crate::error::Result;
use crate::words::{Label, Numbering};

pub(crate) struct Shapes {
    /// Places in [`Automaton::labels`], edge by edge.
    pub lists: Numbering<Vec<usize>>,
    /// The shape of each state.
    pub of_state: Vec<usize>,
}

/// Two edges of a state that read a common valuation, by their places among its edges.
pub(crate) struct Clash {
    pub state: State,
    pub edges: [usize; 2],
}

impl Shapes {
    pub fn of(automaton: &Automaton) -> Self {
        let mut lists: Numbering<Vec<usize>> = Numbering::default();
        let mut list = Vec::new();
        let shape = |state| {
            list.clear();
            list.extend(automaton.edges_of(state).iter().map(|edge| edge.label()));
            lists.get_index_of(&list).unwrap_or_else(|| lists.insert_full(list.clone()).0)
        };
        let of_state = State::first(automaton.states()).map(shape).collect();
        Self { lists, of_state }
    }

    fn labels(&self, automaton: &Automaton, shape: usize) -> Vec<Label> {
        self.lists[shape].iter().map(|&label| automaton.labels[label].clone()).collect()
    }

    /// For each shape of a deterministic automaton, the valuations that have no edge. `labels`
    /// are the automaton's, perhaps renamed.
    pub fn gaps<'a>(&'a self, labels: &'a [Label]) -> impl Iterator<Item = Result<Label>> {
        let nothing = Label::constant(false);
        let shares = Vec::from_iter(labels.iter().map(Label::share));
        self.lists.iter().map(move |list| {
            // Disjoint labels are complete if their shares add up, which spares most unions.
            if list.iter().map(|&label| shares[label]).sum::<u128>() == 1 << 127 {
                return Ok(nothing.clone());
            }
            Ok(Label::any(list.iter().map(|&label| labels[label].clone()).collect())?.not())
        })
    }

    pub fn is_complete(&self, automaton: &Automaton) -> bool {
        let labels = Vec::from_iter(automaton.labels.iter().cloned());
        self.gaps(&labels).all(|gap| gap.is_ok_and(|gap| gap.is_false()))
    }

    /// A witness of nondeterminism in the first state that has one.
    pub fn clash(&self, automaton: &Automaton) -> Result<Option<Clash>> {
        for shape in 0..self.lists.len() {
            if let Some(edges) = overlap(&self.labels(automaton, shape))? {
                let state =
                    self.of_state.iter().position(|&shape_of_state| shape_of_state == shape);
                return Ok(state.map(|state| Clash { state: State::new(state), edges }));
            }
        }
        Ok(None)
    }
}

/// Two of `labels` that intersect. Long lists are halved, which avoids trying all pairs.
fn overlap(labels: &[Label]) -> Result<Option<[usize; 2]>> {
    const FEW: usize = 256;
    let with_earlier = |later: usize| {
        Ok(first_met(&labels[..later], &labels[later])?.map(|earlier| [earlier, later]))
    };
    if labels.len() <= FEW {
        return (1..labels.len()).find_map(|later| with_earlier(later).transpose()).transpose();
    }
    let (left, right) = labels.split_at(labels.len() / 2);
    if let Some(pair) = overlap(left)? {
        return Ok(Some(pair));
    }
    if let Some(pair) = overlap(right)? {
        return Ok(Some(pair.map(|place| left.len() + place)));
    }
    let left_union = Label::any(left.to_vec())?;
    let right_union = Label::any(right.to_vec())?;
    let common = left_union.and(&right_union)?;
    first_met(right, &common)?.map_or(Ok(None), |place| with_earlier(left.len() + place))
}

fn first_met(among: &[Label], label: &Label) -> Result<Option<usize>> {
    for (place, other) in among.iter().enumerate() {
        if other.intersects(label)? {
            return Ok(Some(place));
        }
    }
    Ok(None)
}
