//! Generators and naive definitions that the tests of all crates share.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::dpa::{Automaton, Dpa, Priority, Reading, State, Ts};
use crate::words::{Example, Lasso, Letter};

/// The same `cases` on every run.
pub fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

/// From the number of the target and the priority of each transition.
pub fn dpa_of(letters: usize, steps: impl IntoIterator<Item = (usize, u32)>) -> Dpa {
    Dpa::new(
        letters,
        steps.into_iter().map(|(q, priority)| (State::new(q), Priority::new(priority))),
    )
}

pub fn ts_of(letters: usize, targets: impl IntoIterator<Item = usize>) -> Ts {
    Ts::new(letters, targets.into_iter().map(State::new))
}

/// Some states may be unreachable.
pub fn dpas(max_states: usize, letters: usize, priorities: u32) -> impl Strategy<Value = Dpa> {
    let table = move |states| vec((0..states, 0..priorities), states * letters);
    (1..=max_states).prop_flat_map(table).prop_map(move |steps| dpa_of(letters, steps))
}

pub fn lassos(letters: usize, length: usize) -> impl Strategy<Value = Lasso> {
    let letter = || (0..letters).prop_map(Letter::new);
    (vec(letter(), 0..=length), vec(letter(), 1..=length)).prop_map(|(u, v)| Lasso::new(&u, &v))
}

/// Distinct words with random signs, sorted.
pub fn signed_words(
    letters: usize,
    length: usize,
    most: usize,
) -> impl Strategy<Value = Vec<Example>> {
    let words = proptest::collection::btree_map(lassos(letters, length), any::<bool>(), 0..=most);
    words.prop_map(|words| {
        words.into_iter().map(|(word, positive)| Example { word, positive }).collect()
    })
}

/// `ab` is the word of the letters 0 and 1.
pub fn word(text: &str) -> Vec<Letter> {
    text.bytes().map(|letter| Letter::from(letter - b'a')).collect()
}

/// Every word of up to `length` letters, in length-lexicographic order.
pub fn all_words(letters: usize, length: usize) -> Vec<Vec<Letter>> {
    let mut words = vec![Vec::new()];
    let mut next = 0;
    while words[next].len() < length {
        let shorter = words[next].clone();
        words.extend(Letter::first(letters).map(|letter| [&shorter[..], &[letter]].concat()));
        next += 1;
    }
    words
}

pub fn outputs(dpa: &Dpa, mut state: usize, word: impl IntoIterator<Item = Letter>) -> Vec<u32> {
    let step = |letter| {
        let (target, priority) = dpa.step(State::new(state), letter);
        state = target.index();
        priority.value()
    };
    word.into_iter().map(step).collect()
}

/// Acceptance by unrolling the word far enough.
pub fn naively_accepts(dpa: &Dpa, state: usize, word: &Lasso) -> bool {
    let stretch = dpa.states() * word.letters().len();
    let priorities = outputs(dpa, state, word.unrolled().take(2 * stretch));
    priorities[stretch..].iter().min().unwrap().is_multiple_of(2)
}

pub fn table_of(hoa: &str) -> Dpa {
    hoa.parse::<Automaton>().unwrap().table(&Reading::default()).unwrap().1
}

/// Every list of `length` numbers below `base`.
pub fn tuples(length: usize, base: usize) -> impl Iterator<Item = Vec<usize>> {
    let digits =
        move |code: usize| (0..length).map(|place| code / base.pow(place as u32) % base).collect();
    (0..base.pow(length as u32)).map(digits)
}

/// The subset automaton for the words of which some suffix has a run in the partial `system`.
pub fn some_suffix_runs(letters: usize, system: &[Option<u32>]) -> Dpa {
    let all = Vec::from_iter(0..(system.len() / letters) as u32);
    let step = |set: &[u32], letter: Letter, next: &mut Vec<u32>| {
        next.extend(
            set.iter().filter_map(|&member| system[letters * member as usize + letter.index()]),
        );
        next.sort_unstable();
        next.dedup();
        let is_over = next.is_empty();
        next.extend(all.iter().filter(|_| is_over));
        Priority::new(if is_over { 1 } else { 2 })
    };
    let limits = crate::limits::Limits::default();
    crate::explore("subsets", letters, &limits, [all.clone()], step).unwrap().0
}
