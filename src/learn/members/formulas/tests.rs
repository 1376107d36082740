use super::evaluator::Evaluator;
use super::grid::Grid;
use super::list::{CostModel, List, Slot};
use super::moves::Mover;
use super::rule::{MAX_NODES, Rule};
use super::scoring::words_decided;
use crate::learn_ltl;
use crate::task::{Options, Task};
use automata::search::Control;
use automata::words::{Lasso, Letter};
use fastrand::Rng;
use ltl::{Formula, Ltl, Operator};
use samples::testing::with_least_valuations;
use samples::{AutomatonVerdicts, FormulaVerdicts, Sample, finite_trace};

const NAMES: [&str; 3] = ["a", "b", "c"];

/// Words with up to so many letters in their spokes and cycles, in which values last for a while.
fn random_sample(lengths: &[usize], random: &mut Rng) -> Sample {
    let word = |&longest: &usize| {
        let mut letter = random.usize(..8);
        let mut part = Vec::new();
        for least in [0, 1] {
            let letters = (0..random
                .usize(if longest < 1000 { least } else { longest / 2 }..=longest))
                .map(|_| {
                    letter ^=
                        if random.usize(..longest / 4 + 1) == 0 { random.usize(..8) } else { 0 };
                    Vec::from_iter((0..3).filter(|name| letter >> name & 1 == 1))
                });
            part.push(Vec::from_iter(letters));
        }
        (true, part[0].clone(), part[1].clone())
    };
    Sample::over_propositions(&NAMES, lengths.iter().map(word)).unwrap()
}

fn signed_by(formula: &str, sample: &Sample) -> Sample {
    let formula: Formula = formula.parse().unwrap();
    Sample::from_words(sample.words().map(|(_, word)| (formula.accepts(&word), word))).unwrap()
}

fn random_rules(count: usize, random: &mut Rng) -> Vec<Rule> {
    let mover = &mut Mover { random, propositions: 3, donors: &[] };
    let rule = |_| {
        (0..mover.below(12)).fold(mover.fresh(), |rule, _| {
            Some(mover.changed(&rule))
                .filter(|changed| changed.0.len() <= MAX_NODES)
                .unwrap_or(rule)
        })
    };
    (0..count).map(rule).collect()
}

fn task_of(sample: &Sample) -> Task {
    Task::new(sample, false)
}

#[test]
fn the_evaluator_agrees_with_the_plain_one_on_words_of_any_length() {
    let random = &mut Rng::with_seed(0);
    let task = task_of(&random_sample(
        &[vec![4; 700], vec![64, 128, 200, 256, 300, 700, 4000, 5000, 6000]].concat(),
        random,
    ));
    let words = task.examples.to_vec();
    let grid = Grid::new(&words, &task);
    let mut evaluator = Evaluator::default();
    assert!(grid.batches.len() > 1 && grid.strips.len() > 1);
    for mut rule in random_rules(400, random) {
        let formula = rule.ltl();
        let caught = evaluator.caught(&rule, &grid).clone();
        for (example, &lane) in words.iter().zip(&grid.lanes) {
            assert_eq!(
                caught.contains(lane),
                formula.holds_on(&example.word, &|name, letter| task.holds(name, letter)),
                "{rule:?}"
            );
        }
        rule.negate(rule.root());
        assert_eq!(&grid.all() & evaluator.caught(&rule, &grid), &grid.all() - &caught, "{rule:?}");
    }
}

#[test]
fn a_list_costs_what_one_can_check_by_hand() {
    let text = "AP: a b\n- cycle{a}\n- b; cycle{a}\n+ cycle{b}\n+ cycle{!b}\n+ b; cycle{!b}\n- cycle{b; !b}";
    let sample = with_least_valuations(text);
    let task = task_of(&sample);
    let evaluator = &mut Evaluator::default();
    let grid = &Grid::new(&task.examples.to_vec(), &task);
    let costs = CostModel::new(grid, &task, 3.0, true);
    let entry = costs.entry(Rule::from_ltl(&Ltl::literal(0, true).finally()), evaluator);
    // `F` and the literal. Its two words are negative, and one of the four others is.
    let expected = (3.0 + 3.0) + (4.0 * 4_f32.log2() - 3.0 * 3_f32.log2()) + 3.0;
    assert!((List(vec![entry]).cost(&costs, evaluator) - expected).abs() < 1e-4);
}

#[test]
fn a_slot_costs_what_the_whole_list_does() {
    let random = &mut Rng::with_seed(1);
    let evaluator = &mut Evaluator::default();
    let task = task_of(&signed_by("G(a -> F b) | FG c", &random_sample(&[4; 600], random)));
    let grid = &Grid::new(&task.examples.to_vec(), &task);
    let costs = CostModel::new(grid, &task, 3.0, true);
    let mut all = random_rules(600, random);
    all.retain(|rule| costs.code.bits(rule) < 1000.0);
    for rules in all.chunks_exact(4) {
        let mut list =
            List(rules[1..].iter().map(|rule| costs.entry(rule.clone(), evaluator)).collect());
        let place = random.usize(..=3);
        let by_slot = Slot::new(&list, place, costs).cost(evaluator.caught(&rules[0], grid));
        list.0.insert(place, costs.entry(rules[0].clone(), evaluator));
        // The slot leaves out the earlier groups, and the bits of each later rule that has no word left.
        let mut left = grid.signed.clone();
        let mut left_out = 0.0;
        for (number, entry) in list.0.iter().enumerate() {
            let caught = evaluator.caught(&entry.rule, grid);
            let [negative, positive] = left.each_ref().map(|words| words.count_shared(caught));
            let signs = automata::search::bits::subset_bits(negative, positive)
                + 3.0 * negative.min(positive) as f32;
            left_out += if number < place { signs } else { 0.0 }
                + if number <= place || negative + positive == 0 { entry.bits } else { 0.0 };
            left = left.each_ref().map(|words| words - caught);
        }
        assert!((list.cost(&costs, evaluator) - left_out - by_slot).abs() < 0.01);
    }
}

/// All formulas with so many `nodes`, as text.
fn all_formulas(nodes: usize) -> Vec<String> {
    let mut all = Vec::from_iter(NAMES.iter().filter(|_| nodes == 1).map(|name| name.to_string()));
    for operand in if nodes > 1 { all_formulas(nodes - 1) } else { Vec::new() } {
        all.extend(["!", "X", "F", "G"].map(|operator| format!("{operator}({operand})")));
    }
    for size in 1..nodes.max(2) - 1 {
        for (left, right) in all_formulas(size).iter().flat_map(|left| {
            all_formulas(nodes - 1 - size).into_iter().map(move |right| (left, right))
        }) {
            all.extend(
                ["&", "|", "->", "<->", "U", "W", "R"]
                    .map(|operator| format!("({left}) {operator} ({right})")),
            );
        }
    }
    all
}

#[test]
fn small_samples_get_a_formula_as_short_as_brute_force_finds() {
    let random = &mut Rng::with_seed(2);
    let by_size = Vec::from_iter((1..=4).map(|nodes| {
        Vec::from_iter(all_formulas(nodes).iter().map(|text| text.parse::<Formula>().unwrap()))
    }));
    let options = Options { effort: 0.01, ..Options::default() };
    for _ in 0..30 {
        let words = random_sample(&[3; 7], random);
        let sample = Sample::from_words(
            words
                .words()
                .enumerate()
                .map(|(place, (_, word))| (place == 0 || (place > 1 && random.bool()), word)),
        )
        .unwrap();
        let fewest = by_size
            .iter()
            .position(|all| all.iter().any(|formula| formula.misclassified(&sample).is_empty()))
            .map(|place| place + 1);
        let learned = learn_ltl(&sample, &options).unwrap();
        assert!(learned.formula().misclassified(&sample).is_empty());
        assert_eq!(
            Some(learned.formula().nodes()).filter(|&nodes| nodes <= 4),
            fewest,
            "{}",
            learned.formula()
        );
    }
}

#[test]
fn signs_without_a_pattern_get_a_consistent_formula() {
    let random = &mut Rng::with_seed(3);
    for (words, effort) in [(40, 0.0), (40, 0.01), (600, 0.002)] {
        let words = random_sample(&[vec![5; words], vec![300; 3]].concat(), random);
        let sample =
            Sample::from_words(words.words().map(|(_, word)| (random.bool(), word))).unwrap();
        let learned = learn_ltl(&sample, &Options { effort, ..Options::default() }).unwrap();
        let reread: Formula = learned.formula().to_string().parse().unwrap();
        assert!(reread.misclassified(&sample).is_empty() && learned.answer().exceptions > 0);
    }
}

#[test]
fn each_part_decides_words_and_rivals_differ() {
    let sample = signed_by(
        "GF a -> G(b -> F c) & G!(a & b & c)",
        &random_sample(&[4; 900], &mut Rng::with_seed(4)),
    );
    let learned =
        learn_ltl(&sample, &Options { effort: 0.03, top: 3, ..Options::default() }).unwrap();
    let formula = learned.formula();
    let text = |(_, part)| Formula::new(part, &formula.names, false).to_string();
    let decided = words_decided(formula, &sample, &Control::default());
    let parts =
        std::collections::BTreeMap::from_iter(formula.outline.parts().map(text).zip(decided));
    assert!(parts.keys().eq(["G!(a & b & c)", "G(b -> F c)", "GF a"]), "{parts:?}");
    let without: Formula = "GF a -> G!(a & b & c)".parse().unwrap();
    assert_eq!(parts["G(b -> F c)"], without.misclassified(&sample).len());

    let rivals = learned.answer().rivals.iter().map(|(rival, _)| rival.clone().into_formula());
    let automaton = |formula: Formula| formula.to_automaton(&Default::default()).unwrap();
    let automata = Vec::from_iter([formula.clone()].into_iter().chain(rivals).map(automaton));
    assert!(
        automata.len() == 3
            && automata.iter().all(|automaton| automaton.is_consistent_with(&sample))
    );
    assert!(
        (0..3).all(|i| !automata[i]
            .is_equivalent(&automata[(i + 1) % 3], &Default::default())
            .unwrap())
    );
}

#[test]
fn a_rule_catches_a_finite_trace_if_its_steps_show_it() {
    let random = &mut Rng::with_seed(5);
    let trace = |longest: usize| {
        let step = |_| Vec::from_iter((0..3).filter(|_| random.bool()));
        (true, finite_trace(&NAMES, false, (0..longest).map(step).collect()).unwrap())
    };
    let lengths = (0..300).map(|number| number % 7).chain([300, 600]);
    let task = task_of(&Sample::from_words(lengths.map(trace)).unwrap());
    let words = task.examples.to_vec();
    let grid = Grid::new(&words, &task);
    let mut evaluator = Evaluator::default();
    let is_true = |name, letter| task.holds(name, letter);
    let mut catches = 0;
    for rule in random_rules(300, random).iter().filter(|rule| !rule.0.contains(&Operator::Iff)) {
        let caught = evaluator.caught(rule, &grid);
        catches += caught.count_shared(&grid.all());
        let formula = rule.ltl();
        for (example, &lane) in words.iter().zip(&grid.lanes) {
            let is_shown = formula.holds_on(&example.word, &is_true);
            assert!(is_shown || !caught.contains(lane), "{rule:?}");
            let continued =
                Lasso::new(example.word.letters(), &[Letter::new(lane % task.letters.len())]);
            assert!(!is_shown || formula.holds_on(&continued, &is_true), "{rule:?}");
        }
    }
    assert!(catches > 5000);
}
