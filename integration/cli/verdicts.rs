//! No verdict of `check` rests on a guess: types, unknown values, names and the four outcomes.

use predicates::prelude::*;
use predicates::str::contains;
use serde_json::{Value, json};

use crate::{bash, dpainf, output, stdout};

/// `flags` are parted by commas.
fn check(flags: &str, rule: &str, run: &str) -> assert_cmd::assert::Assert {
    let flags = Vec::from_iter(flags.split_terminator(", "));
    dpainf(&[&["check", "--positive", "-", "-f", rule], &flags[..]].concat(), run)
}

/// A waveform with these declarations beside its clock, and these changes before each rising edge.
fn waveform(declarations: &str, steps: &[&str]) -> String {
    let step = |(step, changes): (usize, &&str)| {
        format!("#{}\n0!\n{changes}\n#{}\n1!\n", 2 * step, 2 * step + 1)
    };
    let body = String::from_iter(steps.iter().enumerate().map(step));
    format!(
        "$scope module top $end $var reg 1 ! clk $end {declarations} $upscope $end $enddefinitions $end\n{body}"
    )
}

const RUN: &str = "req,ack,err\n1,0,0\n0,1,0\n1,0,0\n1,0,0\n";

#[test]
fn each_rule_has_one_of_four_outcomes() {
    for (rule, outcome, tested, broken) in [
        ("G!err", "holds", 4, 0),
        ("G(ack -> X req)", "holds", 1, 0),
        ("G(req -> X(req | ack))", "holds", 3, 0),
        ("!err W (req & ack)", "holds", 1, 0),
        ("G(req -> X ack)", "broken", 3, 1),
        ("G(req -> F ack)", "pending", 3, 0),
        ("G((req -> X F[0:1] (ack | req)))", "pending", 3, 0),
        ("G(req -> (req U ack))", "pending", 3, 0),
        ("!G!err", "pending", 1, 0),
        ("G(err -> F ack)", "untested", 0, 0),
        ("[]((req && ack) -> err)", "untested", 0, 0),
    ] {
        let done = check("--json", rule, RUN).code(i32::from(broken > 0));
        let report: Value = serde_json::from_str(&stdout(&done)).unwrap();
        let expected = json!([{"rule": rule, "outcome": outcome, "tested": tested, "broken": broken, "unknown": 0}]);
        assert_eq!(report["rules"], expected);
        let strict = check("--strict, -q", rule, RUN).code(i32::from(outcome != "holds"));
        let said = String::from_utf8_lossy(&strict.get_output().stderr).into_owned();
        assert_eq!(said.contains(outcome), ["pending", "untested"].contains(&outcome), "{rule}");
    }
    check("", "X G(req -> F ack)", RUN).stderr(contains("<stdin>:4: step 2: "));
    check("--ltlf", "G(req -> F ack)", RUN).code(1).stderr("");
    let log = "open\nclose\n--\nopen\nclose\n--\nread\n--\n";
    check("--ltlf, --json", "G(open -> F close)", log).stdout(contains(r#""holds","tested":2"#));
}

#[test]
fn arithmetic_is_exact_at_any_size() {
    let huge = "1".repeat(60);
    for (rule, table) in [
        (r#"G "b - a = 0.008""#, "a,b\n1700000000.100,1700000000.108\n"),
        (r#"G "a + b = 0.3""#, "a,b\n0.1,0.2\n"),
        (r#"G("a > 1e20" & "b < -1e400")"#, "a,b\n1.000000000000000000001e20,-inf\n"),
        (r#"G("a = 255" & "b = 8'hff")"#, "a,b\n0xff,0b11111111\n"),
        (&format!(r#"G("a - b = 1" & "a = {huge}")"#), &format!("a,b\n{huge},{}0\n", &huge[1..])),
    ] {
        check("", rule, table).success().stderr("");
        check("", &format!("!({rule})"), table).code(0).stderr(contains("pending"));
        check("--ltlf", &format!("!({rule})"), table).code(1);
    }
}

#[test]
fn a_text_is_no_number_and_no_truth_value() {
    let table = "volt,mode,id\n12,on,A1\n70 V,off,007\n11,on,7\n";
    for (rule, cause) in [
        (r#"G "volt < 60""#, "uses `volt` as a number, but at <stdin>:3 it is the text `70 V`"),
        ("G mode", "uses `mode` as a truth value, but at <stdin>:2 it is the text `on`"),
        (r#"G!"mode[0]""#, "as an integer"),
        (r#"G!"volt = 70""#, "but `70 V` does"),
        (r#"G!"mode = on | mode = off""#, "looks like a formula"),
    ] {
        check("", rule, table).code(2).stderr(contains(cause));
    }
    check("", r#"X G "id != prev(id)" & X!"id = 7" & "mode = 'on'""#, table).success();
}

#[test]
fn an_unknown_value_breaks_no_rule_but_a_variable_must_be_known_once() {
    let table = "level,mode,err\n5,a,\n,,x\n7,a,NA\n";
    for rule in [r#"G "level <= 9""#, r#"G!"level > 9""#, r#"G "mode = a""#] {
        check("", rule, table)
            .success()
            .stderr(contains("<stdin>:3: step 1: ").and(contains("unknown")));
    }
    check("", "G!err", table).code(2).stderr(contains("`err`, which is unknown in every step"));
    check("", r#"G!"err = 1""#, table).code(2).stderr(contains("unknown in every step"));
    check("", r#"G!"alarm = fire""#, "alarm,a\nnone,1\nnone,0\n").success().stderr("");
    let negative = ["check", "--negative", "-", "-f", "G ok"];
    dpainf(&negative, "ok,b\n1,0\n,0\n").code(1).stdout(contains("breaks no rule"));
    // The bad run is bad whatever `a` was, so only `b` can be to blame.
    bash(
        "printf 'a,b\\n1,0\\n1,0\\n' > good.csv; printf 'a,b\\n1,0\\n,1\\n' > bad.csv
         for flags in '' --emit=rules '--mine --emit=rules'; do
           dpainf learn $flags --positive good.csv --negative bad.csv > answer
           dpainf check --positive good.csv --negative bad.csv answer
         done",
    )
    .success();
}

#[test]
fn a_vector_keeps_its_range_its_known_bits_and_its_sign() {
    let declarations =
        "$var reg 4 a high [7:4] $end $var reg 4 b up [0:3] $end $var reg 200 c key [199:0] $end";
    let key = format!("b1{} c", "0".repeat(199));
    let run = waveform(declarations, &[&format!("b1000 a b1x00 b {key}")]);
    for (flags, rule) in [
        ("", r#""high[7]" & !"high[4]" & "high = 8""#),
        ("", r#""up[0]" & "up >= 8" & "up <= 12" & "up != 9" & "up + high > 15""#),
        ("", r#""key[199]" & "key > 8e59" & "key < 9e59""#),
        ("--signed=high,up,key", r#""high = -8" & "up <= -4" & "key < -8e59""#),
    ] {
        check(flags, rule, &run).success().stderr("");
        check(flags, &format!("!({rule})"), &run).code(1);
    }
    for rule in [r#""up = 8""#, r#"!"up = 8""#] {
        check("", rule, &run).success().stderr(contains("unknown"));
    }
    for (flags, rule, cause) in [
        ("", r#""high[3]""#, "which has the bits [7:4]"),
        ("", r#""up[1]""#, "unknown in every step"),
        ("", r#""high > -3""#, "--signed"),
        ("", r#"!"high < 0""#, "--signed"),
        ("--signed=hihg", "high", "no such vector"),
    ] {
        check(flags, rule, &run).code(2).stderr(contains(cause));
    }
}

#[test]
fn a_bit_must_have_one_place_in_all_files() {
    let run = |width: u32, range: &str, digits: &str| {
        waveform(&format!("$var reg {width} a bus {range} $end"), &[&format!("b{digits} a")])
    };
    let folder = tempfile::tempdir().unwrap();
    let first = folder.path().join("first.vcd");
    std::fs::write(&first, run(8, "[7:0]", "0")).unwrap();
    let flags = format!("--positive={}", first.display());
    check(&flags, r#"G!"bus[0]""#, &run(8, "[0:7]", "10000000"))
        .code(2)
        .stderr(contains("[0:7] in one file and [7:0] in another"));
    let narrow = run(4, "[3:0]", "1000");
    check(&flags, r#"G!"bus[3]""#, &narrow).code(1);
    check(&flags, r#"G "bus < 9""#, &narrow).success();
    check(&flags, r#"G!"bus[7]""#, &narrow).code(2).stderr(contains("[3:0] in another"));
    check(&flags, r#"G "bus > -3""#, &narrow).code(2).stderr(contains("--signed"));
}

#[test]
fn a_waveform_may_have_events_strings_and_many_signals() {
    let many = String::from_iter((0..2000).map(|n| format!("$var wire 1 w{n} w{n} $end ")));
    let declarations = format!(
        "$var event 1 e done $end $var string 1 s state $end $var string 1 t go $end {many}"
    );
    let run = waveform(
        &declarations,
        &["$dumpvars 1e $end sIDLE/0 s sfalse t", "1e sRUN/1 s strue t", ""],
    );
    let rule = r#"!done & X done & XX!done & G(go <-> "state = RUN") & G(!go <-> "state = 0")"#;
    check("--strict", rule, &run).success();
    check("", r#"G!"state = RUN/1""#, &run).code(1);
}

#[test]
fn signals_that_are_named_like_a_clock_must_rise_together() {
    let declarations =
        "$var reg 1 a err $end $scope module fast $end $var wire 1 c clk $end $upscope $end";
    let run = |edge: &str| waveform(declarations, &["0a 0c"]) + edge + "#2\n";
    check("", "G!err", &run("1c\n")).success();
    check("", "G!err", &run("")).code(2).stderr(contains("`top.clk` and `top.fast.clk`"));
    check("--clock=clk", "G!err", &run("")).success();
}

#[test]
fn a_name_must_mean_something() {
    let log = "start\nFail\ndisk full\nstop\n--\n";
    for (rule, near) in
        [("G!Fail", "Fail"), ("G!fail", "Fail"), ("G!stpo", "stop"), ("G!full", "disk full")]
    {
        check("--ltlf", rule, log).code(2).stderr(contains(format!("`{near}` does; --absent")));
    }
    check("--ltlf", "G!crash", log).success().stderr("");
    check("--ltlf, --absent=fail", "G!fail", log).success();
    check("--ltlf", r#"G!fail & F "Fail""#, log).success();
    check("--ltlf", r#"G!"level > 3""#, log).code(2).stderr(contains("no such variable"));
    check("--ltlf", r#"G(stop -> !"prev(disk full)")"#, log).code(1);
    check("", r#"G("mode = idle" -> up)"#, "mode,up\nidle,1\nIDLE,0\n")
        .code(2)
        .stderr(contains("spelling `IDLE`"));
    check("", "G!err", "Time,ERR\n0,0\n1,1\n").code(1);
    let words = "AP: req error\n+ cycle{req&error}\n";
    for command in ["check", "classify"] {
        dpainf(&[command, "-f", "G!eror"], words).code(2).stderr(contains("lists only req, error"));
        dpainf(&[command, "-f", "G!eror", "--absent=eror"], words).success();
        let of_values = "AP: \"mode = idle\"\n+ cycle{\"mode = idle\"}\n";
        let misspelled = [command, "-f", r#"G!"mode = idel""#];
        dpainf(&misspelled, of_values).code(2).stderr(contains("`idle` does"));
        dpainf(&[&misspelled[..], &["--absent=idel"]].concat(), of_values).success();
    }
}

#[test]
fn flags_choose_the_events_of_a_log() {
    let event = |name, phase| {
        format!(
            r#"<event><string key="task" value="{name}"/><string key="phase" value="{phase}"/></event>"#
        )
    };
    let events =
        [event("review", "start"), event("review", "end"), event("decide", "end")].concat();
    let log = |classifiers| {
        format!(
            r#"<log>{classifiers}<trace><int key="cost" value="5"/>{events}</trace><trace/></log>"#
        )
    };
    let one = log(r#"<classifier name="Task" keys="task"/>"#);
    let two =
        log(r#"<classifier name="Task" keys="task"/><classifier name="Both" keys="task phase"/>"#);
    let once = r#"G(review -> X G!review) & G "case:cost = 5""#;
    check("", once, &one).code(1).stderr(contains("a run without any step"));
    check("--where=phase = end", once, &one).success();
    check("--where=phase = End", once, &one).code(2).stderr(contains("--where names `End`"));
    check("--where=phase = other", once, &one).code(2).stderr(contains("leaves no step"));
    check("", once, &two).code(2).stderr(contains("--activity"));
    check("--activity=Both", r#""review+start" & X "review+end""#, &two).success();
    check(
        "--activity=task, --where=phase = end",
        "review & X decide",
        "task,phase\nreview,start\nreview,end\ndecide,end\n",
    )
    .success();
    let lines = "open read close\nopen,read\n";
    check("--ltlf", "G(open -> F close)", lines).code(2);
    check("--ltlf, --run-per-line", "G(open -> F close)", lines)
        .code(1)
        .stdout(contains("<stdin>:2: step 1"));
}

#[test]
fn wide_integers_and_fine_decimals_are_mined() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut table = String::from("go,count,price\n");
    let mut count = 0_u32;
    for _ in 0..600 {
        let go = random.u32(..2);
        table += &format!("{go},1{count:050},1700000.{:09}\n", 125 * count);
        count += go;
    }
    let rules =
        output(&["learn", "--mine", "--emit=rules", "--effort=0.05", "--positive", "-"], &table);
    assert!(rules.contains(r#"G(go -> X "count = prev(count) + 1")"#), "{rules}");
    assert!(rules.contains(r#"G(go -> X "price = prev(price) + 0.000000125")"#), "{rules}");
}

#[test]
fn mined_rules_have_the_indices_the_clock_and_the_comments_of_their_target() {
    let mut random = fastrand::Rng::with_seed(2);
    let step = |_| {
        let bus = random.u8(..16);
        format!("b{bus:b} a {}b", bus >> 3)
    };
    let steps = Vec::from_iter((0..300).map(step));
    let declarations = "$var reg 4 a bus [4:7] $end $var reg 1 b top $end";
    let run = waveform(declarations, &Vec::from_iter(steps.iter().map(String::as_str)))
        .replace("clk", "aclk");
    let mined = |syntax| {
        output(
            &[
                "learn",
                "--mine",
                "--emit=rules",
                "--inputs=bus",
                "--effort=0.05",
                "--syntax",
                syntax,
                "--positive",
                "-",
            ],
            &run,
        )
    };
    assert!(mined("spot").contains(r#""bus[4]" <-> top"#), "{}", mined("spot"));
    assert!(output(&["convert", "--syntax=sva"], &mined("spot")).contains("@(posedge aclk)"));
    assert!(mined("nusmv").starts_with("-- ") && mined("spin").starts_with("/* "));
    assert_eq!(
        output(&["convert", "--syntax=nusmv"], r#"G(READ -> "Word")"#),
        "G(v_READ -> v_Word)\n"
    );
    assert_eq!(
        output(&["convert", "--syntax=spin"], "G(timeout -> run)"),
        "[](v_timeout -> v_run)\n"
    );
}
