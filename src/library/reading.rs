//! Samples and automata from files, in any encoding and format.

use std::fs::File;
use std::io::{BufRead, BufReader, Read};
use std::path::Path;

use crate::automata::Automaton;
use crate::error::{Error, Result};
use crate::formats::encoding::{CodePage, TextReader, decoded, guess_warning};
use crate::formats::hoa::Stream;
use crate::formats::sample::{Draft, Manner, OpenLetters, Resolved, SampleFormat};
use crate::formats::{Remark, Source};
use crate::limits::{Limits, MAX_INPUT_BYTES, check_input_size};
use crate::words::Sample;

/// Reads several inputs as one sample. Start from the default, set fields, and then add the inputs.
///
/// ```
/// let mut reader = dpainf::SampleReader::default();
/// reader.add("good.csv", "spoke,cycle,acceptance\na,b,true".as_bytes())?;
/// reader.add("bad.txt", "\n- (a)^w".as_bytes())?;
/// let (sample, remarks) = reader.finish()?;
/// assert_eq!((sample.len(), sample.origin(0), remarks), (2, Some(("bad.txt", 2)), vec![]));
/// # Ok::<(), dpainf::Error>(())
/// ```
#[derive(Default)]
pub struct SampleReader {
    /// By default each input's content tells it.
    pub format: Option<SampleFormat>,
    /// Whether a word may have both signs, for [`Options::noise`](crate::Options::noise).
    pub allows_both_signs: bool,
    /// Whether the inputs may have neither a word nor a header, like the log of a model checker that has
    /// found nothing.
    pub allows_empty: bool,
    /// The variables of model checkers' traces that are read, or parts such as `pc["a"]`. By default, all.
    pub variables: Vec<String>,
    /// Whether a trace without a loop is a finite trace, in model checkers' logs, `trace` files and event logs.
    pub finite: bool,
    /// What a letter stands for that several valuations satisfy.
    pub open_letters: OpenLetters,
    /// Bounds on the letter classes.
    pub limits: Limits,
    pub(crate) encoding: Option<CodePage>,
    pub(crate) draft: Draft,
    remarks: Vec<Remark>,
}

impl SampleReader {
    /// Names the code page of inputs that are not UTF-8 or UTF-16, such as `cp850`.
    ///
    /// # Errors
    /// The name is unknown.
    pub fn set_encoding(&mut self, name: &str) -> Result<()> {
        let unknown = || Error::Invalid(format!("unknown encoding {name:?}"));
        self.encoding = Some(CodePage::named(name).ok_or_else(unknown)?);
        Ok(())
    }

    /// Adds an input, which messages call `name`.
    ///
    /// # Errors
    /// It cannot be read, or is no sample.
    pub fn add(&mut self, name: &str, input: impl Read) -> Result<()> {
        let source = self.source(name, input)?;
        self.with_draft(|draft, manner| draft.add(source, manner)).map(drop)
    }

    /// Adds words without signs, a table of steps, an event log or a model checker's traces, all as `positive` or not.
    ///
    /// ```
    /// let trace = r#"{"vars": ["mode"], "states": [{"mode": "busy"}], "loop": 0}"#;
    /// let mut reader = dpainf::SampleReader::default();
    /// reader.add_unsigned("bug.itf.json", trace.as_bytes(), false)?;
    /// assert_eq!(reader.finish()?.0.names(), ["mode = busy"]);
    /// # Ok::<(), dpainf::Error>(())
    /// ```
    ///
    /// # Errors
    /// It cannot be read, or its traces have no loop and are not to be [`finite`](Self::finite).
    pub fn add_unsigned(&mut self, name: &str, input: impl Read, positive: bool) -> Result<()> {
        let source = self.source(name, input)?;
        self.with_draft(|draft, manner| draft.add_unsigned(source, positive, manner)).map(drop)
    }

    /// Adds traces with any sign, or else a sample. Returns the word count.
    pub(crate) fn add_any(&mut self, source: Source) -> Result<usize> {
        self.with_draft(|draft, manner| draft.add_any(source, manner))
    }

    /// Whether `source` has traces without signs, rather than a sample or words.
    pub(crate) fn are_traces(&mut self, source: &Source) -> bool {
        self.with_draft(|_, manner| Draft::are_traces(source, manner))
    }

    fn with_draft<T>(&mut self, work: impl FnOnce(&mut Draft, Manner) -> T) -> T {
        let manner =
            Manner { format: self.format, variables: &self.variables, finite: self.finite };
        work(&mut self.draft, manner)
    }

    /// All the text of `input`.
    pub(crate) fn source(&mut self, name: &str, input: impl Read) -> Result<Source> {
        let (mut bytes, failed) = (Vec::new(), |cause| Error::cannot_read(name, cause));
        input.take(MAX_INPUT_BYTES as u64 + 1).read_to_end(&mut bytes).map_err(failed)?;
        check_input_size(name, "it", bytes.len())?;
        bytes.shrink_to_fit();
        let (text, guessed) = decoded(bytes, self.encoding).map_err(failed)?;
        self.remarks.extend(guessed.then(|| Remark::Warning(guess_warning(name))));
        Ok(Source::new(name, text))
    }

    /// The remarks so far, which [`Self::finish`] then leaves out. They may explain a fault.
    ///
    /// ```
    /// let mut reader = dpainf::SampleReader::default();
    /// assert!(reader.add("old.txt", &b"caf\xe9"[..]).is_err());
    /// let [dpainf::Remark::Warning(text)] = &reader.take_remarks()[..] else { panic!() };
    /// assert!(text.contains("Windows-1252"));
    /// ```
    pub fn take_remarks(&mut self) -> Vec<Remark> {
        std::mem::take(&mut self.remarks)
    }

    /// The sample, and what a user should know about how it was read.
    ///
    /// # Errors
    /// A word is faulty or has both signs, or the inputs hold neither a word nor a header.
    pub fn finish(mut self) -> Result<(Sample, Vec<Remark>)> {
        if !self.allows_empty {
            self.draft.require_content()?;
        }
        self.check_variables()?;
        self.resolve()
    }

    /// Fails if variables are selected, but no input so far has traces.
    pub(crate) fn check_variables(&self) -> Result<()> {
        if self.variables.is_empty() || self.draft.has_traces() {
            return Ok(());
        }
        let cause =
            "the option `variables` selects from a model checker's traces, and no input has any";
        Err(Error::Invalid(cause.into()))
    }

    /// As [`Self::finish`], but the sample may be blank.
    pub(crate) fn resolve(&mut self) -> Result<(Sample, Vec<Remark>)> {
        (self.draft.allows_both_signs, self.draft.allows_empty) =
            (self.allows_both_signs, self.allows_empty);
        self.draft.open_letters = self.open_letters;
        let Resolved { sample, remarks } = self.draft.resolve(&self.limits)?;
        Ok((sample, self.remarks.drain(..).chain(remarks).collect()))
    }
}

fn opened(path: &Path) -> Result<(String, File)> {
    let name = path.display().to_string();
    let file = File::open(path).map_err(|error| Error::cannot_read(&name, error))?;
    Ok((name, file))
}

impl Sample {
    /// Reads a file in the format that its content shows. [`SampleReader`] also tells of remarks.
    ///
    /// ```
    /// let sample = dpainf::Sample::read("hoa-examples/aba.txt")?;
    /// assert!(dpainf::Automaton::read_all("hoa-examples/aba.hoa")?[0].is_consistent_with(&sample));
    /// # Ok::<(), dpainf::Error>(())
    /// ```
    ///
    /// # Errors
    /// The file cannot be read, or is no sample.
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        let ((name, file), mut reader) = (opened(path.as_ref())?, SampleReader::default());
        reader.add(&name, file)?;
        Ok(reader.finish()?.0)
    }
}

impl Automaton {
    /// Reads every automaton of a HOA file.
    ///
    /// # Errors
    /// The file cannot be read, or as for [`Self::parse_all`].
    pub fn read_all(path: impl AsRef<Path>) -> Result<Vec<Self>> {
        let (name, file) = opened(path.as_ref())?;
        Self::stream(&name, BufReader::new(file), &Limits::default()).collect()
    }

    /// The automata of an `input` that messages call `name`, each as soon as it has arrived. An error
    /// is the last item.
    pub fn stream<R: BufRead>(
        name: &str,
        input: R,
        limits: &Limits,
    ) -> impl Iterator<Item = Result<Self>> + use<R> {
        let (mut stream, limits) = (Some(Stream::new(name, TextReader::new(input, None))), *limits);
        std::iter::from_fn(move || {
            let read = stream.as_mut()?.next().transpose()?;
            let parity = read.and_then(|read| read.automaton.into_parity(&limits));
            Some(parity.inspect_err(|_| stream = None))
        })
    }
}
