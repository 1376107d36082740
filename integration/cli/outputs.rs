//! Where `-o`, `--stats=` and `--save-sample` write. Descriptors are named by private links.

use std::os::unix::fs::symlink;

use predicates::str::contains;
use tempfile::TempDir;

use crate::{output, read, shell};

/// A folder with the links `fd1`, `fd2`, `fd3` and `fd9` to those descriptors.
fn folder_with_links() -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    for number in [1, 2, 3, 9] {
        let link = folder.path().join(format!("fd{number}"));
        symlink(format!("/proc/self/fd/{number}"), link).unwrap();
    }
    folder
}

#[test]
#[cfg(target_os = "linux")]
fn a_descriptor_is_written_through() {
    let folder = folder_with_links();
    let automaton = output(&["normalize", "aba.hoa"], "");
    for (number, redirect) in [(1, ">"), (1, ">>"), (2, ">>"), (3, ">"), (3, ">>")] {
        let script = format!(
            "echo old > log
            {{ echo first >&{number}
              for i in 1 2; do $DPAINF normalize $EXAMPLES/aba.hoa -o fd{number}; done
              echo last >&{number}
            }} {number}{redirect} log"
        );
        shell(folder.path(), &script).success();
        let kept = if redirect == ">>" { "old\n" } else { "" };
        let expected = format!("{kept}first\n{automaton}{automaton}last\n");
        assert_eq!(read(&folder.path().join("log")), expected, "{script}");
        assert!(folder.path().join(format!("fd{number}")).is_symlink());
    }
    shell(folder.path(), "$DPAINF normalize $EXAMPLES/aba.hoa -o fd9 9>&-")
        .code(2)
        .stderr(contains("cannot write fd9"));
}

#[test]
#[cfg(target_os = "linux")]
fn all_outputs_can_share_standard_output() {
    let folder = folder_with_links();
    for name in ["-", "fd1"] {
        let script = format!(
            "$DPAINF learn --teacher \"$DPAINF equiv $EXAMPLES/aba.hoa\" \
             --save-sample {name} --stats={name} -o {name} > all"
        );
        shell(folder.path(), &script).success();
        let all = read(&folder.path().join("all"));
        for part in ["alphabet: a b\n", "--END--\n", "{\"command\":\"learn\""] {
            assert_eq!(all.matches(part).count(), 1, "{all}");
        }
        assert!(!folder.path().join("-").exists());
    }
}

#[test]
fn links_stay_and_their_targets_are_written() {
    let folder = tempfile::tempdir().unwrap();
    let script = "mkdir sub; ln -s sub/second first; ln -s target sub/second
        $DPAINF normalize $EXAMPLES/l3.hoa -o first
        $DPAINF normalize $EXAMPLES/aba.hoa -o first
        test -L first; test -L sub/second; cat sub/target";
    shell(folder.path(), script).success().stdout(output(&["normalize", "aba.hoa"], ""));
    shell(folder.path(), "ln -s loop loop; $DPAINF normalize $EXAMPLES/aba.hoa -o loop")
        .code(2)
        .stderr(contains("levels of symbolic links"));
}

#[test]
fn two_outputs_cannot_replace_each_other() {
    let folder = tempfile::tempdir().unwrap();
    for flags in ["-o a --stats=./a", "-o a --save-sample a", "--stats=a --save-sample a"] {
        shell(folder.path(), &format!("$DPAINF learn $EXAMPLES/aba.txt {flags}"))
            .code(2)
            .stderr(contains("two outputs name this file"));
    }
}
