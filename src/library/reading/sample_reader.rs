//! Reads several inputs as one sample.

use std::io::{BufReader, Read};
use std::path::Path;
use std::str::FromStr;

use automata::limits::{Limits, check_input_size};
use automata::text::{Encoding, Remark, Source, declared_in_xml, read_text};
use automata::{Error, Message, Result, message};
use readers::{DecimalMark, Observations, ReadOptions, Waveform, is_waveform, is_xes};
use samples::formats::{OpenLetters, Resolved, SampleFormat, WordsOfRuns};
use traces::Recording;

use super::inputs::{Inputs, are_traces, is_stream};
use super::kinds::{InputKind, InputOptions};
use super::text::{bytes_of, first_bytes, opened};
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
    /// The variables of recorded runs that are read, or parts such as `pc["a"]`. By default, all.
    pub variables: Vec<String>,
    /// If the runs are read only to be checked, these are the [propositions](crate::Rules::propositions) of the rules.
    /// No other variable is then read, so a waveform may have any number of signals.
    pub propositions: Option<Vec<String>>,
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
    /// `none` says that the table is one run, and `header` that each repeated header starts one.
    pub case: Option<String>,
    /// The column by which the steps of each run are sorted. With a case column, it is `time:timestamp` by default.
    /// `none` keeps the order of the file.
    pub time: Option<String>,
    /// The column, the attribute or the classifier that names an event. By default it is `concept:name`, or the only
    /// classifier of a log in XES.
    pub activity: Option<String>,
    /// Only the steps are kept in which all these comparisons hold, such as `lifecycle:transition = complete`.
    pub r#where: Vec<String>,
    /// The vectors that are in two's complement.
    pub signed: Vec<String>,
    /// See [`Sample::with_absent`].
    pub absent: Vec<String>,
    /// Whether each line of an event log is a run, whose events are separated by spaces or commas.
    pub run_per_line: bool,
    /// How many rows below the header of a table are no steps. By default, those that are clearly units.
    pub unit_rows: Option<usize>,
    /// The decimal mark of the numbers in a table. By default, the numbers show which mark they have.
    pub decimal_mark: Option<DecimalMark>,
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

    /// Adds words without signs, a table of steps, a waveform, an event log or a model checker's traces, all as
    /// `positive` or not.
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
    pub(in crate::library) fn add_input(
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
            _ if is_xes(&start) && declared_in_xml(&start).is_none() && self.encoding.is_none() => {
                self.with_inputs(|inputs, options| {
                    inputs.add_xes(name, stream, sign.unwrap_or(true), options)
                })
            }
            None if is_waveform(&start) => Err(Error::cannot_read(
                name,
                "it is a waveform, which has no sign; give it with the option `positive` or the option `negative`",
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

    /// How a text of good runs that begins with this `head` is to be read. `None` if that is not clear.
    pub(in crate::library) fn kind_of_good_runs(&mut self, head: &Source) -> Option<InputKind> {
        self.with_inputs(|_, options| InputKind::of_unsigned(head, true, options).ok())
    }

    pub(in crate::library) fn add_read_waveform(
        &mut self,
        name: &str,
        waveform: Waveform,
    ) -> Result<()> {
        self.with_inputs(|inputs, options| inputs.add_read_waveform(name, waveform, options))
            .map(drop)
    }

    /// Adds what a monitor has left of some runs, which begin on the lines `starts`.
    pub(in crate::library) fn add_watched(
        &mut self,
        name: &str,
        recording: Recording,
        starts: Vec<u32>,
        kind: InputKind,
        observations: Observations,
    ) {
        self.with_inputs(|inputs, _| {
            inputs.add_watched(name, recording, starts, kind, observations)
        });
    }

    pub(in crate::library) fn words_so_far(&self) -> usize {
        self.inputs.draft.files.iter().map(|file| file.lines.len()).sum()
    }

    /// Whether the options or the inputs so far make its traces whole runs.
    pub(in crate::library) fn has_whole_runs(&self) -> bool {
        self.ltlf || self.inputs.draft.ltlf
    }

    /// The sample of an input that was broken off. An option may be for one that was not read.
    pub(in crate::library) fn sample_so_far(&mut self) -> Result<(Sample, Vec<Remark>)> {
        self.inputs.draft.words_of_runs = WordsOfRuns::Unneeded;
        self.resolve()
    }

    fn with_inputs<T>(&mut self, work: impl FnOnce(&mut Inputs, InputOptions) -> T) -> T {
        let of_runs = &self.options_of_runs();
        self.inputs.draft.absent.clone_from(&self.absent);
        work(&mut self.inputs, InputOptions { format: self.format, ltlf: self.ltlf, of_runs })
    }

    pub(in crate::library) fn options_of_runs(&self) -> ReadOptions {
        ReadOptions {
            variables: self.variables.clone(),
            propositions: self.propositions.clone(),
            scope: self.scope.clone(),
            clock: self.clock.clone(),
            finite: self.finite || self.ltlf || self.run_per_line,
            case: self.case.clone(),
            time: self.time.clone(),
            activity: self.activity.clone(),
            conditions: self.r#where.clone(),
            signed: self.signed.clone(),
            absent: self.absent.clone(),
            run_per_line: self.run_per_line,
            unit_rows: self.unit_rows,
            decimal_mark: self.decimal_mark,
            only_counterexamples: self.only_counterexamples,
        }
    }

    /// A reader with the same options, and no input.
    #[must_use]
    pub fn without_inputs(&self) -> Self {
        Self {
            variables: self.variables.clone(),
            scope: self.scope.clone(),
            clock: self.clock.clone(),
            case: self.case.clone(),
            propositions: self.propositions.clone(),
            time: self.time.clone(),
            activity: self.activity.clone(),
            r#where: self.r#where.clone(),
            signed: self.signed.clone(),
            absent: self.absent.clone(),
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
        self.check_options_apply()?;
        self.inputs.draft.words_of_runs = match needs_words {
            false => WordsOfRuns::Unneeded,
            true if self.allows_empty => WordsOfRuns::Required,
            true => WordsOfRuns::IfPossible,
        };
        self.resolve()
    }

    /// Fails if an option is given that applies to no input so far.
    pub(in crate::library) fn check_options_apply(&self) -> Result<()> {
        let has = |test: fn(&InputKind) -> bool| self.inputs.kinds().any(test);
        let waveforms = ("waveforms", has(|kind| matches!(kind, InputKind::Waveform)));
        let tables = ("tables of steps", has(InputKind::is_table));
        let logs =
            ("tables and logs in XES", tables.1 || has(|kind| matches!(kind, InputKind::Xes)));
        let runs = ("recorded runs", has(|kind| !matches!(kind, InputKind::Words(_))));
        let uses = [
            ("scope", self.scope.is_some(), waveforms),
            ("clock", self.clock.is_some(), waveforms),
            ("case", self.case.is_some(), tables),
            ("unit_rows", self.unit_rows.is_some(), tables),
            ("time", self.time.is_some(), logs),
            ("activity", self.activity.is_some(), logs),
            ("where", !self.r#where.is_empty(), runs),
            ("signed", !self.signed.is_empty(), runs),
            (
                "variables",
                !self.variables.is_empty(),
                ("runs with variables", self.inputs.draft.has_traces()),
            ),
        ];
        match uses.into_iter().find(|&(_, is_given, (_, applies))| is_given && !applies) {
            Some((option, _, (inputs, _))) => Err(Error::Invalid(message![
                Message::option(option),
                format!(" is for {inputs}, and no input is one")
            ])),
            None => Ok(()),
        }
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
