//! What a caller gets for an answer that has passed the final check.

use super::verify::{Context, Verified};
use crate::automata::Automaton;
use crate::automata::search::Step;
use crate::learn::members::formulas::Scorer;
use crate::learn::task::{Answer, Learned, Rival, Solution, Task};
use crate::library::Violation;
use crate::ltl::{Formula, Ltl, MOST_NODES, Outline, Role};
use crate::mine::{Coverage, Part, Property, conjunction};
use crate::samples::Sample;
use crate::traces::monitor::Breach;

/// A formula, and how it came about.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct LearnedFormula {
    /// Consistent with the sample but for the outliers.
    pub formula: Formula,
    /// Its assumptions and its guarantees, in the order in which it is written.
    pub parts: Vec<Part>,
    /// With [`Options::mine`](crate::Options::mine), how far the parts explain each variable that is no input.
    pub variables: Vec<Coverage>,
    /// Whether no consistent formula has fewer nodes.
    pub is_shortest: bool,
    /// How many words the simplest formula found gets wrong, and were set right by more parts.
    pub exceptions: usize,
    /// Whether it mostly memorizes the sample, and so is unlikely to generalize.
    pub memorizes: bool,
    /// Whether the `exceptions` are likely to have wrong signs.
    pub(crate) doubts_signs: bool,
    /// An automaton that explains the sample far better, as one does when the language counts.
    pub simpler_automaton: Option<Automaton>,
    /// With [`Options::noise`](crate::Options::noise), the words that it gets wrong, with their given signs.
    pub outliers: Sample,
    /// With [`Options::given`](crate::Options::given), the words that were ignored because they break it.
    pub ignored: Sample,
    /// With [`Options::top`](crate::Options::top), pairwise inequivalent formulas that fit as well. The first
    /// is `formula`.
    pub rivals: Vec<Formula>,
    /// The steps that ran to their end.
    pub steps: Vec<Step>,
    /// Whether [`Options::timeout`](crate::Options::timeout) cut the work short.
    pub timed_out: bool,
}

impl Solution {
    pub(crate) fn into_automaton(self) -> Automaton {
        let Self::Automaton(automaton) = self else {
            unreachable!("the final check has seen an automaton")
        };
        automaton
    }

    fn into_formula(self) -> Formula {
        let Self::Formula(formula, _) = self else {
            unreachable!("the final check has seen a formula")
        };
        formula
    }
}

impl From<Verified> for Learned {
    fn from(verified: Verified) -> Self {
        let (answer, context) = verified.into_parts();
        let Answer { solution, bits, rivals, properties, .. } = answer;
        let automaton = solution.into_automaton();
        let best = context.has_rivals.then(|| (automaton.clone(), bits));
        let others = rivals.into_iter().map(|(rival, bits)| (rival.into_automaton(), bits));
        let ranked = best.into_iter().chain(others).enumerate();
        let parts = context.words.as_ref().map_or(Vec::new(), |words| {
            let mut mined = conjunction(
                &properties,
                &Ltl::Constant(true),
                automaton.propositions(),
                words.is_plain(),
            );
            mined.alive = automaton.alive().ok().filter(|_| words.has_whole_runs());
            parts_of(&mined, &properties, &context)
        });
        Self {
            automaton,
            learner: answer.learner,
            steps: context.steps,
            timed_out: context.timed_out,
            lower_bound: answer.lower_bound,
            exceptions: answer.exceptions,
            memorizes: answer.memorizes,
            outliers: context.outliers,
            ignored: context.ignored,
            suspects: context.suspects,
            rivals: ranked.map(|(rank, (rival, bits))| Rival::ranked(rival, rank, bits)).collect(),
            parts,
            variables: answer.variables,
        }
    }
}

impl From<Verified> for LearnedFormula {
    fn from(verified: Verified) -> Self {
        let (answer, context) = verified.into_parts();
        let mut formula = answer.solution.into_formula();
        formula.clock = context
            .words
            .as_ref()
            .and_then(|words| words.origins.recording.clock.as_deref())
            .map(Into::into);
        let mut parts = parts_of(&formula, &answer.properties, &context);
        // Mined properties are in their order already.
        if !context.is_mined && !parts.is_empty() {
            parts.sort_by_key(|part| {
                (part.role == Role::Guarantee, std::cmp::Reverse(part.decides))
            });
            let in_role = |role| {
                let chosen = parts.iter().filter(|part| part.role == role);
                chosen.map(|part| part.formula.outline.formula()).collect()
            };
            formula.outline = Outline {
                assumptions: in_role(Role::Assumption),
                guarantees: in_role(Role::Guarantee),
            };
        }
        let best = context.has_rivals.then(|| formula.clone());
        let others = answer.rivals.into_iter().map(|(rival, _)| rival.into_formula());
        Self {
            formula,
            parts,
            variables: answer.variables,
            is_shortest: answer.is_shortest,
            exceptions: answer.exceptions,
            memorizes: answer.memorizes,
            doubts_signs: answer.doubts_signs,
            simpler_automaton: answer.simpler,
            outliers: context.outliers,
            ignored: context.ignored,
            rivals: best.into_iter().chain(others).collect(),
            steps: context.steps,
            timed_out: context.timed_out,
        }
    }
}

/// The parts of `formula` in their order. Those among the mined `properties` get their evidence.
///
/// A long list of exceptions has no parts, since nobody would read them.
fn parts_of(formula: &Formula, properties: &[Property], context: &Context) -> Vec<Part> {
    let Some(words) = &context.words else { return Vec::new() };
    let whole = formula.outline.formula();
    let is_readable = whole.length() <= MOST_NODES;
    if !is_readable && properties.is_empty() {
        return Vec::new();
    }
    // Without negative words, a mined property decides none.
    let is_weighed =
        is_readable && (!context.is_mined || words.examples.count_positive() < words.len());
    // The scorer cannot tell what `<->` is after the end of a finite trace.
    let has_finite_traces = words.examples.count_finite() > 0;
    let scorable =
        |ltl: &Ltl| if has_finite_traces { ltl.without_equivalences() } else { ltl.clone() };
    let mut costs = is_weighed.then(|| {
        let mut scorer = Scorer::new(&Task::new(&words.spelled_with(&formula.names), false));
        (scorer.mistakes(&scorable(&whole)), scorer)
    });
    let part = |(role, part): (Role, &Ltl)| {
        let in_time = costs.as_mut().filter(|_| context.overtime.poll().is_ok());
        let decides = in_time.map_or(0, |(mistakes, scorer)| {
            scorer
                .mistakes(&scorable(&formula.outline.without(role, part).formula()))
                .count_changes(mistakes)
        });
        let property = properties.iter().find(|property| property.formula == *part);
        let formula = Formula { outline: Outline::of_one(part.clone()), ..formula.clone() };
        Part {
            variable: property.and_then(|property| property.variable.clone()),
            exceptions: property
                .map_or(Vec::new(), |property| exceptions_of(property, &formula, words)),
            description: property.and_then(|property| property.description.clone()),
            formula,
            role,
            decides,
            evidence: property.map(|property| property.evidence),
        }
    };
    formula.outline.parts().map(part).collect()
}

/// The steps of the `words` that break a mined `property`, in the order of the input. `rule` is its formula.
fn exceptions_of(property: &Property, rule: &Formula, words: &Sample) -> Vec<Violation> {
    if property.exceptions.is_empty() {
        return Vec::new();
    }
    let text = rule.to_string();
    let names = Vec::from_iter(
        property.formula.propositions().into_iter().map(|name| rule.names[name].clone()),
    );
    let lines = rustc_hash::FxHashMap::from_iter(
        (0..words.len())
            .flat_map(|line| words.examples.ordinals(line).map(move |ordinal| (ordinal, line))),
    );
    let mut places = property.exceptions.clone();
    places.sort_unstable();
    let violation = |(ordinal, step): (usize, usize)| {
        Some(
            Violation::new(&text, &names, *lines.get(&ordinal)?, Breach { step, count: 1 })
                .placed(ordinal, words),
        )
    };
    places.into_iter().filter_map(violation).collect()
}
