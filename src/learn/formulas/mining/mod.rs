//! The properties that positive words keep more often than chance would.
//!
//! Chance is stood for by `contrast` words. A rule that catches many of those and no real word makes the
//! sample that much likelier, and is kept if this saves more bits than the rule takes. Contrast words keep the
//! rules found so far, so a rule earns only what it adds to them. Long words count as many `pieces`.

mod contrast;
mod evidence;
mod pieces;
mod search;
mod sieve;
mod steps;
mod tuning;

use std::time::Instant;

use self::pieces::Pieces;
use self::search::{Found, Miner};
use self::tuning::TUNING;
use super::marking::Marker;
use super::rule::Rule;
use crate::error::Result;
use crate::learn::problem::{Evidence, Task};
use crate::ltl::Ltl;
use crate::search::{Control, Stop};

pub(crate) struct Property {
    pub formula: Ltl,
    pub evidence: Evidence,
}

/// The strongest first. All words of `task` must be positive. Its propositions make up the `variables`.
pub(crate) fn mined(
    task: &Task,
    variables: &[Vec<usize>],
    effort: f64,
    control: &Control,
) -> Result<Vec<Property>> {
    if task.examples.is_empty() || variables.is_empty() {
        return Ok(Vec::new());
    }
    let (began, kinds, marker) = (Instant::now(), Pieces::of(task), Marker::new(task));
    let mut miner = Miner {
        task,
        variables,
        kinds,
        counted: Vec::new(),
        pairs: Vec::new(),
        found: Vec::new(),
        marker,
    };
    let mut properties =
        Vec::from_iter(variables.iter().flat_map(|own| steps::properties_of(own, task)));
    let code = miner.code(0);
    properties.retain(|(formula, bits)| {
        let rule =
            (!matches!(formula, Ltl::Constant(_))).then(|| Rule::from_ltl(&formula.negated()));
        let rule =
            rule.filter(|rule| *bits > code.bits(rule) + TUNING.margin && miner.holds(rule, 0));
        rule.map(|rule| miner.counted.push(rule)).is_some()
    });
    if let Err(Stop::Failed(error)) = miner.search(effort * TUNING.work, control) {
        return Err(error);
    }
    let (first, wanted) = (
        Vec::from_iter(miner.pairs.iter().chain(&miner.counted)),
        Vec::from_iter(0..miner.pairs.len()),
    );
    let bits = evidence::savings(&first, &wanted, &miner.kinds[0], variables, task);
    properties.extend(miner.pairs.iter().map(|rule| rule.ltl().negated()).zip(bits));
    properties.extend(weighed(&miner));
    control.record("mining", began, 0, &format!("{} properties", properties.len()));
    properties.sort_by(|a, b| b.1.total_cmp(&a.1).then_with(|| a.0.cmp(&b.0)));
    let property = |(formula, bits): (Ltl, f32)| {
        let evidence = Evidence { tests: evidence::tests(&formula, task), bits: bits.into() };
        Property { formula, evidence }
    };
    Ok(properties.into_iter().map(property).collect())
}

/// The rules found as single properties, each with the bits that it saves on the whole sample. Those that
/// add too little go one by one, since two may each make the other needless.
fn weighed(miner: &Miner) -> Vec<(Ltl, f32)> {
    let split = |own: &Found| {
        own.rule.cases().into_iter().map(|rule| Found { rule, ..*own }).collect::<Vec<_>>()
    };
    let mut found = Vec::from_iter(miner.found.iter().flat_map(split));
    let savings = |found: &[Found], wanted: &[usize], kind: usize| {
        let rules = Vec::from_iter(
            found.iter().map(|own| &own.rule).chain(&miner.pairs).chain(&miner.counted),
        );
        evidence::savings(&rules, wanted, &miner.kinds[kind], miner.variables, miner.task)
    };
    let mut bits = vec![0.0; found.len()];
    for kind in 0..miner.kinds.len() {
        let wanted = Vec::from_iter((0..found.len()).filter(|&own| found[own].kind == kind));
        wanted
            .iter()
            .zip(savings(&found, &wanted, kind))
            .for_each(|(&own, saved)| bits[own] = saved);
    }
    let mut has_dropped = false;
    for place in (0..found.len()).rev() {
        // It shares some of its nodes with the other cases of its rule.
        let least = miner.code(found[place].kind).bits(&found[place].rule) / 2.0;
        if bits[place] < least && has_dropped {
            bits[place] = savings(&found, &[place], found[place].kind)[0];
        }
        if bits[place] < least {
            (has_dropped, _, _) = (true, found.remove(place), bits.remove(place));
        }
    }
    let property = |Found { rule, kind }: Found| {
        let property = rule.ltl().negated();
        // Without a loop, no piece has shown anything of what must happen in the end.
        let is_finite = miner.kinds[kind].all.iter().all(|piece| piece.is_finite());
        if is_finite { property.weakened() } else { property }.simplified()
    };
    found.into_iter().map(property).zip(bits).collect()
}
