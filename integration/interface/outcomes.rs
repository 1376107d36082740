//! The exit statuses and JSON keys that the manual shows.

use crate::{FIRST, SECOND, THIRD};

#[test]
fn statuses_of_the_filters_stay() {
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
        FIRST.shell(script).code(status);
    }
}

#[test]
fn statuses_of_signing_and_reducing_stay() {
    for (script, status) in [
        ("echo '(b)^w' | dpainf classify reduced.hoa | dpainf classify reduced.hoa", 0),
        ("dpainf reduce --exact --timeout 0 split.hoa", 0),
        ("echo '(a)^w' | dpainf check --negative - reduced.hoa", 1),
        ("dpainf learn nusmv.log", 2),
        ("dpainf learn --member true saved.txt", 2),
        ("dpainf learn --noise --minimal saved.txt", 2),
    ] {
        SECOND.shell(script).code(status);
    }
}

#[test]
fn statuses_of_explaining_and_finite_traces_stay() {
    let counting = r#"echo 'HOA: v1 Start: 0 AP: 1 "a" Acceptance: 0 t --BODY--
        State: 0 [0] 1 State: 1 [t] 0 --END--'"#;
    for (script, status) in [
        ("dpainf explain --effort 0.5 --timeout 100s response.hoa", 0),
        (&format!("{counting} | dpainf explain"), 1),
        ("dpainf run 'req; ...' response.hoa", 0),
        ("echo '- req; ...' | dpainf check - response.hoa", 1),
        ("dpainf learn steps.csv", 2),
        ("dpainf convert --positive quint.log", 2),
        ("printf '+ ab...\\n- a...' | dpainf learn", 2),
    ] {
        THIRD.shell(script).code(status);
    }
}

/// A script that prints the statistics of `command`.
fn stats(command: &str) -> String {
    format!("dpainf {command} --stats=s -o result; cat s")
}

#[test]
fn json_about_automata_keeps_its_keys() {
    let learned = FIRST.has_keys(
        &stats("learn characters.txt"),
        "command seconds states edges priorities learner rounds timed_out lower_bound words letters",
    );
    assert!(
        ["name", "states", "remark", "seconds"]
            .iter()
            .all(|key| learned["steps"][0].get(key).is_some())
    );
    FIRST.has_keys(&stats("precise response.hoa"), "states edges priorities input_states");
    FIRST.has_keys(&stats("forc response.hoa"), "leading_classes progress_classes");
    FIRST.has_keys(&stats("sample --random 5 response.hoa"), "words positive negative length");
    FIRST.has_keys(&stats("run '(A)' characters.hoa"), "accepted steps");
    FIRST.has_keys(
        "dpainf check --json names.txt names.hoa",
        "consistent words errors misclassified",
    );
    FIRST.has_keys(
        "dpainf equiv --json names.hoa names.hoa",
        "equivalent counterexample reference_accepts",
    );
}

#[test]
fn json_about_rivals_and_reduction_keeps_its_keys() {
    for (command, keys) in [
        ("learn --effort 0.01 saved.txt", "queries exceptions outliers memorizes"),
        ("learn --effort 0.01 --top 1 saved.txt", "rank bits"),
        ("learn --effort 0.01 --emit questions saved.txt", "words questions"),
        ("reduce split.hoa", "input_states states lower_bound smallest timed_out steps"),
        ("classify reduced.hoa saved.txt", "words positive negative"),
    ] {
        SECOND.has_keys(&stats(command), keys);
    }
}

#[test]
fn json_about_formulas_keeps_its_keys() {
    let learned = THIRD.has_keys(
        &stats("learn --emit ltl --effort 0.05 words.txt"),
        "nodes parts shortest exceptions memorizes outliers timed_out words steps",
    );
    assert!(
        ["formula", "role", "decides"].iter().all(|key| learned["parts"][0].get(key).is_some())
    );
    THIRD.has_keys(&stats("explain response.hoa"), "nodes found counts timed_out steps");
    let table = "{ echo a,b; for i in $(seq 200); do echo $((i * i % 7 % 2)),0; done; } > t.csv";
    for emit in ["dpa", "ltl"] {
        let mine = stats(&format!("learn --mine --emit {emit} --effort 0.02 --positive t.csv"));
        let mined = THIRD.has_keys(&format!("{table}; {mine}"), "parts");
        assert!(["tests", "bits"].iter().all(|key| mined["parts"][0].get(key).is_some()));
    }
}
