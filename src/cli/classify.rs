//! `classify`: signs words by an automaton or by rules, each as soon as it has arrived.

use std::fmt;
use std::path::Path;

use serde_json::json;

use super::args;
use super::input::{check_one_stdin, name_of, open, or_stdin, told};
use super::judging::{warn_of_lacking_names, warn_of_unshared_names};
use super::session::{Outcome, Session};
use super::specifications::{Reference, given_rules, only_specification};
use crate::automata::limits::check_input_size;
use crate::automata::text::{Fault, Source, TextReader, WordWriter, signed};
use crate::automata::words::{ALIVE, Label, Lasso, Letter, Valuation, ended};
use crate::automata::{OpenRunner, Result};
use crate::library::{NO_ONE_VERDICT, refuse_other_kinds, unshared};
use crate::samples::LEAST_VALUATION_HINT;
use crate::samples::formats::{Layout, Line, LineReader, WordsOfRuns};
use crate::{Error, Limits, SampleFormat};

/// Gives the verdict on a word whose letters are indices into some valuations.
type Acceptor<'a> = Box<dyn Fn(&Lasso, &[Valuation]) -> bool + 'a>;

struct Classifier<'a> {
    specification: &'a Reference,
    accepts: Acceptor<'a>,
    /// It is built only when a word with open letters needs it, since rules must be translated first.
    open_runner: Option<OpenRunner>,
    limits: Limits,
    unsigned: &'a args::Unsigned,
    reader: LineReader,
    /// The answers that are not written yet.
    answers: String,
    /// The header that the answers are under, if it is from the file at hand.
    header: Option<String>,
    /// The rejected words, and the accepted ones.
    counts: [usize; 2],
    warned: usize,
    /// Those after the one at hand.
    files_left: usize,
    has_read_traces: bool,
    reads_whole_runs: bool,
}

pub(super) fn classify(args: &args::Classify, session: &mut Session) -> Outcome {
    let mut files = Vec::from_iter(
        args.automaton.iter().chain(&args.words).chain(args.unsigned.paths()).cloned(),
    );
    let specification = match given_rules(&args.rules)? {
        Some(rules) => rules,
        None => {
            let file = files.remove(0);
            check_one_stdin(or_stdin(&files).iter().chain([&file]))?;
            only_specification(&file, session)?
        }
    };
    let specification = specification.about(session.common.ltlf)?;
    let files = or_stdin(&files);
    check_one_stdin(&files)?;
    let reader = LineReader::new(specification.propositions(), args.unsigned.letters.open_letters);
    let mut classifier = Classifier {
        specification: &specification,
        accepts: match &specification {
            Reference::Rules(rules) => {
                Box::new(|word, valuations| rules.accept_word(word, valuations))
            }
            Reference::Automaton(automaton) => {
                let runner = automaton.runner();
                Box::new(move |word, valuations| runner.accepts(word, valuations))
            }
        },
        open_runner: None,
        limits: session.limits(),
        unsigned: &args.unsigned,
        reader,
        answers: String::new(),
        header: None,
        counts: [0; 2],
        warned: 0,
        files_left: files.len(),
        has_read_traces: false,
        reads_whole_runs: session.common.ltlf,
    };
    for path in &files {
        classifier.files_left -= 1;
        classifier.file(path, session)?;
    }
    if let Some(names) = classifier.reader.names_of_formulas() {
        let mut lacking = unshared(specification.propositions(), &names);
        lacking.retain(|name| !session.common.ltlf || *name != ALIVE);
        warn_of_lacking_names("the input", &lacking, &specification, session)?;
    }
    let [negative, positive] = classifier.counts;
    session.result(
        "",
        json!({"words": negative + positive, "positive": positive, "negative": negative}),
    )
}

impl Classifier<'_> {
    /// The first line that tells decides between reading by lines and reading whole. So the result
    /// does not depend on how the input is cut into reads.
    fn file(&mut self, path: &Path, session: &mut Session) -> Outcome {
        let name = name_of(path);
        let mut input =
            TextReader::new(&name, open(path, "words", &session.console)?, session.common.encoding);
        let by_flag =
            |format| if format == SampleFormat::Native { Layout::Lines } else { Layout::Whole };
        let mut layout = session.common.input_format.map(by_flag);
        // All text stays until the layout is known. Its first `done` bytes are answered.
        let mut text = String::new();
        let mut done = 0;
        let mut lines = 0;
        let mut goes_on = true;
        self.header = None;
        while goes_on {
            let known = text.len();
            check_input_size(&name, "it", known)?;
            goes_on = input.read_more(&mut text)?;
            // A CR at the very end may be half a line end.
            let fresh = text[known..].trim_end_matches('\r').rfind(['\n', '\r']);
            let end = (!goes_on).then_some(text.len()).or(fresh.map(|at| known + at + 1));
            let Some(end) = end.filter(|_| layout != Some(Layout::Whole)) else { continue };
            let mut outcome = Ok(());
            for line in Source::new(&name, text[done..end].to_owned()).text.lines() {
                layout = layout.or_else(|| self.reader.layout(line));
                lines += 1;
                if layout == Some(Layout::Whole) || outcome.is_err() {
                    break;
                }
                outcome =
                    self.line(line).map_err(|fault| Source::line(&name, line, lines).error(fault));
            }
            if layout == Some(Layout::Lines) || (layout.is_none() && !goes_on) {
                self.check_variables(session)?;
            }
            self.flush(session)?;
            outcome?;
            done = end;
            if layout == Some(Layout::Lines) {
                text.drain(..std::mem::take(&mut done));
            }
        }
        if layout == Some(Layout::Whole) {
            self.whole(Source::new(name, text), session)
        } else {
            Ok(())
        }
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
            Line::Header(text) => {
                self.answers.extend([&text, "\n"]);
                self.header = Some(text.into_owned());
            }
            Line::Word(text, word) => {
                let accepted = match self.reader.open_letters_of(&word) {
                    Some(letters) => self.verdict_on_instances(&word, letters)?,
                    None if self.is_whole_run(&word) => {
                        let (run, letters) = ended(&word, &self.reader.valuations, self.alive());
                        (self.accepts)(&run, &letters)
                    }
                    None => (self.accepts)(&word, &self.reader.valuations),
                };
                self.counts[usize::from(accepted)] += 1;
                self.answers.extend([if accepted { "+ " } else { "- " }, &text, "\n"]);
            }
        }
        Ok(())
    }

    fn is_whole_run(&self, word: &Lasso) -> bool {
        self.reads_whole_runs && word.is_finite()
    }

    fn alive(&self) -> Option<usize> {
        self.specification.propositions().iter().position(|name| name == ALIVE)
    }

    /// The verdict that all instances of `word` share. `letters` has the open letter of each position.
    fn verdict_on_instances(
        &mut self,
        word: &Lasso,
        mut letters: Vec<Label>,
    ) -> Result<bool, Fault> {
        let failed = |error: Error| Fault::new(0, error);
        if self.is_whole_run(word) {
            if let Some(alive) = self.alive() {
                let steps = letters.iter().map(|letter| letter.as_step(alive));
                letters = steps.collect::<Result<_>>().map_err(failed)?;
            }
            let propositions = self.specification.propositions().len();
            letters.push(Label::cube(&Valuation::default().cube(propositions)));
        }
        let places = Vec::from_iter(Letter::first(letters.len()));
        let (spoke, cycle) = places.split_at(word.spoke().len());
        let word = Lasso::new(spoke, cycle);
        if let Reference::Rules(rules) = self.specification
            && let Some(verdict) = rules.sure_verdict_on(&word, &letters)
        {
            return Ok(verdict);
        }
        let runner = match (&mut self.open_runner, self.specification) {
            (Some(runner), _) => runner,
            (none, Reference::Automaton(automaton)) => none.insert(OpenRunner::new(automaton)),
            (none, Reference::Rules(rules)) => {
                let automaton = rules.conjunction().to_automaton(&self.limits).map_err(failed)?;
                none.insert(OpenRunner::new(&automaton))
            }
        };
        let verdict = runner.verdict(&word, &letters);
        verdict.ok_or_else(|| Fault::new(0, NO_ONE_VERDICT).hint(LEAST_VALUATION_HINT))
    }

    fn flush(&mut self, session: &mut Session) -> Outcome {
        // Rules need not be about all propositions.
        let is_automaton = matches!(self.specification, Reference::Automaton(_));
        for name in self.reader.strangers[self.warned..].iter().filter(|_| is_automaton) {
            session
                .console
                .warning(format!("the words name {name:?}, which the automaton does not have"));
        }
        self.warned = self.reader.strangers.len();
        session.write(std::mem::take(&mut self.answers))
    }

    /// Reads `source` as all commands do, and answers in the native format.
    fn whole(&mut self, source: Source, session: &mut Session) -> Outcome {
        let mut reader = session.sample_reader(self.unsigned);
        reader.allows_both_signs = true;
        reader.inputs.draft.words_of_runs = WordsOfRuns::IfPossible;
        let are_traces = reader.are_traces(&source);
        if !are_traces
            && reader.format.is_none()
            && SampleFormat::of(&source.text) == SampleFormat::Native
        {
            // The words need no signs here, so the fault is in a word.
            for (line, number) in source.text.lines().zip(1..) {
                let explained = |fault| match refuse_other_kinds(&source.text) {
                    Err(other) => source.error(other),
                    Ok(()) => Source::line(&source.name, line, number).error(fault),
                };
                self.reader.read(line).map_err(explained)?;
            }
        }
        reader.add_any(source)?;
        self.has_read_traces |= are_traces;
        self.check_variables(session)?;
        let mut sample = told(reader.resolve()?, session);
        // A run with too many values for words is written over just the propositions that it is judged by.
        if sample.require_words().is_err() {
            sample = sample.spelled_with(self.specification.propositions());
        }
        let signs = match self.specification {
            Reference::Automaton(automaton) => automaton.verdicts(&sample)?,
            Reference::Rules(rules) if sample.has_whole_runs() => {
                rules.in_ltlf()?.verdicts(&sample)?
            }
            Reference::Rules(rules) => rules.verdicts(&sample)?,
        };
        if !sample.is_empty() {
            warn_of_unshared_names("the input", &sample, self.specification, session)?;
        }
        let writer =
            WordWriter::new(&sample.alphabet, sample.examples.iter().map(|example| example.word))?;
        let header = writer.header().to_string();
        if self.header.as_ref() != Some(&header) {
            session.write(format_args!("{header}\n"))?;
        }
        let words = || sample.examples.iter().map(|example| example.word);
        signs.iter().for_each(|&accepted| self.counts[usize::from(accepted)] += 1);
        session.write(fmt::from_fn(|f| {
            words()
                .zip(&signs)
                .try_for_each(|(word, &sign)| writeln!(f, "{}", signed(sign, writer.word(&word))))
        }))
    }
}
