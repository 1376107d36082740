//! The fourth release, commit 81d4a14: rules files, and samples of whole runs.

use dpainf::{Automaton, Rules};

use crate::FOURTH as RELEASE;

#[test]
fn samples_of_whole_runs_open_whole() {
    for words in ["runs.txt", "runs.json", "--positive good.log --negative bad.log"] {
        let read = RELEASE.output(&format!("dpainf convert --ltlf {words}"));
        assert_eq!(read, RELEASE.stored("runs.txt"), "{words}");
    }
}

#[test]
fn answers_for_whole_runs_keep_their_verdicts() {
    let text = RELEASE.stored("runs.hoa");
    assert_eq!(text.parse::<Automaton>().unwrap().to_string(), text);
    for answer in ["runs.hoa", "runs.ltl"] {
        RELEASE.output(&format!("dpainf check --ltlf runs.txt {answer}"));
        RELEASE.shell(&format!("dpainf check --ltlf --positive bad.log {answer}")).code(1);
    }
}

#[test]
fn a_rules_file_opens_whole_and_keeps_its_verdicts() {
    let text = RELEASE.stored("mined.ltl");
    let rules: Rules = text.parse().unwrap();
    assert!(rules.texts().eq(text.lines().filter(|line| !line.starts_with('#'))));
    RELEASE.output("dpainf check --positive steps.csv mined.ltl");
    let broken = "{ cat steps.csv; echo 0,5,0; } | dpainf check --positive - mined.ltl";
    RELEASE.shell(broken).code(1).stdout(predicates::str::contains("<-> full) is broken once"));
}

#[test]
fn written_samples_open_whole() {
    let steps = RELEASE.stored("steps.txt");
    assert_eq!(RELEASE.output("dpainf convert --positive steps.csv"), steps);
    for name in ["steps.txt", "classes.txt"] {
        assert_eq!(RELEASE.output(&format!("dpainf convert {name}")), RELEASE.stored(name));
    }
}

#[test]
fn a_sample_over_letter_classes_still_gives_its_language() {
    let learn = "dpainf learn --algorithm dpainf classes.txt";
    RELEASE.output(&format!("{learn} | dpainf equiv -f 'G(req -> F ack)'"));
}
