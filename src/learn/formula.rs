//! A formula for words of both signs, and what its caller gets.

use super::auto::{self, Builder, MOST_NODES, Phrased, Team, phrased};
use super::formulas::{Marker, with_exceptions};
use super::passive::task_for;
use super::problem::{Options, Part, Task};
use crate::automata::Automaton;
use crate::error::{Error, Result, SHOWN_CHARACTERS, abridged};
use crate::ltl::{Formula, Ltl, Outline, Role};
use crate::search::{Control, Step, on_threads};
use crate::words::{Sample, Word};

/// A formula, and how it came about.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct LearnedFormula {
    /// Consistent with the sample but for the outliers.
    pub formula: Formula,
    /// Its assumptions and its guarantees, in the order in which it is written.
    pub parts: Vec<Part>,
    /// Whether no consistent formula has fewer nodes.
    pub is_shortest: bool,
    /// How many words the simplest formula found gets wrong, and were set right by more parts.
    pub exceptions: usize,
    /// Whether it mostly memorizes the sample, and so is unlikely to generalize.
    pub memorizes: bool,
    /// An automaton that explains the sample far better, as one does when the language counts.
    pub simpler_automaton: Option<Automaton>,
    /// With [`Options::noise`], the words that it gets wrong, with their given signs.
    pub outliers: Sample,
    /// With [`Options::top`], pairwise inequivalent formulas that fit as well. The first is `formula`.
    pub rivals: Vec<Formula>,
    /// The steps that ran to their end.
    pub steps: Vec<Step>,
    /// Whether [`Options::timeout`] cut the work short.
    pub timed_out: bool,
}

/// Each letter of `sample` counts as its least valuation.
pub(super) fn of_words(
    sample: &Sample,
    options: &Options,
    team: &mut Team,
) -> Result<LearnedFormula> {
    let ((trusted, task), control) = (task_for(sample, options)?, options.control());
    on_threads(options.threads, || {
        let marker = &mut Marker::new(&task);
        let Phrased { formula, exceptions, is_shortest, rivals, score, memorizes } =
            phrased(&task, options, team, marker, &control)?;
        let named =
            |ltl: &Ltl| Formula::new(ltl, sample.alphabet.names(), sample.alphabet.is_plain());
        let mut formula = named(&without_dead_ends(formula, &trusted, &task)?);
        let parts = weighed_parts(&mut formula, marker);
        let best = (options.top > 0).then(|| formula.clone());
        let fits = |rival: &Formula| {
            task.finite == 0 || task.exceptions(rival.misclassified(&trusted).len()) == 0
        };
        Ok(LearnedFormula {
            outliers: if options.noise.is_some() {
                formula.misclassified(sample)
            } else {
                sample.select(0..0)
            },
            rivals: best.into_iter().chain(rivals.iter().map(named).filter(fits)).collect(),
            simpler_automaton: simpler_automaton(score, &trusted, &task, options, &control)?,
            formula,
            parts,
            is_shortest,
            exceptions,
            memorizes,
            steps: control.steps(),
            timed_out: control.timed_out(),
        })
    })
}

/// The positive finite traces that have no continuation which satisfies `formula`, as far as is seen.
pub(super) fn dead_ends(formula: &Ltl, sample: &Sample, task: &Task) -> Vec<usize> {
    let is_trace =
        |&word: &usize| task.examples.is_positive(word) && task.examples.lengths(word).1 == 0;
    if formula.size() > MOST_NODES || !(0..sample.len()).any(|word| is_trace(&word)) {
        return Vec::new();
    }
    let automaton = Formula::new(formula, sample.names(), sample.is_plain()).rough_automaton();
    automaton.iter().flat_map(|own| own.misclassified_indices(sample)).filter(is_trace).collect()
}

/// Rules that a trace keeps so far can still clash in its next steps. Such a trace becomes an exception.
fn without_dead_ends(formula: Ltl, sample: &Sample, task: &Task) -> Result<Ltl> {
    let wrong =
        if task.tolerance.is_none() { dead_ends(&formula, sample, task) } else { Vec::new() };
    if wrong.is_empty() {
        return Ok(formula);
    }
    let formula = with_exceptions(formula, &wrong, task);
    dead_ends(&formula, sample, task).first().map_or(Ok(formula), |&word| {
        let trace = abridged(
            Word::over(&sample.alphabet, &sample.examples.get(word).word),
            SHOWN_CHARACTERS,
        );
        Err(Error::RuledOut(format!("every continuation of the positive trace {trace}")))
    })
}

/// The parts of `formula`, which puts those first that decide the most. One that is too long is one part.
pub(super) fn weighed_parts(formula: &mut Formula, marker: &mut Marker) -> Vec<Part> {
    let (whole, outline) = (formula.outline.formula(), formula.outline.clone());
    if whole.size() > MOST_NODES {
        return Vec::new();
    }
    let mistakes = marker.mistakes(&whole);
    let weighed = |(role, ltl): (Role, &Ltl)| {
        let decides =
            marker.mistakes(&outline.without(role, ltl).formula()).count_changes(&mistakes);
        Part {
            formula: Formula { outline: Outline::of_one(ltl.clone()), ..formula.clone() },
            role,
            decides,
            evidence: None,
        }
    };
    let mut parts = Vec::from_iter(outline.parts().map(weighed));
    parts.sort_by_key(|part| (part.role == Role::Guarantee, std::cmp::Reverse(part.decides)));
    let of_role = |role| {
        parts
            .iter()
            .filter(|part| part.role == role)
            .map(|part| part.formula.outline.formula())
            .collect()
    };
    formula.outline =
        Outline { assumptions: of_role(Role::Assumption), guarantees: of_role(Role::Guarantee) };
    parts
}

/// The answer of the other members, if its description is far shorter than the formula's `score`.
fn simpler_automaton(
    score: f32,
    sample: &Sample,
    task: &Task,
    options: &Options,
    control: &Control,
) -> Result<Option<Automaton>> {
    /// Their share of the effort. An automaton that is far simpler is found soon.
    const EFFORT: f64 = 0.1;
    /// A description this short is simple enough, and one longer by less than this is no worse.
    const FEW_BITS: f32 = 30.0;
    if score < 2.0 * FEW_BITS || !control.has_time()? {
        return Ok(None);
    }
    let (best, _) = auto::searched(
        task,
        &mut Team::of(|name| name != "formulas"),
        EFFORT * options.effort,
        control,
    )?;
    let simpler = best.filter(|best| task.score(best) < (0.6 * score).min(score - FEW_BITS));
    simpler.map_or(Ok(None), |best| {
        Builder::new(task, &sample.alphabet, 1.0, control).automaton_of(&best, control)
    })
}
