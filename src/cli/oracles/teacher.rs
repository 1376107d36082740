//! A shell command as the teacher. It is run once for each hypothesis.

use std::cell::RefCell;
use std::io::{self, Read, Write};
use std::process::{Child, ChildStdout, ExitStatus};
use std::time::{Duration, Instant};

use rustix::event::{PollFd, PollFlags, Timespec, poll};

use super::children;
use crate::cli::console::Result;
use crate::cli::saving::Saving;
use crate::cli::session::Session;
use crate::{AnswerReader, Automaton, Error, Sample, Teacher, TeacherAnswer};

/// TLC's exit status when it has found a deadlock, a broken invariant, or a lasso.
const TLC_VIOLATIONS: [i32; 3] = [11, 12, 13];

pub(super) struct ShellTeacher<'a> {
    pub command: &'a str,
    pub answers: AnswerReader,
    pub rounds: usize,
    pub saved: &'a RefCell<Saving>,
    pub session: &'a Session,
}

fn failed(cause: impl std::fmt::Display) -> Error {
    Error::Oracle(format!("the teacher failed: {cause}"))
}

impl Teacher for ShellTeacher<'_> {
    fn counterexamples(&mut self, hypothesis: &Automaton) -> Result<Option<Sample>> {
        self.rounds += 1;
        let (answer, status) = self.ask(self.session.hoa(hypothesis)?)?;
        let is_tlcs = status.code().is_some_and(|code| TLC_VIOLATIONS.contains(&code))
            && answer.is_from_tlc();
        if !matches!(status.code(), Some(0 | 1)) && !is_tlcs {
            return Err(failed(format!("it ended with {status}")));
        }
        let was_plain = self.answers.is_plain();
        let (words, remarks) = self.answers.counterexamples(answer, hypothesis)?;
        self.session.console.warnings_of(&remarks);
        match &words {
            None if !status.success() => {
                let code = status.code().unwrap_or(1);
                return Err(failed(format!("it exited with status {code} and gave no word")));
            }
            // Words of the wrong kind end the run, and would spoil the file.
            Some(words)
                if words.is_plain() == was_plain || hypothesis.propositions().is_empty() =>
            {
                self.saved.borrow_mut().add_answer(words)?;
            }
            _ => {}
        }
        Ok(words)
    }
}

impl ShellTeacher<'_> {
    /// What the teacher prints for `hypothesis`, and how it ends.
    fn ask(&self, hypothesis: String) -> Result<(TeacherAnswer, ExitStatus)> {
        let mut child = children::spawn(self.command).map_err(failed)?;
        let (mut input, output) =
            child.stdin.take().zip(child.stdout.take()).expect("both are piped");
        // From a thread, so that a teacher that answers before it has read everything cannot block us.
        // It need not read at all, so a failed write is no fault.
        let feed = move || drop(input.write_all(hypothesis.as_bytes()));
        std::thread::Builder::new().spawn(feed).map_err(failed)?;
        let deadline = self.session.deadline;
        let mut printed = UntilExit { child: &mut child, output, left: None, deadline };
        let answer =
            self.answers.read(&format!("<teacher's answer {}>", self.rounds), &mut printed);
        if printed.is_late() {
            return Err(Error::Limit("the option `timeout` has stopped the teacher".into()));
        }
        let answer = answer?;
        let status = child.wait().map_err(failed)?;
        children::reap();
        Ok((answer, status))
    }
}

/// What a command prints before it exits. The end of its output will not do, since something that it
/// has left running may hold that open.
struct UntilExit<'a> {
    child: &'a mut Child,
    output: ChildStdout,
    /// Once it has exited, the bytes that are still in the pipe.
    left: Option<u64>,
    deadline: Option<Instant>,
}

impl UntilExit<'_> {
    /// Whether the command is still running after the deadline.
    fn is_late(&self) -> bool {
        self.left.is_none() && self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
    }
}

impl Read for UntilExit<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        const PAUSE: Timespec = Timespec { tv_sec: 0, tv_nsec: 5_000_000 };
        loop {
            if self.left.is_none() && self.child.try_wait()?.is_some() {
                self.left = Some(rustix::io::ioctl_fionread(&self.output)?);
            }
            if let Some(left) = &mut self.left {
                return self
                    .output
                    .by_ref()
                    .take(*left)
                    .read(buffer)
                    .inspect(|&n| *left -= n as u64);
            }
            if self.is_late() {
                return Err(io::ErrorKind::TimedOut.into());
            }
            if poll(&mut [PollFd::new(&self.output, PollFlags::IN)], Some(&PAUSE))? > 0 {
                match self.output.read(buffer)? {
                    // It has closed its output. Only without a deadline may we wait for its exit blindly.
                    0 if self.deadline.is_some() => std::thread::sleep(Duration::from_micros(200)),
                    bytes => return Ok(bytes),
                }
            }
        }
    }
}
