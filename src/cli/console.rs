//! Everything that goes to standard error: errors, notes, steps and the progress line.

use std::collections::HashSet;
use std::io::{IsTerminal, Write};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};
use indicatif::{ProgressBar, ProgressStyle};

use crate::{Error, Message, Observer, Remark, Step};

/// How much of a word or a formula a note shows.
pub(super) const SHOWN_CHARACTERS: usize = 200;
/// Work that ends sooner shows no progress.
const PROGRESS_DELAY: Duration = Duration::from_millis(700);

#[derive(Default)]
struct Progress {
    message: String,
    /// Counts the pieces of work begun and ended, so that a late timer can tell it is late.
    generation: usize,
    bar: Option<ProgressBar>,
    warnings: HashSet<String>,
}

#[derive(Clone)]
pub(super) struct Console {
    quiet: bool,
    verbose: bool,
    is_terminal: bool,
    progress: Arc<Mutex<Progress>>,
}

/// Shows progress for as long as it lives.
pub(super) struct Working(Console);

impl Drop for Working {
    fn drop(&mut self) {
        let mut progress = self.0.progress();
        progress.generation += 1;
        progress.bar.take().inspect(|bar| bar.finish_and_clear());
    }
}

/// The library's option `max_states` is the flag `--max-states` here.
fn with_flags(message: &Message) -> String {
    message.with_options_as(|name| format!("--{}", name.replace('_', "-")))
}

impl Console {
    pub fn new(quiet: bool, verbose: bool) -> Self {
        Self {
            quiet,
            verbose,
            is_terminal: std::io::stderr().is_terminal(),
            progress: Arc::default(),
        }
    }

    fn progress(&self) -> MutexGuard<'_, Progress> {
        self.progress.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn line(&self, text: &str) {
        // With standard error gone there is nobody left to tell.
        let print = || drop(writeln!(std::io::stderr(), "{text}"));
        match &self.progress().bar {
            Some(bar) => bar.suspend(print),
            None => print(),
        }
    }

    pub fn note(&self, text: impl Into<Message>) {
        if !self.quiet {
            self.line(&format!("note: {}", with_flags(&text.into())));
        }
    }

    pub fn warning(&self, text: impl Into<Message>) {
        if !self.quiet {
            self.line(&format!("warning: {}", with_flags(&text.into())));
        }
    }

    /// Warns of `text` at `place`, unless it was said of another automaton already.
    pub fn warning_once(&self, place: &str, text: &str) {
        let is_new = self.progress().warnings.insert(text.to_owned());
        if is_new {
            self.warning(format!("{place}: {text}"));
        }
    }

    /// Only the warnings among `remarks`.
    pub fn warnings_of(&self, remarks: &[Remark]) {
        remarks
            .iter()
            .filter(|remark| matches!(remark, Remark::Warning(_)))
            .for_each(|r| self.remark(r));
    }

    pub fn remarks(&self, remarks: &[Remark]) {
        remarks.iter().for_each(|remark| self.remark(remark));
    }

    pub fn remark(&self, remark: &Remark) {
        match remark {
            Remark::Note(text) => self.note(text.clone()),
            Remark::Warning(text) => self.warning(text.clone()),
        }
    }

    /// Reports a step: as a line under `-v`, and on the progress line.
    pub fn step(&self, text: &str) {
        if self.verbose && !self.quiet {
            self.line(text);
        }
        let mut progress = self.progress();
        progress.message = text.split_whitespace().collect::<Vec<_>>().join(" ");
        progress.bar.as_ref().inspect(|bar| bar.set_message(progress.message.clone()));
    }

    /// Reports a step of the library.
    pub fn report(&self, Step { name, states, remark, time, .. }: &Step) {
        let milliseconds = time.as_secs_f64() * 1e3;
        self.step(&format!("{name:<10}{states:>8} states {milliseconds:>9.1} ms  {remark}"));
    }

    pub fn observer(&self) -> Observer {
        let console = self.clone();
        Observer::new(move |step| console.report(step))
    }

    pub fn working(&self, what: &str) -> Working {
        if self.is_terminal && !self.quiet {
            let console = self.clone();
            let what = what.to_owned();
            let generation = self.progress().generation;
            // Without a thread there is just no progress line.
            drop(std::thread::Builder::new().spawn(move || {
                std::thread::sleep(PROGRESS_DELAY);
                let mut progress = console.progress();
                if progress.generation == generation {
                    let style =
                        ProgressStyle::with_template("{spinner} {prefix} {elapsed} {wide_msg}");
                    let bar = ProgressBar::new_spinner()
                        .with_style(style.expect("the template is valid"));
                    let bar = bar.with_prefix(what).with_message(progress.message.clone());
                    bar.enable_steady_tick(Duration::from_millis(120));
                    progress.bar = Some(bar.with_elapsed(PROGRESS_DELAY));
                }
            }));
        }
        Working(self.clone())
    }

    pub fn error(&self, error: &Error) {
        let title = Level::ERROR.primary_title(with_flags(&error.message()));
        let report = match error {
            Error::Input(fault) => {
                let width = fault.excerpt[fault.caret..].chars().next().map_or(0, char::len_utf8);
                let caret = AnnotationKind::Primary.span(fault.caret..fault.caret + width);
                let line = Snippet::source(&fault.excerpt).line_start(fault.line).annotation(caret);
                title.element(line).elements(
                    error.hint().into_iter().map(|hint| Level::HELP.message(with_flags(hint))),
                )
            }
            _ => annotate_snippets::Group::with_title(title),
        };
        let colour =
            self.is_terminal && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
        let renderer = if colour { Renderer::styled() } else { Renderer::plain() };
        self.line(&renderer.render(&[report]));
    }
}

pub(super) type Result<T, E = Error> = std::result::Result<T, E>;
