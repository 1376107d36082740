//! Makes a formula consistent by exceptions that test the first letters of words.
//!
//! Few words are told by their `telltales`. For many, the exceptions are a decision tree that goes through the positions in turn. If the wanted words are `a; b; …`
//! and `!a; c; …`, it may be `(a & X b) | (!a & X c)`.

use automata::Result;
use automata::limits::Limits;
use automata::words::{Example, Literal};
use ltl::{Ltl, Truth};

use super::telltales;
use crate::task::Task;

/// Below this many tests, the tree is written as a flat list of cases. Readers limit how deep a formula may nest.
const MOST_NESTED_TESTS: usize = 30;

/// A literal at a position.
#[derive(Clone, Copy, PartialEq)]
struct Test {
    position: usize,
    literal: Literal,
}

/// A node of the tree, with the words that reach it.
struct Node<'a> {
    path: Vec<Test>,
    /// The first position that may still tell the words apart.
    position: usize,
    wanted: Vec<&'a Example>,
    unwanted: Vec<&'a Example>,
}

/// `formula` with the other verdict for the `wrong` words, and for no other lasso of `task`.
///
/// A negative word that continues a positive finite trace is accepted along with it, so it is taken out again.
pub(crate) fn with_exceptions(
    formula: Ltl,
    wrong: &[usize],
    task: &Task,
    limits: &Limits,
) -> Result<Ltl> {
    let words = task.examples.to_vec();
    let with_sign = |sign: bool| words.iter().filter(move |example| example.positive == sign);
    let wrong_with_sign = |sign: bool| {
        wrong.iter().map(|&word| &words[word]).filter(move |example| example.positive == sign)
    };
    let accepted =
        separator(wrong_with_sign(true).collect(), with_sign(false).collect(), task, limits)?;
    let is_true = |name, letter| task.holds(name, letter);
    let is_spoiled = |example: &&Example| {
        task.finite > 0 && accepted.truth_on(&example.word, &is_true) != Truth::False
    };
    let unwanted = wrong_with_sign(false).chain(with_sign(false).filter(is_spoiled));
    let rejected = separator(unwanted.collect(), with_sign(true).collect(), task, limits)?;
    Ok(Ltl::and([rejected.negated(), Ltl::or([accepted, formula])]))
}

/// A formula that holds for all `wanted` words and for no `unwanted` one.
fn separator(
    wanted: Vec<&Example>,
    unwanted: Vec<&Example>,
    task: &Task,
    limits: &Limits,
) -> Result<Ltl> {
    let by_telltales = telltales::separator(&wanted, &unwanted, task);
    let by_tree = decision_tree(wanted, unwanted, task, limits)?;
    Ok(by_telltales.filter(|formula| formula.length() < by_tree.length()).unwrap_or(by_tree))
}

fn decision_tree(
    wanted: Vec<&Example>,
    unwanted: Vec<&Example>,
    task: &Task,
    limits: &Limits,
) -> Result<Ltl> {
    let mut accepting_paths = Vec::new();
    let mut pending = vec![Node { path: Vec::new(), position: 0, wanted, unwanted }];
    while let Some(mut node) = pending.pop() {
        limits.check("the exceptions", 0, 0)?;
        let goes_on = |example: &&Example| example.word.letter_at(node.position).is_some();
        node.unwanted.retain(goes_on);
        if node.wanted.is_empty() {
            continue;
        }
        if node.unwanted.is_empty() || !node.wanted.iter().all(goes_on) {
            accepting_paths.push(node.path);
        } else if let Some(proposition) = node.most_telling_proposition(task) {
            pending.extend(
                [false, true].map(|positive| node.child(Literal { proposition, positive }, task)),
            );
        } else {
            node.position += 1;
            pending.push(node);
        }
    }
    Ok(nested(&accepting_paths, 0, 0))
}

impl Node<'_> {
    /// The proposition at the node's position that tells the most pairs of a wanted and an unwanted word apart.
    fn most_telling_proposition(&self, task: &Task) -> Option<usize> {
        let count_true = |words: &[&Example]| {
            let mut counts = vec![0; task.propositions];
            for letter in words.iter().filter_map(|example| example.word.letter_at(self.position)) {
                task.valuation(letter)
                    .true_propositions()
                    .for_each(|proposition| counts[proposition] += 1);
            }
            counts
        };
        let in_wanted = count_true(&self.wanted);
        let in_unwanted = count_true(&self.unwanted);
        let pairs_told_apart = |&name: &usize| {
            in_wanted[name] * (self.unwanted.len() - in_unwanted[name])
                + in_unwanted[name] * (self.wanted.len() - in_wanted[name])
        };
        (0..task.propositions)
            .rev()
            .max_by_key(pairs_told_apart)
            .filter(|name| pairs_told_apart(name) > 0)
    }

    fn child(&self, literal: Literal, task: &Task) -> Self {
        let passes = |example: &&Example| {
            let letter = example.word.letter_at(self.position).expect("the word goes on");
            task.holds(literal.proposition, letter) == literal.positive
        };
        Self {
            path: [&self.path[..], &[Test { position: self.position, literal }]].concat(),
            position: self.position,
            wanted: self.wanted.iter().copied().filter(passes).collect(),
            unwanted: self.unwanted.iter().copied().filter(passes).collect(),
        }
    }
}

/// The formula for the `paths` without their first `depth` tests, which they share. It starts at `position`.
fn nested(paths: &[Vec<Test>], depth: usize, position: usize) -> Ltl {
    let Some(&first) = paths.first().and_then(|path| path.get(depth)) else {
        return Ltl::Constant(!paths.is_empty());
    };
    if depth == MOST_NESTED_TESTS {
        let delayed = |test: &Test| Ltl::Literal(test.literal).next(test.position - position);
        return Ltl::or(paths.iter().map(|path| Ltl::and(path[depth..].iter().map(delayed))));
    }
    let branch = |paths: &[Vec<Test>]| {
        let literal = Ltl::Literal(paths[0][depth].literal);
        Ltl::and([literal, nested(paths, depth + 1, first.position)])
    };
    let branches = paths.chunk_by(|left, right| left[depth] == right[depth]).map(branch);
    Ltl::or(branches).next(first.position - position)
}
