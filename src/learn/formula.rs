//! Learning a formula from a sample, and what its caller gets.

use super::auto::{self, Builder, MOST_NODES, Phrased, Team, phrased};
use super::formulas::Marker;
use super::passive::task_for;
use super::problem::{Acceptance, Algorithm, Options, Task};
use crate::automata::Automaton;
use crate::error::{Error, Result};
use crate::ltl::{Formula, Ltl, Outline, Role};
use crate::search::{Control, Step, on_threads};
use crate::words::Sample;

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
    let ((trusted, task), control) = (task_for(sample, options)?, options.control());
    on_threads(options.threads, || {
        let marker = &mut Marker::new(&task);
        let Phrased { formula, exceptions, is_shortest, rivals, score, memorizes } =
            phrased(&task, options, marker, &control)?;
        let named =
            |ltl: &Ltl| Formula::new(ltl, sample.alphabet.names(), sample.alphabet.is_plain());
        let mut formula = named(&formula);
        let parts = weighed_parts(&mut formula, marker);
        let best = (options.top > 0).then(|| formula.clone());
        Ok(LearnedFormula {
            outliers: if options.noise.is_some() {
                formula.misclassified(sample)
            } else {
                sample.select(0..0)
            },
            rivals: best.into_iter().chain(rivals.iter().map(named)).collect(),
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
