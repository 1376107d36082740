//! From the best list of rules to the formula that is shown: consistent, and as short as can be found.

use std::time::Instant;

use super::ranking::Ranking;
use super::team::Team;
use crate::error::Result;
use crate::learn::formulas::{
    Marker, RuleCode, Specification, pruned, rivals, shortest, with_exceptions, with_more_rules,
};
use crate::learn::problem::{Hypothesis, Options, Task};
use crate::ltl::{Ltl, Written};
use crate::search::{Attempt, Control, Stop, optional};

/// The work of each of the steps after the search, in nanoseconds.
const MENDING: f64 = 1e9;
const PRUNING: f64 = 5e8;
const ENUMERATING: f64 = 3e8;
const RIVALS: f64 = 4e8;
/// A longer formula is too large to evaluate in one piece. It lists exceptions, and no one will read it.
pub(crate) const MOST_NODES: usize = 3000;

pub(crate) struct Phrased {
    pub formula: Ltl,
    /// The words that had to be set right one by one.
    pub exceptions: usize,
    /// Whether no consistent formula has fewer nodes.
    pub is_shortest: bool,
    pub rivals: Vec<Ltl>,
    /// That of the search's best hypothesis.
    pub score: f32,
    pub memorizes: bool,
}

/// Whatever a step has given, unless the time is up or its work is spent.
fn if_done<T>(attempt: Attempt<T>) -> Result<Option<T>> {
    match optional(attempt) {
        Err(Stop::Failed(error)) => Err(error),
        other => Ok(other.unwrap_or(None)),
    }
}

/// The best hypothesis of the `team`, and the work that it took.
pub(crate) fn searched(
    task: &Task,
    team: &mut Team,
    effort: f64,
    control: &Control,
) -> Result<(Option<Hypothesis>, f64)> {
    let mut ranking = Ranking::new(task, control.limits);
    let work = team.compete(&mut ranking, effort, control)?;
    Ok((ranking.standing.best, work))
}

pub(crate) fn phrased(
    task: &Task,
    options: &Options,
    team: &mut Team,
    marker: &mut Marker,
    control: &Control,
) -> Result<Phrased> {
    let mut ranking = Ranking::new(task, control.limits);
    ranking.others = (options.top > 1).then(Vec::new);
    team.compete(&mut ranking, options.effort, control)?;
    let (best, work) =
        (ranking.standing.best.as_ref(), |amount: f64| (amount * options.effort) as u64);
    let specification = best.and_then(Specification::of);
    let constant = Ltl::Constant(2 * task.examples.count_positive() >= task.examples.len());
    let mut formula = specification.map_or(constant, Specification::formula);

    let (began, mut mistakes) = (Instant::now(), marker.mistakes(&formula));
    let exceptions = task.exceptions(mistakes.count());
    if let (Some(specification), 1..) = (specification, exceptions)
        && let Some(Some(other)) = if_done(with_more_rules(
            specification,
            &marker.words_of(&mistakes),
            task,
            work(MENDING),
            control,
        ))?
        && let Some(other) = Specification::of(&other).map(Specification::formula)
        && let own = marker.mistakes(&other)
        && own.count() < mistakes.count()
    {
        (formula, mistakes) = (other, own);
    }
    let wrong = &marker.words_of(&mistakes)[..task.exceptions(mistakes.count())];
    if !wrong.is_empty() {
        formula = with_exceptions(formula, wrong, task);
    }
    let (formula, is_shortest) = shortened(formula, task, marker, options.effort, control)?;
    control.record("phrasing", began, 0, &format!("{} nodes", Written::shortest(&formula).nodes()));

    let others = ranking
        .others
        .iter()
        .flatten()
        .filter_map(Specification::of)
        .map(Specification::formula)
        .collect();
    let rivals = match options.top {
        2.. if formula.size() <= MOST_NODES && task.propositions > 0 => {
            if_done(rivals(&formula, others, options.top - 1, task, marker, work(RIVALS), control))?
        }
        _ => None,
    };
    Ok(Phrased {
        formula,
        exceptions,
        is_shortest,
        rivals: rivals.unwrap_or_default(),
        score: ranking.standing.score(task),
        memorizes: best.is_some_and(|best| ranking.memorizes(best)),
    })
}

/// A formula that gets no more words wrong than the given one, and whether it is known to be the shortest.
pub(crate) fn shortened(
    formula: Ltl,
    task: &Task,
    marker: &mut Marker,
    effort: f64,
    control: &Control,
) -> Result<(Ltl, bool)> {
    if formula.size() > MOST_NODES {
        return Ok((formula, false));
    }
    let work = |amount: f64| (amount * effort) as u64;
    let formula =
        if_done(pruned(formula.clone(), marker, work(PRUNING).max(PRUNING as u64 / 10), control))?
            .unwrap_or(formula);
    let nodes = Written::shortest(&formula).nodes();
    if task.rarer == 0 || task.finite > 0 || marker.mistakes(&formula).count() > 0 {
        return Ok((formula, task.rarer == 0 && nodes == 1));
    }
    Ok(match if_done(shortest(task, nodes - 1, marker, work(ENUMERATING), control))? {
        Some(Some(shorter)) if is_just_obscure(&shorter, &formula, task) => (formula, false),
        Some(shorter) => (shorter.unwrap_or(formula), true),
        None => (formula, false),
    })
}

/// Whether `shorter` saves one node and is less plausible, as `GF(!a W b)` is than `GF a -> GF b`. Only
/// a large sample vouches for the longer one.
fn is_just_obscure(shorter: &Ltl, longer: &Ltl, task: &Task) -> bool {
    const MANY_WORDS: usize = 200;
    let (code, nodes) = (RuleCode::new(task), |own| Written::shortest(own).nodes());
    task.examples.len() > MANY_WORDS
        && nodes(shorter) + 1 == nodes(longer)
        && code.bits_of_formula(shorter) > code.bits_of_formula(longer)
}
