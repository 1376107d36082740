//! The words of one or more files before it is known what their letters are.
//!
//! Once all files are added, the module `headers` collects the names, and `letters` turns the words into a sample.

mod contradiction;
mod headers;
mod letters;

use std::io::BufRead;
use std::str::FromStr;
use std::sync::Arc;

use super::file::File;
use super::format::{ReadOptions, SampleFormat};
use super::item::{Header, Kind};
use crate::automata::limits::Limits;
use crate::automata::text::{Fault, Parsed, Remark, Source, keyword};
use crate::automata::words::Numbering;
use crate::automata::{Error, Result};
use crate::library::Syntax;
use crate::samples::sample::{Origins, Sample};
use crate::traces::readers::{
    ALL_HOLD, Checker, Observations, Traces, is_waveform, is_xes, waveform, xes,
};

/// What a letter stands for that several valuations satisfy, such as `a | b`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum OpenLetters {
    /// The class of its least valuation, so that `req` means "only `req`".
    Least,
    /// All of them: a sign holds for every way to fill the letters in, in each round of the loop anew.
    #[default]
    All,
}

/// Whether recorded runs are spelled as words, with a proposition for each value.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum WordsOfRuns {
    #[default]
    Required,
    /// Not if they are too long or have too many values.
    IfPossible,
    /// Only if other files have words.
    Unneeded,
}

#[derive(Clone, Default)]
pub(crate) struct Draft {
    files: Vec<File>,
    /// Plain letters without a header, to which formulas may add by naming them.
    stays_plain: bool,
    pub allows_both_signs: bool,
    pub allows_empty: bool,
    pub open_letters: OpenLetters,
    pub words_of_runs: WordsOfRuns,
    /// Whether each trace without a loop is a whole run. A log in XES sets this too.
    pub ltlf: bool,
}

pub(crate) struct Resolved {
    pub sample: Sample,
    /// What the user should know about how the words were read.
    pub remarks: Vec<Remark>,
}

impl Draft {
    /// Adds a file with signs of its own. Returns its word count.
    pub fn add(&mut self, source: Source, options: ReadOptions) -> Result<usize> {
        if is_xes(source.text.as_bytes()) {
            return self.add_unsigned(source, true, options);
        }
        let syntax = Syntax::of_signed(&source, options);
        let is_log = matches!(syntax, Ok(Syntax::Events { .. }));
        let words = self.push(source, syntax, options)?;
        if is_log && let Some(file) = self.files.last_mut() {
            let note = "the traces of an event log are taken as positive; the option `negative` takes them as negative";
            file.notes.push(note.into());
        }
        Ok(words)
    }

    /// Adds words or traces, all with one sign. Returns their count.
    pub fn add_unsigned(
        &mut self,
        source: Source,
        positive: bool,
        options: ReadOptions,
    ) -> Result<usize> {
        if is_waveform(source.text.as_bytes()) {
            return self.add_waveform(&source.name, &mut source.text.as_bytes(), positive, options);
        } else if is_xes(source.text.as_bytes()) {
            return self.add_xes(&source.name, &mut source.text.as_bytes(), positive);
        }
        let syntax = Syntax::of_unsigned(&source, positive, options);
        self.push(source, syntax, options)
    }

    /// Adds the one trace of a waveform, which is read as it arrives. Returns 1.
    pub fn add_waveform(
        &mut self,
        name: &str,
        input: &mut dyn BufRead,
        positive: bool,
        options: ReadOptions,
    ) -> Result<usize> {
        self.files.push(File::of_waveform(name, waveform::read(name, input, positive, options)?));
        self.agree_on_events().map(|()| 1)
    }

    /// Adds the runs of a log in XES, which is read as it arrives. Returns their count.
    pub fn add_xes(
        &mut self,
        name: &str,
        input: &mut dyn BufRead,
        positive: bool,
    ) -> Result<usize> {
        let (recording, lines) = xes::read(name, input, positive)?;
        let runs = lines.len();
        self.files.push(File::of_xes(name, recording, lines));
        self.ltlf = true;
        Ok(runs)
    }

    /// Adds traces with any sign, or else a sample. Returns the word count.
    pub fn add_any(&mut self, source: Source, options: ReadOptions) -> Result<usize> {
        if is_waveform(source.text.as_bytes()) || is_xes(source.text.as_bytes()) {
            return self.add_unsigned(source, true, options);
        }
        let syntax = Syntax::of_any(&source, options);
        self.push(source, syntax, options)
    }

    /// Whether `source` has traces without signs, rather than a sample or words.
    pub fn are_traces(source: &Source, options: ReadOptions) -> bool {
        is_waveform(source.text.as_bytes())
            || is_xes(source.text.as_bytes())
            || matches!(
                Syntax::of_any(source, options),
                Ok(Syntax::Traces(_) | Syntax::Events { .. })
            )
    }

    pub fn has_header(&self) -> bool {
        self.files.iter().any(|file| !file.headers.is_empty())
    }

    pub fn has_waveform(&self) -> bool {
        self.files.iter().any(|file| matches!(file.syntax, Syntax::Waveform))
    }

    pub fn has_table(&self) -> bool {
        self.files.iter().any(|file| matches!(&file.syntax, Syntax::Traces(traces) if traces.checker == Checker::Table))
    }

    pub fn has_traces(&self) -> bool {
        self.files.iter().any(File::has_traces)
    }

    fn push(
        &mut self,
        source: Source,
        syntax: Parsed<Syntax>,
        options: ReadOptions,
    ) -> Result<usize> {
        let syntax = syntax.map_err(|fault| source.error(fault))?;
        let doubt = syntax.note_on_doubt(&source, options);
        let mut file = File::new(source, syntax, options.finite)?;
        file.note_on_syntax = doubt;
        let words = file.lines.len();
        self.files.push(file);
        self.agree_on_events()?;
        Ok(words)
    }

    /// Single events are plain letters, unless another file has propositions.
    fn agree_on_events(&mut self) -> Result<()> {
        let has = |file: &File, kind| file.headers.iter().any(|header| header.kind == kind);
        if !self.files.iter().any(|file| has(file, Kind::Valuations)) {
            return Ok(());
        }
        for file in self.files.iter_mut().filter(|file| has(file, Kind::Plain)) {
            if let Syntax::Events { positive, .. } = file.syntax {
                let syntax = Syntax::Events { positive, as_valuations: true };
                file.read_again(syntax)?;
            }
        }
        Ok(())
    }

    /// Decides the kind of each variable once, for all files. A table or a replay of SPIN is read again if it
    /// has taken a variable for another kind.
    fn agree_on_variables(&mut self) -> Result<()> {
        let mut in_all_files = Observations::new();
        for (name, observed) in self.files.iter().flat_map(|file| &file.observations) {
            in_all_files.entry(name.clone()).or_default().add(*observed);
        }
        for file in &mut self.files {
            if let Syntax::Traces(traces) = &file.syntax
                && matches!(traces.checker, Checker::Spin | Checker::Table)
                && file
                    .observations
                    .iter()
                    .any(|(name, here)| here.kind(name) != in_all_files[name].kind(name))
            {
                let mut traces = Traces::clone(traces);
                traces.in_all_files = in_all_files.clone();
                file.read_again(Syntax::Traces(traces))?;
            }
        }
        Ok(())
    }

    /// The sample of one word whose letters are among `names`. If those `are_plain` letters, one
    /// that is called `1` is no constant.
    pub fn word(
        word: &str,
        names: &[String],
        are_plain: bool,
        open_letters: OpenLetters,
        limits: &Limits,
    ) -> Result<Sample> {
        let file = File::new(Source::new("<word>", word.to_owned()), Syntax::Word, false)?;
        let read_as = |kind| {
            let headers = vec![Header { kind, names: names.to_vec(), offset: 0 }];
            let files = vec![File { headers, ..file.clone() }];
            Ok(Self { files, open_letters, ..Self::default() }.resolve(limits)?.sample)
        };
        if file.first_of_kind[Kind::Plain as usize].is_some() {
            return read_as(Kind::Plain);
        }
        let has_keyword = are_plain && names.iter().any(|name| keyword(name).is_some());
        let plain = has_keyword.then(|| read_as(Kind::Plain).ok()).flatten();
        plain.map_or_else(|| read_as(Kind::Valuations), Ok)
    }

    /// A draft for a teacher's answer to this sample: it has just the headers. If the words so far
    /// `are_plain`, formulas spell plain letters.
    pub fn for_answer(&self, are_plain: bool) -> Self {
        let with_header = self.files.iter().filter(|file| !file.headers.is_empty());
        let for_answer = |header: &Header| match self.ltlf {
            true => Header { kind: Kind::Valuations, ..header.clone() },
            false => header.clone(),
        };
        let hollow = |file: &File| File {
            headers: file.headers.iter().map(for_answer).collect(),
            ..File::blank(&file.source.name, Syntax::Sample(SampleFormat::Native))
        };
        Self {
            files: with_header.map(hollow).collect(),
            stays_plain: are_plain,
            ltlf: self.ltlf,
            ..Self::default()
        }
    }

    /// An empty input is more often a failed pipeline than a sample.
    pub fn require_content(&self) -> Result<()> {
        let is_empty = |file: &File| file.headers.is_empty() && file.lines.is_empty();
        if self.files.is_empty() || !self.files.iter().all(is_empty) {
            return Ok(());
        }
        if let Some(reason) = self.files[0].warnings.first().filter(|_| self.files[0].has_traces())
        {
            let cause = format!("the sample is empty: {}", reason.cause);
            return Err(self.error(0, Fault::new(reason.offset, cause)));
        }
        let fault = Fault::new(0, "the sample is empty: it has no word and no header");
        Err(self
            .error(0, fault.hint("write words such as `+ a(b)^w`, or a header such as `AP: a b`")))
    }

    fn error(&self, file: usize, fault: Fault) -> Error {
        self.files[file].source.error(fault)
    }

    /// Why the runs are not spelled as words, if they are not.
    fn why_no_words(&self) -> Result<Option<Error>> {
        let obstacle = self.files.iter().find_map(|file| {
            Some(file.source.error(file.recorded.as_ref()?.why_no_words.clone()?))
        });
        let has_only_runs = self.files.iter().all(|file| file.recorded.is_some());
        match (self.words_of_runs, obstacle) {
            (WordsOfRuns::Required, Some(error)) => Err(error),
            (_, Some(error)) if !has_only_runs => Err(error),
            (_, Some(error)) => Ok(Some(error)),
            // Whole runs of events are checked faster as words, many at a time.
            (WordsOfRuns::Unneeded, None) if has_only_runs && (!self.ltlf || self.has_traces()) => {
                Ok(Some(Error::Invalid("the runs were read without their words".into())))
            }
            // Files that fit one by one may have too many values together.
            (WordsOfRuns::IfPossible, None) if has_only_runs => {
                Ok(self.header().err().filter(|_| self.files.iter().all(File::has_traces)))
            }
            (_, None) => Ok(None),
        }
    }

    pub fn resolve(&mut self, limits: &Limits) -> Result<Resolved> {
        self.agree_on_variables()?;
        let of_files = Numbering::from_iter(
            self.files.iter().flat_map(|file| file.note_on_syntax.iter().chain(&file.notes)),
        );
        let mut notes = Vec::from_iter(of_files.into_iter().cloned());
        let sample = match self.why_no_words()? {
            Some(reason) if self.ltlf => {
                Sample::of_runs(self.origins(), reason).into_whole_runs()?
            }
            Some(reason) => Sample::of_runs(self.origins(), reason),
            None => self.spelled(limits, &mut notes)?,
        };
        let warnings = self.files.iter().flat_map(|File { source, warnings, .. }| {
            let is_news = |warning: &&Fault| !self.allows_empty || warning.cause != ALL_HOLD;
            warnings.iter().filter(is_news).map(|warning| source.warning(warning))
        });
        Ok(Resolved {
            sample,
            remarks: warnings
                .chain(self.files.iter().flat_map(|file| file.remarks.clone()))
                .chain(notes.into_iter().map(Remark::Note))
                .collect(),
        })
    }

    fn origins(&self) -> Origins {
        let mut origins = Origins::default();
        for file in &self.files {
            origins.files.push((file.source.name.clone(), origins.lines.len()));
            match &file.recorded {
                // The usual single file needs no copy.
                Some(recorded) if origins.lines.is_empty() => {
                    origins.recording = Arc::clone(&recorded.recording)
                }
                Some(recorded) => Arc::make_mut(&mut origins.recording)
                    .append(&recorded.recording, origins.lines.len()),
                None => {}
            }
            origins.lines.extend(&file.lines);
        }
        origins
    }
}

/// Reads a sample in any of the formats that the command line takes.
///
/// ```
/// let fault = "alphabet: a b\n+ (ac)^w".parse::<dpainf::Sample>().unwrap_err();
/// assert!(matches!(fault, dpainf::Error::Input(place) if (place.line, place.column) == (2, 5)));
/// ```
impl FromStr for Sample {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let mut draft = Draft::default();
        draft.add(Source::new("<text>", text.to_owned()), ReadOptions::default())?;
        draft.require_content()?;
        Ok(draft.resolve(&Limits::default())?.sample)
    }
}

/// Reads a word as in a sample, without its sign. Its names are those that it has, sorted. A `Word` is a single word,
/// so an open letter is its least valuation.
impl FromStr for crate::automata::words::Word {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let files = vec![File::new(Source::new("<word>", text.to_owned()), Syntax::Word, false)?];
        let sample = Draft { files, open_letters: OpenLetters::Least, ..Draft::default() }
            .resolve(&Limits::default())?
            .sample;
        Ok(Self::over(&sample.alphabet, &sample.examples.get(0).word))
    }
}
