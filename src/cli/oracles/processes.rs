//! What the operating system tells about processes: Linux in `/proc`, and macOS by its own calls.

#[cfg(target_os = "linux")]
pub(super) use self::linux::{adopt_orphans, living};
#[cfg(not(target_os = "linux"))]
pub(super) use self::portable::living;

pub(super) struct Process {
    pub id: i32,
    pub parent: i32,
    /// Whether its environment is seen to hold the variable that was asked about.
    pub is_marked: bool,
}

/// Those of the `signals` that we were not started to ignore, as by `nohup`.
///
/// A shell inherits that, and then cannot trap them. Asking the system itself would take unsafe code.
pub(super) fn heeded(signals: &[i32]) -> std::io::Result<Vec<i32>> {
    let probe = r#"for signal; do trap "echo $signal" "$signal"; kill "-$signal" $$; done"#;
    let mut shell = std::process::Command::new("sh");
    let printed =
        shell.args(["-c", probe, "sh"]).args(signals.iter().map(i32::to_string)).output()?;
    Ok(String::from_utf8_lossy(&printed.stdout).lines().flat_map(str::parse).collect())
}

#[cfg(target_os = "linux")]
mod linux {
    use std::fs;
    use std::path::Path;
    use std::time::Duration;

    use super::Process;

    /// How often an environment is read at most. One that stays empty for so long is really empty.
    const MAX_READS: usize = 200;
    const PAUSE: Duration = Duration::from_millis(1);

    /// What a command leaves running in the background then stays among our descendants.
    pub fn adopt_orphans() {
        let _ = rustix::process::set_child_subreaper(Some(rustix::process::getpid()));
    }

    /// Orphans become our children, so only those are searched for the `mark`.
    pub fn living(mark: &str) -> Vec<Process> {
        let process = |entry: fs::DirEntry| {
            let folder = entry.path();
            let (id, parent) = id_and_parent(&folder)?;
            let is_marked = parent == std::process::id() as i32
                && memchr::memmem::find(&environment(&folder), mark.as_bytes()).is_some();
            Some(Process { id, parent, is_marked })
        };
        fs::read_dir("/proc").into_iter().flatten().flatten().filter_map(process).collect()
    }

    /// `None` unless the `folder` is that of a living process.
    fn id_and_parent(folder: &Path) -> Option<(i32, i32)> {
        let stat = fs::read(folder.join("stat")).ok()?;
        let stat = String::from_utf8_lossy(&stat);
        let mut fields = stat.rsplit_once(')')?.1.split_whitespace();
        fields.next().filter(|state| !state.starts_with('Z'))?;
        Some((stat.split_once(' ')?.0.parse().ok()?, fields.next()?.parse().ok()?))
    }

    /// While a process starts another program, its environment reads as empty or cut short. So only what
    /// is read twice in a row counts.
    fn environment(folder: &Path) -> Vec<u8> {
        let mut last = Vec::new();
        for _ in 0..MAX_READS {
            let Ok(read) = fs::read(folder.join("environ")) else { break };
            let is_settled = read.ends_with(b"\0") && read == last;
            if is_settled || id_and_parent(folder).is_none() {
                break;
            }
            if read.is_empty() {
                std::thread::sleep(PAUSE);
            }
            last = read;
        }
        last
    }
}

/// It works on Linux too, where it is tested.
#[cfg(any(test, not(target_os = "linux")))]
mod portable {
    use sysinfo::{ProcessRefreshKind, ProcessStatus, ProcessesToUpdate, System, UpdateKind};

    use super::Process;

    /// Orphans cannot be adopted here, so all processes are searched for the `mark`.
    pub fn living(mark: &str) -> Vec<Process> {
        let wanted = ProcessRefreshKind::nothing().without_tasks().with_environ(UpdateKind::Always);
        let Ok(mut system) = System::new() else { return Vec::new() };
        system.refresh_processes_specifics(ProcessesToUpdate::All, true, wanted);
        let process = |entry: &sysinfo::Process| {
            let mut variables = entry.environ().iter();
            Process {
                id: entry.pid().as_u32() as i32,
                parent: entry.parent().map_or(0, |parent| parent.as_u32() as i32),
                is_marked: variables.any(|all| all.as_encoded_bytes().starts_with(mark.as_bytes())),
            }
        };
        let all = system.processes().values();
        all.filter(|entry| entry.status() != ProcessStatus::Zombie).map(process).collect()
    }
}

/// `integration/cli` runs these, since the library's tests are built without the programs.
#[cfg(test)]
mod tests {
    use std::io::Read;
    use std::process::{Command, Stdio};

    #[test]
    fn each_way_to_list_processes_finds_a_marked_child_until_it_ends() {
        for living in [super::living, super::portable::living] {
            let mut shell = Command::new("sh");
            shell.args(["-c", "echo; read line"]).env("DPAINF_TEST_MARK", "1");
            let mut child = shell.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
            child.stdout.as_mut().unwrap().read_exact(&mut [0]).unwrap();
            let id = child.id() as i32;
            let seen = |mark| {
                let marked = living(mark).into_iter().find(|process| process.id == id);
                marked.map(|process| (process.parent as u32, process.is_marked))
            };
            assert_eq!(seen("DPAINF_TEST_MARK"), Some((std::process::id(), true)));
            assert_eq!(seen("DPAINF_OTHER_MARK"), Some((std::process::id(), false)));
            child.wait().unwrap();
            assert_eq!(seen("DPAINF_TEST_MARK"), None);
        }
    }

    #[cfg(target_os = "linux")]
    #[test]
    fn the_mark_is_seen_while_a_child_starts_another_program() {
        let again = r#"exec sh -c "$0" "$0""#;
        let mut shell = Command::new("sh");
        shell.args(["-c", again, again]).env("DPAINF_TEST_MARK", "1");
        let mut child = shell.spawn().unwrap();
        let id = child.id() as i32;
        let is_seen = || {
            let all = super::living("DPAINF_TEST_MARK");
            all.iter().any(|process| process.id == id && process.is_marked)
        };
        let misses = (0..200).filter(|_| !is_seen()).count();
        child.kill().unwrap();
        child.wait().unwrap();
        assert_eq!(misses, 0);
    }
}
