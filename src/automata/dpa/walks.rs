//! Random runs along labelled edges.
//!
//! Each step picks an edge, and then a valuation from its label, so that an edge with few valuations is taken as often
//! as one with many. The runs mostly stay out of sinks, where all words look alike.

use fastrand::Rng;

use super::ids::State;
use super::labelled::Automaton;
use crate::words::Valuation;

/// The letters of a spoke, at most, and those that a cycle may take to close.
const LONGEST: usize = 7;

pub struct Walker<'a> {
    automaton: &'a Automaton,
    pub random: Rng,
    is_sink: Vec<bool>,
}

impl<'a> Walker<'a> {
    /// Each state of `automaton` must have an edge.
    pub fn new(automaton: &'a Automaton, random: Rng) -> Self {
        let is_sink = |state| automaton.edges_of(state).iter().all(|edge| edge.target() == state);
        Self { automaton, random, is_sink: State::first(automaton.states()).map(is_sink).collect() }
    }

    /// The same on every platform.
    pub fn below(&mut self, bound: usize) -> usize {
        self.random.u32(..bound as u32) as usize
    }

    /// Takes so many steps from `state`.
    pub fn letters(&mut self, state: &mut State, steps: usize) -> Vec<Valuation> {
        (0..steps).map(|_| self.step(state)).collect()
    }

    fn step(&mut self, state: &mut State) -> Valuation {
        let edges = self.automaton.edges_of(*state);
        let mut edge = edges[self.below(edges.len())];
        while self.is_sink[edge.target()] && self.below(30) > 0 && !self.is_sink[*state] {
            edge = edges[self.below(edges.len())];
        }
        *state = edge.target();
        self.automaton.labels[edge.label()]
            .draw(self.automaton.propositions.len(), &mut self.random)
    }

    /// The letters of a lasso from `state`, and the length of its spoke. Its cycle mostly is one of the run.
    pub fn lasso(&mut self, mut state: State) -> (Vec<Valuation>, usize) {
        let spoke = self.below(LONGEST + 1);
        let least = 1 + self.below(LONGEST / 2 + 1);
        let mut letters = self.letters(&mut state, spoke);
        let mut states = vec![state];
        while states.len() <= least
            || (states.len() <= least + LONGEST
                && !states[..=states.len() - 1 - least].contains(&state))
        {
            letters.push(self.step(&mut state));
            states.push(state);
        }
        let home =
            states[..states.len() - 1].iter().position(|&visited| visited == state).unwrap_or(0);
        (letters, spoke + home)
    }
}
