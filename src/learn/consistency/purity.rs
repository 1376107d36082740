//! Keeps positive and negative loops in different components of a growing transition system.
//!
//! Components are kept in a union-find structure, so trying an edge searches only the components
//! below its target.

use automata::State;

/// The signs of the loops in a component, as a set.
type Signs = u8;
const BOTH: Signs = 0b11;

#[derive(Clone, Default)]
struct Component {
    /// Itself, for the state that stands for its component.
    parent: State,
    signs: Signs,
    /// States in other components that an edge leads to.
    exits: Vec<State>,
    /// The last search that came here, and whether it found a way on to its goal.
    visit: (u64, bool),
}

#[derive(Clone, Default)]
pub(crate) struct Purity {
    components: Vec<Component>,
    searches: u64,
}

impl Purity {
    fn find(&mut self, mut state: State) -> State {
        while self.components[state].parent != state {
            let grandparent = self.components[self.components[state].parent].parent;
            self.components[state].parent = grandparent;
            state = grandparent;
        }
        state
    }

    /// The sign of the loops in the component of `state`, if it has any.
    pub fn sign(&mut self, state: State) -> Option<bool> {
        self.include(state);
        let component = self.find(state);
        Some(self.components[component].signs)
            .filter(|&signs| signs != 0)
            .map(|signs| signs == 0b10)
    }

    fn include(&mut self, state: State) {
        let new = self.components.len()..=state.index();
        self.components.extend(
            new.map(|parent| Component { parent: State::new(parent), ..Component::default() }),
        );
    }

    /// The components on the paths from `from` to `goal`, without `goal`.
    fn between(&mut self, from: State, goal: State) -> Vec<State> {
        self.searches += 1;
        self.components[goal].visit = (self.searches, true);
        let mut found = Vec::new();
        let mut path = if from == goal { Vec::new() } else { vec![(from, 0, false)] };
        while let Some((component, next_exit, leads_on)) = path.last_mut() {
            if let Some(&exit) = self.components[*component].exits.get(*next_exit) {
                let below = self.find(exit);
                let (search, reaches_goal) = self.components[below].visit;
                if search == self.searches {
                    *leads_on |= reaches_goal;
                    *next_exit += 1;
                } else {
                    path.push((below, 0, false));
                }
            } else {
                self.components[*component].visit = (self.searches, *leads_on);
                found.extend(leads_on.then_some(*component));
                path.pop();
            }
        }
        found
    }

    /// Adds an edge and the `loops` that it lets close, each given by one of its states and its
    /// sign, unless a component would then hold both signs.
    pub fn try_edge(&mut self, source: State, target: State, loops: &[(State, bool)]) -> bool {
        self.include(source.max(target));
        let from = self.find(source);
        let to = self.find(target);
        let absorbed = self.between(to, from);
        let mut gained: Vec<(State, Signs)> =
            absorbed.iter().map(|&part| (from, self.components[part].signs)).collect();
        for &(state, positive) in loops {
            let component = self.find(state);
            let merges = self.components[component].visit == (self.searches, true);
            gained.push((if merges { from } else { component }, 1 << u8::from(positive)));
        }
        gained.sort_unstable();
        let is_mixed = |same: &[(State, Signs)]| {
            same.iter().fold(self.components[same[0].0].signs, |all, new| all | new.1) == BOTH
        };
        if gained.chunk_by(|a, b| a.0 == b.0).any(is_mixed) {
            return false;
        }
        for (component, signs) in gained {
            self.components[component].signs |= signs;
        }
        if !absorbed.is_empty() {
            let mut exits = std::mem::take(&mut self.components[from].exits);
            for part in absorbed {
                self.components[part].parent = from;
                exits.append(&mut self.components[part].exits);
            }
            exits.retain(|&exit| self.find(exit) != from);
            self.components[from].exits = exits;
        } else if from != to {
            self.components[from].exits.push(to);
        }
        true
    }
}
