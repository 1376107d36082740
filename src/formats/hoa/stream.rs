//! Streams of automata, read one at a time while the input is still arriving.

use std::io::BufRead;
use std::str::FromStr;

use super::body::BodyReader;
use super::header::Header;
use super::labels::{LabelReader, StreamLabels};
use super::lexer::{Lexer, Token};
use crate::automata::{Automaton, MarkedAutomaton};
use crate::error::{Error, Result};
use crate::formats::encoding::TextReader;
use crate::formats::sample::looks_like_sample;
use crate::formats::source::{Fault, Parsed, Source};
use crate::limits::{Limits, MAX_INPUT_BYTES};

/// An automaton and where it was found.
pub(crate) struct Read {
    pub automaton: MarkedAutomaton,
    /// `file:line` of its first token.
    pub place: String,
    /// Unknown headers that the format says may change the meaning.
    pub ignored_headers: Vec<String>,
}

pub(crate) struct Stream<R> {
    reader: TextReader<R>,
    /// The text that has arrived, less lines that are done with.
    source: Source,
    /// Where the next automaton starts in it, and on which line.
    offset: usize,
    line: usize,
    at_end: bool,
    labels: Option<StreamLabels>,
}

impl<R: BufRead> Stream<R> {
    pub fn new(name: &str, reader: TextReader<R>) -> Self {
        Self {
            reader,
            source: Source::new(name, String::new()),
            offset: 0,
            line: 1,
            at_end: false,
            labels: None,
        }
    }

    pub fn guessed_encoding(&self) -> bool {
        self.reader.guessed
    }

    /// The next automaton that is not aborted.
    pub fn next(&mut self) -> Result<Option<Read>> {
        let mut at_least = 0;
        loop {
            self.fill(at_least)?;
            let mut lexer = Lexer::new(&self.source.text, self.offset);
            let first = lexer.advance().map(|()| lexer.start);
            if first.is_ok() && lexer.token == Token::EndOfText && self.at_end {
                return Ok(None);
            }
            let outcome = first
                .and_then(|start| Ok((start, read_automaton(&mut lexer, self.labels.as_mut())?)));
            let (end, is_aborted, is_cut_off) =
                (lexer.end, lexer.token == Token::Abort, lexer.is_cut_off());
            match outcome {
                Ok((start, (automaton, ignored_headers))) => {
                    self.labels.get_or_insert_default();
                    self.skip_to(start);
                    let place = format!("{}:{}", self.source.name, self.line);
                    self.skip_to(end);
                    return Ok(Some(Read { automaton, place, ignored_headers }));
                }
                Err(_) if is_aborted => self.skip_to(end),
                // The `--END--` was in a comment or a string. Doubling keeps the retries linear.
                Err(_) if is_cut_off && !self.at_end => {
                    at_least = 2 * (self.source.text.len() - self.offset)
                }
                Err(fault) => return Err(self.source.error(self.explained(fault))),
            }
        }
    }

    fn explained(&self, fault: Fault) -> Fault {
        let rest = &self.source.text[self.offset..];
        if self.line == 1 && !rest.contains("--BODY--") && looks_like_sample(rest) {
            let hint = "`dpainf learn` turns a sample into an automaton";
            return Fault::new(fault.offset, "this is a sample, but an automaton is expected")
                .hint(hint);
        }
        fault
    }

    fn skip_to(&mut self, offset: usize) {
        self.line +=
            memchr::memchr_iter(b'\n', &self.source.text.as_bytes()[self.offset..offset]).count();
        self.offset = offset;
    }

    /// Reads until `at_least` bytes and an `--END--` are waiting, or the input ends.
    fn fill(&mut self, at_least: usize) -> Result<()> {
        const END: &[u8] = b"--END--";
        let text = &mut self.source.text;
        if self.offset > text.len() / 2 {
            let done = text[..self.offset].rfind('\n').map_or(0, |newline| newline + 1);
            text.drain(..done);
            (self.offset, self.source.skipped_lines) = (self.offset - done, self.line - 1);
        }
        let (mut searched, mut has_end) = (self.offset, false);
        while !self.at_end {
            has_end = has_end || memchr::memmem::find(&text.as_bytes()[searched..], END).is_some();
            if has_end && text.len() - self.offset >= at_least {
                break;
            }
            searched = searched.max(text.len().saturating_sub(END.len()));
            let failed =
                |cause| Error::Invalid(format!("cannot read {}: {cause}", self.source.name));
            if text.len() - self.offset > MAX_INPUT_BYTES {
                return Err(failed(format!(
                    "an automaton is over the limit of {MAX_INPUT_BYTES} bytes"
                )));
            }
            self.at_end =
                !self.reader.read_more(text).map_err(|error| failed(error.to_string()))?;
        }
        Ok(())
    }
}

fn read_automaton<'a>(
    lexer: &mut Lexer<'a>,
    earlier: Option<&'a mut StreamLabels>,
) -> Parsed<(MarkedAutomaton, Vec<String>)> {
    let mut labels = LabelReader::new(earlier);
    let mut header = Header::read(lexer, &mut labels)?;
    let ignored = std::mem::take(&mut header.ignored);
    Ok((BodyReader::new(lexer, labels, header).read()?, ignored))
}

impl Automaton {
    /// Reads every automaton of a HOA text. Any deterministic automaton is taken, and turned into
    /// a min-even parity automaton.
    ///
    /// # Errors
    /// The text is not HOA, an automaton is not deterministic, or it outgrows `limits`.
    pub fn parse_all(text: &str, limits: &Limits) -> Result<Vec<Self>> {
        let mut stream =
            Stream::new("<text>", TextReader::new(text.as_bytes(), Some(encoding_rs::UTF_8)));
        let mut automata = Vec::new();
        while let Some(read) = stream.next()? {
            automata.push(read.automaton.into_parity(limits)?);
        }
        Ok(automata)
    }
}

/// Reads a HOA text that holds one automaton.
impl FromStr for Automaton {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let all = <[Self; 1]>::try_from(Self::parse_all(text, &Limits::default())?);
        let wrong_count =
            |all: Vec<Self>| Error::Invalid(format!("expected one automaton, found {}", all.len()));
        all.map(|[only]| only).map_err(wrong_count)
    }
}
