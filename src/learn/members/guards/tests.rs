use super::evaluator::Evaluator;
use super::features::Features;
use super::machine::{Machine, members};
use super::moves::Editor;
use super::slices::Slices;
use crate::task::{Acceptance, Options, Restriction, Task};
use automata::Priority;
use automata::search::lanes::LANES;
use automata::testing::{dpas, lassos, naively_accepts, seeded};
use automata::words::{Lasso, Letter};
use proptest::collection::vec;
use proptest::prelude::*;
use samples::{AutomatonVerdicts, Sample};

/// The letters are the valuations of four propositions.
fn sample(words: &[Lasso]) -> Sample {
    let letters =
        |part: &[Letter]| Vec::from_iter(part.iter().map(|&a| members(a.index() as u64).collect()));
    let words = words
        .iter()
        .map(|w| (w.letters()[0].index() % 3 == 0, letters(w.spoke()), letters(w.cycle())));
    Sample::over_propositions(&["a", "b", "c", "d"], words).unwrap()
}

/// The machines on a random walk that takes every move.
fn walk(task: &Task, slices: &Slices, seed: u64) -> Vec<Machine> {
    let mut random = fastrand::Rng::with_seed(seed);
    let mut machines = vec![Machine::constant(true, &task.restriction)];
    for turn in 0..150 {
        let mut machine = machines[machines.len() - 1].clone();
        let word = &slices.words[random.usize(..slices.words.len())];
        let mut run = Vec::new();
        machine.run(word.spoke(), word.cycle(), |step| run.push(step));
        let atoms = machine.atoms();
        let mut editor =
            Editor::new(&mut machine, &mut random, &task.restriction, slices.features, atoms);
        let moved = match turn % 3 {
            0 => editor.repair(&run, word.positive),
            1 => editor.probe(&run, word.positive),
            _ => editor.simplify(),
        };
        if moved.and_then(|()| editor.finish()).is_some() {
            machines.push(machine);
        }
    }
    machines
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn all_forms_of_a_machine_agree(words in vec(lassos(16, 7), 200..400), seed: u64, kind in 0..4usize) {
        let sample = sample(&words);
        let acceptance = [Acceptance::Parity, Acceptance::CoBuchi, Acceptance::Weak, Acceptance::Safety][kind];
        let task = Task { restriction: Restriction::new(&Options { acceptance, ..Options::default() }, &sample).unwrap(), ..Task::new(&sample, false) };
        let examples = task.examples.to_vec();
        let least = task.restriction.priorities.start;
        let features = Features::new(&task, &examples);
        let slices = Slices::new(&examples, &features);
        let mut evaluator = Evaluator::default();
        for machine in walk(&task, &slices, seed).iter().step_by(5) {
            let table = machine.table(&features.of_letter, least);
            prop_assert!(task.restriction.admits(&table.clone().reduced()));
            let wrong = examples.iter().filter(|e| naively_accepts(&table, 0, &e.word) != e.positive).count();
            let labelled = machine.labelled(&features, &sample.alphabet, least).unwrap();
            prop_assert_eq!(labelled.tidied().unwrap().misclassified(&sample).len(), wrong);

            let mut tally = vec![[0; 2]; machine.rules.len()];
            evaluator.load(machine);
            let mut sliced = Vec::new();
            for (number, batch) in slices.batches.iter().enumerate() {
                let lanes = evaluator.wrong_words(machine, batch, &mut tally);
                sliced.extend((0..lanes.count()).map(|rank| number * LANES + lanes.nth(rank)));
            }
            let is_wrong = |&w: &usize| machine.run(slices.words[w].spoke(), slices.words[w].cycle(), drop) != slices.words[w].positive;
            prop_assert_eq!(&sliced, &Vec::from_iter((0..examples.len()).filter(is_wrong)));
            prop_assert_eq!((sliced.len(), tally.as_flattened().iter().sum::<u32>()), (wrong, examples.len() as u32));
        }
    }

    #[test]
    fn a_fitted_machine_has_the_language_of_its_table(dpa in dpas(6, 8, 4)) {
        let letters = Vec::from_iter(0..8);
        let machine = Machine::fitted(&dpa, &letters, 0b111, Default::default()).unwrap();
        prop_assert_eq!(machine.table(&letters, Priority::ACCEPTING).difference(&dpa, &Default::default()).unwrap(), None);
    }
}
