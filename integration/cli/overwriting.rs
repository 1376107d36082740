//! No output destroys an input, however the two are named.

use predicates::str::contains;

use crate::bash;

const PREPARE: &str = "cp response.txt s.txt; cp response.hoa a.hoa; echo 'G req' > r.ltl
    printf 'req,ack\\n1,1\\n' > t.csv; ln -s s.txt soft; ln a.hoa hard
    sums() { cksum s.txt a.hoa r.ltl t.csv; }; before=$(sums)";

#[test]
fn an_output_that_names_an_input_is_refused() {
    for command in [
        "learn s.txt -o s.txt",
        "learn s.txt -o ./soft",
        "learn -o s.txt < s.txt",
        "learn --noise --outliers s.txt s.txt",
        "learn --stats=s.txt s.txt",
        "learn --at-most @a.hoa s.txt -o hard",
        "learn --teacher true --last-hypothesis s.txt s.txt",
        "check --positive t.csv r.ltl -o t.csv",
        "check s.txt r.ltl -o r.ltl",
        "convert --positive t.csv -o t.csv",
        "classify a.hoa s.txt >> s.txt",
        "normalize a.hoa >> hard",
        "reduce --stats=a.hoa a.hoa",
        "explain a.hoa -o a.hoa",
        "translate r.ltl -o r.ltl",
        "sample --random 5 a.hoa -o a.hoa",
        "equiv a.hoa response.hoa -o a.hoa",
        "dot a.hoa -o a.hoa",
    ] {
        let script = format!(
            r#"{PREPARE}; dpainf {command} || status=$?; test "$(sums)" = "$before"; exit $status"#
        );
        bash(&script).code(2).stderr(contains("also an input"));
    }
}

#[test]
fn a_filter_that_keeps_the_meaning_may_work_in_place() {
    for filter in ["normalize", "minimize", "reduce", "precise"] {
        bash(&format!(
            "{PREPARE}; dpainf {filter} a.hoa -o a.hoa; dpainf equiv response.hoa a.hoa"
        ))
        .success();
    }
}

#[test]
fn a_limit_on_the_size_of_files_leaves_no_file() {
    let script = "mkdir d; (ulimit -f 1; dpainf sample --random 500 -f 'GF a' -o d/s) || ls -A d";
    bash(script).success().stdout("").stderr(contains("cannot write"));
}
