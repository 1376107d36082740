//! What a caller can ask of the learner.

use automata::search::{Control, check_effort};
use automata::{Automaton, Error, Message, Result, message, search_options};
use ltl::Specification;
use samples::Sample;

/// Which learner to use.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Algorithm {
    /// Several learners, of which the simplest consistent answer wins.
    #[default]
    Auto,
    /// The paper's algorithm: polynomial time, and polynomial data for many languages.
    DpaInf,
    /// The greedy learner of Bohn and Löding (2021).
    Sprout,
}

/// The kind of automaton to learn. All are written as min-even parity automata.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Acceptance {
    /// Any priorities.
    #[default]
    Parity,
    /// Priorities 0 and 1.
    Buchi,
    /// Priorities 1 and 2.
    CoBuchi,
    /// Priorities 0 and 1, and only one of them inside each component.
    Weak,
    /// Weak, and a word is rejected only by reaching a sink.
    Safety,
    /// Weak, and a word is accepted only by reaching a sink.
    Guarantee,
}

search_options! {
    /// How to learn.
    pub struct Options {
        /// The learner.
        pub algorithm: Algorithm,
        /// Go on with an exact search until the answer provably has the fewest states.
        pub minimal: bool,
        /// The kind of automaton.
        pub acceptance: Acceptance,
        /// Use only priorities below this.
        pub priorities: Option<usize>,
        /// Let the answer get words wrong: as many as makes the whole description shortest, but at most
        /// this share of them. So 1 leaves it to the description.
        pub noise: Option<f64>,
        /// Only the words that satisfy all of these matter. The sample's other words are ignored.
        pub given: Vec<Specification>,
        /// The answer accepts every word of each of these.
        pub at_least: Vec<Specification>,
        /// The answer accepts only words that satisfy all of these.
        pub at_most: Vec<Specification>,
        /// With [`Algorithm::DpaInf`], the transitions of this automaton are the leading congruence.
        pub leading: Option<Automaton>,
        /// How many rivals to look for, the answer itself included. The default is 0.
        pub top: usize,
    }
}

impl Options {
    /// Fails for values that make no sense.
    pub(crate) fn check_values(&self) -> Result<(), Error> {
        if self.noise.is_some_and(|rate| !(0.0..=1.0).contains(&rate)) {
            return Err(Error::Invalid("the rate of noise must be between 0 and 1".into()));
        }
        if self.leading.is_some() && self.algorithm != Algorithm::DpaInf {
            let cause = "the option `leading` is for the option `algorithm` dpainf";
            return Err(Error::Invalid(cause.into()));
        }
        check_effort(self.effort)
    }

    /// Fails if a specification names a variable that a table of `sample` lacks.
    pub fn check_names_in(&self, sample: &Sample) -> Result<(), Error> {
        for (option, specification) in self.specifications() {
            if let Some(misfit) = sample.misfit_of_values(specification.names()) {
                return Err(Error::Invalid(message![Message::option(option), " ", misfit.cause]));
            }
        }
        Ok(())
    }

    /// Whether the language of the answer has a lower or an upper bound.
    pub(crate) fn has_bounds(&self) -> bool {
        !self.at_least.is_empty() || !self.at_most.is_empty()
    }

    /// All that the caller knows, each with the name of its option.
    pub(crate) fn specifications(&self) -> impl Iterator<Item = (&'static str, &Specification)> {
        [("given", &self.given), ("at_least", &self.at_least), ("at_most", &self.at_most)]
            .into_iter()
            .flat_map(|(option, all)| all.iter().map(move |specification| (option, specification)))
    }

    /// Whether a kind of automaton is asked for.
    pub(crate) fn is_restricted(&self) -> bool {
        self.priorities.is_some() || self.acceptance != Acceptance::Parity
    }

    /// The same options for a part of the work, which gets the time that `control` has left.
    pub(crate) fn within(&self, control: &Control) -> Self {
        Self { timeout: control.time_left(), ..self.clone() }
    }
}

/// The kind of answer that a caller wants.
#[derive(Clone, Copy, PartialEq)]
pub enum Wanted {
    Automaton,
    Formula,
}
