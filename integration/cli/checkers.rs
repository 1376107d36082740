//! `--positive`, `--negative` and `--variables`, and model checkers as teachers.

use predicates::str::contains;

use super::{dpainf, output, refused, shell, stdout};

/// `req` is true once, and `ack` never.
const UNANSWERED: &str = "-- specification G (req -> F ack) is false
-> State: 1.1 <-\n  req = TRUE\n  ack = FALSE\n  n = 0
-- Loop starts here\n-> State: 1.2 <-\n  req = FALSE\n-> State: 1.3 <-\n";

#[test]
fn every_command_that_reads_a_sample_takes_traces() {
    let flags = ["--negative", "-", "--variables", "req,ack"];
    let with = |command: &[&'static str]| [command, &flags].concat();
    assert_eq!(
        output(&with(&["convert"]), UNANSWERED),
        "AP: req ack\n- req&!ack; cycle{!req&!ack}\n"
    );
    dpainf(&with(&["check", "response.hoa"]), UNANSWERED).success();
    dpainf(&with(&["check", "response.txt", "response.hoa"]), UNANSWERED).success();
    dpainf(&["check", "response.hoa", "--positive", "-"], UNANSWERED).code(1);
    dpainf(&["classify", "response.hoa"], UNANSWERED)
        .success()
        .stdout(contains("\n- req&!ack&\"n = 0\";"));
    let learned = output(&with(&["learn", "response.txt"]), UNANSWERED);
    dpainf(&["equiv", "response.hoa"], &learned).success();
    refused(&["learn"], UNANSWERED, "--positive or --negative");
    refused(&["learn", "--positive", "-", "--negative", "-"], "", "standard input");
}

#[test]
fn variables_need_a_trace_unless_a_teacher_may_bring_one() {
    for command in [
        &["learn", "aba.txt"][..],
        &["learn", "--member", "cat", "aba.txt"],
        &["convert", "aba.txt"],
        &["check", "aba.txt", "aba.hoa"],
        &["classify", "aba.hoa", "aba.txt"],
        &["classify", "aba.hoa", "/dev/null"],
        &["classify", "aba.hoa", "-"],
    ] {
        let arguments = [command, &["--variables", "a"]].concat();
        refused(&arguments, "spoke,cycle,acceptance\na,b,true", "and no input is one").stdout("");
    }
    dpainf(&["learn", "--variables", "a", "--teacher", "true", "aba.txt"], "").success();
    for [first, second] in [["-", "response.txt"], ["response.txt", "-"]] {
        let files = ["--positive", first, "--positive", second];
        let command = ["classify", "response.hoa", "--variables", "req,ack"];
        dpainf(&[&command[..], &files].concat(), UNANSWERED).success();
    }
}

#[test]
fn classify_finds_a_trace_below_the_first_line_of_its_log() {
    let log = format!("$ NuSMV model.smv\n{UNANSWERED}");
    let answers = output(&["classify", "response.hoa", "--variables", "req,ack"], &log);
    assert_eq!(answers, "AP: req ack\n- req&!ack; cycle{!req&!ack}\n");
}

#[test]
fn words_may_name_values_that_no_trace_has() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("bad"), UNANSWERED).unwrap();
    let script =
        r#"echo 'cycle{"n = 1"}' > good; "$DPAINF" convert --positive good --negative bad"#;
    assert!(
        stdout(&shell(folder.path(), script).success())
            .starts_with("AP: ack \"n = 0\" \"n = 1\" req\n")
    );
}

#[test]
fn many_propositions_get_a_note() {
    let states = String::from_iter((1..40).map(|n| format!("State {n}: <Next>\nx = {n}\n\n")));
    let trace = states + "State 40: Stuttering\n";
    dpainf(&["convert", "--negative", "-"], &trace).success().stderr(contains("--variables"));
}

#[test]
fn a_teachers_trace_gets_the_sign_that_the_hypothesis_denies() {
    let folder = tempfile::tempdir().unwrap();
    let script = r#"
        cat > teacher <<'END'
cat > guess.hoa
answer() { printf 'State 1: <Initial predicate>\nok = %s\n\nState 2: Stuttering\n' $1; exit 13; }
"$DPAINF" run 'cycle{ok}' guess.hoa > /dev/null || answer TRUE
"$DPAINF" run 'cycle{!ok}' guess.hoa > /dev/null && answer FALSE
echo 'Model checking completed. No error has been found.'
END
        echo 'AP: ok' | "$DPAINF" learn --teacher 'sh teacher' --save-sample words > learned.hoa
        "$DPAINF" check words learned.hoa
        printf 'cycle{ok}\ncycle{!ok}\n' | "$DPAINF" classify learned.hoa"#;
    assert_eq!(stdout(&shell(folder.path(), script).success()), "+ cycle{ok}\n- cycle{!ok}\n");
}
