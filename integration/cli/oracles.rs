//! `learn --member`, alone and with a teacher.

use std::collections::HashSet;

use predicates::str::contains;

use crate::{EXAMPLES, example, read, shell};

const MEMBER: &str = "--member \"tee -a asked | $DPAINF classify $reference\"";
const TEACHER: &str = "--teacher \"$DPAINF equiv $reference\"";

/// A folder with the header of the example `name` in `start`, and a script that has `$reference`.
fn prepared(name: &str, script: &str) -> (tempfile::TempDir, String) {
    let (folder, text) = (tempfile::tempdir().unwrap(), example(&format!("{name}.txt")));
    let header = text.lines().find(|line| !line.starts_with('#')).unwrap();
    std::fs::write(folder.path().join("start"), header).unwrap();
    (folder, format!("reference=$EXAMPLES/{name}.hoa; {script}"))
}

#[test]
fn both_oracles_teach_every_example_and_no_word_is_asked_twice() {
    for name in EXAMPLES {
        let learn = format!("$DPAINF learn {MEMBER} {TEACHER} --save-sample saved");
        // The first run is cut short, and the second goes on from what it has saved.
        let script = format!(
            "{learn} --max-queries 9 --max-rounds 1 start || true; test $(wc -l < asked) -le 9
            cp saved kept; {learn} kept | $DPAINF equiv $reference; $DPAINF check saved $reference"
        );
        let (folder, script) = prepared(name, &script);
        shell(folder.path(), &script).success();
        let [asked, saved] = ["asked", "saved"].map(|file| read(&folder.path().join(file)));
        let distinct: HashSet<&str> = asked.lines().collect();
        assert_eq!(distinct.len(), asked.lines().count(), "{name}");
        assert!(distinct.iter().all(|word| saved.contains(&format!(" {word}\n"))));
    }
}

#[test]
fn a_member_alone_keeps_to_its_budget() {
    let script = format!(
        "$DPAINF learn {MEMBER} --max-queries 80 --effort 0.3 start | $DPAINF equiv $reference"
    );
    let (folder, script) = prepared("response", &script);
    shell(folder.path(), &script).success();
    assert!((20..=80).contains(&read(&folder.path().join("asked")).lines().count()));
}

#[test]
fn a_bad_member_gets_an_error_with_the_word_and_its_answers_are_kept() {
    for (member, cause, kept) in [
        ("read w; echo +", "ended without an answer for `", 1),
        ("read w; echo -; read w; echo maybe", "answered `maybe` for `", 1),
        ("while read w; do echo -; done", "that contradicts the membership oracle", 2),
        ("exit 3", "ended without an answer for `(", 0),
    ] {
        let script =
            format!("$DPAINF learn --member '{member}' {TEACHER} --save-sample saved start");
        let (folder, script) = prepared("aba", &script);
        shell(folder.path(), &script)
            .code(2)
            .stdout("")
            .stderr(contains(cause))
            .stderr(contains(")^w`"));
        assert!(read(&folder.path().join("saved")).lines().count() > kept, "{member}");
    }
}

#[test]
fn oracles_at_odds_with_the_sample_are_found_out() {
    let script = format!("printf '\\n- (a)^w' >> start; $DPAINF learn {MEMBER} {TEACHER} start");
    let (folder, script) = prepared("aba", &script);
    shell(folder.path(), &script)
        .code(2)
        .stderr(contains("`+ (a)^w`: that contradicts line 2 of start"));
}

#[test]
fn a_member_needs_the_letters() {
    shell(tempfile::tempdir().unwrap().path(), "$DPAINF learn --member cat")
        .code(2)
        .stderr(contains("header"));
}

#[test]
fn a_silent_member_gets_a_note() {
    let member = "until grep -q flush log; do sleep 0.1; done; while read w; do echo +; done";
    let script = format!("echo 'alphabet: a' | $DPAINF learn --member '{member}' 2> log");
    shell(tempfile::tempdir().unwrap().path(), &script).success().stdout(contains("States: 1"));
}

#[test]
fn batches_beyond_a_pipe_do_not_block() {
    let names = Vec::from_iter((0..4).map(|n| format!("{}{n}", "p".repeat(20_000))));
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("start"), format!("AP: {}", names.join(" "))).unwrap();
    let script = "$DPAINF learn --member 'sed -u \"s/^/+ /\"' --max-queries 20 --stats start";
    shell(folder.path(), script).success().stderr(contains("\"queries\":20,\"batches\":1"));
}

#[test]
fn a_teacher_may_rule_out_the_empty_trace() {
    let script = "echo 'AP: a' | $DPAINF learn --teacher 'echo - ...' --max-rounds 5";
    shell(tempfile::tempdir().unwrap().path(), script)
        .code(2)
        .stderr(contains("gave no counterexample"));
}
