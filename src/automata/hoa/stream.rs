//! Streams of automata, read one at a time while the input is still arriving.

use std::io::BufRead;
use std::str::FromStr;

use super::body::BodyReader;
use super::header::Header;
use super::labels::{LabelReader, StreamLabels};
use super::lexer::{Lexer, Token};
use crate::automata::dpa::{Automaton, MarkedAutomaton};
use crate::automata::error::{Error, Result};
use crate::automata::limits::{Limits, check_input_size};
use crate::automata::text::{Fault, Parsed, Source, TextReader, content_lines, line_ends};
use crate::library::recognized;
use crate::ltl::Formula;
use crate::ltl::text::looks_like_formula;
use crate::samples::formats::looks_like_sample;

/// What ltlsynt and Strix print before each automaton, or in its place.
const VERDICTS: [&str; 3] = ["REALIZABLE", "UNREALIZABLE", "UNKNOWN"];

/// An automaton and where it was found.
pub(crate) struct Read {
    pub automaton: MarkedAutomaton,
    /// `file:line` of its first token.
    pub place: String,
    pub warnings: Vec<String>,
}

pub(crate) struct Stream<R> {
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
}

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
        }
    }

    /// The whole input if it starts as a rules file does, and not as automata or as something else that we know.
    /// It reads no further than the first line with content to find out.
    pub fn as_rules(&mut self) -> Result<Option<Source>> {
        let has_content = |text: &str| {
            let whole_lines = &text[..text.rfind(['\n', '\r']).unwrap_or(0)];
            text.contains("HOA:") || content_lines(whole_lines).next().is_some()
        };
        while !self.at_end && !has_content(&self.source.text) {
            self.read_more()?;
        }
        let start = Source::new(&self.source.name, self.source.text.clone());
        if !starts_as_rules(&start.text) {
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
    pub fn next(&mut self) -> Result<Option<Read>> {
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
                Err(fault) => return Err(self.source.error(self.explained(fault))),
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

    fn explained(&self, fault: Fault) -> Fault {
        let rest = &self.source.text[self.offset..];
        if let Some(foreign) = recognized(rest) {
            return foreign.shifted(self.offset);
        }
        if self.line == 1 && !rest.contains("--BODY--") && looks_like_sample(rest) {
            let hint = "`dpainf learn` turns a sample into an automaton";
            return Fault::new(fault.offset, "this is a sample, but an automaton is expected")
                .hint(hint);
        }
        let first_line = content_lines(rest).next();
        if self.line == 1
            && !rest.contains("--BODY--")
            && first_line.is_some_and(looks_like_formula)
        {
            let hint = "`dpainf translate` turns formulas into automata";
            return Fault::new(fault.offset, "this is a formula, but an automaton is expected")
                .hint(hint);
        }
        fault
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

/// A text with a faulty first formula counts too, so that the error is about that formula.
pub(crate) fn starts_as_rules(text: &str) -> bool {
    let Some(first) = content_lines(text).next() else { return text.contains('#') };
    let is_hoa = first.starts_with("HOA:")
        || first.starts_with("--")
        || VERDICTS.iter().any(|verdict| first.split_whitespace().next() == Some(verdict));
    if is_hoa || text.contains("--BODY--") || recognized(text).is_some() {
        return false;
    }
    first.parse::<Formula>().is_ok() || !(first.starts_with("/*") || looks_like_sample(text))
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
    ///
    /// # Errors
    /// The text is not HOA, an automaton is not deterministic, or it outgrows `limits`.
    pub fn parse_all(text: &str, limits: &Limits) -> Result<Vec<Self>> {
        let mut stream = Stream::new(TextReader::new("<text>", text.as_bytes(), None));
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
        let wrong_count = |all: Vec<Self>| {
            Error::Invalid(format!("expected one automaton, found {}", all.len()).into())
        };
        all.map(|[only]| only).map_err(wrong_count)
    }
}
