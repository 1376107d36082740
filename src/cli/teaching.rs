//! `learn` with oracles: connects the user's commands to the library's loop.

use std::cell::RefCell;
use std::io::IsTerminal;

use super::input::{name_of, open, read_files, told};
use super::member::ShellMember;
use super::saved_sample::SavedSample;
use super::session::Session;
use super::teacher::ShellTeacher;
use super::{args, children};
use crate::error::Result;
use crate::formats::sample::Draft;
use crate::library::{SampleReader, learn_from};
use crate::{Algorithm, Options, Oracles, Sample, Taught};

pub(super) fn learn(
    args: &args::Learn,
    options: &Options,
    saved: SavedSample,
    session: &Session,
) -> Result<Taught> {
    let starts_empty = args.files.is_empty()
        && args.unsigned.is_empty()
        && args.member.is_none()
        && std::io::stdin().is_terminal();
    let mut reader = if starts_empty {
        session.sample_reader(&args.unsigned)
    } else {
        read_files(&args.files, &args.unsigned, session)?
    };
    resume(&mut reader, args, &saved, session)?;
    // A teacher may yet answer with traces.
    if args.teacher.is_none() {
        reader.check_variables()?;
    }
    let sample = told(reader.resolve()?, session);
    if args.member.is_none() && options.algorithm != Algorithm::Auto && !options.minimal {
        session.console.note("this algorithm may need words that no counterexample supplies; `auto` suits a teacher better");
    }
    let _working = session.console.working("learning from oracles");
    let saved = RefCell::new(saved);
    let outcome = with_commands(args, (&reader.draft, &sample), options, &saved, session);
    let outcome = outcome.inspect(|_| children::wind_down()).inspect_err(|_| children::stop_all());
    saved.into_inner().finish().and(outcome)
}

/// Adds the words that an earlier run has saved, which may have been costly to get.
fn resume(
    reader: &mut SampleReader,
    args: &args::Learn,
    saved: &SavedSample,
    session: &Session,
) -> Result<()> {
    let Some(path) = saved.earlier(args.files.iter().chain(args.unsigned.paths())) else {
        return Ok(());
    };
    let name = name_of(path);
    session.console.note(&format!("resuming from the words in {name}; remove it to start anew"));
    let format = reader.format.take();
    let added = reader.add(&name, open(path, "a sample", &session.console)?);
    reader.format = format;
    added
}

fn with_commands(
    args: &args::Learn,
    (draft, sample): (&Draft, &Sample),
    options: &Options,
    saved: &RefCell<SavedSample>,
    session: &Session,
) -> Result<Taught> {
    let is_plain = sample.is_plain();
    let mut teacher = args.teacher.as_ref().map(|command| ShellTeacher {
        command,
        draft,
        unsigned: &args.unsigned,
        is_plain,
        rounds: 0,
        saved,
        session,
    });
    let mut member = args
        .member
        .as_ref()
        .map(|command| ShellMember::start(command, saved, &session.console))
        .transpose()?;
    let (is_wanted, mut record) =
        (saved.borrow().is_wanted(), |sample: &Sample| saved.borrow_mut().update(sample));
    let oracles = Oracles {
        member: member.as_mut().map(|member| member as _),
        teacher: teacher.as_mut().map(|teacher| teacher as _),
        max_queries: args.max_queries,
        max_rounds: args.max_rounds.get(),
        recorder: is_wanted.then_some(&mut record as _),
    };
    let taught = learn_from(sample, oracles, options)?;
    member.into_iter().try_for_each(ShellMember::finish)?;
    Ok(taught)
}
