//! The search for rules that catch contrast words and no real one.
//!
//! Each trial draws contrast words that keep the rules so far, and anneals one more. Or it leaves one rule
//! out and anneals that again, which also shows whether it is still needed.

use super::pieces::Pieces;
use super::sieve::{Scope, sifted};
use super::tuning::TUNING;
use super::words::Contrast;
use automata::search::{Attempt, Control};
use fastrand::Rng;
use learn::members::formulas::{
    Cooling, CostModel, Evaluator, Grid, List, Mover, Rule, RuleCode, Scorer, Slot,
    TUNING as FORMULAS, anneal, grown,
};
use learn::task::Task;
use ltl::{Junction, Ltl};
use rayon::prelude::*;

const TRIALS: usize = 8;
/// The searches of one trial for a new rule, which share the work of drawing.
const ATTEMPTS: usize = 3;
const MAX_RULES: usize = 64;
/// A rule is replaced only by one that is worth this many bits more, or the two would take turns by
/// chance.
const CLEAR_GAIN: f32 = 1.5;

#[derive(Clone, PartialEq)]
pub(super) struct Found {
    pub rule: Rule,
    /// The place of the pieces that speak for it.
    pub kind: usize,
}

pub(super) struct Search<'a> {
    pub task: &'a Task,
    pub variables: &'a [Vec<usize>],
    pub kinds: Vec<Pieces>,
    /// For each proposition, whether it belongs to an input.
    pub is_input: &'a [bool],
    /// The rules that were there before the search. They stay.
    pub known: Vec<Rule>,
    pub found: Vec<Found>,
    pub scorer: Scorer,
}

/// The words of one round.
struct Round {
    kind: usize,
    grid: Grid,
    code: RuleCode,
}

impl Round {
    /// The bits that `rule` saves beyond what it must.
    fn worth(&self, rule: &Rule, contrast: &Contrast, evaluator: &mut Evaluator) -> f32 {
        contrast
            .saving(rule, evaluator)
            .map_or(f32::NEG_INFINITY, |bits| bits - self.code.bits(rule) - TUNING.margin)
    }
}

impl Search<'_> {
    pub fn code(&self, kind: usize) -> RuleCode {
        let pieces = &self.kinds[kind];
        RuleCode::new(self.task).for_pieces(
            pieces.has_finite(),
            pieces.are_beginnings,
            TUNING.price,
        )
    }

    /// Goes on until nothing is gained for a while, or the `work` is done.
    pub fn run(&mut self, work: f64, control: &Control) -> Attempt<()> {
        let mut random = Rng::with_seed(0);
        let mut evaluator = Evaluator::default();
        let mut idle = 0;
        for number in 0.. {
            control.poll()?;
            if (evaluator.work + self.scorer.work()) as f64 >= work
                || idle > TUNING.patience + 2 * self.found.len()
            {
                break;
            }
            let kind = if number % 3 == 2 { self.kinds.len() - 1 } else { 0 };
            let words = self.kinds[kind].drawn(&mut random);
            let round = Round { kind, grid: Grid::new(&words, self.task), code: self.code(kind) };
            evaluator.work += 2
                * 30
                * words.iter().map(|example| example.word.letters().len() as u64).sum::<u64>();
            let of_this_kind = Vec::from_iter(self.found.iter().filter(|entry| entry.kind == kind));
            let trial = |trial: usize| {
                let seed = number * TRIALS + trial;
                // The rules take turns.
                let old = (trial % 2 == 1 && trial / 2 < of_this_kind.len())
                    .then(|| of_this_kind[seed / 2 % of_this_kind.len()].rule.clone());
                let evaluator = &mut Evaluator::default();
                let new =
                    self.trial(&round, old.as_ref(), &mut Rng::with_seed(seed as u64), evaluator);
                (old, new, evaluator.work)
            };
            // With many propositions, one round of trials takes seconds.
            let has_time = |_: &usize| control.poll().is_ok();
            let trials = (0..TRIALS).into_par_iter().with_max_len(1).filter(has_time);
            let trials: Vec<_> = trials.map(trial).collect();
            idle += 1;
            for (old, new, work) in trials {
                // The next step cannot run in parallel, so its work counts twice.
                let before = evaluator.work;
                if new.is_some_and(|new| self.adopt(&round, old, new, &mut random, &mut evaluator))
                {
                    idle = 0;
                }
                evaluator.work += work + (evaluator.work - before);
            }
        }
        Ok(())
    }

    /// Whether `rule` would restrict an input: all that it looks at last are inputs.
    pub fn is_about_inputs(&self, rule: &Rule) -> bool {
        let violation = rule.ltl();
        let conjuncts = violation.under_finally().unwrap_or(&violation).joined_by(Junction::And);
        let furthest = conjuncts.iter().map(Ltl::reach).max();
        let last = conjuncts.iter().filter(|conjunct| Some(conjunct.reach()) == furthest);
        last.flat_map(Ltl::propositions).all(|proposition| self.is_input[proposition])
    }

    fn contrast<'b>(
        &'b self,
        round: &'b Round,
        left_out: Option<&Rule>,
        random: &mut Rng,
        evaluator: &mut Evaluator,
    ) -> Contrast<'b> {
        let applies =
            |rule: &&Rule| Some(*rule) != left_out && round.code.bits(rule) < RuleCode::FORBIDDEN;
        let found = self.found.iter().map(|entry| &entry.rule).filter(applies);
        Contrast::drawn(
            &round.grid,
            self.variables,
            (&Vec::from_iter(self.known.iter().chain(found)), true),
            random,
            evaluator,
        )
    }

    /// A rule that seems better than the `old` one or than none. The old one itself if it seems useless.
    fn trial(
        &self,
        round: &Round,
        old: Option<&Rule>,
        random: &mut Rng,
        evaluator: &mut Evaluator,
    ) -> Option<Rule> {
        let contrast = self.contrast(round, old, random, evaluator);
        let slot = |error_bits| {
            let costs = CostModel {
                code: round.code,
                missed_bits: Some(0.0),
                ..CostModel::new(&contrast.grid, self.task, error_bits, true)
            };
            Slot::new(&List::default(), 0, costs)
        };
        let donors = Vec::from_iter(self.found.iter().map(|entry| entry.rule.clone()));
        let mover = &mut Mover { random, propositions: self.task.propositions, donors: &donors };
        let at_least = old.map_or(0.0, |old| round.worth(old, &contrast, evaluator));
        let mut best = old.filter(|_| at_least < 0.0).cloned();
        let mut most = at_least.max(0.0) + CLEAR_GAIN;
        let mut sifted = (old.is_none() && mover.below(100) < TUNING.sifting)
            .then(|| sifted(&contrast, round.code, self.scope(round, mover), mover, evaluator))
            .flatten();
        for _ in 0..if old.is_some() { 1 } else { ATTEMPTS } {
            // With a low price for errors, a rule can find its words before it is right. A high
            // price then makes it right.
            let lenient = slot([2.0, 8.0, 40.0][mover.below(3)]);
            let start = match old.cloned().or(sifted.take()) {
                Some(known) => known,
                None if mover.below(5) == 0 => mover.fresh(),
                None => grown(&lenient, false, mover, evaluator),
            };
            let heat = FORMULAS.cold + (FORMULAS.hot - FORMULAS.cold) * mover.random.f32();
            let cooling = Cooling { moves: FORMULAS.moves, heat, price: FORMULAS.first_price };
            let mut rule = anneal(start.clone(), &lenient, cooling, mover, evaluator);
            if contrast.saving(&rule, evaluator).is_none() {
                rule =
                    anneal(rule, &slot(200.0), Cooling { price: 1.0, ..cooling }, mover, evaluator);
            }
            for rule in [start, rule].into_iter().filter(|rule| Some(rule) != old) {
                let worth = round.worth(&rule, &contrast, evaluator);
                if worth > most {
                    best = Some(rule);
                    most = worth;
                }
            }
        }
        best
    }

    fn scope(&self, round: &Round, mover: &mut Mover) -> Scope {
        match mover.below(6) {
            0 | 1 if self.kinds[round.kind].are_beginnings => Scope::AtStart,
            2 if !round.grid.is_finite => Scope::InCycle,
            _ => Scope::Anywhere,
        }
    }

    /// Judges `new` on fresh contrast words, since a trial has chosen it for its luck too. True if it is a gain.
    fn adopt(
        &mut self,
        round: &Round,
        old: Option<Rule>,
        new: Rule,
        random: &mut Rng,
        evaluator: &mut Evaluator,
    ) -> bool {
        let old = old.filter(|old| self.found.iter().any(|entry| entry.rule == *old));
        let holds = self.holds(&new, round.kind);
        if !holds || (old.is_none() && self.found.len() >= MAX_RULES) {
            return false;
        }
        let contrast = self.contrast(round, old.as_ref(), random, evaluator);
        let [before, after] = [old.as_ref(), Some(&new)]
            .map(|rule| rule.map_or(0.0, |rule| round.worth(rule, &contrast, evaluator)));
        let is_gain = after > before.max(0.0) + CLEAR_GAIN;
        self.found.retain(|entry| Some(&entry.rule) != old.as_ref() || (before >= 0.0 && !is_gain));
        if is_gain {
            self.found.push(Found { rule: new, kind: round.kind });
            // The old rule may have been another, which is still needed.
            if let Some(old) = old {
                self.adopt(round, None, old, random, evaluator);
            }
        }
        is_gain
    }

    /// Whether `rule` catches no word. If it does, later rounds get a piece of that.
    pub fn holds(&mut self, rule: &Rule, kind: usize) -> bool {
        let formula = rule.ltl();
        let Some((word, start)) = self.scorer.first_caught(rule) else { return true };
        let is_true = |name, letter| self.task.holds(name, letter);
        let refutes = |piece: &_| Ltl::holds_on(&formula, piece, &is_true);
        self.kinds[kind].add_refuting(&self.task.examples.get(word).word, start, refutes);
        false
    }
}
