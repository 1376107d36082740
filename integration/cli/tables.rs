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
        "Date,go,busy\n-,,\n2024-01-31,1,0\n2024-02-01,0,1\n2024-02-02,1,1\n",
        "time,go,busy\n0,1,0\n,,\n2,0,1\n3,1,1\n,,\n",
        "go,busy\n1,0\n,\n\n0,1\n1,1\n",
        "go, busy\n1, \"0\"\n0, \"1\"\n1, \"1\"\n",
        "time,go,busy\n0,1,0\n1,0,1\n2,1,1\nTotal,2,2\n",
        "date,time,go,busy\n31.1.2024,23:59,1,0\n1.2.2024,0:00,0,1\n1.2.2024,0:01,1,1\n",
        "when,go,busy\n1/31/2024 11:00 AM,1,0\n1/31/2024 1:00 PM,0,1\n2/1/2024 9:00 AM,1,1\n",
        "Sample in Buffer,Sample in Window,TRIGGER,go,busy\nRadix - UNSIGNED,UNSIGNED,UNSIGNED,HEX,BINARY\n\
         0,0,0,1,0\n1,1,1,0,1\n2,2,0,1,1\n",
        "{\"go\": true, \"busy\": 0}\n\n{\"busy\": 1, \"go\": false}\n{\"go\": true, \"busy\": 1}",
        "[\n {\"go\": 1, \"busy\": 0},\n {\"go\": 0, \"busy\": 1},\n {\"go\": 1, \"busy\": 1}\n]\n",
        "// run 7\n{\"go\": 1, \"busy\": 0}\n{\"go\": 0, \"busy\": 1}\n{\"go\": 1, \"busy\": 1}\n",
        "```csv\ngo,busy\n1,0\n0,1\n1,1\n```\n",
        "| go | busy |\n|---|---|\n| 1 | 0 |\n| 0 | 1 |\n| 1 | 1 |\n",
    ] {
        for command in [&POSITIVE[..], &FINITE] {
            let read = dpainf(command, table).stderr("");
            read.stdout("AP: go busy\n+ go&!busy; !go&busy; go&busy; ...\n");
        }
    }
    refused(&POSITIVE, "1.5 2\n2.5 3\n", "no row names the variables");
}

#[test]
fn a_step_that_looks_unusual_is_not_taken_for_units_or_a_header() {
    for (table, steps) in [
        ("a,b\nx,x\n0,1\n1,1\n", 3),
        ("# go,level\n1.0e+00,2.5e+00\n0.0e+00,nan\n", 2),
        ("t,u\ns,V\n0,nan\n1,NaN\n2,7\n", 3),
        ("a,b\n-,-\n0,-\n1,1\n", 3),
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
fn thousands_and_decimal_marks_are_read_as_the_file_shows_them() {
    let values = |table: &str, flags: &[&str]| {
        let words = output(&[&POSITIVE[..], &["--variables=n"], flags].concat(), table);
        words.lines().next().unwrap().replace("n = ", "").replace('"', "")
    };
    for (table, read) in [
        ("n;a\n900;1\n1 200;0\n", "AP: 1200 900"),
        ("n;a\n9,5;1\n1.200;0\n", "AP: 1200 9.5"),
        ("n;a\n900;0,5\n1.200;0\n", "AP: 1200 900"),
        ("n;a\n900;1\n1,200;0\n", "AP: 1.2 900"),
        ("n,a\n900,1\n1.200,0\n", "AP: 1.2 900"),
        ("n,a\n9.5,1\n\"1,200\",0\n", "AP: 1200 9.5"),
        ("n,a\n−１．５,1\n1'200,0\n", "AP: -1.5 1200"),
    ] {
        assert_eq!(values(table, &[]), read, "{table}");
    }
    let in_doubt = "n;a\n900;1\n1.200;0\n";
    refused(&POSITIVE, in_doubt, "<stdin>:3:1: `1.200`").stderr(contains("--decimal-mark"));
    assert_eq!(values(in_doubt, &["--decimal-mark=point"]), "AP: 1.2 900");
    refused(&POSITIVE, "n;a\n1,5;1\n1.25;0\n", "another decimal mark");
}

#[test]
fn a_table_with_two_readings_is_refused_until_a_flag_decides() {
    let one_run = "AP: a b\n+ a&!b; !a&b; a&b; ...\n";
    let two_runs = "AP: a b\n+ a&b; ...\n+ a&!b; !a&b; ...\n";
    for (table, cause, flags, read) in [
        ("a,b\nERR,FAIL\n1,0\n0,1\n1,1\n", ":2:1: this row has text", "--unit-rows=1", one_run),
        ("a,b\n-,-\n1,0\n0,1\n1,1\n", ":2:1: this row has only dashes", "--unit-rows=1", one_run),
        ("a,b\n1,0\n0,1\na,b\n1,1\n", ":4:1: the header comes again", "--case=none", one_run),
        (
            "time,a,b\n1,1,0\n2,0,1\ntime,a,b\n3,1,1\n",
            "header comes again",
            "--case=header",
            two_runs,
        ),
        (
            "job_id,a,b\nA,1,0\nB,1,1\nA,0,1\n",
            "`job_id` may name the run",
            "--case=job_id",
            two_runs,
        ),
        ("trace,a,b\n0,1,0\n1,1,1\n0,0,1\n", "`trace` may name the run", "--case=trace", two_runs),
        ("time,a,b\n3,1,1\n1,1,0\n2,0,1\n", ":3:1: the time in", "--time=time", one_run),
        ("time,a,b\n3,1,0\n1,0,1\n2,1,1\n", "runs backwards", "--time=none", one_run),
        ("step,a,b\n4,1,1\n3,0,1\n2,1,0\n", "runs backwards", "--time=step", one_run),
        (
            "on,a,b\n1 Feb 2024,1,1\n31 Jan 2024,0,1\n30 Jan 2024,1,0\n",
            "backwards",
            "--time=on",
            one_run,
        ),
        ("time,a,b\n1,1,0\nlate,0,1\n3,1,1\n", "`late` in the column", "--time=none", one_run),
    ] {
        refused(&POSITIVE, table, cause).stderr(contains(flags.split('=').next().unwrap()));
        assert_eq!(output(&[&POSITIVE[..], &[flags]].concat(), table), read, "{table}");
    }
    for table in [
        "time,a,b\n1,1,0\n2,0,1\ntime,a,b\n0,1,1\n",
        "trace,a,b\n0,1,0\n0,0,1\n1,1,1\n",
        "case:concept:name,time:timestamp,a,b\nx,13/1/2024,0,1\ny,1/1/2024,1,1\nx,2/1/2024,1,0\n",
    ] {
        dpainf(&POSITIVE, table).stderr("").stdout(two_runs);
    }
    let dates = "case:concept:name,time:timestamp,a\nx,1/2/2024,0\nx,2/1/2024,1\n";
    refused(&POSITIVE, dates, "begin with the day or the month");
}

#[test]
fn the_only_cell_of_a_row_may_be_empty() {
    assert_eq!(output(&POSITIVE, "a\n1.0\n\"\"\n0.0\n"), "AP: a\n+ a; 1; !a; ...\n");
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
    names("step,a\\n0,1\\n1,0\\n2,0\\n", "step,a\\n0,1\\n2,1\\n1,0\\n")
        .stdout(contains("\"step = 0\""));
    // Alone, the second file's column would be a Boolean.
    names("step,a\\n0,1\\n1,0\\n2,0\\n", "step,a\\n0,0\\n1,1\\n").stdout("AP: a\n");
}

#[test]
fn the_events_of_a_log_may_be_any_lines() {
    for (log, may_be_table) in [
        ("put(x)\nget(x)\nput(y)\n", false),
        ("[a] up\n[b] up\n[a] down\n", false),
        ("{a} up\n{b} up\n{a} down\n", false),
        ("I|up\nW|slow disk\nE|down\n", true),
        ("a,up\nb,up\na,down\n", true),
        ("take 1\ngive 2\ntake 3\n", false),
    ] {
        let mut text = log.to_owned();
        if may_be_table {
            refused(&FINITE, log, "may be a table of steps, or a log");
            text += "--\n";
        }
        let events = Vec::from_iter(log.lines().map(|line| format!("\"{line}\"")));
        dpainf(&FINITE, &text).stderr("").stdout(contains(format!("+ {} ...\n", events.join(" "))));
    }
    dpainf(&FINITE, "lock,n\nfree,1\nheld,2\n").stderr("").stdout(contains("lock = free"));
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
