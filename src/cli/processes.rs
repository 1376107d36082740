//! What the operating system tells about processes: Linux in `/proc`, and other systems by `ps`.

pub(super) use self::system::{adopt_orphans, ignores, living};

pub(super) struct Process {
    pub id: i32,
    pub parent: i32,
    /// Whether its environment is seen to hold the variable that was asked about.
    pub is_marked: bool,
}

impl Process {
    /// From its `id` and the fields `state ppid`, unless it has ended.
    fn parse(id: &str, fields: &str) -> Option<Self> {
        let mut fields = fields.split_whitespace();
        fields.next().filter(|state| !state.starts_with('Z'))?;
        Some(Self { id: id.parse().ok()?, parent: fields.next()?.parse().ok()?, is_marked: false })
    }
}

/// Whether a hexadecimal `mask` of signals holds `signal`.
fn holds(mask: &str, signal: i32) -> bool {
    u128::from_str_radix(mask.trim(), 16).is_ok_and(|mask| mask >> (signal - 1) & 1 == 1)
}

#[cfg(target_os = "linux")]
mod system {
    use std::fs;

    use super::{Process, holds};

    /// What a command leaves running in the background then stays among our descendants.
    pub fn adopt_orphans() {
        let _ = rustix::process::set_child_subreaper(Some(rustix::process::getpid()));
    }

    /// Whether we were started with `signal` ignored, as by `nohup`.
    pub fn ignores(signal: i32) -> bool {
        let status = fs::read_to_string("/proc/self/status").unwrap_or_default();
        status.lines().filter_map(|line| line.strip_prefix("SigIgn:")).any(|m| holds(m, signal))
    }

    /// Orphans become our children, so only those are searched for the `mark`.
    pub fn living(mark: &str) -> Vec<Process> {
        let process = |entry: fs::DirEntry| {
            let stat = fs::read(entry.path().join("stat")).ok()?;
            let stat = String::from_utf8_lossy(&stat);
            let mut process = Process::parse(stat.split_once(' ')?.0, stat.rsplit_once(')')?.1)?;
            if process.parent == std::process::id() as i32 {
                let environment = fs::read(entry.path().join("environ")).unwrap_or_default();
                process.is_marked = memchr::memmem::find(&environment, mark.as_bytes()).is_some();
            }
            Some(process)
        };
        fs::read_dir("/proc").into_iter().flatten().flatten().filter_map(process).collect()
    }
}

#[cfg(not(target_os = "linux"))]
mod system {
    use std::process::{Command, Stdio};

    use super::{Process, holds};

    /// Only Linux can. Elsewhere the mark alone finds orphans.
    pub fn adopt_orphans() {}

    /// The process number of `ps` itself, and what it prints.
    fn ps(arguments: &[&str]) -> Option<(i32, String)> {
        let mut command = Command::new("ps");
        let child =
            command.args(arguments).stdout(Stdio::piped()).stderr(Stdio::null()).spawn().ok()?;
        let id = child.id() as i32;
        Some((id, String::from_utf8_lossy(&child.wait_with_output().ok()?.stdout).into_owned()))
    }

    /// Whether we were started with `signal` ignored, as by `nohup`.
    pub fn ignores(signal: i32) -> bool {
        let us = std::process::id().to_string();
        ps(&["-o", "sigignore=", "-p", &us]).is_some_and(|(_, mask)| holds(&mask, signal))
    }

    pub fn living(mark: &str) -> Vec<Process> {
        let environment = if cfg!(target_os = "macos") { "-E" } else { "-e" };
        let listing = ps(&["-A", "-ww", environment, "-o", "pid=,state=,ppid=,command="]);
        let (own, listing) = listing.unwrap_or_default();
        let process = |line: &str| {
            let (id, fields) = line.trim().split_once(' ')?;
            Some(Process { is_marked: line.contains(mark), ..Process::parse(id, fields)? })
        };
        listing.lines().filter_map(process).filter(|process| process.id != own).collect()
    }
}
