//! Every command, flag, value, exit status and JSON key.

use super::RELEASE;

#[test]
fn learn_takes_its_flags() {
    for flags in [
        "--algorithm auto --effort 0.1 --timeout 100s --threads 2 -q",
        "--algorithm dpainf --emit dpa -v --timeout 100",
        "--algorithm sprout --verbose --quiet",
        "--minimal --priorities 3 --acceptance parity",
        "--acceptance buchi --max-states 1000 --max-letters 10",
        "--acceptance cobuchi --input-format native --encoding utf-8",
        "--acceptance weak --valuations --stats",
    ] {
        RELEASE
            .output(&format!("dpainf learn {flags} characters.txt | dpainf check characters.txt"));
    }
    for emit in ["leading", "forc", "fwpm"] {
        let family = RELEASE.output(&format!("dpa-learn --emit {emit} - < characters.txt"));
        assert!(family.contains("name: \"leading\""));
    }
    RELEASE.output(
        "dpainf learn --teacher 'dpainf equiv response.hoa' --max-rounds 99 --save-sample s --output a
        dpainf equiv response.hoa a; dpainf check s response.hoa",
    );
}

#[test]
fn filters_take_their_flags() {
    for filters in [
        "dpainf normalize | dpa-normalize | dpainf minimize -o -",
        "dpainf precise --leading residual --emit dpa | dpa-precise --leading automaton",
        "dpainf forc --leading two-classes.leading | dpainf forc2dpa",
        "dpainf precise --emit forc | forc2dpa",
        "dpainf sample --characteristic | dpainf convert --to native | dpainf learn",
    ] {
        RELEASE.output(&format!("cat two-classes.hoa | {filters} | dpainf equiv two-classes.hoa"));
    }
    let draw = "dpainf sample --random 9 --seed 3 --max-spoke 2 --max-loop 3 response.hoa";
    assert_eq!(RELEASE.output(draw).lines().count(), 10);
    for format in ["native", "trace", "smpl", "csv", "json"] {
        let there = format!("dpainf convert --to {format} characters.txt");
        let back = RELEASE
            .output(&format!("{there} | dpainf convert --input-format {format} --to native"));
        assert_eq!(back.lines().count(), 5);
    }
    assert!(RELEASE.output("dpainf dot response.hoa").starts_with("digraph"));
    assert!(
        RELEASE.output("dpainf man; dpainf man --dir m; test -s m/dpa-learn.1").contains(".TH")
    );
    for name in ["bash", "zsh", "fish", "elvish", "powershell"] {
        assert!(RELEASE.output(&format!("dpainf completions {name}")).contains("forc2dpa"));
    }
    assert!(
        RELEASE.output("dpainf --version; dpainf help learn; dpainf -h").starts_with("dpainf ")
    );
}

#[test]
fn exit_statuses_stay() {
    for (script, status) in [
        ("dpainf run '(A)^w' characters.hoa", 0),
        ("dpainf run '(NA)^w' characters.hoa", 1),
        ("dpainf equiv response.hoa two-classes.hoa", 1),
        ("echo '- (A)' | dpainf check - characters.hoa", 1),
        ("dpainf learn missing.txt", 2),
        ("dpainf learn --priorities 1 characters.txt", 2),
        ("dpainf precise --max-states 2 two-classes.hoa", 2),
        ("dpainf --no-such-flag", 2),
    ] {
        RELEASE.shell(script).code(status);
    }
}

#[test]
fn json_keeps_its_keys() {
    let stats = |command: &str| format!("dpainf {command} --stats=s -o result; cat s");
    let learned = RELEASE.has_keys(
        &stats("learn characters.txt"),
        "command seconds states edges priorities learner rounds timed_out lower_bound words letters",
    );
    assert!(
        ["name", "states", "remark", "seconds"]
            .iter()
            .all(|key| learned["steps"][0].get(key).is_some())
    );
    RELEASE.has_keys(&stats("precise response.hoa"), "states edges priorities input_states");
    RELEASE.has_keys(&stats("forc response.hoa"), "leading_classes progress_classes");
    RELEASE.has_keys(&stats("sample --random 5 response.hoa"), "words positive negative length");
    RELEASE.has_keys(&stats("run '(A)' characters.hoa"), "accepted steps");
    RELEASE.has_keys(
        "dpainf check --json names.txt names.hoa",
        "consistent words errors misclassified",
    );
    RELEASE.has_keys(
        "dpainf equiv --json names.hoa names.hoa",
        "equivalent counterexample reference_accepts",
    );
}
