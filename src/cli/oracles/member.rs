//! A long-running shell command as the membership oracle.

use std::cell::RefCell;
use std::time::{Duration, Instant};

use super::children;
use super::pipes::{LINE_BYTES, Pipes, Received};
use crate::cli::console::{Console, Result};
use crate::cli::saving::Saving;
use crate::{Error, MembershipOracle, Message, Sample, Word};

/// After this long without a first answer, the oracle's output is likely stuck in its buffer.
const SILENCE: Duration = Duration::from_secs(3);
/// How long it has to end by itself once its input is closed, beyond the time for two answers.
const FAREWELL: Duration = Duration::from_secs(1);

pub(super) struct ShellMember<'a> {
    pipes: Pipes,
    last_answered: Option<Word>,
    /// Whether the timeout came while questions were open.
    is_behind: bool,
    slowest: Duration,
    has_hinted: bool,
    saved: &'a RefCell<Saving>,
    console: &'a Console,
}

fn failed(cause: impl std::fmt::Display) -> Error {
    Error::Oracle(format!("the membership oracle {cause}"))
}

/// A sign, or `None` if either will do.
type Answer = Option<bool>;

fn answer_in_line(line: &[u8], asked: &Word) -> Option<Answer> {
    asked.answer_in(&String::from_utf8_lossy(line), line.len() == LINE_BYTES)
}

fn shown_line(line: &[u8]) -> Message {
    Message::quoted(String::from_utf8_lossy(line).trim())
}

impl<'a> ShellMember<'a> {
    pub fn start(command: &str, saved: &'a RefCell<Saving>, console: &'a Console) -> Result<Self> {
        let not_started = |error| failed(format!("cannot be started: {error}"));
        let mut child = children::spawn(command).map_err(not_started)?;
        let (input, output) = child.stdin.take().zip(child.stdout.take()).expect("both are piped");
        Ok(Self {
            pipes: Pipes::new(input, output).map_err(not_started)?,
            last_answered: None,
            is_behind: false,
            slowest: Duration::ZERO,
            has_hinted: false,
            saved,
            console,
        })
    }

    fn receive(&mut self, end: Instant) -> Result<Received> {
        self.pipes.receive(end).map_err(|error| failed(format!("cannot be heard: {error}")))
    }

    /// The answer for `word`, unless the `deadline` comes first.
    fn answer_to(&mut self, word: &Word, deadline: Option<Instant>) -> Result<Option<Answer>> {
        let asked = || Message::quoted(word);
        let began = Instant::now();
        let line = loop {
            let left =
                deadline.map_or(SILENCE, |end| end.saturating_duration_since(Instant::now()));
            match self.receive(Instant::now() + left.min(SILENCE))? {
                Received::Line(line) => break line,
                Received::End => {
                    return Err(failed(format!("ended without an answer for {}", asked())));
                }
                Received::Nothing if left < SILENCE => return Ok(None),
                Received::Nothing if std::mem::replace(&mut self.has_hinted, true) => {}
                Received::Nothing => self.console.note(format!(
                    "the membership oracle has not answered {} yet; it must flush its output after each line",
                    asked()
                )),
            }
        };
        self.slowest = self.slowest.max(began.elapsed());
        let nonsense = || {
            let expected = "`+`, `-` or `?` is expected, alone or with that word";
            failed(format!("answered {} for {}, where {expected}", shown_line(&line), asked()))
        };
        answer_in_line(&line, word).map(Some).ok_or_else(nonsense)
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
        self.pipes.close_input();
        if self.is_behind {
            children::stop_all();
            return Ok(());
        }
        let end = Instant::now() + FAREWELL + 2 * self.slowest;
        while Instant::now() < end
            && let Received::Line(line) = self.receive(end)?
        {
            if self.last_answered.as_ref().is_some_and(|word| answer_in_line(&line, word).is_some())
            {
                return Err(self.surplus(&line));
            }
        }
        Ok(())
    }
}

impl MembershipOracle for ShellMember<'_> {
    fn answer(
        &mut self,
        words: &[Word],
        deadline: Option<Instant>,
        answers: &mut Vec<Answer>,
    ) -> Result<()> {
        // Before the first question, a line is better judged as its answer.
        if self.last_answered.is_some()
            && let Received::Line(line) = self.receive(Instant::now())?
        {
            return Err(self.surplus(&line));
        }
        self.pipes.send(&String::from_iter(words.iter().map(|word| format!("{word}\n"))));
        for word in words {
            let Some(answer) = self.answer_to(word, deadline)? else {
                self.is_behind = true;
                return Ok(());
            };
            answers.push(answer);
            if let Some(sign) = answer.filter(|_| self.saved.borrow().is_wanted()) {
                self.saved.borrow_mut().add_answer(&Sample::from_words([(sign, word.clone())])?)?;
            }
        }
        self.last_answered = words.last().cloned();
        children::reap();
        Ok(())
    }
}
