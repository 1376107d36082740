//! `learn` with oracles: the sample that it begins with, and the one that it saves.

use std::cell::RefCell;

use super::args;
use super::console::Result;
use super::input::told;
use super::last_hypothesis::LastHypothesis;
use super::saving::Saving;
use super::session::Session;
use crate::{Algorithm, AnswerReader, Options, Oracles, Sample, SampleReader, Taught};

/// The words of the inputs with those that an earlier run has saved, and the reader for a teacher's answers.
pub(super) fn first_sample(
    reader: SampleReader,
    args: &args::Learn,
    saved: &mut Saving,
    session: &Session,
) -> Result<(Sample, AnswerReader)> {
    let (sample, remarks, mut answers) = reader.finish_for_oracles(args.teacher.is_some())?;
    let sample = saved.begin(told((sample, remarks), session), args, &session.console)?;
    saved.declare_names(&mut answers);
    if args.member.is_none() && args.algorithm != Algorithm::Auto && !args.minimal {
        session.console.note("this algorithm may need words that no counterexample supplies; `auto` suits a teacher better");
    }
    Ok((sample, answers))
}

/// One of the library's functions that learn from oracles.
pub(super) type Learner<Answer> =
    for<'a> fn(&'a Sample, Oracles<'a>, &Options) -> Result<Taught<Answer>>;

/// What a run with oracles begins with.
pub(super) struct OracleRun<'a> {
    pub args: &'a args::Learn,
    pub answers: AnswerReader,
    pub sample: &'a Sample,
    pub options: &'a Options,
    pub last_hypothesis: LastHypothesis,
}

impl OracleRun<'_> {
    pub fn learn<Answer>(
        self,
        learner: Learner<Answer>,
        saved: Saving,
        session: &Session,
    ) -> Result<Taught<Answer>> {
        let last_hypothesis = self.last_hypothesis.clone();
        let _working = session.console.working("learning from oracles");
        let saved = RefCell::new(saved);
        let outcome = self.with_commands(learner, &saved, session);
        let outcome = saved.into_inner().finish().and(outcome);
        if outcome.is_err()
            && let Err(error) = last_hypothesis.write()
        {
            session.console.error(&error);
        }
        outcome
    }

    #[cfg(not(unix))]
    fn with_commands<Answer>(
        self,
        _: Learner<Answer>,
        _: &RefCell<Saving>,
        _: &Session,
    ) -> Result<Taught<Answer>> {
        let cause =
            "--teacher and --member need a Unix shell; the libraries take oracles on any system";
        Err(crate::Error::Invalid(cause.into()))
    }
}

/// How often the oracles were asked, for the statistics.
#[derive(Clone, Copy)]
pub(super) struct Asked {
    pub rounds: usize,
    pub queries: usize,
    pub batches: usize,
}

impl Asked {
    pub const WITHOUT_ORACLES: Self = Self { rounds: 1, queries: 0, batches: 0 };

    pub fn of<Answer>(taught: &Taught<Answer>) -> Self {
        Self { rounds: taught.rounds.max(1), queries: taught.queries, batches: taught.batches }
    }
}
