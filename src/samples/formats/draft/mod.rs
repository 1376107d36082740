//! The words of one or more files before it is known what their letters are.
//!
//! Once all files are added, the module `headers` collects the names, and `letters` turns the words into a sample.

mod contradiction;
mod headers;
mod letters;

use std::str::FromStr;

use automata::limits::Limits;
use automata::text::{Fault, Remark, Source, keyword};
use automata::words::{Numbering, Word};
use automata::{Error, Result};

use super::file::{Content, File};
use super::format::SampleFormat;
use super::item::{Header, Kind};
use crate::sample::{Origins, Sample};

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
pub enum WordsOfRuns {
    #[default]
    Required,
    /// Not if they are too long or have too many values.
    IfPossible,
    /// Only if other files have words.
    Unneeded,
}

#[derive(Clone, Default)]
pub struct Draft {
    pub files: Vec<File>,
    /// Plain letters without a header, to which formulas may add by naming them.
    stays_plain: bool,
    pub allows_both_signs: bool,
    pub allows_empty: bool,
    pub open_letters: OpenLetters,
    pub words_of_runs: WordsOfRuns,
    /// Whether each trace without a loop is a whole run. A log in XES sets this too.
    pub ltlf: bool,
    /// See [`Origins::absent`].
    pub absent: Vec<String>,
}

pub struct Resolved {
    pub sample: Sample,
    /// What the user should know about how the words were read.
    pub remarks: Vec<Remark>,
}

impl Draft {
    pub fn has_header(&self) -> bool {
        self.files.iter().any(|file| !file.headers.is_empty())
    }

    pub fn has_traces(&self) -> bool {
        self.files.iter().any(File::has_traces)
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
        let file = File::new(Source::new("<word>", word.to_owned()), Content::Word, false)?;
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
            ..File::blank(&file.source.name, Content::Sample(SampleFormat::Native))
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

    pub fn resolve(&self, limits: &Limits) -> Result<Resolved> {
        let of_files = Numbering::from_iter(self.files.iter().flat_map(|file| &file.notes));
        let mut notes = Vec::from_iter(of_files.into_iter().cloned());
        let sample = match self.why_no_words()? {
            Some(reason) if self.ltlf => {
                Sample::of_runs(self.origins(), reason).into_whole_runs()?
            }
            Some(reason) => Sample::of_runs(self.origins(), reason),
            None => self.spelled(limits, &mut notes)?,
        };
        let warnings = self.files.iter().flat_map(|File { source, warnings, .. }| {
            warnings.iter().map(|warning| source.warning(warning))
        });
        Ok(Resolved {
            sample,
            remarks: warnings.chain(notes.into_iter().map(Remark::Note)).collect(),
        })
    }

    fn origins(&self) -> Origins {
        let mut origins = Origins {
            absent: self.absent.clone(),
            has_least_letters: self.open_letters == OpenLetters::Least,
            ..Origins::default()
        };
        let mut recorded = Vec::new();
        for file in &self.files {
            origins.files.push((file.source.name.clone(), origins.lines.len()));
            recorded.extend(file.recorded.iter().map(|it| (&it.runs, origins.lines.len())));
            origins.lines.extend(&file.lines);
        }
        origins.recorded = Origins::joined(recorded.into_iter());
        origins
    }
}

/// Reads signed words in any [`SampleFormat`].
impl FromStr for Sample {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let source = Source::new("<text>", text.to_owned());
        let content = Content::Sample(SampleFormat::of(&source.text));
        let file = File::new(source, content, false)?;
        file.require_loops()?;
        let draft = Draft { files: vec![file], ..Draft::default() };
        draft.require_content()?;
        Ok(draft.resolve(&Limits::default())?.sample)
    }
}

/// Reads a word as in a sample, without its sign. An open letter is its least valuation.
pub fn parse_word(text: &str) -> Result<Word> {
    let files = vec![File::new(Source::new("<word>", text.to_owned()), Content::Word, false)?];
    let sample = Draft { files, open_letters: OpenLetters::Least, ..Draft::default() }
        .resolve(&Limits::default())?
        .sample;
    Ok(Word::over(&sample.alphabet, &sample.examples.get(0).word))
}
