//! What a caller gets for an answer that has passed the final check.

use automata::search::Step;
use learn::members::formulas::words_decided;
use learn::pipeline::{Context, Verified};
use ltl::{Formula as NamedLtl, Ltl, MOST_NODES, Outline, Role};
use mine::{Coverage, Evidence, Findings, Property, conjunction};
use samples::Sample as Words;
use traces::Recording;
use traces::monitor::Breach;

use super::automaton::Automaton;
use super::formula::Formula;
use super::report::Violation;
use super::sample::Sample;
#[cfg(doc)]
use crate::{Algorithm, Options};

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
    pub doubts_signs: bool,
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

/// What an operation has come to. It has properties and variables only if it was mined.
pub(super) struct Outcome {
    pub verified: Verified,
    pub mined: Option<Findings>,
}

impl From<Verified> for Outcome {
    fn from(verified: Verified) -> Self {
        Self { verified, mined: None }
    }
}

impl Learned {
    pub(super) fn of(Outcome { verified, mined }: Outcome) -> Self {
        let ranked = |(rank, (automaton, bits)): (usize, (_, f32))| {
            let name = format!("rank {}, {bits:.1} bits", rank + 1);
            Rival { automaton: Automaton::view(automaton).clone().named(&name), bits: bits.into() }
        };
        let rivals = verified.ranked_automata().into_iter().enumerate().map(ranked).collect();
        let (answer, context) = verified.into_parts();
        let automaton = answer.solution.into_automaton();
        let parts = mined.as_ref().zip(context.words.as_ref()).map(|(mined, words)| {
            let names = automaton.propositions();
            let mut formula =
                conjunction(&mined.properties, &Ltl::Constant(true), names, words.is_plain());
            formula.run_marker = automaton.run_marker().ok().filter(|_| words.has_whole_runs());
            parts_of(&formula, Some(mined), &context)
        });
        Self {
            automaton: Automaton(automaton),
            learner: answer.learner,
            steps: context.steps,
            timed_out: context.timed_out,
            lower_bound: answer.lower_bound,
            exceptions: answer.exceptions,
            memorizes: answer.memorizes,
            outliers: Sample(context.outliers),
            ignored: Sample(context.ignored),
            suspects: Sample(context.suspects),
            rivals,
            parts: parts.unwrap_or_default(),
            variables: mined.unwrap_or_default().variables,
        }
    }
}

impl LearnedFormula {
    /// It gets the clock of the `sample` that it was learned from.
    pub(super) fn of(Outcome { verified, mined }: Outcome, sample: &Words) -> Self {
        let (answer, context) = verified.into_parts();
        let mut formula = answer.solution.into_formula();
        formula.clock = Recording::of(sample.origins.runs()).clock.as_deref().map(Into::into);
        let mut parts = parts_of(&formula, mined.as_ref(), &context);
        // Mined properties are in their order already.
        if mined.is_none() && !parts.is_empty() {
            parts.sort_by_key(|part| {
                (part.role == Role::Guarantee, std::cmp::Reverse(part.decides))
            });
            let in_role = |role| {
                let chosen = parts.iter().filter(|part| part.role == role);
                chosen.map(|part| part.formula.0.outline.formula()).collect()
            };
            formula.outline = Outline {
                assumptions: in_role(Role::Assumption),
                guarantees: in_role(Role::Guarantee),
            };
        }
        let best = context.has_rivals.then(|| formula.clone());
        let others = answer.rivals.into_iter().map(|(rival, _)| rival.into_formula());
        Self {
            formula: Formula(formula),
            parts,
            variables: mined.unwrap_or_default().variables,
            is_shortest: answer.is_shortest,
            exceptions: answer.exceptions,
            memorizes: answer.memorizes,
            doubts_signs: answer.doubts_signs,
            simpler_automaton: answer.simpler.map(Automaton),
            outliers: Sample(context.outliers),
            ignored: Sample(context.ignored),
            rivals: best.into_iter().chain(others).map(Formula).collect(),
            steps: context.steps,
            timed_out: context.timed_out,
        }
    }
}

/// The parts of `formula` in their order. Those that were `mined` get their evidence.
///
/// A long list of exceptions has no parts, since nobody would read them.
fn parts_of(formula: &NamedLtl, mined: Option<&Findings>, context: &Context) -> Vec<Part> {
    let Some(words) = &context.words else { return Vec::new() };
    let properties = mined.map_or(&[][..], |mined| &mined.properties);
    let is_readable = formula.outline.formula().length() <= MOST_NODES;
    if !is_readable && properties.is_empty() {
        return Vec::new();
    }
    // Without negative words, a mined property decides none.
    let is_weighed =
        is_readable && (mined.is_none() || words.examples.count_positive() < words.len());
    let decided =
        if is_weighed { words_decided(formula, words, &context.overtime) } else { Vec::new() };
    let part = |(place, (role, part)): (usize, (Role, &Ltl))| {
        let property = properties.iter().find(|property| property.formula == *part);
        let formula = NamedLtl { outline: Outline::of_one(part.clone()), ..formula.clone() };
        Part {
            variable: property.and_then(|property| property.variable.clone()),
            exceptions: property
                .map_or(Vec::new(), |property| exceptions_of(property, &formula, words)),
            description: property.and_then(|property| property.description.clone()),
            formula: Formula(formula),
            role,
            decides: decided.get(place).copied().unwrap_or(0),
            evidence: property.map(|property| property.evidence),
        }
    };
    formula.outline.parts().enumerate().map(part).collect()
}

/// The steps of the `words` that break a mined `property`, in the order of the input. `rule` is its formula.
fn exceptions_of(property: &Property, rule: &NamedLtl, words: &Words) -> Vec<Violation> {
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

/// An answer, and how it came about.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Learned {
    /// Consistent with the sample but for the outliers, normalized, and minimal as a Mealy machine.
    pub automaton: Automaton,
    /// The name of the learner that found it. Names may change between versions.
    pub learner: &'static str,
    /// The steps that ran to their end.
    pub steps: Vec<Step>,
    /// Whether [`Options::timeout`] cut the work short.
    pub timed_out: bool,
    /// With [`Options::minimal`], the number of states proved necessary. It is the automaton's
    /// unless the work was cut short.
    pub lower_bound: Option<usize>,
    /// How many words the simplest automaton found gets wrong, and were added to it as exceptions.
    pub exceptions: usize,
    /// Whether the answer mostly memorizes the sample, and so is unlikely to generalize. Only
    /// [`Algorithm::Auto`] can tell.
    pub memorizes: bool,
    /// With [`Options::noise`], the words that the automaton gets wrong, with their given signs.
    pub outliers: Sample,
    /// With [`Options::given`], the words that were ignored because they break it.
    pub ignored: Sample,
    /// Without [`Options::noise`], the few words that keep a much simpler automaton from fitting.
    pub suspects: Sample,
    /// With [`Options::top`], pairwise inequivalent answers, the simplest first. That is `automaton`.
    pub rivals: Vec<Rival>,
    /// With [`Options::mine`], the properties that the automaton is made of, variable by variable.
    pub parts: Vec<Part>,
    /// With [`Options::mine`], how far those explain each variable that is no input.
    pub variables: Vec<Coverage>,
}

/// One of several answers that fit a sample.
///
/// ```
/// let mut options = dpainf::Options::default();
/// options.top = 3;
/// let rivals = dpainf::learn(&"+ (ab)^w\n- (a)^w".parse()?, &options)?.rivals;
/// assert!(rivals.len() == 3 && rivals[0].bits <= rivals[1].bits);
/// # Ok::<(), dpainf::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Rival {
    /// The automaton, which is named after its rank and its bits.
    pub automaton: Automaton,
    /// The length of its description, and of the list of words that it gets wrong. The code may
    /// change between versions.
    pub bits: f64,
}

/// One property of a learned formula.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Part {
    /// The property.
    pub formula: Formula,
    /// What it is there for.
    pub role: Role,
    /// How many words of the sample would get the other verdict without it.
    pub decides: usize,
    /// What speaks for it, if it was [mined](crate::Options::mine).
    pub evidence: Option<Evidence>,
    /// The variable whose value it explains, if it was mined for one.
    pub variable: Option<String>,
    /// What it says in words, if it is a common pattern about events.
    pub description: Option<String>,
    /// With [`Options::noise`](crate::Options::noise), each step at which a positive trace breaks this mined property.
    pub exceptions: Vec<Violation>,
}
