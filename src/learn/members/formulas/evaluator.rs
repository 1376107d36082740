//! The positions at which a rule holds, in all words of a grid. This is the search's hot loop.
//!
//! Each operator is one or two passes over the rows. A fixpoint holds at a position if it is *settled*
//! there, or is *carried* from the next one. A first pass back through the cycles gives the value at their
//! start, and a second one starts from that. In a strip, the carry of an addition does the passing.

// Iterator adapters are not always inlined, and then lose the vector instructions.
#![allow(clippy::needless_range_loop)]

use super::grid::{Batch, Grid};
use super::rule::Rule;
use super::word_set::WordSet;
use automata::search::lanes::{LANES, Lanes};
use ltl::Operator;
use multiversion::multiversion;

/// Where the rows of a subformula's value are.
#[derive(Clone, Copy, PartialEq)]
enum Value {
    Literal(u16),
    Buffer(u32),
}

/// For each node of a rule: its value, and the first node of its subformula.
type Values = Vec<(Value, u32)>;

#[derive(Default)]
pub struct Evaluator {
    buffers: Vec<Vec<Lanes>>,
    /// A rule whose values are kept, so that a changed one needs only those above the change.
    kept: Rule,
    kept_values: Values,
    /// The buffers that hold none of them.
    free: Vec<u32>,
    /// The values of the rule that was evaluated last.
    values: Values,
    caught: WordSet,
    /// Estimated nanoseconds spent on evaluating.
    pub work: u64,
}

impl Evaluator {
    /// For each row of the grid, the positions at which `rule` holds.
    pub fn positions<'a>(&'a mut self, rule: &Rule, grid: &'a Grid) -> &'a [Lanes] {
        let value = evaluate(self, &rule.0, grid);
        rows_of(value, &self.buffers, grid)
    }

    /// The words that satisfy `rule`. Lanes without a word may be among them.
    pub fn caught(&mut self, rule: &Rule, grid: &Grid) -> &WordSet {
        self.caught.0.resize(grid.signed[0].0.len(), Lanes::NONE);
        if let ([operand @ .., top @ (Operator::Finally | Operator::Globally)], []) =
            (&rule.0[..], &grid.strips[..])
        {
            let rows = rows_of(evaluate(self, operand, grid), &self.buffers, grid);
            somewhere(rows, *top == Operator::Globally, grid, &mut self.caught);
            self.work += grid.work() / 2;
            return &self.caught;
        }
        let rows = rows_of(evaluate(self, &rule.0, grid), &self.buffers, grid);
        self.caught.0.clear();
        self.caught.0.extend(grid.batches.iter().map(|batch| rows[batch.rows.start]));
        self.caught.0.resize(grid.signed[0].0.len(), Lanes::NONE);
        for (strip, lane) in grid.strips.iter().zip(grid.batches.len() * LANES..) {
            if strip.bit(rows, strip.length - 1) {
                self.caught.insert(lane);
            }
        }
        &self.caught
    }

    /// Keeps the values of `rule`, which was evaluated last. Until [`Self::forget`], the grid must stay.
    pub(super) fn keep(&mut self, rule: &Rule) {
        self.kept = Rule::of(&[&rule.0[..self.values.len()]]);
        std::mem::swap(&mut self.kept_values, &mut self.values);
        self.list_free_buffers();
    }

    pub(super) fn forget(&mut self) {
        self.kept.0.clear();
        self.kept_values.clear();
        self.list_free_buffers();
    }

    fn list_free_buffers(&mut self) {
        self.free.clear();
        self.free.extend(0..self.buffers.len() as u32);
        for &(value, _) in &self.kept_values {
            if let Value::Buffer(buffer) = value {
                self.free[buffer as usize] = u32::MAX;
            }
        }
        self.free.retain(|&buffer| buffer != u32::MAX);
    }
}

/// Most rules begin with `F` or `G`, whose value at the first position takes just one pass.
#[multiversion(targets("x86_64+avx2+bmi1+popcnt", "aarch64+neon"))]
fn somewhere(rows: &[Lanes], is_dual: bool, grid: &Grid, caught: &mut WordSet) {
    let flip = Lanes::splat(is_dual);
    for (batch, caught) in grid.batches.iter().zip(&mut caught.0) {
        let mut any = Lanes::NONE;
        for &row in &rows[batch.rows.clone()] {
            any |= row ^ flip;
        }
        *caught = any ^ flip;
    }
}

#[inline(always)]
fn rows_of<'a>(value: Value, buffers: &'a [Vec<Lanes>], grid: &'a Grid) -> &'a [Lanes] {
    match value {
        Value::Literal(code) => grid.literal(code),
        Value::Buffer(buffer) => &buffers[buffer as usize],
    }
}

#[multiversion(targets("x86_64+avx2+bmi1+popcnt", "aarch64+neon"))]
fn evaluate(evaluator: &mut Evaluator, nodes: &[Operator], grid: &Grid) -> Value {
    let Evaluator { buffers, kept, kept_values, free, values, work, .. } = evaluator;
    let same_first = nodes.iter().zip(&kept.0).take_while(|(new, old)| new == old).count();
    let same_last =
        nodes.iter().rev().zip(kept.0.iter().rev()).take_while(|(new, old)| new == old).count();
    values.clear();
    values.extend_from_slice(&kept_values[..same_first]);
    let mut used = 0;
    for (top, &node) in nodes.iter().enumerate().skip(same_first) {
        if let Operator::Literal(code) = node {
            values.push((Value::Literal(code), top as u32));
            continue;
        }
        let right = values[top - 1];
        let (left, start) = if node.arity() == 2 { values[right.1 as usize - 1] } else { right };
        if start as usize + same_last >= nodes.len() {
            values.push((kept_values[top + kept.0.len() - nodes.len()].0, start));
            continue;
        }
        if used == free.len() {
            free.push(buffers.len() as u32);
            buffers.push(Vec::new());
        }
        let mut out = std::mem::take(&mut buffers[free[used] as usize]);
        out.resize(grid.rows, Lanes::NONE);
        operate(
            node,
            [rows_of(left, buffers, grid), rows_of(right.0, buffers, grid)],
            grid,
            &mut out,
        );
        buffers[free[used] as usize] = out;
        values.push((Value::Buffer(free[used]), start));
        used += 1;
        if let Operator::Within(steps) | Operator::Throughout(steps) = node {
            *work += u64::from(steps) * grid.work();
        }
    }
    *work += used as u64 * grid.work();
    values[nodes.len() - 1].0
}

/// The value of one operator. A unary one takes the right operand.
#[multiversion(targets("x86_64+avx2+bmi1+popcnt", "aarch64+neon"))]
pub(super) fn apply(node: Operator, operands: [&[Lanes]; 2], grid: &Grid, out: &mut [Lanes]) {
    operate(node, operands, grid, out);
}

#[inline(always)]
fn operate(node: Operator, operands: [&[Lanes]; 2], grid: &Grid, out: &mut [Lanes]) {
    match node {
        Operator::Literal(_) => unreachable!("it has no operands"),
        Operator::And => pointwise(operands, out, |a, b| a & b),
        Operator::Or => pointwise(operands, out, |a, b| a | b),
        Operator::Not => pointwise(operands, out, |_, b| !b),
        Operator::Implies => pointwise(operands, out, |a, b| !a | b),
        Operator::Iff => pointwise(operands, out, |a, b| !(a ^ b)),
        Operator::NEXT => next(grid, operands[1], out),
        Operator::Next(steps) => bounded(grid, operands[1], out, steps, |_, later| later),
        Operator::Within(steps) => bounded(grid, operands[1], out, steps, |now, later| now | later),
        Operator::Throughout(steps) => {
            bounded(grid, operands[1], out, steps, |now, later| now & later)
        }
        Operator::Finally => fixpoint(grid, operands, out, true, |_, b| [b, Lanes::splat(true)]),
        Operator::Globally => fixpoint(grid, operands, out, false, |_, b| [Lanes::NONE, b]),
        Operator::Fixpoint(kind) if kind.is_release() => {
            fixpoint(grid, operands, out, kind.is_least(), |a, b| [a & b, b])
        }
        Operator::Fixpoint(kind) => fixpoint(grid, operands, out, kind.is_least(), |a, b| [b, a]),
    }
}

#[inline(always)]
fn pointwise(
    [left, right]: [&[Lanes]; 2],
    out: &mut [Lanes],
    operator: impl Fn(Lanes, Lanes) -> Lanes,
) {
    let left = &left[..out.len()];
    let right = &right[..out.len()];
    for row in 0..out.len() {
        out[row] = operator(left[row], right[row]);
    }
}

#[inline(always)]
fn next(grid: &Grid, operand: &[Lanes], out: &mut [Lanes]) {
    for Batch { rows, spoke } in &grid.batches {
        let operand = &operand[rows.clone()];
        let starts = &grid.starts_cycle[rows.clone()];
        let out = &mut out[rows.clone()];
        let mut later = Lanes::NONE;
        for row in *spoke..out.len() {
            later |= operand[row] & starts[row];
        }
        for row in (0..out.len()).rev() {
            out[row] = later;
            later = operand[row];
        }
    }
    for strip in &grid.strips {
        let mut carry = strip.bit(operand, strip.cycle - 1);
        for row in strip.rows.clone() {
            out[row] = operand[row].sum(operand[row], &mut carry);
        }
    }
}

/// Joins the `operand` with its values at the next `steps` positions, one position in each pass.
#[inline(always)]
fn bounded(
    grid: &Grid,
    operand: &[Lanes],
    out: &mut [Lanes],
    steps: u32,
    join: impl Fn(Lanes, Lanes) -> Lanes,
) {
    out.copy_from_slice(operand);
    for _ in 0..steps {
        for Batch { rows, spoke } in &grid.batches {
            let mut later = Lanes::NONE;
            for row in rows.start + spoke..rows.end {
                later |= out[row] & grid.starts_cycle[row];
            }
            for row in rows.clone().rev() {
                (out[row], later) = (join(operand[row], later), out[row]);
            }
        }
        for strip in &grid.strips {
            let mut carry = strip.bit(out, strip.cycle - 1);
            for row in strip.rows.clone() {
                out[row] = join(operand[row], out[row].sum(out[row], &mut carry));
            }
        }
    }
}

/// `split` says from the two operands where the fixpoint is settled, and where it is carried.
#[inline(always)]
fn fixpoint(
    grid: &Grid,
    [left, right]: [&[Lanes]; 2],
    out: &mut [Lanes],
    is_least: bool,
    split: impl Fn(Lanes, Lanes) -> [Lanes; 2],
) {
    for Batch { rows, spoke } in &grid.batches {
        let left = &left[rows.clone()];
        let right = &right[rows.clone()];
        let out = &mut out[rows.clone()];
        let mut later = Lanes::splat(!is_least);
        let in_cycle = &grid.in_cycle[rows.clone()];
        for row in (*spoke..out.len()).rev() {
            let [settled, carried] = split(left[row], right[row]);
            later = (settled & in_cycle[row]) | ((carried | !in_cycle[row]) & later);
        }
        for row in (0..out.len()).rev() {
            let [settled, carried] = split(left[row], right[row]);
            later = settled | (carried & later);
            out[row] = later;
        }
    }
    for strip in &grid.strips {
        let mut carry = !is_least;
        for end in [strip.rows.start + strip.cycle.div_ceil(LANES), strip.rows.end] {
            for row in strip.rows.start..end {
                let [settled, carried] = split(left[row], right[row]);
                let either = settled | carried;
                out[row] =
                    settled | (carried & (either.sum(settled, &mut carry) ^ either ^ settled));
            }
            carry = strip.bit(out, strip.cycle - 1);
        }
    }
}
