//! The search for a missing class of the leading congruence.
//!
//! If the letter `a` leads from the class of `u` to that of `v`, then `ua·w` and `v·w` must have one sign for each lasso
//! `w`. That is tried on random branches, mostly with experiments that have parted other classes. A pair with two signs
//! splits a class, and needs no teacher.

use automata::State;
use automata::search::Attempt;
use automata::words::{Lasso, Letter};

use super::leading::Leading;
use crate::active::knowledge::Knowledge;
use crate::active::testing::Tester;

/// Makes so many comparisons, half of them along the run on `model`. True if one has refined `leading`.
pub(super) fn test_residuals(
    leading: &mut Leading,
    model: &Lasso,
    count: usize,
    tester: &mut Tester,
    knowledge: &mut Knowledge,
) -> Attempt<bool> {
    let steps = leading.run(model, knowledge).steps;
    let mut words = Vec::new();
    let mut lengths = Vec::new();
    for _ in 0..count {
        let (mut class, mut branch) = steps[tester.below(steps.len())];
        if tester.random.bool() {
            class = State::new(tester.below(leading.classes.len()));
            branch = tester.below(leading.classes[class].branches.len());
        }
        let current = &leading.classes[class];
        let rest = experiment(leading, model, tester);
        let target = current.branches[branch].target;
        let branch = current.branches[branch].letter;
        words.push(rest.prefixed(&[&current.access[..], &[branch]].concat()));
        words.push(rest.prefixed(&leading.classes[target].access));
        lengths.push(current.access.len() + 1);
    }
    let signs = knowledge.answers(&words)?;
    let sign_if_other =
        |test: usize| signs[2 * test].filter(|&it| signs[2 * test + 1] == Some(!it));
    let Some((test, sign)) = (0..count).find_map(|test| Some((test, sign_if_other(test)?))) else {
        return Ok(false);
    };
    let run = leading.run(&words[2 * test], knowledge);
    leading.examine_prefix(&run, lengths[test].min(run.steps.len()), sign, knowledge)
}

/// What sets two classes apart often does so for others too. Else short loops tell the most.
fn experiment(leading: &Leading, model: &Lasso, tester: &mut Tester) -> Lasso {
    let kind = tester.below(8);
    let lengths = [tester.below(3), 1 + tester.below(5)];
    let [spoke, cycle] = lengths.map(|length| -> Vec<Letter> {
        let any = |_| {
            let branches = &leading.classes[tester.below(leading.classes.len())].branches;
            branches[tester.below(branches.len())].letter
        };
        (0..length).map(any).collect()
    });
    match leading.tree.experiments().nth(tester.below(leading.classes.len())) {
        Some(known) if kind < 6 => known.prefixed(&spoke),
        _ => Lasso::new(&spoke, if kind == 7 { model.cycle() } else { &cycle }),
    }
}
