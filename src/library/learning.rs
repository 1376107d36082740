//! Learning and mining from a sample.

use automata::Result;
use learn::task::Wanted;
use learn::{USUAL_RIVALS, learn_automaton, learn_ltl, satisfying, telling_words};
use mine::mine;
use samples::with_comparisons;

use super::options::Options;
use super::results::{Learned, LearnedFormula, Outcome};
use super::sample::Sample;
use super::word::Word;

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
    solved(sample, options, Wanted::Automaton).map(Learned::of)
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
/// As for [`learn()`]. The options may not ask for a learner of automata.
pub fn learn_formula(sample: &Sample, options: &Options) -> Result<LearnedFormula> {
    Ok(LearnedFormula::of(solved(sample, options, Wanted::Formula)?, &sample.0))
}

fn solved(Sample(sample): &Sample, public: &Options, wanted: Wanted) -> Result<Outcome> {
    let options = &public.checked(&[])?;
    if public.mine {
        let (verified, findings) = mine(sample, &public.inputs, options, wanted)?;
        return Ok(Outcome { verified, mined: Some(findings) });
    }
    Ok(match wanted {
        Wanted::Automaton => learn_automaton(sample, options)?.into(),
        Wanted::Formula => learn_ltl(sample, options)?.into(),
    })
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
/// As for [`learn()`].
pub fn questions(sample: &Sample, options: &Options) -> Result<Vec<Word>> {
    questions_and_answer(sample, options).map(|(words, _)| words)
}

/// The [`questions`], and the answer whose rivals they tell apart.
///
/// # Errors
/// As for [`learn()`].
pub fn questions_and_answer(sample: &Sample, options: &Options) -> Result<(Vec<Word>, Learned)> {
    let control = options.search().control();
    let spelled = with_comparisons(&sample.0, options.noise.is_some(), &control)?.map(Sample);
    let sample = spelled.as_ref().unwrap_or(sample);
    let top = if options.top == 0 { USUAL_RIVALS } else { options.top };
    let with_rivals = Options { top, timeout: control.time_left(), ..options.clone() };
    let outcome = solved(sample, &with_rivals, Wanted::Automaton)?;
    let words = satisfying(
        telling_words(&outcome.verified, &sample.0, &control)?,
        &options.given,
        &control,
    )?;
    Ok((words.into_iter().map(Word).collect(), Learned::of(outcome)))
}
