//! `reduce` and `dpa-reduce`.

use predicates::str::contains;

use super::{dpainf, output, program, refused, stdout};

#[test]
fn the_precise_dpa_of_l3_shrinks_to_three_states_with_a_proof() {
    let precise = output(&["precise", "l3.hoa"], "");
    assert!(precise.contains("States: 7"));
    let done = dpainf(&["reduce", "-v", "--stats"], &precise)
        .success()
        .stderr(contains("meets the lower bound"))
        .stderr(contains(r#""lower_bound":3"#));
    let reduced = stdout(&done);
    assert!(reduced.contains("States: 3"));
    dpainf(&["equiv", "l3.hoa"], &reduced).success();
    assert_eq!(stdout(&program(env!("CARGO_BIN_EXE_dpa-reduce"), &[], &precise)), reduced);
    assert_eq!(output(&["reduce", "--threads", "1"], &precise), reduced);
}

#[test]
fn a_game_stays_a_game_and_a_stream_is_answered_in_turn() {
    let game = "HOA: v1 Start: 0 AP: 2 \"a\" \"b\" controllable-AP: 1 Acceptance: 1 Inf(0) --BODY--
        State: 0 [0] 1 [!0&1] 0   State: 1 [0] 0 {0} [!0&1] 1 --END--\n";
    let answers = output(&["reduce"], &game.repeat(2));
    assert_eq!(answers.matches("controllable-AP: 1\n").count(), 2);
    assert_eq!(answers.matches("States: 1\n").count(), 2);
}

#[test]
fn a_timeout_leaves_an_equivalent_answer_and_its_bounds() {
    let precise = output(&["precise", "l3.hoa"], "");
    let done = dpainf(&["reduce", "--exact", "--timeout", "0"], &precise).success();
    dpainf(&["equiv", "l3.hoa"], &stdout(&done.stderr(contains("at least 1")))).success();
    refused(&["reduce", "--effort=-1"], &precise, "--effort");
}
