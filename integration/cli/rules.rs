//! Formulas as input: `translate`, and the commands that judge by rules.

use predicates::prelude::*;
use predicates::str::contains;

use super::{bash, dpainf, output, refused, stdout};

const RUN: &str = "req,ack,level\n1,0,0\n0,1,1\n1,0,2\n0,0,2\n1,0,7\n0,0,7\n";

fn check(rule: &str, table: &str) -> assert_cmd::assert::Assert {
    dpainf(&["check", "--positive", "-", "-f", rule], table)
}

#[test]
fn check_names_the_rule_the_line_the_step_and_the_count() {
    check("G(req -> X ack)", RUN)
        .code(1)
        .stdout("<stdin>:5: step 3: G(req -> X ack) is broken 2 times\n");
    check("G(req -> F ack)", RUN)
        .success()
        .stdout("")
        .stderr("note: <stdin>:4: step 2: G(req -> F ack) is pending since this step\n");
    check("G!(req & ack) & G \"level < 5\"", RUN)
        .stdout("<stdin>:6: step 4: G \"level < 5\" is broken 2 times\n");
    // No step shows a false subformula yet, but no continuation can mend this.
    check("G(ack -> XXXXXXX(req & X!ack) & X[8] ack)", RUN).stdout(contains("step 1:"));
    let json = stdout(&dpainf(&["check", "--json", "--positive", "-", "-f", "ack"], RUN).code(1));
    assert!(
        json.contains(
            r#""violations":[{"rule":"ack","file":"<stdin>","line":2,"step":0,"count":1}]"#
        ),
        "{json}"
    );
}

#[test]
fn a_lasso_breaks_what_must_happen_in_the_end_and_a_negative_trace_must_break_a_rule() {
    let sample =
        "AP: req ack\n+ ack; req&!ack; cycle{!req&!ack}\n- cycle{ack}\n- cycle{req&!ack}\n";
    let said = "<stdin>:2: step 1: G(req -> F ack) is broken once\n<stdin>:3: this negative trace breaks no rule\n";
    dpainf(&["check", "-f", "G(req -> F ack)"], sample).code(1).stdout(said);
    dpainf(&["check", "-f", "G(a -> XXX a)"], "+ cycle{a; !a}").stdout(contains("step 3:"));
    dpainf(&["check", "-f", "G(a -> X b)", "-f", "G(a -> X!b)"], "AP: a b\n- a; ...").success();
    let open = ["check", "--open-letters", "all", "-f", "G!b"];
    dpainf(&open, "AP: a b\n+ a & !b; cycle{a}").code(1).stdout(contains("step 1: G!b is broken"));
}

#[test]
fn a_misspelled_variable_is_an_error_in_a_table_and_false_in_a_log() {
    for rule in ["G!akc", "G \"levle < 5\"", "G \"level < limit\""] {
        check(rule, RUN)
            .code(2)
            .stderr(contains("no such variable was read from <stdin>, only req, ack, level"));
    }
    let log = ["check", "--finite", "--positive", "-", "-f", "G!crash"];
    dpainf(&log, "open\nclose\n--\n").success().stderr("");
}

#[test]
fn a_rules_file_is_told_by_its_content_and_its_faults_have_lines() {
    bash(
        "printf '# requests\\r\\n\\r\\nG(req -> F ack)  # in the end\\r\\n' > r.ltl
         dpainf check response.txt r.ltl
         dpainf check response.txt < r.ltl
         dpainf equiv r.ltl response.hoa
         dpainf equiv -f 'G(req -> F ack)' < response.hoa
         dpainf classify r.ltl response.txt | dpainf check - response.hoa
         dpainf sample --characteristic r.ltl | dpainf learn | dpainf equiv response.hoa
         dpainf sample --random 50 -f 'GF a' -f 'GF b' | dpainf check -f 'G(F a & F b)'
         dpainf run 'req & other; cycle{ack}' r.ltl | grep -q accepted
         echo 'G(a -> ' >> r.ltl
         dpainf check response.txt r.ltl 2>&1 | grep -q 'r.ltl:4:7: an operand is missing'",
    )
    .success();
    refused(&["check", "response.txt"], "# nothing\n", "holds no rule");
    refused(&["reduce"], "G(a -> F b)\n", "`dpainf translate`");
    refused(&["translate", "response.hoa"], "", "this is an automaton");
    refused(&["translate", "-f", "{a;b}[]-> c"], "", "PSL");
    for arguments in
        [&["translate", "GFa"][..], &["check", "response.txt", "G(a -> b)"], &["equiv", "a U b"]]
    {
        refused(arguments, "", "put -f before it");
    }
}

#[test]
fn rules_work_where_their_conjunction_is_too_large() {
    let rules = String::from_iter((0..40).map(|rule| format!("G(p{rule} -> X[9] q{rule})\n")));
    bash(&format!(
        "echo '{rules}' > r.ltl
         echo 'p3; cycle{{!q3}}' | dpainf classify -q r.ltl | grep -q '^-'
         echo '+ p3; cycle{{q3}}' | dpainf check -q --open-letters least - r.ltl
         echo '- p3; cycle{{!q3}}' | dpainf check -q - r.ltl"
    ))
    .success();
}

#[test]
fn an_automaton_lists_words_unless_a_report_is_asked_for() {
    let hoa = output(&["translate", "-f", "G(req -> X ack)"], "");
    bash(&format!(
        "printf '{RUN}' > run.csv; echo '{hoa}' > a.hoa
         dpainf check --positive run.csv a.hoa | grep -q '^+ req&'
         dpainf check --report --positive run.csv a.hoa"
    ))
    .code(1)
    .stdout("run.csv:5: step 3: G(req -> X ack) is broken once\n");
}

#[test]
fn what_emit_rules_writes_check_reads() {
    let rules = output(&["learn", "--emit", "rules", "--effort", "0.2", "arbiter.runs"], "");
    let lines = Vec::from_iter(rules.lines().filter(|line| !line.starts_with('#')));
    assert_eq!(lines, ["GF!busy -> G!(grant & busy)", "GF!busy -> G(req -> F grant)"]);
    assert!(rules.contains("# alone decides "));
    dpainf(&["check", "arbiter.runs"], &rules).success().stdout("");
    refused(&["learn", "--syntax", "sva", "arbiter.runs"], "", "--emit ltl");
}

#[test]
fn explain_gives_back_what_an_engineer_wrote() {
    for formula in ["GF a -> GF b", "G(r -> F[0:6] g)", "G(a <-> b)", "G(!held -> (!held W waits))"]
    {
        let hoa = output(&["translate", "-C", "-f", formula], "");
        assert_eq!(output(&["explain", "--effort", "0.3"], &hoa).trim(), formula);
    }
}

#[test]
fn only_a_bound_that_applies_is_called_a_proof() {
    let hoa = output(&["translate", "-f", "GF a"], "");
    dpainf(&["reduce", "-v", "--stats"], &hoa).stderr(contains("\"smallest\":true"));
    let on_states = dpainf(&["reduce", "-S", "-v", "--stats"], &hoa).stdout(contains("State: 1 {"));
    on_states.stderr(contains("\"smallest\":false").and(contains("has the fewest").not()));
}

#[test]
fn names_stay_names_in_each_syntax() {
    let rule = r#"G("a); $finish; (" -> X "dut.Level = prev(dut.Level) + 1") & F matches"#;
    let written = |syntax| output(&["convert", "--syntax", syntax], rule);
    assert_eq!(written("SVA"), written("sva"));
    assert_eq!(
        written("sva"),
        "assert property (@(posedge clk) \\a);_$finish;_(  |=> $signed(($bits({dut.Level}) + 3)'(dut.Level)) == \
         $signed(($bits({dut.Level}) + 3)'($past(dut.Level))) + 1);\n\
         initial assert property (@(posedge clk) s_eventually \\matches );\n"
    );
    assert_eq!(
        written("nusmv"),
        "G(a____finish___ -> (next(dut.Level) = dut.Level + 1))\nF matches\n"
    );
    refused(&["convert", "--syntax", "spin"], rule, "cannot speak of the step before");
    refused(&["convert", "--syntax", "spin"], r#"G("a b" | "a;b")"#, "are both `a_b`");
    assert_eq!(
        output(&["convert", "--syntax", "owl"], "!Busy W F[0:1] tt"),
        "(!\"Busy\") W (\"tt\" | X \"tt\")\n"
    );
}

#[test]
fn a_rule_is_broken_in_each_step_where_what_it_demands_is_false() {
    check("G!F ack", "req,ack\n0,0\n0,0\n0,1\n0,0\n").stdout(contains("broken 3 times"));
}

#[test]
fn written_words_have_no_values_to_compute_with() {
    let words = output(&["convert", "--positive", "-"], "n,up\n1,0\n2,0\n3,1\n");
    for command in ["check", "classify"] {
        dpainf(&[command, "-f", "X G \"n = prev(n) + 1\""], &words)
            .code(2)
            .stderr(contains("no variable `n`"));
    }
}

#[test]
fn a_syntax_without_weak_until_repeats_the_shorter_side() {
    let nested = (0..24).fold("p".to_owned(), |left, name| format!("({left} W p{name})"));
    for syntax in ["spin", "nusmv"] {
        assert!(output(&["convert", "--syntax", syntax], &nested).len() < 1000);
    }
}
