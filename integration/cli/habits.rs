//! What all commands have in common.

use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};

use predicates::str::contains;

use crate::{PROGRAM, dpainf, example, output, program, read, refused, shell, stdout};

const COMMANDS: [&str; 15] = [
    "learn",
    "normalize",
    "minimize",
    "precise",
    "forc",
    "forc2dpa",
    "sample",
    "check",
    "equiv",
    "classify",
    "run",
    "dot",
    "convert",
    "completions",
    "man",
];

#[test]
fn five_commands_are_programs_of_their_own() {
    for (path, command, input) in [
        (env!("CARGO_BIN_EXE_dpa-learn"), "learn", example("aba.txt")),
        (env!("CARGO_BIN_EXE_dpa-normalize"), "normalize", example("aba.hoa")),
        (env!("CARGO_BIN_EXE_dpa-precise"), "precise", example("l3.hoa")),
        (env!("CARGO_BIN_EXE_dpa-reduce"), "reduce", example("l3.hoa")),
        (env!("CARGO_BIN_EXE_forc2dpa"), "forc2dpa", output(&["forc", "aba.hoa"], "")),
    ] {
        program(path, &["-q"], &input).success().stdout(output(&[command], &input));
        let name = path.rsplit('/').next().unwrap();
        program(path, &["--help"], "").success().stdout(contains(format!("Usage: {name} [")));
        program(path, &["--version"], "")
            .success()
            .stdout(format!("{name} {}\n", env!("CARGO_PKG_VERSION")));
    }
}

#[cfg(unix)]
#[test]
fn a_small_program_finds_dpainf_through_a_link_and_says_if_it_is_missing() {
    let small = env!("CARGO_BIN_EXE_dpa-normalize");
    let folder = tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR")).unwrap();
    let [linked, alone] = ["linked", "alone"].map(|name| folder.path().join(name));
    std::os::unix::fs::symlink(small, &linked).unwrap();
    // A copy could still be open for writing in another test's child, and then it would not start.
    std::fs::hard_link(small, &alone).unwrap();
    let input = example("aba.hoa");
    program(linked.to_str().unwrap(), &[], &input).success().stdout(output(&["normalize"], &input));
    program(alone.to_str().unwrap(), &["--version"], "")
        .code(2)
        .stderr(contains("dpa-normalize needs the program dpainf in the same folder"));
}

#[test]
fn every_command_has_an_example_a_manual_page_and_completion() {
    let folder = tempfile::tempdir().unwrap();
    dpainf(&["man", "--dir", folder.path().to_str().unwrap()], "").success();
    let completions = output(&["completions", "bash"], "");
    for command in COMMANDS {
        assert!(
            output(&[command, "--help"], "")
                .split_once("Example")
                .unwrap()
                .1
                .contains(&format!("dpainf {command}"))
        );
        assert!(read(&folder.path().join(format!("dpainf-{command}.1"))).contains(".SH OPTIONS"));
        assert!(completions.contains(&format!("dpainf,{command})")));
    }
    assert!(read(&folder.path().join("dpa-learn.1")).contains("teacher"));
}

#[test]
fn an_error_keeps_earlier_answers_and_leaves_the_output_file_alone() {
    let stream = example("aba.hoa") + "HOA: v1\nStates: 1\n";
    let printed = stdout(&refused(&["normalize"], &stream, "<stdin>:20:10: the file ends"));
    assert_eq!(printed, output(&["normalize", "aba.hoa"], ""));

    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("out.hoa");
    std::fs::write(&path, "before").unwrap();
    refused(&["normalize", "-o", path.to_str().unwrap()], &stream, "the file ends");
    assert_eq!(read(&path), "before");
    dpainf(&["normalize", "aba.hoa", "-o", path.to_str().unwrap()], "").success().stdout("");
    assert_eq!((read(&path), folder.path().read_dir().unwrap().count()), (printed, 1));
}

#[test]
fn errors_show_the_line_with_a_caret_and_a_hint() {
    let expected = "error: <stdin>:2:5: letter `c` is not declared\n  |\n2 | + (ac)^w\n  |     ^\n  |\n  = help: the letters are `a b`\n";
    dpainf(&["learn"], "alphabet: a b\n+ (ac)^w").code(2).stderr(expected);
    let long = format!("+ {0}?{0}(a)", "a".repeat(5000));
    assert!(refused(&["learn"], &long, "<stdin>:1:5003").get_output().stderr.len() < 400);
}

#[test]
fn wrong_inputs_are_told_as_such() {
    refused(&["learn", "aba.hoa"], "", "this is an automaton, but a sample is expected");
    refused(&["normalize", "aba.txt"], "", "this is a sample, but an automaton is expected");
    for command in ["learn", "normalize"] {
        refused(&[command], "[0]\na,[0]->[1]\n[1]\n", "the BA format of RABIT and ROLL");
        refused(&[command], "2 2\n1 1 0\n0 2 1 1\n", "finite words in the Abbadingo format");
    }
    let marked = "HOA: v1 Start: 0 Acceptance: 1 Inf(0) --BODY-- State: 0 [t] 0 {1} --END--";
    refused(&["normalize"], marked, "`Acceptance: 2 Inf(0)`");
    refused(&["equiv", "aba.hoa"], "", "holds no automaton");
    refused(&["equiv", "-"], "", "only one input can be");
    refused(&["learn", "missing.txt"], "", "cannot read missing.txt");
    refused(&["learn", "."], "", "cannot read .");
    refused(&["learn"], "\u{7f}ELF\u{2}\u{1}\u{1}\0\0\0", "not a text file");
    refused(&["learn", "aba.txt", "-o", "missing/out.hoa"], "", "cannot write missing/out.hoa");
}

#[test]
fn a_code_page_is_named_and_never_guessed() {
    let convert = |flags: &[&str]| {
        let mut command = assert_cmd::Command::new(PROGRAM);
        command
            .args(["convert", "--to", "native"])
            .args(flags)
            .write_stdin(&b"\x96 (\xE9)"[..])
            .assert()
    };
    convert(&[]).code(2).stdout("").stderr(contains("--encoding"));
    convert(&["--encoding", "latin1"]).stdout("alphabet: é\n- (é)^w\n").stderr("");
    convert(&["--encoding", "windows-1251"]).stdout("alphabet: й\n- (й)^w\n").stderr("");
}

#[test]
fn each_command_names_the_flag_for_text_that_is_not_utf8() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("bad"), b"alphabet: a b\n+ (\xE9)^w\n").unwrap();
    std::fs::write(folder.path().join("bad.csv"), b"spoke,cycle,acceptance\na,\xE9,no idea\n")
        .unwrap();
    std::fs::write(folder.path().join("cut"), b"+ \xE9(\n").unwrap();
    for command in [
        "learn bad",
        "convert bad.csv",
        "check bad $EXAMPLES/aba.hoa",
        "classify $EXAMPLES/aba.hoa cut",
        "classify $EXAMPLES/aba.hoa bad.csv",
        "learn --teacher 'cat cut' $EXAMPLES/aba.txt",
    ] {
        let failed = shell(folder.path(), &format!("\"$DPAINF\" {command}")).code(2);
        let said = String::from_utf8_lossy(&failed.get_output().stderr);
        assert!(said.contains("is not UTF-8; --encoding names"), "{command}: {said}");
    }
}

#[test]
fn statistics_are_one_object_for_each_result() {
    let parse = |line: &str| serde_json::from_str::<serde_json::Value>(line).unwrap();
    let learned = dpainf(&["learn", "--stats", "--algorithm", "dpainf", "aba.txt"], "");
    let stats = parse(std::str::from_utf8(&learned.get_output().stderr).unwrap());
    assert!(
        stats["learner"] == "dpainf" && stats["states"] == 3 && stats["steps"][1]["states"] == 13
    );

    let file = tempfile::NamedTempFile::new().unwrap();
    dpainf(&["precise", &format!("--stats={}", file.path().display()), "aba.hoa", "l3.hoa"], "")
        .stderr("");
    assert_eq!(
        Vec::from_iter(read(file.path()).lines().map(|line| parse(line)["states"].clone())),
        [3, 7]
    );
}

#[test]
fn answers_come_before_the_input_ends_and_a_closed_pipe_is_quiet() {
    let mut command = Command::new(PROGRAM);
    let piped = command
        .arg("normalize")
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    let mut child = piped.spawn().unwrap();
    let mut input = child.stdin.take().unwrap();
    input.write_all(example("aba.hoa").as_bytes()).unwrap();
    assert!(
        BufReader::new(child.stdout.take().unwrap()).lines().any(|line| line.unwrap() == "--END--")
    );
    input.write_all(example("aba.hoa").as_bytes()).unwrap();
    drop(input);
    let ended = child.wait_with_output().unwrap();
    assert!(ended.status.success() && ended.stderr.is_empty());
}

#[test]
fn each_kind_of_input_may_be_packed_by_gzip() {
    let script = "echo 'G(req -> F ack)' > r.ltl; gzip r.ltl response.txt; gzip -k response.hoa
        dpainf check response.txt.gz r.ltl.gz; dpainf equiv r.ltl.gz < response.hoa.gz
        dpainf translate r.ltl.gz | dpainf equiv response.hoa.gz
        dpainf classify response.hoa.gz response.txt.gz | dpainf check - response.hoa";
    crate::bash(script).success().stderr("");
}

#[test]
fn a_line_break_in_a_cell_of_the_header_is_a_space() {
    let read = |table| crate::output(&["convert", "--positive", "-"], table);
    assert_eq!(read("\"door\r\nopen\",up\r\n1,0\r\n0,1\r\n"), read("door open,up\n1,0\n0,1\n"));
}
