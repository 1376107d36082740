//! `check` on logs that are long or still being written, and the rules that engineers write.

use std::io::Write;
use std::process::{Command, Stdio};

use predicates::str::contains;

use super::*;

/// What `check --fail-fast` prints after these `lines`, although its input stays open.
fn printed_while_open(flags: &[&str], lines: &[&str]) -> String {
    let mut child = Command::new(PROGRAM)
        .args(["check", "--fail-fast", "--timeout=60", "--positive", "-"])
        .args(flags)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let mut input = child.stdin.take().unwrap();
    for line in lines {
        writeln!(input, "{line}").unwrap();
        std::thread::sleep(std::time::Duration::from_millis(10));
    }
    let output = child.wait_with_output().unwrap();
    assert_eq!(output.status.code(), Some(1), "{lines:?}");
    String::from_utf8(output.stdout).unwrap()
}

#[test]
fn a_violation_is_reported_as_soon_as_its_line_has_arrived() {
    let rule = ["-f", "G(req -> F[0:1] ack)"];
    let said =
        |line: usize| format!("<stdin>:{line}: step 2: G(req -> F[0:1] ack) is broken once\n");
    assert_eq!(printed_while_open(&rule, &["req,ack", "0,0", "1,0", "0,0"]), said(4));
    let with_units = ["Bench 3", "time;req;ack", "s;bool;bool", "0,5;0;NA", "1;1;0", "1,5;0;0"];
    assert_eq!(printed_while_open(&rule, &with_units), said(6));
    let mixed = ["trace,req,ack", "p,0,0", "p,1,0", "q,0,1", "p,0,0"];
    assert_eq!(printed_while_open(&rule, &mixed), said(5));
    let objects = [r#"{"req": false}"#, r#"{"req": true, "ack": false}"#, r#"{"ack": false}"#];
    assert_eq!(printed_while_open(&rule, &objects), said(3));
    let head =
        "$var reg 1 ! clk $end $var reg 1 r req $end $var reg 1 a ack $end $enddefinitions $end";
    let changes = "#0 0! 0r 0a #1 1! 1r #2 0! #3 1! 0r #4 0! #5 1!";
    assert_eq!(
        printed_while_open(&rule, &Vec::from_iter([head].into_iter().chain(changes.split(' ')))),
        said(16)
    );
    let long = "0,0\n".repeat(50_000);
    assert!(
        printed_while_open(&rule, &["req,ack", &long, "1,0", "1,0"])
            .starts_with("<stdin>:50004: step 50001:")
    );
}

#[test]
fn failing_fast_reports_one_violation_of_any_input() {
    let arguments = ["check", "--fail-fast", "--ltlf", "--positive=-", "-fG!stop", "-fG!go"];
    dpainf(&arguments, "go\nstop\ngo\n--\n")
        .code(1)
        .stdout("<stdin>:1: step 0: G!go is broken once\n");
    let arguments = ["check", "--fail-fast", "--ltlf", "--positive=-", "-fG(a -> F b)"];
    dpainf(&arguments, "a,b\n1,0\n0,1\n").success();
    dpainf(&arguments, "a,b\n0,1\n1,0\n").code(1);
    refused(
        &["check", "--fail-fast", "--positive=-", "response.hoa"],
        "req,ack\n1,1\n",
        "takes rules",
    );
}

#[test]
fn a_long_run_is_not_kept() {
    // With all of its numbers in memory, the program would be far above the limit.
    let rows =
        r#"BEGIN {print "req,ack,n"; for (i = 0; i < 4000000; i++) print 1 "," (i < 9) "," i}"#;
    let check = "dpainf check --positive - -f 'G(req -> F ack)' -f 'G(n >= prev(n, 100))'";
    let script = format!("awk '{rows}' | (ulimit -d 50000; {check} --threads 1)");
    bash(&script).success().stderr(contains("<stdin>:11: step 9: G(req -> F ack) is pending"));
}

#[test]
fn a_file_is_read_again_if_a_late_cell_changes_its_type() {
    let rows = r#"BEGIN {print "a,id"; for (i = 0; i < 99999; i++) print "1,007"; print "1,A7"}"#;
    bash(&format!("awk '{rows}' > t.csv; dpainf check --positive t.csv -f 'G(id != 7)'")).success();
}

#[test]
fn rules_of_one_pattern_are_judged_by_their_own_propositions() {
    let rules = ["-fG(a -> (X b & X(!b | c) & X!c))", "-fG(c -> (X a & X(!a | b) & X!b))"];
    dpainf(&[&["check", "--positive=-"], &rules[..]].concat(), "a,b,c\n0,0,0\n0,1,1\n")
        .code(1)
        .stdout("<stdin>:3: step 1: G(c -> (X a & X(!a | b) & X!b)) is broken once\n");
}

#[test]
fn a_comparison_with_one_compares() {
    let check = |rule: &str, input: &str| dpainf(&["check", "--positive=-", "-f", rule], input);
    check("G(n = 1)", "n,on\n1,1\n2,1\n").code(1);
    check("G(on=1 & n != 0)", "n,on\n1,1\n2,1\n").success();
    check("G(n & 3 = 1)", "n,on\n1,1\n").code(2).stderr(contains("all of it needs quotes"));
    check("G(2 * 3 = 6 & (1 < 2))", "n,on\n1,1\n").success();
    check("G(on -> \"ones(0b101) != 2\")", "n,on\n1,1\n").code(1);
    check("G(a | \"1 = 2\")", "cycle{a}\n").code(2).stderr(contains("the words have no numbers"));
    // Words have no values, but they decide a comparison of a proposition.
    check("G(a=1 -> b=0)", "AP: a b\ncycle{a&!b}\n").success();
    check("G(a=1 -> b=0)", "cycle{a&b}\n").code(1);
    assert_eq!(
        output(&["classify", "-fG(a=0)"], "cycle{!a}\ncycle{a}\n"),
        "+ cycle{!a}\n- cycle{a}\n"
    );
    dpainf(&["equiv", "-f", "G(req=1 -> F ack=1)", "response.hoa"], "").success();
    // Without an input, only Spot's own spelling of a literal is one.
    assert!(output(&["translate", "-f", "G(n = 1 | a=0)"], "").contains(r#"AP: 2 "n = 1" "a""#));
    assert!(output(&["convert", "--syntax=sva"], "G(n=1)").contains("n == 1"));
}

#[test]
fn last_is_the_final_step_unless_the_input_has_that_name() {
    let check =
        |rule: &str, input: &str| dpainf(&["check", "--ltlf", "--positive=-", "-f", rule], input);
    check("G(last -> b)", "a,b\n1,0\n0,1\n").success();
    check("LAST V (a -> (LAST | X b))", "a,b\n1,0\n1,1\n").success();
    check("G(last -> a)", "a,b\n1,0\n0,1\n").code(1);
    check("G(last -> a)", "a,last\n1,1\n0,0\n").success();
    check("G(a -> WX b)", "a,b\n1,0\n0,1\n").code(2).stderr(contains("X[!]"));
    let classified =
        output(&["classify", "--ltlf", "-fG(last -> a)"], "AP: a last\na&last; !a&!last; ...\n");
    assert!(classified.contains("\n+ "), "{classified}");
    dpainf(&["equiv", "--ltlf", "-f", "F(last & a)", "-"], "GF a").success();
    assert_eq!(output(&["convert", "--ltlf", "--syntax=spot"], "F \"last\""), "F \"last\"\n");
}

#[test]
fn past_operators_work_wherever_a_formula_does() {
    let rule = "G(grant -> O req)";
    dpainf(&["equiv", "-f", rule, "-"], "!grant W req").success();
    dpainf(&["equiv", "--ltlf", "-f", "F(last & Y a)", "-"], "F(a & X[!] X false)").success();
    let words = "cycle{req&!grant; grant&!req}\ncycle{grant&!req; req&!grant}\n";
    assert_eq!(
        Vec::from_iter(output(&["classify", "-f", rule], words).lines().map(|it| &it[..1])),
        ["+", "-"]
    );
    let sample = "AP: req grant\n+ cycle{req&grant}\n+ cycle{!req&!grant}\n- cycle{req&!grant}\n";
    for emitted in ["dpa", "ltl"] {
        let learned =
            output(&["learn", "--effort=0.05", "--at-most", rule, "--emit", emitted], sample);
        let verdicts = bash(&format!(
            "cat > a <<'END'\n{learned}END\necho '!req&grant; cycle{{req&grant}}' | dpainf classify a"
        ));
        verdicts.success().stdout(contains("- !req&grant"));
    }
}

#[test]
fn an_operation_needs_values_of_its_type() {
    let table = "n,heat,mode\n6,0.5,idle\n0,2,busy\n";
    let check = |rule: &str| dpainf(&["check", "--positive=-", "-f", rule], table);
    check("G(n != 0 -> heat / n * 12 = 1)").success();
    check("G(heat / n < 1)").success().stderr(contains("unknown value"));
    check(r#"G "heat & 1 = 0""#).code(2).stderr(contains("as an integer"));
    check("G(abs(mode) < 1)").code(2).stderr(contains("as a number"));
    check("G(n[0:2] < 9)").code(2).stderr(contains("[2:0]"));
    check("G(prev(mode) = idle)").success();
    check("G(n << 1 < 99)").code(2).stderr(contains("needs quotes"));
}
