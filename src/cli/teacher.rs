//! The refinement loop with an outside command as the teacher.

use std::io::{IsTerminal, Write};

use super::input::{read_draft, read_source};
use super::saved_sample::SavedSample;
use super::session::Session;
use super::{args, children};
use crate::error::{Error, Result};
use crate::formats::Source;
use crate::formats::sample::{Draft, Resolved};
use crate::learn::{Algorithm, Learned, Options, learn};
use crate::words::Sample;

/// Learns until the teacher is content. Returns all words, the answer and the number of rounds.
///
/// The sample is saved after every round, so it survives whatever ends the run.
pub(super) fn refine(
    command: &str,
    args: &args::Learn,
    options: &Options,
    saved: &mut SavedSample,
    session: &Session,
) -> Result<(Sample, Learned, usize)> {
    let starts_empty = args.files.is_empty() && std::io::stdin().is_terminal();
    let mut draft = if starts_empty { Draft::default() } else { read_draft(&args.files, session)? };
    let Resolved { mut sample, remarks } = draft.resolve(&options.limits)?;
    remarks.iter().for_each(|remark| session.console.remark(remark));
    // An empty sample gets no header, since the teacher has yet to name the letters.
    let mut save = |sample: &Sample| match sample.is_empty() && sample.alphabet.names().is_empty() {
        true => saved.update_text(|| Ok(String::new())),
        false => saved.update(sample),
    };
    save(&sample)?;
    if options.algorithm != Algorithm::Auto && !options.minimal {
        session.console.note("this algorithm may need words that no counterexample supplies; `auto` suits a teacher better");
    }
    let _working = session.console.working("learning from the teacher");
    for round in 1..=args.max_rounds.get() {
        let learned = learn(
            &sample,
            &Options { effort: options.effort * effort_share(round), ..options.clone() },
        )?;
        let (words, states) = (sample.len(), learned.automaton.states());
        session.console.step(&format!("round {round}: {words} words, {states} states"));

        let (answer, is_content) = ask(command, session.hoa(&learned.automaton)?, round, session)?;
        if sample.alphabet.is_plain() {
            draft.stay_plain();
        }
        if draft.add(answer, None)? == 0 {
            if is_content {
                return Ok((sample, learned, round));
            }
            return Err(Error::Invalid(
                "the teacher failed: it exited with status 1 and gave no word".into(),
            ));
        }
        let names = sample.alphabet.names().len();
        sample = draft.resolve(&options.limits)?.sample;
        save(&sample)?;
        if sample.alphabet.names().len() == names && learned.automaton.is_consistent_with(&sample) {
            return Err(Error::Invalid(format!(
                "in round {round} the teacher gave no counterexample: \
                 the hypothesis already classifies its words correctly"
            )));
        }
    }
    Err(Error::Limit(format!(
        "the teacher is not content after {} rounds; --max-rounds allows more",
        args.max_rounds
    )))
}

/// The teacher corrects a poor guess sooner than a long search would. So most rounds get little
/// effort, but every `2^k`th round gets `2^k` times as much, in case the words suffice by now.
fn effort_share(round: usize) -> f64 {
    f64::from(1 << round.trailing_zeros().min(6)) / 64.0
}

/// What the teacher prints for `hypothesis`, and whether it exited with 0 rather than 1.
fn ask(
    command: &str,
    hypothesis: String,
    round: usize,
    session: &Session,
) -> Result<(Source, bool)> {
    let failed =
        |cause: &dyn std::fmt::Display| Error::Invalid(format!("the teacher failed: {cause}"));
    let mut child = children::spawn(command).map_err(|error| failed(&error))?;
    let (mut input, output) = child.stdin.take().zip(child.stdout.take()).expect("both are piped");
    // From a thread, so that a teacher that answers before it has read everything cannot block us.
    // It need not read at all, so a failed write is no fault.
    let feed = move || drop(input.write_all(hypothesis.as_bytes()));
    std::thread::Builder::new().spawn(feed).map_err(|error| failed(&error))?;
    let answer = read_source(format!("<teacher's answer {round}>"), output, session)?;
    let status = child.wait().map_err(|error| failed(&error))?;
    match status.code() {
        Some(code @ (0 | 1)) => Ok((answer, code == 0)),
        _ => Err(failed(&format!("it ended with {status}"))),
    }
}
