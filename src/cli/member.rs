//! A long-running shell command as the membership oracle.

use std::cell::RefCell;
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdout};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender, SyncSender};
use std::time::{Duration, Instant};

use super::children;
use super::console::Console;
use super::saved_sample::SavedSample;
use crate::error::{Error, Result};
use crate::formats::sample::leading_sign;
use crate::formats::shown;
use crate::learn::MembershipOracle;
use crate::words::Word;

/// After this long without a first answer, the oracle's output is likely stuck in its buffer.
const SILENCE: Duration = Duration::from_secs(3);
/// How long it has to end by itself once its input is closed.
const FAREWELL: Duration = Duration::from_secs(1);
/// Of each answer, only so many bytes are kept.
const ANSWER_BYTES: u64 = 256;

/// Two threads write and read, so that neither a full pipe nor a silent oracle can block us unnoticed.
pub(super) struct ShellMember<'a> {
    child: Child,
    questions: Option<Sender<String>>,
    answers: Receiver<Vec<u8>>,
    has_hinted: bool,
    saved: &'a RefCell<SavedSample>,
    console: &'a Console,
}

fn failed(cause: impl std::fmt::Display) -> Error {
    Error::Oracle(format!("the membership oracle {cause}"))
}

fn read_answers(output: ChildStdout, answers: &SyncSender<Vec<u8>>) -> Option<()> {
    let mut output = BufReader::new(output);
    loop {
        let mut line = Vec::new();
        output
            .by_ref()
            .take(ANSWER_BYTES)
            .read_until(b'\n', &mut line)
            .ok()
            .filter(|&read| read > 0)?;
        let is_whole = line.ends_with(b"\n");
        answers.send(line).ok()?;
        if !is_whole {
            output.skip_until(b'\n').ok()?;
        }
    }
}

impl<'a> ShellMember<'a> {
    pub fn start(
        command: &str,
        saved: &'a RefCell<SavedSample>,
        console: &'a Console,
    ) -> Result<Self> {
        let not_started = |error| failed(format!("cannot be started: {error}"));
        let mut child = children::spawn(command).map_err(not_started)?;
        let (mut input, output) =
            child.stdin.take().zip(child.stdout.take()).expect("both are piped");
        let ((questions, batches), (lines, answers)) =
            (mpsc::channel::<String>(), mpsc::sync_channel(1024));
        // If the oracle has gone, the missing answer says so.
        let write = move || batches.iter().try_for_each(|batch| input.write_all(batch.as_bytes()));
        std::thread::Builder::new().spawn(write).map_err(not_started)?;
        std::thread::Builder::new()
            .spawn(move || read_answers(output, &lines))
            .map_err(not_started)?;
        Ok(Self { child, questions: Some(questions), answers, has_hinted: false, saved, console })
    }

    fn answer(&mut self, word: &Word) -> Result<bool> {
        let asked = || shown(&word.to_string());
        let line = loop {
            match self.answers.recv_timeout(SILENCE) {
                Ok(line) => break line,
                Err(RecvTimeoutError::Disconnected) => return Err(failed(format!("ended without an answer for {}", asked()))),
                Err(RecvTimeoutError::Timeout) if std::mem::replace(&mut self.has_hinted, true) => {}
                Err(RecvTimeoutError::Timeout) => self.console.note(&format!(
                    "the membership oracle has not answered {} yet; it must flush its output after each line",
                    asked()
                )),
            }
        };
        let line = String::from_utf8_lossy(&line);
        let nonsense = || {
            failed(format!(
                "answered {} for {}, where a line with `+` or `-` is expected",
                shown(line.trim()),
                asked()
            ))
        };
        leading_sign(&line).ok_or_else(nonsense)
    }

    /// Closes the oracle's input, and stops it if it does not take the hint.
    pub fn finish(mut self) {
        self.questions = None;
        let began = Instant::now();
        while matches!(self.child.try_wait(), Ok(None)) {
            if began.elapsed() > FAREWELL {
                return children::stop_all();
            }
            std::thread::sleep(Duration::from_millis(1));
        }
    }
}

impl MembershipOracle for ShellMember<'_> {
    fn signs(&mut self, words: &[Word]) -> Result<Vec<bool>> {
        let batch = words.iter().map(|word| format!("{word}\n")).collect();
        drop(self.questions.as_ref().map(|questions| questions.send(batch)));
        let mut signed = |word: &Word| {
            let sign = self.answer(word)?;
            self.saved.borrow_mut().append([(sign, word.clone())]).map(|()| sign)
        };
        words.iter().map(&mut signed).collect()
    }
}
