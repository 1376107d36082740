//! What a caller can ask of learning and mining.

use automata::{Error, Result, search_options};
use learn::pipeline::{Feature, check_combination};
use learn::task::{Acceptance, Algorithm, Options as ForLearners};
use ltl::Specification;

use super::automaton::Automaton;

search_options! {
    /// How to learn. Start from the default and set fields.
    ///
    /// ```
    /// use std::sync::{Arc, atomic::AtomicBool, atomic::Ordering};
    ///
    /// let sample: dpainf::Sample = "+ (ab)^w\n- (a)^w".parse()?;
    /// let cancel = Arc::new(AtomicBool::new(false));
    /// let (sender, reports) = std::sync::mpsc::channel();
    /// let mut options = dpainf::Options::default();
    /// options.acceptance = dpainf::Acceptance::Buchi;
    /// options.cancel = Some(Arc::clone(&cancel));
    /// options.observer = Some(dpainf::Observer::new(move |step| drop(sender.send(step.states))));
    /// assert!(dpainf::learn(&sample, &options)?.automaton.priorities() <= 2);
    /// assert!(reports.try_recv().is_ok());
    ///
    /// cancel.store(true, Ordering::Relaxed); // from any thread, at any time
    /// assert_eq!(dpainf::learn(&sample, &options).unwrap_err(), dpainf::Error::Cancelled);
    /// # Ok::<(), dpainf::Error>(())
    /// ```
    #[non_exhaustive]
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
        /// this share of them. So 1 leaves it to the description. With [`Self::mine`], rules may have a few exceptions.
        pub noise: Option<f64>,
        /// Need no negative word: answer with the properties that the positive words keep more often than
        /// chance would.
        pub mine: bool,
        /// With [`Self::mine`], the variables that are free. No rule is about their values.
        pub inputs: Vec<String>,
        /// Only the words that satisfy all of these matter. The sample's other words are ignored, and with
        /// [`Self::mine`] the answer leaves out the properties that follow from them.
        pub given: Vec<Specification>,
        /// The answer accepts every word of each of these.
        pub at_least: Vec<Specification>,
        /// The answer accepts only words that satisfy all of these.
        pub at_most: Vec<Specification>,
        /// With [`Algorithm::DpaInf`], the transitions of this automaton are the leading congruence.
        pub leading: Option<Automaton>,
        /// How many [`Learned::rivals`] to look for, the answer itself included. The default is 0.
        pub top: usize,
    }
}

impl Options {
    /// Fails if two of the options and the `further` features of a request do not go together. Each operation checks
    /// that too, but this needs no input.
    ///
    /// # Errors
    /// The message names the two, and the reason.
    pub fn check(&self, further: &[Feature]) -> Result<()> {
        let mut features = Feature::of_options(&self.for_learners());
        features.extend(self.mine.then_some(Feature::Mining));
        features.extend(further);
        check_combination(&features)
    }

    /// The options for an operation with these `further` features, once they are checked.
    pub(super) fn checked(&self, further: &[Feature]) -> Result<ForLearners> {
        if !self.inputs.is_empty() && !self.mine {
            return Err(Error::Invalid("the option `inputs` is for the option `mine`".into()));
        }
        self.check(further).map(|()| self.for_learners())
    }

    pub(super) fn for_learners(&self) -> ForLearners {
        ForLearners {
            algorithm: self.algorithm,
            minimal: self.minimal,
            acceptance: self.acceptance,
            priorities: self.priorities,
            noise: self.noise,
            given: self.given.clone(),
            at_least: self.at_least.clone(),
            at_most: self.at_most.clone(),
            leading: self.leading.clone().map(|leading| leading.0),
            top: self.top,
            ..ForLearners::default().with_search(&self.search())
        }
    }
}
