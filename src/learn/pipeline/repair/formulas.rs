//! Makes any formula consistent, by exceptions that spell out the first letters of lines.
//!
//! The result is `(formula | accepted) & !rejected`, where the two new parts list prefixes. Lines of different
//! signs differ within a finite prefix, also if their letters are open, so long enough prefixes always do. They
//! start as short as can be, and grow while they take the last continuation from a positive trace.

use std::collections::BTreeSet;

use automata::search::Control;
use automata::words::{Alphabet, Example};
use automata::{Error, Result};
use ltl::{Formula, Ltl};
use samples::{AutomatonVerdicts, Sample};

use super::contradictions::Contradiction;
use crate::members::formulas::pruned_while;
use crate::task::{Restriction, Solution};

/// Prefixes grow by at most this many letters.
const MOST_SLACK: usize = 1024;
/// Each try at dropping a part takes a translation. These bound the tries, the work of one, and the size of the
/// formulas and samples that get any.
const PRUNING_TRIES: usize = 600;
const PRUNING_TRANSLATION: u64 = 3_000_000;
const MOST_PRUNED_NODES: usize = 300;
const MOST_PRUNED_LETTERS: usize = 20_000;

/// `formula` with the right sign for every line of `sample`.
pub(super) fn repaired(
    formula: &Formula,
    sample: &Sample,
    restriction: &Restriction,
    control: &Control,
) -> Result<Solution> {
    let lines = sample.examples.to_vec();
    let named = |ltl: &Ltl| Formula::new(ltl, sample.names(), sample.is_plain());
    let mut exceptions = BTreeSet::new();
    let mut slack = 0;
    let mut current = formula.outline.formula();
    loop {
        let solution = Solution::from(named(&current));
        let wrong = solution.mistakes(sample, control)?.lines;
        if wrong.is_empty() {
            return Ok(pruned(current, sample, restriction, control)?
                .map_or(solution, |ltl| named(&ltl).into()));
        }
        if wrong.iter().all(|line| exceptions.contains(line)) {
            if slack == 0 {
                Contradiction::rule_out(sample, control)?;
            } else if slack > MOST_SLACK {
                return Err(Error::Limit(
                    "the exceptions of the formula are too long to check".into(),
                ));
            }
            slack = 2 * slack + 1;
        }
        exceptions.extend(wrong);
        let mut prefixes = [Vec::new(), Vec::new()];
        for line in exceptions.iter().map(|&line| &lines[line]) {
            control.limits.check("the exceptions", 0, 0)?;
            let length = separating_length(line, &lines, &sample.alphabet) + slack;
            let letters = line.word.unrolled().take(length).enumerate();
            let steps = letters
                .map(|(step, letter)| Ltl::of_letters(&[letter], &sample.alphabet).next(step));
            prefixes[usize::from(line.positive)].push(Ltl::and(steps));
        }
        let [rejected, accepted] = prefixes.map(Ltl::or);
        current = Ltl::and([Ltl::or([formula.outline.formula(), accepted]), rejected.negated()]);
    }
}

/// How many letters of `line` tell it from all `lines` of the other sign. If one of the two is a finite trace
/// that the other continues, that is one letter more than the trace has.
fn separating_length(line: &Example, lines: &[Example], alphabet: &Alphabet) -> usize {
    let needed = |other: &Example| {
        let finite_lengths =
            [line, other].map(|each| each.word.is_finite().then_some(each.word.letters().len()));
        let shared = alphabet.first_difference(&line.word, &other.word);
        1 + shared.or(finite_lengths.into_iter().flatten().min()).unwrap_or(0)
    };
    lines.iter().filter(|other| other.positive != line.positive).map(needed).max().unwrap_or(0)
}

/// A consistent `formula` without the parts that no line needs. `None` if that would take too long.
fn pruned(
    formula: Ltl,
    sample: &Sample,
    restriction: &Restriction,
    control: &Control,
) -> Result<Option<Ltl>> {
    if formula.length() > MOST_PRUNED_NODES || sample.examples.bytes() > MOST_PRUNED_LETTERS {
        return Ok(None);
    }
    let mut tries = 0;
    // Half of the time is kept for what follows.
    let control = &control.for_share(0.5);
    let still_fits = |shorter: &Ltl| {
        tries += 1;
        if tries > PRUNING_TRIES || !control.has_time()? {
            return Ok(None);
        }
        let shorter = Formula::new(shorter, sample.names(), sample.is_plain());
        let automaton = shorter.rough_automaton(&mut control.budget(PRUNING_TRANSLATION))?;
        Ok(Some(automaton.is_some_and(|automaton| {
            automaton.is_consistent_with(sample) && restriction.admits_automaton(&automaton)
        })))
    };
    pruned_while(formula, still_fits).map(Some)
}
