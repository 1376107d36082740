//! Signs words by an automaton or by rules, each as soon as it has arrived.
//!
//! A list of words is answered line by line, so the classifier can be a membership oracle at the end of a pipe. Any other
//! format is read whole, as a sample is.

use std::borrow::Cow;
use std::fmt;
use std::io::{BufRead, Read};

use automata::limits::check_input_size;
use automata::text::{Fault, Remark, Source, TextReader, WordWriter, signed};
use automata::words::{Label, Lasso, Letter, RunMarker, Valuation, ended};
use automata::{Error, OpenRunner, Result, message};
use readers::is_waveform;
use samples::formats::{Layout, Line, LineReader, SampleFormat, WordsOfRuns};
use samples::{LEAST_VALUATION_HINT, doubt_about_new_name, needs_values};

use super::reading::{SampleReader, bytes_of, refuse_other_kinds};
use super::reference::{Reference, unshared};
use super::report::has_unlike_repeats;
use super::run_report::{NO_ONE_VERDICT, verdicts_of};
use super::sample::Sample;

/// Gives the verdict on a word whose letters are indices into some valuations.
type Acceptor<'a> = Box<dyn Fn(&Lasso, &[Valuation]) -> bool + 'a>;

/// What a [`Classifier`] has to say.
pub enum Classified<'a> {
    /// Lines of a sample in the native format. They are to be written at once, since the sender may wait for them.
    Lines(&'a dyn fmt::Display),
    /// What a user should know about the words.
    Remark(Remark),
}

/// Takes what a classifier has to say. Its error ends the work.
type Listener<'a, E> = &'a mut dyn FnMut(Classified) -> Result<(), E>;

/// Gives words the sign that a [`Reference`] gives them.
///
/// ```
/// let reference = "G(req -> F ack)".parse::<dpainf::Rules>()?.into();
/// let mut classifier = dpainf::Classifier::new(&reference, Default::default());
/// let mut signed = String::new();
/// classifier.add("words", "cycle{req & !ack}\n".as_bytes(), true, &mut |said| {
///     if let dpainf::Classified::Lines(lines) = said {
///         signed += &lines.to_string();
///     }
///     Ok::<(), dpainf::Error>(())
/// })?;
/// assert_eq!(signed, "- cycle{req & !ack}\n");
/// # Ok::<(), dpainf::Error>(())
/// ```
pub struct Classifier<'a> {
    /// Rules are read anew once the words show that they mean something else there.
    reference: Cow<'a, Reference>,
    /// `None` for rules.
    runner: Option<Acceptor<'a>>,
    /// It is built only when a word with open letters needs it, since rules must be translated first.
    open_runner: Option<OpenRunner>,
    /// It has the options for reading, and no input.
    options: SampleReader,
    reader: LineReader,
    /// The answers that are not written yet.
    answers: String,
    /// The header that the answers are under, if it is from the file at hand.
    header: Option<String>,
    /// The rejected words, and the accepted ones.
    counts: [usize; 2],
    warned: usize,
    /// Whether no input follows the one at hand.
    is_last: bool,
    has_read_traces: bool,
}

impl<'a> Classifier<'a> {
    /// The words are read with the `options` of a reader. If those ask for whole runs, rules must be in LTLf.
    pub fn new(reference: &'a Reference, options: SampleReader) -> Self {
        Self {
            reference: Cow::Borrowed(reference),
            runner: match reference {
                Reference::Rules(_) => None,
                Reference::Automaton(automaton) => {
                    let runner = automaton.0.runner();
                    Some(Box::new(move |word, valuations| runner.accepts(word, valuations)))
                }
            },
            open_runner: None,
            reader: LineReader::new(reference.propositions(), options.open_letters),
            options,
            answers: String::new(),
            header: None,
            counts: [0; 2],
            warned: 0,
            is_last: false,
            has_read_traces: false,
        }
    }

    /// How many words were rejected so far, and how many were accepted.
    pub fn counts(&self) -> [usize; 2] {
        self.counts
    }

    /// Signs the words of an `input` that messages call `name`, and tells the `listener`. The caller says whether the
    /// input `is_last`, since some faults show only in what never comes.
    ///
    /// # Errors
    /// The input cannot be read, a word is faulty or has no one verdict, or the listener fails.
    pub fn add<E: From<Error>>(
        &mut self,
        name: &str,
        input: impl Read,
        is_last: bool,
        listener: Listener<E>,
    ) -> Result<(), E> {
        self.is_last = is_last;
        if let (Reference::Automaton(automaton), true) = (&*self.reference, self.options.ltlf) {
            automaton.0.run_marker()?;
        }
        self.sign_all(name, input, listener)?;
        let is_checked = self.header.is_some() && matches!(*self.reference, Reference::Rules(_));
        if let Some(names) = self.reader.names_of_formulas().filter(|_| is_last && !is_checked)
            && let Some(warning) =
                self.reference.warning_of_unnamed("the input", &names, self.options.ltlf)?
        {
            listener(Classified::Remark(warning))?;
        }
        Ok(())
    }

    /// The first line that tells decides between reading by lines and reading whole. So the result
    /// does not depend on how the input is cut into reads.
    fn sign_all<E: From<Error>>(
        &mut self,
        name: &str,
        input: impl Read,
        listener: Listener<E>,
    ) -> Result<(), E> {
        let mut bytes = bytes_of(name, input)?;
        if is_waveform(bytes.fill_buf().map_err(|cause| Error::cannot_read(name, cause))?) {
            let mut reader = self.whole_reader();
            reader.add_unsigned(name, bytes, true)?;
            self.has_read_traces = true;
            return self.sign_sample(reader, listener);
        }
        let mut input = TextReader::new(name, bytes, self.options.encoding);
        let by_flag =
            |format| if format == SampleFormat::Native { Layout::Lines } else { Layout::Whole };
        let mut layout =
            self.options.format.map(by_flag).or(self.options.run_per_line.then_some(Layout::Whole));
        // All text stays until the layout is known. Its first `done` bytes are answered.
        let mut text = String::new();
        let mut done = 0;
        let mut lines = 0;
        let mut goes_on = true;
        self.header = None;
        while goes_on {
            let known = text.len();
            check_input_size(name, "it", known)?;
            goes_on = input.read_more(&mut text)?;
            // A CR at the very end may be half a line end.
            let fresh = text[known..].trim_end_matches('\r').rfind(['\n', '\r']);
            let end = (!goes_on).then_some(text.len()).or(fresh.map(|at| known + at + 1));
            let Some(end) = end.filter(|_| layout != Some(Layout::Whole)) else { continue };
            let mut outcome = Ok(());
            for line in Source::new(name, text[done..end].to_owned()).text.lines() {
                layout = layout.or_else(|| self.reader.layout(line));
                lines += 1;
                if layout == Some(Layout::Whole) || outcome.is_err() {
                    break;
                }
                outcome =
                    self.line(line).map_err(|fault| Source::line(name, line, lines).error(fault));
            }
            if layout == Some(Layout::Lines) || (layout.is_none() && !goes_on) {
                self.check_options_apply()?;
            }
            self.flush(listener)?;
            outcome?;
            done = end;
            if layout == Some(Layout::Lines) {
                text.drain(..std::mem::take(&mut done));
            }
        }
        if layout == Some(Layout::Whole) {
            self.whole(Source::new(name, text), listener)
        } else {
            Ok(())
        }
    }

    /// Fails as soon as no traces can come for the option `variables`, since a stream may never end.
    fn check_options_apply(&self) -> Result<()> {
        match self.has_read_traces || !self.is_last {
            true => Ok(()),
            false => self.options.check_options_apply(),
        }
    }

    fn line(&mut self, line: &str) -> Result<(), Fault> {
        let strangers = self.reader.strangers.len();
        let read = self.reader.read(line)?;
        let header =
            if let Line::Header(text) = &read { text.parse::<Sample>().ok() } else { None };
        let new_names =
            header.as_ref().map_or(&self.reader.strangers[strangers..], Sample::names).to_vec();
        if self.read_rules_among(&new_names)? {
            return self.line(line);
        }
        match read {
            Line::Blank => {}
            Line::Header(text) => {
                self.require_names_in(&text)?;
                self.answers.extend([&text, "\n"]);
                self.header = Some(text.into_owned());
            }
            Line::Word(text, word) => {
                let accepted = match self.reader.open_letters_of(&word) {
                    Some(letters) => self.verdict_on_instances(&word, letters)?,
                    None if self.is_whole_run(&word) => {
                        let (run, letters) =
                            ended(&word, &self.reader.valuations, self.run_marker());
                        self.accepts(&run, &letters)
                    }
                    None => self.accepts(&word, &self.reader.valuations),
                };
                self.counts[usize::from(accepted)] += 1;
                self.answers.extend([if accepted { "+ " } else { "- " }, &text, "\n"]);
            }
        }
        Ok(())
    }

    /// Reads the rules anew if they mean something else beside these `names`, as `last` may. Returns whether they do.
    fn read_rules_among(&mut self, names: &[String]) -> Result<bool, Fault> {
        let (Reference::Rules(old), false) = (&*self.reference, names.is_empty()) else {
            return Ok(false);
        };
        let rules = old.among(names).map_err(|error| Fault::new(0, error))?;
        if rules.propositions() == old.propositions() {
            return Ok(false);
        }
        self.reader = LineReader::new(rules.propositions(), self.options.open_letters);
        self.reference = Cow::Owned(rules.into());
        self.open_runner = None;
        self.warned = 0;
        self.header.iter().try_for_each(|header| self.reader.read(header).map(drop))?;
        Ok(true)
    }

    fn accepts(&self, word: &Lasso, valuations: &[Valuation]) -> bool {
        match &*self.reference {
            Reference::Rules(rules) => rules.0.accept_word(word, valuations),
            Reference::Automaton(_) => {
                self.runner.as_ref().is_some_and(|accepts| accepts(word, valuations))
            }
        }
    }

    /// A rule may have only the names that a `header` lists. An automaton may have more, but no near match.
    fn require_names_in(&self, header: &str) -> Result<(), Fault> {
        let Ok(listed) = header.parse::<Sample>() else { return Ok(()) };
        let propositions = self.reference.propositions();
        let is_meant = |name: &&String| {
            self.options.absent.contains(name) || (self.options.ltlf && RunMarker::is(name))
        };
        let are_rules = matches!(*self.reference, Reference::Rules(_));
        let subject = if are_rules { "a rule " } else { "the automaton " };
        let doubt = |name: &String| {
            let absent = &self.options.absent;
            let of_values = needs_values(name).filter(|_| are_rules).map(Into::into);
            let cause = of_values.or_else(|| {
                doubt_about_new_name(name, listed.names(), propositions, absent, are_rules)
            })?;
            Some(message![subject, cause])
        };
        let lacking = unshared(propositions, listed.names());
        let cause = lacking.into_iter().filter(|name| !is_meant(name)).find_map(doubt);
        cause.map_or(Ok(()), |cause| Err(Fault::new(0, cause)))
    }

    fn is_whole_run(&self, word: &Lasso) -> bool {
        self.options.ltlf && word.is_finite()
    }

    fn run_marker(&self) -> Option<usize> {
        RunMarker::place_in(self.reference.propositions())
    }

    /// The verdict that all instances of `word` share. `letters` has the open letter of each position.
    fn verdict_on_instances(
        &mut self,
        word: &Lasso,
        mut letters: Vec<Label>,
    ) -> Result<bool, Fault> {
        let failed = |error: Error| Fault::new(0, error);
        if self.is_whole_run(word) {
            if let Some(run_marker) = self.run_marker() {
                let steps = letters.iter().map(|letter| letter.as_step(run_marker));
                letters = steps.collect::<Result<_>>().map_err(failed)?;
            }
            let propositions = self.reference.propositions().len();
            letters.push(Label::cube(&Valuation::default().cube(propositions)));
        }
        let places = Vec::from_iter(Letter::first(letters.len()));
        let (spoke, cycle) = places.split_at(word.spoke().len());
        let word = Lasso::new(spoke, cycle);
        if let Reference::Rules(rules) = &*self.reference
            && let Some(verdict) = rules.0.sure_verdict_on(&word, &letters)
        {
            return Ok(verdict);
        }
        let runner = match (&mut self.open_runner, &*self.reference) {
            (Some(runner), _) => runner,
            (none, Reference::Automaton(automaton)) => none.insert(OpenRunner::new(&automaton.0)),
            (none, Reference::Rules(rules)) => {
                let automaton =
                    rules.0.conjunction().to_automaton(&self.options.limits).map_err(failed)?;
                none.insert(OpenRunner::new(&automaton))
            }
        };
        let verdict = runner.verdict(&word, &letters);
        verdict.ok_or_else(|| Fault::new(0, NO_ONE_VERDICT).hint(LEAST_VALUATION_HINT))
    }

    fn flush<E>(&mut self, listener: Listener<E>) -> Result<(), E> {
        // Rules need not be about all propositions.
        let is_automaton = matches!(*self.reference, Reference::Automaton(_));
        for name in self.reader.strangers[self.warned..].iter().filter(|_| is_automaton) {
            let warning = format!("the words name {name:?}, which the automaton does not have");
            listener(Classified::Remark(Remark::Warning(warning.into())))?;
        }
        self.warned = self.reader.strangers.len();
        listener(Classified::Lines(&std::mem::take(&mut self.answers)))
    }

    fn whole_reader(&self) -> SampleReader {
        let mut reader = self.options.without_inputs();
        reader.allows_both_signs = true;
        reader.inputs.draft.words_of_runs = WordsOfRuns::IfPossible;
        reader
    }

    /// Reads `source` as a sample, and answers in the native format.
    fn whole<E: From<Error>>(&mut self, source: Source, listener: Listener<E>) -> Result<(), E> {
        let mut reader = self.whole_reader();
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
        self.sign_sample(reader, listener)
    }

    fn sign_sample<E: From<Error>>(
        &mut self,
        mut reader: SampleReader,
        listener: Listener<E>,
    ) -> Result<(), E> {
        self.check_options_apply()?;
        let (sample, remarks) = reader.resolve()?;
        let reference = Reference::clone(&self.reference).about_sample(&sample)?;
        let Sample(mut sample) = sample;
        remarks.into_iter().try_for_each(|remark| listener(Classified::Remark(remark)))?;
        // A run with too many values for words is written over just the propositions that it is judged by.
        if sample.require_words().is_err() {
            sample = sample.spelled_with(reference.propositions());
        }
        if has_unlike_repeats(&sample, reference.propositions()) {
            sample = sample.with_repeats().0;
        }
        let signs = match &reference {
            Reference::Automaton(automaton) => verdicts_of(&automaton.0, &sample)?,
            Reference::Rules(rules) => rules.verdicts(&sample)?,
        };
        if !sample.is_empty() {
            let warnings = reference.warnings_of_names("the input", Sample::view(&sample))?;
            warnings.into_iter().try_for_each(|warning| listener(Classified::Remark(warning)))?;
        }
        let writer =
            WordWriter::new(&sample.alphabet, sample.examples.iter().map(|example| example.word))?;
        let header = writer.header().to_string();
        if self.header.as_ref() != Some(&header) {
            listener(Classified::Lines(&format_args!("{header}\n")))?;
        }
        let words = || sample.examples.iter().map(|example| example.word);
        signs.iter().for_each(|&accepted| self.counts[usize::from(accepted)] += 1);
        listener(Classified::Lines(&fmt::from_fn(|f| {
            words()
                .zip(&signs)
                .try_for_each(|(word, &sign)| writeln!(f, "{}", signed(sign, writer.word(&word))))
        })))
    }
}
