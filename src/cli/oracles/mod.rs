//! The user's shell commands as oracles. That needs `sh`, pipes to wait on and signals, and so Unix.

mod children;
mod member;
mod pipes;
mod processes;
mod teacher;

use std::cell::RefCell;

use self::member::ShellMember;
use self::teacher::ShellTeacher;
use super::args;
use super::saved_sample::SavedSample;
use super::session::Session;
use crate::error::Result;
use crate::formats::sample::Draft;
use crate::library::learn_from;
use crate::{Options, Oracles, Sample, Taught};

/// No command is left running afterwards.
pub(super) fn learn_from_commands(
    args: &args::Learn,
    given: (&Draft, &Sample),
    options: &Options,
    saved: &RefCell<SavedSample>,
    session: &Session,
) -> Result<Taught> {
    let outcome = with_commands(args, given, options, saved, session);
    outcome.inspect(|_| children::wind_down()).inspect_err(|_| children::stop_all())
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
