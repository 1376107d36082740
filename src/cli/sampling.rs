//! The commands that write samples: `sample` and `convert`.

use std::path::Path;

use serde_json::json;

use super::args;
use super::input::{only_automaton, read_sample};
use super::session::{Outcome, Session};
use crate::Sample;
use crate::formats::sample::SampleFormat;
use crate::library::RandomWords;

fn present(sample: &Sample, format: SampleFormat, session: &mut Session) -> Outcome {
    let positive = sample.examples.iter().filter(|example| example.positive).count();
    let length: usize = sample.examples.iter().map(|example| example.word.letters().len()).sum();
    let figures = json!({"words": sample.len(), "positive": positive, "negative": sample.len() - positive, "length": length});
    session.result(sample.display(format)?, figures)
}

pub(super) fn sample(args: &args::Draw, session: &mut Session) -> Outcome {
    let automaton = only_automaton(args.file.as_deref().unwrap_or(Path::new("-")), session)?;
    let working = session.console.working("sampling");
    let [max_spoke, max_loop] =
        [args.max_spoke, args.max_loop].map(|most| most.map(|n| n as usize));
    let (how, reading) = (RandomWords { seed: args.seed, max_spoke, max_loop }, session.reading());
    let sample = match args.random {
        None => automaton.characteristic_sample(&reading)?,
        Some(count) => automaton.random_sample(count, &how, &reading)?,
    };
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
    let sample = read_sample(&args.files, &args.unsigned, session)?;
    sample.losses(args.to).inspect(|loss| session.console.note(loss));
    present(&sample, args.to, session)
}
