//! Runs a machine on 256 words at once. This is the learner's hot loop.
//!
//! The words in each state are one vector. The guards of a batch are worked out first, each in a
//! loop over the positions, and the runs then take one "and" and two "or" for each rule and letter.
//! Only bit operations are used, so the result is the same with any vector instructions.
//!
//! The loops are plain `for` loops over indices, since iterator adapters were not always inlined
//! into the function that has the vector instructions enabled.

#![allow(clippy::needless_range_loop)]

use super::machine::{ACCEPT, Guard, MAX_FEATURES, Machine, TERMS};
use super::slices::Batch;
use automata::search::lanes::Lanes;
use multiversion::multiversion;

/// A rule without its guard.
#[derive(Clone, Copy)]
struct Move {
    source: u8,
    target: u8,
}

#[derive(Default)]
pub(crate) struct Evaluator {
    moves: Vec<Move>,
    /// The rules that do not lead to a sink, ordered so that the first one on a cycle decides that
    /// cycle.
    by_priority: Vec<u8>,
    /// For each rule, the words whose verdict it gives. That is the rule into a sink that a word
    /// takes, or else the first rule of least priority on its cycle.
    decided: Vec<Lanes>,
    /// For each rule and position, the words whose letter the rule would take if they were in its
    /// state.
    reads: Vec<Lanes>,
    /// For each named cube and position, the words in which the cube holds.
    terms: Vec<Lanes>,
    /// For each position, the words that no rule of the state has taken yet.
    open: Vec<Lanes>,
    /// For each rule, the words that have taken it in this round of their cycle, or at any time if
    /// it leads to a sink.
    taken: Vec<Lanes>,
    /// The words by state: before a letter, after it, and at the anchor of the cycle detection.
    masks: Vec<[Lanes; 64]>,
    /// An estimate of the vector operations so far.
    pub work: u64,
}

#[multiversion(targets("x86_64+avx2+bmi1+popcnt", "aarch64+neon"))]
fn evaluate(
    evaluator: &mut Evaluator,
    machine: &Machine,
    batch: &Batch,
    tally: &mut [[u32; 2]],
) -> Lanes {
    evaluator.work_out_guards(machine, batch);
    evaluator.run(machine.states(), batch);
    evaluator.count(machine, batch, tally)
}

/// Makes `into` the words of `among` whose letter `guard` admits, at each position.
#[inline(always)]
fn restrict(into: &mut [Lanes], among: &[Lanes], guard: Guard, batch: &Batch, terms: &[Lanes]) {
    let length = into.len();
    let mut atoms = guard.atoms();
    let among = &among[..length];
    if atoms == 0 {
        return into.copy_from_slice(among);
    }
    while atoms != 0 {
        let atom = atoms.trailing_zeros() as usize;
        let is_first = atoms == guard.atoms();
        let plane = match atom.checked_sub(MAX_FEATURES) {
            None => &batch.plane(atom)[..length],
            Some(term) => &terms[term * length..][..length],
        };
        let flip = Lanes::splat(guard.fails >> atom & 1 == 1);
        if is_first {
            for position in 0..length {
                into[position] = among[position] & (plane[position] ^ flip);
            }
        } else {
            for position in 0..length {
                into[position] &= plane[position] ^ flip;
            }
        }
        atoms &= atoms - 1;
    }
}

#[inline(always)]
fn make_room(vectors: &mut Vec<Lanes>, length: usize) -> &mut [Lanes] {
    if vectors.len() < length {
        vectors.resize(length, Lanes::NONE);
    }
    &mut vectors[..length]
}

impl Evaluator {
    /// Prepares for [`Self::wrong_words`] on `machine`.
    pub fn load(&mut self, machine: &Machine) {
        let rules = &machine.rules;
        self.masks.resize(3, [Lanes::NONE; 64]);
        self.moves.clear();
        self.moves.extend(
            rules.iter().map(|rule| Move { source: rule.state, target: rule.outcome.target }),
        );
        self.by_priority.clear();
        self.by_priority
            .extend((0..rules.len() as u8).filter(|&r| !rules[usize::from(r)].outcome.is_sink()));
        self.by_priority.sort_unstable_by_key(|&place| {
            let rule = &rules[usize::from(place)];
            u32::from_be_bytes([0, rule.outcome.priority, u8::from(rule.guard.atoms() == 0), place])
        });
    }

    /// The words of `batch` that the loaded `machine` gets wrong. Adds to the `tally` of each rule
    /// the negative and the positive words that it decides.
    pub fn wrong_words(
        &mut self,
        machine: &Machine,
        batch: &Batch,
        tally: &mut [[u32; 2]],
    ) -> Lanes {
        evaluate(self, machine, batch, tally)
    }

    #[inline(always)]
    fn work_out_guards(&mut self, machine: &Machine, batch: &Batch) {
        let length = batch.active.len();
        let terms = make_room(&mut self.terms, TERMS * length);
        for term in 0..TERMS {
            if machine.terms[term].atoms() != 0 {
                restrict(
                    &mut terms[term * length..][..length],
                    &batch.active,
                    machine.terms[term],
                    batch,
                    &[],
                );
            }
        }
        let reads = make_room(&mut self.reads, machine.rules.len() * length);
        let open = make_room(&mut self.open, length);
        let mut is_first = true;
        for (place, rule) in machine.rules.iter().enumerate() {
            let into = &mut reads[place * length..][..length];
            let among = if is_first { &batch.active[..length] } else { &*open };
            restrict(into, among, rule.guard, batch, terms);
            if rule.guard.atoms() != 0 {
                for position in 0..length {
                    let before = if is_first { batch.active[position] } else { open[position] };
                    open[position] = before ^ into[position];
                }
            }
            is_first = rule.guard.atoms() == 0;
            self.work += ((rule.guard.len() + 2) * (length + 8) / 2) as u64;
        }
    }

    /// Reads the spokes, then rounds of the cycles until each word is in a sink or back where it was
    /// at an anchor. The anchor moves after 1, 2, 4, … rounds, as in Brent's method.
    #[inline(always)]
    fn run(&mut self, states: usize, batch: &Batch) {
        let [now, next, anchor] = &mut self.masks[..] else { unreachable!("a machine is loaded") };
        let taken = make_room(&mut self.taken, self.moves.len());
        let decided = make_room(&mut self.decided, self.moves.len());
        let mut runs = Runs { now, next, taken, moves: &self.moves, reads: &self.reads, states };
        for state in 0..states {
            runs.now[state] = if state == 0 { batch.present } else { Lanes::NONE };
        }
        for rule in 0..decided.len() {
            runs.taken[rule] = Lanes::NONE;
            decided[rule] = Lanes::NONE;
        }
        runs.read(batch, 0..batch.spoke);
        let mut pending = batch.present;
        let mut rounds = 0_usize;
        while !pending.is_empty() {
            if rounds & rounds.wrapping_sub(1) == 0 {
                anchor[..states].copy_from_slice(&runs.now[..states]);
                for &rule in &self.by_priority {
                    runs.taken[usize::from(rule)] = Lanes::NONE;
                }
            }
            runs.read(batch, batch.spoke..batch.active.len());
            let mut running = Lanes::NONE;
            let mut back = Lanes::NONE;
            for state in 0..states {
                running |= runs.now[state];
                back |= runs.now[state] & anchor[state];
            }
            let mut undecided = pending & back;
            for &rule in &self.by_priority {
                decided[usize::from(rule)] |= undecided & runs.taken[usize::from(rule)];
                undecided &= !runs.taken[usize::from(rule)];
            }
            pending &= running & !back;
            rounds += 1;
        }
        let steps = batch.spoke + 4 + rounds * (batch.active.len() - batch.spoke + 2);
        self.work += (steps * (self.moves.len() + states / 2 + 3)) as u64;
    }

    #[inline(always)]
    fn count(&self, machine: &Machine, batch: &Batch, tally: &mut [[u32; 2]]) -> Lanes {
        let mut accepted = Lanes::NONE;
        for (place, rule) in machine.rules.iter().enumerate() {
            let outcome = rule.outcome;
            let (words, accepts) = match outcome.is_sink() {
                true => (self.taken[place], outcome.target == ACCEPT),
                false => (self.decided[place], outcome.priority % 2 == 0),
            };
            accepted |= words & Lanes::splat(accepts);
            tally[place][0] += (words & !batch.positive).count();
            tally[place][1] += (words & batch.positive).count();
        }
        accepted ^ batch.positive
    }
}

struct Runs<'a> {
    now: &'a mut [Lanes; 64],
    next: &'a mut [Lanes; 64],
    taken: &'a mut [Lanes],
    moves: &'a [Move],
    reads: &'a [Lanes],
    states: usize,
}

impl Runs<'_> {
    /// A word that arrives in a sink is simply in no state any more, and is never looked at again.
    #[inline(always)]
    fn read(&mut self, batch: &Batch, positions: std::ops::Range<usize>) {
        let length = batch.active.len();
        let taken = &mut self.taken[..self.moves.len()];
        for position in positions {
            let waiting = !batch.active[position];
            for state in 0..self.states.min(64) {
                self.next[state] = self.now[state] & waiting;
            }
            for rule in 0..self.moves.len() {
                let Move { source, target } = self.moves[rule];
                let moving =
                    self.now[usize::from(source) % 64] & self.reads[rule * length + position];
                self.next[usize::from(target) % 64] |= moving;
                taken[rule] |= moving;
            }
            std::mem::swap(&mut self.now, &mut self.next);
        }
    }
}
