//! `--save-sample` loses no word, and leaves the user's own lines alone.

use predicates::str::contains;

use crate::bash;

const MINE: &str = "# from the review\nAP: p q\n+ cycle{q}  # always\n- p&!q; cycle{!q}";

#[test]
fn what_the_file_held_stays_as_it_was() {
    for run in [
        "--teacher 'exit 3' /dev/null",
        "--open-letters all --teacher 'exit 3' /dev/null",
        "--member 'exit 3' kept",
        "kept",
    ] {
        let script = format!(
            "printf '{MINE}' > kept; dpainf learn -q {run} --save-sample kept &> /dev/null || true; cat kept"
        );
        bash(&script).success().stdout(MINE);
    }
}

#[test]
fn a_teachers_open_letters_are_saved_open() {
    let teacher = "[ -e once ] && exit 3; touch once; echo '- !p&!q; cycle{!q}'";
    let script = format!(
        "printf '{MINE}' > kept; echo 'AP: p q' > names
        for file in kept -; do rm -f once
            dpainf learn -q names --open-letters all --teacher \"{teacher}\" --save-sample $file || true
        done | grep -c 'cycle{{!q}}'; cat kept"
    );
    bash(&script).success().stdout(format!("1\n{MINE}\n- !p&!q; cycle{{!q}}\n"));
}

#[test]
fn a_file_that_takes_no_lines_is_refused_and_kept() {
    let script = "dpainf convert --to json aba.txt > kept; cp kept copy
        dpainf learn letters --teacher 'echo asked' --save-sample kept || cmp kept copy";
    bash(script).success().stdout("").stderr(contains("only be added to the native format"));
}

#[test]
fn a_run_resumes_after_the_disk_was_full() {
    // With the signal ignored a write fails, and without that the program is killed within a line.
    for prepare in ["trap '' XFSZ", "ulimit -c 0"] {
        let learn = "dpainf learn -q start --member 'dpainf classify l3.hoa' --effort 0.01 --save-sample kept";
        let script = format!(
            "grep ^alphabet l3.txt > start
            ! ({prepare}; ulimit -f 1; {learn} > /dev/null)
            test $(wc -l < kept) -gt 20; {learn} --max-queries 5 > /dev/null; dpainf check kept l3.hoa"
        );
        bash(&script).success();
    }
}

#[test]
fn a_line_that_is_cut_off_becomes_a_comment() {
    for cut in ["-", "+ ab(b", "- (b)^", "alph"] {
        let script = format!(
            "printf 'alphabet: a b\\n+ (a)^w\\n{cut}' > kept
            dpainf learn kept --teacher true --save-sample kept > /dev/null; cat kept"
        );
        let kept = format!("alphabet: a b\n+ (a)^w\n# cut off: {cut}\n");
        bash(&script).success().stdout(kept).stderr(contains("is cut off"));
    }
}

#[test]
fn what_a_teacher_leaves_behind_is_reaped() {
    let script = r#"echo '(true &); sleep 0.05; ps -o stat= --ppid $1 | grep -c Z >> zombies
        exec dpainf equiv l3.hoa' > teacher
        dpainf learn -q --effort 0.01 --teacher 'exec sh teacher $PPID' /dev/null > /dev/null
        test $(wc -l < zombies) -gt 3; sort -n zombies | tail -1"#;
    if cfg!(target_os = "linux") {
        bash(script).success().stdout("1\n");
    }
}
