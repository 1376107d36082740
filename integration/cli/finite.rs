//! Finite traces, logs, tables of steps and open letters.

use predicates::prelude::*;
use predicates::str::contains;

use crate::{bash, dpainf, output, refused, stdout};

/// Writes `never.hoa`, for "no two `b` in a row".
const NEVER_TWICE: &str = r#"echo 'HOA: v1 Start: 0 AP: 2 "a" "b" Acceptance: 0 t --BODY--
    State: 0 [0&!1] 0 [!0&1] 1 State: 1 [0&!1] 0 --END--' > never.hoa;"#;

/// The words of a text with one sign, as the lines of a sample.
fn read(text: &str, flags: &[&str]) -> String {
    output(&[&["convert", "--positive", "-"], flags].concat(), text)
}

#[test]
fn finite_traces_keep_their_meaning_in_each_format_that_holds_them() {
    for (given, native) in [
        (
            "- abba…\n+ ab...\n+ (ab)^w\n+ ...",
            "alphabet: a b\n+ ...\n+ (ab)^w\n+ ab...\n- abba...\n",
        ),
        ("+ a; !a; ...\n- !a...", "AP: a\n- !a; ...\n+ a; !a; ...\n"),
        ("alphabet: go stop\n+ go; stop; ...", "alphabet: go stop\n+ go stop ...\n"),
    ] {
        assert_eq!(output(&["convert"], given), native);
        assert_eq!(output(&["convert"], &output(&["convert", "--to", "json"], given)), native);
        refused(&["convert", "--to", "csv"], given, "holds no finite traces");
    }
    let traces = "0;1\n1::0\n---\n0;0\n";
    let native = output(&["convert", "--finite"], traces);
    assert_eq!(native, "AP: x0\n+ cycle{x0}\n- !x0; !x0; ...\n+ !x0; x0; ...\n");
    let written = dpainf(&["convert", "--to", "trace"], &native).stderr(contains("--finite"));
    assert_eq!(output(&["convert", "--finite"], &stdout(&written)), native);
    dpainf(&["convert"], "0;1\n---\n").stderr(contains("--finite"));
}

#[test]
fn a_negative_empty_trace_needs_no_exception() {
    for sample in ["- ...\n", "AP: a\n- ...\n- cycle{a}\n"] {
        let learned = dpainf(&["learn", "--effort=0.05", "--stats"], sample).success();
        learned.stderr(contains("\"exceptions\":0").and(contains("note:").not()));
    }
}

#[test]
fn a_negative_prefix_of_a_positive_word_is_a_contradiction() {
    let both = "line 3 is positive, which contradicts line 1 of <stdin>, where a prefix of it";
    refused(&["learn"], "- abab...\n+ ab...\n+ (ab)^w", both);
    refused(
        &["convert"],
        "+ abb...\n+ b...\n- ba...\n- ab...",
        "line 4 is negative, which contradicts line 1",
    );
    for emit in ["dpa", "ltl"] {
        refused(
            &["learn", "--emit", emit],
            "+ a...\n- aa...\n- ab...",
            "every continuation of the positive trace a...",
        );
    }
    let noisy = "- abab...\n+ (ab)^w\n+ aba(b)^w\n+ abab(a)^w\n+ (a)^w";
    dpainf(&["learn", "--noise"], noisy).success().stderr(contains("gets 1 of 5"));
}

#[test]
fn the_judging_commands_ask_for_a_continuation() {
    let script = "printf 'ab...\\nabb...\\n' | dpainf classify never.hoa
        printf '+ abb...\\n- bb...\\n- ba...' | dpainf check - never.hoa || echo no
        dpainf run ab... never.hoa | tail -1; ! dpainf run 'b; b; ...' never.hoa > /dev/null";
    bash(&format!("{NEVER_TWICE} {script}")).success().stdout(
        "+ ab...\n- abb...\n- ba...\n+ abb...\nno\naccepted: state 1 accepts some continuation\n",
    );
    // A state can have edges and still accept nothing.
    let doomed = r#"HOA: v1 Start: 0 AP: 1 "a" Acceptance: 2 Fin(0) & Inf(1) --BODY--
        State: 0 [0] 0 {1} [!0] 1 State: 1 [0] 1 {0 1} [!0] 1 --END--"#;
    dpainf(&["run", "a; !a; ..."], doomed).code(1).stdout(contains("accepts no continuation"));
}

#[test]
fn the_learners_that_need_lassos_say_so() {
    for flag in ["--minimal", "--algorithm=dpainf", "--algorithm=sprout", "--emit=forc"] {
        refused(&["learn", flag], "+ ab...\n- b...", "does not go with finite traces");
    }
}

#[test]
fn a_teacher_may_answer_with_finite_traces() {
    let teacher = r#"cat > guess; for word in bb abb bbb babb; do
        dpainf run -q $word... guess > /dev/null && echo "- $word..." && exit; done
        dpainf run -q ba... guess > /dev/null || { echo '+ ba...'; exit; }
        dpainf equiv never.hoa guess"#;
    for member in ["", "--member 'dpainf classify never.hoa'"] {
        let learn =
            format!("dpainf learn letters {member} --teacher '{}'", teacher.replace('\'', "\""));
        bash(&format!("{NEVER_TWICE} {learn} | dpainf equiv never.hoa")).success();
    }
}

#[test]
fn an_event_log_has_plain_letters_or_steps() {
    let log = "open file\n\nclose\n--\n--\nclose\n";
    let words = "alphabet: close \"open file\"\n+ close ...\n+ \"open file\" close ...\n";
    assert_eq!(read(log, &["--finite"]), words);
    assert_eq!(read("b\na\n", &["--finite"]), "alphabet: a b\n+ ba...\n");
    assert_eq!(read("a\nb\n..\n..\nb\n--\n", &["--finite"]), "AP: a b\n+ a&b; !a&!b; !a&b; ...\n");
    dpainf(&["convert", "--finite"], log).stdout(words).stderr(contains("taken as positive"));
    refused(&["convert", "--positive", "-"], log, "--finite");
}

#[test]
fn a_table_is_read_as_people_save_it() {
    let word = "AP: req \"n = 2\" \"n = 2.5\"\n+ req&\"n = 2\"&!\"n = 2.5\"; !req&!\"n = 2\"&\"n = 2.5\"; ...\n";
    for table in [
        "req,n\n1,2\n0,2.5\n",
        "\u{FEFF}sep=;\r\nA run;;\r\n\r\n\"req\";\"n\";\r\nWAHR;2,0;\r\nFALSCH;2,50;\r\n;;\r\n",
        "# by the logger\ntime (s)\treq\tn\n0.1\ttrue\t2\n0.2\tfalse\t2.5",
        "req,n\n１,２\n0,２.５\n",
        ",req,n\n0,True,2.0\n1,False,2.5\n",
    ] {
        assert_eq!(read(table, &[]), word, "{table}");
    }
    assert_eq!(read("a,m\n1,é\n0,e\u{301}\n", &[]), read("a,m\n1,é\n0,é\n", &[]));
    assert_eq!(read("Trace,a\nx,1\ny,0\nx,0\n", &[]), "AP: a\n+ !a; ...\n+ a; !a; ...\n");
    assert_eq!(read("step,a\n0,1\n1,1\n", &["--variables=step"]), "AP: step\n+ !step; step; ...\n");
    for (table, cause) in [
        ("a,b\n1,0\n1,0\n1\n", "4:1: this row has 1 cells"),
        ("a,a\n1,0\n", "two columns are called `a`"),
        ("a,b\n1,0\nb,a\n1,0\n", "another order"),
    ] {
        refused(&["convert", "--positive", "-"], table, cause);
    }
    refused(&["learn"], "a,b\n1,0\n", "a table of steps, which has no sign");
    assert_eq!(read("a,b\n1,\n0,1\n", &[]), "AP: a b\n+ a; !a&b; ...\n");
    assert_eq!(read("a,b\n1,\n0,1\n", &["--open-letters=least"]), "AP: a b\n+ a&!b; !a&b; ...\n");
}

#[test]
fn model_checkers_traces_without_a_loop_need_the_flag() {
    let word =
        "AP: up \"n = 0\" \"n = 1\"\n+ !up&\"n = 0\"&!\"n = 1\"; up&!\"n = 0\"&\"n = 1\"; ...\n";
    for log in [
        "-- invariant n < 1 is false\n-> State: 1.1 <-\n  up = FALSE\n  n = 0\n-> State: 1.2 <-\n  up = TRUE\n  n = 1\n",
        "State 1: <Initial predicate>\n/\\ up = FALSE\n/\\ n = 0\n\nState 2: <Next>\n/\\ up = TRUE\n/\\ n = 1\n",
        r#"{"state": [[1, {"up": false, "n": 0}], [2, {"up": true, "n": 1}]], "action": []}"#,
        r##"{"vars": ["up", "n"], "states": [{"up": false, "n": 0}, {"up": true, "n": {"#bigint": "1"}}]}"##,
        "[State 0] { up: false, n: 0 }\n\n[State 1]\n{\n  up: true,\n  n: 1\n}\n\n[ok] No violation found",
    ] {
        assert_eq!(read(log, &["--finite"]), word, "{log}");
        refused(&["convert", "--positive", "-"], log, "--finite");
    }
    let at_once =
        "TLC2 Version 2\nError: Invariant I is violated by the initial state:\nup = TRUE\n";
    refused(&["convert", "--finite", "--negative", "-"], at_once, "cut off");
    assert_eq!(read(&format!("{at_once}\nFinished in 00s"), &["--finite"]), "AP: up\n+ up; ...\n");
}

#[test]
fn both_outputs_of_one_run_of_quint_give_the_same_trace() {
    let printed = read(include_str!("../../fuzz/seeds/quint.txt"), &["--finite"]);
    let itf = read(include_str!("../../fuzz/seeds/quint.json"), &["--finite"]);
    let both = |first: &str, second: &str| {
        output(&["convert"], &format!("{first}{second}")).lines().count()
    };
    assert!(both(&printed, &itf) == 2 && itf.contains("mode = Busy(1)"), "{printed}{itf}");
}

#[test]
fn open_letters_hold_for_every_instance() {
    let script = r#"printf 'AP: a b\n- a; cycle{b}\n+ cycle{a&!b}\n+ !a&b; cycle{a&b}\n' > s
        dpainf learn s > all.hoa; dpainf check s all.hoa
        ! dpainf run 'a&b; cycle{a&b; !a&b}' all.hoa > /dev/null
        echo 'HOA: v1 Start: 0 AP: 2 "a" "b" Acceptance: 1 Inf(0) --BODY-- State: 0 [0] 0 {0} [!0] 0 --END--' > a.hoa
        dpainf check -q --open-letters least s a.hoa; dpainf check s a.hoa || dpainf convert -q s"#;
    bash(script)
        .success()
        .stdout("- a; cycle{b}\nAP: a b\n+ cycle{a&!b}\n+ !a&b; cycle{a&b}\n- a; cycle{b}\n");
    let clash = "AP: a b\n+ cycle{a; 1}\n- cycle{b; b; 1}";
    refused(
        &["learn", "--open-letters=all"],
        clash,
        "line 2 of <stdin>, where one of its instances is positive",
    );
    dpainf(
        &["learn", "--open-letters=all", "--emit=ltl", "--effort=0.1"],
        "AP: a b\n+ cycle{a}\n- !a; cycle{1}\n- 1; !a; ...",
    )
    .stdout(contains("a").and(contains("b").not()));
}
