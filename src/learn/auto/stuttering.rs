//! Automata that take a repeated letter for one, as those of specifications without "next" do.
//!
//! A sample seldom shows whether an obligation starts with the letter that raises it or with the
//! one after. People nearly always mean the first, so such automata are made a little cheaper, and
//! each answer is also tried in that form.

use crate::automata::Dpa;
use crate::learn::guards::{Atoms, Machine, members};

/// Machines with more features than this have too many letters to list.
const MAX_FEATURES: u32 = 9;

/// Whether reading a letter again never leaves the state that it has led to.
pub(super) fn is_ignored_by(dpa: &Dpa) -> bool {
    let ts = &dpa.ts;
    (0..ts.transitions()).all(|t| ts.next(ts.target(t), t % ts.letters()) == ts.target(t))
}

/// The automaton in which each letter leads at once to where repeating it would. `None` if that is
/// `dpa` already, or some letter goes round a cycle.
pub(super) fn hastened(dpa: &Dpa) -> Option<Dpa> {
    let mut result = dpa.clone();
    for transition in 0..dpa.ts.transitions() {
        let letter = transition % dpa.letters();
        let path = std::iter::successors(Some(dpa.ts.target(transition)), |&q| {
            Some(dpa.ts.next(q, letter))
        });
        let end =
            path.take(dpa.states().min(8)).find(|&state| dpa.ts.next(state, letter) == state)?;
        result.ts.set_target(transition, end);
    }
    (result != *dpa).then_some(result)
}

/// All letters over the features that `machine` looks at, if those are few.
pub(super) fn letters_of(machine: &Machine) -> Option<Vec<Atoms>> {
    let features = Some(machine.features()).filter(|all| all.count_ones() <= MAX_FEATURES)?;
    let spread = |code: u64| {
        members(features).enumerate().fold(0, |letter, (bit, f)| letter | (code >> bit & 1) << f)
    };
    Some((0..1 << features.count_ones()).map(spread).collect())
}
