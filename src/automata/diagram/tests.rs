use fastrand::Rng;
use rustc_hash::FxHashMap;

use super::*;
use crate::limits::Limits;

const VARIABLES: u32 = 6;

/// Bit `v` is the value at the valuation whose bit `i` is variable `i`.
type TruthTable = u64;

fn function_of(table: TruthTable, functions: &mut Functions) -> NodeId {
    fn below(table: TruthTable, variable: u32, valuation: u32, nodes: &mut Table) -> NodeId {
        if variable == VARIABLES {
            return (table >> valuation & 1) as NodeId;
        }
        let low = below(table, variable + 1, valuation, nodes);
        let high = below(table, variable + 1, valuation | 1 << variable, nodes);
        nodes.branch(variable, low, high)
    }
    below(table, 0, 0, &mut functions.table)
}

fn leaf_at(nodes: &[Node], root: NodeId, valuation: u32) -> Node {
    let mut node = nodes[root as usize];
    while !node.is_leaf() {
        node = nodes[node.child(valuation >> node.variable & 1 == 1) as usize];
    }
    node
}

fn tabulated(holds: impl Fn(u32) -> bool) -> TruthTable {
    (0..1 << VARIABLES).map(|valuation| TruthTable::from(holds(valuation)) << valuation).sum()
}

/// Sparse tables have diagrams that skip variables.
fn random_table(random: &mut Rng) -> TruthTable {
    let table = random.u64(..) & random.u64(..);
    let used = random.u32(..1 << VARIABLES) | random.u32(..1 << VARIABLES);
    tabulated(|valuation| table >> (valuation & used) & 1 == 1)
}

#[test]
fn operations_agree_with_truth_tables() {
    let mut random = Rng::with_seed(1);
    let functions = &mut Functions::default();
    for _ in 0..500 {
        let [a, b, c] = [(); 3].map(|()| random_table(&mut random));
        let [f, g, h] = [a, b, c].map(|table| function_of(table, functions));
        let results = [
            (functions.choice(f, g, h), a & b | !a & c),
            (functions.iff(f, g), !(a ^ b)),
            (functions.without(f, g), a & !b),
            (functions.all(&[f, g, h]), a & b & c),
            (functions.any(&[f, g, h]), a | b | c),
        ];
        for (result, table) in results {
            assert_eq!(result, Ok(function_of(table, functions)));
        }
        let copy = functions.export(f);
        assert_eq!(functions.import(&copy), f);
    }
}

#[test]
fn a_constrained_function_has_the_value_of_the_nearest_valuation() {
    let mut random = Rng::with_seed(2);
    let functions = &mut Functions::default();
    for _ in 0..500 {
        let table = random_table(&mut random);
        let care = random_table(&mut random) | 1 << random.u32(..64);
        let nearest = |valuation: u32| {
            let allowed = (0..1 << VARIABLES).filter(|other| care >> other & 1 == 1);
            allowed.min_by_key(|other: &u32| (other ^ valuation).reverse_bits()).unwrap()
        };
        let expected = tabulated(|valuation| table >> nearest(valuation) & 1 == 1);
        let [function, care] = [table, care].map(|it| function_of(it, functions));
        assert_eq!(functions.constrained(function, care), Ok(function_of(expected, functions)));
    }
}

#[test]
fn composition_substitutes_all_variables_at_once() {
    let mut random = Rng::with_seed(3);
    let functions = &mut Functions::default();
    for _ in 0..200 {
        let table = random_table(&mut random);
        let tables = [(); VARIABLES as usize].map(|()| random_table(&mut random));
        let image = |valuation| {
            (0..).zip(tables).map(|(bit, it)| (it >> valuation & 1) << bit).sum::<u64>()
        };
        let expected = tabulated(|valuation| table >> image(valuation) & 1 == 1);
        let images = tables.map(|it| function_of(it, functions));
        let function = function_of(table, functions);
        let composed =
            functions.composed(function, &mut FxHashMap::default(), &|_, it| images[it as usize]);
        assert_eq!(composed, Ok(function_of(expected, functions)));
    }
}

#[test]
fn a_partition_has_a_class_for_each_combination_of_leaves() {
    let mut random = Rng::with_seed(4);
    let functions = &mut Functions::default();
    for count in (0..6).cycle().take(200) {
        let tables = Vec::from_iter((0..count).map(|_| random_table(&mut random)));
        let roots = Vec::from_iter(tables.iter().map(|&table| function_of(table, functions)));
        let nodes = functions.table.nodes();
        let diagrams = Vec::from_iter(roots.iter().map(|&root| Diagram { nodes, root }));
        let partition = Partition::cut_by(&diagrams, &Limits::default()).unwrap();
        let mut class_of_values = FxHashMap::default();
        for valuation in 0..1 << VARIABLES {
            let class =
                leaf_at(&partition.nodes, Diagram::ending(&partition.nodes).root, valuation).low;
            let values = Vec::from_iter(roots.iter().map(|&root| leaf_at(nodes, root, valuation)));
            let read = diagrams.iter().map(|&diagram| partition.leaves_in(diagram)[class as usize]);
            assert_eq!(Vec::from_iter(read), values);
            assert_eq!(*class_of_values.entry(values).or_insert(class), class);
        }
        assert_eq!(class_of_values.len(), partition.classes);
    }
}

#[test]
fn an_operation_ends_at_its_limits() {
    let functions = &mut Functions::default();
    let chain = |functions: &mut Functions, length: u32| {
        (0..length).rev().fold(TRUE, |rest, variable| functions.table.branch(variable, FALSE, rest))
    };
    let too_deep = chain(functions, 1_000_000);
    assert_eq!(functions.not(too_deep), Err(TooLarge));
    let short = chain(functions, 100);
    functions.meter = Meter::allowing(50);
    assert_eq!(functions.not(short), Err(TooLarge));
    functions.meter = Meter::default();
    assert!(functions.not(short).is_ok());
}

#[test]
fn an_order_brings_the_members_of_pairs_together() {
    let pairs = Vec::from_iter((0..20).map(|first| vec![first, first + 20]));
    let variables = Order::keeping_close(pairs, 40).unwrap().variables();
    assert!((0..20).all(|first| variables[first].abs_diff(variables[first + 20]) == 1));
    let neighbours = Vec::from_iter((0..39).map(|first| vec![first, first + 1]));
    assert_eq!(Order::keeping_close(neighbours, 40), None);
}
