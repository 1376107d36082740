//! Tables and logs as programs save them. `test_saved_tables.py` has the real programs write some.

use predicates::prelude::*;
use predicates::str::contains;

use crate::{bash, dpainf, output, refused};

const POSITIVE: [&str; 3] = ["convert", "--positive", "-"];
const FINITE: [&str; 4] = ["convert", "--finite", "--positive", "-"];

#[test]
fn each_habit_of_naming_columns_gives_the_same_trace() {
    for table in [
        "# go,busy\n1,0\n0,1\n1,1\n",
        "#go,busy\n1,0\n0,1\n1,1\n",
        "# run 7\n# go busy\n1.0e+00 0.0e+00\n-0.0e+00 1.0e+00\n1.0e+00 1.0e+00\n",
        "\"go\" \"busy\"\n\"1\" TRUE FALSE\n\"2\" FALSE TRUE\n\"3\" TRUE TRUE\n",
        "go,busy\nfirst,1,0\nsecond,0,1\nthird,1,1\n",
        "   go  busy\n0   1     0\n1   0     1\n2   1     1\n",
        "Unnamed: 0,go,busy\n0,1,0\n1,0,1\n2,1,1\n",
        "bool go, logic [0:0] busy\n1,0\n0,1\n1,1\n",
        "; by a logic analyser\n; Channels (2/8): go, busy\n; Samplerate: 1 MHz\nlogic,logic\n1,0\n0,1\n1,1\n",
        "time,go,busy\n,Type: boolean,Type: boolean\n,Unit: 1,\n0,1,0\n0.5,0,1\n1,1,1\n",
        "Time,go,busy\ns,-,-\n0,1,0\n0.5,0,1\n1,1,1\n",
        "go,busy\non/off,[1]\n1,0\n0,1\n1,1\n",
        "Time,go,busy\n900 ms,1,0\n9 sec,0,1\n10 sec,1,1\n",
        "Date,go,busy\n31-Jan-2024,1,0\n01-Feb-2024,0,1\n02-Feb-2024,1,1\n",
        "time,go,busy\n0,1,0\n,,\n2,0,1\n3,1,1\n,,\n",
        "```csv\ngo,busy\n1,0\n0,1\n1,1\n```\n",
        "| go | busy |\n|---|---|\n| 1 | 0 |\n| 0 | 1 |\n| 1 | 1 |\n",
    ] {
        for command in [&POSITIVE[..], &FINITE] {
            assert_eq!(
                output(command, table),
                "AP: go busy\n+ go&!busy; !go&busy; go&busy; ...\n",
                "{table}"
            );
        }
    }
    dpainf(&POSITIVE, "t,u\ns,V\n0,5\n1,7\n2,7\n").stderr(contains("describes the columns"));
    refused(&POSITIVE, "1.5 2\n2.5 3\n", "no row names the variables");
}

#[test]
fn a_step_that_looks_unusual_is_not_taken_for_units_or_a_header() {
    for (table, steps) in [
        ("a,b\nx,x\n0,1\n1,1\n", 3),
        ("# go,level\n1.0e+00,2.5e+00\n0.0e+00,nan\n", 2),
        ("t,u\ns,V\n0,nan\n1,NaN\n2,7\n", 3),
        ("state,name\ninit,a\n1,b\n2,c\n", 3),
        ("# lock,mode\nfree,idle\nheld,idle\nfree,busy\n", 3),
        ("# by the logger, version two\nlock,mode\nfree,idle\nheld,busy\n", 2),
    ] {
        assert_eq!(output(&POSITIVE, table).matches(';').count(), steps, "{table}");
    }
}

#[test]
fn numbers_count_by_value() {
    let names = |table| output(&POSITIVE, table).lines().next().unwrap().to_owned();
    assert_eq!(names("n,a\n1e+05,1\n100000,1\n1.0E5,1\nNA,1\n"), "AP: \"n = 100000\" a");
    assert_eq!(names("n;a\n1,000000000000000056e-01;1\n0,1;1\n"), "AP: \"n = 0.1\" a");
    assert_eq!(names("id,a\n12e3,1\nff01,1\n"), "AP: \"id = 12e3\" \"id = ff01\" a");
    assert_eq!(names("unsigned int n, bool a\n1,0\n0,1\n"), "AP: \"n = 0\" \"n = 1\" a");
}

#[test]
fn a_stray_text_among_numbers_gets_a_warning() {
    for table in [
        "level;a\n900;1\n950;0\n1 200;1\n990;1\n20;0\n",
        "level,a\n900,1\n950,0\n\"1,200\",1\n990,1\n20,0\n",
        "level;a\n9,5;1\n9,6;0\n1.200,5;1\n9,9;1\n2;0\n",
        "level,a\n0,1\n1,0\nl,1\n0,1\n1,0\n",
    ] {
        dpainf(&POSITIVE, table)
            .success()
            .stderr(contains("<stdin>:4:").and(contains("column `level` is read as text")));
    }
    dpainf(&POSITIVE, "code,a\n10,1\n1A,0\n20,1\nFF,1\n30,0\n").success().stderr("");
    let only_a = [&POSITIVE[..], &["--variables=a"]].concat();
    dpainf(&only_a, "level,a\n0,1\n1,0\nl,1\n0,1\n1,0\n").success().stderr("");
}

#[test]
fn a_row_without_values_is_a_step() {
    for (table, word) in [
        ("a\n1.0\n\"\"\n1.0\n\"\"\n", "+ a; !a; a; !a; ...\n"),
        ("a,b\n,\n1,1\n,\n1,0\n", "+ !a&!b; a&b; !a&!b; a&!b; ...\n"),
    ] {
        dpainf(&POSITIVE, table).stdout(contains(word)).stderr(contains("has no value"));
    }
    dpainf(&POSITIVE, "a,b\n1,1\n,\n").stdout(contains("+ a&b; ...")).stderr(contains("skipped"));
}

#[test]
fn a_column_of_truth_values_is_never_a_clock() {
    assert_eq!(
        output(&POSITIVE, "t1,time_out\n0,no\n1,yes\n"),
        "AP: t1 time_out\n+ !t1&!time_out; t1&time_out; ...\n"
    );
}

#[test]
fn a_column_is_of_one_kind_in_all_files() {
    let names = |good: &str, bad: &str| {
        bash(&format!(
            "printf '{good}' > good; printf '{bad}' > bad
            dpainf convert --positive good --negative bad > one
            dpainf convert --positive bad --negative good | head -1 | tee first; head -1 one | cmp - first"
        ))
        .success()
    };
    names("time,a\\n0,1\\n1,0\\n2,0\\n", "time,a\\n0,1\\n2,1\\n1,0\\n")
        .stdout(contains("\"time = 0\""))
        .stderr(contains("bad:4: the column `time` goes back").and(contains("left out").not()));
    // Alone, the second file's column would be a Boolean.
    names("step,a\\n0,1\\n1,0\\n2,0\\n", "step,a\\n0,0\\n1,1\\n").stdout("AP: a\n");
    let long = String::from_iter((0..30).map(|time| format!("{time},1\\n")));
    names(&format!("time,a\\n{long}"), "time,a\\n5,0\\n4,1\\n")
        .stdout("AP: a\n")
        .stderr(contains("goes back"));
}

#[test]
fn the_events_of_a_log_may_be_any_lines() {
    for (log, has_note) in [
        ("put(x)\nget(x)\nput(y)\n", true),
        ("[a] up\n[b] up\n[a] down\n", false),
        ("{a} up\n{b} up\n{a} down\n", false),
        ("I|up\nW|slow disk\nE|down\n", true),
        ("a,up\nb,up\na,down\n", true),
        ("take 1\ngive 2\ntake 3\n", false),
    ] {
        let events = Vec::from_iter(log.lines().map(|line| format!("\"{line}\"")));
        let read = dpainf(&FINITE, log).stdout(contains(format!("+ {} ...\n", events.join(" "))));
        let notes = String::from_utf8_lossy(&read.get_output().stderr).into_owned();
        assert_eq!(notes.contains("read as an event log"), has_note, "{log}");
    }
    dpainf(&FINITE, "lock,n\nfree,1\nheld,2\n").stderr(contains("read as a table"));
    assert_eq!(output(&FINITE, "a(b)^w\nb(a)\n"), "alphabet: a b\n+ a(b)^w\n+ b(a)^w\n");
}

#[test]
fn other_formats_do_not_pass_for_a_log() {
    for (text, name) in [
        ("<!DOCTYPE html>\n<p>Not found</p>\n", "HTML"),
        ("m.qnt:2:3 - error: [QNT000] missing '='\n2: val\n\nerror: parsing failed\n", "Quint"),
        (" Error [QNT404]: Name 'x' not found\n\n  at m.qnt:2:3\n", "Quint"),
        ("spin: m.pml:1, Error: syntax error\n", "SPIN"),
        ("Traceback (most recent call last):\n  File \"a.py\"\nKeyError\n", "crash"),
        ("PK\u{3}\u{4}sheet\n", "binary"),
    ] {
        refused(&FINITE, text, name);
    }
}

#[test]
fn an_example_run_is_no_counterexample() {
    let found_nothing = "[ok] No violation found (1ms).\\n";
    for log in [
        format!("[State 0] {{ p: true }}\\n\\n{found_nothing}"),
        found_nothing.into(),
        r##"{"#meta": {"status": "ok"}, "vars": ["p"], "states": [{"p": true}]}"##.into(),
    ] {
        let script = format!(
            "printf '{log}' > log; echo '+ cycle{{!p}}' | dpainf learn --finite --teacher 'cat log' --stats"
        );
        bash(&script)
            .success()
            .stderr(contains("only sampled runs").and(contains("\"rounds\":1,")));
    }
    dpainf(
        &["convert", "--finite", "--negative", "-"],
        "[State 0] { p: true }\n[ok] No violation found",
    )
    .stderr(contains("has no counterexample"));
}

#[test]
fn a_string_of_quint_has_no_escapes() {
    let printed = "[State 0] { a: \"x\\n\", b: \"y\\\" }\n[violation] Found an issue";
    let itf = r#"{"vars": ["a", "b"], "states": [{"a": "x\\n", "b": "y\\"}]}"#;
    assert_eq!(output(&FINITE, printed), output(&FINITE, itf));
}

#[test]
fn a_behaviour_after_a_failure_of_tlc_is_refused() {
    let behaviour = "State 1: <Initial predicate>\np = TRUE\n\n1 states generated\n";
    for failure in [
        "Error: Evaluating invariant Safe failed.\nError: The behavior up to this point is:\n",
        "@!@!@STARTMSG 1000:1 @!@!@\nTLC threw an unexpected exception.\n@!@!@ENDMSG 1000 @!@!@\n",
    ] {
        refused(&FINITE, &format!("TLC2 Version 2\n{failure}{behaviour}"), "TLC failed");
    }
    let violation =
        "Error: Invariant Safe is violated.\nError: The behavior up to this point is:\n";
    dpainf(&FINITE, &format!("TLC2 Version 2\n{violation}{behaviour}")).success().stderr("");
}

#[test]
fn hundreds_of_events_are_written_with_aliases() {
    let script = "for sign in good bad; do
            for event in $(seq 2 700); do echo e$event; [ $sign = bad ] && echo e1; echo e7; echo --; done > $sign
        done
        logs='--finite --positive good --negative bad'
        dpainf learn -q --effort 0.01 $logs > learned; dpainf check $logs learned
        dpainf normalize learned | dpainf equiv learned; test $(wc -c < learned) -lt 300000; grep -c @letter learned";
    bash(script).success();
}

/// These files show the habits of many tools, and the fuzzer is run only now and then.
#[test]
fn every_table_among_the_seeds_of_the_fuzzer_is_read() {
    let seeds = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("fuzz/seeds");
    let mut tables = 0;
    for entry in seeds.read_dir().unwrap().map(Result::unwrap) {
        if entry.file_name().to_string_lossy().starts_with("steps") {
            let sample = output(&POSITIVE, &crate::read(&entry.path()));
            assert!(sample.starts_with("AP: "), "{entry:?}");
            tables += 1;
        }
    }
    assert!(tables > 1);
}
