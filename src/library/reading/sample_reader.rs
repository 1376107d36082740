//! Reads several inputs as one sample.

use std::io::{BufReader, Read};
use std::path::Path;
use std::str::FromStr;

use automata::limits::{Limits, check_input_size};
use automata::text::{Encoding, Remark, Source, declared_in_xml, read_text};
use automata::{Error, Result};
use readers::{ReadOptions, is_waveform, is_xes};
use samples::formats::{OpenLetters, Resolved, SampleFormat, WordsOfRuns};

use super::inputs::{Inputs, are_traces, is_stream};
use super::kinds::InputOptions;
use super::text::{bytes_of, opened};
use crate::library::sample::Sample;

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
    /// The scope of a waveform whose signals are read, such as `top.dut`. By default, all are.
    pub scope: Option<String>,
    /// The signal of a waveform whose rising edges are the steps, or `none` for a step at each change. By default
    /// it is the only one that is named like a clock.
    pub clock: Option<String>,
    /// Whether a trace without a loop is a finite trace, in model checkers' logs, `trace` files and event logs.
    pub finite: bool,
    /// Whether a trace without a loop is a whole run that has ended. Its word then has the proposition `alive`, as for
    /// Spot's `ltlfilt --from-ltlf`. A log in XES implies it, and the files of Abbadingo and Bolt need it.
    pub ltlf: bool,
    /// The column that says which trace a row of a table belongs to. By default it is `trace` or `case:concept:name`.
    pub case: Option<String>,
    /// Whether only the counterexamples in a log are read, as for a teacher's answer. A simulator that finds
    /// no violation may still print an example run, which is then skipped with a warning.
    pub only_counterexamples: bool,
    /// What a letter stands for that several valuations satisfy.
    pub open_letters: OpenLetters,
    /// Bounds on the letter classes.
    pub limits: Limits,
    /// How to read the inputs that are not UTF-8.
    pub encoding: Option<Encoding>,
    pub(in crate::library) inputs: Inputs,
}

impl SampleReader {
    /// Names the code page of inputs that are not UTF-8 or UTF-16, such as `cp850`.
    ///
    /// # Errors
    /// The name is unknown.
    pub fn set_encoding(&mut self, name: &str) -> Result<()> {
        let unknown = || Error::Invalid(format!("unknown encoding {name:?}").into());
        self.encoding = Some(Encoding::named(name).ok_or_else(unknown)?);
        Ok(())
    }

    /// Adds an input, which messages call `name`.
    ///
    /// # Errors
    /// It cannot be read, or is no sample.
    pub fn add(&mut self, name: &str, input: impl Read) -> Result<()> {
        self.add_input(name, input, None, 0)
    }

    /// Adds words without signs, a table of steps, a waveform, an event log or a model checker's traces, all as `positive` or not.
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
        self.add_input(name, input, Some(positive), 0)
    }

    /// Adds the file at `path`, with the `sign` for all its words if they have none. A file that is too large is
    /// refused before it is read.
    ///
    /// # Errors
    /// As for [`Self::add`] and [`Self::add_unsigned`].
    pub fn add_file(&mut self, path: &Path, sign: Option<bool>) -> Result<()> {
        let (name, file) = opened(path)?;
        let bytes = file.metadata().map_or(0, |metadata| metadata.len());
        self.add_input(&name, file, sign, bytes.try_into().unwrap_or(usize::MAX))
    }

    /// Waveforms and logs in XES are read as streams. All other inputs are read whole, and so have a limit on their
    /// size, of which `bytes` are known beforehand.
    fn add_input(
        &mut self,
        name: &str,
        input: impl Read,
        sign: Option<bool>,
        bytes: usize,
    ) -> Result<()> {
        let mut rest = bytes_of(name, input)?;
        let start = first_bytes(name, &mut rest)?;
        if !is_stream(&start) {
            check_input_size(name, "it", bytes)?;
        }
        let stream = &mut BufReader::with_capacity(1 << 16, start.as_slice().chain(rest));
        let added = match sign {
            Some(positive) if is_waveform(&start) => self.with_inputs(|inputs, options| {
                inputs.add_waveform(name, stream, positive, options)
            }),
            _ if is_xes(&start) && declared_in_xml(&start).is_none() => {
                self.inputs.add_xes(name, stream, sign.unwrap_or(true))
            }
            _ if is_fst(&start) => Err(Error::cannot_read(
                name,
                "it is a waveform in the FST format; GTKWave's `fst2vcd` writes it as VCD",
            )),
            _ => self.add_source(Source::new(name, read_text(name, stream, self.encoding)?), sign),
        };
        added.map(drop)
    }

    /// Adds a text, with the `sign` for all its words if they have none. Returns the word count.
    pub(in crate::library) fn add_source(
        &mut self,
        source: Source,
        sign: Option<bool>,
    ) -> Result<usize> {
        self.with_inputs(|inputs, options| match sign {
            Some(positive) => inputs.add_unsigned(source, positive, options),
            None => inputs.add(source, options),
        })
    }

    /// Adds traces with any sign, or else a sample. Returns the word count.
    pub(in crate::library) fn add_any(&mut self, source: Source) -> Result<usize> {
        self.with_inputs(|inputs, options| inputs.add_any(source, options))
    }

    /// Whether `source` has traces without signs, rather than a sample or words.
    pub(in crate::library) fn are_traces(&mut self, source: &Source) -> bool {
        self.with_inputs(|_, options| are_traces(source, options))
    }

    fn with_inputs<T>(&mut self, work: impl FnOnce(&mut Inputs, InputOptions) -> T) -> T {
        let of_runs = ReadOptions {
            variables: &self.variables,
            scope: self.scope.as_deref(),
            clock: self.clock.as_deref(),
            finite: self.finite || self.ltlf,
            case: self.case.as_deref(),
            only_counterexamples: self.only_counterexamples,
        };
        work(&mut self.inputs, InputOptions { format: self.format, ltlf: self.ltlf, of_runs })
    }

    /// A reader with the same options, and no input.
    #[must_use]
    pub fn without_inputs(&self) -> Self {
        Self {
            variables: self.variables.clone(),
            scope: self.scope.clone(),
            clock: self.clock.clone(),
            case: self.case.clone(),
            inputs: Inputs::default(),
            ..*self
        }
    }

    /// Whether there are inputs, and none has a word or a header.
    pub fn is_blank(&self) -> bool {
        self.inputs.draft.require_content().is_err()
    }

    /// The sample, and what a user should know about how it was read.
    ///
    /// # Errors
    /// A word is faulty or has both signs, or the inputs hold neither a word nor a header.
    pub fn finish(mut self) -> Result<(Sample, Vec<Remark>)> {
        self.sample(true)
    }

    /// Works like [`Self::finish`], and keeps the inputs. Unless the caller `needs_words`, recorded runs need not be
    /// [spelled as words](Sample::has_words). That saves time on long runs that are only to be checked.
    ///
    /// # Errors
    /// As for [`Self::finish`].
    pub fn sample(&mut self, needs_words: bool) -> Result<(Sample, Vec<Remark>)> {
        if !self.allows_empty {
            self.inputs.draft.require_content()?;
        }
        self.check_variables()?;
        self.inputs.draft.words_of_runs = match needs_words {
            false => WordsOfRuns::Unneeded,
            true if self.allows_empty => WordsOfRuns::Required,
            true => WordsOfRuns::IfPossible,
        };
        self.resolve()
    }

    /// Fails if variables are selected, but no input so far has traces.
    pub(in crate::library) fn check_variables(&self) -> Result<()> {
        if (self.scope.is_some() || self.clock.is_some()) && !self.inputs.has_waveform() {
            let cause =
                "the option `scope` and the option `clock` are for waveforms, and no input is one";
            return Err(Error::Invalid(cause.into()));
        }
        if self.case.is_some() && !self.inputs.has_table() {
            return Err(Error::Invalid(
                "the option `case` is for tables of steps, and no input is one".into(),
            ));
        }
        if self.variables.is_empty() || self.inputs.draft.has_traces() {
            return Ok(());
        }
        let cause =
            "the option `variables` selects from a model checker's traces, and no input has any";
        Err(Error::Invalid(cause.into()))
    }

    /// As [`Self::finish`], but the sample may be blank.
    pub(in crate::library) fn resolve(&mut self) -> Result<(Sample, Vec<Remark>)> {
        self.inputs.draft.allows_both_signs = self.allows_both_signs;
        self.inputs.draft.allows_empty = self.allows_empty;
        self.inputs.draft.ltlf |= self.ltlf;
        self.inputs.draft.open_letters = self.open_letters;
        let Resolved { sample, remarks } = self.inputs.resolve(&self.limits)?;
        Ok((Sample(sample), remarks))
    }
}

/// Enough of an `input` to tell the formats that are read as streams.
fn first_bytes(name: &str, input: &mut impl Read) -> Result<Vec<u8>> {
    const TELLING_BYTES: u64 = 4096;
    let mut start = Vec::new();
    input
        .take(TELLING_BYTES)
        .read_to_end(&mut start)
        .map_err(|cause| Error::cannot_read(name, cause))?;
    Ok(start)
}

/// An FST file begins with the type and the fixed length of its header.
fn is_fst(start: &[u8]) -> bool {
    start.starts_with(&[0, 0, 0, 0, 0, 0, 0, 1, 0x49])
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
        let mut reader = SampleReader::default();
        reader.add_file(path.as_ref(), None)?;
        Ok(reader.finish()?.0)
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
        let mut reader = SampleReader::default();
        reader.add_source(Source::new("<text>", text.to_owned()), None)?;
        reader.inputs.draft.require_content()?;
        Ok(reader.resolve()?.0)
    }
}
