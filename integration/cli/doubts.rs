//! Wrong signs, rival answers, questions, and `classify`.

use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};

use dpainf::{Automaton, Limits, Sample};
use predicates::str::contains;

use crate::{PROGRAM, dpainf, example, output, read, refused, shell, stdout};

/// Words of `name`, with the sign on line 12 flipped. Also returns that line.
fn with_a_wrong_sign(name: &str) -> (String, String) {
    let text = output(&["sample", "--random", "150", name], "");
    let mut lines: Vec<String> = text.lines().map(String::from).collect();
    lines[11] =
        format!("{}{}", if lines[11].starts_with('+') { '-' } else { '+' }, &lines[11][1..]);
    (lines.join("\n") + "\n", lines[11].clone())
}

#[test]
fn a_wrong_sign_is_found_with_noise_and_hinted_at_without() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("outliers");
    for name in ["persistence.hoa", "response.hoa", "aba.hoa"] {
        let (sample, line) = with_a_wrong_sign(name);
        let flags =
            ["learn", "--effort=0.1", "--noise", "--stats", "--outliers", path.to_str().unwrap()];
        let run = dpainf(&flags, &sample)
            .stderr(contains(format!("1 of 150 words wrong\n  <stdin>:12: {line}\n")));
        dpainf(&["equiv", name], &stdout(&run.stderr(contains("\"outliers\":1")))).success();
        assert_eq!(read(&path).lines().skip(1).collect::<Vec<_>>(), [&line]);

        let strict = dpainf(&["learn", "--effort=0.1"], &sample)
            .stderr(contains(format!("--noise\n  <stdin>:12: {line}\n")));
        let answer: Automaton = stdout(&strict).parse().unwrap();
        assert!(answer.is_consistent_with(&sample.parse().unwrap()));
    }
}

#[test]
fn a_rare_sign_is_not_taken_for_noise() {
    // "Infinitely often a" has few short negative words, and one more is signed so by mistake.
    let cycles =
        (2..32_u32).map(|bits| format!("{bits:b}")[1..].replace('0', "b").replace('1', "a"));
    let words = cycles.flat_map(|cycle| ["", "a", "b"].map(|spoke| format!("{spoke}({cycle})^w")));
    let words = std::collections::BTreeSet::from_iter(
        words.map(|w| w.parse::<dpainf::Word>().unwrap().to_string()),
    );
    let sign = |word: &str| if word.ends_with("(b)^w") || word == "(abb)^w" { '-' } else { '+' };
    let sample = String::from_iter(words.iter().map(|word| format!("{} {word}\n", sign(word))));
    let run = dpainf(&["learn", "--noise"], &sample).stdout(contains("States: 1\n"));
    run.stderr(contains("gets 1 of")).stderr(contains("- (abb)^w"));
}

#[test]
fn a_language_too_large_for_its_sample_is_no_noise_but_random_signs_are() {
    // The first four letters decide, by a table without a pattern.
    let sample = |sign: &dyn Fn(u32) -> bool| {
        let line = |n: u32| {
            format!("{} {:04b}({:04b}1)\n", if sign(n) { '+' } else { '-' }, n % 16, n / 16)
        };
        String::from_iter((0..96).map(line))
    };
    let flags = ["learn", "--noise", "--effort=0.02"];
    let by_prefix = dpainf(&flags, &sample(&|n| 0x9A47 >> (n % 16) & 1 == 1));
    assert!(!stdout(&by_prefix).contains("States: 1\n"));
    let by_chance = |n: u32| 0x6C2E_D1B7_0A93_F458_B71C_4E29_u128 >> n & 1 == 1;
    dpainf(&flags, &sample(&by_chance)).stdout(contains("States: 1\n"));
}

#[test]
fn the_rate_bounds_the_errors() {
    let (sample, _) = with_a_wrong_sign("response.hoa");
    dpainf(&["learn", "--effort=0.1", "--noise=0.5%"], &sample).stderr(contains("gets 0 of 150"));
    dpainf(&["learn", "--effort=0.1", "--noise=0.007"], &sample).stderr(contains("gets 1 of 150"));
    let both = "+ (a)\n- (a)\n+ (b)\n";
    dpainf(&["learn", "--noise"], both).success().stderr(contains("<stdin>:2: - (a)^w"));
    refused(&["learn", "--noise=0.1"], both, "1 words have both signs");
    refused(&["learn"], both, "--noise");
}

#[test]
fn flags_that_clash_are_refused() {
    for (flags, cause) in [
        ("--noise --minimal", "--minimal does not go with --noise"),
        ("--noise --algorithm sprout", "--algorithm sprout does not go with --noise"),
        ("--noise=2", "expected a share"),
        ("--outliers x", "--noise"),
        ("--top 2 --teacher true", "--teacher does not go with --top"),
        ("--top 2 --emit forc", "does not go with --top"),
        ("--acceptance safety --priorities 1", "the negative word (b)^w"),
    ] {
        refused(
            &[&["learn"][..], &flags.split(' ').collect::<Vec<_>>()].concat(),
            "+ (a)\n- (b)",
            cause,
        );
    }
}

#[test]
fn rivals_fit_differ_and_come_in_order() {
    let open = "AP: p q r s t\n+ p&q; cycle{r}\n- cycle{s&p; t}\n+ cycle{q&t; p&r; s&t; q&s; r&t}";
    let wide = &*output(&["convert", "--open-letters=least"], open);
    for (text, kind) in [
        (&*example("persistence.txt"), "parity"),
        ("alphabet: a b c\n+ (a)", "safety"),
        (wide, "weak"),
    ] {
        let stream = output(&["learn", "--top", "6", "--acceptance", kind], text);
        let (rivals, sample) = (
            Automaton::parse_all(&stream, &Limits::default()).unwrap(),
            text.parse::<Sample>().unwrap(),
        );
        let alone: Automaton = output(&["learn", "--acceptance", kind], text).parse().unwrap();
        assert_eq!(rivals.len(), 6);
        for (rank, rival) in rivals.iter().enumerate() {
            let same = |other: &Automaton| other.is_equivalent(rival, &Limits::default()).unwrap();
            assert!(rival.is_consistent_with(&sample) && !rivals[..rank].iter().any(same));
            assert_eq!(same(&alone), rank == 0);
        }
        let names = stream
            .lines()
            .filter_map(|line| line.strip_prefix("name: \"rank ")?.strip_suffix(" bits\""));
        let (ranks, bits): (Vec<usize>, Vec<f64>) = names
            .map(|name| name.split_once(", ").unwrap())
            .map(|(rank, bits)| (rank.parse::<usize>().unwrap(), bits.parse::<f64>().unwrap()))
            .unzip();
        assert!(ranks == [1, 2, 3, 4, 5, 6] && bits.is_sorted());
    }
}

#[test]
fn signed_questions_lead_to_the_language() {
    for name in ["response", "aba"] {
        let script = format!(
            "reference=$EXAMPLES/{name}.hoa; $DPAINF sample --random 6 $reference > s
            for round in 1 2 3 4 5 6 7 8; do
              $DPAINF learn --effort 0.2 --emit questions s > q; test -s q
              $DPAINF classify $reference q >> s
            done
            test $($DPAINF convert --to native s | wc -l) = $(wc -l < s)
            $DPAINF learn --effort 0.2 s | $DPAINF equiv $reference"
        );
        shell(tempfile::tempdir().unwrap().path(), &script).success();
    }
}

#[test]
fn classify_signs_words_in_their_order() {
    let words = "# mine\r\n(b)^w\r\n- ab(aba)\n\n+ (bba)^w # late";
    assert_eq!(output(&["classify", "aba.hoa"], words), "- (b)^w\n+ ab(aba)\n- (bba)^w\n");
    let sample = example("response.txt")
        .lines()
        .filter(|l| !l.starts_with('#'))
        .fold(String::new(), |all, l| all + l + "\n");
    assert_eq!(output(&["classify", "response.hoa"], &sample.replace("\n-", "\n+")), sample);
    let json = output(&["convert", "--to", "json", "response.txt"], "");
    assert_eq!(output(&["classify", "response.hoa"], &json), sample);
    refused(&["classify", "aba.hoa"], "(a)\n(b\n", "<stdin>:2:1").stdout("+ (a)\n");

    let learned = output(&["learn"], "alphabet: up down\n+ (up)\n- (down)");
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("a"), learned).unwrap();
    shell(folder.path(), "echo 'up (down)' | $DPAINF classify a | $DPAINF check - a")
        .success()
        .stderr("");
}

#[test]
fn classify_answers_before_its_input_ends() {
    let automaton = concat!(env!("CARGO_MANIFEST_DIR"), "/hoa-examples/aba.hoa");
    let mut command = Command::new(PROGRAM);
    let mut child = command
        .args(["classify", automaton])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let mut answers = BufReader::new(child.stdout.take().unwrap()).lines();
    for (word, sign) in [("(a)", '+'), ("(b)", '-')] {
        writeln!(child.stdin.as_ref().unwrap(), "{word}").unwrap();
        assert_eq!(answers.next().unwrap().unwrap(), format!("{sign} {word}"));
    }
    assert!(child.wait().unwrap().success());
}
