use automata::search::{Control, on_threads};
use automata::testing::{dpa_of, naively_accepts, word};
use automata::words::{Example, Lasso, Letter};
use automata::{Automaton, Dpa, Priority, State};
use samples::Sample;
use samples::testing::plain_sample;

use super::descent::Descent;
use super::matrix::Matrix;
use super::passes::SoftRun;
use super::repair::Repair;
use super::soft::{PRIORITIES, SoftAutomaton};
use crate::task::{Task, labelled};

/// Eight states, with one transition each of the priorities 0 and 1.
fn target() -> Dpa {
    let targets = [1, 0, 2, 4, 2, 3, 5, 6, 1, 7, 2, 0, 5, 7, 1, 3];
    dpa_of(2, targets.into_iter().zip([2, 2, 2, 2, 2, 2, 2, 1, 2, 2, 2, 2, 0, 2, 2, 2]))
}

/// Loops of up to 40 letters.
fn words(count: usize) -> Vec<Example> {
    let mut random = fastrand::Rng::with_seed(3);
    let target = target();
    let mut letters =
        |lengths| Vec::from_iter((0..random.u32(lengths)).map(|_| Letter::from(random.u8(..2))));
    let lassos = (0..count).map(|_| Lasso::new(&letters(0..6), &letters(1..41)));
    lassos.map(|word| Example { positive: naively_accepts(&target, 0, &word), word }).collect()
}

/// The shortest words are there too, since only they tell where runs begin.
pub fn with_long_loops(count: usize) -> (Automaton, Sample) {
    let short = Lasso::all(2).take_while(|word| word.letters().len() <= 7);
    let short = short.map(|word| Example { positive: naively_accepts(&target(), 0, &word), word });
    let sample = plain_sample(2, short.chain(words(count)).collect());
    let task = Task::new(&sample, false);
    (labelled(target(), &task, &sample.alphabet).unwrap(), sample)
}

fn random_automaton(states: usize) -> SoftAutomaton {
    let mut weights = Matrix::zeros(2 * states, states + PRIORITIES);
    let mut random = fastrand::Rng::with_seed(1);
    weights.entries_mut().fill_with(|| 0.5 * random.f32());
    (0..2 * states).for_each(|row| weights[row][states + PRIORITIES - 1] = 4.0);
    SoftAutomaton::new(&weights, states, 2)
}

/// The definition, for a loop of 10 letters: one round to settle, and one that counts.
fn chance_by_definition(steps: &[Vec<f64>], lasso: &Lasso) -> f64 {
    let states = steps.len() / 2;
    let mut chances = Vec::from_iter((0..states).map(|state| f64::from(state == 0)));
    let mut all_higher = [1.0; PRIORITIES];
    for (place, letter) in lasso.unrolled().take(lasso.spoke().len() + 20).enumerate() {
        let column = |column: usize| -> f64 {
            (0..states)
                .map(|state| chances[state] * steps[letter.index() * states + state][column])
                .sum()
        };
        if place >= lasso.spoke().len() + 10 {
            (0..PRIORITIES).for_each(|k| all_higher[k] *= column(states + k));
        }
        chances = (0..states).map(column).collect();
    }
    1.0 - all_higher[0] + (1..7).step_by(2).map(|k| all_higher[k] - all_higher[k + 1]).sum::<f64>()
}

#[test]
fn the_passes_agree_with_the_definition_and_its_differences() {
    let lasso = Lasso::new(&word("ba"), &word("aababbbaab"));
    for states in [8, 24, 72, 104] {
        let soft = random_automaton(states);
        let mut run = SoftRun::default();
        let row =
            |row: usize| Vec::from_iter(soft.steps[row].iter().map(|&entry| f64::from(entry)));
        let steps = Vec::from_iter((0..2 * states).map(row));
        let chance = chance_by_definition(&steps, &lasso);
        assert!((f64::from(run.forward(&soft, &lasso, 0)) - chance).abs() < 1e-4, "{states}");

        let mut gradient = Matrix::zeros(2 * states, states + PRIORITIES);
        run.backward(&soft, 1.0, &mut gradient);
        for (row, column) in [(1, 0), (states + 2, states - 1), (3, states), (states, states + 5)] {
            let mut moved = steps.clone();
            moved[row][column] += 1e-6;
            let slope = (chance_by_definition(&moved, &lasso) - chance) / 1e-6;
            assert!(
                (f64::from(gradient[row][column]) - slope).abs() < 0.01 * slope.abs(),
                "{states} {row} {column}"
            );
        }
    }
}

#[test]
fn vector_code_sums_in_the_order_of_a_plain_loop() {
    for states in (8..=120).step_by(8) {
        let soft = random_automaton(states);
        let term = |row: usize| (row as u32, 1.0 / (3 + row) as f32);
        let mut sum = vec![0.0; states + PRIORITIES];
        soft.steps.combine(states, term, &mut sum);
        let plain =
            |column| (0..states).fold(0.0, |sum, row| sum + term(row).1 * soft.steps[row][column]);
        assert_eq!(sum, Vec::from_iter((0..sum.len()).map(plain)));
    }
}

#[test]
fn the_descent_has_the_same_bits_on_any_threads() {
    let sample = plain_sample(2, words(100));
    let fitted = |threads| {
        let descend = || {
            let mut descent = Descent::new(16, 2, 0);
            (0..5).for_each(|_| _ = descent.step(&sample.examples, sample.len()));
            descent.renew(24);
            descent.step(&sample.examples, sample.len());
            Ok(descent.soft.steps)
        };
        on_threads(Some(threads), descend).unwrap()
    };
    assert!(fitted(1) == fitted(4));
}

#[test]
fn repair_mends_transitions_and_drops_spare_states() {
    let words = words(600);
    let mut spoiled = target();
    spoiled.push_state(target().row(State::new(2)));
    spoiled.ts.set_target(2, State::new(8));
    spoiled.ts.set_target(9, State::new(3));
    spoiled.priorities[7] = Priority::new(2);
    let mut repair = Repair::new(&spoiled, &words, 0);
    assert!(repair.trial.errors() > 20);
    repair.climb(u64::MAX, &Control::default()).unwrap();
    assert!(
        words.iter().all(|example| naively_accepts(&repair.trial.dpa, 0, &example.word) == example.positive)
    );
    assert!(repair.trial.dpa.states() < spoiled.states());
}
