//! The commands that write samples: `sample` and `convert`.

use std::path::Path;

use serde_json::json;

use super::args;
use super::input::{name_of, open, or_stdin, read_sample};
use super::session::{Outcome, Session};
use super::specifications::{given_rules, only_specification};
use crate::{RandomWords, Rules, Sample, SampleFormat};

fn present(sample: &Sample, format: SampleFormat, session: &mut Session) -> Outcome {
    let positive = sample.positives();
    let figures = json!({"words": sample.len(), "positive": positive, "negative": sample.len() - positive, "length": sample.length()});
    session.result(sample.display(format)?, figures)
}

pub(super) fn sample(args: &args::Draw, session: &mut Session) -> Outcome {
    let specification = match given_rules(&args.rules)? {
        Some(rules) => rules,
        None => only_specification(args.file.as_deref().unwrap_or(Path::new("-")), session)?,
    };
    let automaton = specification.into_automaton(session.common.ltlf, &session.limits())?;
    let working = session.console.working("sampling");
    let [max_spoke, max_loop] =
        [args.max_spoke, args.max_loop].map(|most| most.map(|n| n as usize));
    let how = RandomWords { seed: args.seed, max_spoke, max_loop };
    let reading = session.reading();
    let sample = match args.random {
        None => automaton.characteristic_sample(&reading)?,
        Some(count) if session.common.ltlf => automaton.random_runs(count, max_spoke, args.seed)?,
        Some(count) => automaton.random_sample(count, &how, &reading)?,
    };
    drop(working);
    if args.random.is_some_and(|count| sample.len() < count) {
        session.console.warning(format!(
            "only {} distinct words were found within the lengths allowed",
            sample.len()
        ));
    }
    present(&sample, SampleFormat::Native, session)
}

pub(super) fn convert(args: &args::Convert, session: &mut Session) -> Outcome {
    if let Some(syntax) = args.syntax {
        return or_stdin(&args.files).iter().try_for_each(|file| {
            let rules = Rules::read_from(
                &name_of(file),
                open(file, "formulas", &session.console)?,
                session.common.encoding,
            )?;
            let rules = if session.common.ltlf { rules.in_ltlf()? } else { rules };
            let mut conjunction = rules.conjunction();
            if let Some(clock) = &args.unsigned.clock {
                conjunction = conjunction.clocked_by(clock);
            }
            session.result(conjunction.to_rules(syntax)?, json!({"rules": rules.formulas().len()}))
        });
    }
    let sample = read_sample(&args.files, &args.unsigned, session)?;
    sample.losses(args.to).into_iter().for_each(|loss| session.console.note(loss));
    present(&sample, args.to, session)
}
