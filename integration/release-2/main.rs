//! What the second release added: its files open whole, and programs written against it work.
//!
//! The files in `data/` were written by commit 6a3eb18. Never change them, nor loosen these tests.
//! `test_python.py` has the Python module and its pickles.

mod commands;
mod files;
mod library;

use std::path::{Path, PathBuf};

use assert_cmd::Command;
use assert_cmd::assert::Assert;

fn data() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("integration/release-2/data")
}

fn stored(name: &str) -> String {
    std::fs::read_to_string(data().join(name)).unwrap()
}

/// Runs a shell script in a scratch copy of `data/`, with the programs on the path.
fn shell(script: &str) -> Assert {
    let folder = tempfile::tempdir().unwrap();
    for file in data().read_dir().unwrap().map(Result::unwrap) {
        std::fs::copy(file.path(), folder.path().join(file.file_name())).unwrap();
    }
    let programs = Path::new(env!("CARGO_BIN_EXE_dpainf")).parent().unwrap();
    let path = format!("{}:{}", programs.display(), std::env::var("PATH").unwrap());
    let mut command = Command::new("sh");
    command.current_dir(&folder).env("PATH", path).args(["-ec", script]);
    command.write_stdin("").assert().append_context("script", script.to_owned())
}

fn output(script: &str) -> String {
    String::from_utf8(shell(script).success().get_output().stdout.clone()).unwrap()
}
