//! The user's commands that we run, which must not outlive us.
//!
//! They stay in our process group, so that one may ask a person at the terminal. So on a signal we
//! look for all our descendants, since `sh -c` does not pass it on to the programs that it runs.

use std::io;
use std::process::{Child, Command, Stdio};
use std::sync::{Mutex, MutexGuard, Once, PoisonError};
use std::time::{Duration, Instant};

use rustix::process::{Pid, Signal, kill_process};
use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM};
use signal_hook::iterator::Signals;

/// How long a command has to clean up before it is killed.
const GRACE: Duration = Duration::from_millis(500);

/// Held while commands are stopped, so that none starts meanwhile and we do not exit halfway.
static STOPPING: Mutex<()> = Mutex::new(());

fn lock() -> MutexGuard<'static, ()> {
    STOPPING.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Starts a shell `command` with pipes for its input and output.
pub(super) fn spawn(command: &str) -> io::Result<Child> {
    static WATCHING: Once = Once::new();
    let mut watched = Ok(());
    WATCHING.call_once(|| watched = watch_signals());
    watched?;
    let _not_stopping = lock();
    Command::new("sh").args(["-c", command]).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()
}

/// Ends all commands that still run, and whatever they have started.
pub(super) fn stop_all() {
    stop_descendants(&lock());
}

fn watch_signals() -> io::Result<()> {
    // What a command leaves running in the background then stays among our descendants.
    #[cfg(target_os = "linux")]
    let _ = rustix::process::set_child_subreaper(Some(rustix::process::getpid()));
    let ending = [SIGHUP, SIGINT, SIGQUIT, SIGTERM];
    let mut signals = Signals::new(ending.into_iter().filter(|&signal| !is_ignored(signal)))?;
    let watch = move || {
        if let Some(signal) = signals.forever().next() {
            let stopping = lock();
            stop_descendants(&stopping);
            drop(signal_hook::low_level::emulate_default_handler(signal));
        }
    };
    std::thread::Builder::new().spawn(watch).map(drop)
}

/// Whether we were started with `signal` ignored, as by `nohup`.
fn is_ignored(signal: i32) -> bool {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
    let mask = mask.and_then(|mask| u128::from_str_radix(mask.trim(), 16).ok());
    mask.is_some_and(|mask| mask >> (signal - 1) & 1 == 1)
}

fn stop_descendants(_stopping: &MutexGuard<()>) {
    let began = Instant::now();
    let mut signal = Some(Signal::TERM);
    while began.elapsed() < 2 * GRACE {
        let running = descendants();
        if running.is_empty() {
            return;
        }
        if let Some(signal) = signal.take().or((began.elapsed() > GRACE).then_some(Signal::KILL)) {
            // One that has ended meanwhile needs no signal.
            running
                .into_iter()
                .filter_map(Pid::from_raw)
                .for_each(|id| _ = kill_process(id, signal));
        }
        std::thread::sleep(Duration::from_millis(5));
    }
}

fn descendants() -> Vec<i32> {
    let (all, mut found) = (processes(), vec![std::process::id() as i32]);
    let mut next = 0;
    while let Some(&parent) = found.get(next) {
        found.extend(all.iter().filter(|process| process.1 == parent).map(|process| process.0));
        next += 1;
    }
    found.split_off(1)
}

/// A process and its parent from the fields `pid state ppid`, unless it has ended.
fn living(id: &str, rest: &str) -> Option<(i32, i32)> {
    let mut fields = rest.split_whitespace();
    fields.next().filter(|state| !state.starts_with('Z'))?;
    Some((id.parse().ok()?, fields.next()?.parse().ok()?))
}

#[cfg(target_os = "linux")]
fn processes() -> Vec<(i32, i32)> {
    let process = |entry: std::fs::DirEntry| {
        let stat = std::fs::read(entry.path().join("stat")).ok()?;
        let stat = String::from_utf8_lossy(&stat);
        living(stat.split_once(' ')?.0, stat.rsplit_once(')')?.1)
    };
    std::fs::read_dir("/proc").into_iter().flatten().flatten().filter_map(process).collect()
}

#[cfg(not(target_os = "linux"))]
fn processes() -> Vec<(i32, i32)> {
    let listing = Command::new("ps").args(["-A", "-o", "pid=,state=,ppid=,comm="]).output();
    let listing = listing.map(|done| done.stdout).unwrap_or_default();
    let process = |line: &str| line.trim().split_once(' ').and_then(|(id, rest)| living(id, rest));
    let text = String::from_utf8_lossy(&listing);
    text.lines().filter(|line| !line.ends_with(" ps")).filter_map(process).collect()
}
