//! The command `learn`.

use std::collections::HashSet;
use std::fmt;
use std::sync::{Arc, Mutex, PoisonError};

use serde_json::{Value, json};

use super::args::{self, Emit, Wanted};
use super::input::{name_of, open, read_files, told};
use super::notes::{tell_of_fit, tell_of_search, warn_of_one_sign};
use super::saved_sample::SavedSample;
use super::session::{Outcome, Session, merged, steps_as_json};
use super::{formulas, teaching};
use crate::error::{Error, Result};
use crate::formats::hoa::Family;
use crate::formats::sample::SampleFormat;
use crate::library::{Forc, Mappings, SampleReader};
use crate::{Acceptance, Algorithm, Learned, Observer, Options, Sample, Step, Taught};

fn options(args: &args::Learn, session: &Session) -> Options {
    Options {
        algorithm: args.algorithm,
        minimal: args.minimal,
        acceptance: args.acceptance,
        priorities: args.priorities.map(usize::from),
        effort: args.effort,
        timeout: args.timeout,
        threads: session.common.threads.map(usize::from),
        limits: session.limits(),
        noise: args.noise,
        mine: args.mine,
        top: args.top.map_or(0, usize::from),
        cancel: None,
        observer: Some(session.console.observer()),
    }
}

fn figures(sample: &Sample, steps: &[Step]) -> Value {
    json!({"words": sample.len(), "letters": sample.alphabet.len(), "steps": steps_as_json(steps)})
}

/// The clashes that the parser of the arguments cannot see, since they depend on a flag's value.
fn check_flags(args: &args::Learn) -> Result<()> {
    let is_restricted = args.priorities.is_some() || args.acceptance != Acceptance::Parity;
    let is_searched = args.minimal || args.mine || args.noise.is_some() || args.top.is_some();
    let has_oracle = args.teacher.is_some() || args.member.is_some();
    let cause = match args.emit {
        Wanted::Step(_)
            if args.algorithm == Algorithm::Sprout
                || is_searched
                || has_oracle
                || is_restricted =>
        {
            "--emit leading, forc and fwpm show steps of DPAInf, and do not go with --algorithm sprout, \
             --mine, --minimal, --noise, --top, --teacher, --member, --priorities or --acceptance"
        }
        Wanted::Questions if has_oracle || args.outliers.is_some() => {
            "--emit questions does not go with --teacher, --member or --outliers"
        }
        Wanted::Formula if has_oracle => {
            "--emit ltl does not go with --teacher or --member; pipe the automaton into `dpainf explain`"
        }
        _ => return Ok(()),
    };
    Err(Error::Invalid(cause.into()))
}

pub(super) fn learn(args: &args::Learn, session: &mut Session) -> Outcome {
    let options = options(args, session);
    check_flags(args).and_then(|()| options.check())?;
    let [saved, outliers] =
        [&args.save_sample, &args.outliers].map(|path| session.side_output(path.as_deref()));
    let (saved, outliers) = (saved?, outliers?);
    saved
        .iter()
        .zip(&outliers)
        .try_for_each(|(saved, outliers)| saved.check_apart_from(outliers))?;
    let mut saved = SavedSample::new(saved);
    if args.teacher.is_some() || args.member.is_some() {
        let Taught { learned, sample, rounds, queries } =
            teaching::learn(args, &options, saved, session)?;
        tell_of_search(&learned, &options, &session.console);
        if args.teacher.is_none() {
            tell_of_fit(&learned, sample.len(), &options, &session.console)?;
        }
        return present(&sample, &learned, [rounds.max(1), queries], session);
    }
    let mut reader = read_files(&args.files, &args.unsigned, session)?;
    reader.allows_both_signs = args.noise.is_some();
    let sample = told(reader.finish()?, session);
    check_nothing_is_lost(args, &saved, &sample, session)?;
    warn_of_one_sign(&sample, args.mine, &session.console);
    saved.update(&sample).and_then(|()| saved.finish())?;
    match args.emit {
        Wanted::Step(step) => intermediate(step, &sample, &options, session),
        Wanted::Questions => questions(&sample, &options, session),
        Wanted::Formula => {
            let wrong = formulas::learn(&sample, &options, session)?;
            Ok(outliers.map_or(Ok(()), |mut file| {
                file.write_whole(wrong.display(SampleFormat::Native)?)
            })?)
        }
        Wanted::Answer => {
            let working = session.console.working("learning");
            let learned = crate::learn(&sample, &options).map_err(|error| match error {
                Error::Limit(cause) if args.mine => {
                    Error::Limit(format!("{cause}; --emit ltl writes the formula instead"))
                }
                other => other,
            })?;
            drop(working);
            formulas::tell_of_parts(&learned.parts, args.mine, &session.console);
            tell_of_search(&learned, &options, &session.console);
            tell_of_fit(&learned, sample.len(), &options, &session.console)?;
            if let Some(mut file) = outliers {
                file.write_whole(learned.outliers.display(SampleFormat::Native)?)?;
            }
            present(&sample, &learned, [1, 0], session)
        }
    }
}

/// Without oracles the answer depends on the inputs alone, so earlier words are not taken in.
fn check_nothing_is_lost(
    args: &args::Learn,
    saved: &SavedSample,
    sample: &Sample,
    session: &Session,
) -> Result<()> {
    let Some(path) = saved.earlier(args.files.iter().chain(args.unsigned.paths())) else {
        return Ok(());
    };
    let mut reader = SampleReader::default();
    (reader.allows_both_signs, reader.limits) = (true, session.limits());
    reader.add(&name_of(path), open(path, "a sample", &session.console)?)?;
    let words: HashSet<_> = sample.words().collect();
    if reader.resolve()?.0.words().all(|word| words.contains(&word)) {
        return Ok(());
    }
    let cause = "holds words that the sample lacks; name it as an input too, or remove it";
    Err(Error::Invalid(format!("{} {cause}", name_of(path))))
}

fn present(
    sample: &Sample,
    learned: &Learned,
    [rounds, queries]: [usize; 2],
    session: &mut Session,
) -> Outcome {
    let Learned { learner, timed_out, lower_bound, exceptions, memorizes, outliers, .. } = learned;
    let outcome = json!({
        "learner": learner, "rounds": rounds, "queries": queries, "timed_out": timed_out, "lower_bound": lower_bound,
        "exceptions": exceptions, "memorizes": memorizes, "outliers": outliers.len(),
    });
    let mined =
        (*learner == "mining").then(|| json!({"parts": formulas::parts_as_json(&learned.parts)}));
    let figures = merged([outcome, mined.unwrap_or_default(), figures(sample, &learned.steps)]);
    if learned.rivals.is_empty() {
        return session.automaton(&learned.automaton, figures);
    }
    learned.rivals.iter().zip(1..).try_for_each(|(rival, rank)| {
        let errors = rival.automaton.misclassified(sample).len();
        let own =
            json!({"rank": rank, "bits": (10.0 * rival.bits).round() / 10.0, "outliers": errors});
        session.automaton(&rival.automaton, merged([figures.clone(), own]))
    })
}

fn questions(sample: &Sample, options: &Options, session: &mut Session) -> Outcome {
    let working = session.console.working("learning");
    let words = crate::questions(sample, options)?;
    drop(working);
    if words.is_empty() {
        session.console.note("no rival to the answer was found, so there is nothing to ask");
    }
    let lines = fmt::from_fn(|f| words.iter().try_for_each(|word| writeln!(f, "{word}")));
    session.result(lines, json!({"words": sample.len(), "questions": words.len()}))
}

fn intermediate(step: Emit, sample: &Sample, options: &Options, session: &mut Session) -> Outcome {
    let working = session.console.working("learning");
    let (steps, console) = (Arc::new(Mutex::new(Vec::new())), session.console.clone());
    let (mut options, kept) = (options.clone(), Arc::clone(&steps));
    options.observer = Some(Observer::new(move |step| {
        console.report(step);
        kept.lock().unwrap_or_else(PoisonError::into_inner).push(step.clone());
    }));
    let family = match step {
        Emit::Leading => Family::learn_leading(sample, &options)?,
        Emit::Forc => Forc::learn(sample, &options)?.0,
        Emit::Fwpm | Emit::Dpa => Mappings::learn(sample, &options)?.0,
    };
    drop(working);
    session.family(family, figures(sample, &steps.lock().unwrap_or_else(PoisonError::into_inner)))
}
