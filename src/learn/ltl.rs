//! Learning a formula: which search runs, and on which words.

use super::auto::Team;
use super::formula::{LearnedFormula, of_words, weighed_parts};
use super::formulas::Marker;
use super::instances::{first_instances, refined, sample_of};
use super::mined;
use super::problem::{Algorithm, Options, Task};
use crate::error::{Error, Result};
use crate::ltl::Formula;
use crate::words::{Letter, Sample};

/// Learns a short LTL formula that the positive words of `sample` satisfy and the negative ones do not.
/// Plain letters are propositions. With [`Options::mine`], it is a conjunction of mined properties.
///
/// ```
/// let sample = "AP: a\n+ cycle{a}\n+ cycle{a; !a}\n+ cycle{!a; a}\n- a; cycle{!a}\n- cycle{!a}\n- a; a; cycle{!a}".parse()?;
/// let learned = dpainf::learn_formula(&sample, &dpainf::Options::default())?;
/// assert_eq!(learned.formula.to_string(), "GF a");
/// # Ok::<(), dpainf::Error>(())
/// ```
///
/// # Errors
/// A word has both signs, the run is cancelled, or an option asks for a kind of automaton or for another
/// learner.
pub fn learn_formula(sample: &Sample, options: &Options) -> Result<LearnedFormula> {
    options.check()?;
    if options.algorithm != Algorithm::Auto || options.minimal || options.is_restricted() {
        let others = "the option `algorithm`, the option `minimal`, the option `acceptance` or the option `priorities`";
        return Err(Error::Invalid(format!("a formula does not go with {others}")));
    }
    let mut team = Team::of_formulas();
    let mut search = |words: &Sample, options: &Options| match options.mine {
        true => mined::formula(words, options),
        false => of_words(words, options, &mut team),
    };
    let is_wide = || {
        let used = Letter::along(sample.used_letters()).filter(|pair| pair.1);
        !sample.alphabet.are_single_valuations(&Vec::from_iter(used.map(|pair| pair.0)))
    };
    let mut learned = match options.noise {
        _ if sample.has_open_letters() => {
            let (mut learned, fits) =
                refined(sample, options, search, |own| own.formula.rough_automaton())?;
            if !fits && options.noise.is_none() {
                let cause = "no formula was found that is seen to fit every instance of the open letters; \
                             such lines may count, which only an automaton can";
                return Err(Error::Limit(cause.into()));
            }
            let errors = |formula: &Formula| formula.misclassified(sample);
            learned.outliers = errors(&learned.formula);
            learned.rivals.retain(|rival| errors(rival).len() <= learned.outliers.len());
            learned
        }
        // A sign holds for whole classes, so the formula should not rest on their least valuations.
        None if !options.mine && is_wide() && sample.check_signs().is_ok() => {
            search(&sample_of(&first_instances(sample))?, options)?
        }
        _ => return search(sample, options),
    };
    if !options.mine {
        let marker = &mut Marker::new(&Task::new(sample, options, false)?);
        learned.parts = weighed_parts(&mut learned.formula, marker);
    }
    learned.rivals.iter_mut().take(1).for_each(|best| *best = learned.formula.clone());
    Ok(LearnedFormula { exceptions: learned.exceptions.min(sample.len()), ..learned })
}
