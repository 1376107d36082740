//! Formulas with the names of their propositions, for callers of the library.

use std::sync::Arc;
use std::time::Duration;

use rustc_hash::FxHashMap;

use super::implication::Implication;
use super::outline::Outline;
use super::sugar::{Style, Written};
use super::syntax::Ltl;
use super::translation::{Finish, translate};
use crate::automata::limits::Limits;
use crate::automata::search::{Budget, Control, Stop, if_done};
use crate::automata::words::{Letter, Valuation, Word, check_names, ended, places_of};
use crate::automata::{Automaton, Error, Result};

/// The work of a translation, for each state that the limits allow. By default that is about ten seconds.
const WORK_PER_STATE: u64 = 1000;
/// The work of a translation that only serves a check, which is about a second.
pub(crate) const ROUGH_TRANSLATION: u64 = 200_000_000;
/// A formula with more nodes is a list of exceptions. It is too long to be shortened or translated in passing.
pub(crate) const MOST_NODES: usize = 3000;

/// A formula of linear temporal logic (LTL).
///
/// [`Display`](std::fmt::Display) writes it in Spot's syntax, and [`str::parse`] reads that.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Formula {
    pub(crate) names: Arc<[String]>,
    pub(crate) is_plain: bool,
    pub(crate) outline: Outline,
    pub(crate) style: Style,
    /// The signal whose rising edges are its steps, if it is about a waveform.
    pub(crate) clock: Option<Arc<str>>,
    /// If it is in LTLf, this is the place of `alive` among the names.
    pub(crate) alive: Option<usize>,
    /// The guarantees whose causes and effects are known, which are written accordingly.
    pub(crate) implications: Arc<FxHashMap<Ltl, Implication>>,
}

impl Formula {
    pub(crate) fn new(ltl: &Ltl, names: &[String], is_plain: bool) -> Self {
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

    pub(crate) fn of_outline(outline: Outline, names: &[String], is_plain: bool) -> Self {
        Self {
            names: names.into(),
            is_plain,
            outline,
            style: Style::Plain,
            clock: None,
            alive: None,
            implications: Arc::default(),
        }
    }

    /// The formula in LTL whose words it accepts.
    pub(crate) fn meaning(&self) -> Ltl {
        let ltl = self.outline.formula();
        match self.alive {
            Some(alive) => ltl.on_any_word(alive),
            None => ltl,
        }
    }

    /// Whether it is in LTLf, and so about whole runs. Its propositions then include `alive`.
    pub(crate) fn is_ltlf(&self) -> bool {
        self.alive.is_some()
    }

    /// As it is written in Spot's syntax. Other tools know no LTLf, and get it with `alive` instead.
    pub(crate) fn written_for_spot(&self) -> Written {
        let written = self.written();
        self.alive.map_or_else(|| written.clone(), |alive| written.in_ltlf(alive).0)
    }

    pub(crate) fn written(&self) -> Written {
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
    pub(crate) fn over(&self, names: &[String], is_plain: bool) -> Result<Self> {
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
            alive: self.alive.map(|alive| places[alive]),
            ..self.clone()
        })
    }

    /// The same formula, whose SystemVerilog assertions have this `clock`. By default that is the clock of the
    /// waveform that it was learned from, or else `clk`.
    #[must_use]
    pub(crate) fn clocked_by(self, clock: &str) -> Self {
        Self { clock: Some(clock.into()), ..self }
    }

    /// The clock of the waveform that it was learned from, or the one that [`Self::clocked_by`] has given it.
    pub(crate) fn clock(&self) -> Option<&str> {
        self.clock.as_deref()
    }

    /// Whether its names are plain letters, of which just one holds at a time.
    pub(crate) fn is_plain(&self) -> bool {
        self.is_plain
    }

    /// The names of the propositions or plain letters. It need not use them all.
    pub(crate) fn propositions(&self) -> &[String] {
        &self.names
    }

    /// How many names, constants and operators it is written with.
    pub(crate) fn nodes(&self) -> usize {
        self.written_for_spot().nodes()
    }

    /// Formulas whose conjunction it is: each of its guarantees, under all its assumptions.
    pub(crate) fn rules(&self) -> Vec<Self> {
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
    pub(crate) fn accepts(&self, word: &Word) -> bool {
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
                self.alive,
            );
            return self.meaning().holds_on(&run, &|name, letter| letters[letter].holds(name));
        }
        self.meaning().truth_on(&word.lasso, &is_true).known().unwrap_or_else(|| {
            self.quick_automaton().is_none_or(|automaton| automaton.accepts(word))
        })
    }

    /// An unreduced DPA for this formula, or `None` if the `budget`, the time or the limits do not suffice.
    pub(crate) fn rough_automaton(&self, budget: &mut Budget) -> Result<Option<Automaton>> {
        let ltl = self.meaning();
        if ltl.length() > MOST_NODES {
            return Ok(None);
        }
        if_done(translate(&ltl, &self.names, self.is_plain, Finish::Rough, budget))
    }

    /// Works like [`Self::rough_automaton`], for callers that have no limits of their own and
    /// cannot fail.
    pub(crate) fn quick_automaton(&self) -> Option<Automaton> {
        self.rough_automaton(&mut Control::default().budget(ROUGH_TRANSLATION)).ok().flatten()
    }

    /// A small DPA for its language. For LTLf, it is as by [`Automaton::for_whole_runs`]. If it was learned over plain letters, the automaton is over them too.
    pub(crate) fn to_automaton(&self, limits: &Limits) -> Result<Automaton> {
        self.to_automaton_within(limits, Duration::MAX)
    }

    /// Works like [`Self::to_automaton`]. If the time gets short, the automaton is reduced less.
    pub(crate) fn to_automaton_within(
        &self,
        limits: &Limits,
        timeout: Duration,
    ) -> Result<Automaton> {
        let control = Control::new(*limits, Some(timeout), None, None);
        let states = limits.max_states.max(Limits::default().max_states) as u64;
        let budget = &mut control.budget(WORK_PER_STATE.saturating_mul(states));
        let translated =
            translate(&self.meaning(), &self.names, self.is_plain, Finish::Reduced, budget);
        let automaton = translated.map_err(|stop| match stop {
            Stop::Failed(error) => error,
            Stop::TimedOut => Error::Limit(
                "the option `timeout` leaves no time for the formula's automaton".into(),
            ),
            Stop::GaveUp => Error::Limit(
                "the formula's automaton is too large; the option `max_states` raises the limit"
                    .into(),
            ),
        })?;
        if self.is_ltlf() { automaton.for_whole_runs() } else { Ok(automaton) }
    }
}
