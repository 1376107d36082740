//! `diagrams JOB SIZE` does one job with our decision diagrams and with those of the crate oxidd, and prints the seconds of
//! each. Both start from nothing, as each command of ours does.
//!
//! - `product` pairs each state of one automaton with each state of another. A state has one diagram, whose leaves are its
//!   targets. Each automaton is that of `F a1 & … & F an` with `SIZE` propositions, and those of the two alternate.
//! - `queens` builds the Boolean function for `SIZE` queens that do not attack each other.

use std::time::Instant;

use kernel::diagram::{Apply, Functions, Meter, Node, NodeId, Operation, TRUE, Table, TooLarge};
use oxidd::bdd::BDDFunction;
use oxidd::mtbdd::MTBDDFunction;
use oxidd::mtbdd::terminal::I64;
use oxidd::{BooleanFunction, Function, Manager, ManagerRef, PseudoBooleanFunction};

type Failure = Box<dyn std::error::Error>;

/// The variable of the `bit` of a state on this `side`.
fn variable(side: u32, bit: u32) -> u32 {
    2 * bit + side
}

/// The diagram of a `state`, which has a bit for each proposition that has been true. Those below `bit` are decided.
fn our_state(side: u32, state: u32, bit: u32, bits: u32, table: &mut Table) -> NodeId {
    if bit == bits {
        return table.insert(Node::leaf([state << (side * bits), 0]));
    }
    let low = our_state(side, state, bit + 1, bits, table);
    let high = our_state(side, state | 1 << bit, bit + 1, bits, table);
    table.branch(variable(side, bit), low, high)
}

struct Sum<'a>(&'a [Node]);

impl Operation for Sum<'_> {
    type Tuple = [NodeId; 2];

    fn node(&self, _: usize, id: NodeId) -> Node {
        self.0[id as usize]
    }

    fn shortcut(&self, _: &[NodeId; 2]) -> Option<NodeId> {
        None
    }

    fn leaf(&mut self, pair: &[NodeId; 2]) -> Result<Node, TooLarge> {
        Ok(Node::leaf([pair.iter().map(|&id| self.0[id as usize].low).sum(), 0]))
    }
}

/// Each job returns the nodes of one of its results, by which the two packages are compared.
fn our_product(bits: u32) -> Result<usize, TooLarge> {
    let mut table = Table::default();
    let [left, right] = [0, 1].map(|side| {
        Vec::from_iter((0..1 << bits).map(|state| our_state(side, state, 0, bits, &mut table)))
    });
    let mut apply = Apply::new(Table::default(), 0);
    apply.meter = Meter::allowing(usize::MAX);
    let mut first = None;
    for pair in left.iter().flat_map(|&left| right.iter().map(move |&right| [left, right])) {
        apply.of(&mut Sum(table.nodes()), pair)?;
        first.get_or_insert(apply.table.nodes().len());
    }
    Ok(first.unwrap_or(0))
}

fn their_product(bits: u32) -> oxidd::util::AllocResult<usize> {
    type Diagram = MTBDDFunction<I64>;
    let room = (4 * bits as usize) << (2 * bits);
    let manager = oxidd::mtbdd::new_manager::<I64>(room, 4 << (2 * bits), room, 1);
    manager.with_manager_exclusive(|manager| _ = manager.add_vars(2 * bits));
    let [left, right] = manager.with_manager_shared(|manager| {
        let number = |value: u32| Diagram::constant(manager, I64::Num(value.into()));
        let state = |side: u32, state: u32| {
            let mut unseen = (0..bits).rev().filter(|bit| state >> bit & 1 == 0);
            unseen.try_fold(number(state << (side * bits))?, |sum, bit| {
                let weight = number(1 << (side * bits + bit))?;
                sum.add(&Diagram::var(manager, variable(side, bit))?.mul(&weight)?)
            })
        };
        [0, 1].map(|side| (0..1 << bits).map(|it| state(side, it)).collect::<Result<Vec<_>, _>>())
    });
    let (left, right) = (left?, right?);
    let pairs = left.iter().flat_map(|left| right.iter().map(|right| left.add(right)));
    Ok(pairs.collect::<Result<Vec<_>, _>>()?[0].node_count())
}

/// The squares that a queen on this `square` attacks, on a board of this `size`.
fn attacked(square: u32, size: u32) -> impl DoubleEndedIterator<Item = u32> {
    (0..size * size).filter(move |&other| {
        let rows = (square / size).abs_diff(other / size);
        let columns = (square % size).abs_diff(other % size);
        other != square && (rows == 0 || columns == 0 || rows == columns)
    })
}

fn our_queens(size: u32) -> Result<usize, TooLarge> {
    let mut functions = Functions::default();
    functions.meter = Meter::allowing(usize::MAX);
    let mut board = TRUE;
    for row in 0..size {
        let mut somewhere = functions.not(TRUE)?;
        for square in row * size..(row + 1) * size {
            let mut here = functions.variable(square);
            for other in attacked(square, size).rev() {
                let there = functions.variable(other);
                here = functions.without(here, there)?;
            }
            somewhere = functions.or(somewhere, here)?;
        }
        board = functions.and(board, somewhere)?;
    }
    Ok(functions.export(board).len())
}

fn their_queens(size: u32) -> oxidd::util::AllocResult<usize> {
    let room = 4_usize << (2 * size);
    let manager = oxidd::bdd::new_manager(4 * room, room / 4, 1);
    manager.with_manager_exclusive(|manager| _ = manager.add_vars(size * size));
    manager.with_manager_shared(|manager| {
        let mut board = BDDFunction::t(manager);
        for row in 0..size {
            let mut somewhere = BDDFunction::f(manager);
            for square in row * size..(row + 1) * size {
                let mut here = BDDFunction::var(manager, square)?;
                for other in attacked(square, size).rev() {
                    here = here.and(&BDDFunction::not_var(manager, other)?)?;
                }
                somewhere = somewhere.or(&here)?;
            }
            board = board.and(&somewhere)?;
        }
        Ok(board.node_count())
    })
}

fn timed<E>(job: impl FnOnce() -> Result<usize, E>) -> Result<(usize, f64), Failure> {
    let began = Instant::now();
    let nodes = job().map_err(|_| "the diagrams are too large")?;
    Ok((nodes, began.elapsed().as_secs_f64()))
}

fn main() -> Result<(), Failure> {
    let arguments = Vec::from_iter(std::env::args().skip(1));
    let [job, size] = &arguments[..] else { return Err("usage: diagrams JOB SIZE".into()) };
    let size = size.parse()?;
    let (ours, theirs) = match job.as_str() {
        "product" => (timed(|| our_product(size))?, timed(|| their_product(size))?),
        "queens" => (timed(|| our_queens(size))?, timed(|| their_queens(size))?),
        _ => return Err("the jobs are `product` and `queens`".into()),
    };
    if ours.0 != theirs.0 {
        return Err(format!("one result has {} nodes, and the other {}", ours.0, theirs.0).into());
    }
    println!("{} {}", ours.1, theirs.1);
    Ok(())
}
