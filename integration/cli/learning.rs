//! `learn`, `sample`, `convert` and the teacher loop.

use predicates::str::contains;

use crate::{EXAMPLES, PROGRAM, body, dpainf, example, output, read, refused, stdout};

#[test]
fn every_example_is_learned() {
    for name in EXAMPLES {
        let (sample, reference) = (format!("{name}.txt"), format!("{name}.hoa"));
        assert!(
            example(&sample).ends_with(&output(&["sample", "--characteristic", &reference], ""))
        );
        for algorithm in ["auto", "dpainf"] {
            dpainf(
                &["equiv", &reference],
                &output(&["learn", "--algorithm", algorithm, &sample], ""),
            )
            .success();
        }
        for flags in [["--algorithm", "sprout"], ["--minimal", "-q"], ["--acceptance", "weak"]] {
            dpainf(
                &["check", &sample],
                &output(&["learn", flags[0], flags[1], "--effort", "0.1", &sample], ""),
            )
            .success();
        }
    }
}

#[test]
fn the_default_finds_a_smaller_automaton_than_the_precise_one() {
    assert!(output(&["precise", "l3.hoa"], "").contains("States: 7\n"));
    assert!(output(&["learn", "l3.txt"], "").contains("States: 3\n"));
}

#[test]
fn verbose_shows_the_steps_of_dpainf() {
    let run = dpainf(&["learn", "-v", "--algorithm", "dpainf", "aba.txt"], "");
    let run = run.stderr(contains("no default structure")).stderr(contains("no fallback"));
    run.stderr(predicates::str::is_match("progress +13 states +[0-9.]+ ms").unwrap());
}

#[test]
fn intermediate_results_are_the_canonical_ones() {
    let learned = |emit| output(&["learn", "--emit", emit, "two-classes.txt"], "");
    for emit in ["leading", "fwpm"] {
        assert_eq!(learned(emit), output(&["precise", "--emit", emit, "two-classes.hoa"], ""));
    }
    assert_eq!(
        body(&output(&["forc2dpa"], &learned("forc"))),
        body(&output(&["precise", "two-classes.hoa"], ""))
    );
    refused(&["learn", "--emit", "forc", "--minimal", "aba.txt"], "", "does not go with --minimal");
}

#[test]
fn small_and_one_sided_samples_are_fine() {
    for sample in
        ["alphabet: a b", "AP:", "AP: a", "+ (a)\n+ (a)\n+ b(a)", "- cycle{a}", "+ cycle{1}"]
    {
        for algorithm in ["auto", "dpainf", "sprout"] {
            let learned: dpainf::Automaton =
                output(&["learn", "--algorithm", algorithm], sample).parse().unwrap();
            assert!(learned.states() <= 2 && learned.is_consistent_with(&sample.parse().unwrap()));
        }
    }
}

#[test]
fn several_files_are_one_sample_in_any_order() {
    let extra = "alphabet: b c a\n- (c)^w";
    assert_eq!(
        output(&["learn", "aba.txt", "-"], extra),
        output(&["learn", "-", "aba.txt"], extra)
    );
    refused(&["learn", "aba.txt", "-"], "- (a)^w", "of aba.txt, where the same word is positive");
}

#[test]
fn restrictions_and_timeouts_are_reported() {
    refused(&["learn", "--priorities", "1", "aba.txt"], "", "the sample rules out");
    dpainf(&["learn", "--minimal", "--timeout", "0", "aba.txt"], "")
        .success()
        .stderr(contains("at least 1 and at most"));
    let cycle: String = (0..40)
        .map(|n| {
            format!(
                "{} ({})\n",
                ["+", "-"][n % 2],
                &"abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMN"[..=n]
            )
        })
        .collect();
    dpainf(&["learn", "--algorithm", "sprout"], &cycle).success().stderr(contains("at most 32"));
}

#[test]
fn random_samples_are_seeded_and_balanced() {
    let safety =
        "HOA: v1 Start: 0 AP: 6 \"a\" \"b\" \"c\" \"d\" \"e\" \"f\" Acceptance: 0 t --BODY--
        State: 0 [0&1&2&3&4&5] 1 State: 1 [0&!1&2] 2 State: 2 [0&1&!3] 0 [!0&4&5] 1 --END--";
    let draw = |seed| output(&["sample", "--random", "200", "--seed", seed], safety);
    assert!(draw("1") == draw("1") && draw("1") != draw("2"));
    assert_eq!([draw("1").matches("\n+").count(), draw("1").matches("\n-").count()], [100, 100]);
    let all =
        dpainf(&["sample", "--random", "50", "--max-spoke", "1", "--max-loop", "1", "aba.hoa"], "");
    assert_eq!(
        stdout(&all.stderr(contains("only 4"))),
        "alphabet: a b\n+ (a)^w\n- (b)^w\n- a(b)^w\n+ b(a)^w\n"
    );
}

#[test]
fn converted_samples_give_the_same_automaton() {
    for format in ["native", "smpl", "csv", "json"] {
        let converted = output(&["convert", "--to", format, "aba.txt"], "");
        assert_eq!(
            output(&["learn", "--input-format", format], &converted),
            output(&["learn", "aba.txt"], "")
        );
    }
    refused(&["convert", "--to", "csv", "response.txt"], "", "only plain letters");
}

#[test]
fn equiv_teaches_every_example_from_nothing() {
    let folder = tempfile::tempdir().unwrap();
    for (name, algorithm) in EXAMPLES
        .map(|name| (name, "auto"))
        .into_iter()
        .chain([("response", "dpainf"), ("aba", "sprout")])
    {
        let saved = folder.path().join(format!("{name}-{algorithm}.txt"));
        let (reference, path) = (format!("{name}.hoa"), saved.to_str().unwrap());
        let teacher = format!("'{PROGRAM}' equiv {reference}");
        let learned = output(
            &["learn", "--algorithm", algorithm, "--teacher", &teacher, "--save-sample", path],
            "",
        );
        dpainf(&["equiv", &reference], &learned).success();
        dpainf(&["check", path, &reference], "").success();
    }
}

#[test]
fn a_teacher_can_bring_in_letters_that_no_word_needs() {
    let folder = tempfile::tempdir().unwrap();
    for names in ["\"a\" \"b\" \"c\"", "\"up\" \"down\" \"x y\""] {
        let reference = folder.path().join("ref.hoa");
        let text = format!(
            "HOA: v1 Start: 0 AP: 3 {names} Acceptance: 0 t --BODY-- State: 0 [0&!1&!2] 1 State: 1 [!0&1&!2] 0 --END--"
        );
        std::fs::write(&reference, text).unwrap();
        let learned = output(
            &["learn", "--teacher", &format!("'{PROGRAM}' equiv '{}'", reference.display())],
            "",
        );
        dpainf(&["equiv", reference.to_str().unwrap()], &learned).success();
    }
}

#[test]
fn a_bad_teacher_ends_the_run_and_the_words_are_kept() {
    let folder = tempfile::tempdir().unwrap();
    let saved = folder.path().join("words.txt");
    let equiv = format!("'{PROGRAM}' equiv two-classes.hoa");
    for (teacher, cause) in [
        ("exit 3", "the teacher failed"),
        ("exit 1", "gave no word"),
        ("echo '+ (a)^w'", "already classifies"),
        ("echo '- a(aa)^w'", "contradicts line 2 of <stdin>"),
        ("echo nonsense", "<teacher's answer 1>:1:1"),
        (&equiv, "after 2 rounds"),
    ] {
        let arguments = [
            "learn",
            "--teacher",
            teacher,
            "--max-rounds",
            "2",
            "--save-sample",
            saved.to_str().unwrap(),
        ];
        refused(&arguments, "alphabet: a b d\n+ (a)^w", cause).stdout("");
        assert!(read(&saved).contains("+ (a)^w\n"));
        std::fs::remove_file(&saved).unwrap();
    }
}

#[test]
fn an_interrupt_keeps_the_words() {
    crate::heed_interrupts();
    let folder = tempfile::tempdir().unwrap();
    let (saved, flag) = (folder.path().join("words.txt"), folder.path().join("asked"));
    let teacher = format!(
        "if [ -e '{0}' ]; then kill -INT $PPID; exit 2; fi; touch '{0}'; echo '- (b)^w'",
        flag.display()
    );
    dpainf(&["learn", "--teacher", &teacher, "--save-sample", saved.to_str().unwrap()], "+ (a)^w")
        .failure();
    assert_eq!(read(&saved), "alphabet: a\n+ (a)^w\nalphabet: a b\n- (b)^w\n");
}

#[test]
fn the_teacher_does_not_outlive_a_signal() {
    crate::heed_interrupts();
    for signal in ["TERM", "INT", "HUP", "USR1", "USR2", "ALRM", "XCPU"] {
        let folder = tempfile::tempdir().unwrap();
        // Whatever lives on holds the pipe open, and gets to write.
        let teacher = format!(
            "( (trap '' TERM; touch ready; sleep 20; echo survived >&2) & )
            until [ -e ready ]; do sleep 0.01; done; kill -{signal} $PPID; sleep 20; echo survived >&2"
        );
        let mut command = assert_cmd::Command::new(PROGRAM);
        command.current_dir(folder.path()).args(["learn", "--teacher", &teacher]);
        let ended = command.write_stdin("").assert().failure();
        assert!(!String::from_utf8_lossy(&ended.get_output().stderr).contains("survived"));
    }
}

#[test]
fn the_teachers_answers_are_decoded_like_files() {
    let teacher = "grep -q é || printf '+ (\\351)^w\\n- (b)^w'";
    let learned = output(&["learn", "--encoding", "latin1", "--teacher", teacher], "");
    assert!(learned.contains("AP: 2 \"b\" \"é\""));
}
