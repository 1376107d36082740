//! The commands that read automata.

use hoars::HoaRepresentation;
use predicates::str::contains;

use crate::{EXAMPLES, body, dpainf, example, output, refused, stdout};

const LEADING: &str = "HOA: v1 Start: 0 AP: 2 \"a\" \"b\" Acceptance: 0 t --BODY-- State: 0 [0&!1 | !0&1] 0 --END--\n";

#[test]
fn normalize_keeps_the_numbers_and_merges_parallel_edges() {
    let input = "HOA: v1 name: \"x \\\"y\\\"\" Start: 1 AP: 2 \"a\" \"b\" Acceptance: 4 Fin(3) & (Inf(2) | (Fin(1) & Inf(0)))
        --BODY-- State: 0 [0&1] 0 {3} [0&!1] 0 {1 3} State: 1 [t] 0 {3} --END--";
    let expected = "HOA: v1\nname: \"x \\\"y\\\"\"\nStates: 2\nStart: 1\nAP: 2 \"a\" \"b\"\nacc-name: parity min even 2
Acceptance: 2 Inf(0) | Fin(1)\nproperties: trans-labels explicit-labels trans-acc colored deterministic
--BODY--\nState: 0\n[0] 0 {1}\nState: 1\n[t] 0 {0}\n--END--\n";
    assert_eq!(output(&["normalize"], input), expected);
}

#[test]
fn minimize_keeps_priorities_and_missing_edges() {
    let input = "HOA: v1 Start: 1 AP: 1 \"a\" Acceptance: 3 Inf(0) | (Fin(1) & Inf(2))
        --BODY-- State: 0 [0] 1 {2} State: 1 [0] 0 {2} --END--";
    assert_eq!(body(&output(&["minimize"], input)), "\nState: 0\n[0] 0 {2}\n--END--\n");
}

#[test]
fn a_forc_leads_to_the_precise_dpa_and_hoars_reads_both() {
    for name in EXAMPLES.map(|name| format!("{name}.hoa")) {
        for leading in ["residual", "automaton", &name] {
            let [forc, precise] = ["forc", "precise"]
                .map(|command| output(&[command, "--leading", leading, &name], ""));
            assert_eq!(body(&output(&["forc2dpa"], &forc)), body(&precise));
            let fwpm = output(&["precise", "--emit", "fwpm", "--leading", leading, &name], "");
            for automaton in [forc, precise, fwpm].concat().split_inclusive("--END--\n") {
                assert!(HoaRepresentation::try_from(automaton).is_ok(), "{automaton}");
            }
        }
    }
}

#[test]
fn plain_letters_can_be_turned_off() {
    assert!(output(&["precise", "aba.hoa"], "").contains("States: 3\n"));
    assert!(output(&["precise", "--valuations", "aba.hoa"], "").contains("States: 4\n"));
}

#[test]
fn forc2dpa_takes_a_family_of_dfas() {
    // The loops that hold an `a`. The empty word has no state of its own here.
    let progress = "HOA: v1 Start: 1 AP: 2 \"a\" \"b\" Acceptance: 1 Inf(0) --BODY--
        State: 0 {0} [0&!1 | !0&1] 0 State: 1 [0&!1] 0 [!0&1] 1 --END--";
    let joined = output(&["forc2dpa"], &format!("{LEADING}{progress}"));
    assert_eq!(body(&joined), "\nState: 0\n[0&!1] 0 {0}\n[!0&1] 0 {1}\n--END--\n");
}

#[test]
fn forc2dpa_refuses_what_is_no_forc() {
    let mixed = "HOA: v1 Start: 0 AP: 2 \"a\" \"b\" Acceptance: 2 t --BODY--
        State: 0 [0&!1 | !0&1] 1 State: 1 {0} [0&!1 | !0&1] 2 State: 2 {1} [0&!1 | !0&1] 1 --END--";
    refused(
        &["forc2dpa"],
        &format!("{LEADING}{mixed}"),
        "<stdin>:2: progress 0: the component of states 1 and 2",
    );
    refused(&["forc2dpa", "aba.hoa"], "", "no progress automaton for state 0");
    refused(&["precise", "--leading", "-", "two-classes.hoa"], LEADING, "does not refine");
}

#[test]
fn limits_stop_a_construction() {
    refused(&["precise", "--max-states", "6", "l3.hoa"], "", "more than 6 states; --max-states");
    assert!(output(&["precise", "--max-states", "7", "l3.hoa"], "").contains("States: 7\n"));
    refused(&["forc", "--max-letters", "2", "response.hoa"], "", "more than 2 letter classes");
    dpainf(&["equiv", "--max-letters", "1", "response.hoa", "response.hoa"], "").success();
}

#[test]
fn a_counterexample_is_a_sample_line_signed_by_the_reference() {
    for (reference, other) in
        [("aba.hoa", "l3.hoa"), ("response.hoa", "fairness.hoa"), ("aba.hoa", "response.hoa")]
    {
        let line = stdout(&dpainf(&["equiv", reference, other], "").code(1));
        dpainf(&["check", "-", reference], &line).success().stdout("");
        assert_eq!(stdout(&dpainf(&["check", "-", other], &line).code(1)).lines().count(), 1);
    }
    dpainf(&["equiv", "aba.hoa"], LEADING).code(1).stdout("- (b)^w\n");
}

#[test]
fn verdicts_come_as_json_for_each_automaton() {
    let both = example("aba.hoa") + LEADING;
    let equiv = "{\"equivalent\":true,\"counterexample\":null,\"reference_accepts\":null}
{\"equivalent\":false,\"counterexample\":\"- (b)^w\",\"reference_accepts\":false}\n";
    dpainf(&["equiv", "--json", "aba.hoa"], &both).code(1).stdout(equiv);
    let check = "{\"consistent\":false,\"words\":2,\"errors\":1,\"misclassified\":[\"+ (b)^w\"],\
        \"violations\":[{\"rule\":\"finitely many b, or infinitely many aba\",\
        \"file\":\"<stdin>\",\"line\":2,\"step\":0,\"count\":1}],\
        \"rules\":[{\"rule\":\"finitely many b, or infinitely many aba\",\
        \"outcome\":\"broken\",\"tested\":2,\"broken\":1,\"unknown\":0}]}\n";
    dpainf(&["check", "--json", "-", "aba.hoa"], "+ (a)\n+ (b)").code(1).stdout(check);
}

#[test]
fn run_shows_states_priorities_and_the_verdict() {
    let expected = "spoke  0 --[a]--> 1  priority 2\nloop   1 --[b]--> 2  priority 1\nloop   2 --[a]--> 1  priority 0
accepted: the least priority on the loop is 0\n";
    assert_eq!(output(&["run", "(ab)^w", "aba.hoa"], ""), expected);
    dpainf(&["run", "req&!ack; cycle{!ack}", "response.hoa"], "")
        .code(1)
        .stdout(contains("rejected"));
    dpainf(&["run", "cycle{a&b}", "aba.hoa"], "")
        .code(1)
        .stdout("rejected: state 0 has no edge for [a&b]\n");
    refused(&["run", "(c)", "aba.hoa"], "", "letter `c` is not declared");
}

#[test]
fn a_plain_letter_may_be_called_1() {
    let learned = output(&["learn"], "alphabet: 1 0\n+ (1)\n- (0)");
    dpainf(&["run", "cycle{1}"], &learned).success();
    dpainf(&["run", "1; cycle{0}"], &learned).code(1);
}

const GAME: &str = "HOA: v1 Start: 0 AP: 3 \"i\" \"o\" \"p\" controllable-AP: 2 1 spot-state-player: 0 1
    seed: 5 Acceptance: 1 Inf(0) --BODY-- State: 0 \"idle\" [0 | 1&2] 1 State: 1 [t] 0 {0} --END--\n";

#[test]
fn a_game_stays_a_game() {
    let forc = output(&["forc"], GAME);
    for (command, input) in
        [("minimize", GAME), ("precise", GAME), ("forc", GAME), ("forc2dpa", &forc)]
    {
        let result = output(&[command], input);
        assert_eq!(
            result.matches("\ncontrollable-AP: 2 1\n").count(),
            result.matches("HOA:").count()
        );
        assert!(!result.contains("idle") && !result.contains("player"));
    }
    let normalized = dpainf(&["normalize"], &GAME.repeat(3)).stdout(contains(
        "controllable-AP: 2 1\nspot-state-player: 0 1\n--BODY--\nState: 0 \"idle\"\n",
    ));
    normalized.stderr("");
    dpainf(&["minimize"], GAME).stderr(contains("`spot-state-player`"));
}

#[test]
fn split_edges_have_one_cube_each() {
    let folder = tempfile::tempdir().unwrap();
    let game = folder.path().join("game.hoa");
    std::fs::write(&game, GAME).unwrap();
    let forc = output(&["forc", "--split-edges"], GAME);
    assert!(!body(&forc).lines().any(|line| line.starts_with('[') && line.contains('|')));
    for (command, input) in [("normalize", GAME), ("precise", GAME), ("forc2dpa", &forc)] {
        let result = output(&[command, "--split-edges"], input);
        assert!(!body(&result).contains('|'));
        dpainf(&["equiv", game.to_str().unwrap()], &result).success();
    }
}

#[test]
fn an_ordinary_automaton_may_have_the_name_of_a_part_of_a_forc() {
    let named =
        |name| example("aba.hoa").replace("--BODY--", &format!("name: \"{name}\" --BODY--"));
    for name in ["leading", "progress 0"] {
        assert!(output(&["dot"], &named(name)).contains(" : 2\""));
    }
}

#[test]
fn pictures_show_letters_and_keep_names_as_text() {
    assert!(output(&["dot", "aba.hoa"], "").contains("q2 -> q1 [label=\"a : 0\""));
    let forc = output(&["dot"], &(output(&["forc", "two-classes.hoa"], "") + LEADING));
    assert_eq!([forc.matches("digraph").count(), forc.matches("subgraph").count()], [2, 3]);
    let hostile = LEADING.replace("\"a\"", r#""\"]; x [\\N&lt;""#);
    assert!(output(&["dot"], &hostile).contains(r#"[label="\"]; x [\\N&amp;lt;, b : 0""#));
}
