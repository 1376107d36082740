//! The shortest consistent formula, by trying all formulas in the order of their nodes.
//!
//! Two formulas that hold at the same positions of the words can stand for each other everywhere, so only
//! the first is kept (Valizadeh, Fijalkow and Berger, *LTL learning on GPUs*, 2024). A large sample is
//! represented by a few words. If a formula fits those and not all, the search begins again with more.

use std::hash::BuildHasher;

use super::evaluator::apply;
use super::grid::Grid;
use super::rule::RuleCode;
use super::scoring::Scorer;
use crate::task::{Task, WorkingSet};
use automata::search::lanes::Lanes;
use automata::search::{Attempt, Control, Stop};
use ltl::{Fixpoint, Ltl, Operator};
use rustc_hash::{FxBuildHasher, FxHashMap};

/// The rows of all formulas that are kept, at most. That is 64 MB.
const MOST_ROWS: usize = 2 << 20;
/// The words to begin with. Most small samples are that whole.
const FIRST_WORDS: usize = 200;

const UNARY: [Operator; 4] = [Operator::Not, Operator::Finally, Operator::Globally, Operator::NEXT];
/// The binary operators, each with whether its operands can be swapped.
const BINARY: [(Operator, bool); 7] = [
    (Operator::And, true),
    (Operator::Or, true),
    (Operator::Implies, false),
    (Operator::Fixpoint(Fixpoint::Until), false),
    (Operator::Fixpoint(Fixpoint::WeakUntil), false),
    (Operator::Fixpoint(Fixpoint::Release), false),
    (Operator::Iff, true),
];

/// An operator, and the numbers of the kept formulas that are its operands.
type Term = (Operator, [usize; 2]);

struct Table<'a> {
    grid: &'a Grid,
    /// For each row, the lanes that hold a position of a word.
    positions: Vec<Lanes>,
    terms: Vec<Term>,
    /// The rows of each term in turn.
    values: Vec<Lanes>,
    /// A term for each hash of the rows.
    known: FxHashMap<u64, usize>,
    /// Where the terms with each number of nodes begin.
    starts: Vec<usize>,
    /// The terms of the latest size that fit the words.
    fitting: Vec<Term>,
    is_full: bool,
    scratch: Vec<Lanes>,
}

impl<'a> Table<'a> {
    fn new(grid: &'a Grid) -> Self {
        let positions = grid.positions(&grid.all(), false);
        let scratch = vec![Lanes::NONE; grid.rows];
        Self {
            grid,
            positions,
            terms: Vec::new(),
            values: Vec::new(),
            known: FxHashMap::default(),
            starts: vec![0, 0],
            fitting: Vec::new(),
            is_full: false,
            scratch,
        }
    }

    fn ltl(&self, (operator, operands): Term) -> Ltl {
        operator.applied(|side| self.ltl(self.terms[operands[side]]))
    }

    fn try_term(&mut self, term: Term, keeps: bool) {
        let rows = self.grid.rows;
        let out = &mut self.scratch;
        let operands = term.1.map(|operand| {
            self.values.get(operand * rows..(operand + 1) * rows).unwrap_or_default()
        });
        match term.0 {
            Operator::Literal(code) => out.copy_from_slice(self.grid.literal(code)),
            operator => apply(operator, operands, self.grid, out),
        }
        if self.grid.is_fitted_by(out) {
            self.fitting.push(term);
        }
        if keeps && !self.is_full {
            out.iter_mut().zip(&self.positions).for_each(|(row, &positions)| *row &= positions);
            let first =
                *self.known.entry(FxBuildHasher.hash_one(&*out)).or_insert(self.terms.len());
            if self.values.get(first * rows..(first + 1) * rows) != Some(out) {
                self.terms.push(term);
                self.values.extend_from_slice(out);
                self.is_full = self.values.len() > MOST_ROWS;
            }
        }
    }

    /// Tries all terms with this many `nodes`. Gives up if that would take more than the `work`
    /// that is left.
    fn try_size(
        &mut self,
        nodes: usize,
        keeps: bool,
        work: &mut u64,
        control: &Control,
    ) -> Attempt<()> {
        let starts = self.starts.clone();
        let of_size = |nodes: usize| starts[nodes]..starts[nodes + 1];
        let splits = || (1..nodes - 1).map(|left| (of_size(left), of_size(nodes - 1 - left)));
        let terms = UNARY.len() * of_size(nodes - 1).len()
            + splits().map(|(left, right)| 11 * left.len() * right.len() / 2).sum::<usize>();
        let each = 25 + self.grid.work() * if keeps { 8 } else { 2 };
        *work =
            work.checked_sub(terms as u64 * each).filter(|_| !self.is_full).ok_or(Stop::GaveUp)?;
        for name in (0..self.grid.propositions).filter(|_| nodes == 1) {
            self.try_term((Operator::literal(name, true), [0; 2]), true);
        }
        for operand in of_size(nodes - 1) {
            UNARY.into_iter().for_each(|operator| self.try_term((operator, [operand; 2]), keeps));
        }
        for (lefts, rights) in splits() {
            for left in lefts {
                control.poll()?;
                for (right, (operator, commutes)) in
                    rights.clone().flat_map(|right| BINARY.map(|binary| (right, binary)))
                {
                    if left < right || (left > right && !commutes) {
                        self.try_term((operator, [left, right]), keeps);
                    }
                }
            }
        }
        self.starts.push(self.terms.len());
        Ok(())
    }
}

/// A consistent formula with the fewest nodes, and of those with the fewest bits. `None` if all have more
/// than `most_nodes`. It gives up if that takes more than `work`. The task must have words of both signs.
pub(crate) fn shortest(
    task: &Task,
    most_nodes: usize,
    scorer: &mut Scorer,
    mut work: u64,
    control: &Control,
) -> Attempt<Option<Ltl>> {
    let mut words = WorkingSet::new(&task.examples, FIRST_WORDS, usize::MAX >> 32);
    let code = RuleCode::new(task);
    'again: loop {
        let grid = Grid::new(words.examples(), task);
        let mut table = Table::new(&grid);
        for nodes in 1..=most_nodes {
            table.try_size(nodes, nodes < most_nodes, &mut work, control)?;
            let bits = |formula: &Ltl| code.bits_of_formula(formula);
            let fitting = table.fitting.iter().map(|&term| table.ltl(term));
            let Some(best) = fitting.min_by(|a, b| bits(a).total_cmp(&bits(b))) else { continue };
            let mistakes = scorer.mistakes(&best);
            match mistakes.count() {
                0 => return Ok(Some(best)),
                _ if words
                    .add_violations(&task.examples, scorer.words_of(&mistakes).into_iter()) =>
                {
                    continue 'again;
                }
                _ => return Err(Stop::GaveUp),
            }
        }
        return Ok(None);
    }
}
