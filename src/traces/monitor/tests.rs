use super::rule::Rule;
use automata::words::{Lasso, Letter, Timeline};
use fastrand::Rng;
use ltl::Formula;
use ltl::testing::{Raw, is_true};

#[test]
fn a_broken_rule_names_the_end_of_the_shortest_prefix_that_no_continuation_mends() {
    let mut random = Rng::with_seed(4);
    // On formulas this small, a satisfiable prefix has a short continuation.
    let continuations = Vec::from_iter(Lasso::all(8).take_while(|word| word.letters().len() < 4));
    let mut broken = 0;
    for size in (2..6).cycle().take(300) {
        let raw = Raw('G', vec![Raw::random(size, &mut random)]);
        if raw.text().contains("[1:4]") {
            continue;
        }
        let formula: Formula = format!("(a | b | c | 1) & ({})", raw.text()).parse().unwrap();
        let ltl = formula.outline.formula();
        let steps = Vec::from_iter((0..5).map(|_| Letter::new(random.usize(..8))));
        let is_bad = |&last: &usize| {
            !continuations
                .iter()
                .any(|rest| ltl.holds_on(&rest.prefixed(&steps[..=last]), &is_true))
        };
        let timeline = Timeline::of_word(&Lasso::new(&steps, &[]), 3, is_true);
        let breach =
            Rule::new("", String::new(), formula.clone(), Default::default()).breach(&timeline);
        broken += usize::from(breach.is_some());
        assert_eq!(
            breach.map(|breach| breach.step),
            (0..5).find(is_bad),
            "{} on {steps:?}",
            raw.text()
        );
    }
    assert!(broken > 50);
}
