use automata::hoa::Stream;
use automata::limits::Limits;
use automata::testing::{dpas, seeded, signed_words};
use automata::text::{Encoding, TextReader, read_text};
use automata::words::{Alphabet, Label, Letter, Literal};
use automata::{Automaton, Error, State};
use hoars::HoaRepresentation;
use proptest::collection::vec;
use proptest::prelude::*;
use samples::AutomatonVerdicts;
use samples::formats::SampleFormat;
use samples::testing::plain_sample;

use super::tests::parsed;
const GFA: &str = "HOA: v1 States: 1 Start: 0 AP: 2 \"a\" \"b\" Acceptance: 1 Inf(0) --BODY-- State: 0 [0] 0 {0} [!0] 0 --END--";

fn canonical(text: &str) -> String {
    text.parse::<crate::Sample>()
        .map(|it| it.0)
        .unwrap_or_else(|error| panic!("{error}"))
        .to_text()
        .unwrap()
}

/// The line, the column and the cause.
fn fault<T: std::str::FromStr<Err = Error> + std::fmt::Debug>(
    text: &str,
) -> (usize, usize, String) {
    match text.parse::<T>().unwrap_err() {
        Error::Input(fault) => (fault.line, fault.column, fault.cause),
        other => panic!("{other} has no place"),
    }
}

#[test]
fn all_spellings_of_a_plain_sample_agree() {
    let expected = "alphabet: a b\n- (b)^w\n+ a(ab)^w\n";
    for text in [
        "+ aab(abab)^ω\n-(b)^omega\n+ a(ab)",
        "\u{feff}# comment\r\n\tALPHABET : a, b  # more\r\n\r\n+\ta a (b a)^W\r− cycle{b}\r",
        "– (b)^w\n+ a; Cycle{a&!b; !a & b}\nalphabet: \"a\" \"b\"",
        "Omega\nalphabet: a,b\nPositive:\na,ab\n\nnegative:\nb # c\n",
        "spoke,cycle,acceptance\na,ab,true\n,b,false\n",
        "My words\n\nid;Acceptance;Cycle;Spoke\n;;;\n1;TRUE;\"ab\";a\n# note\n2;0;b;\n",
        r#"{"name": "x", "Positive": ["a(ab)^w"], "negative": ["(b)"]}"#,
    ] {
        assert_eq!(canonical(text), expected, "{text}");
    }
    assert_eq!(
        canonical("alphabet: up down\n+ up;up (down up)"),
        "alphabet: up down\n+ up (up down)^w\n"
    );
    assert_eq!(canonical("+ e\u{301}(λ)\n+ é(λ)"), "alphabet: é λ\n+ é(λ)^w\n");
}

#[test]
fn all_spellings_of_a_sample_over_valuations_agree() {
    let expected = "AP: x0 x1\n- cycle{!x0&!x1}\n+ x0&!x1; cycle{x0&x1}\n";
    for text in [
        "1,0;1,1;1,1::1\n---\n0,0\n---\nG,F\n---\n2",
        "+ !x1 && x0; cycle{!(x0 -> ~\"x1\")}\n- cycle{x0=0 /\\ (x0 <-> x1) & TRUE}",
        "AP: 2 \"x0\" \"x1\"\n+ x0 & (x0 xor x1); cycle{x0 ∧ x1}\n- cycle{¬(x0 | x1 | 0)}",
        r#"{"ap": ["x0", "x1"], "positive": ["x0&!x1; cycle{x0&x1}"], "negative": ["cycle{!x0&!x1}"]}"#,
    ] {
        assert_eq!(canonical(text), expected, "{text}");
    }
    assert_eq!(
        canonical("+ cycle{!a & (a | b)}\n- cycle{a}"),
        "AP: a b\n+ cycle{!a&b}\n- cycle{a}\n"
    );
    assert_eq!(
        canonical("+ cycle{Fa & \"xor\" & \"x #\\\"\"}"),
        "AP: \"Fa\" \"x #\\\"\" \"xor\"\n+ cycle{\"Fa\"&\"x #\\\"\"&\"xor\"}\n"
    );
}

#[test]
fn faults_in_samples_have_their_place() {
    for (text, line, column, cause) in [
        ("+ (ab)^w\n\n- a(ba)^w", 3, 3, "line 3 is negative, which contradicts line 1"),
        ("+ cycle{a}\n- cycle{a&1}", 2, 3, "contradicts line 1"),
        ("+ ab()^w", 1, 5, "loop is empty"),
        ("+ a; cycle{ }", 1, 11, "loop is empty"),
        ("alphabet: a é\n+ éc(a)", 2, 4, "letter `c` is not declared"),
        ("AP: a\n+ cycle{a & b}", 2, 13, "proposition `b` is not declared"),
        ("+ a; cycle{a; b&!b}", 1, 15, "unsatisfiable"),
        ("+ cycle{a &}", 1, 12, "operand is missing"),
        ("+ cycle{(a}", 1, 9, "never closed"),
        ("+ a cycle{a}", 1, 5, "`;` is missing"),
        ("+ ab", 1, 5, "no loop"),
        ("+ (a)^w b", 1, 9, "after the loop"),
        ("+ (a)\n(b)", 2, 1, "expected `+` or `-`"),
        ("+ (a)\n- cycle{a}", 2, 3, "mix plain letters and valuations"),
        ("alphabet: a a", 1, 11, "declared twice"),
        ("alphabet: a b\n+ cycle{a&b}", 2, 9, "not one plain letter"),
        ("1,0;1\n---", 1, 5, "1 values, but the first has 2"),
        ("1;0::2", 1, 6, "cannot start at `2`"),
        ("spoke,cycle,acceptance\n\na,b,maybe", 3, 5, "expected `true` or `false`"),
        ("spoke,cycle\na,b", 1, 1, "no line names the columns"),
        ("a,b,true", 1, 1, "no line names the columns"),
        ("// words\n{}", 1, 1, "bad JSON"),
        ("spoke,cycle,acceptance\na,,true", 2, 3, "loop is empty"),
        ("{\"positive\": [\n \"a(\"]}", 2, 4, "never closed"),
        ("{\"postive\": []}", 1, 13, "unknown list"),
        ("\nHOA: v1", 2, 1, "this is an automaton"),
        ("# nothing", 1, 1, "sample is empty"),
    ] {
        let found = fault::<crate::Sample>(text);
        assert!(
            (found.0, found.1) == (line, column) && found.2.contains(cause),
            "{text}: {found:?}"
        );
    }
}

#[test]
fn all_spellings_of_an_automaton_agree() {
    let head = "HOA: v1 Start: 0 AP: 2 \"a\" \"b\"";
    for text in [
        GFA.replace("v1", "v1.1 properties: !weak x.y: a.b 1"),
        GFA.replace("Start: 0", "start: \"noon\" Start: 0 ap: 3 state: 1 acceptance: 0 f"),
        GFA.replace("Start", "start").replace("Acceptance", "ACCEPTANCE"),
        GFA.replace("[0] 0 {0}", "[0&1] 0 {0} [0] 0 {0} [0] 0 {0}"),
        GFA.replace("States: 1", "").replace("--END--", "State: 1 [t] 0 [0] 1 --END--"),
        format!("{head} Start: 1 Acceptance: 1 Inf(0) --BODY-- State: 0 [0] 2 State: 1 [!0] 2 State: 2 [0] 2 {{0}} [!0] 2 --END--"),
        format!("{head} Start: 1 Acceptance: 1 Inf(0) --BODY-- State: [!0] 0 0 1 State: [0] 1 {{0}} 1 0 --END--"),
        format!("{head} Acceptance: 1 Inf(0) --BODY-- State: 0 \"s\" 0 0 {{0}} 0 0 {{0}} --END--"),
        format!("{head} Acceptance: 1 Inf(!0) --BODY-- State: 0 {{0}} [0] 1 [!0] 0 State: 1 [0] 1 [!0] 0 --END--"),
        format!("{head} acc-name: co-Buchi Acceptance: 3 (Fin(2) & t) & (f | Inf(1)) --BODY-- State: 0 [0] 0 {{1}} [!0|f] 0 {{0}} [f] 0 --END--"),
        format!("HOA: v1 States: 7 --ABORT-- /* a /* --END-- */ b */ {GFA} HOA: v1 Acceptance: 0 t --BODY-- State: 0 [ --ABORT--"),
        "HOA: v1 Alias: @a 1 Alias: @n !(@a) my-tool: 1 \"--END--\" t AP: 2 \"\\b\" \"a\" Start: 1 Acceptance: 1 Inf(0)
            --BODY-- State: 1 [@a /* ] */] 0 {0} [@n] 1 State: 0 [@a] 0 {0} [@n] 1 --END--".into(),
    ] {
        let automaton: Automaton = text.parse().unwrap_or_else(|error| panic!("{error}"));
        assert!(automaton.is_equivalent(&GFA.parse().unwrap(), &Limits::default()).unwrap(), "{text}");
    }
    let state_labels = "HOA: v1 Start: 0 AP: 1 \"a\" Acceptance: 0 t --BODY-- State: [0] 0 1 State: [!0] 1 0 --END--";
    assert!(
        state_labels
            .parse::<Automaton>()
            .unwrap()
            .is_consistent_with(&"+ cycle{a; !a}\n- cycle{a}".parse().unwrap())
    );
    let no_start = "HOA: v1 Acceptance: 0 t --BODY-- State: 0 [t] 0 --END--";
    assert!(
        no_start.parse::<Automaton>().unwrap().is_consistent_with(&"- cycle{1}".parse().unwrap())
    );
}

#[test]
fn faults_in_automata_have_their_line() {
    let lines = GFA.replace(" [", "\n[").replace(" State:", "\nState:");
    for (old, new, line, cause) in [
        (" --END--", "", 4, "the file ends"),
        ("[!0] 0", "[!0] 1", 4, "state 1 is not declared"),
        ("States: 1", "States: 2", 1, "state 1 is not declared"),
        ("Start: 0", "Start: 3", 1, "state 3 is not declared"),
        ("[!0]", "[!2]", 4, "proposition 2 is not declared"),
        ("[!0]", "[@x]", 4, "alias `@x` is not declared"),
        ("{0}", "{1}", 3, "acceptance set 1 is not declared"),
        ("Inf(0)", "Inf(1)", 1, "acceptance set 1 is not declared"),
        ("[!0] 0", "[!0] 0 {1}", 4, "acceptance set 1 is not declared"),
        ("v1", "v12", 1, "expected the version"),
        ("AP: 2", "Alphabet: 1 \"x\" AP: 2", 1, "exclude each other"),
        ("[!0]", "[1]", 4, "in state 0, the labels `[0]` and `[1]` overlap"),
        ("[!0] 0", "[!0] 0&0", 4, "alternating"),
        ("[!0] 0", "0", 4, "mixes"),
        ("[!0] 0", "State: 0", 4, "listed twice"),
        ("States: 1", "States: 2000000000", 1, "over the limit"),
        ("Acceptance: 1 Inf(0)", "", 1, "no `Acceptance:`"),
        ("[!0]", &format!("[{}", "(".repeat(1_000_000)), 4, "nests deeper"),
    ] {
        let found = fault::<crate::Automaton>(&lines.replace(old, new));
        assert!(found.0 == line && found.2.contains(cause), "{old}: {found:?}");
    }
    assert!(fault::<crate::Automaton>("+ (a)^w").2.contains("this is a sample"));
}

#[test]
fn an_alphabet_gives_plain_letters() {
    let head =
        "HOA: v1.1 Start: 0 Alphabet: 3 \"x\" \"y\" \"z\" Acceptance: 1 Inf(0) --BODY-- State: 0";
    for edges in ["[!1] 0 [1] 0 {0}", "0 0 {0} 0"] {
        let automaton: Automaton = format!("{head} {edges} --END--").parse().unwrap();
        assert!(automaton.is_plain());
        assert!(automaton.is_consistent_with(&"+ (xy)\n- y(xz)".parse().unwrap()));
    }
}

#[test]
fn names_keep_every_character() {
    let name = "\"a\rb\u{feff}\u{1a}\"";
    let automaton: Automaton = GFA.replace("\"a\"", name).parse().unwrap();
    assert!(automaton.to_string().contains(name));
    assert!(canonical(&format!("AP: {name}\r\n+ cycle{{{name}}}\r\n")).contains(name));
}

#[test]
fn a_fault_far_into_one_line_has_its_column() {
    let text = format!("{} ?", format!("{GFA} HOA: v1 --ABORT-- ").repeat(3000));
    let reader = std::io::BufReader::with_capacity(500, text.as_bytes());
    let mut stream = Stream::new(TextReader::new("f", reader, None));
    let error = std::iter::repeat_with(|| stream.read()).find_map(Result::err).unwrap();
    assert!(matches!(error, Error::Input(fault) if (fault.line, fault.column) == (1, text.len())));
}

#[test]
fn code_pages_go_by_their_usual_names_and_leave_utf8_alone() {
    for (name, bytes) in [
        ("cp850", &b"\x82"[..]),
        ("IBM437", b"\x82"),
        ("mac_roman", b"\x8e"),
        ("latin-1", b"\xe9"),
        ("cp932", "é".as_bytes()),
        ("utf-16-be", b"\0\xe9"),
    ] {
        let encoding = Some(Encoding::named(name).unwrap());
        assert_eq!(read_text("f", bytes, encoding).unwrap(), "é", "{name}");
        assert_eq!(read_text("f", "é".as_bytes(), encoding).unwrap(), "é");
    }
    assert_eq!(Encoding::named("cp1"), None);
}

#[test]
fn many_implicit_labels_mean_what_they_do_when_spelled_out() {
    let names: String = (0..12).map(|number| format!(" \"p{number}\"")).collect();
    let head = format!("HOA: v1 Start: 0 AP: 12{names} Acceptance: 1 Inf(0) --BODY-- State: 0");
    let edge =
        |bits: u32| if bits & 1 == 1 && bits >> 11 == 0 || bits == 6 { " 0 {0}" } else { " 0" };
    let implicit = format!("{head}{} --END--", String::from_iter((0..1 << 12).map(edge)));
    let label = "0&!11 | !0&1&2&!3&!4&!5&!6&!7&!8&!9&!10&!11";
    let explicit = format!("{head} [!({label})] 0 [{label}] 0 {{0}} --END--");
    let [implicit, explicit] =
        [implicit, explicit].map(|text| text.parse::<crate::Automaton>().map(|it| it.0).unwrap());
    assert_eq!(implicit.to_string(), explicit.to_string());
}

#[test]
fn aliases_that_double_stay_small() {
    let names: String = (0..60).map(|number| format!(" \"p{number}\"")).collect();
    let aliases: String =
        (1..60).map(|n| format!("Alias: @x{n} @x{0}&!{n} | !@x{0}&{n}\n", n - 1)).collect();
    let text = format!(
        "HOA: v1 Start: 0 AP: 60{names} Acceptance: 0 t Alias: @x0 0 {aliases} --BODY-- State: 0 [@x59] 0 --END--"
    );
    let parity: Automaton = text.parse().unwrap();
    let written = parity.to_string();
    assert!(written.len() < 10_000);
    assert!(
        written.parse::<Automaton>().unwrap().is_equivalent(&parity, &Limits::default()).unwrap()
    );
}

#[test]
fn streams_are_read_in_any_encoding_and_in_any_pieces() {
    let automaton = GFA.replace("\"b\"", "\"é\" /* --END-- */").replace(" State:", "\r\nState:");
    let text = format!("{automaton}\r\n{automaton}\r{automaton}");
    let utf16 = |bytes: fn(u16) -> [u8; 2], mark: &str| {
        Vec::from_iter(format!("{mark}{text}").encode_utf16().flat_map(bytes))
    };
    let legacy = encoding_rs::WINDOWS_1252.encode(&text).0.into_owned();
    for (bytes, name) in [
        (text.clone().into_bytes(), "none"),
        (utf16(u16::to_le_bytes, "\u{feff}"), "none"),
        (utf16(u16::to_be_bytes, ""), "utf-16be"),
        (legacy, "windows-1252"),
    ] {
        for piece in [1, 3, 64, 4096] {
            let input = std::io::BufReader::with_capacity(piece, &bytes[..]);
            let mut stream = Stream::new(TextReader::new("f", input, Encoding::named(name)));
            let all = std::iter::from_fn(|| stream.read().unwrap());
            let found = Vec::from_iter(
                all.map(|read| read.place + &read.automaton.structure.propositions[1]),
            );
            assert_eq!(found, ["f:1é", "f:3é", "f:5é"]);
        }
    }
}

/// Valid texts with a few pieces cut out or put in.
fn mutants(seeds: &'static [&'static str]) -> impl Strategy<Value = String> {
    let pieces = [
        "", "\"", "(", ")", "{", "}", "[", "]", ";", ",", "&", "!", "|", "\n", "\\", "é", "#", ":",
        "@a", "0", "7", "/*", "---", "cycle{",
    ];
    let edits =
        vec((any::<prop::sample::Index>(), 0..4usize, prop::sample::select(pieces.to_vec())), 1..4);
    (prop::sample::select(seeds), edits).prop_map(|(seed, edits)| {
        let mut text: Vec<char> = seed.chars().collect();
        for (place, cut, piece) in edits {
            let start = place.index(text.len());
            text.splice(start..(start + cut).min(text.len()), piece.chars());
        }
        text.into_iter().collect()
    })
}

const SAMPLES: [&str; 6] = [
    "alphabet: a b \"c d\"\n+ ab(b \"c d\")^w # x\n- a; cycle{!a&b}",
    "AP: a \"b\"\n+ a&!b; cycle{a -> (b xor a); 1}\n- cycle{b=1}",
    "1,0;0,1::1\n---\n0,0;1,1\n---\nG",
    "omega\nalphabet: a,b\npositive:\na,ab\nnegative:\nb",
    "title\nspoke,cycle,acceptance\na,\"ab\",true\n,b,0",
    r#"{"alphabet": ["a", "b"], "positive": ["a(\u0062)^w"], "negative": ["(a)"]}"#,
];
const AUTOMATA: [&str; 2] = [
    GFA,
    "HOA: v1 AP: 1 \"a\" Alias: @a !0 Start: 1 Acceptance: 2 Inf(0)&Inf(!1) --BODY-- State: 0 {0} 1 0 {1} State: [@a] 1 0 --END--",
];

proptest! {
    #![proptest_config(seeded(4000))]

    #[test]
    fn any_sample_text_is_refused_or_survives_writing(text in mutants(&SAMPLES)) {
        if let Ok(written) = text.parse::<crate::Sample>().map(|it| it.0).and_then(|sample| sample.to_text()) {
            prop_assert_eq!(canonical(&written), written);
        }
    }

    #[test]
    fn any_automaton_text_is_refused_or_survives_writing(text in mutants(&AUTOMATA)) {
        if let Ok(automaton) = text.parse::<crate::Automaton>().map(|it| it.0) {
            let again: Automaton = automaton.to_string().parse().unwrap();
            prop_assert!(again.is_equivalent(&automaton, &Limits::default()).unwrap());
        }
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn samples_survive_every_format(examples in signed_words(2, 4, 12)) {
        let sample = plain_sample(2, examples);
        prop_assume!(sample.examples.iter().any(|e| Letter::first(2).all(|a| e.word.letters().contains(&a))));
        for format in [SampleFormat::Native, SampleFormat::Smpl, SampleFormat::Csv, SampleFormat::Json] {
            prop_assert_eq!(canonical(&sample.display(format).unwrap().to_string()), sample.to_text().unwrap());
        }
        let traces = parsed(&sample.to_format(SampleFormat::Trace).unwrap()).unwrap();
        let one_hot = |e: automata::words::Example| (e.word.map(|a| traces.alphabet.least(a).only_proposition().map(Letter::new).unwrap()), e.positive);
        let mut words: Vec<_> = traces.examples.iter().map(one_hot).collect();
        words.sort();
        prop_assert!(words.into_iter().eq(sample.examples.iter().map(|e| (e.word, e.positive))));
    }

    #[test]
    fn hoars_reads_what_we_write(dpa in dpas(5, 4, 6)) {
        let labels = [0, 1].map(|proposition| Label::cube(&[Literal { proposition, positive: true }]));
        let ours = dpa.labelled(&Alphabet::cut_by(vec!["a".into(), "b".into()], &labels, &Limits::default()).unwrap());
        let parsed = HoaRepresentation::try_from(ours.to_string().as_str()).unwrap();
        let converted = HoaRepresentation::try_from(&ours).unwrap();
        for theirs in [&parsed, &converted] {
            prop_assert_eq!(Automaton::try_from(theirs).unwrap().to_string(), ours.to_string());
        }
        let split = ours.with_edges_split(&Limits::default()).unwrap().to_string();
        for theirs in [converted, HoaRepresentation::try_from(split.as_str()).unwrap()] {
            for (state, bits) in State::first(ours.states()).flat_map(|q| (0..4).map(move |bits| (q, bits))) {
                let valuation = biodivine_lib_bdd::BddValuation::new(vec![bits & 1 == 1, bits & 2 == 2]);
                let reads = |edge: &&hoars::Edge| edge.label().0.clone().try_into_hoa_expression(2).unwrap().eval_in(&valuation);
                let targets = Vec::from_iter(theirs.body()[state].edges().iter().filter(reads).map(|edge| edge.target().unwrap() as usize));
                let holding = Vec::from_iter((0..2).filter(|p| bits >> p & 1 == 1));
                prop_assert_eq!(targets, [ours.step(state.index(), &holding).unwrap().0]);
            }
        }
    }
}

#[test]
fn an_encoding_is_declared_or_named_and_never_guessed() {
    for bytes in [&b"caf\xe9"[..], b"a\0b\0"] {
        let message = read_text("f", bytes, None).unwrap_err().message();
        assert!(message.options().eq(["encoding"]), "{message}");
    }
    let declared = b"<?xml version='1.0' encoding='ISO-8859-2'?><log>\xb3</log>";
    assert!(read_text("f", &declared[..], Encoding::named("cp850")).unwrap().ends_with(">ł</log>"));
}

#[test]
fn a_name_from_a_file_is_never_taken_for_an_option() {
    let error = parsed("alphabet: a\n+ (\"the option `max_states`\")^w").unwrap_err();
    assert!(error.to_string().contains("the option `max_states`"), "{error}");
    assert_eq!(error.message().with_options_as(str::to_uppercase), error.to_string());

    let mut limits = Limits::default();
    limits.max_states = 1;
    let message =
        limits.check("the option `mine`", 2, 0).unwrap_err().at("the option `top`").message();
    assert!(message.options().eq(["max_states"]));
    assert!(
        message.with_options_as(str::to_uppercase).ends_with("states; MAX_STATES raises the limit")
    );
}
