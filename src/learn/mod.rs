//! The learners, and samples to learn from. Every request takes the one `path`.

mod active;
mod auto;
#[cfg(test)]
mod conformance;
mod consistency;
mod dpainf;
mod explain;
pub(crate) mod members;
pub(crate) mod pipeline;
mod reducing;
mod sprout;
pub(crate) mod task;
#[cfg(test)]
pub(crate) mod testing;
#[cfg(test)]
mod tests;

pub use self::active::{
    MembershipOracle, Oracles, Taught, Teacher, WithFreeWords, learn_formula_from, learn_from,
};
use self::dpainf::DpaInf;
pub(crate) use self::dpainf::characteristic_words;
pub use self::explain::{ExplainOptions, Explained, explain};
use self::pipeline::{
    Feature, LearnedFormula, USUAL_RIVALS, Wanted, check_combination, telling_words,
};
pub use self::reducing::reduce_given;
use self::task::{KNOWING, Learned, Options, conjunction, too_large, without_ignored};
use crate::automata::search::{Attempt, Control, Stop, on_threads};
use crate::automata::words::{Alphabet, Word};
use crate::automata::{Error, Result};
use crate::samples::{Sample, with_comparisons};

/// Learns a DPA that accepts the positive words of `sample` and rejects the negative ones.
///
/// ```
/// let logs = "+ req&!ack; ack; ...\n+ !req&!ack; req&!ack; ...\n- !req&!ack; ack; ...\n- ack; ...".parse()?;
/// let automaton = dpainf::learn(&logs, &Default::default())?.automaton;
/// assert!(!automaton.accepts(&"req&ack; cycle{req&!ack}".parse()?));
/// # Ok::<(), dpainf::Error>(())
/// ```
///
/// # Errors
/// Two options do not go together, the sample rules out the kind of automaton asked for, the run is cancelled,
/// or it outgrows [`Options::limits`].
pub fn learn(sample: &Sample, options: &Options) -> Result<Learned> {
    pipeline::solve(sample, options, Wanted::Automaton, None).map(Learned::from)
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
    let control = options.control();
    let solve = |options: &Options| pipeline::solve(sample, options, Wanted::Formula, None);
    let verified = match solve(options) {
        // A bound that is a formula can always be made part of the answer, but an automaton cannot.
        Err(error @ Error::Limit(_)) => {
            solve(&with_bounds_explained(options, sample, &control)?.ok_or(error)?)
        }
        other => other,
    };
    verified.map(LearnedFormula::from)
}

/// The `options` with the time that is left, and with a formula in place of each bound that is an automaton. `None`
/// if no such formula is found.
fn with_bounds_explained(
    options: &Options,
    sample: &Sample,
    control: &Control,
) -> Result<Option<Options>> {
    let mut explained = options.clone();
    let mut has_changed = false;
    for bound in explained.at_least.iter_mut().chain(&mut explained.at_most) {
        let Some(automaton) = bound.given_automaton() else { continue };
        let explaining = ExplainOptions::within(&options.within(control), sample.has_whole_runs());
        if let Some(formula) = explain(automaton, &explaining)?.formula {
            *bound = formula.into();
            has_changed = true;
        }
    }
    Ok(has_changed.then(|| explained.within(control)))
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
    let top = if options.top == 0 { USUAL_RIVALS } else { options.top };
    let control = options.control();
    let spelled = with_comparisons(sample, options.noise.is_some(), &control)?;
    let sample = spelled.as_ref().unwrap_or(sample);
    let learned = learn(sample, &Options { top, ..options.within(&control) })?;
    let mut words = telling_words(&learned.rivals, sample, &control)?;
    if !options.given.is_empty() {
        let overtime = control.overtime(0);
        let budget = &mut overtime.budget(KNOWING);
        let given = conjunction(&options.given, &[], budget).map_err(too_large)?;
        words.retain(|word| given.accepts(word));
    }
    Ok((words, learned))
}

/// Runs some of DPAInf's steps, for their intermediate results, which are over the alphabet that the `steps` get.
/// The `options` give the assumption, the leading congruence, the limits and the timeout.
pub(crate) fn with_dpainf<T: Send>(
    sample: &Sample,
    options: &Options,
    steps: impl FnOnce(&DpaInf, &Alphabet) -> Attempt<T> + Send,
) -> Result<T> {
    sample.require_words()?;
    let widened = sample.over_widest_letters(&options.limits)?;
    let widened = widened.filter(|it| it.is_exact || it.sample.check_signs().is_ok());
    let sample = widened.as_ref().map_or(sample, |widened| &widened.sample);
    let mut features = [vec![Feature::Steps], Feature::of_sample(sample)].concat();
    features.extend(options.has_bounds().then_some(Feature::Bounds));
    check_combination(&features)?;
    let control = options.control();
    on_threads(options.threads, || {
        let [sample, _] = without_ignored(sample, &options.given, &control)?;
        sample.check_signs()?;
        let examples = sample.examples.to_vec();
        let dpainf = DpaInf::new(&examples, sample.alphabet.len(), &control);
        let dpainf = dpainf.with_leading(options.leading.as_ref(), &sample.alphabet)?;
        steps(&dpainf, &sample.alphabet).map_err(|stop| match stop {
            Stop::Failed(error) => error,
            Stop::GaveUp | Stop::TimedOut => {
                Error::Limit("the timeout came before this result".into())
            }
        })
    })
}
