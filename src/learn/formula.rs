//! Learning a formula from a sample, and what its caller gets.

use super::auto::{self, Builder, MOST_NODES, Phrased, Team, phrased};
use super::formulas::{Marker, with_exceptions};
use super::instances::{first_instances, refined, sample_of};
use super::passive::task_for;
use super::problem::{Acceptance, Algorithm, Options, Task};
use crate::automata::Automaton;
use crate::error::{Error, Result, SHOWN_CHARACTERS, abridged};
use crate::ltl::{Formula, Ltl, Outline, Role};
use crate::search::{Control, Step, on_threads};
use crate::words::{Letter, Sample, Word};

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
}

/// Learns a short LTL formula that the positive words of `sample` satisfy and the negative ones do not.
/// Plain letters are propositions.
///
/// ```
/// let sample = "AP: a\n+ cycle{a}\n+ cycle{a; !a}\n+ cycle{!a; a}\n- a; cycle{!a}\n- cycle{!a}\n- a; a; cycle{!a}".parse()?;
/// let learned = dpainf::learn_formula(&sample, &dpainf::Options::default())?;
/// assert_eq!(learned.formula.to_string(), "GF a");
/// # Ok::<(), dpainf::Error>(())
/// ```
///
/// # Errors
/// A word has both signs, the run is cancelled, or an option asks for a kind of automaton or for another
/// learner.
pub fn learn_formula(sample: &Sample, options: &Options) -> Result<LearnedFormula> {
    options.check()?;
    if options.algorithm != Algorithm::Auto
        || options.minimal
        || options.acceptance != Acceptance::Parity
        || options.priorities.is_some()
    {
        let others = "the option `algorithm`, the option `minimal`, the option `acceptance` or the option `priorities`";
        return Err(Error::Invalid(format!("a formula does not go with {others}")));
    }
    let mut team = Team::of_formulas();
    let mut search = |words: &Sample, options: &Options| of_words(words, options, &mut team);
    let is_wide = || {
        let used = Letter::along(sample.used_letters()).filter(|pair| pair.1);
        !sample.alphabet.are_single_valuations(&Vec::from_iter(used.map(|pair| pair.0)))
    };
    let mut learned = match options.noise {
        _ if sample.has_open_letters() => {
            let (mut learned, fits) =
                refined(sample, options, search, |own| own.formula.rough_automaton())?;
            if !fits && options.noise.is_none() {
                let cause = "no formula was found that is seen to fit every instance of the open letters; \
                             such lines may count, which only an automaton can";
                return Err(Error::Limit(cause.into()));
            }
            let errors = |formula: &Formula| formula.misclassified(sample);
            learned.outliers = errors(&learned.formula);
            learned.rivals.retain(|rival| errors(rival).len() <= learned.outliers.len());
            learned
        }
        // A sign holds for whole classes, so the formula should not rest on their least valuations.
        None if is_wide() && sample.check_signs().is_ok() => {
            search(&sample_of(&first_instances(sample))?, options)?
        }
        _ => return search(sample, options),
    };
    let task = Task::new(sample, options, false)?;
    learned.parts = weighed_parts(&mut learned.formula, &mut Marker::new(&task));
    learned.rivals.iter_mut().take(1).for_each(|best| *best = learned.formula.clone());
    Ok(LearnedFormula { exceptions: learned.exceptions.min(sample.len()), ..learned })
}

/// Each letter of `sample` counts as its least valuation.
fn of_words(sample: &Sample, options: &Options, team: &mut Team) -> Result<LearnedFormula> {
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
fn weighed_parts(formula: &mut Formula, marker: &mut Marker) -> Vec<Part> {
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
