//! A long-running shell command as the membership oracle.

use std::cell::RefCell;
use std::io::{self, BufRead, BufReader, BufWriter, Read, Write};
use std::process::{ChildStdin, ChildStdout};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender, SyncSender};
use std::time::{Duration, Instant};

use super::children;
use super::console::Console;
use super::saved_sample::SavedSample;
use crate::error::{Error, Result, SHOWN_CHARACTERS, abridged};
use crate::formats::sample::sign_in_answer;
use crate::formats::shown;
use crate::{MembershipOracle, Word};

/// After this long without a first answer, the oracle's output is likely stuck in its buffer.
const SILENCE: Duration = Duration::from_secs(3);
/// How long it has to end by itself once its input is closed, beyond the time for two answers.
const FAREWELL: Duration = Duration::from_secs(1);
/// Of each answer, only so many bytes are kept.
const ANSWER_BYTES: usize = 1 << 16;

/// Two threads write and read, so that neither a full pipe nor a silent oracle can block us unnoticed.
pub(super) struct ShellMember<'a> {
    questions: Option<Sender<Vec<Word>>>,
    answers: Receiver<Vec<u8>>,
    last_answered: Option<Word>,
    /// Whether the timeout came while questions were open.
    is_behind: bool,
    slowest: Duration,
    has_hinted: bool,
    saved: &'a RefCell<SavedSample>,
    console: &'a Console,
}

fn failed(cause: impl std::fmt::Display) -> Error {
    Error::Oracle(format!("the membership oracle {cause}"))
}

fn write_questions(input: ChildStdin, batches: &Receiver<Vec<Word>>) -> io::Result<()> {
    let mut input = BufWriter::new(input);
    batches.iter().try_for_each(|batch| {
        batch.iter().try_for_each(|word| writeln!(input, "{word}"))?;
        input.flush()
    })
}

fn read_answers(output: ChildStdout, answers: &SyncSender<Vec<u8>>) -> Option<()> {
    let mut output = BufReader::new(output);
    loop {
        let mut line = Vec::new();
        let read = output.by_ref().take(ANSWER_BYTES as u64).read_until(b'\n', &mut line);
        read.ok().filter(|&bytes| bytes > 0)?;
        let is_whole = line.ends_with(b"\n");
        answers.send(line).ok()?;
        if !is_whole {
            output.skip_until(b'\n').ok()?;
        }
    }
}

fn sign_in(line: &[u8], asked: &Word) -> Option<bool> {
    sign_in_answer(&String::from_utf8_lossy(line), line.len() == ANSWER_BYTES, asked)
}

fn shown_line(line: &[u8]) -> String {
    shown(String::from_utf8_lossy(line).trim())
}

impl<'a> ShellMember<'a> {
    pub fn start(
        command: &str,
        saved: &'a RefCell<SavedSample>,
        console: &'a Console,
    ) -> Result<Self> {
        let not_started = |error| failed(format!("cannot be started: {error}"));
        let mut child = children::spawn(command).map_err(not_started)?;
        let (input, output) = child.stdin.take().zip(child.stdout.take()).expect("both are piped");
        let ((questions, batches), (lines, answers)) = (mpsc::channel(), mpsc::sync_channel(256));
        // If the oracle has gone, the missing answer says so.
        std::thread::Builder::new()
            .spawn(move || write_questions(input, &batches))
            .map_err(not_started)?;
        std::thread::Builder::new()
            .spawn(move || read_answers(output, &lines))
            .map_err(not_started)?;
        Ok(Self {
            questions: Some(questions),
            answers,
            last_answered: None,
            is_behind: false,
            slowest: Duration::ZERO,
            has_hinted: false,
            saved,
            console,
        })
    }

    /// The sign of `word`, unless the `deadline` comes first.
    fn answer(&mut self, word: &Word, deadline: Option<Instant>) -> Result<Option<bool>> {
        let (asked, began) = (|| shown(&abridged(word, SHOWN_CHARACTERS)), Instant::now());
        let line = loop {
            let left =
                deadline.map_or(SILENCE, |end| end.saturating_duration_since(Instant::now()));
            match self.answers.recv_timeout(left.min(SILENCE)) {
                Ok(line) => break line,
                Err(RecvTimeoutError::Disconnected) => {
                    return Err(failed(format!("ended without an answer for {}", asked())));
                }
                Err(RecvTimeoutError::Timeout) if left < SILENCE => return Ok(None),
                Err(RecvTimeoutError::Timeout) if std::mem::replace(&mut self.has_hinted, true) => {}
                Err(RecvTimeoutError::Timeout) => self.console.note(&format!(
                    "the membership oracle has not answered {} yet; it must flush its output after each line",
                    asked()
                )),
            }
        };
        self.slowest = self.slowest.max(began.elapsed());
        let nonsense = || {
            let expected = "`+` or `-` is expected, alone or with that word";
            failed(format!("answered {} for {}, where {expected}", shown_line(&line), asked()))
        };
        sign_in(&line, word).map(Some).ok_or_else(nonsense)
    }

    /// With a line too many, each answer may have gone to the wrong word.
    fn surplus(&self, line: &[u8]) -> Error {
        let is_saved = self.saved.borrow().is_wanted();
        let doubt = if is_saved { ", so the signs saved from it may be wrong" } else { "" };
        failed(format!(
            "gave more answers than there were questions{doubt}; the line too many is {}",
            shown_line(line)
        ))
    }

    /// Closes the oracle's input, and waits for the end of its output. It may say goodbye, but not answer.
    pub fn finish(mut self) -> Result<()> {
        self.questions = None;
        if self.is_behind {
            children::stop_all();
            return Ok(());
        }
        let end = Instant::now() + FAREWELL + 2 * self.slowest;
        while let Some(left) = end.checked_duration_since(Instant::now())
            && let Ok(line) = self.answers.recv_timeout(left)
        {
            if self.last_answered.as_ref().is_some_and(|word| sign_in(&line, word).is_some()) {
                return Err(self.surplus(&line));
            }
        }
        Ok(())
    }
}

impl MembershipOracle for ShellMember<'_> {
    fn signs(&mut self, words: &[Word]) -> Result<Vec<bool>> {
        let mut signs = Vec::new();
        self.sign_until(words, None, &mut signs).map(|()| signs)
    }

    fn sign_until(
        &mut self,
        words: &[Word],
        deadline: Option<Instant>,
        signs: &mut Vec<bool>,
    ) -> Result<()> {
        // Before the first question, a line is better judged as its answer.
        if self.last_answered.is_some()
            && let Ok(line) = self.answers.try_recv()
        {
            return Err(self.surplus(&line));
        }
        drop(self.questions.as_ref().map(|questions| questions.send(words.to_vec())));
        for word in words {
            let Some(sign) = self.answer(word, deadline)? else {
                self.is_behind = true;
                return Ok(());
            };
            signs.push(sign);
            self.saved.borrow_mut().append([(sign, word.clone())])?;
        }
        self.last_answered = words.last().cloned();
        Ok(())
    }
}
