//! The search for rules that catch contrast words and no real one.
//!
//! Each trial draws contrast words that keep the rules so far, and anneals one more. Or it leaves one rule
//! out and anneals that again, which also shows whether it is still needed.
//!
//! Before that, all pairs of literals are tried for never holding at once. Those are what people look for
//! first, so they stay even if a longer rule takes them in.

use fastrand::Rng;
use rayon::prelude::*;

use super::super::annealing::{Cooling, anneal};
use super::super::evaluator::Evaluator;
use super::super::grid::Grid;
use super::super::growth::grown;
use super::super::list::{List, Scales, Slot};
use super::super::marking::Marker;
use super::super::moves::Mover;
use super::super::rule::{Node, Rule, RuleCode};
use super::super::tuning::TUNING as FORMULAS;
use super::contrast::Contrast;
use super::pieces::Pieces;
use super::sieve::{Scope, sifted};
use super::tuning::TUNING;
use crate::learn::problem::Task;
use crate::ltl::{Ltl, Shown};
use crate::search::bits::log2;
use crate::search::{Attempt, Control};

const TRIALS: usize = 8;
/// The searches of one trial for a new rule, which share the work of drawing.
const ATTEMPTS: usize = 3;
const MAX_RULES: usize = 64;
/// The pairs that are judged, the most promising first. Each takes a drawing of contrast words.
const MAX_PAIRS: usize = 150;
/// A rule gives way only to one that is worth so many bits more, or the two would take turns by chance.
const CLEAR_GAIN: f32 = 1.5;

#[derive(Clone, PartialEq)]
pub(super) struct Found {
    pub rule: Rule,
    /// The place of the pieces that speak for it.
    pub kind: usize,
}

pub(super) struct Miner<'a> {
    pub task: &'a Task,
    pub variables: &'a [Vec<usize>],
    pub kinds: Vec<Pieces>,
    /// The rules about one variable, and the pairs. They stay.
    pub counted: Vec<Rule>,
    pub pairs: Vec<Rule>,
    pub found: Vec<Found>,
    pub marker: Marker,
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

impl Miner<'_> {
    pub fn code(&self, kind: usize) -> RuleCode {
        let pieces = &self.kinds[kind];
        RuleCode::new(self.task).for_pieces(
            pieces.has_finite(),
            pieces.are_beginnings,
            TUNING.price,
        )
    }

    /// Goes on until nothing is gained for a while, or the `work` is done.
    pub fn search(&mut self, work: f64, control: &Control) -> Attempt<()> {
        let (mut random, mut evaluator, mut idle) = (Rng::with_seed(0), Evaluator::default(), 0);
        for number in 0.. {
            control.poll()?;
            if (evaluator.work + self.marker.work()) as f64 >= work
                || idle > TUNING.patience + 2 * self.found.len()
            {
                break;
            }
            let kind = if number % 3 == 2 { self.kinds.len() - 1 } else { 0 };
            let words = self.kinds[kind].drawn(&mut random);
            let round = Round { kind, grid: Grid::new(&words, self.task), code: self.code(kind) };
            evaluator.work +=
                2 * 30 * words.iter().map(|own| own.word.letters().len() as u64).sum::<u64>();
            if number == 0 {
                self.add_pairs(&round, &mut random, &mut evaluator, control)?;
            }
            let own = Vec::from_iter(self.found.iter().filter(|own| own.kind == kind));
            let trial = |trial: usize| {
                let seed = number * TRIALS + trial;
                // The rules take turns.
                let old = (trial % 2 == 1 && trial / 2 < own.len())
                    .then(|| own[seed / 2 % own.len()].rule.clone());
                let evaluator = &mut Evaluator::default();
                let new =
                    self.trial(&round, old.as_ref(), &mut Rng::with_seed(seed as u64), evaluator);
                (old, new, evaluator.work)
            };
            let trials: Vec<_> = (0..TRIALS).into_par_iter().with_max_len(1).map(trial).collect();
            idle += 1;
            for (old, new, work) in trials {
                // What follows has only one core.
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

    fn add_pairs(
        &mut self,
        round: &Round,
        random: &mut Rng,
        evaluator: &mut Evaluator,
        control: &Control,
    ) -> Attempt<()> {
        let contrast = self.contrast(round, None, random, evaluator);
        let literals = |variable: &[usize]| {
            Vec::from_iter(
                variable
                    .iter()
                    .flat_map(|&name| [1, 0].map(|value| Node::Literal((2 * name + value) as u16))),
            )
        };
        let mut pairs = Vec::new();
        // They are few, so naming one of them takes fewer bits than the code for all rules gives it.
        let least = log2(2 * self.task.propositions * self.task.propositions) + TUNING.margin;
        for (place, variable) in self.variables.iter().enumerate() {
            control.poll()?;
            let others =
                Vec::from_iter(self.variables[place + 1..].iter().flat_map(|own| literals(own)));
            for (first, &second) in literals(variable)
                .into_iter()
                .flat_map(|own| others.iter().map(move |other| (own, other)))
            {
                let rule = Rule::of(&[&[first, second, Node::And, Node::Finally]]);
                let saving = contrast.saving(&rule, evaluator).filter(|&bits| bits > least / 2.0);
                pairs.extend(saving.map(|bits| (bits, rule)));
            }
        }
        pairs.sort_by(|a, b| b.0.total_cmp(&a.0));
        for (_, rule) in pairs.into_iter().take(MAX_PAIRS) {
            control.poll()?;
            let contrast = self.contrast(round, None, random, evaluator);
            if contrast.saving(&rule, evaluator) > Some(least) && self.holds(&rule, round.kind) {
                self.pairs.push(rule);
            }
        }
        Ok(())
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
        let all =
            self.counted.iter().chain(&self.pairs).chain(self.found.iter().map(|own| &own.rule));
        Contrast::drawn(
            &round.grid,
            self.variables,
            (&Vec::from_iter(all.filter(applies)), true),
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
            let scales = Scales {
                code: round.code,
                missed_bits: Some(0.0),
                ..Scales::new(&contrast.grid, self.task, error_bits, true)
            };
            Slot::new(&List::default(), 0, scales)
        };
        let donors = Vec::from_iter(self.found.iter().map(|own| own.rule.clone()));
        let mover = &mut Mover { random, propositions: self.task.propositions, donors: &donors };
        let at_least = old.map_or(0.0, |old| round.worth(old, &contrast, evaluator));
        let (mut best, mut most) =
            (old.filter(|_| at_least < 0.0).cloned(), at_least.max(0.0) + CLEAR_GAIN);
        let mut sifted = (old.is_none() && mover.below(100) < TUNING.sifting)
            .then(|| sifted(&contrast, round.code, self.scope(round, mover), mover, evaluator))
            .flatten();
        for _ in 0..if old.is_some() { 1 } else { ATTEMPTS } {
            // Leniency lets a rule find its words before it is right. Strictness then makes it right.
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
                    (best, most) = (Some(rule), worth);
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
        let old = old.filter(|old| self.found.iter().any(|own| own.rule == *old));
        let holds = self.holds(&new, round.kind);
        if !holds || (old.is_none() && self.found.len() >= MAX_RULES) {
            return false;
        }
        let contrast = self.contrast(round, old.as_ref(), random, evaluator);
        let [before, after] = [old.as_ref(), Some(&new)]
            .map(|rule| rule.map_or(0.0, |rule| round.worth(rule, &contrast, evaluator)));
        let is_gain = after > before.max(0.0) + CLEAR_GAIN;
        self.found.retain(|own| Some(&own.rule) != old.as_ref() || (before >= 0.0 && !is_gain));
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
        let Some((word, start)) = self.marker.first_caught(rule) else { return true };
        let is_true = |name, letter| self.task.holds(name, letter);
        let refutes = |piece: &_| Ltl::shown(&formula, piece, &is_true)[0] == Shown::True;
        self.kinds[kind].add_refuting(&self.task.examples.get(word).word, start, refutes);
        false
    }
}
