//! Streams of automata, read one at a time while the input is still arriving.

use std::io::BufRead;
use std::str::FromStr;

use super::body::BodyReader;
use super::header::Header;
use super::labels::{LabelReader, StreamLabels};
use super::lexer::{Lexer, Token};
use crate::dpa::{Automaton, MarkedAutomaton};
use crate::error::{Error, Result};
use crate::limits::{Limits, check_input_size};
use crate::text::{Fault, Parsed, Source, TextReader, content_lines, line_ends};

/// What ltlsynt and Strix print before each automaton, or in its place.
pub const VERDICTS: [&str; 3] = ["REALIZABLE", "UNREALIZABLE", "UNKNOWN"];

/// An automaton and where it was found.
pub struct Read {
    pub automaton: MarkedAutomaton,
    /// `file:line` of its first token.
    pub place: String,
    pub warnings: Vec<String>,
}

pub struct Stream<R> {
    reader: TextReader<R>,
    /// The text that has arrived, less a part that is done with.
    source: Source,
    /// Where the next automaton starts in it, and on which line.
    offset: usize,
    line: usize,
    at_end: bool,
    /// There are some once an automaton has been read.
    labels: Option<StreamLabels>,
    /// The verdict that no automaton has followed yet, and its line.
    verdict: Option<(&'static str, usize)>,
    /// About the text between automata. The reader may take them.
    pub warnings: Vec<String>,
    pub explain: Explanation,
}

/// Gives a better fault if the text from an offset on, which is on some line, was never meant as HOA.
pub(crate) type Explanation = fn(Fault, text: &str, offset: usize, line: usize) -> Fault;

impl<R: BufRead> Stream<R> {
    pub fn new(reader: TextReader<R>) -> Self {
        Self {
            source: Source::new(reader.name(), String::new()),
            reader,
            offset: 0,
            line: 1,
            at_end: false,
            labels: None,
            verdict: None,
            warnings: Vec::new(),
            explain: |fault, _, _, _| fault,
        }
    }

    /// The whole input, if its start `is_other` than HOA.
    /// It reads no further than the first line with content to find out.
    pub fn whole_if(&mut self, is_other: fn(&str) -> bool) -> Result<Option<Source>> {
        let has_content = |text: &str| {
            let whole_lines = &text[..text.rfind(['\n', '\r']).unwrap_or(0)];
            text.contains("HOA:") || content_lines(whole_lines).next().is_some()
        };
        while !self.at_end && !has_content(&self.source.text) {
            self.read_more()?;
        }
        let start = Source::new(&self.source.name, self.source.text.clone());
        if !is_other(&start.text) {
            return Ok(None);
        }
        while !self.at_end {
            self.read_more()?;
        }
        Ok(Some(Source::new(&self.source.name, std::mem::take(&mut self.source.text))))
    }

    fn read_more(&mut self) -> Result<()> {
        let Source { name, text, .. } = &mut self.source;
        check_input_size(name, "it", text.len())?;
        self.at_end = !self.reader.read_more(text)?;
        Ok(())
    }

    /// The next automaton that is not aborted.
    pub fn read(&mut self) -> Result<Option<Read>> {
        let mut at_least = 0;
        loop {
            self.fill(at_least)?;
            self.skip_verdicts();
            let mut lexer = Lexer::new(&self.source.text, self.offset);
            let first = lexer.advance().map(|()| lexer.start);
            if first.is_ok() && lexer.token == Token::EndOfText && self.at_end {
                self.note_lone_verdict();
                return match self.warnings.first().filter(|_| self.labels.is_none()) {
                    Some(lone) => Err(Error::Invalid(lone.clone().into())),
                    None => Ok(None),
                };
            }
            let outcome = first
                .and_then(|start| Ok((start, read_automaton(&mut lexer, self.labels.as_mut())?)));
            let is_cut_off = outcome.is_err() && lexer.token != Token::Abort && lexer.is_cut_off();
            let end = lexer.end;
            let is_aborted = lexer.token == Token::Abort;
            match outcome {
                Ok((start, (automaton, warnings))) => {
                    self.labels.get_or_insert_default();
                    self.verdict = None;
                    self.skip_to(start);
                    let place = format!("{}:{}", self.source.name, self.line);
                    self.skip_to(end);
                    return Ok(Some(Read { automaton, place, warnings }));
                }
                Err(_) if is_aborted => {
                    self.skip_to(end);
                    at_least = 0;
                }
                // The `--END--` was in a comment or a string. Doubling keeps the retries linear.
                Err(_) if is_cut_off && !self.at_end => {
                    at_least = 2 * (self.source.text.len() - self.offset)
                }
                Err(fault) => {
                    return Err(self.source.error((self.explain)(
                        fault,
                        &self.source.text,
                        self.offset,
                        self.line,
                    )));
                }
            }
        }
    }

    fn skip_verdicts(&mut self) {
        loop {
            let mut lexer = Lexer::new(&self.source.text, self.offset);
            let Ok(Token::Identifier(word)) = lexer.advance().map(|()| lexer.token) else { return };
            let Some(verdict) = VERDICTS.into_iter().find(|&verdict| verdict == word) else {
                return;
            };
            let start = lexer.start;
            let end = lexer.end;
            self.note_lone_verdict();
            self.skip_to(start);
            self.verdict = Some((verdict, self.line));
            self.skip_to(end);
        }
    }

    fn note_lone_verdict(&mut self) {
        let name = &self.source.name;
        let lone = |(verdict, line)| {
            format!("{name}:{line}: the verdict {verdict} comes without an automaton")
        };
        self.warnings.extend(self.verdict.take().map(lone));
    }

    fn skip_to(&mut self, offset: usize) {
        self.line += line_ends(&self.source.text[self.offset..offset]);
        self.offset = offset;
    }

    /// Reads until `at_least` bytes and the end of an automaton are waiting, or the input ends.
    fn fill(&mut self, at_least: usize) -> Result<()> {
        const ENDS: [&[u8]; 2] = [b"--END--", b"--ABORT--"];
        if self.offset > self.source.text.len() / 2 {
            self.source.drop_front(std::mem::take(&mut self.offset));
        }
        let text = &mut self.source.text;
        let mut searched = self.offset;
        let mut has_end = false;
        while !self.at_end {
            let fresh = &text.as_bytes()[searched..];
            let is_end = |dash: usize| ENDS.iter().any(|end| fresh[dash..].starts_with(end));
            has_end = has_end || memchr::memchr_iter(b'-', fresh).any(is_end);
            if has_end && text.len() - self.offset >= at_least {
                break;
            }
            searched = searched.max(text.len().saturating_sub(ENDS[1].len()));
            let name = &self.source.name;
            check_input_size(name, "an automaton", text.len() - self.offset)?;
            self.at_end = !self.reader.read_more(text)?;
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
    let warnings = std::mem::take(&mut header.warnings);
    Ok((BodyReader::new(lexer, labels, header).read()?, warnings))
}

impl Automaton {
    /// Reads every automaton of a HOA text. Any deterministic automaton is taken, and turned into
    /// a min-even parity automaton.
    pub fn parse_all(text: &str, limits: &Limits) -> Result<Vec<Self>> {
        let mut stream = Stream::new(TextReader::new("<text>", text.as_bytes(), None));
        let mut automata = Vec::new();
        while let Some(read) = stream.read()? {
            automata.push(read.automaton.into_parity(limits)?);
        }
        Ok(automata)
    }
}

/// Reads a HOA text that holds one automaton.
impl FromStr for Automaton {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        only_automaton(Self::parse_all(text, &Limits::default())?)
    }
}

/// The one automaton that a text is to hold, given `all` that it has.
pub fn only_automaton<A>(all: Vec<A>) -> Result<A> {
    let wrong_count =
        |all: Vec<A>| Error::Invalid(format!("expected one automaton, found {}", all.len()).into());
    <[A; 1]>::try_from(all).map(|[only]| only).map_err(wrong_count)
}
