//! The paper's constructions for an automaton's language.

use automata::hoa::Family as Parts;
use automata::limits::Limits;
use automata::precise::Language as Tables;
use automata::words::Alphabet;
use automata::{Annotations, Reading, Result, tabulate};

use super::automaton::Automaton;
use super::families::{Family, Forc, Mappings};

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
        let Automaton(automaton) = automaton;
        let mut automata = vec![automaton];
        if let Leading::Given(given) = leading {
            automata.push(&given.0);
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
        Ok(Automaton(precise))
    }

    /// The canonical FORC.
    ///
    /// # Errors
    /// It outgrows the limits.
    pub fn forc(&self) -> Result<Forc> {
        let forc = self.tables.canonical_forc(&self.limits)?;
        Ok(Forc(self.annotated(Parts::of_forc(&forc, &self.alphabet))))
    }

    /// The precise family of weak priority mappings.
    ///
    /// # Errors
    /// It outgrows the limits.
    pub fn mappings(&self) -> Result<Mappings> {
        let fwpm = self.tables.precise_fwpm(&self.limits)?;
        Ok(Mappings(self.annotated(Parts::of_fwpm(&fwpm, &self.alphabet))))
    }

    /// The leading congruence alone, which costs nothing more.
    pub fn leading(&self) -> Family {
        self.annotated(Parts::of_leading(&self.tables.leading, &self.alphabet))
    }

    fn annotated(&self, mut family: Parts) -> Family {
        let kept = self.annotations.for_other_language();
        family.parts.iter_mut().for_each(|part| part.automaton.annotations = kept.clone());
        Family(family)
    }
}

impl Automaton {
    /// The precise DPA of the language: a canonical form, which can be exponentially larger.
    ///
    /// # Errors
    /// The construction outgrows `limits`.
    pub fn precise(&self, limits: &Limits) -> Result<Self> {
        let mut reading = Reading::default();
        reading.limits = *limits;
        Language::new(self, Leading::Residual, &reading)?.precise()
    }
}
