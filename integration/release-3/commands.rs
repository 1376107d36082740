//! Every new command, flag, value, exit status and JSON key.

use super::RELEASE;

#[test]
fn learn_takes_its_flags() {
    for (flags, lines) in
        [("", 1), ("--top 2", 2), ("--noise=0 --outliers o", 1), ("--mine --timeout 100", 1)]
    {
        let learn = format!("dpainf learn --emit ltl --effort 0.02 {flags} words.txt");
        assert_eq!(RELEASE.output(&learn).lines().count(), lines, "{flags}");
    }
    for words in [
        "finite.txt",
        "--open-letters least open.txt",
        "--open-letters all open.txt",
        "--finite columns.trace",
    ] {
        for flags in ["", "--mine"] {
            RELEASE.output(&format!(
                "dpainf learn --effort 0.02 {flags} {words} > a; dpainf check {words} a"
            ));
        }
    }
}

#[test]
fn tables_and_logs_come_in_by_their_flags() {
    for words in ["--positive steps.csv --variables req", "--finite --negative events.log"] {
        RELEASE.output(&format!(
            "dpainf learn --effort 0.02 {words} > a; dpainf check {words} a; dpainf classify a {words}"
        ));
    }
}

#[test]
fn exit_statuses_stay() {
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
        RELEASE.shell(script).code(status);
    }
}

#[test]
fn json_keeps_its_keys() {
    let stats = |command: &str| format!("dpainf {command} --stats=s -o result; cat s");
    let learned = RELEASE.has_keys(
        &stats("learn --emit ltl --effort 0.05 words.txt"),
        "nodes parts shortest exceptions memorizes outliers timed_out words steps",
    );
    assert!(
        ["formula", "role", "decides"].iter().all(|key| learned["parts"][0].get(key).is_some())
    );
    RELEASE.has_keys(&stats("explain response.hoa"), "nodes found counts timed_out steps");
    let table = "{ echo a,b; for i in $(seq 200); do echo $((i * i % 7 % 2)),0; done; } > t.csv";
    for emit in ["dpa", "ltl"] {
        let mine = stats(&format!("learn --mine --emit {emit} --effort 0.02 --positive t.csv"));
        let mined = RELEASE.has_keys(&format!("{table}; {mine}"), "parts");
        assert!(["tests", "bits"].iter().all(|key| mined["parts"][0].get(key).is_some()));
    }
}
