//! From an automaton to a formula.
//!
//! A language that counts has no formula, so a proof of that is looked for first. Otherwise the `search` for
//! formulas learns from the automaton. If that takes long and there are many propositions, the language is
//! explained by its `projections` on few of them. The last resort is a formula that is built from the automaton's
//! `structure`.

mod conjuncts;
mod options;
mod probes;
mod projections;
mod question;
mod reachability;
mod search;
mod structure;

use std::time::Instant;

use automata::search::{Attempt, Control, check_effort, if_done, on_threads, optional};
use automata::{Automaton, Error, Result};
use ltl::{Formula, Ltl};

pub(crate) use self::options::explaining_within;
pub use self::options::{ExplainOptions, Explanation};
use self::question::Question;
use self::search::{Search, nodes};
use crate::task::{SPECIFICATION_WORK, conjunction, joint_alphabet};

/// The work of all searches together, in nanoseconds of one core.
const WORK: f64 = 36e9;
/// The shares of it for the search on the whole language before projections are tried, for the projections, and
/// for a shorter formula after the first.
const FIRST_SHARE: f64 = 0.06;
const PROJECTING_SHARE: f64 = 0.6;
const SHORTENING_SHARE: f64 = 0.2;
/// The share for pruning a formula that was built from the structure. In a longer formula than this, too few words
/// reach each part to show whether it is needed.
const PRUNING_SHARE: f64 = 0.1;
const MOST_PRUNED_NODES: usize = 1500;
/// The budget for building that formula. It also bounds the formula's length.
const BUILDING: f64 = 2e8;
/// Up to so many states, building is likely to succeed, so it does not wait until the search has failed.
const FEW_STATES: usize = 8;
/// If the projections give a longer formula, the search on the whole language is unlikely to beat it.
const MOST_SEARCHED_NODES: usize = 120;
/// With fewer propositions, a projection is hardly easier than the whole.
const MANY_PROPOSITIONS: usize = 5;
/// The budget of the search for a proof that the language counts.
const COUNTING: u64 = 100_000_000;

/// A short LTL formula with the language of `automaton`, if one is found. It is proved equivalent.
pub fn explanation(automaton: &Automaton, options: &ExplainOptions) -> Result<Explanation> {
    let is_plain = joint_alphabet(automaton.alphabet(), &options.given)?.is_plain && !options.ltlf;
    let mut explained = explain_over(automaton, is_plain, options)?;
    if let Some(formula) = explained.formula.as_mut().filter(|_| is_plain) {
        formula.is_plain = false;
        if formula.outline.formula() != Ltl::Constant(false) {
            let rule = one_at_a_time(formula.names.len());
            formula.outline = formula.outline.clone().followed_by(rule);
        }
    }
    Ok(explained)
}

/// Works like [`explanation`]. If the automaton `is_plain`, so is the formula.
pub(super) fn explain_over(
    automaton: &Automaton,
    is_plain: bool,
    options: &ExplainOptions,
) -> Result<Explanation> {
    check_effort(options.effort)?;
    let control = options.search().control();
    let run_marker = options.ltlf.then(|| automaton.run_marker()).transpose()?;
    let of_runs = run_marker.map(|_| automaton.for_runs(false)).transpose()?;
    let automaton = of_runs.as_ref().unwrap_or(automaton);
    let mut formula = None;
    let mut counting = None;
    let answer = || {
        let budget = &mut control.budget(SPECIFICATION_WORK);
        let care = (!options.given.is_empty())
            .then(|| conjunction(&options.given, automaton.propositions(), budget))
            .transpose()?;
        let names = care.as_ref().unwrap_or(automaton).propositions().to_vec();
        let question =
            Question::new(&automaton.completed_over(&names)?, care, is_plain, run_marker, budget)?;
        // The words that show counting may break the assumption.
        if question.care.is_none() {
            counting = optional(question.target.counting(is_plain, &mut control.budget(COUNTING)))?
                .flatten();
        }
        let mut best = None;
        let outcome = match counting {
            Some(_) => Ok(()),
            None => find(&question, options.effort, &mut best, &control),
        };
        formula = best.map(|ltl| Formula { run_marker, ..Formula::new(&ltl, &names, is_plain) });
        outcome
    };
    on_threads(options.threads, || if_done(control.enforced(answer)))?;
    let timed_out =
        control.timed_out() || (formula.is_none() && counting.is_none() && !control.has_time()?);
    Ok(Explanation { formula, counting, timed_out, steps: control.steps() })
}

fn one_at_a_time(letters: usize) -> Ltl {
    let only = |letter| Ltl::and((0..letters).map(|name| Ltl::literal(name, name == letter)));
    match letters {
        2 => Ltl::iff(Ltl::literal(0, true), Ltl::literal(1, false)).globally(),
        _ => Ltl::or((0..letters).map(only)).globally(),
    }
}

/// Keeps the shortest formula that it has proved in `best`, so that one is there after a timeout.
fn find(
    question: &Question,
    effort: f64,
    best: &mut Option<Ltl>,
    control: &Control,
) -> Attempt<()> {
    let work = effort * WORK;
    let mut search = Search::new(question, effort, control)?;
    search.find(FIRST_SHARE * work, control)?;
    if search.best.is_none() {
        let is_small = question.target.states() <= FEW_STATES;
        *best = by_projections(question, effort, PROJECTING_SHARE * work, control)?;
        if best.as_ref().is_some_and(|found| nodes(found) > MOST_SEARCHED_NODES) {
            return Ok(());
        }
        if best.is_none() && is_small {
            by_structure(question, &mut search, effort, best, control)?;
        }
        // With a formula in hand, the search only tries for a shorter one.
        let rest = if best.is_some() { SHORTENING_SHARE * work } else { work - search.work };
        search.find(rest, control)?;
        if best.is_none() && search.best.is_none() && !is_small {
            by_structure(question, &mut search, effort, best, control)?;
        }
    }
    keep_shorter(best, &search.best);
    if search.best.is_some() {
        search.shorten((work - search.work).min(SHORTENING_SHARE * work), control)?;
        keep_shorter(best, &search.best);
    }
    Ok(())
}

fn keep_shorter(best: &mut Option<Ltl>, other: &Option<Ltl>) {
    *best = best.iter().chain(other).min_by_key(|formula| nodes(formula)).cloned();
}

/// Builds a formula, puts it into `best`, and then tries to drop parts of it.
fn by_structure(
    question: &Question,
    search: &mut Search,
    effort: f64,
    best: &mut Option<Ltl>,
    control: &Control,
) -> Attempt<()> {
    let began = Instant::now();
    let budget = &mut control.budget((BUILDING * effort.max(1.0)) as u64);
    let built = optional(structure::formula_for(&question.target, question.is_plain, budget))?;
    let outcome = built.as_ref().map_or("no formula".into(), |it| format!("{} nodes", nodes(it)));
    control.record("structure", began, question.target.states(), &outcome);
    let Some(built) = built else { return Ok(()) };
    // The formula is right by its construction, and may be too long to be translated back.
    if !search.fits(&built) {
        let cause = "the formula for the automaton has another language; please report this bug";
        return Err(Error::Invalid(cause.into()).into());
    }
    *best = Some(built.clone());
    if built.size() <= MOST_PRUNED_NODES {
        keep_shorter(best, &search.pruned(&built, PRUNING_SHARE * effort * WORK, control)?);
    }
    Ok(())
}

/// Explains the language by its projections, or else its complement, if only that rules out some prefix.
fn by_projections(
    question: &Question,
    effort: f64,
    work: f64,
    control: &Control,
) -> Attempt<Option<Ltl>> {
    let Question { target, care, .. } = question;
    if question.is_plain
        || question.run_marker.is_some()
        || target.propositions.len() < MANY_PROPOSITIONS
    {
        return Ok(None);
    }
    for positive in [true, false] {
        let language = if positive { target.clone() } else { target.complement()? };
        if language.live_states().contains(&false) {
            let formula =
                optional(projections::explained(&language, care.as_ref(), effort, work, control))?;
            return Ok(formula.map(|formula| formula.signed(positive).polished()));
        }
    }
    Ok(None)
}
