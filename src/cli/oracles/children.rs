//! The user's commands that we run, which must not outlive us.
//!
//! They stay in our process group, so that one may ask a person at the terminal. So we look for all
//! that they have started, since `sh -c` does not pass a signal on. Not every child of ours is theirs:
//! in `dpainf … > >(gzip)`, the shell hands us `gzip` as a child. So our commands get a mark in their
//! environment, which what they start inherits.

use std::io;
use std::process::{Child, Command, Stdio};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant, SystemTime};

use rustix::process::{Pid, Signal, WaitOptions, kill_process, wait};
use signal_hook::iterator::Signals;

use super::processes;
use super::processes::Process;
use crate::cli::ending;

/// How long a command has to clean up before it is killed.
const GRACE: Duration = Duration::from_millis(500);
/// How long what the commands have left running may go on after a run, for instance to end a log.
const LINGERING: Duration = Duration::from_secs(1);
const PAUSE: Duration = Duration::from_millis(5);

struct Commands {
    /// The name of a variable in their environment. A nested run adds one of its own.
    mark: String,
    started: Vec<i32>,
    /// Whether we had children before the first command. If not, every orphan is a command's.
    has_strangers: bool,
}

/// Held while commands are stopped, so that none starts meanwhile and we do not exit halfway.
static COMMANDS: Mutex<Option<Commands>> = Mutex::new(None);

fn lock() -> MutexGuard<'static, Option<Commands>> {
    COMMANDS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Starts a shell `command` with pipes for its input and output.
pub(super) fn spawn(command: &str) -> io::Result<Child> {
    let mut guard = lock();
    let commands = match &mut *guard {
        Some(commands) => commands,
        none => none.insert(Commands::watched()?),
    };
    let mut shell = Command::new("sh");
    shell.args(["-c", command]).env(&commands.mark, "1");
    let child = shell.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
    commands.started.push(child.id() as i32);
    Ok(child)
}

/// Collects the exit status of all children that have ended, or they would stay as zombies. What a command
/// leaves running becomes our child. No other code may be about to wait for a child.
pub(super) fn reap() {
    while let Ok(Some(_)) = wait(WaitOptions::NOHANG) {}
}

/// Ends all commands that still run, and whatever they have started.
pub(super) fn stop_all() {
    lock().iter().for_each(Commands::stop);
}

/// As [`stop_all`], but they get a moment to end by themselves.
pub(super) fn wind_down() {
    let began = Instant::now();
    while began.elapsed() < LINGERING && lock().iter().any(|all| !all.running().is_empty()) {
        std::thread::sleep(PAUSE);
    }
    stop_all();
}

impl Commands {
    /// None yet. From now on, a signal or a deadline that ends us stops them first.
    fn watched() -> io::Result<Self> {
        let us = std::process::id() as i32;
        let now = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_nanos();
        let mark = format!("DPAINF_RUN_{us}_{now}");
        let has_strangers = processes::living(&mark).iter().any(|process| process.parent == us);
        processes::adopt_orphans();
        let mut signals = Signals::new(processes::heeded(&ending::SIGNALS)?)?;
        ending::before_abrupt_end(|| {
            let stopping = lock();
            stopping.iter().for_each(Self::stop);
            // The lock stays taken, so that no command starts in the time that is left.
            std::mem::forget(stopping);
        });
        std::thread::Builder::new().spawn(move || {
            if let Some(signal) = signals.forever().next() {
                let _last_act = ending::clean_up();
                drop(signal_hook::low_level::emulate_default_handler(signal));
            }
        })?;
        Ok(Self { mark, started: Vec::new(), has_strangers })
    }

    fn running(&self) -> Vec<i32> {
        let all = processes::living(&self.mark);
        let us = std::process::id() as i32;
        let is_ours = |process: &&Process| {
            let is_command = !self.has_strangers || self.started.contains(&process.id);
            process.is_marked || (process.parent == us && is_command)
        };
        let mut found: indexmap::IndexSet<i32> = all.iter().filter(is_ours).map(|p| p.id).collect();
        let mut next = 0;
        while let Some(&parent) = found.get_index(next) {
            found.extend(all.iter().filter(|process| process.parent == parent).map(|p| p.id));
            next += 1;
        }
        found.into_iter().collect()
    }

    fn stop(&self) {
        let began = Instant::now();
        let mut first = Some(Signal::TERM);
        while began.elapsed() < 2 * GRACE {
            let running = self.running();
            if running.is_empty() {
                return;
            }
            if let Some(signal) = first.take().or((began.elapsed() > GRACE).then_some(Signal::KILL))
            {
                // One that has ended meanwhile needs no signal.
                for id in running.into_iter().filter_map(Pid::from_raw) {
                    _ = kill_process(id, signal);
                }
            }
            std::thread::sleep(PAUSE);
        }
    }
}
