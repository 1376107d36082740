//! The words whose signs would decide between a list of rules and its rivals.
//!
//! A rival differs from the list in one rule, gives all known words the same signs, and is not much longer. A random
//! walk from each rule meets such rivals. The best question is the word on which the most of them disagree with the list.

use automata::search::luck;
use automata::words::Example;
use fastrand::Rng;

use super::evaluator::Evaluator;
use super::familiar::familiar_rules;
use super::grid::Grid;
use super::hypothesis::{RuleList, working_set};
use super::moves::Mover;
use super::rule::{MAX_NODES, Rule, RuleCode};
use super::tuning::TUNING;
use super::word_set::WordSet;
use crate::task::Task;

/// The moves for all rules of a list together.
const MOST_MOVES: usize = 20_000;
/// After so many moves, a walk starts from its rule again.
const LONGEST_WALK: usize = 100;

struct Rival {
    /// How plausible it is, if the list itself has 1.
    weight: f32,
    /// The words to choose from that it gives the other sign.
    disputed: WordSet,
}

/// One rule of the list, on the words of one grid.
struct Place<'a> {
    grid: &'a Grid,
    caught: WordSet,
    /// The words whose sign depends on whether the rule catches them.
    decisive: WordSet,
}

impl Place<'_> {
    /// The words that get the other sign with `rule` in this place.
    fn disputed(&self, rule: &Rule, evaluator: &mut Evaluator) -> WordSet {
        &(evaluator.caught(rule, self.grid) ^ &self.caught) & &self.decisive
    }
}

impl RuleList {
    /// Up to `count` places among the `words`, which are over the `letters`, the best question first. The rivals
    /// agree with this list on the words of `task`.
    pub fn telling_words(
        &self,
        words: &[Example],
        letters: &Task,
        task: &Task,
        count: usize,
        random: &mut Rng,
    ) -> Vec<usize> {
        let known = Grid::new(working_set(task).examples(), task);
        let choice = Grid::new(words, letters);
        let donors = Vec::from_iter(self.rules.iter().map(|(rule, _)| rule.clone()));
        let mover = &mut Mover { random, propositions: task.propositions, donors: &donors };
        let familiar = familiar_rules(task);
        let code = RuleCode::new(task);
        let places = self.places(&known).into_iter().zip(self.places(&choice));
        let moves = TUNING.rival_moves.min(MOST_MOVES / donors.len().max(1));
        let mut rivals = Vec::new();
        for (rule, (known, choice)) in
            donors.iter().zip(places).filter(|it| !familiar.contains(it.0))
        {
            rivals.extend(rivals_of(rule, &known, &choice, code, moves, mover));
        }
        let mut chosen = Vec::new();
        while chosen.len() < count && !rivals.is_empty() {
            let mut weights = vec![0.0; choice.lanes.iter().max().map_or(0, |last| last + 1)];
            for Rival { weight, disputed } in &rivals {
                disputed.lanes().for_each(|lane| weights[lane] += weight);
            }
            let weight = |word: &usize| weights[choice.lanes[*word]];
            let best = (0..words.len()).rev().max_by(|a, b| weight(a).total_cmp(&weight(b)));
            let best = best.expect("a rival disputes some word");
            if weight(&best) < TUNING.least_doubt {
                break;
            }
            rivals.retain(|rival| !rival.disputed.contains(choice.lanes[best]));
            chosen.push(best);
        }
        chosen
    }

    fn places<'a>(&self, grid: &'a Grid) -> Vec<Place<'a>> {
        let evaluator = &mut Evaluator::default();
        let all = grid.all();
        // Going backwards, these are the words that the later rules accept.
        let mut accepted = all.clone();
        if !self.otherwise {
            accepted.remove(&all);
        }
        let mut places: Vec<Place> = Vec::new();
        for (rule, sign) in self.rules.iter().rev() {
            let caught = evaluator.caught(rule, grid) & &all;
            places.iter_mut().for_each(|later| later.decisive = &later.decisive - &caught);
            let decisive = if *sign { &all - &accepted } else { accepted.clone() };
            accepted = if *sign { &accepted | &caught } else { &accepted - &caught };
            places.push(Place { grid, caught, decisive });
        }
        places.reverse();
        places
    }
}

/// The rivals that a random walk from `rule` meets. Of those that dispute the same words, the shortest stands for all.
fn rivals_of(
    rule: &Rule,
    known: &Place,
    choice: &Place,
    code: RuleCode,
    moves: usize,
    mover: &mut Mover,
) -> Vec<Rival> {
    let evaluator = &mut Evaluator::default();
    let first_bits = code.bits(rule);
    let mut rivals: Vec<Rival> = Vec::new();
    let mut current = rule.clone();
    for step in 0..moves {
        if step % LONGEST_WALK == 0 {
            current = rule.clone();
        }
        let changed = mover.changed(&current);
        let extra_bits = code.bits(&changed) - first_bits;
        if changed.0.len() > MAX_NODES
            || extra_bits > TUNING.rival_bits
            || !known.disputed(&changed, evaluator).is_empty()
        {
            continue;
        }
        let weight = libm::exp2f(-extra_bits.max(0.0) / TUNING.rival_heat);
        let disputed = choice.disputed(&changed, evaluator);
        match rivals.iter_mut().find(|rival| rival.disputed == disputed) {
            Some(same) => same.weight = same.weight.max(weight),
            None if !disputed.is_empty() => rivals.push(Rival { weight, disputed }),
            None => {}
        }
        if code.bits(&changed) < code.bits(&current) + 2.0 * TUNING.rival_heat * luck(mover.random)
        {
            current = changed;
        }
    }
    rivals
}
