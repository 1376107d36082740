//! The third release, commit 7ab793f: samples with finite traces and open letters, formulas, and the tables and logs that were read.

use dpainf::{Automaton, Formula, Limits, Sample};

use crate::THIRD as RELEASE;

#[test]
fn samples_open_whole() {
    for (flags, file, name) in [
        ("", "finite.txt", "finite"),
        ("", "finite.json", "finite"),
        ("", "letters.txt", "letters"),
        ("", "letters.json", "letters"),
        ("--finite", "columns.trace", "columns"),
        ("--open-letters all", "open.txt", "open"),
        ("--finite --negative", "steps.csv", "steps"),
        ("--finite --negative", "events.log", "events"),
        ("--finite --negative", "quint.log", "quint"),
        // The release has guessed the first value, which SPIN does not show, to be false.
        ("--finite --open-letters least --negative", "spin.log", "spin"),
    ] {
        let read = RELEASE.output(&format!("dpainf convert {flags} {file}"));
        assert_eq!(read, RELEASE.stored(&format!("{name}.txt")), "{file}");
    }
}

#[test]
fn automata_open_whole() {
    let text = RELEASE.stored("finite.hoa");
    assert_eq!(text.parse::<Automaton>().unwrap().to_string(), text);
    RELEASE.output("dpainf check finite.txt finite.hoa");
}

#[test]
fn formulas_keep_their_meaning() {
    let automaton_of =
        |text: &str| text.parse::<Formula>().unwrap().to_automaton(&Limits::default()).unwrap();
    let response: Automaton = RELEASE.stored("response.hoa").parse().unwrap();
    let explained = automaton_of(&RELEASE.stored("response.ltl"));
    assert!(explained.is_equivalent(&response, &Limits::default()).unwrap());
    for (formulas, words) in [("finite", "finite"), ("letters", "letters"), ("rivals", "words")] {
        let sample: Sample = RELEASE.stored(&format!("{words}.txt")).parse().unwrap();
        for line in RELEASE.stored(&format!("{formulas}.ltl")).lines() {
            assert!(automaton_of(line).is_consistent_with(&sample), "{line}");
        }
    }
}
