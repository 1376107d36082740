//! An answer on its way through repair and the final check.

use std::sync::OnceLock;

use automata::search::Control;
use automata::{Automaton, Result};
use ltl::{Formula, ROUGH_TRANSLATION};
use samples::{AutomatonVerdicts, FormulaVerdicts, Mistakes, Sample};

use super::restriction::Restriction;

/// An automaton or a formula, over the sample's own names or over comparisons of its variables.
#[derive(Clone)]
pub enum Solution {
    Automaton(Automaton),
    /// With its automaton, once a finite trace or an open letter has needed that. `None` if it is too large.
    Formula(Formula, OnceLock<Option<Automaton>>),
}

impl From<Automaton> for Solution {
    fn from(automaton: Automaton) -> Self {
        Self::Automaton(automaton)
    }
}

impl From<Formula> for Solution {
    fn from(formula: Formula) -> Self {
        Self::Formula(formula, OnceLock::new())
    }
}

impl Solution {
    /// Only for a solution that is known to be an automaton.
    pub fn as_automaton(&self) -> &Automaton {
        let Self::Automaton(automaton) = self else { unreachable!("an automaton was asked for") };
        automaton
    }

    pub fn into_automaton(self) -> Automaton {
        let Self::Automaton(automaton) = self else {
            unreachable!("the final check has seen an automaton")
        };
        automaton
    }

    pub fn into_formula(self) -> Formula {
        let Self::Formula(formula, _) = self else {
            unreachable!("the final check has seen a formula")
        };
        formula
    }

    /// Its propositions, or its plain letters.
    pub fn names(&self) -> &[String] {
        match self {
            Self::Automaton(automaton) => automaton.propositions(),
            Self::Formula(formula, _) => formula.propositions(),
        }
    }

    /// An automaton for its language, unless it is a formula whose automaton is too large.
    pub fn automaton(&self, control: &Control) -> Result<Option<&Automaton>> {
        match self {
            Self::Automaton(automaton) => Ok(Some(automaton)),
            Self::Formula(formula, known) => {
                if known.get().is_none() {
                    let translated =
                        formula.rough_automaton(&mut control.budget(ROUGH_TRANSLATION))?;
                    // After a timeout, a later call with more time may still succeed.
                    if translated.is_some() || control.has_time()? {
                        known.get_or_init(|| translated);
                    }
                }
                Ok(known.get().and_then(Option::as_ref))
            }
        }
    }

    /// The lines of `sample` that get the other sign.
    pub fn mistakes(&self, sample: &Sample, control: &Control) -> Result<Mistakes> {
        match self {
            Self::Automaton(automaton) => {
                Ok(Mistakes { lines: automaton.misclassified_indices(sample), is_certain: true })
            }
            Self::Formula(formula, _) => formula.mistakes(sample, || self.automaton(control)),
        }
    }

    /// Whether its language is seen to be of the kind that `restriction` asks for.
    pub fn is_of_kind(&self, restriction: &Restriction, control: &Control) -> Result<bool> {
        if let Self::Formula(formula, _) = self
            && restriction.admits_syntax(&formula.outline.formula())
        {
            return Ok(true);
        }
        Ok(self
            .automaton(control)?
            .is_some_and(|automaton| restriction.admits_automaton(automaton)))
    }
}

/// A solution, and what a caller may want to know about it.
pub struct Answer {
    pub solution: Solution,
    pub learner: &'static str,
    /// The length of the description by which the judge has ranked it.
    pub bits: f32,
    /// How many words had to be set right one by one.
    pub exceptions: usize,
    pub memorizes: bool,
    /// Whether it is a formula whose `exceptions` are likely to have wrong signs.
    pub doubts_signs: bool,
    /// Whether it is a formula, and no formula with fewer nodes fits.
    pub is_shortest: bool,
    /// The number of states that were proved necessary.
    pub lower_bound: Option<usize>,
    /// An automaton with a much shorter description. Beside an automaton, it gets a few words wrong.
    pub simpler: Option<Automaton>,
    /// Solutions with other languages, each with its bits, the simplest first.
    pub rivals: Vec<(Solution, f32)>,
}

impl Answer {
    /// Drops or caps the remarks about single words. The search has seen drawn words or instances, but the caller
    /// knows only the `lines` of the sample.
    pub fn restate_for_lines(&mut self, lines: usize) {
        self.simpler = None;
        self.doubts_signs = false;
        self.exceptions = self.exceptions.min(lines);
    }

    /// An answer about which there is nothing more to say.
    pub fn new(solution: impl Into<Solution>, learner: &'static str) -> Self {
        Self {
            solution: solution.into(),
            learner,
            bits: 0.0,
            exceptions: 0,
            memorizes: false,
            doubts_signs: false,
            is_shortest: false,
            lower_bound: None,
            simpler: None,
            rivals: Vec::new(),
        }
    }
}
