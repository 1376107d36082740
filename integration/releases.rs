//! The two promises: the files of each release open whole, and what the manual shows keeps working.
//!
//! The files in each `data/` were written by the release itself. Never change them, nor loosen their tests.
//! `test_releases.py` does the same for the Python module and its pickles.

mod interface;
#[path = "release-1/mod.rs"]
mod release_1;
#[path = "release-2/mod.rs"]
mod release_2;
#[path = "release-3/mod.rs"]
mod release_3;
#[path = "release-4/mod.rs"]
mod release_4;

use std::path::{Path, PathBuf};

use assert_cmd::Command;
use assert_cmd::assert::Assert;
use serde_json::Value;

const FIRST: Release = Release("release-1");
const SECOND: Release = Release("release-2");
const THIRD: Release = Release("release-3");
const FOURTH: Release = Release("release-4");

/// The name of a release's folder.
struct Release(&'static str);

impl Release {
    fn data(&self) -> PathBuf {
        Path::new(env!("CARGO_MANIFEST_DIR")).join("integration").join(self.0).join("data")
    }

    fn stored(&self, name: &str) -> String {
        std::fs::read_to_string(self.data().join(name)).unwrap()
    }

    /// Runs a shell script in a scratch copy of `data/`, with the programs on the path.
    fn shell(&self, script: &str) -> Assert {
        let folder = tempfile::tempdir().unwrap();
        for file in self.data().read_dir().unwrap().map(Result::unwrap) {
            std::fs::copy(file.path(), folder.path().join(file.file_name())).unwrap();
        }
        let programs = Path::new(env!("CARGO_BIN_EXE_dpainf")).parent().unwrap();
        let path = format!("{}:{}", programs.display(), std::env::var("PATH").unwrap());
        let mut command = Command::new("sh");
        command.current_dir(&folder).env("PATH", path).args(["-ec", script]);
        command.write_stdin("").assert().append_context("script", script.to_owned())
    }

    fn output(&self, script: &str) -> String {
        String::from_utf8(self.shell(script).success().get_output().stdout.clone()).unwrap()
    }

    /// Checks that the JSON object that `script` prints has the `keys`.
    fn has_keys(&self, script: &str, keys: &str) -> Value {
        let object: Value = serde_json::from_str(&self.output(script)).unwrap();
        for key in keys.split(' ') {
            assert!(object.get(key).is_some(), "{script}: {key}");
        }
        object
    }
}
