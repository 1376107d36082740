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
pub(crate) mod guards;
mod instances;
mod merging;
mod passive;
pub(crate) mod problem;
mod samples;
mod sprout;
#[cfg(test)]
mod tests;

pub(crate) use self::active::from_oracles;
pub use self::active::{MembershipOracle, Oracles, Taught, Teacher};
pub use self::explaining::{ExplainOptions, Explained, explain};
pub use self::formula::{LearnedFormula, Part, learn_formula};
pub(crate) use self::passive::with_dpainf;
pub use self::problem::{Acceptance, Algorithm, Learned, Options, Rival};
pub(crate) use self::samples::characteristic_words;
use crate::error::Result;
use crate::words::{Sample, Word};

/// Learns a DPA that accepts the positive words of `sample` and rejects the negative ones.
///
/// # Errors
/// The sample rules out the kind of automaton asked for, the run is cancelled, or it outgrows
/// [`Options::limits`].
pub fn learn(sample: &Sample, options: &Options) -> Result<Learned> {
    match sample.has_open_letters() {
        true => instances::learn(sample, options),
        false => passive::learn(sample, options, None),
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
