//! DPAInf within the default learner: it tells whether the sample is characteristic.
//!
//! It runs on the shortest words, then on more and more. Once they hold a characteristic sample it
//! finds the language, and the sample proves that. On other samples its answers memorize, so it
//! gives up at the first sign of that, or when its budget is spent.

use std::time::Instant;

use crate::dpainf::{DpaInf, characteristic_words};
use crate::task::{Member, Standing, Task, Turn};
use automata::Dpa;
use automata::search::{Attempt, Control, Pool, optional};
use automata::words::{Example, Letter};
use rustc_hash::FxHashSet;

/// The first run has the words of up to this many letters, and each further one twice as many.
const FIRST_LENGTH: usize = 24;
/// Enough for the characteristic sample of a DPA with some hundred states. On any other sample it is lost.
const BASE_WORK: usize = 20_000_000;
const WORK_PER_WORD: usize = 1000;
/// Beyond this many words the budget grows slowly. It must never stop growing, nor must the number
/// of letters, for every language to be learned in the limit.
const MANY_WORDS: usize = 15_000;
const MAX_LETTERS: usize = 2_000_000;

pub(super) struct Certifier;

impl Member for Certifier {
    fn suits(&self, task: &Task, _: &Standing) -> bool {
        task.finite == 0
    }

    fn work(&mut self, Turn { task, control, judge, effort, .. }: Turn) -> Attempt<u64> {
        let known = judge.standing().consistent.as_ref().and_then(|hypothesis| hypothesis.table());
        let dpa =
            certified_in_any_order(task, known.map_or(usize::MAX, Dpa::states), effort, control)?;
        dpa.map_or(Ok(()), |dpa| judge.settle(dpa))?;
        Ok(0)
    }
}

/// Works like [`certified`], first for the task's order of the letters, and then for the orders in
/// the sample's headers.
pub(crate) fn certified_in_any_order(
    task: &Task,
    rival_states: usize,
    effort: f64,
    control: &Control,
) -> Attempt<Option<Dpa>> {
    if let Some(dpa) = certified(task, rival_states, effort, control)? {
        return Ok(Some(dpa));
    }
    for ranks in &task.other_letter_orders {
        let mut reordered = Task { examples: task.examples.clone(), ..task.without_words() };
        reordered.examples.map_letters(|letter| ranks[letter]);
        reordered.examples.sort_and_dedup();
        if let Some(dpa) = certified(&reordered, rival_states, effort, control)? {
            return Ok(Some(with_letters_in_order(&dpa, ranks)));
        }
    }
    Ok(None)
}

/// The DPA that reads each letter as `dpa` reads its rank.
fn with_letters_in_order(dpa: &Dpa, ranks: &[Letter]) -> Dpa {
    let step = |state, letter: Letter| dpa.step(state, ranks[letter]);
    Dpa::from_fn(dpa.states(), ranks.len(), step).reduced()
}

/// A DPA whose characteristic sample the task contains. A consistent one has `rival_states` states.
fn certified(
    task: &Task,
    rival_states: usize,
    effort: f64,
    control: &Control,
) -> Attempt<Option<Dpa>> {
    let examples = &task.examples;
    if !starts_with_every_letter(task) {
        return Ok(None);
    }
    let scaled = |amount: usize| (effort.max(1.0) * amount as f64) as usize;
    let words = examples.len();
    let allowance =
        Pool::new(scaled(BASE_WORK + WORK_PER_WORD * words.min(MANY_WORDS) + 10 * words) as u64);
    let max_letters = scaled(MAX_LETTERS).max(words / 4);
    let mut words = Vec::new();
    let mut letters = 0;
    let mut max_length = FIRST_LENGTH;
    while words.len() < examples.len() && letters < max_letters {
        let known = words.len();
        for example in
            examples.iter().skip(known).take_while(|e| e.word.letters().len() <= max_length)
        {
            letters += example.word.letters().len();
            words.push(example);
            if letters >= max_letters {
                break;
            }
        }
        max_length *= 2;
        if words.len() == known {
            continue;
        }
        let dpainf = DpaInf::new(&words, task.letters.len(), control)
            .only_if_characteristic(rival_states, &allowance);
        if let Some(dpa) = optional(dpainf.dpa())?.map(Dpa::reduced)
            && !examples.iter().skip(words.len()).any(|example| dpa.misclassifies(&example))
            && is_characteristic(task, &dpa, control)
        {
            return Ok(Some(dpa));
        }
        if allowance.is_spent() {
            break;
        }
    }
    Ok(None)
}

/// DPAInf's last step asks about each letter, and a characteristic sample answers all it asks.
fn starts_with_every_letter(task: &Task) -> bool {
    let mut first_letters = FxHashSet::default();
    let completes = |Example { word, .. }| {
        first_letters.insert(word.letters()[0]) && first_letters.len() == task.letters.len()
    };
    task.letters.len() <= task.examples.len() && task.examples.iter().any(completes)
}

/// Whether the sample contains the characteristic sample of the language of `dpa`.
fn is_characteristic(task: &Task, dpa: &Dpa, control: &Control) -> bool {
    let began = Instant::now();
    let needed = characteristic_words(dpa.clone(), &control.limits);
    let contained = needed.is_ok_and(|words| words.iter().all(|word| task.examples.contains(word)));
    let remark =
        if contained { "the sample is characteristic" } else { "the sample is not characteristic" };
    control.record("certify", began, dpa.states(), remark);
    contained
}
