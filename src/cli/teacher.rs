//! A shell command as the teacher. It is run once for each hypothesis.

use std::cell::RefCell;
use std::io::Write;
use std::process::ExitStatus;

use super::saved_sample::SavedSample;
use super::session::Session;
use super::{args, children};
use crate::automata::Automaton;
use crate::error::{Error, Result};
use crate::formats::Source;
use crate::formats::sample::{Checker, Draft};
use crate::learn::Teacher;
use crate::library::SampleReader;
use crate::words::Sample;

/// TLC's exit status when it has found a lasso.
const TLC_LIVENESS_VIOLATION: i32 = 13;

pub(super) struct ShellTeacher<'a> {
    pub command: &'a str,
    /// The sample that the run began with, whose headers hold for the answers too.
    pub draft: &'a Draft,
    pub unsigned: &'a args::Unsigned,
    pub is_plain: bool,
    pub rounds: usize,
    pub saved: &'a RefCell<SavedSample>,
    pub session: &'a Session,
}

fn failed(cause: impl std::fmt::Display) -> Error {
    Error::Oracle(format!("the teacher failed: {cause}"))
}

impl Teacher for ShellTeacher<'_> {
    fn counterexamples(&mut self, hypothesis: &Automaton) -> Result<Option<Sample>> {
        self.rounds += 1;
        let mut reader = self.session.sample_reader(self.unsigned);
        (reader.draft, reader.format) = (self.draft.for_answer(self.is_plain), None);
        let (answer, status) = self.ask(self.session.hoa(hypothesis)?, &mut reader)?;
        self.session.console.warnings_of(&reader.take_remarks());
        let checker = Checker::of(&answer.text);
        let is_tlcs =
            status.code() == Some(TLC_LIVENESS_VIOLATION) && checker == Some(Checker::Tlc);
        if !matches!(status.code(), Some(0 | 1)) && !is_tlcs {
            return Err(failed(format!("it ended with {status}")));
        }
        if reader.add_any(answer, checker)? == 0 {
            let no_word = || {
                failed(format!(
                    "it exited with status {} and gave no word",
                    status.code().unwrap_or(1)
                ))
            };
            return status.success().then_some(None).ok_or_else(no_word);
        }
        let (mut sample, remarks) = reader.resolve()?;
        if checker.is_some() {
            sample = hypothesis.refutation(&sample);
        }
        self.session.console.warnings_of(&remarks);
        self.is_plain = sample.alphabet.is_plain();
        if sample.alphabet.names().iter().all(|name| hypothesis.propositions().contains(name)) {
            self.saved.borrow_mut().append(sample.words())?;
        }
        Ok(Some(sample))
    }
}

impl ShellTeacher<'_> {
    /// What the teacher prints for `hypothesis`, and how it ends.
    fn ask(&self, hypothesis: String, reader: &mut SampleReader) -> Result<(Source, ExitStatus)> {
        let mut child = children::spawn(self.command).map_err(failed)?;
        let (mut input, output) =
            child.stdin.take().zip(child.stdout.take()).expect("both are piped");
        // From a thread, so that a teacher that answers before it has read everything cannot block us.
        // It need not read at all, so a failed write is no fault.
        let feed = move || drop(input.write_all(hypothesis.as_bytes()));
        std::thread::Builder::new().spawn(feed).map_err(failed)?;
        let answer = reader.source(&format!("<teacher's answer {}>", self.rounds), output)?;
        Ok((answer, child.wait().map_err(failed)?))
    }
}
