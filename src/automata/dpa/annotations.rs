//! What other tools say about an automaton beyond its language, kept as long as it stays true.

use super::ids::State;

#[derive(Clone, Debug, Default)]
pub struct Annotations {
    /// The outputs of a synthesis game, as numbers of propositions.
    pub controllable: Option<Vec<usize>>,
    /// Headers with a string that hold of any automaton for the language.
    pub of_language: Vec<(String, String)>,
    /// Headers with numbers that hold only as long as the states stay.
    pub of_states: Vec<(String, Vec<usize>)>,
    /// Ascending by state.
    pub state_names: Vec<(State, String)>,
    /// The headers that are lost, quoted for a message.
    pub dropped: Vec<String>,
}

impl Annotations {
    /// Those that hold of another automaton for the language, over the same propositions.
    pub fn for_other_states(&self) -> Self {
        let controllable = self.controllable.clone();
        let of_language = self.of_language.clone();
        let of_states = self.of_states.clone();
        let dropped = self.dropped.clone();
        let mut kept =
            Self { controllable, of_language, of_states, dropped, state_names: Vec::new() };
        kept.drop_headers_of_states();
        kept
    }

    pub fn drop_headers_of_states(&mut self) {
        self.dropped.extend(self.of_states.drain(..).map(|(name, _)| format!("`{name}`")));
    }

    /// Those that hold of any automaton over the same propositions.
    pub fn for_other_language(&self) -> Self {
        let mut kept = self.for_other_states();
        kept.dropped.extend(kept.of_language.drain(..).map(|(name, _)| format!("`{name}`")));
        kept
    }

    pub fn state_name(&self, state: State) -> Option<&str> {
        let place = self.state_names.binary_search_by_key(&state, |named| named.0).ok()?;
        Some(&self.state_names[place].1)
    }
}
