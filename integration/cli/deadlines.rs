//! `--timeout` ends every command. Without it, each of these would outlast the limit of [`bash`].

use std::fmt::Write;

use dpainf::Automaton;
use predicates::str::contains;

use crate::{bash, dpainf, stdout};

/// It refutes each hypothesis, by a word with a longer loop than any before.
const NEVER_CONTENT: &str = r#"cat > h.hoa; printf a >> loop; word="b($(cat loop)b)^w"
    if dpainf run -q "$word" h.hoa > /dev/null; then echo "- $word"; else echo "+ $word"; fi"#;

fn random_automaton(states: usize) -> String {
    let random = &mut fastrand::Rng::with_seed(1);
    let mut hoa = "HOA: v1 Start: 0 AP: 1 \"a\" Acceptance: 1 Inf(0) --BODY--\n".to_owned();
    for state in 0..states {
        let mark = if random.bool() { "{0}" } else { "" };
        let next = (state + 1) % states;
        let random_target = random.usize(..states);
        writeln!(hoa, "State: {state} [0] {next} [!0] {random_target} {mark}").unwrap();
    }
    hoa + "--END--\n"
}

#[test]
fn a_teacher_that_hangs_or_is_never_content_ends_with_status_2() {
    for teacher in ["sleep 99", "sh teacher"] {
        let learn = format!("dpainf learn letters --timeout 1 --teacher '{teacher}'");
        bash(&format!("echo '{NEVER_CONTENT}' > teacher; {learn}"))
            .code(2)
            .stdout("")
            .stderr(contains("--timeout"));
    }
}

#[test]
fn the_last_hypothesis_fits_all_answers_so_far() {
    let hangs_in_the_end = "test -f loop && test $(wc -c < loop) = 3 && sleep 99; ";
    for (limit, first) in [("--max-rounds 4", ""), ("--timeout 8", hangs_in_the_end)] {
        bash(&format!(
            "echo '{first}{NEVER_CONTENT}' > teacher
             dpainf learn letters {limit} --effort 0.01 --teacher 'sh teacher' --save-sample kept \\
                 --last-hypothesis last || test $? = 2
             grep -q '^+' kept; dpainf check kept last"
        ))
        .success()
        .stdout("");
    }
}

#[test]
fn a_filter_that_waits_for_input_ends() {
    for command in ["normalize", "check response.txt", "classify response.hoa", "convert"] {
        bash(&format!("mkfifo never; dpainf {command} --timeout 0.2 <> never"))
            .code(2)
            .stderr(contains("--timeout"));
    }
}

#[test]
fn searches_on_a_large_automaton_end_with_what_they_have() {
    let hoa = random_automaton(20_000);
    for given in [&[][..], &["--given", "GF a"]] {
        let reduced = dpainf(&[&["reduce", "--timeout", "1"], given].concat(), &hoa).success();
        assert!(stdout(&reduced).parse::<Automaton>().unwrap().states() <= 20_000);
        dpainf(&[&["explain", "--timeout", "1"], given].concat(), &hoa).code(1);
    }
}
