//! From the best list of rules to a formula that fits the words, and is as short as can be found.
//!
//! These steps judge a finite trace by its steps alone, which is fast. The general repair follows, for the
//! rare formula that leaves a positive trace no continuation.

use std::time::Instant;

use automata::Result;
use automata::search::{Control, if_done};
use ltl::{Formula, Ltl, MOST_NODES, Written};

use super::polishing::MANY_WORDS;
use crate::members::formulas::{RuleCode, Scorer, pruned, shortest, with_exceptions};
use crate::pipeline::request::Goal;
use crate::task::{Answer, Form, Hypothesis, Task};

/// The work of each step, in nanoseconds.
const ADDING_RULES: f64 = 1e9;
const PRUNING: f64 = 5e8;
const ENUMERATING: f64 = 3e8;

/// The formula for the `best` hypothesis, or for a constant if there is none.
pub(crate) fn phrased(
    best: Option<&Hypothesis>,
    goal: &Goal,
    task: &Task,
    control: &Control,
) -> Result<Answer> {
    let began = Instant::now();
    let overtime = control.overtime(task.examples.bytes());
    let is_admitted = |formula: &Ltl| task.admits_formula(formula, &overtime);
    let scorer = &mut Scorer::new(task);
    let constant = Ltl::Constant(task.is_mostly_positive());
    let mut formula = best.and_then(Hypothesis::formula).unwrap_or(constant);
    let mut mistakes = scorer.mistakes(&formula);
    let bits = match best {
        Some(best) => task.score(best),
        None => task.score(&Hypothesis::constant(task)),
    };
    let exceptions = task.exceptions(mistakes.count());

    if let Some(Form::Symbolic(symbolic)) = best.map(|best| &best.form)
        && exceptions > 0
    {
        let work = (ADDING_RULES * goal.effort) as u64;
        let longer = symbolic.with_more_rules(&scorer.words_of(&mistakes), task, work, control);
        if let Some(longer) = if_done(longer)?.flatten()
            && let fewer = scorer.mistakes(&longer)
            && fewer.count() < mistakes.count()
            && is_admitted(&longer)?
        {
            formula = longer;
            mistakes = fewer;
        }
    }
    let wrong = &scorer.words_of(&mistakes)[..task.exceptions(mistakes.count())];
    if !wrong.is_empty() {
        formula = overtime.enforced(|| with_exceptions(formula, wrong, task, &overtime.limits))?;
    }
    let (shorter, is_shortest) = shortened(formula.clone(), task, scorer, goal.effort, control)?;
    let keeps_its_kind = shorter == formula || is_admitted(&shorter)?;
    let formula = if keeps_its_kind { shorter } else { formula };
    control.record("phrasing", began, 0, &format!("{} nodes", Written::shortest(&formula).nodes()));
    Ok(Answer {
        bits,
        exceptions,
        is_shortest: is_shortest && keeps_its_kind,
        ..Answer::new(Formula::new(&formula, goal.lines.names(), goal.lines.is_plain()), "formulas")
    })
}

/// A formula that gets no more words wrong than the given one, and whether it is known to be the shortest.
pub(crate) fn shortened(
    formula: Ltl,
    task: &Task,
    scorer: &mut Scorer,
    effort: f64,
    control: &Control,
) -> Result<(Ltl, bool)> {
    if formula.length() > MOST_NODES {
        return Ok((formula, false));
    }
    let formula = pruned(formula, scorer, (PRUNING * effort.max(0.1)) as u64, control)?;
    let nodes = Written::shortest(&formula).nodes();
    if task.rarer == 0 || task.finite > 0 || scorer.mistakes(&formula).count() > 0 {
        return Ok((formula, task.rarer == 0 && nodes == 1));
    }
    let work = (ENUMERATING * effort) as u64;
    Ok(match if_done(shortest(task, nodes - 1, scorer, work, control))? {
        Some(Some(shorter)) if is_just_obscure(&shorter, &formula, task) => (formula, false),
        Some(shorter) => (shorter.unwrap_or(formula), true),
        None => (formula, false),
    })
}

/// Whether `shorter` saves one node and is less plausible, and the sample vouches for the longer one.
fn is_just_obscure(shorter: &Ltl, longer: &Ltl, task: &Task) -> bool {
    let code = RuleCode::new(task);
    let nodes = |formula| Written::shortest(formula).nodes();
    task.examples.len() > MANY_WORDS
        && nodes(shorter) + 1 == nodes(longer)
        && code.bits_of_formula(shorter) > code.bits_of_formula(longer)
}
