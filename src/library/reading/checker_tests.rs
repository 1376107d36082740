use automata::{Error, Result};
use samples::Sample;

use super::sample_reader::SampleReader;
use super::tests::parsed;

const NUSMV: &str = include_str!("../../../fuzz/seeds/nusmv.txt");
const TLC: &str = include_str!("../../../fuzz/seeds/tlc.txt");
const ITF: &str = include_str!("../../../fuzz/seeds/itf.json");
const NUSMV_XML: &str = include_str!("../../../fuzz/seeds/nusmv.xml");
const TLC_JSON: &str = include_str!("../../../fuzz/seeds/tlc.json");
const APALACHE: &str = include_str!("../../../fuzz/seeds/apalache.json");
const SPIN: &str = include_str!("../../../fuzz/seeds/spin.txt");

fn warnings(text: &str) -> String {
    let mut reader = SampleReader { allows_empty: true, ..SampleReader::default() };
    reader.add_unsigned("log", text.as_bytes(), false).unwrap();
    format!("{:?}", reader.finish().unwrap().1)
}

/// A behaviour of TLC in which `x` takes these `values`.
fn behaviour(values: &[&str]) -> String {
    let states = (1..).zip(values).map(|(n, value)| format!("State {n}: <Next>\nx = {value}\n\n"));
    String::from_iter(states) + "Back to state 1: <Next>\n"
}

fn read(text: &str, variables: &[&str]) -> Result<Sample> {
    let mut reader = SampleReader {
        variables: variables.iter().map(|&name| name.into()).collect(),
        ..SampleReader::default()
    };
    reader.add_unsigned("log", text.as_bytes(), false)?;
    Ok(reader.finish()?.0.0)
}

/// The true names of each letter, with `|` before the loop.
fn words(text: &str, variables: &[&str]) -> Vec<String> {
    let spelled =
        |part: Vec<Vec<&str>>| Vec::from_iter(part.iter().map(|l| l.join(" & "))).join("; ");
    let sample = read(text, variables).unwrap();
    let words = sample
        .words()
        .map(|(_, word)| format!("{} | {}", spelled(word.spoke()), spelled(word.cycle())));
    words.collect()
}

fn fault(text: &str) -> (usize, String) {
    match read(text, &[]).and_then(|sample| sample.to_text()) {
        Err(Error::Input(fault)) => (fault.line, fault.cause),
        other => panic!("{other:?}"),
    }
}

#[test]
fn nusmv_inputs_belong_to_the_state_before_and_the_first_loop_counts() {
    let mut found = words(NUSMV, &[]);
    found.sort();
    let on = "mode = idle & lamp.on";
    assert_eq!(found, [" | mode = busy".into(), format!("mode = idle & req | {on}; {on} & req")]);
    assert_eq!(read(NUSMV, &["req", "lamp"]).unwrap().names(), ["lamp.on", "req"]);
    assert_eq!(words(&NUSMV.replace('\n', "\r\n"), &[]), words(NUSMV, &[]));
}

#[test]
fn nusmv_skips_a_loop_that_satisfies_the_specification() {
    let log = |specification: &str| {
        let states = "-- Loop starts here\n-> State: 1.1 <-\n-> Input: 1.2 <-\nk = down\n\
                      -- Loop starts here\n-> State: 1.2 <-\n-> Input: 1.3 <-\nk = up\n-> State: 1.3 <-";
        format!("-- specification {specification} is false\n{states}")
    };
    assert_eq!(words(&log(" F !( X k = up) "), &[]), ["k = down | k = up"]);
    for other in
        ["F G k = up", "H k = up", "G F k = down IN sub", "F !(X k = up", "k + 1 = 2", ")("]
    {
        match other {
            "F G k = up" => assert_eq!(words(&log(other), &[]), [" | k = down; k = up"]),
            _ => assert!(fault(&log(other)).1.contains("several loops"), "{other}"),
        }
    }
}

#[test]
fn colour_codes_and_no_break_spaces_hide_no_line() {
    let coloured: fn(&str) -> String = |line| format!("\u{1B}[1;32m{line}\u{1B}[m\u{1B}[K");
    let unbroken = |line: &str| line.replace(' ', "\u{A0}");
    let changes =
        [(NUSMV, coloured), (TLC, coloured), (ITF, coloured), (NUSMV, unbroken), (TLC, unbroken)];
    for (log, change) in changes {
        for only in (0..log.lines().count()).map(Some).chain([None]) {
            let changed = log.lines().enumerate().map(|(number, line)| {
                if only.is_none_or(|only| only == number) { change(line) } else { line.into() }
            });
            assert_eq!(
                words(&Vec::from_iter(changed).join("\n"), &[]),
                words(log, &[]),
                "{only:?}"
            );
        }
    }
}

#[test]
fn tlc_values_lose_their_layout_and_last_until_changed() {
    let queue = "queue = <<1, [to |-> \"a >\"]>>";
    let expected =
        format!("mode = idle & {queue} | mode = busy & {queue} & req; mode = busy & {queue}");
    assert_eq!(words(TLC, &[]), [expected]);
    let back = TLC.lines().find(|line| line.starts_with("Back")).unwrap();
    assert_eq!(words(&TLC.replace(back, "State 4: Stuttering"), &["req"]), ["; req | "]);
    let for_tools = TLC
        .replace(back, "2: Back to state: <Ask>")
        .replace("State ", "@!@!@STARTMSG 2217:4 @!@!@\n");
    assert_eq!(words(&for_tools, &[]), words(TLC, &[]));
    assert_eq!(
        words("State 1: <Initial predicate>\nx = 0\n\nState 2: Stuttering", &[]),
        [" | x = 0"]
    );
}

#[test]
fn itf_values_have_one_spelling() {
    let map = "seen = (\"a\" :> [x |-> 1] @@ \"b\" :> <<TRUE>>)";
    let expected = format!(
        "mode = idle & seen = {{1, 2}} | req & mode = Busy & seen = {{1, 2}}; mode = idle & {map}"
    );
    assert_eq!(words(ITF, &[]), [expected]);
    assert_eq!(
        words(&format!("{ITF}{}", ITF.replace("\"loop\": 1", "\"loop\": 2")), &["req"]).len(),
        2
    );
}

#[test]
fn faults_have_their_line_and_cause() {
    let states = (1..1100).map(|n| format!("-> State: 1.{n} <-\nx = {}\n", n % 1098));
    let many = format!("-- Loop starts here\n{}", String::from_iter(states));
    for (text, line, cause) in [
        (NUSMV.replace("-- Loop starts here", ""), 6, "no loop"),
        (NUSMV.replace("  -> State: 1.4 <-\n", ""), 6, "cut off"),
        (NUSMV.replace("1.4 <-\n--", "1.4 <-\nmode = busy\n--"), 6, "not the first of its loop"),
        (NUSMV.replace("State: 1.3", "State: 1.7"), 17, "does not follow"),
        ("-- specification G p is false".into(), 1, "no trace"),
        ("-- specification G p is true".into(), 1, "all properties hold"),
        (many, 2, "limit of 1024"),
        (TLC.replace("Back to", "Gone to"), 4, "no loop"),
        (TLC.replace("state 2:", "state 4:"), 18, "no state 4"),
        (TLC.replace("] >>", "]"), 6, "never ends"),
        (TLC.replace("/\\ req = TRUE", "/\\ req"), 13, "expected"),
        (TLC.replace("req = TRUE", "req = TRUEmake: done"), 13, "no value of TLC"),
        (TLC.replace("/\\ req = TRUE", "make: /\\ req = TRUE"), 13, "expected"),
        (NUSMV.replace("on = TRUE", "on = TRUEmake"), 13, "expected"),
        (NUSMV.replace("    lamp.on = TRUE", "make:    lamp.on = TRUE"), 13, "expected"),
        (NUSMV.replace("mode = idle\n", "mode = idle\nCC = gcc\n"), 8, "expected"),
        (format!("{NUSMV}-- Loop starts here\n-> State: 3.1 <-\nx = 1"), 29, "cut off"),
        ("-- cannot prove the invariant p  is true or false".into(), 1, "undecided"),
        ("-- specification p  is true\n-- LTL specification q  is unknown".into(), 2, "undecided"),
        (NUSMV_XML.replace(" 2 ", "  "), 2, "no loop"),
        (NUSMV_XML.replace(" 2 ", "1"), 2, "not the first of its loop"),
        (NUSMV_XML.replace(" 2 ", "2 ,9"), 16, "no state `9`"),
        (NUSMV_XML.replace("</counter-example>", ""), 2, "cut off"),
        (TLC_JSON.replace("\"Stay\"}, [2", "\"Stay\"}, [3"), 1, "no loop"),
        (APALACHE.replace("Loop\": true", "Loop\": false"), 1, "no loop"),
        (APALACHE.replace("\"1\"", "\"5\""), 5, "not the first of its loop"),
        (SPIN.replace("<<<<<", ""), 1, "no loop"),
        (SPIN.replace("spin: trail", ""), 1, "cut off"),
        (SPIN.replace("]\n\t\tready = 1", "]").replace("ready", "t.f"), 1, "all values of `t.f`"),
        (format!("\ttransition failed\n{SPIN}"), 1, "faithfully"),
        (ITF.replace("\"loop\": 1,", ""), 1, "no loop"),
        (ITF.replace("\"loop\": 1", "\"loop\": 3"), 1, "cannot start at `3`"),
        (ITF.replace("\"req\": true,", ""), 3, "no value for `req`"),
        (ITF.replace("#map", "#unserializable"), 4, "no value of ITF"),
        (ITF.replace("]}\n", ""), 4, "bad JSON"),
        ("(a)^w\n+ (b)^w".into(), 2, "other sign"),
    ] {
        let found = fault(&text);
        assert!(found.0 == line && found.1.contains(cause), "{found:?} for {cause}");
    }
    assert!(read(NUSMV, &["lam"]).unwrap_err().to_string().contains("no variable `lam`"));
}

#[test]
fn traces_need_a_sign_and_samples_that_resemble_them_still_open() {
    for text in [NUSMV, NUSMV_XML, TLC, TLC_JSON, ITF, SPIN] {
        assert!(parsed(text).unwrap_err().to_string().contains("the option `positive`"));
    }
    let json = r#"{"ap": ["vars", "states"], "positive": ["cycle{vars}"]}"#;
    assert_eq!(parsed(json).unwrap().len(), 1);
    assert_eq!(parsed("# -> State: 1.1 <-\n+ (a)^w").unwrap().len(), 1);
}

#[test]
fn each_format_has_its_own_way_to_close_the_loop() {
    assert_eq!(words(NUSMV_XML, &[]), ["mode = idle & a<b & req | mode = busy"]);
    assert_eq!(words(&format!("*** This is NuSMV\n{NUSMV_XML}bye"), &[]), words(NUSMV_XML, &[]));
    assert_eq!(words(TLC_JSON, &["pc[t1]", "q[1]"]), ["pc[t1] = idle | pc[t1] = wait & q[1] = 7"]);
    assert_eq!(words(APALACHE, &[]), ["n = 0 | n = 1; n = 2"]);
    let late = read(&SPIN.replace("ready = 1", "ready = 0"), &["ready"]).unwrap();
    assert_eq!(crate::Sample::view(&late).to_text().unwrap(), "AP: ready\n- 1; cycle{!ready}\n");
    assert_eq!(words(SPIN, &[]), ["up & n = 2 | up & ready & n = 2; ready & n = 2"]);
}

#[test]
fn a_log_cut_at_any_line_gives_no_word_that_the_whole_one_lacks() {
    for log in [NUSMV, NUSMV_XML, TLC, SPIN] {
        let whole = words(log, &[]);
        let lines = Vec::from_iter(log.split_inclusive('\n'));
        for cut in (1..lines.len()).map(|length| lines[..length].concat()) {
            // The first of these traces passes its loop's start again, so a part of it is a lasso too.
            let is_doubted = read(&cut, &[]).is_err() || warnings(&cut).contains("cut off");
            assert!(
                is_doubted
                    || words(&cut, &[]).iter().all(|word| whole.contains(word))
                    || cut.ends_with("1.3 <-\n"),
                "{cut}"
            );
        }
    }
}

#[test]
fn a_stray_line_anywhere_changes_no_word() {
    for log in [NUSMV, TLC, SPIN] {
        let lines = Vec::from_iter(log.split_inclusive('\n'));
        for stray in
            ["make: warning: clock skew\n", "CC = gcc\n", "Progress(3) at 12:00: 9 states\n"]
        {
            for place in 0..=lines.len() {
                let text = [&lines[..place], &[stray], &lines[place..]].concat().concat();
                assert!(
                    read(&text, &[]).is_err() || words(&text, &[]) == words(log, &[]),
                    "{text}"
                );
            }
        }
    }
}

#[test]
fn equal_values_of_tlc_are_one_proposition() {
    let propositions = |values: &[&str]| read(&behaviour(values), &[]).unwrap().names().len();
    let hundreds =
        format!("{{{}}}", Vec::from_iter((1..=300).rev().map(|n| n.to_string())).join(", "));
    for values in [
        &["1..2", "{2, 1}", "{1, 2, 1}"][..],
        &["{}", "3..2"],
        &["1..300", &hundreds],
        &["<<{10, 9}, \"a\">>", "(2 :> \"a\" @@ 1 :> 9..10)"],
        &["[a |-> 1, b |-> <<>>]", "(\"b\" :> <<>> @@ \"a\" :> 1)", "[b |-> << >>, a |-> 1]"],
        &["{(p :> {-1, 0} @@ q :> {})}", "{(q :> {} @@ p :> -1..0)}"],
        &["SUBSET {1}", "SUBSET  {1}"],
    ] {
        assert_eq!(propositions(values), 1, "{values:?}");
    }
    assert_eq!(
        propositions(&["<<1, 2>>", "<<2, 1>>", "{1, 2}", "\"1\"", "1", "{1, \"a\", 3}", "1..3"]),
        7
    );
}

#[test]
fn parts_of_values_can_be_selected() {
    let log = behaviour(&[
        "[a |-> <<TRUE>>, f |-> (<<1, 2>> :> on)]",
        "[a |-> <<>>, f |-> (<<1, 2>> :> off)]",
    ]);
    assert_eq!(words(&log, &["x[\"a\"][1]"]), [" | x[\"a\"][1]; "]);
    assert_eq!(words(&log, &["x.f[1", "2]"]), [" | x.f[1,2] = on; x.f[1,2] = off"]);
    assert!(read(&log, &["x.b"]).unwrap_err().to_string().contains("no variable `x.b`"));
}

#[test]
fn a_trace_without_a_loop_beside_lassos_is_read_if_good_and_refused_if_bad() {
    for (finite, log) in [
        ("-> State: 9.1 <-\n    mode = lost\n", NUSMV),
        ("State 1: <Init>\n/\\ mode = \"lost\"\n\n", TLC),
        ("{\"vars\": [\"mode\"], \"states\": [{\"mode\": \"lost\"}]}", ITF),
    ] {
        let mixed = format!("{finite}{log}");
        assert!(matches!(fault(&mixed), (1, cause) if cause.contains("has no loop")));
        let mut reader = SampleReader::default();
        reader.add_unsigned("log", mixed.as_bytes(), true).unwrap();
        assert_eq!(reader.finish().unwrap().0.len(), read(log, &[]).unwrap().len() + 1);
    }
}

#[test]
fn a_bound_counts_until_its_search_has_a_result() {
    let bounds =
        "-- no counterexample found with bound 0\n-- no counterexample found with bound 1\n";
    assert!(warnings(&format!("{bounds}-- specification q  is true")).contains("up to bound 1"));
    assert!(!warnings(&format!("{bounds}{NUSMV}")).contains("bound"));
    assert!(warnings(&format!("{bounds}{bounds}{NUSMV}")).contains("up to bound 1"));
    assert_eq!(
        warnings("-- no proof or counterexample found with bound 0\n-- invariant p  is true"),
        "[]"
    );
}

#[test]
fn a_number_of_spin_is_one_in_every_replay() {
    let mut reader = SampleReader::default();
    for text in [&SPIN.replace("n = 2", "n = 1"), SPIN] {
        reader.add_unsigned("replay", text.as_bytes(), false).unwrap();
    }
    assert_eq!(reader.finish().unwrap().0.names(), ["n = 1", "n = 2", "ready", "up"]);
}
