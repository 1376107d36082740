//! A partial system whose states, the blocks, lie over the classes of the leading congruence.
//!
//! Its letters are the branches of a block's class, and a path is a list of those.

use std::collections::VecDeque;

use super::leading::Leading;
use automata::words::Lasso;
use automata::{Block, Graph, State};
use fastrand::Rng;

pub(super) type Path = Vec<usize>;

#[derive(Clone, PartialEq)]
pub(super) struct Row {
    pub class: State,
    /// The block of the frame before that this one is within.
    pub parent: Block,
    /// The target of each branch, or `None` if the branch is not allowed.
    pub steps: Vec<Option<Block>>,
}

#[derive(Clone, Default, PartialEq)]
pub(super) struct Frame {
    pub rows: Vec<Row>,
}

impl Frame {
    /// The leading congruence as a frame. Each of its classes is its own parent.
    pub fn of(leading: &Leading) -> Self {
        let row = |class: State| {
            let targets =
                leading.classes[class].branches.iter().map(|branch| branch.target.index());
            Row { class, parent: class.index(), steps: targets.map(Some).collect() }
        };
        Self { rows: State::first(leading.classes.len()).map(row).collect() }
    }

    /// Each edge as its source, its branch and its target.
    pub fn edges(&self) -> impl Iterator<Item = (Block, usize, Block)> {
        self.rows.iter().enumerate().flat_map(|(source, row)| {
            let steps = row.steps.iter().enumerate();
            steps.filter_map(move |(branch, &target)| Some((source, branch, target?)))
        })
    }

    /// Whether this frame has all blocks and edges of the `old` one, with the same numbers.
    pub fn extends(&self, old: &Self) -> bool {
        let is_kept = |(new, old): (&Row, &Row)| new.parent == old.parent;
        self.rows.len() >= old.rows.len()
            && self.rows.iter().zip(&old.rows).all(is_kept)
            && old
                .edges()
                .all(|(source, branch, target)| self.rows[source].steps[branch] == Some(target))
    }

    pub fn after(&self, block: Block, path: &[usize]) -> Option<Block> {
        path.iter().try_fold(block, |block, &branch| self.rows[block].steps[branch])
    }

    /// A block to which the run on `cycle^ω` returns, and after how many rounds. Else the round that ends it.
    pub fn settled(&self, mut block: Block, cycle: &[usize]) -> Result<(Block, usize), usize> {
        let mut seen = Vec::new();
        loop {
            if let Some(round) = seen.iter().position(|&visited| visited == block) {
                return Ok((block, seen.len() - round));
            }
            seen.push(block);
            block = self.after(block, cycle).ok_or(seen.len())?;
        }
    }

    /// The word that reaches the class of `home`, and then repeats `cycle`.
    pub fn spelled(&self, home: Block, cycle: &[usize], leading: &Leading) -> Lasso {
        let first = self.rows[home].class;
        let letters = cycle.iter().scan(first, |class, &branch| {
            let branch = leading.classes[*class].branches[branch];
            *class = branch.target;
            Some(branch.letter)
        });
        Lasso::new(&leading.classes[first].access, &Vec::from_iter(letters))
    }

    /// A shortest path to a goal, which there must be, and that goal.
    pub fn way(&self, from: Block, is_goal: impl Fn(Block) -> bool) -> (Path, Block) {
        let mut seen = vec![false; self.rows.len()];
        let mut queue = VecDeque::new();
        let mut path = Path::new();
        let mut block = from;
        while !is_goal(block) {
            for (branch, &target) in self.rows[block].steps.iter().enumerate() {
                let new =
                    target.filter(|&successor| !std::mem::replace(&mut seen[successor], true));
                queue.extend(new.map(|successor| ([&path[..], &[branch]].concat(), successor)));
            }
            (path, block) = queue.pop_front().expect("a goal can be reached");
        }
        (path, block)
    }

    /// A random path of this `length`, and the block where it ends. Each block must have an edge.
    pub fn walk(&self, mut block: Block, length: usize, random: &mut Rng) -> (Path, Block) {
        let mut path = Path::new();
        while path.len() < length {
            let steps = &self.rows[block].steps;
            let branch = random.u32(..steps.len() as u32) as usize;
            if let Some(target) = steps[branch] {
                path.push(branch);
                block = target;
            }
        }
        (path, block)
    }

    /// The components with a cycle, each with the numbers that its blocks have here.
    pub fn components(&self) -> Vec<(Self, Vec<Block>)> {
        let mut graph = Graph::default();
        self.edges()
            .for_each(|(source, _, target)| graph.push(State::new(source), State::new(target)));
        let cycles = graph.cycles(&Vec::from_iter(0..graph.edges()));
        let component = |edges: Vec<usize>| {
            let mut blocks = Vec::from_iter(edges.iter().map(|&edge| graph.source(edge).index()));
            blocks.dedup();
            let row = |&block: &Block| {
                let steps = self.rows[block].steps.iter();
                let steps = steps.map(|&target| blocks.binary_search(&target?).ok()).collect();
                Row { steps, ..self.rows[block] }
            };
            (Self { rows: blocks.iter().map(row).collect() }, blocks)
        };
        cycles.into_iter().map(component).collect()
    }
}
