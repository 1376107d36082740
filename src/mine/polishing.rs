//! Gives each mined rule the form in which people know it, and keeps its evidence with it.

use automata::Result;
use automata::search::Control;
use learn::pipeline::{Goal, rewritten};
use learn::task::{Answer, Solution};
use ltl::{Formula, Outline, PolishedPart, polished_parts};

use crate::property::{Evidence, Property};

/// The `answer` with polished rules. Its `properties` are changed to match.
pub(super) fn polished_rules(
    answer: Answer,
    properties: &mut Vec<Property>,
    goal: &Goal,
    control: &Control,
) -> Result<Answer> {
    let Solution::Formula(formula, _) = &answer.solution else { return Ok(answer) };
    let (new, new_properties) = with_evidence(formula, properties);
    let answer = rewritten(answer, new.clone(), goal, control)?;
    if matches!(&answer.solution, Solution::Formula(taken, _) if taken.outline == new.outline) {
        *properties = new_properties;
    }
    Ok(answer)
}

/// The mined `formula` part by part. Two properties that become one add up their evidence, and one whose cause
/// and effect are known stays as it is.
pub(crate) fn with_evidence(
    formula: &Formula,
    properties: &[Property],
) -> (Formula, Vec<Property>) {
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
