//! `--last-hypothesis`: what a run with oracles has come to, kept for the case that it does not succeed.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::console::Result;
use super::ending;
use super::output::Output;

/// The default keeps nothing.
#[derive(Clone, Default)]
pub(super) struct LastHypothesis(Arc<Mutex<Option<Pending>>>);

struct Pending {
    output: Output,
    text: Option<String>,
}

impl LastHypothesis {
    /// The `output` also gets the hypothesis if a signal or the deadline ends the program.
    pub fn new(output: Output) -> Self {
        let this = Self(Arc::new(Mutex::new(Some(Pending { output, text: None }))));
        let at_the_end = this.clone();
        ending::before_abrupt_end(move || drop(at_the_end.write()));
        this
    }

    fn pending(&self) -> MutexGuard<'_, Option<Pending>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn is_wanted(&self) -> bool {
        self.pending().is_some()
    }

    /// Keeps the `text` of a hypothesis in place of the one before.
    pub fn keep(&self, text: String) {
        if let Some(pending) = &mut *self.pending() {
            pending.text = Some(text);
        }
    }

    /// Writes what was kept, at most once.
    pub fn write(&self) -> Result<()> {
        let mut pending = self.pending();
        match pending.take() {
            Some(Pending { mut output, text: Some(text) }) => output.write_whole(text),
            _ => Ok(()),
        }
    }
}
