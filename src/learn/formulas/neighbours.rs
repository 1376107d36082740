//! Other formulas that fit as well as a given one, and have other languages.

use fastrand::Rng;
use rustc_hash::FxHashSet;

use super::marking::Marker;
use super::moves::Mover;
use super::rule::{Rule, RuleCode};
use super::specification::verdicts;
use crate::learn::problem::Task;
use crate::ltl::Ltl;
use crate::search::{Attempt, Control};
use crate::words::{Example, Lasso, Letter};

/// The words on which languages are told apart. Formulas that agree on them all count as one.
const WITNESSES: usize = 4096;
/// The neighbours that are looked at for each one that is wanted, since most repeat a language.
const TRIES_PER_RIVAL: usize = 300;

/// Short words over few letters each, as the rare cases of most properties are.
fn witnesses(task: &Task, mover: &mut Mover) -> Vec<Example> {
    let word = |_| {
        let own = Vec::from_iter(
            (0..1 + mover.below(6)).map(|_| Letter::new(mover.below(task.letters.len()))),
        );
        let [spoke, cycle] = [0, 1].map(|least| {
            Vec::from_iter((0..least + mover.below(5)).map(|_| own[mover.below(own.len())]))
        });
        Example { word: Lasso::new(&spoke, &cycle), positive: true }
    };
    (0..WITNESSES).map(word).collect()
}

/// Up to `count` formulas that make no mistake that `best` does not, the fewest bits first. They come from
/// `others` and from small changes.
pub(crate) fn rivals(
    best: &Ltl,
    others: Vec<Ltl>,
    count: usize,
    task: &Task,
    marker: &mut Marker,
    work: u64,
    control: &Control,
) -> Attempt<Vec<Ltl>> {
    let (code, allowed, end) =
        (RuleCode::new(task.propositions), marker.mistakes(best), marker.work() + work);
    let bits = |own: &Ltl| code.bits_of_formula(own);
    let mover =
        &mut Mover { random: &mut Rng::with_seed(0), propositions: task.propositions, donors: &[] };
    let mut found = Vec::from_iter(
        [best.clone()]
            .into_iter()
            .chain(others.into_iter().filter(|own| marker.passes(own, &allowed))),
    );
    let mut seen = FxHashSet::from_iter(found.clone());
    while found.len() < count.saturating_mul(TRIES_PER_RIVAL)
        && marker.work() < end
        && control.has_time()?
    {
        let bound = 1 + mover.below(found.len());
        let parent = &found[mover.below(bound) * mover.below(2)];
        let rule =
            if let Ltl::Constant(_) = parent { mover.fresh() } else { Rule::from_ltl(parent) };
        let changed =
            (0..1 + mover.below(2)).fold(rule, |rule, _| mover.changed(&rule)).ltl().simplified();
        if marker.passes(&changed, &allowed) && seen.insert(changed.clone()) {
            found.push(changed);
        }
    }
    found[1..].sort_by_cached_key(|own| bits(own).to_bits());
    let (witnesses, mut languages) = (witnesses(task, mover), FxHashSet::default());
    let mut verdicts = verdicts(&witnesses, task);
    Ok(found
        .into_iter()
        .filter(|own| languages.insert(verdicts(own)))
        .skip(1)
        .take(count)
        .collect())
}
