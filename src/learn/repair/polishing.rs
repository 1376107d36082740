//! The last step before the final check: a formula gets the form and the style in which it is written.

use crate::error::Result;
use crate::learn::problem::{Answer, Evidence, Property, Purpose, Solution};
use crate::learn::request::Goal;
use crate::ltl::{Formula, Outline, PolishedPart, Style, Written, polished_parts};
use crate::search::Control;

/// Only a sample with more words vouches for a plausible formula against a shorter one.
pub(super) const MANY_WORDS: usize = 200;

pub(in crate::learn) fn polished(
    mut answer: Answer,
    goal: &Goal,
    control: &Control,
) -> Result<Answer> {
    let Solution::Formula(formula, _) = &answer.solution else { return Ok(answer) };
    let fewest_nodes =
        answer.is_shortest.then(|| Written::shortest(&formula.outline.formula()).nodes());
    let (mut new, properties) = match goal.purpose {
        Purpose::Mining => with_evidence(formula, &answer.properties),
        _ => (as_a_whole(formula), Vec::new()),
    };
    if answer.is_shortest && goal.lines.len() <= MANY_WORDS {
        new.style = Style::Shortest;
    }
    let is_shortest = fewest_nodes == Some(new.nodes());
    let has_changed = new.outline.formula() != formula.outline.formula();
    let solution = match &answer.solution {
        Solution::Formula(_, automaton) if !has_changed => {
            Solution::Formula(new, automaton.clone())
        }
        _ => Solution::from(new),
    };
    // If its automaton is too large, a formula is judged by its form, and another form may show less.
    if has_changed {
        let overtime = &control.overtime(goal.lines.examples.bytes());
        let is_in_doubt = goal.lines.has_sets() && solution.automaton(overtime)?.is_none();
        let mistakes =
            |solution: &Solution| solution.mistakes(&goal.lines, overtime).map(|found| found.lines);
        let is_worse = is_in_doubt && mistakes(&solution)? != mistakes(&answer.solution)?;
        if is_worse || !solution.is_of_kind(&goal.restriction, overtime)? {
            return Ok(Answer { is_shortest: false, ..answer });
        }
    }
    for (rival, _) in &mut answer.rivals {
        if let Solution::Formula(formula, _) = rival {
            *rival = as_a_whole(formula).into();
        }
    }
    Ok(Answer { solution, properties, is_shortest, ..answer })
}

fn as_a_whole(formula: &Formula) -> Formula {
    let ltl = formula.outline.formula();
    match ltl.polished() {
        same if same == ltl => formula.clone(),
        other => Formula::new(&other, &formula.names, formula.is_plain),
    }
}

/// The mined `formula` part by part. Two properties that become one add up their evidence, and one whose cause
/// and effect are known stays as it is.
fn with_evidence(formula: &Formula, properties: &[Property]) -> (Formula, Vec<Property>) {
    let old = &formula.outline.guarantees;
    let (directed, others): (Vec<_>, Vec<_>) = (0..old.len()).partition(|&place| {
        formula.implications.contains_key(&old[place])
            || properties.iter().any(|it| it.description.is_some() && it.formula == old[place])
    });
    let mut parts = polished_parts(&Vec::from_iter(others.iter().map(|&place| old[place].clone())));
    parts
        .iter_mut()
        .flat_map(|part| &mut part.sources)
        .for_each(|source| *source = others[*source]);
    parts.extend(
        directed
            .into_iter()
            .map(|place| PolishedPart { formula: old[place].clone(), sources: vec![place] }),
    );
    parts.sort_by_key(|part| part.sources[0]);
    let property_of = |&source: &usize| {
        properties.iter().find(|property| property.formula == old[source]).cloned()
    };
    let sum = |first: Property, second: Property| {
        let tests = first.evidence.tests + second.evidence.tests;
        Property {
            evidence: Evidence {
                tests,
                bits: first.evidence.bits + second.evidence.bits,
                ..first.evidence
            },
            ..first
        }
    };
    let properties = parts.iter().filter_map(|part| {
        let property = part.sources.iter().filter_map(property_of).reduce(sum)?;
        Some(Property { formula: part.formula.clone(), ..property })
    });
    let properties = properties.collect();
    let guarantees = parts.into_iter().map(|part| part.formula).collect();
    let outline = Outline { guarantees, ..formula.outline.clone() };
    (Formula { outline, ..formula.clone() }, properties)
}
