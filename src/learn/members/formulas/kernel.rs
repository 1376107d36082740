//! For the benchmarks: the speed of the inner loop, and that of plain code for the same job.

use std::hint::black_box;

use super::evaluator::Evaluator;
use super::grid::Grid;
use super::rule::Rule;
use crate::task::Task;
use automata::search::rate;
use ltl::{Formula, Ltl};
use rayon::prelude::*;

/// Rules a second on all cores, for the breaches of some usual properties.
pub fn speeds(task: &Task) -> [f64; 2] {
    const PROPERTIES: [&str; 6] = [
        "G(a -> F b)",
        "G(a & b -> X c)",
        "G(a -> (b U c))",
        "GF(a & b) -> GF c",
        "G(a & b -> X(!c W (a & d)))",
        "G(a & !b & F b -> (!(c & d) U b))",
    ];
    let breaches = PROPERTIES
        .map(|text| text.parse::<Formula>().expect("it is one").outline.formula().negated());
    let rules = breaches.each_ref().map(Rule::from_ltl);
    let words = task.examples.to_vec();
    let grid = Grid::new(&words, task);
    let cores = || (0..rayon::current_num_threads()).into_par_iter();
    let sliced = cores().map(|_| {
        let mut evaluator = Evaluator::default();
        rate(|| {
            rules
                .iter()
                .map(|rule| evaluator.caught(black_box(rule), &grid).0[0].count())
                .sum::<u32>()
        })
    });
    let is_true = |name, letter| task.holds(name, letter);
    let caught = |breach: &Ltl| {
        words.iter().filter(|example| breach.holds_on(&example.word, &is_true)).count()
    };
    let plain = cores().map(|_| rate(|| breaches.iter().map(caught).sum::<usize>()));
    [sliced.sum::<f64>(), plain.sum()].map(|passes| passes * rules.len() as f64)
}
