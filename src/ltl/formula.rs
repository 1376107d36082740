//! Formulas with the names of their propositions, for callers of the library.

use std::cell::LazyCell;
use std::sync::Arc;

use super::outline::Outline;
use super::sugar::{SHORT, Written};
use super::syntax::Ltl;
use super::translation::{Finish, translate};
use super::value::Shown;
use crate::automata::Automaton;
use crate::error::{Error, Result};
use crate::limits::Limits;
use crate::search::{Control, Stop};
use crate::words::{Lasso, Letter, Sample, Word, check_names, places_of};

/// The work of a translation, for each state that the limits allow. By default that is about ten seconds.
const WORK_PER_STATE: u64 = 1000;

/// A formula of linear temporal logic (LTL).
///
/// [`Display`](std::fmt::Display) writes it in Spot's syntax, and [`str::parse`] reads that.
///
/// ```
/// let formula: dpainf::Formula = "G(!req | F ack)".parse()?;
/// assert_eq!(formula.to_string(), "G(req -> F ack)");
/// assert!(formula.accepts(&"req; cycle{ack}".parse()?));
/// assert_eq!(formula.to_automaton(&Default::default())?.states(), 2);
/// # Ok::<(), dpainf::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Formula {
    pub(crate) names: Arc<[String]>,
    pub(crate) is_plain: bool,
    pub(crate) outline: Outline,
}

impl Formula {
    pub(crate) fn new(ltl: &Ltl, names: &[String], is_plain: bool) -> Self {
        let (fewest, flat) = (Written::shortest(ltl).nodes(), |guarantees| Outline {
            assumptions: Vec::new(),
            guarantees,
        });
        let is_concise = |outline: &Outline| {
            Written::of_outline(outline).nodes()
                <= fewest + if fewest <= SHORT { 0 } else { 3 * outline.parts().count() }
        };
        let outlines = [Outline::of(ltl), flat(ltl.conjuncts())];
        let outline =
            outlines.into_iter().find(is_concise).unwrap_or_else(|| Outline::of_one(ltl.clone()));
        Self { names: names.into(), is_plain, outline }
    }

    /// The same formula over these `names`, which are plain letters if `is_plain`.
    ///
    /// # Errors
    /// They lack one of its names, or repeat one.
    pub fn over(&self, names: &[String], is_plain: bool) -> Result<Self> {
        check_names(names)?;
        let place = |(place, name): (Option<usize>, &String)| {
            place.ok_or_else(|| Error::Invalid(format!("{name:?} is not among the names")))
        };
        let places: Vec<usize> = places_of(&self.names, names)
            .into_iter()
            .zip(self.names.iter())
            .map(place)
            .collect::<Result<_>>()?;
        let renamed = |parts: &[Ltl]| parts.iter().map(|part| part.renamed(&places)).collect();
        let outline = Outline {
            assumptions: renamed(&self.outline.assumptions),
            guarantees: renamed(&self.outline.guarantees),
        };
        Ok(Self { names: names.into(), is_plain, outline })
    }

    /// Whether its names are plain letters, of which just one holds at a time.
    pub fn is_plain(&self) -> bool {
        self.is_plain
    }

    /// The names of the propositions or plain letters. It need not use them all.
    pub fn propositions(&self) -> &[String] {
        &self.names
    }

    /// How many names, constants and operators it is written with.
    pub fn nodes(&self) -> usize {
        Written::of_outline(&self.outline).nodes()
    }

    /// Whether `word` satisfies it. Propositions are matched by name, and those that the word does not
    /// name are false.
    ///
    /// A finite trace is accepted if some continuation is. That may take the formula's automaton. If that is
    /// too large, the trace is accepted unless its steps alone show a violation.
    pub fn accepts(&self, word: &Word) -> bool {
        let places = places_of(&self.names, &word.names);
        let is_true = |name: usize, letter: Letter| {
            places[name].is_some_and(|place| word.valuations[letter].holds(place))
        };
        verdict(&self.outline.formula(), &word.lasso, &is_true)
            .unwrap_or_else(|| self.rough_automaton().is_none_or(|own| own.accepts(word)))
    }

    /// The words of `sample` that get the other sign, as by [`Self::accepts`]. If the automaton is too
    /// large, only the least instance of a word with open letters is judged.
    pub fn misclassified(&self, sample: &Sample) -> Sample {
        let (ltl, places) =
            (self.outline.formula(), places_of(&self.names, sample.alphabet.names()));
        let is_true = |name: usize, letter: Letter| {
            places[name].is_some_and(|place| sample.alphabet.least(letter).holds(place))
        };
        let by_automaton = LazyCell::new(|| {
            self.rough_automaton().map(|own| Vec::from_iter(own.misclassified_indices(sample)))
        });
        sample.select((0..sample.len()).filter(|&word| {
            let example = sample.examples.get(word);
            let shown = verdict(&ltl, &example.word, &is_true);
            match (shown.is_none() || sample.has_open_letters()).then(|| by_automaton.as_ref()) {
                Some(Some(wrong)) => wrong.binary_search(&word).is_ok(),
                _ => shown.unwrap_or(true) != example.positive,
            }
        }))
    }

    /// One that is only to be asked for verdicts, unless it takes more than about a second.
    pub(crate) fn rough_automaton(&self) -> Option<Automaton> {
        const WORK: u64 = 200_000_000;
        let (ltl, control) = (self.outline.formula(), Control::default());
        translate(&ltl, &self.names, self.is_plain, Finish::Rough, &mut control.budget(WORK)).ok()
    }

    /// A small DPA for its language. If it was learned over plain letters, the automaton is over them too.
    ///
    /// # Errors
    /// The automaton, or the work on it, outgrows the `limits`.
    pub fn to_automaton(&self, limits: &Limits) -> Result<Automaton> {
        let control = Control::new(*limits, None, None, None);
        let states = limits.max_states.max(Limits::default().max_states) as u64;
        let budget = &mut control.budget(WORK_PER_STATE.saturating_mul(states));
        translate(&self.outline.formula(), &self.names, self.is_plain, Finish::Reduced, budget).map_err(|stop| match stop {
            Stop::Failed(error) => error,
            Stop::GaveUp | Stop::TimedOut => Error::Limit("the formula's automaton is too large; the option `max_states` raises the limit".into()),
        })
    }
}

/// `None` for a finite trace whose steps leave it open.
fn verdict(ltl: &Ltl, word: &Lasso, is_true: &impl Fn(usize, Letter) -> bool) -> Option<bool> {
    if !word.is_finite() {
        return Some(ltl.holds_on(word, is_true));
    }
    Some(ltl.shown(word, is_true)[0])
        .filter(|&own| own != Shown::Nothing)
        .map(|own| own == Shown::True)
}
