//! A shell command as the teacher. It is run once for each hypothesis.

use std::cell::RefCell;
use std::io::Write;

use super::children;
use super::saved_sample::SavedSample;
use super::session::Session;
use crate::automata::Automaton;
use crate::error::{Error, Result};
use crate::formats::Source;
use crate::formats::sample::Draft;
use crate::learn::Teacher;
use crate::library::SampleReader;
use crate::words::Sample;

pub(super) struct ShellTeacher<'a> {
    pub command: &'a str,
    /// The sample that the run began with, whose headers hold for the answers too.
    pub draft: &'a Draft,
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
        let mut reader = self.session.sample_reader();
        reader.draft = self.draft.for_answer(self.is_plain);
        let (answer, is_content) = self.ask(self.session.hoa(hypothesis)?, &mut reader)?;
        if reader.draft.add(answer, None)? == 0 {
            return if is_content {
                Ok(None)
            } else {
                Err(failed("it exited with status 1 and gave no word"))
            };
        }
        let (sample, remarks) = reader.resolve()?;
        self.session.console.warnings_of(&remarks);
        self.is_plain = sample.alphabet.is_plain();
        if sample.alphabet.names().iter().all(|name| hypothesis.propositions().contains(name)) {
            self.saved.borrow_mut().append(sample.words())?;
        }
        Ok(Some(sample))
    }
}

impl ShellTeacher<'_> {
    /// What the teacher prints for `hypothesis`, and whether it exited with 0 rather than 1.
    fn ask(&self, hypothesis: String, reader: &mut SampleReader) -> Result<(Source, bool)> {
        let mut child = children::spawn(self.command).map_err(failed)?;
        let (mut input, output) =
            child.stdin.take().zip(child.stdout.take()).expect("both are piped");
        // From a thread, so that a teacher that answers before it has read everything cannot block us.
        // It need not read at all, so a failed write is no fault.
        let feed = move || drop(input.write_all(hypothesis.as_bytes()));
        std::thread::Builder::new().spawn(feed).map_err(failed)?;
        let answer = reader.source(&format!("<teacher's answer {}>", self.rounds), output)?;
        let status = child.wait().map_err(failed)?;
        match status.code() {
            Some(code @ (0 | 1)) => Ok((answer, code == 0)),
            _ => Err(failed(format!("it ended with {status}"))),
        }
    }
}
