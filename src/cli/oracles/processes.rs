//! What the operating system tells about processes.

use std::ffi::OsString;
use std::time::Duration;

use sysinfo::{Pid, ProcessRefreshKind, ProcessStatus, ProcessesToUpdate, System, UpdateKind};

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

/// What a command leaves running in the background then stays among our descendants. Only Linux can do that.
pub(super) fn adopt_orphans() {
    #[cfg(target_os = "linux")]
    let _ = rustix::process::set_child_subreaper(Some(rustix::process::getpid()));
}

/// All processes. Those that may be orphans of our commands are searched for the `mark`.
pub(super) fn living(mark: &str) -> Vec<Process> {
    let Ok(mut system) = System::new() else { return Vec::new() };
    system.refresh_processes_specifics(
        ProcessesToUpdate::All,
        true,
        ProcessRefreshKind::nothing().without_tasks(),
    );
    let running =
        system.processes().values().filter(|entry| entry.status() != ProcessStatus::Zombie);
    let family =
        Vec::from_iter(running.map(|entry| (entry.pid(), entry.parent().map_or(0, Pid::as_u32))));
    let process = |(id, parent): (Pid, u32)| {
        let is_mark =
            |variable: &OsString| variable.as_encoded_bytes().starts_with(mark.as_bytes());
        let is_marked = match parent == std::process::id() {
            true => settled_environment(&mut system, id).iter().any(is_mark),
            false => {
                !cfg!(target_os = "linux")
                    && environment(&mut system, id).iter().flatten().any(is_mark)
            }
        };
        Process { id: id.as_u32() as i32, parent: parent as i32, is_marked }
    };
    family.into_iter().map(process).collect()
}

/// `None` once the process has ended.
fn environment(system: &mut System, id: Pid) -> Option<Vec<OsString>> {
    let wanted = ProcessRefreshKind::nothing().without_tasks().with_environ(UpdateKind::Always);
    system.refresh_processes_specifics(ProcessesToUpdate::Some(&[id]), true, wanted);
    let process = system.process(id).filter(|process| process.status() != ProcessStatus::Zombie)?;
    Some(process.environ().to_vec())
}

/// While a process starts another program, its environment reads as empty or cut short. So only what is read twice
/// in a row counts.
fn settled_environment(system: &mut System, id: Pid) -> Vec<OsString> {
    /// An environment that stays empty for so long is really empty.
    const MAX_READS: usize = 200;
    let mut last = Vec::new();
    for _ in 0..MAX_READS {
        match environment(system, id) {
            Some(read) if read.is_empty() => {
                last.clear();
                std::thread::sleep(Duration::from_millis(1));
            }
            Some(read) if read != last => last = read,
            _ => break,
        }
    }
    last
}

#[cfg(test)]
mod tests {
    use std::io::Read;
    use std::process::{Command, Stdio};

    #[test]
    fn a_marked_child_is_found_until_it_ends() {
        let mut shell = Command::new("sh");
        shell.args(["-c", "echo; read line"]).env("DPAINF_TEST_MARK", "1");
        let mut child = shell.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        child.stdout.as_mut().unwrap().read_exact(&mut [0]).unwrap();
        let id = child.id() as i32;
        let seen = |mark| {
            let marked = super::living(mark).into_iter().find(|process| process.id == id);
            marked.map(|process| (process.parent as u32, process.is_marked))
        };
        assert_eq!(seen("DPAINF_TEST_MARK"), Some((std::process::id(), true)));
        assert_eq!(seen("DPAINF_OTHER_MARK"), Some((std::process::id(), false)));
        child.wait().unwrap();
        assert_eq!(seen("DPAINF_TEST_MARK"), None);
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
