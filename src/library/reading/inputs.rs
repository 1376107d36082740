//! The inputs of one sample. Each is told apart by its content, and goes to the reader of words or of runs.

use std::borrow::Cow;
use std::io::BufRead;
use std::sync::Arc;

use automata::limits::Limits;
use automata::text::{Parsed, Source};
use automata::words::Variable;
use automata::{Message, Result};
use readers::{
    ALL_HOLD, Found, Observations, Observed, Producer, Waveform, as_printed, events, is_waveform,
    is_xes, waveform, xes,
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
    /// The notes on how it was told apart from other formats.
    notes: Vec<Message>,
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
        if is_log && let Some(reading) = self.readings.last_mut() {
            let note = "the traces of an event log are taken as positive; the option `negative` takes them as negative";
            reading.notes.push(note.into());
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
            return self.add_xes(&source.name, bytes, positive);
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
        let Waveform { recording, remarks } =
            waveform::read(name, input, positive, options.of_runs)?;
        let observations = observed(recording.variables.iter().cloned());
        let lines = vec![recording.runs[0].lines[0]];
        let file = streamed(name, Content::States { could_be_fewer: false }, recording, lines);
        self.push(File { remarks, ..file }, InputKind::Waveform, observations, Vec::new())
    }

    /// Adds the runs of a log in XES, which is read as it arrives. Returns their count.
    pub fn add_xes(
        &mut self,
        name: &str,
        input: &mut dyn BufRead,
        positive: bool,
    ) -> Result<usize> {
        let (recording, lines) = xes::read(name, input, positive)?;
        let mut file = streamed(name, Content::Events, recording, lines);
        file.headers.retain(|header| !header.names.is_empty());
        self.draft.ltlf = true;
        self.push(file, InputKind::Xes, Observations::new(), Vec::new())
    }

    fn add_text(
        &mut self,
        source: Source,
        kind: Parsed<InputKind>,
        options: InputOptions,
    ) -> Result<usize> {
        let kind = kind.map_err(|fault| source.error(fault))?;
        let notes = Vec::from_iter(kind.note_on_doubt(&source, options));
        let (file, observations) = read(source, &kind, options.of_runs.finite)?;
        self.push(file, kind, observations, notes)
    }

    fn push(
        &mut self,
        file: File,
        kind: InputKind,
        observations: Observations,
        notes: Vec<Message>,
    ) -> Result<usize> {
        let words = file.lines.len();
        self.readings.push(Reading { file: self.draft.files.len(), kind, observations, notes });
        self.draft.files.push(file);
        self.agree_on_events()?;
        Ok(words)
    }

    pub fn has_waveform(&self) -> bool {
        self.readings.iter().any(|reading| matches!(reading.kind, InputKind::Waveform))
    }

    pub fn has_table(&self) -> bool {
        let is_table = |reading: &Reading| matches!(&reading.kind, InputKind::Traces(reader) if reader.producer == Producer::Table);
        self.readings.iter().any(is_table)
    }

    /// Single events are plain letters, unless another file has propositions.
    fn agree_on_events(&mut self) -> Result<()> {
        let has = |file: &File, kind| file.headers.iter().any(|header| header.kind == kind);
        if !self.draft.files.iter().any(|file| has(file, Kind::Valuations)) {
            return Ok(());
        }
        for reading in &mut self.readings {
            if let InputKind::Events { as_valuations, .. } = &mut reading.kind
                && has(&self.draft.files[reading.file], Kind::Plain)
            {
                *as_valuations = true;
                reading.repeat(&mut self.draft)?;
            }
        }
        Ok(())
    }

    /// Decides the kind of each variable once, for all files. A table or a replay of SPIN is read again if it
    /// has taken a variable for another kind.
    fn agree_on_variables(&mut self) -> Result<()> {
        let mut in_all_files = Observations::new();
        for (name, observed) in self.readings.iter().flat_map(|reading| &reading.observations) {
            in_all_files.entry(name.clone()).or_default().add(*observed);
        }
        for reading in &mut self.readings {
            let differs = |(name, here): (&String, &Observed)| {
                here.kind(name) != in_all_files[name].kind(name)
            };
            if let InputKind::Traces(reader) = &mut reading.kind
                && matches!(reader.producer, Producer::Spin | Producer::Table)
                && reading.observations.iter().any(differs)
            {
                reader.in_all_files = in_all_files.clone();
                reading.repeat(&mut self.draft)?;
            }
        }
        Ok(())
    }

    /// The sample of all inputs.
    pub fn resolve(&mut self, limits: &Limits) -> Result<Resolved> {
        self.agree_on_variables()?;
        for reading in &mut self.readings {
            let file = &mut self.draft.files[reading.file];
            file.notes.splice(..0, std::mem::take(&mut reading.notes));
            file.warnings.retain(|warning| !self.draft.allows_empty || warning.cause != ALL_HOLD);
        }
        self.draft.resolve(limits)
    }
}

impl Reading {
    fn repeat(&mut self, draft: &mut Draft) -> Result<()> {
        let file = &mut draft.files[self.file];
        (*file, self.observations) = read(file.source.clone(), &self.kind, file.finite)?;
        Ok(())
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

/// The file of a stream whose runs start on these `lines`.
fn streamed(name: &str, content: Content, recording: Recording, lines: Vec<u32>) -> File {
    let mut file = File::blank(name, content);
    file.add_runs(Arc::new(recording), vec![0; lines.len()], true);
    File { source: Source::line(name, "", lines[0] as usize), finite: true, lines, ..file }
}

/// The file of a text, and what it shows of its variables.
fn read(mut source: Source, kind: &InputKind, finite: bool) -> Result<(File, Observations)> {
    let (content, found) = match kind {
        InputKind::Words(content) => (*content, Found::default()),
        InputKind::Traces(reader) => {
            if let Cow::Owned(text) = as_printed(&source.text) {
                source.text = text;
            }
            let found = reader.read(&source.text).map_err(|fault| source.error(fault))?;
            (Content::States { could_be_fewer: reader.variables.is_empty() }, found)
        }
        InputKind::Events { positive, .. } => {
            (Content::Events, events::read(&source.text, *positive))
        }
        InputKind::Waveform | InputKind::Xes => unreachable!("a stream has no text"),
    };
    let mut file = File::new(source, content, finite)?;
    found.warnings.into_iter().for_each(|warning| file.warn(warning));
    file.notes.extend(found.notes);
    if let Some((recording, starts)) = found.runs {
        let may_be_plain = !matches!(kind, InputKind::Events { as_valuations: true, .. });
        file.add_runs(Arc::new(recording), starts, may_be_plain);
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
