//! The learners, and samples to learn from.

mod active;
mod auto;
mod beam;
#[cfg(test)]
mod conformance;
mod consistency;
mod dpainf;
mod exact;
mod explaining;
mod formula;
pub(crate) mod formulas;
pub(crate) mod gradient;
pub(crate) mod guards;
mod instances;
mod ltl;
mod merging;
mod mined;
mod passive;
pub(crate) mod problem;
mod samples;
mod sprout;
#[cfg(test)]
mod tests;

pub(crate) use self::active::from_oracles;
pub use self::active::{MembershipOracle, Oracles, Taught, Teacher};
pub use self::explaining::{ExplainOptions, Explained, explain};
pub use self::formula::LearnedFormula;
pub use self::ltl::learn_formula;
pub(crate) use self::passive::with_dpainf;
pub use self::problem::{Acceptance, Algorithm, Evidence, Learned, Options, Part, Rival};
pub(crate) use self::samples::characteristic_words;
use crate::error::Result;
use crate::words::{Sample, Word};

/// Learns a DPA that accepts the positive words of `sample` and rejects the negative ones.
///
/// ```
/// let logs = "+ idle; req; ack; ...\n+ req; ack; req; ...\n- idle; ack; ...\n- ack; ...".parse()?;
/// let automaton = dpainf::learn(&logs, &Default::default())?.automaton;
/// assert!(!automaton.accepts(&"idle; ack; cycle{req}".parse()?));
/// # Ok::<(), dpainf::Error>(())
/// ```
///
/// # Errors
/// The sample rules out the kind of automaton asked for, the run is cancelled, or it outgrows
/// [`Options::limits`].
pub fn learn(sample: &Sample, options: &Options) -> Result<Learned> {
    match () {
        _ if options.mine => mined::automaton(learn_formula(sample, options)?, sample, options),
        _ if sample.has_open_letters() => instances::learn(sample, options),
        _ => passive::learn(sample, options, None),
    }
}

/// Short words on which the best answers for `sample` disagree, the most telling first.
///
/// [`Options::top`] says how many answers to compare; by default they are 24.
///
/// ```
/// let sample = "+ (ab)^w\n- (a)^w".parse()?;
/// let words = dpainf::questions(&sample, &dpainf::Options::default())?;
/// println!("Is {} good?", words[0]);
/// # Ok::<(), dpainf::Error>(())
/// ```
///
/// # Errors
/// As for [`learn`].
pub fn questions(sample: &Sample, options: &Options) -> Result<Vec<Word>> {
    let top = if options.top == 0 { auto::USUAL_RIVALS } else { options.top };
    let control = options.control();
    let rivals = learn(sample, &Options { top, ..options.clone() })?.rivals;
    auto::telling_words(&rivals, sample, &control)
}
