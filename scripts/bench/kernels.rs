//! Times the hot loops beside plain code for the same job, on a sample. It is a module of the library under
//! the feature `lab`, since those loops are private.

use std::hint::black_box;
use std::time::Instant;

use rayon::prelude::*;

use crate::automata::search::Control;
use crate::automata::words::StepSet;
use crate::learn::members::formulas;
use crate::learn::members::gradient::matrix::Matrix;
use crate::learn::members::gradient::passes::SoftRun;
use crate::learn::members::gradient::soft::{PRIORITIES, SoftAutomaton};
use crate::learn::members::guards::annealing::{Cooling, anneal};
use crate::learn::members::guards::evaluator::Evaluator;
use crate::learn::members::guards::features::Features;
use crate::learn::members::guards::machine::Machine;
use crate::learn::members::guards::slices::{FeatureWord, Slices};
use crate::learn::task::Task;
use crate::mine::stepwise::counting::counts_under;
use crate::samples::Timelines;
use crate::{Formula, Sample};

/// Takes the name of a loop and a sample file, and prints the speeds of the loop and of the plain code.
pub fn main() {
    let [_, name, file] = &Vec::from_iter(std::env::args())[..] else {
        panic!("usage: kernels NAME FILE")
    };
    let sample = Sample::read(file).expect("the file is a sample");
    let task = Task::new(&sample, false);
    let [fast, plain] = match &**name {
        "guards" => guards(&task),
        "formulas" => formulas(&task),
        "gradient" => gradient(&task),
        "conditions" => conditions(&sample),
        _ => panic!("no loop is called {name}"),
    };
    println!("{fast:.0} {plain:.0}");
}

/// How often a second `work` can be done.
fn rate<T>(mut work: impl FnMut() -> T) -> f64 {
    let began = Instant::now();
    let mut passes = 0.0;
    while began.elapsed().as_secs_f64() < 0.2 {
        black_box(work());
        passes += 1.0;
    }
    passes / began.elapsed().as_secs_f64()
}

/// Words a second, for a machine that annealing finds.
fn guards(task: &Task) -> [f64; 2] {
    let mut examples = task.examples.to_vec();
    fastrand::Rng::with_seed(0).shuffle(&mut examples);
    let slices = Slices::new(&examples, &Features::new(task, &examples));
    let cooling = Cooling { work: 200_000_000, heat: 2.0, error_weight: 4.0, seed: 0 };
    let start = Machine::constant(true, &task.restriction);
    let found = anneal(&start, &slices, &task.restriction, cooling, &Control::default());
    let machine = found.expect("there is no timeout").best.machine;

    let mut evaluator = Evaluator::default();
    let mut tally = vec![[0; 2]; machine.rules.len()];
    let sliced = rate(|| {
        evaluator.load(black_box(&machine));
        tally.fill([0; 2]);
        let wrong = |batch| evaluator.wrong_words(&machine, batch, &mut tally).count();
        slices.batches.iter().map(wrong).sum::<u32>()
    });
    let is_wrong = |word: &&FeatureWord| {
        black_box(&machine).run(word.spoke(), word.cycle(), drop) != word.positive
    };
    let plain = rate(|| slices.words.iter().filter(is_wrong).count());
    [sliced, plain].map(|passes| passes * examples.len() as f64)
}

/// Rules a second on all cores, for the breaches of some usual properties.
fn formulas(task: &Task) -> [f64; 2] {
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
    let rules = breaches.each_ref().map(formulas::rule::Rule::from_ltl);
    let words = task.examples.to_vec();
    let grid = formulas::grid::Grid::new(&words, task);
    let cores = || (0..rayon::current_num_threads()).into_par_iter();
    let sliced = cores().map(|_| {
        let mut evaluator = formulas::evaluator::Evaluator::default();
        rate(|| {
            rules
                .iter()
                .map(|rule| evaluator.caught(black_box(rule), &grid).0[0].count())
                .sum::<u32>()
        })
    });
    let is_true = |name, letter| task.holds(name, letter);
    let caught = |breach: &crate::ltl::Ltl| {
        words.iter().filter(|example| breach.holds_on(&example.word, &is_true)).count()
    };
    let plain = cores().map(|_| rate(|| breaches.iter().map(caught).sum::<usize>()));
    [sliced.sum::<f64>(), plain.sum()].map(|passes| passes * rules.len() as f64)
}

/// Conditions a second on one core: how many steps of two sets each proposition of the first word holds in.
fn conditions(sample: &Sample) -> [f64; 2] {
    let timeline = Timelines::new(sample, sample.names()).of(0);
    let sets = Vec::from_iter(timeline.propositions.iter().map(|truths| &truths.surely));
    let in_sets = rate(|| counts_under(black_box(&sets), sets[0], sets[1], 0));
    let as_list =
        |set: &&StepSet| Vec::from_iter((0..timeline.steps).map(|step| set.contains(step)));
    let lists = Vec::from_iter(sets.iter().map(as_list));
    let counts = |list: &Vec<bool>| {
        [0, 1].map(|other| (0..list.len()).filter(|&step| list[step] && lists[other][step]).count())
    };
    let plain = rate(|| Vec::from_iter(black_box(&lists).iter().map(counts)));
    [in_sets, plain].map(|passes| passes * sets.len() as f64)
}

/// Letters a second on one core, forward and backward through a soft automaton of 64 states that are all in play.
fn gradient(task: &Task) -> [f64; 2] {
    const STATES: usize = 64;
    const COLUMNS: usize = STATES + PRIORITIES;
    let zeros = Matrix::zeros(STATES * task.letters.len(), COLUMNS);
    let soft = SoftAutomaton::new(&zeros, STATES, task.letters.len());
    let word = task.examples.get(task.examples.len() / 2).word;
    let mut run = SoftRun::default();
    let mut gradient = zeros.clone();
    let vectors = rate(|| {
        run.forward(&soft, black_box(&word), 0);
        run.backward(&soft, 1.0, &mut gradient);
    });
    let letters = Vec::from_iter(word.unrolled().take(run.visits().len() / STATES));
    let plain = rate(|| {
        let mut chances = vec![vec![1.0 / STATES as f32; COLUMNS]];
        for (place, letter) in black_box(&letters).iter().enumerate() {
            let entry = |state: usize, column| soft.steps[letter.index() * STATES + state][column];
            let next = |column| {
                (0..STATES).map(|state| chances[place][state] * entry(state, column)).sum()
            };
            chances.push((0..COLUMNS).map(next).collect());
        }
        let mut worth = vec![1.0; COLUMNS];
        for (place, letter) in letters.iter().enumerate().rev() {
            let mut earlier = vec![1.0; COLUMNS];
            for (state, row) in (letter.index() * STATES..).take(STATES).enumerate() {
                (0..COLUMNS).for_each(|column| {
                    gradient[row][column] += chances[place][state] * worth[column]
                });
                earlier[state] =
                    (0..COLUMNS).map(|column| soft.steps[row][column] * worth[column]).sum();
            }
            worth = earlier;
        }
        worth
    });
    [vectors, plain].map(|passes| passes * letters.len() as f64)
}
