//! The programs, run as users run them.

mod carelessness;
mod checkers;
mod combined;
mod deadlines;
mod doubts;
mod filters;
mod finite;
mod formulas;
mod habits;
mod learning;
mod mining;
mod monitoring;
mod oracles;
mod outputs;
mod overwriting;
mod reducing;
mod rules;
mod saving;
mod tables;
mod verdicts;

use std::path::Path;

use assert_cmd::Command;
use assert_cmd::assert::Assert;

const EXAMPLES: [&str; 6] = ["aba", "two-classes", "l3", "response", "persistence", "fairness"];
const PROGRAM: &str = env!("CARGO_BIN_EXE_dpainf");

fn program(path: &str, arguments: &[&str], input: &str) -> Assert {
    let examples = Path::new(env!("CARGO_MANIFEST_DIR")).join("hoa-examples");
    Command::new(path).current_dir(examples).args(arguments).write_stdin(input).assert()
}

/// Runs `dpainf` in `hoa-examples/`.
fn dpainf(arguments: &[&str], input: &str) -> Assert {
    program(PROGRAM, arguments, input)
}

/// Runs a shell script in `folder`. It has the program as `$DPAINF`, and `$EXAMPLES`.
fn shell(folder: &Path, script: &str) -> Assert {
    let examples = Path::new(env!("CARGO_MANIFEST_DIR")).join("hoa-examples");
    let mut command = Command::new("sh");
    command.current_dir(folder).env("DPAINF", PROGRAM).env("EXAMPLES", examples);
    command.args(["-ec", script]).write_stdin("").assert()
}

/// Runs a script of bash in a new folder, with the examples' files and `dpainf` at hand.
fn bash(script: &str) -> Assert {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("script"), script).unwrap();
    let prepare = "cp $EXAMPLES/*.hoa $EXAMPLES/*.txt .; echo 'alphabet: a b' > letters";
    shell(folder.path(), &format!("{prepare}; PATH=${{DPAINF%/*}}:$PATH timeout 50 bash -e script"))
}

/// Makes SIGINT end the programs that we start. A script's background job ignores it and passes that on,
/// whereas a handler is reset to the default in each child.
fn heed_interrupts() {
    let always = std::sync::Arc::new(true.into());
    signal_hook::flag::register_conditional_default(signal_hook::consts::SIGINT, always).unwrap();
}

fn stdout(assert: &Assert) -> String {
    String::from_utf8(assert.get_output().stdout.clone()).unwrap()
}

/// The output of a run that succeeds.
fn output(arguments: &[&str], input: &str) -> String {
    stdout(&dpainf(arguments, input).success())
}

/// Checks that a run fails with status 2 and a message that holds `cause`.
fn refused(arguments: &[&str], input: &str, cause: &str) -> Assert {
    dpainf(arguments, input).code(2).stderr(predicates::str::contains(cause))
}

fn example(name: &str) -> String {
    read(&Path::new(env!("CARGO_MANIFEST_DIR")).join("hoa-examples").join(name))
}

fn read(path: &Path) -> String {
    std::fs::read_to_string(path).unwrap()
}

fn body(hoa: &str) -> &str {
    hoa.split_once("--BODY--").unwrap().1
}
