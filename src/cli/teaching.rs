//! `learn` with oracles: the sample that it begins with, and the one that it saves.

use std::cell::RefCell;

use super::args;
use super::input::told;
use super::last_hypothesis::LastHypothesis;
use super::saving::Saving;
use super::session::Session;
use crate::automata::Result;
use crate::samples::formats::Draft;
use crate::{Algorithm, Options, Oracles, Sample, SampleReader, Taught};

/// The words of the inputs, and those that an earlier run has saved.
pub(super) fn first_sample(
    reader: &mut SampleReader,
    args: &args::Learn,
    saved: &mut Saving,
    session: &Session,
) -> Result<Sample> {
    saved.resume(reader, args, session)?;
    // A teacher may yet answer with traces.
    if args.teacher.is_none() {
        reader.check_variables()?;
    }
    let sample = told(reader.resolve()?, session);
    if args.member.is_none() && args.algorithm != Algorithm::Auto && !args.minimal {
        session.console.note("this algorithm may need words that no counterexample supplies; `auto` suits a teacher better");
    }
    Ok(sample)
}

/// One of the library's functions that learn from oracles.
pub(super) type Learner<Answer> =
    for<'a> fn(&'a Sample, Oracles<'a>, &Options) -> Result<Taught<Answer>>;

/// What a run with oracles begins with.
pub(super) struct Lesson<'a> {
    pub args: &'a args::Learn,
    /// The inputs of the `sample`, whose headers hold for the teacher's answers too.
    pub draft: &'a Draft,
    pub sample: &'a Sample,
    pub options: &'a Options,
    pub last_hypothesis: LastHypothesis,
}

impl Lesson<'_> {
    pub fn run<Answer>(
        &self,
        learner: Learner<Answer>,
        mut saved: Saving,
        session: &Session,
    ) -> Result<Taught<Answer>> {
        saved.begin(self.sample)?;
        let _working = session.console.working("learning from oracles");
        let saved = RefCell::new(saved);
        let outcome = self.with_commands(learner, &saved, session);
        let outcome = saved.into_inner().finish().and(outcome);
        if outcome.is_err()
            && let Err(error) = self.last_hypothesis.write()
        {
            session.console.error(&error);
        }
        outcome
    }

    #[cfg(not(unix))]
    fn with_commands<Answer>(
        &self,
        _: Learner<Answer>,
        _: &RefCell<Saving>,
        _: &Session,
    ) -> Result<Taught<Answer>> {
        let cause =
            "--teacher and --member need a Unix shell; the libraries take oracles on any system";
        Err(crate::automata::error::Error::Invalid(cause.into()))
    }
}
