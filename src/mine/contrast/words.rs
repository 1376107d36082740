//! Contrast words: what the words would look like if no further rule held.
//!
//! Each begins as a copy of a real word. A move overwrites some steps of some variables with those from
//! elsewhere in the sample, and is taken back where it breaks a known rule. The steps just before and after
//! must agree. So each variable keeps how often it has a value and how long it stays there, and loses only
//! its ties to the others.

use super::tuning::TUNING;
use automata::search::bits::subset_bits;
use automata::search::lanes::{LANES, Lanes};
use fastrand::Rng;
use learn::members::formulas::{Evaluator, Grid, Rule, WordSet};
use ltl::Operator;

/// No drawing takes more moves, whatever the number of variables.
const MOST_MOVES: usize = 3000;

pub(super) struct Contrast<'a> {
    /// The real words as positive words, and copies of them as negative words.
    real: &'a Grid,
    /// The same grid, with contrast words in place of the copies.
    pub grid: Grid,
    variables: &'a [Vec<usize>],
    /// A batch, a proposition, a row, and the lanes in which the last move has flipped it.
    flips: Vec<(usize, usize, usize, Lanes)>,
}

fn below(random: &mut Rng, bound: usize) -> usize {
    random.u32(..bound as u32) as usize
}

impl<'a> Contrast<'a> {
    /// Contrast words that none of the `rules` catches. Unless `keeps_steps`, a variable may also go from
    /// any value to any other.
    pub fn drawn(
        real: &'a Grid,
        variables: &'a [Vec<usize>],
        (rules, keeps_steps): (&[&Rule], bool),
        random: &mut Rng,
        evaluator: &mut Evaluator,
    ) -> Self {
        let mut this = Self { real, grid: real.clone(), variables, flips: Vec::new() };
        let rows = real.batches.iter().map(|batch| batch.rows.len()).sum::<usize>();
        let values = variables.len() * rows / real.batches.len().max(1);
        let mut is_moved = vec![false; real.propositions];
        // Some words stay nearer to their real ones, so that they break just one rule.
        let slow = Vec::from_iter(real.batches.iter().map(|_| Lanes::random(random)));
        for done in 0..((TUNING.moves * values as f32) as usize).min(MOST_MOVES) {
            let moved = this.some_propositions(rules, random);
            for (number, &slow) in slow.iter().enumerate() {
                let lanes = real.signed[0].0[number]
                    & if done % 4 == 0 { Lanes::splat(true) } else { !slow };
                this.overwrite(number, lanes, &moved, keeps_steps, random);
            }
            evaluator.work += 100 + (real.batches.len() * 40 + this.flips.len() * 15) as u64;
            moved.iter().for_each(|&proposition| is_moved[proposition] = true);
            let is_moved_in = |node: &Operator| matches!(node, Operator::Literal(code) if is_moved[usize::from(code / 2)]);
            let mut broken = WordSet::none(real.signed[0].0.len() * LANES);
            for rule in rules.iter().filter(|rule| rule.0.iter().any(is_moved_in)) {
                broken = &broken | evaluator.caught(rule, &this.grid);
            }
            for (batch, proposition, row, lanes) in this.flips.drain(..) {
                this.grid.flip(proposition, row, lanes & broken.0[batch]);
            }
            moved.iter().for_each(|&proposition| is_moved[proposition] = false);
        }
        this
    }

    /// The propositions of one random variable, or of several. Variables that rules tie together
    /// can only move together.
    fn some_propositions(&self, rules: &[&Rule], random: &mut Rng) -> Vec<usize> {
        let mut chosen = vec![below(random, self.variables.len())];
        for _ in 0..[0, 0, 0, 1, 2, 6][below(random, 6)] {
            let variables_of = |rule: &Rule| {
                let of = |node: &Operator| match node {
                    Operator::Literal(code) => self
                        .variables
                        .iter()
                        .position(|propositions| propositions.contains(&usize::from(code / 2))),
                    _ => None,
                };
                Vec::from_iter(rule.0.iter().filter_map(of))
            };
            let tied =
                (0..rules.len().min(8)).map(|_| variables_of(rules[below(random, rules.len())]));
            let tied =
                { tied }.find(|group| group.iter().any(|variable| chosen.contains(variable)));
            chosen.extend(tied.map(|group| group[below(random, group.len())]));
        }
        chosen.sort_unstable();
        chosen.dedup();
        chosen.into_iter().flat_map(|variable| self.variables[variable].iter().copied()).collect()
    }

    /// Makes one move in some `lanes` of the batch with this `number`.
    fn overwrite(
        &mut self,
        number: usize,
        mut lanes: Lanes,
        moved: &[usize],
        keeps_steps: bool,
        random: &mut Rng,
    ) {
        let real = self.real;
        let rows = &self.real.batches[number].rows;
        let length = [1, 1, 1, 2, 2, 3, 5, 12][below(random, 8)].min(rows.len());
        let target = below(random, rows.len() - length + 1);
        let [before, after] = [target > 0, target + length < rows.len()].map(usize::from);
        let source = before + below(random, rows.len() - length - before - after + 1);
        let target = rows.start + target;
        let source = rows.start + source;
        let turn = below(random, LANES);
        let words = (real.signed[0].0[number] | real.signed[1].0[number]).turned(turn);
        let is_known = |row: usize| words & !real.unknown[row].turned(turn);
        let differs = |grid: &Grid, proposition: usize, here: usize, other: usize| {
            let code = 2 * proposition as u16 + 1;
            grid.literal(code)[here] ^ real.literal(code)[other].turned(turn)
        };
        let edges = [
            (before, target.wrapping_sub(1), source.wrapping_sub(1)),
            (after, target + length, source + length),
        ];
        for (_, here, other) in edges.into_iter().filter(|edge| edge.0 == 1 && keeps_steps) {
            let agree = moved
                .iter()
                .fold(is_known(other), |all, &p| all & !differs(&self.grid, p, here, other));
            lanes &= agree | real.unknown[here];
        }
        (0..length).for_each(|step| lanes &= is_known(source + step) | real.unknown[target + step]);
        for (step, &proposition) in
            (0..length).flat_map(|step| moved.iter().map(move |proposition| (step, proposition)))
        {
            let row = target + step;
            let flipped =
                lanes & !real.unknown[row] & differs(&self.grid, proposition, row, source + step);
            if !flipped.is_empty() {
                self.grid.flip(proposition, row, flipped);
                self.flips.push((number, proposition, row, flipped));
            }
        }
    }

    /// The bits that `rule` saves in telling the real words from the contrast words, if it catches no real one.
    pub fn saving(&self, rule: &Rule, evaluator: &mut Evaluator) -> Option<f32> {
        let [contrasts, reals] = &self.grid.signed;
        let caught = evaluator.caught(rule, &self.grid);
        (reals.count_shared(caught) == 0).then(|| self.saving_by(contrasts.count_shared(caught)))
    }

    /// The bits that a rule saves if it catches this many contrast `words`.
    pub fn saving_by(&self, words: u32) -> f32 {
        let [contrasts, reals] = self.grid.signed.each_ref().map(WordSet::count);
        subset_bits(contrasts, reals) - subset_bits(contrasts - words, reals)
    }
}
