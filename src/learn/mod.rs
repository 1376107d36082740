//! The learners, and samples to learn from. Every request takes the one `path`.

mod active;
mod auto;
mod beam;
#[cfg(test)]
mod conformance;
mod consistency;
mod dpainf;
mod events;
mod exact;
mod explaining;
mod folding;
pub(crate) mod formulas;
pub(crate) mod gradient;
pub(crate) mod guards;
mod judge;
mod merging;
mod path;
pub(crate) mod problem;
mod reducing;
mod repair;
mod request;
mod rivals;
mod samples;
mod sprout;
pub(crate) mod stepwise;
#[cfg(test)]
mod tests;

pub use self::active::{
    MembershipOracle, Oracles, Taught, Teacher, WithFreeWords, learn_formula_from, learn_from,
};
use self::dpainf::DpaInf;
pub use self::explaining::{ExplainOptions, Explained, explain};
pub use self::path::LearnedFormula;
pub use self::problem::{Acceptance, Algorithm, Coverage, Evidence, Learned, Options, Part, Rival};
pub use self::reducing::reduce_given;
use self::request::Wanted;
pub(crate) use self::request::{Feature, check_combination};
pub(crate) use self::samples::characteristic_words;
use crate::error::{Error, Result};
use crate::search::{Attempt, Stop, on_threads};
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
/// Two options do not go together, the sample rules out the kind of automaton asked for, the run is cancelled,
/// or it outgrows [`Options::limits`].
pub fn learn(sample: &Sample, options: &Options) -> Result<Learned> {
    path::solve(sample, options, Wanted::Automaton, None).map(Learned::from)
}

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
/// As for [`learn`]. The options may not ask for a learner of automata.
pub fn learn_formula(sample: &Sample, options: &Options) -> Result<LearnedFormula> {
    path::solve(sample, options, Wanted::Formula, None).map(LearnedFormula::from)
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
    questions_and_answer(sample, options).map(|(words, _)| words)
}

/// The [`questions`], and the answer whose rivals they tell apart.
pub(crate) fn questions_and_answer(
    sample: &Sample,
    options: &Options,
) -> Result<(Vec<Word>, Learned)> {
    let top = if options.top == 0 { rivals::USUAL_RIVALS } else { options.top };
    let control = options.control();
    let spelled = request::with_comparisons(sample, options.noise.is_some(), &control)?;
    let sample = spelled.as_ref().unwrap_or(sample);
    let learned = learn(sample, &Options { top, ..options.clone() })?;
    let mut words = rivals::telling_words(&learned.rivals, sample, &control)?;
    if !options.given.is_empty() {
        let overtime = control.overtime(0);
        let budget = &mut overtime.budget(problem::KNOWING);
        let given =
            problem::conjunction(&options.given, &[], budget).map_err(problem::too_large)?;
        words.retain(|word| given.accepts(word));
    }
    Ok((words, learned))
}

/// Runs some of DPAInf's steps, for their intermediate results. The `options` give the assumption, the leading
/// congruence, the limits and the timeout.
pub(crate) fn with_dpainf<T: Send>(
    sample: &Sample,
    options: &Options,
    steps: impl FnOnce(&DpaInf) -> Attempt<T> + Send,
) -> Result<T> {
    sample.require_words()?;
    let mut features = [vec![Feature::Steps], Feature::of_sample(sample)].concat();
    features.extend(options.has_bounds().then_some(Feature::Bounds));
    check_combination(&features)?;
    let control = options.control();
    on_threads(options.threads, || {
        let [sample, _] = problem::without_ignored(sample, &options.given, &control)?;
        sample.check_signs()?;
        let examples = sample.examples.to_vec();
        let dpainf = DpaInf::new(&examples, sample.alphabet.len(), &control);
        steps(&dpainf.with_leading(options.leading.as_ref(), &sample.alphabet)?).map_err(|stop| {
            match stop {
                Stop::Failed(error) => error,
                Stop::GaveUp | Stop::TimedOut => {
                    Error::Limit("the timeout came before this result".into())
                }
            }
        })
    })
}
