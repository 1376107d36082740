//! Careless oracles and shells: nothing is lost, nothing hangs, and no message is taken for an answer.
//!
//! What would hang sleeps for longer than `bash` waits.

use predicates::prelude::*;
use predicates::str::contains;

use crate::{bash, dpainf, output};

#[test]
fn only_the_oracles_and_what_they_started_get_a_signal() {
    bash(
        "dpainf learn letters --max-queries 9 --member 'dpainf classify aba.hoa; sleep 99' > >(cat > out; touch done)
        dpainf learn letters --teacher 'sleep 99 & echo $! > pid; exit 3' 2> >(cat > log; touch logged) || true
        until test -e done -a -e logged; do sleep 0.05; done
        test ! -e /proc/$(cat pid)/cwd/pid; cat out log",
    )
    .success()
    .stdout(contains("--END--").and(contains("exit status: 3")));
}

#[test]
fn a_round_ends_when_the_teacher_has_exited() {
    bash("dpainf learn letters --teacher 'sleep 99 & dpainf equiv aba.hoa' | dpainf equiv aba.hoa")
        .success();
}

#[test]
fn the_timeout_cuts_off_a_slow_member_and_keeps_its_answers() {
    let learn = "dpainf learn letters --timeout 2 --effort 0.01 --save-sample kept --member 'read w; echo +; read w; echo -; sleep 99'";
    bash(&format!("{learn} > a; dpainf check kept a; wc -l < kept"))
        .success()
        .stdout("3\n")
        .stderr(contains("timeout"));
    bash(&format!(
        "{} --teacher 'dpainf equiv aba.hoa'",
        learn.replace("echo -;", "").replace("echo +;", "")
    ))
    .code(2)
    .stderr(contains("--timeout"));
}

#[test]
fn limits_and_timeouts_end_the_searches() {
    bash("dpainf precise l3.hoa | dpainf reduce --exact --max-states 2 | dpainf equiv l3.hoa")
        .success()
        .stderr(contains("no proof"));
    bash("for emit in dpa questions; do dpainf learn l3.txt --timeout 0.5 --top 1000000 --emit $emit; done").success();
}

#[test]
fn earlier_answers_are_never_lost() {
    let prepare = "printf 'alphabet: a b\\n+ bbabb(aab)^w\\n' > kept";
    bash(&format!("{prepare}; dpainf learn letters --teacher 'dpainf equiv aba.hoa' --save-sample kept -o a; cat kept"))
        .success()
        .stdout(contains("+ bbabb(aab)^w").or(contains("+ bbab(baa)^w")))
        .stderr(contains("resuming"));
    bash(&format!("{prepare}; dpainf learn aba.txt --save-sample kept"))
        .code(2)
        .stderr(contains("the sample lacks"));
    bash("for i in 1 2; do dpainf learn aba.txt --save-sample kept; done").success();
    bash("cp aba.hoa kept; dpainf learn letters --teacher true --save-sample kept || cmp aba.hoa kept").success().stdout("");
}

#[test]
fn an_output_that_cannot_be_written_fails_before_the_first_question() {
    for flag in ["-o ", "--stats=", "--save-sample "] {
        for path in ["letters/out", "missing/out", "/proc/out", &"n".repeat(300)] {
            bash(&format!("dpainf learn letters --teacher 'echo asked >&2' {flag}{path}"))
                .code(2)
                .stderr(contains("cannot write").and(contains("asked").not()));
        }
    }
}

#[test]
fn a_line_that_is_no_answer_is_an_error() {
    let signs = "dpainf classify aba.hoa | while read s w; do echo $s; done";
    for (member, cause) in [
        ("while read w; do echo \"-bash: no solver\"; done".into(), "answered `-bash: no solver`"),
        (format!("echo \"-- ready\"; {signs}"), "answered `-- ready`"),
        (format!("echo +; {signs}"), "more answers than there were questions"),
        ("echo \"+ (a)^w\"; dpainf classify aba.hoa".into(), "answered `+ (a)^w`"),
    ] {
        bash(&format!("dpainf learn letters --max-queries 12 --member '{member}'"))
            .code(2)
            .stdout("")
            .stderr(contains(cause));
    }
    bash(&format!("dpainf learn letters --max-queries 12 --member '{signs}; echo bye'")).success();
}

#[test]
fn a_teachers_doubts_are_told() {
    let learn = |log: &str| bash(&format!("dpainf learn letters --teacher 'echo \"{log}\"'"));
    learn("-- specification G a  is true").success().stderr("");
    learn("-- no counterexample found with bound 7").success().stderr(contains("bound 7"));
    learn("-- LTL specification G a  is unknown").code(2).stderr(contains("undecided"));
}

#[test]
#[cfg(target_os = "linux")]
fn a_word_is_written_in_pieces() {
    // Its text has 250 MB, and the program gets less memory than that.
    let script = r#"
        long=$(printf 'x%.0s' {1..1000})
        for n in {1..500}; do printf 'State %d: <Next>\nq = "%s%d"\n\n' $n $long $n; done > log
        echo 'Back to state 1: <Next>' >> log
        dpainf translate -f 'GF "q = other"' > a.hoa
        dpainf translate -f true > all.hoa
        ulimit -v 240000
        for command in convert 'convert --to json' 'check --json all.hoa' 'classify a.hoa'; do
          test $(dpainf -q $command --negative log | wc -c) -gt 250000000
        done"#;
    bash(script).success();
}

#[test]
fn long_words_are_searched_too() {
    let spoke = |seed: usize| {
        String::from_iter((0..2100).map(|n| ['a', 'b'][(n * n / 7 + n * seed / 5) % 2]))
    };
    let loops = ["a", "b", "ab", "abb", "aab"];
    let words = String::from_iter((0..15).map(|n| {
        format!("{} {}({})^w\n", if n % 5 == 1 { '-' } else { '+' }, spoke(n), loops[n % 5])
    }));
    dpainf(&["learn", "--effort", "0.1"], &words).success().stdout(contains("States: 1\n"));
}

#[test]
fn classify_reads_as_the_others_do_however_its_input_is_cut() {
    let smpl = "alphabet: a,b\npositive:\na\nnegative:\na,b\n";
    assert_eq!(output(&["classify", "aba.hoa"], smpl), output(&["convert"], smpl));
    let trace = "echo '-- Loop starts here'; echo '-> State: 1.1 <-'; echo 'req = TRUE'; echo 'ack = FALSE'; echo '-> State: 1.2 <-'";
    bash(&format!("(echo checking; sleep 0.2; {trace}) | dpainf classify response.hoa"))
        .success()
        .stdout("AP: req ack\n- cycle{req&!ack}\n");
    bash("echo 'alphabet: y z' | dpainf learn --member 'dpainf classify aba.hoa'")
        .code(2)
        .stderr(contains("not declared"));
    dpainf(&["classify", "aba.hoa"], "# words\nab\n(a)^w").code(2).stderr(contains("<stdin>:2:"));
}

#[test]
fn one_sign_and_lacking_names_get_warnings() {
    dpainf(&["learn"], "+ (a)^w").success().stderr(contains("no negative word"));
    dpainf(&["learn"], "- (a)^w").success().stderr(contains("no positive word"));
    let lacks = || contains("lacks the automaton's \"ack\"");
    let check = |sample| dpainf(&["check", "-", "response.hoa"], sample);
    check("AP: req\n- cycle{req}").success().stderr(lacks());
    check("- cycle{req}").code(1).stderr(contains("never names \"ack\", so any value counts"));
    dpainf(&["classify", "response.hoa"], "AP: req\ncycle{req}").success().stderr(lacks());
    dpainf(&["classify", "response.hoa"], "AP: req Ack\ncycle{req&Ack}")
        .code(2)
        .stderr(contains("--absent"));
    dpainf(&["run", "--open-letters=least", "cycle{req}", "response.hoa"], "")
        .code(1)
        .stderr(lacks());
    dpainf(&["check", "-", "l3.hoa"], "alphabet: a b\n- (a)^w").stderr("");
}

#[test]
fn other_tools_verdicts_and_own_headers_pass_in_silence() {
    let hoa = output(&["normalize", "aba.hoa"], "");
    let given =
        format!("REALIZABLE\n{}", hoa.replacen("States:", "owlArgs: \"ltl2dpa\"\nStates:", 1));
    dpainf(&["normalize"], &given.repeat(2)).success().stdout(hoa.repeat(2)).stderr("");
    let lone = || contains(":1: the verdict UNREALIZABLE comes without an automaton");
    dpainf(&["normalize"], &format!("UNREALIZABLE\n{given}")).success().stdout(hoa).stderr(lone());
    dpainf(&["normalize"], "UNREALIZABLE\n").code(2).stderr(lone());
}

#[test]
fn foreign_formats_are_named() {
    for (text, name) in [
        ("lock\nunlock\n--\nlock\n--\n", "Texada"),
        ("1\nb0\n010\n1x\n.\n", "AIGER witness"),
        ("aag 1 1 0 1 0\n2\n3\n", "AIGER circuit"),
        ("sat\nb0\n#0\n0 01 x#0\n@0\n.\n", "BTOR2"),
        ("parity 1;\n0 2 0 1;\n1 1 1 0,1 \"v\";\n", "PGSolver"),
        ("0 2 0 1;\n1 1 1 0,1;\n", "PGSolver"),
        ("DRA v2 explicit\nStates: 1\n", "ltl2dstar"),
        ("1 1t\n0 1\n0 0 -1 p0\n-1\n", "LBTT"),
        (
            "never { /* 1 */\naccept_init:\n  if\n  :: (1) -> goto accept_init\n  fi;\n}\n",
            "never claim",
        ),
    ] {
        for command in [
            &["normalize"][..],
            &["convert"],
            &["convert", "--negative", "-"],
            &["classify", "aba.hoa"],
        ] {
            dpainf(command, text).code(2).stderr(contains(name));
        }
    }
}
