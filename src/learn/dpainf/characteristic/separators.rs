//! A few short experiments that tell the states of a minimal transition system apart.
//!
//! An experiment is a word with a yes-or-no outcome from each state. Starting from some seeds,
//! letters are put in front breadth-first, and a word is kept only if it splits a block of states.
//! The kept words form a decision tree, so most pairs of states share their experiment.

use std::collections::VecDeque;

use automata::limits::Limits;
use automata::words::Letter;
use automata::{Result, State, Ts};

/// The letters of `prefix`, then a seed.
pub(super) struct Experiment {
    pub prefix: Vec<Letter>,
    pub seed: usize,
}

pub(super) struct Separators {
    pub experiments: Vec<Experiment>,
    /// For each state, the experiments that split its block, with its outcomes.
    paths: Vec<Vec<(usize, bool)>>,
}

impl Separators {
    /// States that differ in the right congruence `given` need no experiment. `seeds` lists the
    /// outcomes from each state.
    pub fn new(ts: &Ts, given: &[usize], seeds: Vec<Vec<bool>>, limits: &Limits) -> Result<Self> {
        let mut this = Self { experiments: Vec::new(), paths: vec![Vec::new(); ts.states()] };
        let mut states: Vec<State> = State::first(ts.states()).collect();
        states.sort_by_key(|&state| given[state]);
        let blocks = states.chunk_by(|&p, &q| given[p] == given[q]).filter(|block| block.len() > 1);
        let mut blocks: Vec<Vec<State>> = blocks.map(<[State]>::to_vec).collect();

        // Outcomes of the experiments that are kept, and of the seeds.
        let mut outcomes = seeds;
        let mut origin: Vec<(Vec<Letter>, usize)> =
            (0..outcomes.len()).map(|s| (Vec::new(), s)).collect();
        let mut queue: VecDeque<(Option<Letter>, usize)> =
            (0..outcomes.len()).map(|s| (None, s)).collect();
        while !blocks.is_empty()
            && let Some((letter, rest)) = queue.pop_front()
        {
            let outcome = |q: State| outcomes[rest][letter.map_or(q, |letter| ts.next(q, letter))];
            let splits =
                |block: &mut Vec<State>| block.iter().any(|&q| outcome(q) != outcome(block[0]));
            let split: Vec<Vec<State>> = blocks.extract_if(.., splits).collect();
            if split.is_empty() {
                continue;
            }
            for block in split {
                block
                    .iter()
                    .for_each(|&q| this.paths[q].push((this.experiments.len(), outcome(q))));
                let (yes, no): (Vec<State>, Vec<State>) = block.iter().partition(|&&q| outcome(q));
                blocks.extend([yes, no].into_iter().filter(|part| part.len() > 1));
            }
            let prefix: Vec<Letter> = letter.iter().chain(&origin[rest].0).copied().collect();
            let seed = origin[rest].1;
            queue.extend(Letter::first(ts.letters()).map(|letter| (Some(letter), outcomes.len())));
            let all: Vec<bool> = State::first(ts.states()).map(outcome).collect();
            outcomes.push(all);
            origin.push((prefix.clone(), seed));
            this.experiments.push(Experiment { prefix, seed });
            limits.check("separating the classes", 0, outcomes.len() * ts.states() / 4)?;
        }
        Ok(this)
    }

    /// The experiment on which two different states of one given block differ.
    pub fn between(&self, p: State, q: State) -> usize {
        let parting =
            self.paths[p].iter().zip(&self.paths[q]).find(|(ours, theirs)| ours != theirs);
        parting.expect("the transition system is minimal").0.0
    }
}
