//! FORCs and families of weak priority mappings, for callers of the library.

use std::fmt;

use automata::hoa::{Family as Parts, Marks, Picture, graph};
use automata::limits::Limits;
use automata::{Reading, Result};
use learn::with_dpainf;

use super::automaton::Automaton;
use super::options::Options;
use super::sample::Sample;

/// A family of right congruences: a leading one, and a progress congruence for each of its classes.
///
/// Each congruence is an [`Automaton`] whose priorities mean nothing. [`Display`](fmt::Display)
/// writes the family as a HOA stream, and [`str::parse`] reads that.
///
/// ```
/// let sample = "+ (ab)^w\n- (a)^w\n- (b)^w".parse()?;
/// let forc: dpainf::Forc = dpainf::Forc::learn(&sample, &Default::default())?.to_string().parse()?;
/// let (progress, signs) = forc.progress(0).unwrap();
/// assert!(signs.len() == progress.states() && signs.contains(&Some(true)));
/// assert!(forc.to_dpa(&Default::default())?.accepts(&"(ab)^w".parse()?));
/// # Ok::<(), dpainf::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Forc(pub(super) Family);

/// A family of weak priority mappings: a leading congruence, and a Mealy machine for each of its
/// classes. It is written and read like a [`Forc`].
///
/// ```
/// # use dpainf::{Automaton, Language, Leading, Reading};
/// # let automaton: Automaton = include_str!("../../hoa-examples/aba.hoa").parse()?;
/// let mappings = Language::new(&automaton, Leading::Residual, &Reading::default())?.mappings()?;
/// assert_eq!(mappings.machine(0).unwrap().priorities(), 3);
/// assert!(mappings.join(&Reading::default())?.is_equivalent(&automaton, &Default::default())?);
/// # Ok::<(), dpainf::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Mappings(pub(super) Family);

impl Forc {
    /// Step 1 of DPAInf.
    ///
    /// # Errors
    /// As for [`learn`](crate::learn), and if the timeout comes first.
    pub fn learn(sample: &Sample, options: &Options) -> Result<Self> {
        with_dpainf(&sample.0, &options.for_learners(), |dpainf, alphabet| {
            Ok(Self(Family(Parts::of_forc(&dpainf.forc()?, alphabet))))
        })
    }

    /// The leading congruence.
    pub fn leading(&self) -> &Automaton {
        self.0.leading()
    }

    /// The progress congruence of a leading `class`, and whether each of its classes is positive, if
    /// it has a sign.
    pub fn progress(&self, class: usize) -> Option<(&Automaton, &[Option<bool>])> {
        let part = self.0.0.parts[1..].get(class)?;
        let (Marks::Signs(signs) | Marks::Accepting(signs)) = &part.marks else { return None };
        Some((Automaton::view(&part.automaton), signs))
    }

    /// The colouring.
    ///
    /// # Errors
    /// A component has both signs, or a table outgrows the limits.
    pub fn coloured(&self, reading: &Reading) -> Result<Mappings> {
        let (alphabet, fwpm) = self.0.0.tables(reading)?;
        Ok(Mappings(Family(Parts::of_fwpm(&fwpm, &alphabet))))
    }

    /// The join of the colouring.
    ///
    /// # Errors
    /// As for [`Self::coloured`].
    pub fn to_dpa(&self, reading: &Reading) -> Result<Automaton> {
        self.0.join(reading)
    }

    /// A picture for Graphviz.
    pub fn to_dot(&self) -> String {
        picture(&self.0.0)
    }
}

/// A leading congruence, alone or with an automaton for each of its classes. A [`Forc`] and [`Mappings`] are
/// each one.
#[derive(Clone, Debug)]
pub struct Family(pub(super) Parts);

impl Family {
    /// The leading congruence alone, as the first half of step 1 of DPAInf learns it.
    ///
    /// # Errors
    /// As for [`Forc::learn`].
    pub fn learn_leading(sample: &Sample, options: &Options) -> Result<Self> {
        with_dpainf(&sample.0, &options.for_learners(), |dpainf, alphabet| {
            Ok(Self(Parts::of_leading(&dpainf.leading()?, alphabet)))
        })
    }

    /// The leading congruence.
    pub fn leading(&self) -> &Automaton {
        Automaton::view(self.0.leading())
    }

    /// The automaton of each leading class in turn.
    pub fn members(&self) -> impl ExactSizeIterator<Item = &Automaton> {
        self.0.parts[1..].iter().map(|part| Automaton::view(&part.automaton))
    }

    /// Whether its members are machines that output priorities, and so are no congruences.
    pub fn has_priorities(&self) -> bool {
        self.0.parts.get(1).is_some_and(|part| matches!(part.marks, Marks::Priorities))
    }

    /// The join, minimized. A FORC is coloured for that.
    ///
    /// # Errors
    /// A component has both signs, or the join outgrows the limits.
    pub fn join(&self, reading: &Reading) -> Result<Automaton> {
        self.0.joined(reading).map(Automaton)
    }

    /// Works like [`Automaton::with_edges_split`], on each of its automata.
    ///
    /// # Errors
    /// The edges outgrow the `limits`.
    pub fn with_edges_split(mut self, limits: &Limits) -> Result<Self> {
        for part in &mut self.0.parts {
            part.automaton = part.automaton.with_edges_split(limits)?;
        }
        Ok(self)
    }
}

impl From<Forc> for Family {
    fn from(forc: Forc) -> Self {
        forc.0
    }
}

impl From<Mappings> for Family {
    fn from(mappings: Mappings) -> Self {
        mappings.0
    }
}

impl fmt::Display for Family {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl Mappings {
    /// Steps 1 and 2 of DPAInf.
    ///
    /// # Errors
    /// As for [`Forc::learn`].
    pub fn learn(sample: &Sample, options: &Options) -> Result<Self> {
        with_dpainf(&sample.0, &options.for_learners(), |dpainf, alphabet| {
            Ok(Self(Family(Parts::of_fwpm(&dpainf.fwpm()?, alphabet))))
        })
    }

    /// The leading congruence.
    pub fn leading(&self) -> &Automaton {
        self.0.leading()
    }

    /// The machine of a leading `class`. It outputs the priorities of its edges.
    pub fn machine(&self, class: usize) -> Option<&Automaton> {
        self.0.members().nth(class)
    }

    /// The join, minimized.
    ///
    /// # Errors
    /// It outgrows the limits.
    pub fn join(&self, reading: &Reading) -> Result<Automaton> {
        self.0.join(reading)
    }

    /// A picture for Graphviz.
    pub fn to_dot(&self) -> String {
        picture(&self.0.0)
    }
}

fn picture(family: &Parts) -> String {
    let plain = family.leading().is_plain();
    let parts = family.parts.iter();
    graph(&Vec::from_iter(parts.map(|part| Picture {
        automaton: &part.automaton,
        marks: &part.marks,
        plain,
    })))
}

impl fmt::Display for Forc {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl fmt::Display for Mappings {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
