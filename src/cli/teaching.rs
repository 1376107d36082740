//! `learn` with oracles: the sample that it begins with, and the one that it saves.

use std::cell::RefCell;
use std::io::IsTerminal;

use super::args;
use super::input::{name_of, open, read_files, told};
#[cfg(unix)]
use super::oracles::learn_from_commands;
use super::saved_sample::SavedSample;
use super::session::Session;
use crate::error::Result;
use crate::library::SampleReader;
use crate::{Algorithm, Options, Taught};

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
    let outcome = learn_from_commands(args, (&reader.draft, &sample), options, &saved, session);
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

#[cfg(not(unix))]
fn learn_from_commands(
    _: &args::Learn,
    _: (&crate::formats::sample::Draft, &crate::Sample),
    _: &Options,
    _: &RefCell<SavedSample>,
    _: &Session,
) -> Result<Taught> {
    let cause =
        "--teacher and --member need a Unix shell; the libraries take oracles on any system";
    Err(crate::error::Error::Invalid(cause.into()))
}
