//! Makes a formula consistent: first by small rules, and what is left by the first letters of the words.

use super::grid::Grid;
use super::list::Scales;
use super::rule::Rule;
use super::specification::Specification;
use super::tuning::TUNING;
use super::walk::Walk;
use crate::learn::problem::{Hypothesis, Task, WorkingSet};
use crate::ltl::{Ltl, Shown};
use crate::search::{Attempt, Control, Stop};
use crate::words::{Example, Letter};

/// An error is dearer than any rule that could mend it.
const ERROR_BITS: f32 = 200.0;
/// With more errors, the rules would be too many to search for.
const MOST_ERRORS: usize = 100;

/// `specification` with the cheapest rules that are found for its `wrong` words.
pub(crate) fn with_more_rules(
    specification: &Specification,
    wrong: &[usize],
    task: &Task,
    work: u64,
    control: &Control,
) -> Attempt<Option<Hypothesis>> {
    if wrong.len() > MOST_ERRORS {
        return Ok(None);
    }
    let mut words = WorkingSet::new(&task.examples, 4 * TUNING.words, usize::MAX >> 32);
    wrong.chunks(1).for_each(|word| _ = words.add_violations(&task.examples, word.iter().copied()));
    let grid = Grid::new(words.examples(), task);
    let scales = Scales::new(&grid, task, ERROR_BITS, false);
    let rules: Vec<Rule> = specification.rules.iter().map(|(rule, _)| rule.clone()).collect();
    let walk = |seed: u64| {
        let mut walk = Walk::new(seed);
        walk.start(&rules, &scales);
        match walk.go(work / 2, &scales, &[], control) {
            Err(Stop::Failed(error)) => Err(error),
            _ => Ok(walk),
        }
    };
    let (mut first, second) = rayon::join(|| walk(0), || walk(1));
    let first = first.as_mut().map_err(|error| error.clone())?;
    first.learn_from(&second?.best.list, &scales);
    Ok(Some(Specification::hypothesis(&first.best.list, &grid)))
}

/// `formula` with the other verdict for the `wrong` words, and for no other lasso of `task`.
pub(crate) fn with_exceptions(formula: Ltl, wrong: &[usize], task: &Task) -> Ltl {
    let words = task.examples.to_vec();
    let terms = |wanted, sign: bool| {
        let others = words.iter().filter(|example| example.positive != sign);
        Ltl::or(separating_terms(wanted, others.collect(), task))
    };
    let [rejected, accepted] = [false, true].map(|sign| {
        let own = wrong.iter().map(|&word| &words[word]).filter(|example| example.positive == sign);
        terms(own.collect(), sign)
    });
    // A negative word that continues a positive finite trace would be accepted along with it.
    let is_true = |name, letter| task.holds(name, letter);
    let is_spoiled = |example: &&Example| {
        task.finite > 0
            && !example.positive
            && accepted.shown(&example.word, &is_true)[0] != Shown::False
    };
    let spoiled = terms(words.iter().filter(is_spoiled).collect(), false);
    Ltl::and([spoiled.negated(), Ltl::or([accepted, Ltl::and([rejected.negated(), formula])])])
}

/// Conjunctions of literals at fixed positions, which together hold for all `wanted` words and for no
/// `unwanted` one. They are the leaves of a decision tree that goes through the positions in turn.
fn separating_terms(wanted: Vec<&Example>, unwanted: Vec<&Example>, task: &Task) -> Vec<Ltl> {
    let (mut terms, mut pending) = (Vec::new(), vec![(Vec::new(), 0, [wanted, unwanted])]);
    while let Some((path, position, mut sides)) = pending.pop() {
        let goes_on = |example: &&Example| example.word.letter_at(position).is_some();
        sides[1].retain(goes_on);
        if sides[0].is_empty() || sides[1].is_empty() || !sides[0].iter().all(goes_on) {
            terms.extend((!sides[0].is_empty()).then(|| nested(&path)));
            continue;
        }
        let letter =
            |example: &Example| -> Letter { example.word.letter_at(position).expect("it goes on") };
        let mut counts = vec![[0; 2]; task.propositions];
        for (side, words) in sides.iter().enumerate() {
            for &word in words {
                task.valuation(letter(word))
                    .true_propositions()
                    .for_each(|proposition| counts[proposition][side] += 1);
            }
        }
        // The pairs of a wanted and an unwanted word that a test tells apart.
        let parted = |[ours, theirs]: [usize; 2]| {
            ours * (sides[1].len() - theirs) + theirs * (sides[0].len() - ours)
        };
        match (0..task.propositions)
            .rev()
            .max_by_key(|&name| parted(counts[name]))
            .filter(|&name| parted(counts[name]) > 0)
        {
            None => pending.push((path, position + 1, sides)),
            Some(name) => pending.extend([false, true].map(|value| {
                let own = sides.each_ref().map(|words| {
                    words
                        .iter()
                        .copied()
                        .filter(|word| task.holds(name, letter(word)) == value)
                        .collect()
                });
                ([&path[..], &[(position, Ltl::literal(name, value))]].concat(), position, own)
            })),
        }
    }
    terms
}

/// The literals of each position under their "next"s.
fn nested(path: &[(usize, Ltl)]) -> Ltl {
    let at_one_position = path.chunk_by(|a, b| a.0 == b.0);
    Ltl::and(
        at_one_position.map(|own| Ltl::and(own.iter().map(|pair| pair.1.clone())).next(own[0].0)),
    )
}
