//! Every new command, flag, value, exit status and JSON key.

use super::RELEASE;

#[test]
fn learn_takes_its_flags() {
    for flags in [
        "--acceptance safety --split-edges",
        "--acceptance guarantee",
        "--noise=0 --outliers o",
        "--noise=0% --top 2",
        "--member 'dpainf classify reduced.hoa' --max-queries 5",
        "--member 'dpainf classify reduced.hoa' --teacher 'dpainf equiv reduced.hoa' --save-sample saved.txt",
    ] {
        RELEASE.output(&format!(
            "dpainf learn --effort 0.01 {flags} saved.txt > a; dpainf check saved.txt a"
        ));
    }
    assert!(
        RELEASE.output("dpainf learn --effort 0.01 --emit questions saved.txt").contains(")^w\n")
    );
    assert!(RELEASE.output("dpainf learn --effort 0.01 saved.txt --noise").contains("--END--"));
}

#[test]
fn traces_and_unsigned_words_come_in_by_their_flags() {
    RELEASE.output(
        "echo 'cycle{req}' > good; words='--positive good --negative nusmv.log --variables req,lamp'
        dpainf learn $words > a; dpainf check $words a; dpainf convert $words | dpainf check - a",
    );
    assert!(
        RELEASE
            .output("dpainf classify game.hoa --negative tlc.log --variables req")
            .starts_with("AP: req\n")
    );
    assert_eq!(
        RELEASE.output("printf 'alphabet: a b\\n- (a)^w' | dpainf classify reduced.hoa"),
        "alphabet: a b\n+ (a)^w\n"
    );
}

#[test]
fn reduce_takes_its_flags() {
    RELEASE.output(
        "dpainf reduce --exact --effort 2 --timeout 100s split.hoa | dpa-reduce | dpainf equiv reduced.hoa",
    );
}

#[test]
fn exit_statuses_stay() {
    for (script, status) in [
        ("echo '(b)^w' | dpainf classify reduced.hoa | dpainf classify reduced.hoa", 0),
        ("dpainf reduce --exact --timeout 0 split.hoa", 0),
        ("echo '(a)^w' | dpainf check --negative - reduced.hoa", 1),
        ("dpainf learn nusmv.log", 2),
        ("dpainf learn --member true saved.txt", 2),
        ("dpainf learn --noise --minimal saved.txt", 2),
    ] {
        RELEASE.shell(script).code(status);
    }
}

#[test]
fn json_keeps_its_keys() {
    for (command, keys) in [
        ("learn --effort 0.01 saved.txt", "queries exceptions outliers memorizes"),
        ("learn --effort 0.01 --top 1 saved.txt", "rank bits"),
        ("learn --effort 0.01 --emit questions saved.txt", "words questions"),
        ("reduce split.hoa", "input_states states lower_bound smallest timed_out steps"),
        ("classify reduced.hoa saved.txt", "words positive negative"),
    ] {
        RELEASE.has_keys(&format!("dpainf {command} --stats=s -o result; cat s"), keys);
    }
}
