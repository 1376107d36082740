//! The commands that work on samples: `learn`, `sample` and `convert`.

use std::path::Path;
use std::sync::Arc;

use serde_json::{Value, json};

use super::args::{self, Emit};
use super::filters::Built;
use super::input::{only_automaton, read_sample};
use super::saved_sample::SavedSample;
use super::session::{Outcome, Session, merged};
use super::{children, teacher};
use crate::error::Error;
use crate::formats::hoa::Family;
use crate::formats::sample::SampleFormat;
use crate::learn::{self, Acceptance, Algorithm, Learned, Lengths, Observer, Options, Step};
use crate::words::Sample;

fn options(args: &args::Learn, session: &Session) -> Options {
    let console = session.console.clone();
    let report = move |step: &Step| {
        let milliseconds = step.time.as_secs_f64() * 1e3;
        console.step(&format!(
            "{:<10}{:>8} states {milliseconds:>9.1} ms  {}",
            step.name, step.states, step.remark
        ));
    };
    Options {
        algorithm: args.algorithm,
        minimal: args.minimal,
        acceptance: args.acceptance,
        priorities: args.priorities.map(usize::from),
        effort: args.effort,
        timeout: args.timeout,
        threads: session.common.threads.map(usize::from),
        limits: session.limits(),
        cancel: None,
        without: args.without.clone(),
        observer: Some(Observer(Arc::new(report))),
    }
}

fn figures(sample: &Sample, steps: &[Step]) -> Value {
    let step = |step: &Step| json!({"name": step.name, "states": step.states, "remark": step.remark, "seconds": step.time.as_secs_f64()});
    json!({"words": sample.len(), "letters": sample.alphabet.len(), "steps": Vec::from_iter(steps.iter().map(step))})
}

pub(super) fn learn(args: &args::Learn, session: &mut Session) -> Outcome {
    let options = options(args, session);
    let mut saved = SavedSample::new(session.side_output(args.save_sample.as_deref())?);
    if args.time_evaluator {
        let [sliced, plain] = learn::evaluator_speeds(&read_sample(&args.files, session)?)?;
        return session.write(format_args!("{sliced:.0} {plain:.0}\n"));
    }
    if args.emit != Emit::Dpa {
        return intermediate(args, &options, saved, session);
    }
    let (sample, learned, rounds) = if let Some(command) = &args.teacher {
        let outcome = teacher::refine(command, args, &options, &mut saved, session);
        let outcome = outcome.inspect_err(|_| children::stop_all());
        saved.finish()?;
        outcome?
    } else {
        let sample = read_sample(&args.files, session)?;
        saved.update(&sample).and_then(|()| saved.finish())?;
        let _working = session.console.working("learning");
        let learned = learn::learn(&sample, &options)?;
        (sample, learned, 1)
    };
    let Learned { automaton, learner, steps, timed_out, lower_bound, exceptions, memorizes } =
        learned;
    let states = automaton.states();
    match lower_bound {
        Some(least) if least < states => session.console.warning(&format!(
            "the timeout cut the proof short, so the answer may not be minimal: \
             the fewest states are at least {least} and at most {states}"
        )),
        None if timed_out => {
            session.console.note("the timeout was reached; this is the best answer so far")
        }
        None if args.algorithm == Algorithm::DpaInf && learner != "dpainf" => {
            session.console.note(&format!(
                "DPAInf's answer is not of the kind asked for, so {learner} answers"
            ));
        }
        _ => {}
    }
    if memorizes && args.teacher.is_none() {
        session.console.warning(
            "the answer mostly memorizes the sample and is unlikely to generalize; \
             more words, shorter loops or a higher --effort may help",
        );
    }
    if exceptions > 0 && args.teacher.is_none() {
        session.console.note(&format!(
            "the simplest automaton found gets {exceptions} of {} words wrong; they are added as exceptions",
            sample.len()
        ));
    }
    session.console.step(&format!("the answer is from {learner}"));
    let outcome = json!({"learner": learner, "rounds": rounds, "timed_out": timed_out, "lower_bound": lower_bound, "exceptions": exceptions, "memorizes": memorizes});
    session.automaton(&automaton, merged([outcome, figures(&sample, &steps)]))
}

fn intermediate(
    args: &args::Learn,
    options: &Options,
    mut saved: SavedSample,
    session: &mut Session,
) -> Outcome {
    let is_restricted = args.priorities.is_some() || args.acceptance != Acceptance::Parity;
    if args.algorithm == Algorithm::Sprout
        || args.minimal
        || args.teacher.is_some()
        || is_restricted
    {
        let cause = "--emit leading, forc and fwpm show steps of DPAInf, and do not go with \
            --algorithm sprout, --minimal, --teacher, --priorities or --acceptance";
        return Err(Error::Invalid(cause.into()).into());
    }
    let sample = read_sample(&args.files, session)?;
    saved.update(&sample).and_then(|()| saved.finish())?;
    let working = session.console.working("learning");
    let (family, steps) = learn::with_dpainf(&sample, options, |dpainf| match args.emit {
        Emit::Leading => dpainf.leading().map(Family::Leading),
        Emit::Forc => dpainf.forc().map(Family::Forc),
        Emit::Fwpm | Emit::Dpa => dpainf.fwpm().map(Family::Fwpm),
    })?;
    drop(working);
    let figures = figures(&sample, &steps);
    Built::Family(family, sample.alphabet, Default::default()).present(figures, session)
}

fn present(sample: &Sample, format: SampleFormat, session: &mut Session) -> Outcome {
    let positive = sample.examples.iter().filter(|example| example.positive).count();
    let length: usize = sample.examples.iter().map(|example| example.word.letters().len()).sum();
    let figures = json!({"words": sample.len(), "positive": positive, "negative": sample.len() - positive, "length": length});
    session.result(sample.display(format)?, figures)
}

pub(super) fn sample(args: &args::Draw, session: &mut Session) -> Outcome {
    let automaton = only_automaton(args.file.as_deref().unwrap_or(Path::new("-")), session)?;
    let working = session.console.working("sampling");
    let (alphabet, table) = automaton.table(&session.reading())?;
    let words = match args.random {
        None => learn::characteristic_words(table, &session.limits())?,
        Some(count) => {
            let [max_spoke, max_cycle] =
                [args.max_spoke, args.max_loop].map(|most| most.map(|n| n as usize));
            learn::random_words(
                &table,
                count,
                Lengths { max_spoke, max_cycle },
                args.seed,
                &session.limits(),
            )?
        }
    };
    let sample = Sample::new(alphabet, words.into_iter().collect())?;
    drop(working);
    if args.random.is_some_and(|count| sample.len() < count) {
        session.console.warning(&format!(
            "only {} distinct words were found within the lengths",
            sample.len()
        ));
    }
    present(&sample, SampleFormat::Native, session)
}

pub(super) fn convert(args: &args::Convert, session: &mut Session) -> Outcome {
    let sample = read_sample(&args.files, session)?;
    sample.losses(args.to).inspect(|loss| session.console.note(loss));
    present(&sample, args.to, session)
}
