//! What a safety automaton says about a few of its propositions, when the others may be anything.
//!
//! Hiding propositions makes the automaton nondeterministic. Since it accepts whenever it has a run, the subset
//! construction makes it deterministic again. For `G(a -> b) & G(b -> X c)` over `a` and `c`, that gives `G(a -> X c)`.

use super::ids::{Priority, State};
use super::labelled::Automaton;
use super::table::explore;
use crate::error::Result;
use crate::limits::Limits;
use crate::words::{Alphabet, Label, Letter, Valuation};

impl Automaton {
    /// The complete automaton over just the `kept` propositions, which ascend. It accepts a word if the other
    /// propositions can be given values with which this one does.
    ///
    /// This automaton must accept each word on which it has a run, and have no dead end. The result comes from the
    /// subset construction, on all valuations of the kept propositions.
    pub fn projection(&self, kept: &[usize], limits: &Limits) -> Result<Self> {
        let names = Vec::from_iter(kept.iter().map(|&name| self.propositions[name].clone()));
        let literals = Vec::from_iter((0..kept.len()).map(|name| Label::literal(name, true)));
        let alphabet = Alphabet::cut_by(names, &literals, limits)?;
        let known = Valuation::new(kept.iter().copied());
        let readable_labels = |letter: Letter| {
            let values = alphabet.least(letter).true_propositions().map(|name| kept[name]);
            self.labels_meeting(&Valuation::new(values), &known)
        };
        let readable = Vec::from_iter(Letter::first(alphabet.len()).map(readable_labels));
        let start = [vec![self.start() as u32]];
        let (table, _) =
            explore("the projection", alphabet.len(), limits, start, |states, letter, next| {
                next.extend(self.successors(states, &readable[letter]));
                Priority::of_sign(!next.is_empty())
            })?;
        table.reduced().labelled(&alphabet).with_least_priorities_and_sinks()
    }

    /// Whether some run reads the `letters`, if only their `known` propositions count.
    pub fn may_read(&self, letters: &[Valuation], known: &Valuation) -> bool {
        let mut states = vec![self.start() as u32];
        letters.iter().all(|letter| {
            states = self.successors(&states, &self.labels_meeting(letter, known));
            !states.is_empty()
        })
    }

    /// For each label, whether it has a valuation that agrees with `values` on the `known` propositions.
    fn labels_meeting(&self, values: &Valuation, known: &Valuation) -> Vec<bool> {
        self.labels.iter().map(|label| label.meets(values, known)).collect()
    }

    /// The targets of the edges that leave the `states` with a `readable` label, ascending.
    fn successors(&self, states: &[u32], readable: &[bool]) -> Vec<u32> {
        let edges = states.iter().flat_map(|&state| self.edges_of(State::new(state as usize)));
        let taken = edges.filter(|edge| readable[edge.label()]);
        let mut targets = Vec::from_iter(taken.map(|edge| edge.target().index() as u32));
        targets.sort_unstable();
        targets.dedup();
        targets
    }
}
