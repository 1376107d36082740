//! The state of one run of a command: its options, its output and its statistics.

use std::borrow::Cow;
use std::io;
use std::path::Path;
use std::time::{Duration, Instant};

use serde::Serialize;
use serde_json::{Value, json};

use super::args::{Common, Unsigned};
use super::console::{Console, Result};
use super::output::Output;
use super::overwriting::{Files, Role};
use crate::{Automaton, Error, Family, Limits, Reading, SampleReader, SearchOptions, Step};

/// Unless built otherwise, Spot refuses automata with more acceptance sets.
const SPOT_MAX_SETS: usize = 32;

pub(super) enum Failure {
    Error(Error),
    /// Whoever reads the output has seen enough.
    ClosedPipe,
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Error(error)
    }
}

pub(super) type Outcome<T = ()> = std::result::Result<T, Failure>;

pub(super) struct Session {
    pub common: Common,
    pub console: Console,
    pub answered_no: bool,
    pub deadline: Option<Instant>,
    command: String,
    files: Files,
    output: Output,
    stats: Option<Output>,
    last_result: Instant,
}

/// A closed pipe is no error.
fn failure(output: &Output, error: io::Error) -> Failure {
    match error.kind() {
        io::ErrorKind::BrokenPipe => Failure::ClosedPipe,
        _ => output.error(error).into(),
    }
}

impl Session {
    /// The timeout counts from this call.
    pub fn new(common: Common, command: &str, files: Files) -> Self {
        Self {
            console: Console::new(common.quiet, common.verbose),
            answered_no: false,
            deadline: common.timeout.and_then(|timeout| Instant::now().checked_add(timeout)),
            command: command.to_owned(),
            files,
            output: Output::standard(),
            stats: None,
            last_result: Instant::now(),
            common,
        }
    }

    pub fn open_outputs(&mut self) -> Outcome {
        if let Some(path) = &self.common.output {
            self.output = Output::new(path)?;
        }
        self.files.claim(&self.output, Role::Result)?;
        self.stats =
            self.side_output(self.common.stats.clone().flatten().as_deref(), Role::Other)?;
        Ok(())
    }

    /// An output beside the result, if a `path` is given.
    pub fn side_output(
        &mut self,
        path: Option<&Path>,
        role: Role,
    ) -> Result<Option<Output>, Error> {
        let Some(output) = path.map(Output::new).transpose()? else { return Ok(None) };
        self.files.claim(&output, role)?;
        Ok(Some(output))
    }

    /// What is left of the timeout, if there is one.
    pub fn time_left(&self) -> Option<Duration> {
        self.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()))
    }

    pub fn limits(&self) -> Limits {
        let mut limits = Limits::default();
        limits.max_states = self.common.max_states;
        limits.max_letters = self.common.max_letters;
        limits
    }

    /// Makes `--threads` count for work that is no search.
    pub fn limit_threads(&self) -> Result<(), Error> {
        let Some(threads) = self.common.threads else { return Ok(()) };
        let threads = std::thread::available_parallelism().map_or(threads, |it| it.min(threads));
        let built = rayon::ThreadPoolBuilder::new().num_threads(threads.get()).build_global();
        built.map_err(|error| Error::Invalid(format!("cannot start threads: {error}").into()))
    }

    /// The options of a search with this `effort` that begins now.
    pub fn search(&self, effort: f64) -> SearchOptions {
        let mut options = SearchOptions::default();
        options.effort = effort;
        options.timeout = self.time_left();
        options.threads = self.common.threads.map(usize::from);
        options.limits = self.limits();
        options.observer = Some(self.console.observer());
        options
    }

    pub fn reading(&self) -> Reading {
        let mut reading = Reading::default();
        reading.valuations = self.common.valuations;
        reading.limits = self.limits();
        reading
    }

    pub fn sample_reader(&self, unsigned: &Unsigned) -> SampleReader {
        let mut reader = SampleReader::default();
        reader.format = self.common.input_format;
        reader.encoding = self.common.encoding;
        reader.limits = self.limits();
        reader.scope.clone_from(&unsigned.scope);
        reader.clock.clone_from(&unsigned.clock);
        reader.finite = unsigned.finite;
        reader.ltlf = self.common.ltlf;
        reader.case.clone_from(&unsigned.case);
        reader.open_letters = unsigned.letters.open_letters;
        let trimmed = |names: &[String]| names.iter().map(|name| name.trim().to_owned()).collect();
        reader.variables = trimmed(&unsigned.variables);
        reader.signed = trimmed(&unsigned.signed);
        reader.time.clone_from(&unsigned.time);
        reader.activity.clone_from(&unsigned.activity);
        reader.r#where.clone_from(&unsigned.r#where);
        reader.absent.clone_from(&unsigned.absent);
        reader.run_per_line = unsigned.run_per_line;
        reader.unit_rows = unsigned.unit_rows;
        reader.decimal_mark = unsigned.decimal_mark;
        reader
    }

    pub fn write(&mut self, text: impl std::fmt::Display) -> Outcome {
        self.output.write(text).map_err(|error| failure(&self.output, error))
    }

    /// Works like [`Self::result`], and writes the `value` as one line of JSON.
    pub fn json_result(&mut self, value: &impl Serialize, figures: Value) -> Outcome {
        let written =
            self.output.writer().and_then(|writer| Ok(serde_json::to_writer(writer, value)?));
        written.map_err(|error| failure(&self.output, error))?;
        self.result("\n", figures)
    }

    /// Writes one result, and its `figures` for `--stats` and `-v`.
    pub fn result(&mut self, text: impl std::fmt::Display, figures: Value) -> Outcome {
        self.write(text)?;
        let seconds =
            std::mem::replace(&mut self.last_result, Instant::now()).elapsed().as_secs_f64();
        if self.common.verbose {
            let sizes =
                figures.as_object().into_iter().flatten().filter(|(_, value)| value.is_u64());
            let sizes: Vec<String> =
                sizes.map(|(key, value)| format!("{} {value}", key.replace('_', " "))).collect();
            self.console.step(&format!(
                "{}: {}; {:.1} ms",
                self.command,
                sizes.join(", "),
                seconds * 1e3
            ));
        }
        let object =
            merged([json!({"command": self.command}), figures, json!({"seconds": seconds})]);
        if let Some(stats) = &mut self.stats {
            stats.write(format_args!("{object}\n")).map_err(|error| failure(stats, error))?;
        } else if self.common.stats.is_some() {
            self.console.line(&object.to_string());
        }
        Ok(())
    }

    /// The automaton that `--split-edges` asks for in place of `automaton`.
    fn split(&self, automaton: &Automaton) -> Result<Option<Automaton>, Error> {
        self.common.split_edges.then(|| automaton.with_edges_split(&self.limits())).transpose()
    }

    /// The DPA that `--complete` and `--state-based` ask for. Doing this twice changes nothing more.
    pub fn reshaped<'a>(&self, automaton: &'a Automaton) -> Result<Cow<'a, Automaton>, Error> {
        let mut automaton = Cow::Borrowed(automaton);
        if self.common.complete {
            automaton = Cow::Owned(automaton.completed()?);
        }
        if self.common.state_based {
            automaton = Cow::Owned(automaton.state_based(&self.limits())?);
        }
        Ok(automaton)
    }

    /// The DPA as it is written.
    fn for_output<'a>(&self, automaton: &'a Automaton) -> Result<Cow<'a, Automaton>, Error> {
        let reshaped = self.reshaped(automaton)?;
        Ok(self.split(&reshaped)?.map_or(reshaped, Cow::Owned))
    }

    pub fn hoa(&self, automaton: &Automaton) -> Result<String, Error> {
        Ok(self.for_output(automaton)?.to_string())
    }

    pub fn writes_to_terminal(&self) -> bool {
        self.output.is_terminal()
    }

    fn warn_of_dropped(&self, automaton: &Automaton) {
        for name in automaton.dropped_headers() {
            let cause = format!("{name}, since it is not known to hold of the result");
            self.console.warning_once("a header is dropped", &cause);
        }
    }

    pub fn automaton(&mut self, automaton: &Automaton, figures: Value) -> Outcome {
        let automaton = &*self.for_output(automaton)?;
        let priorities = automaton.priorities();
        self.warn_of_dropped(automaton);
        self.warn_of_sets(priorities);
        let sizes = json!({"states": automaton.states(), "edges": automaton.edge_count(), "priorities": priorities});
        self.result(automaton, merged([sizes, figures]))
    }

    /// Writes all of it or nothing.
    pub fn family(&mut self, mut family: Family, figures: Value) -> Outcome {
        if self.common.state_based || self.common.complete {
            self.console.warning_once(
                "a flag has no effect",
                "--state-based and --complete change only DPAs",
            );
        }
        let mut sizes = json!({"leading_classes": family.leading().states()});
        if family.members().len() > 0 {
            let key = if family.has_priorities() { "states" } else { "progress_classes" };
            sizes[key] = family.members().map(Automaton::states).sum::<usize>().into();
        }
        self.warn_of_sets(family.members().map(Automaton::priorities).max().unwrap_or(0));
        self.warn_of_dropped(family.leading());
        if self.common.split_edges {
            family = family.with_edges_split(&self.limits())?;
        }
        self.result(family, merged([sizes, figures]))
    }

    fn warn_of_sets(&self, sets: usize) {
        if sets > SPOT_MAX_SETS {
            let text = format!(
                "the result has {sets} acceptance sets, and a stock Spot reads at most {SPOT_MAX_SETS}"
            );
            self.console.warning(text);
        }
    }

    pub fn finish(&mut self) -> Outcome {
        let mut outputs = self.stats.iter_mut().chain([&mut self.output]);
        outputs.try_for_each(|output| output.finish().map_err(|error| failure(output, error)))
    }
}

/// The members of several JSON objects as one.
pub(super) fn merged<const N: usize>(objects: [Value; N]) -> Value {
    let members = |object| if let Value::Object(members) = object { Some(members) } else { None };
    Value::Object(objects.into_iter().filter_map(members).flatten().collect())
}

pub(super) fn steps_as_json(steps: &[Step]) -> Value {
    let step = |Step { name, states, remark, time, .. }: &Step| json!({"name": name, "states": states, "remark": remark, "seconds": time.as_secs_f64()});
    steps.iter().map(step).collect()
}
