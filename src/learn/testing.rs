//! What the tests of this crate and of those above it share.

use automata::{Dpa, Priority, State, components};

use crate::task::Acceptance;

pub const KINDS: [Acceptance; 6] = [
    Acceptance::Parity,
    Acceptance::Buchi,
    Acceptance::CoBuchi,
    Acceptance::Weak,
    Acceptance::Safety,
    Acceptance::Guarantee,
];

pub fn is_of_kind(dpa: &Dpa, kind: Acceptance) -> bool {
    let component = components(&dpa.ts);
    let inner = (0..dpa.ts.transitions())
        .filter(|&t| component[t / dpa.letters()] == component[dpa.ts.target(t)]);
    let inner: Vec<_> = inner.map(|t| (component[dpa.ts.target(t)], dpa.priorities[t])).collect();
    match kind {
        Acceptance::Parity => true,
        Acceptance::Buchi => dpa.max_priority() <= Priority::REJECTING,
        Acceptance::CoBuchi => {
            dpa.priorities.iter().all(|priority| (1..=2).contains(&priority.value()))
        }
        Acceptance::Safety | Acceptance::Guarantee => {
            let by_sink = Priority::of_sign(kind != Acceptance::Safety);
            let is_sink = |state: usize| {
                dpa.row(State::new(state)).all(|step| step == (State::new(state), by_sink))
            };
            let has = |state: usize| inner.contains(&(component[state], by_sink));
            dpa.max_priority() <= Priority::REJECTING
                && State::first(dpa.states())
                    .all(|state| !has(state.index()) || is_sink(state.index()))
        }
        Acceptance::Weak => {
            dpa.max_priority() <= Priority::REJECTING
                && inner.iter().all(|a| inner.iter().all(|b| a.0 != b.0 || a.1 == b.1))
        }
    }
}
