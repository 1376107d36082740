//! The inputs of one sample. Each is told apart by its content, and goes to the reader of words or of runs.

use std::borrow::Cow;
use std::io::BufRead;
use std::sync::Arc;

use automata::limits::Limits;
use automata::text::{Parsed, Source};
use automata::words::RecordedRuns;
use automata::words::Variable;
use automata::{Error, Result, message, shown};
use readers::{
    ALL_HOLD, Found, Observations, Observed, Producer, ReadOptions, Waveform, as_printed, events,
    is_waveform, is_xes, waveform, xes,
};
use samples::formats::{Content, Draft, File, Kind, Resolved};
use traces::Recording;

use super::kinds::{InputKind, InputOptions};

#[derive(Default)]
pub(crate) struct Inputs {
    pub draft: Draft,
    readings: Vec<Reading>,
}

/// How one file of the draft was read. The other files may call for a second reading.
struct Reading {
    /// Its place in the draft.
    file: usize,
    kind: InputKind,
    /// What it shows of each variable.
    observations: Observations,
    /// Whether its text is at hand.
    has_text: bool,
}

impl From<Draft> for Inputs {
    fn from(draft: Draft) -> Self {
        Self { draft, readings: Vec::new() }
    }
}

impl Inputs {
    /// Adds a file with signs of its own. Returns its word count.
    pub fn add(&mut self, source: Source, options: InputOptions) -> Result<usize> {
        if is_xes(source.text.as_bytes()) {
            return self.add_unsigned(source, true, options);
        }
        let kind = InputKind::of_signed(&source, options);
        let is_log = matches!(kind, Ok(InputKind::Events { .. }));
        let words = self.add_text(source, kind, options)?;
        if is_log && let Some(file) = self.draft.files.last_mut() {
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
        options: InputOptions,
    ) -> Result<usize> {
        let bytes = &mut source.text.as_bytes();
        if is_waveform(bytes) {
            return self.add_waveform(&source.name, bytes, positive, options);
        } else if is_xes(bytes) {
            return self.add_xes(&source.name, bytes, positive, options);
        }
        let kind = InputKind::of_unsigned(&source, positive, options);
        self.add_text(source, kind, options)
    }

    /// Adds traces with any sign, or else a sample. Returns the word count.
    pub fn add_any(&mut self, source: Source, options: InputOptions) -> Result<usize> {
        if is_stream(source.text.as_bytes()) {
            return self.add_unsigned(source, true, options);
        }
        let kind = InputKind::of_any(&source, options);
        self.add_text(source, kind, options)
    }

    /// Adds the one trace of a waveform, which is read as it arrives. Returns 1.
    pub fn add_waveform(
        &mut self,
        name: &str,
        input: &mut dyn BufRead,
        positive: bool,
        options: InputOptions,
    ) -> Result<usize> {
        self.add_read_waveform(
            name,
            waveform::read(name, input, positive, options.of_runs, None)?,
            options,
        )
    }

    /// Works like [`Self::add_waveform`] for one that has been read.
    pub fn add_read_waveform(
        &mut self,
        name: &str,
        waveform: Waveform,
        options: InputOptions,
    ) -> Result<usize> {
        let Waveform { mut recording, note } = waveform;
        let observations = observed(recording.variables().iter().cloned());
        let lines = vec![recording.runs[0].lines[0]];
        apply_options(&mut recording, options.of_runs, name)?;
        let mut file = streamed(name, recording, lines);
        file.notes.extend(note);
        Ok(self.push(file, InputKind::Waveform, observations))
    }

    /// Adds the runs of a log in XES, which is read as it arrives. Returns their count.
    pub fn add_xes(
        &mut self,
        name: &str,
        input: &mut dyn BufRead,
        positive: bool,
        options: InputOptions,
    ) -> Result<usize> {
        let (mut recording, lines) = xes::read(name, input, positive, options.of_runs)?;
        apply_options(&mut recording, options.of_runs, name)?;
        let mut file = streamed(name, recording, lines);
        file.headers.retain(|header| !header.names.is_empty());
        self.draft.ltlf = true;
        Ok(self.push(file, InputKind::Xes, Observations::new()))
    }

    /// Adds what a monitor has left of some runs, which begin on the lines `starts`. It has applied the options.
    pub fn add_watched(
        &mut self,
        name: &str,
        recording: Recording,
        starts: Vec<u32>,
        kind: InputKind,
        mut observations: Observations,
    ) {
        if observations.is_empty() {
            observations = observed(recording.variables().iter().cloned());
        }
        self.push(streamed(name, recording, starts), kind, observations);
    }

    fn add_text(
        &mut self,
        source: Source,
        kind: Parsed<InputKind>,
        options: InputOptions,
    ) -> Result<usize> {
        let kind = kind.map_err(|fault| source.error(fault))?;
        let (file, observations) = read(source, &kind, options.of_runs)?;
        if options.format.is_none() {
            file.require_loops()?;
        }
        Ok(self.push(file, kind, observations))
    }

    fn push(&mut self, file: File, kind: InputKind, observations: Observations) -> usize {
        let words = file.lines.len();
        let has_text = !file.source.text.is_empty();
        self.readings.push(Reading { file: self.draft.files.len(), kind, observations, has_text });
        self.draft.files.push(file);
        words
    }

    pub fn kinds(&self) -> impl Iterator<Item = &InputKind> {
        self.readings.iter().map(|reading| &reading.kind)
    }

    /// Single events are plain letters, unless another file has propositions.
    fn agree_on_events(&mut self) {
        let files = &mut self.draft.files;
        if files.iter().flat_map(|file| &file.headers).any(|header| header.kind == Kind::Valuations)
        {
            let of_runs = files.iter_mut().filter(|file| file.recorded.is_some());
            of_runs
                .flat_map(|file| &mut file.headers)
                .for_each(|header| header.kind = Kind::Valuations);
        }
    }

    /// Decides the type of each variable once, for all files. A table or a replay of SPIN is read again if it
    /// has taken a variable for another type.
    fn agree_on_variables(&mut self) -> Result<()> {
        let mut in_all_files = Observations::new();
        for (name, observed) in self.readings.iter().flat_map(|reading| &reading.observations) {
            in_all_files.entry(name.clone()).or_default().add(*observed);
        }
        for Reading { file, kind, observations, has_text } in &mut self.readings {
            let agrees =
                observations.iter().all(|(name, here)| here.agrees_with(in_all_files[name]));
            if let InputKind::Traces(reader) = kind
                && (reader.producer.writes_tables() || reader.producer == Producer::Spin)
                && !agrees
                && *has_text
            {
                reader.in_all_files = in_all_files.clone();
                let options = reader.options.clone();
                let file = &mut self.draft.files[*file];
                (*file, *observations) = read(file.source.clone(), kind, &options)?;
            }
        }
        Ok(())
    }

    /// The sample of all inputs.
    pub fn resolve(&mut self, limits: &Limits) -> Result<Resolved> {
        self.agree_on_variables()?;
        self.agree_on_events();
        for file in &mut self.draft.files {
            file.warnings.retain(|warning| !self.draft.allows_empty || warning.cause != ALL_HOLD);
        }
        self.draft.resolve(limits)
    }
}

/// Whether an input that begins with these bytes is read as it arrives.
pub(crate) fn is_stream(start: &[u8]) -> bool {
    is_waveform(start) || is_xes(start)
}

/// Whether `source` has traces without signs, rather than a sample or words.
pub(crate) fn are_traces(source: &Source, options: InputOptions) -> bool {
    is_stream(source.text.as_bytes())
        || matches!(
            InputKind::of_any(source, options),
            Ok(InputKind::Traces(_) | InputKind::Events { .. })
        )
}

/// Reads the `signed` vectors of a `recording` in two's complement. Messages call its input `name`.
pub(crate) fn give_signs(recording: &mut Recording, signed: &[String], name: &str) -> Result<()> {
    let Some(vector) = signed.iter().find(|vector| !recording.give_sign(vector)) else {
        return Ok(());
    };
    let cause = format!("names {}, but {name} declares no such vector with a width", shown(vector));
    Err(Error::Invalid(message!["the option `signed` ", cause]))
}

/// Gives a `recording` the signs and the steps that the `options` ask for.
fn apply_options(recording: &mut Recording, options: &ReadOptions, name: &str) -> Result<()> {
    give_signs(recording, &options.signed, name)?;
    recording.keep_where(&options.conditions, &options.absent, name)
}

/// Gives the `file` its runs, which begin at these `starts`.
fn add_runs(file: &mut File, recording: Recording, starts: Vec<usize>) {
    if recording.variables() == [Variable::of_events()] {
        file.content = Content::Events;
    }
    file.add_runs(Arc::new(recording), starts);
}

/// The file of a stream whose runs start on these `lines`.
fn streamed(name: &str, recording: Recording, lines: Vec<u32>) -> File {
    let mut file = File::blank(name, Content::States { could_be_fewer: false });
    add_runs(&mut file, recording, vec![0; lines.len()]);
    File { source: Source::line(name, "", lines[0] as usize), finite: true, lines, ..file }
}

/// The file of a text, and what it shows of its variables.
fn read(
    mut source: Source,
    kind: &InputKind,
    options: &ReadOptions,
) -> Result<(File, Observations)> {
    let (content, found) = match kind {
        InputKind::Words(content) => (*content, Found::default()),
        InputKind::Traces(reader) => {
            if let Cow::Owned(text) = as_printed(&source.text) {
                source.text = text;
            }
            let found = reader.read(&source.text).map_err(|fault| source.error(fault))?;
            let could_be_fewer = options.variables.is_empty() && options.propositions.is_none();
            (Content::States { could_be_fewer }, found)
        }
        InputKind::Events { positive } => {
            (Content::Events, events::read(&source.text, *positive, options.run_per_line))
        }
        InputKind::Waveform | InputKind::Xes => unreachable!("a stream has no text"),
    };
    let mut file = File::new(source, content, options.finite)?;
    found.warnings.into_iter().for_each(|warning| file.warn(warning));
    if let Some((mut recording, starts)) = found.runs {
        apply_options(&mut recording, options, &file.source.name)?;
        add_runs(&mut file, recording, starts);
    }
    if !found.observations.is_empty() {
        return Ok((file, found.observations));
    }
    let headers = file.headers.iter().filter(|header| header.kind == Kind::Valuations);
    let observations =
        observed(headers.flat_map(|header| &header.names).map(|name| Variable::declared_by(name)));
    Ok((file, observations))
}

/// What it shows of some `variables` that their types are declared.
fn observed(variables: impl Iterator<Item = Variable>) -> Observations {
    let mut observations = Observations::new();
    for variable in variables {
        observations.entry(variable.name).or_default().add(Observed::of(variable.kind));
    }
    observations
}
