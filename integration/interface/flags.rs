//! The commands, flags and values that the manual shows.

use predicates::str::contains;

use crate::{FIRST, SECOND, THIRD};

#[test]
fn learn_takes_its_flags_for_automata() {
    for flags in [
        "--algorithm auto --effort 0.1 --timeout 100s --threads 2 -q",
        "--algorithm dpainf --emit dpa -v --timeout 100",
        "--algorithm sprout --verbose --quiet",
        "--minimal --priorities 3 --acceptance parity",
        "--acceptance buchi --max-states 1000 --max-letters 10",
        "--acceptance cobuchi --input-format native --encoding utf-8",
        "--acceptance weak --valuations --stats",
    ] {
        FIRST.output(&format!("dpainf learn {flags} characters.txt | dpainf check characters.txt"));
    }
    for emit in ["leading", "forc", "fwpm"] {
        let family = FIRST.output(&format!("dpa-learn --emit {emit} - < characters.txt"));
        assert!(family.contains("name: \"leading\""));
    }
    FIRST.output(
        "dpainf learn --teacher 'dpainf equiv response.hoa' --max-rounds 99 --save-sample s --output a
        dpainf equiv response.hoa a; dpainf check s response.hoa",
    );
}

#[test]
fn learn_takes_its_flags_for_noise_and_oracles() {
    for flags in [
        "--acceptance safety --split-edges",
        "--acceptance guarantee",
        "--noise=0 --outliers o",
        "--noise=0% --top 2",
        "--member 'dpainf classify reduced.hoa' --max-queries 5",
        "--member 'dpainf classify reduced.hoa' --teacher 'dpainf equiv reduced.hoa' --save-sample saved.txt",
    ] {
        SECOND.output(&format!(
            "dpainf learn --effort 0.01 {flags} saved.txt > a; dpainf check saved.txt a"
        ));
    }
    assert!(
        SECOND.output("dpainf learn --effort 0.01 --emit questions saved.txt").contains(")^w\n")
    );
    assert!(SECOND.output("dpainf learn --effort 0.01 saved.txt --noise").contains("--END--"));
}

#[test]
fn learn_takes_its_flags_for_formulas() {
    for (flags, lines) in
        [("", 1), ("--top 2", 2), ("--noise=0 --outliers o", 1), ("--mine --timeout 100", 1)]
    {
        let learn = format!("dpainf learn --emit ltl --effort 0.02 {flags} words.txt");
        assert_eq!(THIRD.output(&learn).lines().count(), lines, "{flags}");
    }
    for words in [
        "finite.txt",
        "--open-letters least open.txt",
        "--open-letters all open.txt",
        "--finite columns.trace",
    ] {
        for flags in ["", "--mine"] {
            THIRD.output(&format!(
                "dpainf learn --effort 0.02 {flags} {words} > a; dpainf check {words} a"
            ));
        }
    }
}

#[test]
fn filters_take_their_flags() {
    for filters in [
        "dpainf normalize | dpa-normalize | dpainf minimize -o -",
        "dpainf precise --leading residual --emit dpa | dpa-precise --leading automaton",
        "dpainf forc --leading two-classes.leading | dpainf forc2dpa",
        "dpainf precise --emit forc | forc2dpa",
        "dpainf sample --characteristic | dpainf convert --to native | dpainf learn",
    ] {
        FIRST.output(&format!("cat two-classes.hoa | {filters} | dpainf equiv two-classes.hoa"));
    }
    let draw = "dpainf sample --random 9 --seed 3 --max-spoke 2 --max-loop 3 response.hoa";
    assert_eq!(FIRST.output(draw).lines().count(), 10);
    for format in ["native", "trace", "smpl", "csv", "json"] {
        let there = format!("dpainf convert --to {format} characters.txt");
        let back =
            FIRST.output(&format!("{there} | dpainf convert --input-format {format} --to native"));
        assert_eq!(back.lines().count(), 5);
    }
    assert!(FIRST.output("dpainf dot response.hoa").starts_with("digraph"));
    assert!(FIRST.output("dpainf man; dpainf man --dir m; test -s m/dpa-learn.1").contains(".TH"));
    for name in ["bash", "zsh", "fish", "elvish", "powershell"] {
        assert!(FIRST.output(&format!("dpainf completions {name}")).contains("forc2dpa"));
    }
    assert!(FIRST.output("dpainf --version; dpainf help learn; dpainf -h").starts_with("dpainf "));
}

#[test]
fn reduce_takes_its_flags() {
    SECOND.output(
        "dpainf reduce --exact --effort 2 --timeout 100s split.hoa | dpa-reduce | dpainf equiv reduced.hoa",
    );
}

#[test]
fn traces_and_unsigned_words_come_in_by_their_flags() {
    SECOND.output(
        "echo 'cycle{req}' > good; words='--positive good --negative nusmv.log --variables req,lamp'
        dpainf learn $words > a; dpainf check $words a; dpainf convert $words | dpainf check - a",
    );
    let classify = "dpainf classify --negative tlc.log --variables req";
    let signed = SECOND.output(&format!("dpainf translate -f 'F req' > a; {classify} a"));
    assert_eq!(signed, "AP: req\n+ cycle{!req; req}\n");
    // The changelog has this break: the trace lacks `ack`, which once counted as false.
    SECOND.shell(&format!("{classify} game.hoa")).code(2).stderr(contains("`ack`"));
    assert_eq!(
        SECOND.output("printf 'alphabet: a b\\n- (a)^w' | dpainf classify reduced.hoa"),
        "alphabet: a b\n+ (a)^w\n"
    );
}

#[test]
fn tables_and_logs_come_in_by_their_flags() {
    for words in ["--positive steps.csv --variables req", "--finite --negative events.log"] {
        THIRD.output(&format!(
            "dpainf learn --effort 0.02 {words} > a; dpainf check {words} a; dpainf classify a {words}"
        ));
    }
}
