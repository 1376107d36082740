//! `classify`: signs words by an automaton, each as soon as it has arrived.

use std::io::BufRead;
use std::path::Path;

use serde_json::json;

use super::args;
use super::input::{check_one_stdin, name_of, only_automaton, open, or_stdin, told};
use super::session::{Outcome, Session};
use crate::automata::Automaton;
use crate::error::{Error, Result};
use crate::formats::encoding::{TextReader, guess_warning};
use crate::formats::sample::{Checker, Line, LineReader, SampleFormat};
use crate::formats::{Fault, Source};
use crate::limits::check_input_size;

struct Classifier<'a> {
    automaton: &'a Automaton,
    unsigned: &'a args::Unsigned,
    reader: LineReader,
    /// The answers that are not written yet.
    answers: String,
    /// The rejected words, and the accepted ones.
    counts: [usize; 2],
    warned: usize,
    /// Those after the one at hand.
    files_left: usize,
    has_read_traces: bool,
}

pub(super) fn classify(args: &args::Classify, session: &mut Session) -> Outcome {
    let files = or_stdin(&Vec::from_iter(args.words.iter().chain(args.unsigned.paths()).cloned()));
    check_one_stdin(files.iter().chain([&args.automaton]))?;
    let automaton = only_automaton(&args.automaton, session)?;
    let reader = LineReader::new(automaton.propositions());
    let mut classifier = Classifier {
        automaton: &automaton,
        unsigned: &args.unsigned,
        reader,
        answers: String::new(),
        counts: [0; 2],
        warned: 0,
        files_left: files.len(),
        has_read_traces: false,
    };
    for path in &files {
        classifier.files_left -= 1;
        classifier.file(path, session)?;
    }
    let [negative, positive] = classifier.counts;
    session.result(
        "",
        json!({"words": negative + positive, "positive": positive, "negative": negative}),
    )
}

impl Classifier<'_> {
    fn file(&mut self, path: &Path, session: &mut Session) -> Outcome {
        let name = name_of(path);
        let mut input =
            TextReader::new(open(path, "words", &session.console)?, session.common.encoding);
        let mut by_line = session.common.input_format.map(|format| format == SampleFormat::Native);
        let (mut text, mut lines, mut goes_on) = (String::new(), 0, true);
        while goes_on {
            let known = text.len();
            goes_on = read_more(&mut input, &mut text, &name, session)?;
            // A CR at the very end may be half a line end.
            let fresh = text[known..].trim_end_matches('\r').rfind(['\n', '\r']);
            let Some(end) = (!goes_on).then_some(text.len()).or(fresh.map(|at| known + at + 1))
            else {
                continue;
            };
            let whole = Source::new(&name, text[..end].to_owned()).text;
            by_line = by_line.or_else(|| LineReader::suits(&whole));
            if by_line == Some(false) {
                while goes_on {
                    goes_on = read_more(&mut input, &mut text, &name, session)?;
                }
                return self.other_format(Source::new(name, "\n".repeat(lines) + &text), session);
            }
            if by_line.is_some() || !goes_on {
                self.check_variables(session)?;
            }
            let outcome = whole.lines().try_for_each(|line| {
                lines += 1;
                self.line(line).map_err(|fault| Source::line(&name, line, lines).error(fault))
            });
            self.flush(session)?;
            outcome?;
            text.drain(..end);
        }
        Ok(())
    }

    /// Fails as soon as no traces can come for `--variables`, since a stream may never end.
    fn check_variables(&self, session: &Session) -> Result<()> {
        match self.has_read_traces || self.files_left > 0 {
            true => Ok(()),
            false => session.sample_reader(self.unsigned).check_variables(),
        }
    }

    fn line(&mut self, line: &str) -> Result<(), Fault> {
        match self.reader.read(line)? {
            Line::Blank => {}
            Line::Header(text) => self.answers.extend([text, "\n"]),
            Line::Word(text, word) => {
                let accepted = self.automaton.accepts_lasso(&word, &self.reader.valuations);
                self.counts[usize::from(accepted)] += 1;
                self.answers.extend([if accepted { "+ " } else { "- " }, &text, "\n"]);
            }
        }
        Ok(())
    }

    fn flush(&mut self, session: &mut Session) -> Outcome {
        for name in &self.reader.strangers[self.warned..] {
            session
                .console
                .warning(&format!("the words name {name:?}, which the automaton does not have"));
        }
        self.warned = self.reader.strangers.len();
        session.write(std::mem::take(&mut self.answers))
    }

    /// Only the native format goes by lines. Another is read whole, and answered as if converted.
    fn other_format(&mut self, source: Source, session: &mut Session) -> Outcome {
        let mut reader = session.sample_reader(self.unsigned);
        reader.allows_both_signs = true;
        let checker = Checker::of(&source.text);
        reader.add_any(source, checker)?;
        self.has_read_traces |= checker.is_some();
        self.check_variables(session)?;
        for line in told(reader.resolve()?, session).to_text()?.lines() {
            self.line(line).map_err(|fault| Source::line("<converted>", line, 1).error(fault))?;
        }
        self.flush(session)
    }
}

/// A guess at the encoding is told at once, since it may explain a fault.
fn read_more(
    input: &mut TextReader<impl BufRead>,
    text: &mut String,
    name: &str,
    session: &Session,
) -> Result<bool> {
    check_input_size(name, "it", text.len())?;
    let had_guessed = input.guessed;
    let goes_on = input.read_more(text).map_err(|cause| Error::cannot_read(name, cause))?;
    if input.guessed && !had_guessed {
        session.console.warning(&guess_warning(name));
    }
    Ok(goes_on)
}
