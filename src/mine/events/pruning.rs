//! Gives each ban the simplest latch, and drops the bans that other rules have made useless.
//!
//! The search picks one latch for many bans at once. For a single ban, some of its events are then needless.

use std::cmp::Reverse;

use super::latch::{Latch, Rule};
use super::positions::Positions;
use super::scoring::Scorer;
use super::tuning::TUNING;
use automata::search::bits::log2;
use automata::words::StepSet;
use indexmap::IndexMap;
use rayon::prelude::*;

/// The `rules` with only the bans that still pay. Each latch is set by the start or by events, and not by both.
/// The `scorer` has some of the runs, and `all` has every run.
pub(super) fn pruned(rules: &[Rule], scorer: &Scorer, all: &Positions) -> Vec<Rule> {
    let least = TUNING.kept_share * scorer.ban_price();
    // A list of what can come next costs nothing more for each event that it leaves out.
    let is_list = |rule: &Rule| rule.latch.clearers.is_none() && 2 * rule.bans.len() > scorer.end;
    let bans_of = |event: usize| {
        let banning = rules.iter().filter(|rule| rule.bans.iter().any(|ban| ban.0 == event));
        let halves = banning
            .flat_map(|rule| rule.latch.halves().into_iter().map(|latch| (latch, is_list(rule))));
        let mut bans = Vec::from_iter(halves.map(|(latch, is_free)| Ban {
            region: scorer.positions.under(&latch),
            latch,
            is_free,
        }));
        drop_useless(&mut bans, event, least, &scorer.positions);
        for place in 0..bans.len() {
            if !bans[place].is_free {
                simplify(&mut bans, place, event, scorer, all);
            }
        }
        let savings = drop_useless(&mut bans, event, least, &scorer.positions);
        Vec::from_iter(bans.into_iter().map(|ban| ban.latch).zip(savings))
    };
    let kept: Vec<_> = (0..=scorer.end).into_par_iter().map(bans_of).collect();
    let mut by_latch = IndexMap::<Latch, Vec<(usize, f32)>>::new();
    for (event, bans) in kept.into_iter().enumerate() {
        for (latch, bits) in bans {
            let known = by_latch.entry(latch).or_default();
            known.extend(known.last().is_none_or(|last| last.0 != event).then_some((event, bits)));
        }
    }
    let pays = |rule: &Rule| {
        rule.bans.iter().map(|&(_, bits)| bits).sum::<f32>() >= least.max(f32::MIN_POSITIVE)
    };
    by_latch.into_iter().map(|(latch, bans)| Rule { latch, bans }).filter(pays).collect()
}

/// One latch that bans the event at hand.
struct Ban {
    latch: Latch,
    /// The positions at which it is set.
    region: StepSet,
    is_free: bool,
}

/// Drops the `bans` of `event` that save less than the `least` bits, the weakest first. Returns what the others save.
fn drop_useless(bans: &mut Vec<Ban>, event: usize, least: f32, positions: &Positions) -> Vec<f32> {
    loop {
        let savings = marginal_savings(
            &Vec::from_iter(bans.iter().map(|ban| &ban.region)),
            &positions.of_event[event],
        );
        let by_worth = |&a: &usize, &b: &usize| {
            let size = |place: usize| Reverse(bans[place].latch.size());
            savings[a].total_cmp(&savings[b]).then(size(a).cmp(&size(b)))
        };
        match (0..bans.len())
            .rev()
            .filter(|&place| !bans[place].is_free && savings[place] < least)
            .min_by(by_worth)
        {
            Some(place) => drop(bans.remove(place)),
            None => return savings,
        }
    }
}

/// Takes each clearer from a ban that it holds without, and each setter that adds nothing to the other `bans`.
fn simplify(bans: &mut [Ban], place: usize, event: usize, scorer: &Scorer, all: &Positions) {
    let exceptions = |latch: &Latch, positions: &Positions| {
        positions.under(latch).count_shared(&positions.of_event[event])
    };
    let mut latch = bans[place].latch.clone();
    for clearer in latch.clearers.clone().into_iter().flatten() {
        let mut stricter = latch.clone();
        stricter
            .clearers
            .iter_mut()
            .for_each(|clearers| clearers.retain(|&other| other != clearer));
        if [&scorer.positions, all]
            .into_iter()
            .all(|positions| exceptions(&stricter, positions) == exceptions(&latch, positions))
        {
            latch = stricter;
        }
    }
    let others = (0..bans.len()).filter(|&other| other != place);
    let elsewhere = others.fold(StepSet::filled(scorer.positions.length(), false), |set, other| {
        set | &bans[other].region
    });
    let banned = |latch: &Latch| (scorer.positions.under(latch) | &elsewhere).count();
    for setter in latch.setters.clone() {
        let mut shorter = latch.clone();
        shorter.setters.retain(|&other| other != setter);
        if !shorter.setters.is_empty() && banned(&shorter) == banned(&latch) {
            latch = shorter;
        }
    }
    bans[place].region = scorer.positions.under(&latch);
    bans[place].latch = latch;
}

/// The bits that each of the `regions` saves by banning an event with these `occurrences`, given the others.
fn marginal_savings(regions: &[&StepSet], occurrences: &StepSet) -> Vec<f32> {
    let mut once = StepSet::filled(occurrences.length(), false);
    let mut twice = once.clone();
    for &region in regions {
        twice = twice | &(once.clone() & region);
        once = once | region;
    }
    let room = (once.length() - once.count()).max(1);
    let alone = once & &!twice;
    regions
        .iter()
        .map(|region| {
            occurrences.count() as f32
                * (log2(room + region.count_shared(&alone) as usize) - log2(room))
        })
        .collect()
}
