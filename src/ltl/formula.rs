//! Formulas with the names of their propositions.

use std::sync::Arc;
use std::time::Duration;

use crate::implication::Implication;
use crate::outline::Outline;
use crate::sugar::{Style, Written};
use crate::syntax::Ltl;
use crate::translation::{Finish, translate, translate_for_runs};
use automata::limits::Limits;
use automata::search::{Attempt, Budget, Control, Stop, if_done};
use automata::words::{Letter, Valuation, Word, check_names, ended, places_of};
use automata::{Automaton, Error, Result};
use rustc_hash::FxHashMap;

/// The work of a translation, for each state that the limits allow. By default that is 10 to 15 seconds.
const WORK_PER_STATE: u64 = 1000;
/// The work of a translation that only serves a check, which is about a second.
pub const ROUGH_TRANSLATION: u64 = 200_000_000;
/// A formula with more nodes is a list of exceptions. It is too long to be shortened or translated in passing.
pub const MOST_NODES: usize = 3000;

/// A formula of linear temporal logic (LTL).
///
/// [`Display`](std::fmt::Display) writes it in Spot's syntax, and [`str::parse`] reads that.
#[derive(Clone, Debug, PartialEq)]
pub struct Formula {
    pub names: Arc<[String]>,
    pub is_plain: bool,
    pub outline: Outline,
    pub style: Style,
    /// The signal whose rising edges are its steps, if it is about a waveform.
    pub clock: Option<Arc<str>>,
    /// If it is in LTLf, this is the place of the run marker among the names.
    pub run_marker: Option<usize>,
    /// The guarantees whose causes and effects are known, which are written accordingly.
    pub implications: Arc<FxHashMap<Ltl, Implication>>,
}

impl Formula {
    pub fn new(ltl: &Ltl, names: &[String], is_plain: bool) -> Self {
        /// A formula of up to so many nodes is read at a glance, and is not split into longer parts.
        const SHORT: usize = 10;
        let fewest = Written::shortest(ltl).nodes();
        let is_concise = |outline: &Outline| {
            Written::of_outline(outline, Style::Shortest).nodes()
                <= fewest + if fewest <= SHORT { 0 } else { 3 * outline.parts().count() }
        };
        let outlines = [Outline::of(ltl), Outline::of_guarantees(ltl.conjuncts())];
        let outline =
            outlines.into_iter().find(is_concise).unwrap_or_else(|| Outline::of_one(ltl.clone()));
        Self::of_outline(outline, names, is_plain)
    }

    pub fn of_outline(outline: Outline, names: &[String], is_plain: bool) -> Self {
        Self {
            names: names.into(),
            is_plain,
            outline,
            style: Style::Plain,
            clock: None,
            run_marker: None,
            implications: Arc::default(),
        }
    }

    /// The formula in LTL whose words it accepts.
    pub fn meaning(&self) -> Ltl {
        let ltl = self.outline.formula();
        match self.run_marker {
            Some(run_marker) => ltl.on_any_word(run_marker),
            None => ltl,
        }
    }

    /// Whether it is in LTLf, and so about whole runs. Its propositions then include the run marker.
    pub fn is_ltlf(&self) -> bool {
        self.run_marker.is_some()
    }

    /// As it is written in Spot's syntax. Other tools know no LTLf, and get it with the run marker instead.
    pub(crate) fn written_for_spot(&self) -> Written {
        let written = self.written();
        self.run_marker.map_or_else(|| written.clone(), |run_marker| written.in_ltlf(run_marker).0)
    }

    pub fn written(&self) -> Written {
        if self.implications.is_empty() || !self.outline.assumptions.is_empty() {
            return Written::of_outline(&self.outline, self.style);
        }
        let written = |part: &Ltl| {
            self.implications
                .get(part)
                .map_or_else(|| Written::of(part, self.style), Implication::written)
        };
        Written::conjunction(self.outline.guarantees.iter().map(written).collect())
    }

    /// The same formula over these `names`, which are plain letters if `is_plain`.
    pub fn over(&self, names: &[String], is_plain: bool) -> Result<Self> {
        check_names(names)?;
        let place = |(place, name): (Option<usize>, &String)| {
            place.ok_or_else(|| Error::Invalid(format!("{name:?} is not among the names").into()))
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
        let implications = self
            .implications
            .iter()
            .map(|(part, rule)| (part.renamed(&places), rule.renamed(&places)));
        let implications = Arc::new(implications.collect());
        Ok(Self {
            names: names.into(),
            is_plain,
            outline,
            implications,
            run_marker: self.run_marker.map(|run_marker| places[run_marker]),
            ..self.clone()
        })
    }

    /// The same formula, whose SystemVerilog assertions have this `clock`. By default that is the clock of the
    /// waveform that it was learned from, or else `clk`.
    #[must_use]
    pub fn clocked_by(self, clock: &str) -> Self {
        Self { clock: Some(clock.into()), ..self }
    }

    /// The clock of the waveform that it was learned from, or the one that [`Self::clocked_by`] has given it.
    pub fn clock(&self) -> Option<&str> {
        self.clock.as_deref()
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
        self.written_for_spot().nodes()
    }

    /// Formulas whose conjunction it is: each of its guarantees, under all its assumptions.
    pub fn rules(&self) -> Vec<Self> {
        let Outline { assumptions, guarantees } = &self.outline;
        let rule = |guarantee: &Ltl| Self {
            names: Arc::clone(&self.names),
            outline: Outline {
                assumptions: assumptions.clone(),
                guarantees: vec![guarantee.clone()],
            },
            clock: self.clock.clone(),
            implications: Arc::clone(&self.implications),
            ..*self
        };
        if guarantees.is_empty() {
            vec![self.clone()]
        } else {
            guarantees.iter().map(rule).collect()
        }
    }

    /// Whether `word` satisfies it. Propositions are matched by name, and those that the word does not
    /// name are false.
    pub fn accepts(&self, word: &Word) -> bool {
        let places = places_of(&self.names, &word.names);
        let is_true = |name: usize, letter: Letter| {
            places[name].is_some_and(|place| word.valuations[letter].holds(place))
        };
        if self.is_ltlf() && word.lasso.is_finite() {
            let in_formula = |letter: &Valuation| {
                Valuation::new(
                    (0..places.len())
                        .filter(|&name| places[name].is_some_and(|place| letter.holds(place))),
                )
            };
            let (run, letters) = ended(
                &word.lasso,
                &Vec::from_iter(word.valuations.iter().map(in_formula)),
                self.run_marker,
            );
            return self.meaning().holds_on(&run, &|name, letter| letters[letter].holds(name));
        }
        self.meaning().truth_on(&word.lasso, &is_true).known().unwrap_or_else(|| {
            self.quick_automaton().is_none_or(|automaton| automaton.accepts(word))
        })
    }

    /// An unreduced DPA for this formula, or `None` if the `budget`, the time or the limits do not suffice.
    pub fn rough_automaton(&self, budget: &mut Budget) -> Result<Option<Automaton>> {
        if self.outline.formula().length() > MOST_NODES {
            return Ok(None);
        }
        if_done(self.roughly_translated(self.is_plain, budget))
    }

    /// Works like [`translate`] on its [meaning](Self::meaning).
    pub(crate) fn roughly_translated(
        &self,
        is_plain: bool,
        budget: &mut Budget,
    ) -> Attempt<Automaton> {
        match self.run_marker {
            Some(run_marker) => {
                Ok(self.translated_for_runs(run_marker, budget)?.completed_over(&[])?)
            }
            None => translate(&self.meaning(), &self.names, is_plain, Finish::Rough, budget),
        }
    }

    fn translated_for_runs(&self, run_marker: usize, budget: &mut Budget) -> Attempt<Automaton> {
        translate_for_runs(&self.outline.formula(), &self.names, run_marker, budget)
    }

    /// Works like [`Self::rough_automaton`], for callers that have no limits of their own and
    /// cannot fail.
    pub fn quick_automaton(&self) -> Option<Automaton> {
        self.rough_automaton(&mut Control::default().budget(ROUGH_TRANSLATION)).ok().flatten()
    }

    /// A small DPA for its language. For LTLf, it is as by [`Automaton::for_whole_runs`]. If it was learned over plain letters, the automaton is over them too.
    pub fn to_automaton(&self, limits: &Limits) -> Result<Automaton> {
        self.to_automaton_within(limits, Duration::MAX)
    }

    /// Works like [`Self::to_automaton`]. If the time gets short, the automaton is reduced less.
    pub fn to_automaton_within(&self, limits: &Limits, timeout: Duration) -> Result<Automaton> {
        let control = Control::new(*limits, Some(timeout), None, None);
        let states = limits.max_states.max(Limits::default().max_states) as u64;
        let budget = &mut control.budget(WORK_PER_STATE.saturating_mul(states));
        let translated = match self.run_marker {
            Some(run_marker) => self.translated_for_runs(run_marker, budget),
            None => translate(&self.meaning(), &self.names, self.is_plain, Finish::Reduced, budget),
        };
        translated.map_err(|stop| match stop {
            Stop::Failed(error) => error,
            Stop::TimedOut => Error::Limit(
                "the option `timeout` leaves no time for the formula's automaton".into(),
            ),
            Stop::GaveUp => Error::Limit(
                "the formula's automaton is too large; the option `max_states` raises the limit"
                    .into(),
            ),
        })
    }
}
