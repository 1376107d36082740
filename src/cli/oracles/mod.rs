//! The user's shell commands as oracles. That needs `sh`, pipes to wait on and signals, and so Unix.

mod children;
mod member;
mod pipes;
mod processes;
mod teacher;

use std::cell::RefCell;

use self::member::ShellMember;
use self::teacher::ShellTeacher;
use super::console::Result;
use super::saving::Saving;
use super::session::Session;
use super::teaching::{Learner, OracleRun};
use crate::{Automaton, Oracles, Sample, Taught};

impl OracleRun<'_> {
    /// No command is left running afterwards.
    pub(super) fn with_commands<Answer>(
        self,
        learner: Learner<Answer>,
        saved: &RefCell<Saving>,
        session: &Session,
    ) -> Result<Taught<Answer>> {
        let outcome = consult_commands(self, learner, saved, session);
        outcome.inspect(|_| children::wind_down()).inspect_err(|_| children::stop_all())
    }
}

fn consult_commands<Answer>(
    OracleRun { args, answers, sample, options, last_hypothesis }: OracleRun,
    learner: Learner<Answer>,
    saved: &RefCell<Saving>,
    session: &Session,
) -> Result<Taught<Answer>> {
    let mut teacher = args.teacher.as_ref().map(|command| ShellTeacher {
        command,
        answers,
        rounds: 0,
        saved,
        session,
    });
    let mut member = args
        .member
        .as_ref()
        .map(|command| ShellMember::start(command, saved, &session.console))
        .transpose()?;
    let is_to_stream = saved.borrow().is_to_stream();
    let mut record = |all_words: &Sample| {
        saved.borrow_mut().remember(all_words);
        Ok(())
    };
    let mut keep = |hypothesis: &Automaton| {
        // A hypothesis that is too large for the form asked for is better written as it is than lost.
        last_hypothesis.keep(session.hoa(hypothesis).unwrap_or_else(|_| hypothesis.to_string()));
    };
    let oracles = Oracles {
        member: member.as_mut().map(|member| member as _),
        teacher: teacher.as_mut().map(|teacher| teacher as _),
        max_queries: args.max_queries,
        max_rounds: args.max_rounds.get(),
        recorder: is_to_stream.then_some(&mut record as _),
        on_hypothesis: last_hypothesis.is_wanted().then_some(&mut keep as _),
    };
    let taught = learner(sample, oracles, options)?;
    member.into_iter().try_for_each(ShellMember::finish)?;
    Ok(taught)
}
