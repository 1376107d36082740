//! Answers under options and kinds of input that have to work together.

use predicates::str::contains;

use super::{bash, body, dpainf, output, refused};

/// The words of `sample` that `answer` gets wrong, by the library's own evaluation.
fn errors_of_formula(answer: &str, sample: &str) -> usize {
    let formula: dpainf::Formula = answer.trim().parse().unwrap();
    let automaton = formula.to_automaton(&Default::default()).unwrap();
    automaton.misclassified(&sample.parse().unwrap()).len()
}

#[test]
fn a_formula_leaves_a_positive_trace_a_continuation() {
    let sample = "AP: p\n+ p; ...\n- p; p; ...\n- p; !p; p; ...\n- p; cycle{!p}\n- cycle{p}\n";
    for more in [&[][..], &["--mine"], &["--timeout=0"]] {
        let answer = output(&[&["learn", "--emit=ltl", "--effort=0.01"], more].concat(), sample);
        assert_eq!(errors_of_formula(&answer, sample), 0, "{more:?}: {answer}");
    }
}

#[test]
fn with_one_priority_the_rarer_sign_is_noise() {
    let sample = "+ (a)^w\n+ (ab)^w\n- (b)^w\n";
    dpainf(&["learn", "--noise", "--priorities=1"], sample).success().stderr(contains("- (b)^w"));
    for sample in ["+ (a)^w\n- (a)^w\n- (b)^w\n", "+ (a)^w\n- (ab)^w\n- (b)^w\n"] {
        let answer = output(&["learn", "--mine", "--noise=0.4", "--priorities=1"], sample);
        assert_eq!(body(&answer), "\nState: 0\n--END--\n");
    }
    refused(&["learn", "--noise=0", "--priorities=1"], sample, "even the negative word");
}

#[test]
fn a_formula_holds_for_the_whole_letter_classes_that_sample_writes() {
    let never_both = r#"HOA: v1 Start: 0 AP: 2 "a" "b" Acceptance: 0 t --BODY--
        State: 0 [!0 | !1] 0 --END--"#;
    let sample = output(&["sample", "--random=300"], never_both);
    let answer = output(&["learn", "--emit=ltl", "--effort=0.1"], &sample);
    assert_eq!(answer, "G!(a & b)\n");
}

#[test]
fn a_header_in_another_order_keeps_a_characteristic_sample_so() {
    for (example, header) in [("aba", "alphabet: b a"), ("response", "AP: ack req")] {
        bash(&format!(
            "dpainf sample --characteristic {example}.hoa > s; echo '{header}' >> s
            dpainf learn --algorithm dpainf s | dpainf equiv {example}.hoa
            dpainf learn --effort 0.1 s | dpainf equiv {example}.hoa"
        ))
        .success();
    }
}

#[test]
fn a_note_says_that_new_letters_void_the_guarantee() {
    let sample = "alphabet: a b\n+ (a)^w\nalphabet: a b c\n- (c)^w\n";
    dpainf(&["convert"], sample).success().stderr(contains("void the guarantee"));
}

#[test]
fn a_harmless_restriction_leaves_the_answer_as_it_is() {
    let formula: dpainf::Formula = "G(a -> F b) & G(c & d -> X e)".parse().unwrap();
    let target = formula.to_automaton(&Default::default()).unwrap().to_string();
    let sample = output(&["sample", "--random=600"], &target);
    let free = output(&["learn", "--effort=0.1"], &sample);
    let restricted = output(&["learn", "--effort=0.1", "--priorities=30"], &sample);
    assert_eq!(body(&restricted), body(&free));
}

#[test]
fn a_formula_for_traces_with_a_long_common_prefix_is_short_and_can_be_read_back() {
    let prefix = "a; !a; !a; ".repeat(5000);
    let sample = format!("AP: a\n+ {prefix}a; ...\n- {prefix}!a; ...\n");
    let answer = output(&["learn", "--emit=ltl", "--effort=0"], &sample);
    assert_eq!(answer, "X[15000] a\n");
    assert_eq!(answer.parse::<dpainf::Formula>().unwrap().nodes(), 15_001);
}
