//! The command `learn`.

use std::fmt;
use std::io::IsTerminal;
use std::sync::{Arc, Mutex, PoisonError};

use serde_json::{Value, json};

use super::args::{Emit, Wanted, files_of, is_stdin};
use super::console::Result;
use super::filters::leading_in;
use super::input::{check_one_stdin, or_stdin, read_files, told};
use super::last_hypothesis::LastHypothesis;
use super::notes::{tell_of_fit, tell_of_ignored, tell_of_search, warn_of_one_sign};
use super::overwriting::Role;
use super::parts::{parts_as_json, tell_of_parts};
use super::saving::Saving;
use super::session::{Outcome, Session, merged, steps_as_json};
use super::specifications::specifications;
use super::teaching::{Asked, OracleRun};
use super::{args, formulas, teaching};
use crate::{
    Algorithm, Error, Family, Feature, Forc, Learned, Mappings, Observer, Options, Sample,
    SampleFormat, SampleReader, Step, Taught, learn_formula_from, learn_from, questions_and_answer,
};

fn options(args: &args::Learn, session: &Session) -> Options {
    Options {
        algorithm: args.algorithm,
        minimal: args.minimal,
        acceptance: args.acceptance,
        priorities: args.priorities.map(usize::from),
        noise: args.noise,
        mine: args.mine,
        inputs: args.inputs.iter().map(|name| name.trim().to_owned()).collect(),
        top: args.top.map_or(0, usize::from),
        ..Options::default().with_search(&session.search(args.effort))
    }
}

/// The `options` with what the user knows already, and with the time that reading has left.
/// Only the `sample` tells whether formulas are in LTLf.
fn with_knowledge(
    options: &Options,
    args: &args::Learn,
    sample: &Sample,
    session: &Session,
) -> Result<Options> {
    let read = |flag, texts| specifications(flag, texts, |it| it.about_sample(sample), session);
    Ok(Options {
        given: read("--given", &args.given)?,
        at_least: read("--at-least", &args.at_least)?,
        at_most: read("--at-most", &args.at_most)?,
        leading: args.leading.as_ref().map(|file| leading_in(file, session)).transpose()?.flatten(),
        timeout: session.time_left(),
        ..options.clone()
    })
}

fn figures(sample: &Sample, steps: &[Step]) -> Value {
    json!({"words": sample.len(), "letters": sample.letters(), "steps": steps_as_json(steps)})
}

/// Refuses flags that do not go together, before any input is read.
fn check_flags(args: &args::Learn, options: &Options) -> Result<()> {
    if args.syntax.is_some() && !matches!(args.emit, Wanted::Formula(_)) {
        return Err(Error::Invalid(
            "--syntax is for formulas; add --emit ltl or --emit rules".into(),
        ));
    }
    let is_step = matches!(args.emit, Wanted::Step(_));
    if args.leading.is_some() && args.algorithm != Algorithm::DpaInf && !is_step {
        return Err(Error::Invalid("--leading is for --algorithm dpainf".into()));
    }
    let known = files_of(args.given.iter().chain(&args.at_least).chain(&args.at_most));
    if known.iter().chain(&args.leading).any(|file| is_stdin(file)) {
        let samples =
            if args.unsigned.is_empty() { or_stdin(&args.files) } else { args.files.clone() };
        check_one_stdin(
            samples.iter().chain(args.unsigned.paths()).chain(&known).chain(&args.leading),
        )?;
    }
    let flags = [
        (Feature::Member, args.member.is_some()),
        (Feature::Teacher, args.teacher.is_some()),
        (Feature::Bounds, args.has_bounds()),
        (Feature::Leading, args.leading.is_some()),
    ];
    let mut features =
        Vec::from_iter(flags.into_iter().filter_map(|(feature, is_set)| is_set.then_some(feature)));
    features.extend(match args.emit {
        Wanted::Answer => None,
        Wanted::Formula(_) => Some(Feature::Formula),
        Wanted::Questions => Some(Feature::Questions),
        Wanted::Step(_) => Some(Feature::Steps),
    });
    options.check(&features)
}

pub(super) fn learn(args: &args::Learn, session: &mut Session) -> Outcome {
    let options = options(args, session);
    check_flags(args, &options)?;
    let saved = session.side_output(args.save_sample.as_deref(), Role::SavedSample)?;
    let outliers = session.side_output(args.outliers.as_deref(), Role::Other)?;
    let last_hypothesis = session.side_output(args.last_hypothesis.as_deref(), Role::Other)?;
    let write_outliers = |wrong: &Sample| -> Outcome {
        if let Some(mut file) = outliers {
            file.write_whole(wrong.display(SampleFormat::Native)?)?;
        }
        Ok(())
    };
    let mut saved = Saving::new(saved, args, session)?;
    let syntax = args.syntax.unwrap_or_default();
    let mut reader = sample_reader(args, session)?;
    reader.allows_both_signs = args.allows_both_signs();
    if args.has_oracles() {
        let (sample, answers) = teaching::first_sample(reader, args, &mut saved, session)?;
        let options = with_knowledge(&options, args, &sample, session)?;
        let last_hypothesis = last_hypothesis.map(LastHypothesis::new).unwrap_or_default();
        let run = OracleRun { args, answers, sample: &sample, options: &options, last_hypothesis };
        if let Wanted::Formula(layout) = args.emit {
            let taught = run.learn(learn_formula_from, saved, session)?;
            let asked = Asked::of(&taught);
            let Taught { learned, sample, .. } = taught;
            return write_outliers(&formulas::present(
                &sample,
                learned,
                &options,
                (layout, syntax),
                asked,
                session,
            )?);
        }
        let taught = run.learn(learn_from, saved, session)?;
        let asked = Asked::of(&taught);
        let Taught { learned, sample, .. } = taught;
        tell_of_ignored(&learned.ignored, &session.console)?;
        tell_of_search(&learned, &options, &session.console);
        if args.teacher.is_none() {
            tell_of_fit(&learned, sample.len(), &options, &session.console)?;
        }
        write_outliers(&learned.outliers)?;
        return present(&sample, &learned, asked, session);
    }
    reader.allows_empty = args.has_bounds() && reader.is_blank();
    let sample = told(reader.finish()?, session);
    let options = with_knowledge(&options, args, &sample, session)?;
    let sample = saved.begin(sample, args, &session.console)?;
    if !args.has_bounds() {
        warn_of_one_sign(&sample, args.mine, &session.console);
    }
    let is_good_and_empty = |line: usize| sample.is_empty_run(line) && sample.is_positive(line);
    if (args.mine || (args.noise.is_some() && matches!(args.emit, Wanted::Formula(_))))
        && (0..sample.len()).any(is_good_and_empty)
    {
        session.console.warning("the empty run is left out, since no LTLf formula accepts it");
    }
    saved.finish()?;
    match args.emit {
        Wanted::Step(step) => intermediate(step, &sample, &options, session),
        Wanted::Questions => write_outliers(&questions(&sample, &options, session)?),
        Wanted::Formula(layout) => {
            let working = session.console.working("learning");
            let learned = crate::learn_formula(&sample, &options)?;
            drop(working);
            write_outliers(&formulas::present(
                &sample,
                learned,
                &options,
                (layout, syntax),
                Asked::WITHOUT_ORACLES,
                session,
            )?)
        }
        Wanted::Answer => {
            let working = session.console.working("learning");
            let learned = crate::learn(&sample, &options).map_err(|error| match error {
                Error::Limit(cause) if args.mine => {
                    Error::Limit(cause.followed_by("; --emit ltl writes the formula instead"))
                }
                other => other,
            })?;
            drop(working);
            tell_of_ignored(&learned.ignored, &session.console)?;
            tell_of_parts(&learned.parts, &learned.variables, args.mine, &session.console);
            tell_of_search(&learned, &options, &session.console);
            tell_of_fit(&learned, sample.len(), &options, &session.console)?;
            write_outliers(&learned.outliers)?;
            present(&sample, &learned, Asked::WITHOUT_ORACLES, session)
        }
    }
}

/// Has read the files of the sample. With bounds or a teacher alone, no word is needed, so none is awaited from the
/// terminal.
fn sample_reader(args: &args::Learn, session: &Session) -> Result<SampleReader> {
    let needs_no_words = args.has_bounds() || (args.teacher.is_some() && args.member.is_none());
    let names_no_file = args.files.is_empty() && args.unsigned.is_empty();
    match needs_no_words && names_no_file && std::io::stdin().is_terminal() {
        true => Ok(session.sample_reader(&args.unsigned)),
        false => read_files(&args.files, &args.unsigned, session),
    }
}

fn present(
    sample: &Sample,
    learned: &Learned,
    Asked { rounds, queries, batches }: Asked,
    session: &mut Session,
) -> Outcome {
    let Learned { learner, timed_out, lower_bound, exceptions, memorizes, outliers, .. } = learned;
    if lower_bound.is_some()
        && session.reshaped(&learned.automaton)?.states() > learned.automaton.states()
    {
        session.console.note("--state-based or --complete has added states, so the answer is not proved to have the fewest");
    }
    let outcome = json!({
        "learner": learner, "rounds": rounds, "queries": queries, "batches": batches,
        "timed_out": timed_out, "lower_bound": lower_bound,
        "exceptions": exceptions, "memorizes": memorizes, "outliers": outliers.len(), "ignored": learned.ignored.len(),
    });
    let has_parts = *learner == "mining" || !learned.parts.is_empty();
    let mined = has_parts.then(|| parts_as_json(&learned.parts, &learned.variables));
    let figures = merged([outcome, mined.unwrap_or_default(), figures(sample, &learned.steps)]);
    if learned.rivals.is_empty() {
        return session.automaton(&learned.automaton, figures);
    }
    learned.rivals.iter().zip(1..).try_for_each(|(rival, rank)| {
        let errors = rival.automaton.misclassified(sample).len();
        let ranking =
            json!({"rank": rank, "bits": (10.0 * rival.bits).round() / 10.0, "outliers": errors});
        session.automaton(&rival.automaton, merged([figures.clone(), ranking]))
    })
}

/// Writes the questions, and returns the words that the best answer gets wrong.
fn questions(sample: &Sample, options: &Options, session: &mut Session) -> Outcome<Sample> {
    let working = session.console.working("learning");
    let (words, learned) = questions_and_answer(sample, options)?;
    drop(working);
    if words.is_empty() {
        session
            .console
            .note("no rival answer that fits the sample was found, so there is nothing to ask");
    }
    let lines = fmt::from_fn(|f| words.iter().try_for_each(|word| writeln!(f, "{word}")));
    session.result(lines, json!({"words": sample.len(), "questions": words.len()}))?;
    Ok(learned.outliers)
}

fn intermediate(step: Emit, sample: &Sample, options: &Options, session: &mut Session) -> Outcome {
    let working = session.console.working("learning");
    let steps = Arc::new(Mutex::new(Vec::new()));
    let console = session.console.clone();
    let mut options = options.clone();
    let kept = Arc::clone(&steps);
    options.observer = Some(Observer::new(move |step| {
        console.report(step);
        kept.lock().unwrap_or_else(PoisonError::into_inner).push(step.clone());
    }));
    let family = match step {
        Emit::Leading => Family::learn_leading(sample, &options)?,
        Emit::Forc => Forc::learn(sample, &options)?.into(),
        Emit::Fwpm | Emit::Dpa => Mappings::learn(sample, &options)?.into(),
    };
    drop(working);
    session.family(family, figures(sample, &steps.lock().unwrap_or_else(PoisonError::into_inner)))
}
