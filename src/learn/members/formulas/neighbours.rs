//! Other formulas that fit as well as a given one, and have other languages.
//!
//! Random moves change the formulas found so far, and a result is kept if it makes no new mistake. Languages are told
//! apart by their verdicts on a few thousand random lassos, so no formula is translated. If too few turn up, the rest
//! flip the verdict for all words with some beginning.

use super::hypothesis::verdicts;
use super::moves::Mover;
use super::rule::{Rule, RuleCode};
use super::scoring::Scorer;
use crate::task::Task;
use automata::search::{Attempt, Control};
use automata::words::{Example, Lasso, Letter, Numbering, Valuation};
use fastrand::Rng;
use ltl::{Junction, Ltl};
use rustc_hash::{FxHashMap, FxHashSet};

/// The words on which languages are told apart. Formulas that agree on them all count as one.
const WITNESSES: usize = 4096;
/// How many languages are looked for, for each rival that is wanted. A higher value finds simpler
/// rivals.
const CHOICE_PER_RIVAL: usize = 8;
const LONGEST_BEGINNING: usize = 16;

/// Short words over few letters each, as the rare cases of most properties are. They come with their
/// letters, which need not be in the sample.
fn witnesses(task: &Task, mover: &mut Mover) -> (Vec<Example>, Task) {
    const LETTERS: usize = 256;
    let mut near = |known: &[Valuation]| {
        let mut letter = known[mover.below(known.len())].clone();
        let name = mover.below(task.propositions);
        letter.set(name, mover.random.bool());
        letter
    };
    let valuations =
        task.valuations.as_ref().map(|known| (0..LETTERS).map(|_| near(known)).collect());
    let letters = if valuations.is_some() { LETTERS } else { task.letters.len() };
    let word = |_| {
        let few_letters =
            Vec::from_iter((0..1 + mover.below(6)).map(|_| Letter::new(mover.below(letters))));
        let [spoke, cycle] = [0, 1].map(|least| {
            Vec::from_iter(
                (0..least + mover.below(5)).map(|_| few_letters[mover.below(few_letters.len())]),
            )
        });
        Example { word: Lasso::new(&spoke, &cycle), positive: true }
    };
    ((0..WITNESSES).map(word).collect(), task.without_words().with_valuations(valuations))
}

/// The formula that holds for the words that begin with the first `length` letters of `word`.
fn beginning(word: &Lasso, length: usize, task: &Task) -> Ltl {
    let step = |(position, letter): (usize, Letter)| {
        let said = (0..task.propositions)
            .filter(|&name| task.valuations.is_some() || task.holds(name, letter));
        Ltl::and(said.map(|name| Ltl::literal(name, task.holds(name, letter)))).next(position)
    };
    Ltl::and(word.unrolled().take(length).enumerate().map(step))
}

/// Up to `count` formulas that make no mistake that `best` does not, the fewest bits first. They come from
/// `others` and from small changes.
pub(crate) fn rivals(
    best: &Ltl,
    others: Vec<Ltl>,
    count: usize,
    task: &Task,
    scorer: &mut Scorer,
    work: u64,
    control: &Control,
) -> Attempt<Vec<Ltl>> {
    let code = RuleCode::new(task);
    let allowed = scorer.mistakes(best);
    let end = scorer.work() + work;
    let bits = |formula: &Ltl| code.bits_of_formula(formula);
    let mover =
        &mut Mover { random: &mut Rng::with_seed(0), propositions: task.propositions, donors: &[] };
    let mut found = Vec::from_iter(
        [best.clone()]
            .into_iter()
            .chain(others.into_iter().filter(|formula| scorer.passes(formula, &allowed))),
    );
    let (witnesses, letters) = witnesses(task, mover);
    let mut verdicts = verdicts(&witnesses, &letters);
    let mut languages = Numbering::default();
    let mut language_of = FxHashMap::from_iter(
        found.iter().map(|formula| (formula.clone(), languages.insert_full(verdicts(formula)).0)),
    );
    // Telling a language takes about as long as scoring the formula a few times.
    let mut telling = 0;
    while languages.len() <= count.saturating_mul(CHOICE_PER_RIVAL)
        && scorer.work() + telling < end
        && control.has_time()?
    {
        let bound = 1 + mover.below(found.len());
        let parent = &found[mover.below(bound) * mover.below(2)];
        let rule =
            if let Ltl::Constant(_) = parent { mover.fresh() } else { Rule::from_ltl(parent) };
        let changed =
            (0..1 + mover.below(2)).fold(rule, |rule, _| mover.changed(&rule)).ltl().simplified();
        let changed = if task.is_finite() { changed.weakened() } else { changed };
        if bits(&changed) < RuleCode::FORBIDDEN
            && scorer.passes(&changed, &allowed)
            && !language_of.contains_key(&changed)
        {
            telling += 5 * WITNESSES as u64;
            language_of.insert(changed.clone(), languages.insert_full(verdicts(&changed)).0);
            found.push(changed);
        }
    }
    // Where no small change fits, the rivals that remain have the other verdict for some beginning.
    for (word, accepted) in
        witnesses.iter().zip(verdicts(best)).take(count.saturating_mul(CHOICE_PER_RIVAL))
    {
        let flipped = |length: usize| {
            let beginning = beginning(&word.word, length, &letters).signed(!accepted);
            Ltl::junction(
                if accepted { Junction::And } else { Junction::Or },
                [best.clone(), beginning],
            )
        };
        let lengths = (1..=LONGEST_BEGINNING).take_while(|_| languages.len() <= count);
        if let Some(rival) = lengths.map(flipped).find(|rival| scorer.passes(rival, &allowed)) {
            language_of.insert(rival.clone(), languages.insert_full(verdicts(&rival)).0);
            found.push(rival);
        }
    }
    found[1..].sort_by_cached_key(|rival| bits(rival).to_bits());
    let mut taken = FxHashSet::default();
    Ok(found
        .into_iter()
        .filter(|rival| taken.insert(language_of[rival]))
        .skip(1)
        .take(count)
        .collect())
}
