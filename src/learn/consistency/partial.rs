//! Transition systems that grow one transition at a time.

use automata::words::Letter;
use automata::{State, Ts};

const MISSING: State = State::new(u32::MAX as usize);

/// A partial transition system, with transitions numbered as in [`Ts`].
#[derive(Clone)]
pub(crate) struct PartialTs {
    letters: usize,
    targets: Vec<State>,
}

impl PartialTs {
    /// A system with one state and no transition.
    pub fn new(letters: usize) -> Self {
        Self { letters, targets: vec![MISSING; letters] }
    }

    pub fn letters(&self) -> usize {
        self.letters
    }

    pub fn states(&self) -> usize {
        self.targets.len() / self.letters
    }

    /// The number of transitions, missing ones included.
    pub fn transitions(&self) -> usize {
        self.targets.len()
    }

    #[inline]
    pub fn transition(&self, source: State, letter: Letter) -> usize {
        source.index() * self.letters + letter.index()
    }

    pub fn source(&self, transition: usize) -> State {
        State::new(transition / self.letters)
    }

    #[inline]
    pub fn target(&self, transition: usize) -> Option<State> {
        Some(self.targets[transition]).filter(|&q| q != MISSING)
    }

    pub fn set_target(&mut self, transition: usize, target: Option<State>) {
        self.targets[transition] = target.unwrap_or(MISSING);
    }

    pub fn add_state(&mut self) -> State {
        self.targets.resize(self.targets.len() + self.letters, MISSING);
        State::new(self.states() - 1)
    }

    /// No transition may be missing.
    pub fn into_complete(self) -> Ts {
        Ts::new(self.letters, self.targets)
    }
}
