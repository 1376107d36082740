//! What an automaton is in the stream of a FORC or of a family of mappings.

use crate::dpa::{Automaton, MarkedAutomaton, State};

pub(super) const LEADING: &str = "leading";

/// What an automaton is in a stream, by its name.
#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Leading,
    Progress(State),
    Mapping(State),
    Other,
}

impl Role {
    /// By the name, unless the marks show an ordinary automaton that happens to be called so.
    pub fn of(automaton: &MarkedAutomaton) -> Self {
        match Self::by_name(&automaton.structure) {
            Self::Leading if automaton.condition.sets > 0 => Self::Other,
            Self::Progress(_) if state_signs(automaton).is_err() => Self::Other,
            role => role,
        }
    }

    pub(super) fn by_name(automaton: &Automaton) -> Self {
        let name = automaton.name.as_deref().unwrap_or_default();
        match name.split_once(' ').map(|(kind, class)| {
            (kind, class.parse::<u32>().map(|number| State::new(number as usize)))
        }) {
            Some(("progress", Ok(class))) => Self::Progress(class),
            Some(("fwpm", Ok(class))) => Self::Mapping(class),
            _ if name == LEADING => Self::Leading,
            _ => Self::Other,
        }
    }
}

/// The sign of each state of a progress automaton: set 0 is positive and set 1 negative.
pub(crate) fn state_signs(progress: &MarkedAutomaton) -> Result<Vec<Option<bool>>, String> {
    if progress.condition.sets > 2 {
        return Err("a progress automaton has at most the acceptance sets 0 and 1".into());
    }
    let sign = |state: State| {
        let mut entries =
            progress.structure.edges_of(state).iter().map(|edge| edge.priority.value() as usize);
        let Some(first) = entries.next() else { return Ok(None) };
        match progress.marks[first][..] {
            _ if entries.any(|other| other != first) => Err(format!(
                "the edges of state {state} differ in their marks, which belong on states"
            )),
            [] => Ok(None),
            [set] => Ok(Some(set == 0)),
            _ => Err(format!("state {state} is marked both positive and negative")),
        }
    };
    State::first(progress.structure.states()).map(sign).collect()
}
