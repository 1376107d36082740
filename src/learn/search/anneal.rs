//! Simulated annealing on tables. The energy is the table's description length plus a price for
//! each word that it gets wrong, and the answer is the simplest table met that got none wrong.
//!
//! Each transition knows the words that take it, so a move runs only those, and most moves are
//! refused after a few of them.

use super::bit_sets::{bits_of, members};
use super::description::{Describer, Row};
use super::moves::{Change, Mover};
use crate::automata::{Dpa, Priority, State, is_accepting};
use crate::learn::control::{Attempt, Control, Stop};
use crate::learn::task::Task;
use crate::words::Example;

/// Sets of states are machine words.
const MAX_STATES: usize = 64;
/// Larger tables change too slowly to be worth it.
const MAX_TRANSITIONS: usize = 2048;
/// Room for states beyond those of the known table, and the most for a fresh start.
const SPARE_STATES: usize = 3;
const FRESH_STATES: usize = 12;
/// Priorities up to this one are tried even if the known table has none as great.
const USUAL_PRIORITY: Priority = 4;
/// The work of one run, for each transition and word.
const RUN_LENGTH: u64 = 50;
/// The temperature in bits, at the beginning and at the end of a run.
const TEMPERATURES: [f32; 2] = [2.5, 0.7];
/// The price of a wrong word in bits. The first is for 100 words, and is lower for more.
const ERROR_BITS: [f32; 2] = [3.0, 5.0];

pub(super) struct Annealing<'a> {
    pub task: &'a Task,
    pub examples: &'a [Example],
    /// A good table. It bounds the size, and may be the start.
    pub known: Option<&'a Dpa>,
    pub start_from_known: bool,
    pub seed: u64,
    pub work: u64,
}

impl Annealing<'_> {
    /// The simplest consistent table met with its bits, and what cut the run short if anything did.
    pub fn run(&self, control: &Control) -> (Option<(Dpa, f32)>, Option<Stop>) {
        let letters = self.task.letters.len();
        let room = MAX_STATES.min(MAX_TRANSITIONS / letters);
        let known = self.known.filter(|known| known.states() <= room && known.max_priority() < 64);
        if room == 0 {
            return (None, None);
        }
        let allowed = &self.task.restriction.priorities;
        let greatest = known.map_or(0, Dpa::max_priority).max(USUAL_PRIORITY);
        let mut mover =
            Mover::new(self.task, self.seed, allowed.start..allowed.end.min(greatest + 1));
        let states = known.map_or(usize::MAX, |known| known.states() + SPARE_STATES).min(room);
        let states = if self.start_from_known && known.is_some() {
            states
        } else {
            states.min(FRESH_STATES)
        };

        // One run cools a table of this size slowly enough; more work means more runs.
        let length = RUN_LENGTH * (states * letters * (100 + self.examples.len())) as u64;
        let runs = (self.work / length).max(1);
        let start = known
            .filter(|_| self.start_from_known)
            .map(|dpa| self.task.restriction.imposed_on(dpa.clone()));
        let mut best = None;
        for _ in 0..runs {
            // A known table skips part of the cooling, so that not all of it melts.
            let begin = if start.is_some() { 0.9 * mover.random.f32() } else { 0.0 };
            let mut dpa = start.clone().unwrap_or_else(|| Dpa::new(letters, []));
            while dpa.states() < states {
                dpa.push_state(vec![(0, allowed.start); letters]);
            }
            let chain = Chain::new(self.task, self.examples, dpa);
            if let Err(stop) = chain.cool(&mut mover, begin, self.work / runs, &mut best, control) {
                return (best, Some(stop));
            }
        }
        (best, None)
    }
}

struct Chain<'a> {
    weak: bool,
    examples: &'a [Example],
    describer: Describer<'a>,
    dpa: Dpa,
    rows: Vec<Row>,
    reachable: Vec<State>,
    bits: f32,
    errors: usize,
    /// Sets of words, `wrong.len()` machine words each. For each transition: the words that take
    /// it, then those that take it for ever.
    users: Vec<u64>,
    wrong: Vec<u64>,
    affected: Vec<u64>,
    changes: Vec<Change>,
    /// The states whose rows the move changes, and the rows to swap in and out.
    changed_rows: Vec<State>,
    spare_rows: Vec<Row>,
}

impl<'a> Chain<'a> {
    fn new(task: &'a Task, examples: &'a [Example], dpa: Dpa) -> Self {
        let blocks = examples.len().div_ceil(64);
        let mut chain = Self {
            weak: task.restriction.weak,
            examples,
            describer: Describer::new(task),
            rows: vec![Row::default(); dpa.states()],
            reachable: Vec::new(),
            bits: 0.0,
            errors: 0,
            users: vec![0; 2 * dpa.ts.transitions() * blocks],
            wrong: vec![0; blocks],
            affected: vec![0; blocks],
            changes: Vec::new(),
            changed_rows: Vec::new(),
            spare_rows: vec![Row::default(); dpa.states()],
            dpa,
        };
        for (state, row) in chain.rows.iter_mut().enumerate() {
            chain.describer.read_row(chain.dpa.row(state), row);
        }
        (0..examples.len()).for_each(|word| chain.affected[word / 64] |= 1 << (word % 64));
        let (bits, reachable) = chain.describe();
        chain.commit(bits, reachable);
        chain
    }

    /// Goes through the schedule from the fraction `begin` on, and improves `best` on the way.
    fn cool(
        mut self,
        mover: &mut Mover,
        begin: f32,
        work: u64,
        best: &mut Option<(Dpa, f32)>,
        control: &Control,
    ) -> Attempt<()> {
        let first_price = ERROR_BITS[0] / (self.examples.len().max(100) as f32 / 100.0).sqrt();
        let mut budget = control.unlimited();
        let mut spent = 0;
        while spent < work {
            let progress = begin + (1.0 - begin) * spent as f32 / work as f32;
            let between = |[first, last]: [f32; 2]| first * libm::powf(last / first, progress);
            let (temperature, error_bits) =
                (between(TEMPERATURES), between([first_price, ERROR_BITS[1]]));
            for _ in 0..16 {
                self.step(mover, temperature, error_bits);
                if self.errors == 0 && best.as_ref().is_none_or(|best| self.bits < best.1) {
                    *best = Some((self.dpa.quotient(|state| state), self.bits));
                }
            }
            spent += self.describer.work as u64;
            budget.spend(std::mem::take(&mut self.describer.work))?;
        }
        Ok(())
    }

    /// The bits of the table, infinite if it must be weak and is not, and its reachable states.
    fn describe(&mut self) -> (f32, u64) {
        let mut reaches = [0_u64; MAX_STATES];
        let (mut reachable, mut pending) = (1_u64, 1_u64);
        while let Some(state) = bits_of(pending).next() {
            reaches[state] =
                self.rows[state].edges.iter().fold(1 << state, |all, edge| all | 1 << edge.0);
            pending = (pending | reaches[state] & !reachable) & !(1 << state);
            reachable |= reaches[state];
        }
        let span = 64 - reachable.leading_zeros() as usize;
        for via in bits_of(reachable) {
            let onward = reaches[via];
            reaches[..span]
                .iter_mut()
                .for_each(|all| *all |= onward & (*all >> via & 1).wrapping_neg());
        }
        // Two states share a component exactly if they reach the same states.
        let mut component = [0; MAX_STATES];
        for state in bits_of(reachable) {
            component[state] =
                reaches.iter().position(|&all| all == reaches[state]).unwrap_or(state);
        }
        self.describer.work += span * span / 2 + 40;
        let is_weak = || {
            let mut signs = [0_u8; MAX_STATES];
            for state in bits_of(reachable) {
                let inner =
                    self.rows[state].edges.iter().filter(|e| component[e.0] == component[state]);
                inner.for_each(|edge| signs[component[state]] |= 1 << (edge.1 % 2));
            }
            !signs.contains(&0b11)
        };
        if self.weak && !is_weak() {
            return (f32::INFINITY, reachable);
        }
        (self.describer.bits(&self.rows, bits_of(reachable), &component), reachable)
    }

    fn swap_rows(&mut self) {
        for &state in &self.changed_rows {
            std::mem::swap(&mut self.rows[state], &mut self.spare_rows[state]);
        }
    }

    fn step(&mut self, mover: &mut Mover, temperature: f32, error_bits: f32) {
        self.changes.clear();
        mover.make_move(&mut self.dpa, &self.reachable, &mut self.changes);
        self.describer.work += 20 + 2 * self.dpa.letters();
        if self.changes.is_empty() {
            return;
        }
        self.affected.fill(0);
        self.changed_rows.clear();
        for &(transition, (target, _)) in &self.changes {
            let only_priority = usize::from(self.dpa.ts.target(transition) == target);
            let users = &self.users[(2 * transition + only_priority) * self.wrong.len()..];
            self.affected.iter_mut().zip(users).for_each(|(all, users)| *all |= users);
            self.changed_rows.push(transition / self.dpa.letters());
        }
        self.changed_rows.sort_unstable();
        self.changed_rows.dedup();
        for &state in &self.changed_rows {
            self.describer.read_row(self.dpa.row(state), &mut self.spare_rows[state]);
        }
        self.swap_rows();
        let (bits, reachable) = self.describe();
        let tolerated_bits = self.bits - bits - temperature * libm::logf(1.0 - mover.random.f32());
        let first_block = mover.below(self.wrong.len().max(1));
        if self.adds_at_most(tolerated_bits / error_bits, first_block) {
            self.commit(bits, reachable);
        } else {
            self.swap_rows();
            for &(transition, step) in self.changes.iter().rev() {
                self.dpa.replace(transition, step);
            }
        }
    }

    /// Whether the affected words gain at most `tolerated` errors. It may say no early, when the
    /// words tried so far are well over.
    fn adds_at_most(&mut self, tolerated: f32, first_block: usize) -> bool {
        const HOPE: f32 = 3.0;
        let curable = self.affected.iter().zip(&self.wrong).map(|(a, w)| (a & w).count_ones());
        let (mut curable, mut added): (u32, f32) = (curable.sum(), 0.0);
        if tolerated + (curable as f32) < 0.0 {
            return false;
        }
        for block in (first_block..self.wrong.len()).chain(0..first_block) {
            let mut is_wrong = |bit: usize| {
                let example = &self.examples[64 * block + bit];
                self.describer.work += 8 + 2 * example.word.letters().len();
                self.dpa.misclassifies(example)
            };
            for bit in bits_of(self.affected[block] & self.wrong[block]) {
                curable -= 1;
                added -= f32::from(!is_wrong(bit));
            }
            let limit = (tolerated.max(0.0) + HOPE).min(tolerated + curable as f32);
            for bit in bits_of(self.affected[block] & !self.wrong[block]) {
                if added > limit {
                    return false;
                }
                added += f32::from(is_wrong(bit));
            }
        }
        added <= tolerated
    }

    /// Makes the table as it stands the current one, and traces the affected words anew.
    fn commit(&mut self, bits: f32, reachable: u64) {
        self.bits = bits;
        self.reachable.clear();
        self.reachable.extend(bits_of(reachable));
        if self.affected.iter().all(|&block| block == 0) {
            return;
        }
        let blocks = self.wrong.len();
        for set in self.users.chunks_exact_mut(blocks).chain([&mut self.wrong[..]]) {
            set.iter_mut().zip(&self.affected).for_each(|(users, affected)| *users &= !affected);
        }
        self.describer.work += self.users.len() / 2;
        for word in members(&self.affected) {
            let Example { word: lasso, positive } = &self.examples[word];
            let (block, bit) = (word / 64, 1 << (word % 64));
            let mut read = |mut state: State, letters: &[usize], for_ever: usize| {
                let mut least = Priority::MAX;
                for &letter in letters {
                    self.users[(2 * (state * self.dpa.letters() + letter) + for_ever) * blocks
                        + block] |= bit;
                    let (target, priority) = self.dpa.step(state, letter);
                    (state, least) = (target, least.min(priority));
                }
                self.describer.work += 4 + letters.len();
                (state, least)
            };
            let (mut state, mut boundaries) = (read(0, lasso.spoke(), 0).0, 0_u64);
            while boundaries >> state & 1 == 0 {
                boundaries |= 1 << state;
                state = read(state, lasso.cycle(), 0).0;
            }
            let (mut at, mut least) = read(state, lasso.cycle(), 1);
            while at != state {
                let (next, priority) = read(at, lasso.cycle(), 1);
                (at, least) = (next, least.min(priority));
            }
            if is_accepting(least) != *positive {
                self.wrong[block] |= bit;
            }
        }
        self.errors = self.wrong.iter().map(|block| block.count_ones() as usize).sum();
    }
}
