use crate::error::{Error, Result};
use crate::library::SampleReader;
use crate::words::Sample;

const NUSMV: &str = include_str!("../../../../fuzz/seeds/nusmv.txt");
const TLC: &str = include_str!("../../../../fuzz/seeds/tlc.txt");
const ITF: &str = include_str!("../../../../fuzz/seeds/itf.json");

fn read(text: &str, variables: &[&str]) -> Result<Sample> {
    let mut reader = SampleReader::default();
    reader.variables = variables.iter().map(|&name| name.into()).collect();
    reader.add_unsigned("log", text.as_bytes(), false)?;
    Ok(reader.finish()?.0)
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
    match read(text, &[]) {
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
        assert_eq!(words(&log(other), &[]), [" | k = down; k = up"], "{other}");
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
    let many = String::from_iter((1..1100).map(|n| format!("-> State: 1.{n} <-\nx = {n}\n")));
    for (text, line, cause) in [
        (NUSMV.replace("-- Loop starts here", ""), 6, "no loop"),
        (NUSMV.replace("  -> State: 1.4 <-\n", ""), 6, "not the first of its loop"),
        (NUSMV.replace("1.4 <-\n--", "1.4 <-\nmode = busy\n--"), 6, "not the first of its loop"),
        (NUSMV.replace("State: 1.3", "State: 1.7"), 17, "does not follow"),
        ("-- specification G p is false".into(), 1, "no trace"),
        ("-- specification G p is true".into(), 1, "all properties hold"),
        (many, 2050, "limit of 1024"),
        (TLC.replace("Back to", "Gone to"), 4, "no loop"),
        (TLC.replace("state 2:", "state 4:"), 18, "no state 4"),
        (TLC.replace("] >>", "]"), 6, "never ends"),
        (TLC.replace("/\\ req = TRUE", "/\\ req"), 13, "expected"),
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
    for text in [NUSMV, TLC, ITF] {
        assert!(
            text.parse::<Sample>().unwrap_err().to_string().contains("--positive or --negative")
        );
    }
    let json = r#"{"ap": ["vars", "states"], "positive": ["cycle{vars}"]}"#;
    assert_eq!(json.parse::<Sample>().unwrap().len(), 1);
    assert_eq!("# -> State: 1.1 <-\n+ (a)^w".parse::<Sample>().unwrap().len(), 1);
}
