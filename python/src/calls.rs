//! Long calls, and errors as exceptions.
//!
//! The work runs on threads of its own. The calling thread waits without the interpreter lock, looks
//! for signals, and runs all callbacks. So Python code never runs on another thread.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, mpsc};
use std::time::Duration;

use dpainf::{Error, Limits, Reading};
use pyo3::exceptions::{PyOSError, PyRuntimeError};
use pyo3::prelude::*;

/// How soon Ctrl-C is noticed.
const POLL: Duration = Duration::from_millis(30);
/// As much as a program's main thread has.
const STACK: usize = 8 << 20;

type Callback = Box<dyn FnOnce(Python) -> PyResult<()> + Send>;

/// The work's line to the calling thread.
#[derive(Clone)]
pub struct Caller {
    /// `None` says that the work has ended.
    callbacks: mpsc::Sender<Option<Callback>>,
    pub cancel: Arc<AtomicBool>,
}

impl Caller {
    /// Has the calling thread run `callback`. If that raises, the call ends with its exception.
    pub fn ask<T: Send + 'static>(
        &self,
        callback: impl FnOnce(Python) -> PyResult<T> + Send + 'static,
    ) -> Result<T, Error> {
        let (reply, answer) = mpsc::channel();
        let callback: Callback =
            Box::new(move |py| callback(py).map(|value| drop(reply.send(value))));
        self.callbacks.send(Some(callback)).map_err(|_| Error::Cancelled)?;
        answer.recv().map_err(|_| Error::Cancelled)
    }
}

/// Runs `work` on so many `threads`, where 0 stands for all cores. The pool is new each time, since
/// a lasting one would not survive the `fork` of `multiprocessing`.
pub fn call_on<T: Send + 'static>(
    py: Python,
    threads: usize,
    work: impl FnOnce(&Caller) -> Result<T, Error> + Send + 'static,
) -> PyResult<T> {
    let (callbacks, mut pending) = mpsc::channel();
    let (result, outcome) = mpsc::channel();
    let caller = Caller { callbacks, cancel: Arc::default() };
    let cancel = Arc::clone(&caller.cancel);
    let threads = threads.min(std::thread::available_parallelism().map_or(1, usize::from));
    let builder =
        rayon::ThreadPoolBuilder::new().num_threads(threads).stack_size(STACK).panic_handler(drop);
    let pool = builder.build().map_err(|error| PyOSError::new_err(error.to_string()))?;
    pool.spawn(move || {
        drop(result.send(dpainf::cancellable(&caller.cancel, || work(&caller))));
        drop(caller.callbacks.send(None));
    });
    loop {
        let next;
        (next, pending) = py.detach(move || (pending.recv_timeout(POLL), pending));
        let served = match next {
            Ok(Some(callback)) => callback(py),
            Err(mpsc::RecvTimeoutError::Timeout) => Ok(()),
            Ok(None) | Err(mpsc::RecvTimeoutError::Disconnected) => break,
        };
        served
            .and_then(|()| py.check_signals())
            .inspect_err(|_| cancel.store(true, Ordering::Relaxed))?;
    }
    let panicked = |_| PyRuntimeError::new_err("dpainf has panicked; please report this bug");
    outcome.try_recv().map_err(panicked)?.map_err(exception)
}

/// For work that needs one thread and no callback.
pub fn call<T: Send + 'static>(
    py: Python,
    work: impl FnOnce() -> Result<T, Error> + Send + 'static,
) -> PyResult<T> {
    call_on(py, 1, |_| work())
}

pub fn exception(error: Error) -> PyErr {
    let raised = Python::attach(|py| {
        let errors = py.import("dpainf._errors")?;
        let class = match &error {
            Error::Input(fault) => {
                let place = (&fault.file, fault.line, fault.column, &fault.cause, &fault.hint);
                return errors.call_method1("InputError", place).map(PyErr::from_value);
            }
            Error::Limit(_) => "LimitError",
            Error::Oracle(_) => "OracleError",
            _ => "InvalidError",
        };
        errors.call_method1(class, (error.to_string(),)).map(PyErr::from_value)
    });
    raised.unwrap_or_else(|other| other)
}

/// The Python class `Limits`.
#[derive(Clone, Copy, FromPyObject)]
pub struct Bounds {
    max_states: usize,
    max_letters: usize,
}

impl Bounds {
    pub fn limits(self) -> Limits {
        let mut limits = Limits::default();
        limits.max_states = self.max_states;
        limits.max_letters = self.max_letters;
        limits
    }

    pub fn reading(self, valuations: bool) -> Reading {
        let mut reading = Reading::default();
        reading.valuations = valuations;
        reading.limits = self.limits();
        reading
    }
}

/// The value that has this `name` among the `choices` for `what`.
pub fn choice<T: Copy>(what: &str, name: &str, choices: &[(&str, T)]) -> PyResult<T> {
    choices.iter().find(|known| known.0 == name).map(|known| known.1).ok_or_else(|| {
        let names = Vec::from_iter(choices.iter().map(|known| known.0)).join(", ");
        exception(Error::Invalid(format!("the {what} is one of {names}, not {name:?}").into()))
    })
}
