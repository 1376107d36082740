//! From mined properties to an answer that also rejects the negative words, as a formula or an automaton.
//!
//! A property is dropped if the others or the assumption imply it, and the rest are joined by "and". If that still accepts
//! some negative words, the passive learner finds one more formula, from those words and the positive ones.

use std::sync::Arc;
use std::time::Instant;

use automata::search::{Control, if_done};
use automata::{Error, Result};
use learn::pipeline::{Goal, answer_for, repaired};
use learn::task::{Answer, Solution};
use ltl::{Finish, Formula, Ltl, Outline, Specification, surely_imply, translate};
use samples::with_comparisons;

use crate::assumption::Assumption;
use crate::mined::Mined;
use crate::property::{Findings, Property};

/// The share of the effort for the negative words that no mined property rejects.
const NEGATIVE_SHARE: f64 = 0.4;
/// The work on the automaton, which is about two seconds.
const TRANSLATING: f64 = 4e8;
/// A formula with more nodes lists thousands of exceptions, and its translation would use up that work in vain.
const MOST_TRANSLATED_NODES: usize = 30_000;

/// The conjunction of the `properties`, in their order, and of the parts of `more`.
pub fn conjunction(
    properties: &[Property],
    more: &Ltl,
    names: &[String],
    is_plain: bool,
) -> Formula {
    let mined = properties.iter().map(|property| property.formula.clone());
    let outline = Outline::of_guarantees(mined.chain(more.conjuncts()).collect());
    let implications =
        properties.iter().filter_map(|it| Some((it.formula.clone(), it.implication.clone()?)));
    Formula {
        implications: Arc::new(implications.collect()),
        ..Formula::of_outline(outline, names, is_plain)
    }
}

/// Drops each property that the others imply, the weakest first.
fn drop_implied(properties: &mut Vec<Property>, control: &Control) -> Result<()> {
    /// Among more properties, only those that share a proposition with the one in question are tried.
    const FEW_PROPERTIES: usize = 60;
    let propositions =
        Vec::from_iter(properties.iter().map(|property| property.formula.propositions()));
    let mut is_kept = vec![true; properties.len()];
    let mut weakest_first = Vec::from_iter(0..properties.len());
    weakest_first
        .sort_by(|&a, &b| properties[a].evidence.bits.total_cmp(&properties[b].evidence.bits));
    for place in weakest_first {
        let is_near = |other: usize| {
            properties.len() <= FEW_PROPERTIES
                || propositions[other].iter().any(|it| propositions[place].contains(it))
        };
        // A near miss does not vouch for a rule that holds without exception.
        let helps = |&other: &usize| {
            other != place
                && is_kept[other]
                && properties[other].exceptions.is_empty()
                && is_near(other)
        };
        let others = Vec::from_iter(
            (0..properties.len()).filter(helps).map(|other| &properties[other].formula),
        );
        is_kept[place] =
            !control.has_time()? || !surely_imply(&others, &properties[place].formula, control)?;
    }
    let mut is_kept = is_kept.into_iter();
    properties.retain(|_| is_kept.next() == Some(true));
    Ok(())
}

/// Those of the `properties` that are not seen to follow from the `assumption`.
fn news_among(
    properties: Vec<Property>,
    assumption: &Assumption,
    control: &Control,
) -> Result<Vec<Property>> {
    let mut news = Vec::new();
    for property in properties {
        if !assumption.surely_implies(&property.formula, control)? {
            news.push(property);
        }
    }
    Ok(news)
}

/// The `mined` properties that are not `given`, and more parts for the negative words that they accept.
pub(super) fn completed(
    mined: Mined,
    goal: &Goal,
    given: &[Specification],
    control: &Control,
) -> Result<(Answer, Findings)> {
    let sample = &*goal.lines;
    let Mined { mut names, mut properties, variables } = mined;
    let variables = variables.into_iter().filter(|variable| !variable.is_input);
    let variables = Vec::from_iter(variables.map(|variable| variable.coverage));
    let is_positive = |word: &usize| sample.examples.is_positive(*word);
    let overtime = control.overtime(sample.examples.bytes());
    let name_list = Vec::from_iter(names.iter().cloned());
    drop_implied(&mut properties, &overtime.for_share(0.25))?;
    if !given.is_empty() {
        let assumption = Assumption::new(given, &name_list, sample);
        properties = news_among(properties, &assumption, &overtime.for_share(0.5))?;
    }
    let (solution, wrong) = loop {
        let solution = Solution::from(conjunction(
            &properties,
            &Ltl::Constant(true),
            &name_list,
            sample.is_plain(),
        ));
        let wrong = solution.mistakes(sample, &overtime)?.lines;
        let near_misses =
            (0..properties.len()).filter(|&place| !properties[place].exceptions.is_empty());
        let worst = near_misses.max_by_key(|&place| properties[place].exceptions.len());
        let allowed = if worst.is_some() { goal.tolerance } else { 0 };
        // Properties that a trace keeps so far can still clash in its next steps. The last ones then give way.
        match worst.or(properties.len().checked_sub(1)) {
            Some(place) if wrong.iter().copied().filter(is_positive).count() > allowed => {
                drop(properties.remove(place))
            }
            _ => break (solution, wrong),
        }
    };
    if wrong.iter().all(is_positive) {
        return Ok((Answer::new(solution, "mining"), Findings { properties, variables }));
    }
    let is_left = |word: &usize| is_positive(word) != wrong.binary_search(word).is_ok();
    let left = sample.select((0..sample.len()).filter(is_left));
    let tolerance =
        goal.tolerance - wrong.iter().copied().filter(is_positive).count().min(goal.tolerance);
    let left = with_comparisons(&left, false, control)?.unwrap_or(left);
    let effort = NEGATIVE_SHARE * goal.effort;
    let further =
        answer_for(&Goal { effort, top: 0, tolerance, ..goal.for_words(&left) }, control)?;
    let Solution::Formula(more, _) = &further.solution else {
        unreachable!("the goal is a formula")
    };
    let new_number =
        Vec::from_iter(more.names.iter().map(|name| names.insert_full(name.clone()).0));
    let more = more.outline.formula().renamed(&new_number);
    let name_list = Vec::from_iter(names);
    let with_more = |properties: &[Property]| {
        Solution::from(conjunction(properties, &more, &name_list, sample.is_plain()))
    };

    let mut solution = with_more(&properties);
    let mut wrong = solution.mistakes(sample, &overtime)?.lines;
    // The new parts can clash with the properties too. One that rejects no negative word can go.
    while wrong.len() > goal.tolerance && !properties.is_empty() {
        let fewer = with_more(&properties[..properties.len() - 1]);
        let then_wrong = fewer.mistakes(sample, &overtime)?.lines;
        if then_wrong.iter().any(|word| wrong.binary_search(word).is_err()) {
            break;
        }
        properties.pop();
        solution = fewer;
        wrong = then_wrong;
    }
    // Two formulas can each do with the priorities allowed, and need more together.
    if !solution.is_of_kind(&goal.restriction, &overtime)? {
        return Ok((Answer { learner: "mining", ..further }, Findings::default()));
    }
    let Answer { exceptions, memorizes, .. } = further;
    let answer = Answer { exceptions, memorizes, ..Answer::new(solution, "mining") };
    Ok((answer, Findings { properties, variables }))
}

/// `answer` with automata in place of its formulas. A rival that is too large is dropped.
pub(crate) fn translated(mut answer: Answer, goal: &Goal, control: &Control) -> Result<Answer> {
    let began = Instant::now();
    let sample = &*goal.lines;
    let overtime = control.overtime(sample.examples.bytes());
    let automaton_of = |solution: &Solution| -> Result<Option<Solution>> {
        let Solution::Formula(formula, _) = solution else { return Ok(Some(solution.clone())) };
        let budget = &mut overtime.budget((TRANSLATING * goal.effort.max(1.0)) as u64);
        let ltl = formula.outline.formula();
        if ltl.size() > MOST_TRANSLATED_NODES {
            return Ok(None);
        }
        let automaton =
            if_done(translate(&ltl, &formula.names, formula.is_plain, Finish::Reduced, budget))?;
        automaton.map(|automaton| Ok(goal.restriction.tidied(automaton)?.into())).transpose()
    };
    answer.solution = automaton_of(&answer.solution)?
        .ok_or_else(|| Error::Limit("the automaton for the mined formula is too large".into()))?;
    for (rival, bits) in std::mem::take(&mut answer.rivals) {
        answer.rivals.extend(automaton_of(&rival)?.map(|automaton| (automaton, bits)));
    }
    // The automaton may show errors that the formula alone has hidden.
    let answer = repaired(answer, goal, control)?;
    let states = answer.solution.automaton(control)?.map_or(0, |automaton| automaton.states());
    control.record("translating", began, states, "");
    Ok(answer)
}
