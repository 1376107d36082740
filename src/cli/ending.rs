//! How the program ends before its work does: by the deadline of `--timeout`, or by a signal.
//!
//! The searches watch the clock themselves, so that they can answer with what they have. A watchdog covers all else:
//! an input that never comes, a construction without an answer so far, or a step that is far slower than expected.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::sync::{Arc, LazyLock, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

#[cfg(unix)]
use signal_hook::consts::signal::*;

use super::console::{Console, Result};
use crate::Error;

/// The signals that end a program unless it handles them. Job schedulers send the user's two, and limits
/// on time send the later ones. Those for a fault of our own leave no time to act.
#[cfg(unix)]
pub(super) const SIGNALS: [i32; 11] = [
    SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGABRT, SIGUSR1, SIGUSR2, SIGALRM, SIGVTALRM, SIGPROF,
    SIGXCPU,
];

/// The time that a search gets after the deadline to finish its answer. It also gets a share of the timeout, since
/// a long search is likely to have a large answer.
const GRACE: Duration = Duration::from_secs(5);
const GRACE_SHARE: f64 = 0.05;

type Cleanup = Box<dyn FnOnce() + Send>;

static CLEANUPS: Mutex<Vec<Cleanup>> = Mutex::new(Vec::new());
/// Held while a file is replaced, and by whoever is about to end the program.
static REPLACING: Mutex<()> = Mutex::new(());

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

pub(super) fn before_abrupt_end(cleanup: impl FnOnce() + Send + 'static) {
    lock(&CLEANUPS).push(Box::new(cleanup));
}

/// Runs the cleanups. No file is being replaced for as long as the result lives.
pub(super) fn clean_up() -> MutexGuard<'static, ()> {
    let cleanups = std::mem::take(&mut *lock(&CLEANUPS));
    cleanups.into_iter().for_each(|cleanup| cleanup());
    lock(&REPLACING)
}

/// Makes a write beyond `ulimit -f` fail like any other, where its signal would end the program.
pub(super) fn survive_file_limit() {
    #[cfg(unix)]
    drop(signal_hook::flag::register(SIGXFSZ, Arc::new(AtomicBool::new(false))));
}

/// Runs the short `replacement` of a file so that neither the watchdog nor a signal leaves its temporary file behind.
/// Files are replaced only when a command is done, so a signal that comes meanwhile has nothing left to stop.
pub(super) fn undisturbed<T>(replacement: impl FnOnce() -> T) -> T {
    static ARE_SIGNALS_FATAL: LazyLock<Arc<AtomicBool>> = LazyLock::new(|| {
        let are_fatal = Arc::new(AtomicBool::new(false));
        #[cfg(unix)]
        for signal in SIGNALS {
            drop(signal_hook::flag::register_conditional_default(signal, Arc::clone(&are_fatal)));
        }
        are_fatal
    });
    let _replacing = lock(&REPLACING);
    ARE_SIGNALS_FATAL.store(false, Ordering::SeqCst);
    let outcome = replacement();
    ARE_SIGNALS_FATAL.store(true, Ordering::SeqCst);
    outcome
}

/// Ends the program with status 2 unless it is dropped in time.
pub(super) struct Watchdog {
    _disarm: Sender<()>,
}

impl Watchdog {
    /// A command that `searches` gets some time after the `deadline`.
    pub fn start(deadline: Instant, searches: bool, console: &Console) -> Result<Self> {
        let timeout = deadline.saturating_duration_since(Instant::now());
        let grace = if searches { GRACE + timeout.mul_f64(GRACE_SHARE) } else { Duration::ZERO };
        let console = console.clone();
        let (disarm, disarmed) = mpsc::channel();
        let watch = move || {
            if disarmed.recv_timeout(timeout.saturating_add(grace))
                == Err(RecvTimeoutError::Timeout)
            {
                let _last_act = clean_up();
                console.error(&Error::Limit("the time of the option `timeout` is up".into()));
                std::process::exit(2);
            }
        };
        let started = std::thread::Builder::new().spawn(watch);
        started
            .map_err(|error| Error::Invalid(format!("cannot start a thread: {error}").into()))?;
        Ok(Self { _disarm: disarm })
    }
}
