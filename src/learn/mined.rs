//! From mined properties to an answer: one that also rejects the negative words, as a formula or an automaton.

use std::time::Instant;

use super::auto::{MOST_NODES, Team};
use super::formula::{LearnedFormula, dead_ends, of_words};
use super::formulas::{Marker, Property, mined};
use super::problem::{Learned, Options, Part, Task, with_whole_classes};
use crate::error::{Error, Result};
use crate::ltl::{Finish, Formula, Ltl, Outline, Role, translate};
use crate::search::{Stop, on_threads};
use crate::words::Sample;

/// The share of the effort for the negative words that no mined property rejects.
const NEGATIVE_SHARE: f64 = 0.4;
/// The work on the automaton, which is about two seconds.
const TRANSLATING: f64 = 4e8;

pub(super) fn formula(sample: &Sample, options: &Options) -> Result<LearnedFormula> {
    sample.check_signs()?;
    let control = options.control();
    let task = Task::new(sample, options, false)?;
    let good = sample.select((0..sample.len()).filter(|&word| sample.examples.is_positive(word)));
    let own = Task::new(&good, options, false)?;
    on_threads(options.threads, || {
        let mut properties = mined(&own, &sample.alphabet.variables(), options.effort, &control)?;
        let all =
            |properties: &[Property]| Ltl::and(properties.iter().map(|own| own.formula.clone()));
        while !dead_ends(&all(&properties), &good, &own).is_empty() {
            properties.pop();
        }
        let marker = &mut Marker::new(&task);
        let mistakes = marker.mistakes(&all(&properties));
        let missed = marker.words_of(&mistakes);
        let is_left =
            |word: &usize| sample.examples.is_positive(*word) || missed.binary_search(word).is_ok();
        let (effort, timeout) = (NEGATIVE_SHARE * options.effort, control.time_left());
        let rest = sample.select((0..sample.len()).filter(is_left));
        let search = || {
            of_words(
                &rest,
                &Options { effort, timeout, mine: false, ..options.clone() },
                &mut Team::of_formulas(),
            )
        };
        let further = (!missed.is_empty()).then(search).transpose()?;
        let more =
            further.as_ref().map_or(Ltl::Constant(true), |own| own.formula.outline.formula());
        while further.is_some()
            && !dead_ends(&Ltl::and([all(&properties), more.clone()]), &good, &own).is_empty()
        {
            // A property that rejects no negative word can go.
            let Some(weakest) = properties.pop() else { break };
            if marker.mistakes(&Ltl::and([all(&properties), more.clone()])).count() > 0 {
                properties.push(weakest);
                break;
            }
        }

        let evidences = properties.iter().map(|own| Some(own.evidence));
        let guarantees = Vec::from_iter(
            properties.iter().map(|own| own.formula.clone()).chain(more.conjuncts()),
        );
        let outline = Outline { assumptions: Vec::new(), guarantees };
        let formula =
            Formula { names: sample.names().into(), is_plain: sample.is_plain(), outline };
        let is_weighed = good.len() < sample.len() && more.size() <= MOST_NODES;
        let part = |(ltl, evidence): (&Ltl, _)| Part {
            formula: Formula { outline: Outline::of_one(ltl.clone()), ..formula.clone() },
            role: Role::Guarantee,
            decides: if is_weighed {
                marker.mistakes(&formula.outline.without(Role::Guarantee, ltl).formula()).count()
            } else {
                0
            },
            evidence,
        };
        let parts = formula
            .outline
            .guarantees
            .iter()
            .zip(evidences.chain(std::iter::repeat(None)))
            .map(part)
            .collect();
        Ok(LearnedFormula {
            parts,
            formula,
            is_shortest: false,
            exceptions: further.as_ref().map_or(0, |own| own.exceptions),
            memorizes: further.as_ref().is_some_and(|own| own.memorizes),
            simpler_automaton: None,
            outliers: sample.select(0..0),
            rivals: Vec::new(),
            timed_out: control.timed_out() || further.as_ref().is_some_and(|own| own.timed_out),
            steps: control
                .steps()
                .into_iter()
                .chain(further.into_iter().flat_map(|own| own.steps))
                .collect(),
        })
    })
}

/// The automaton for what was mined from `sample`.
pub(super) fn automaton(
    found: LearnedFormula,
    sample: &Sample,
    options: &Options,
) -> Result<Learned> {
    let LearnedFormula { formula, parts, exceptions, memorizes, mut steps, timed_out, .. } = found;
    let (began, control) = (Instant::now(), options.control().without_timeout());
    let translated = on_threads(options.threads, || {
        let budget = &mut control.budget((TRANSLATING * options.effort.max(1.0)) as u64);
        match translate(
            &formula.outline.formula(),
            sample.names(),
            sample.is_plain(),
            Finish::Reduced,
            budget,
        ) {
            Err(Stop::Failed(error)) if !matches!(error, Error::Limit(_)) => Err(error),
            other => other.map_err(|_| {
                Error::Limit(format!(
                    "the automaton for the {} mined properties is too large",
                    parts.len()
                ))
            }),
        }
    })?;
    let automaton = match sample.has_sets() {
        true => translated,
        false => {
            with_whole_classes(translated, &Task::new(sample, options, false)?, &sample.alphabet)?
                .tidied()?
        }
    };
    control.record("translating", began, automaton.states(), "");
    steps.extend(control.steps());
    Ok(Learned {
        parts,
        exceptions,
        memorizes,
        steps,
        timed_out,
        ..Learned::new(automaton, "mining", &sample.alphabet)
    })
}
