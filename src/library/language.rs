//! The paper's constructions for an automaton's language.

use super::families::{Forc, Mappings};
use crate::automata::hoa::Family;
use crate::automata::limits::Limits;
use crate::automata::precise::Language as Tables;
use crate::automata::words::Alphabet;
use crate::automata::{Annotations, Automaton, Reading, Result, tabulate};

/// The leading right congruence of a [`Language`].
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub enum Leading<'a> {
    /// One class for each residual language.
    #[default]
    Residual,
    /// The automaton's own states.
    States,
    /// The states of this automaton, which must refine the residual languages.
    Given(&'a Automaton),
}

/// A language with a leading congruence, from which the paper's constructions start.
///
/// ```
/// use dpainf::{Automaton, Language, Leading, Reading};
///
/// let automaton: Automaton = include_str!("../../hoa-examples/l3.hoa").parse()?;
/// let language = Language::new(&automaton, Leading::Residual, &Reading::default())?;
/// assert_eq!((language.forc()?.leading().states(), language.precise()?.states()), (1, 7));
/// # Ok::<(), dpainf::Error>(())
/// ```
pub struct Language {
    tables: Tables,
    alphabet: Alphabet,
    name: Option<String>,
    annotations: Annotations,
    limits: Limits,
}

impl Language {
    /// The language of `automaton`.
    ///
    /// # Errors
    /// A given congruence is too coarse, or a table outgrows the limits.
    pub fn new(automaton: &Automaton, leading: Leading, reading: &Reading) -> Result<Self> {
        let mut automata = vec![automaton];
        if let Leading::Given(given) = leading {
            automata.push(given);
        }
        let (alphabet, tables) = tabulate(&automata, reading)?;
        let limits = reading.limits;
        let mut tables = tables.into_iter().map(|table| table.completed());
        let table = tables.next().expect("each automaton has a table");
        let tables = match (tables.next(), leading) {
            (Some(given), _) => Tables::by_congruence(table, &given.ts, &limits)?,
            (None, Leading::States) => Tables::by_states(&table),
            (None, _) => Tables::by_residuals(table, &limits)?,
        };
        let name = automaton.name.clone();
        let annotations = automaton.annotations.for_other_states();
        Ok(Self { tables, alphabet, name, annotations, limits })
    }

    /// The precise DPA.
    ///
    /// # Errors
    /// It outgrows the limits.
    pub fn precise(&self) -> Result<Automaton> {
        let mut precise = self.tables.precise_dpa(&self.limits)?.labelled(&self.alphabet);
        precise.name = self.name.clone();
        precise.annotations = self.annotations.clone();
        Ok(precise)
    }

    /// The canonical FORC.
    ///
    /// # Errors
    /// It outgrows the limits.
    pub fn forc(&self) -> Result<Forc> {
        let forc = self.tables.canonical_forc(&self.limits)?;
        Ok(Forc(self.annotated(Family::of_forc(&forc, &self.alphabet))))
    }

    /// The precise family of weak priority mappings.
    ///
    /// # Errors
    /// It outgrows the limits.
    pub fn mappings(&self) -> Result<Mappings> {
        let fwpm = self.tables.precise_fwpm(&self.limits)?;
        Ok(Mappings(self.annotated(Family::of_fwpm(&fwpm, &self.alphabet))))
    }

    /// The leading congruence alone, which costs nothing more.
    pub(crate) fn leading(&self) -> Family {
        self.annotated(Family::of_leading(&self.tables.leading, &self.alphabet))
    }

    fn annotated(&self, mut family: Family) -> Family {
        let kept = self.annotations.for_other_language();
        family.parts.iter_mut().for_each(|part| part.automaton.annotations = kept.clone());
        family
    }
}

impl Automaton {
    /// The precise DPA of the language: a canonical form, which can be exponentially larger.
    ///
    /// # Errors
    /// The construction outgrows `limits`.
    pub fn precise(&self, limits: &Limits) -> Result<Self> {
        Language::new(self, Leading::Residual, &Reading { valuations: false, limits: *limits })?
            .precise()
    }
}
