//! Layered automata, and a DPA for each.
//!
//! Above the classes of a right congruence lie layers of blocks. Each block is within one of the layer
//! before, and follows it on the letters that it allows. A word gets its sign from the number of layers
//! in which it can stay for ever, each run within the one before. All ways to choose those runs must
//! give the same sign. The name is that of Casares, Löding and Walukiewicz (2026).

use rustc_hash::FxHashSet;

use super::ids::{Priority, State};
use super::table::{Dpa, Ts, explore};
use crate::error::Result;
use crate::limits::Limits;
use crate::search::{Attempt, Budget};
use crate::words::Letter;

/// A state of a layer.
pub type Block = usize;

/// A safety automaton whose edges stay within its components, the cells.
pub struct Layer {
    letters: usize,
    /// By block and letter, if the letter is allowed.
    steps: Vec<Option<Block>>,
    cell: Vec<usize>,
    /// The blocks within each block of the layer before, by ascending cell.
    children: Vec<Vec<Block>>,
    /// Pairs of children of one block, of which the second allows all words of the first. Of two that
    /// allow the same words, the earlier one includes the later.
    included: FxHashSet<[Block; 2]>,
}

impl Layer {
    /// Leaves out of the `children` each cell whose words another one allows too, and says for each cell
    /// whether it is left out. Cells are numbered below the number of blocks.
    pub fn new(
        letters: usize,
        steps: Vec<Option<Block>>,
        cell: Vec<usize>,
        children: Vec<Vec<Block>>,
        budget: &mut Budget,
    ) -> Attempt<(Self, Vec<bool>)> {
        let mut layer = Self { letters, steps, cell, children, included: FxHashSet::default() };
        let inclusions = layer.inclusions(budget)?;
        let place = |block: Block| (layer.cell[block], block);
        let counts = |&[narrow, wide]: &[Block; 2]| {
            place(wide) < place(narrow) || !inclusions.contains(&[wide, narrow])
        };
        layer.included = inclusions.iter().copied().filter(counts).collect();
        let mut is_needless = vec![false; layer.cell.len()];
        let mut covered =
            Vec::from_iter(layer.included.iter().map(|pair| pair.map(|block| layer.cell[block])));
        covered.sort_unstable();
        // Two cells can cover each other by different blocks. The earlier one must then stay.
        for [narrow, wide] in covered.into_iter().rev() {
            is_needless[narrow] |= narrow != wide && !is_needless[wide];
        }
        for siblings in &mut layer.children {
            siblings.retain(|&block| !is_needless[layer.cell[block]]);
        }
        Ok((layer, is_needless))
    }

    pub fn next(&self, block: Block, letter: Letter) -> Option<Block> {
        self.steps[block * self.letters + letter.index()]
    }

    pub fn cell(&self, block: Block) -> usize {
        self.cell[block]
    }

    pub fn children(&self) -> &[Vec<Block>] {
        &self.children
    }

    /// A greatest fixed point.
    fn inclusions(&self, budget: &mut Budget) -> Attempt<FxHashSet<[Block; 2]>> {
        let mut pairs = Vec::new();
        for siblings in &self.children {
            for &narrow in siblings {
                budget.spend(8 * siblings.len())?;
                let allows_more = |&&wide: &&Block| {
                    let is_no_loss =
                        |a| self.next(narrow, a).is_none() || self.next(wide, a).is_some();
                    wide != narrow && Letter::first(self.letters).all(is_no_loss)
                };
                pairs.extend(siblings.iter().filter(allows_more).map(|&wide| [narrow, wide]));
            }
        }
        let mut included = FxHashSet::from_iter(pairs.iter().copied());
        loop {
            let before = pairs.len();
            budget.spend(2 * before * self.letters)?;
            pairs.retain(|pair| {
                let holds = Letter::first(self.letters).all(|a| {
                    match pair.map(|block| self.next(block, a)) {
                        [Some(narrow), Some(wide)] => {
                            narrow == wide || included.contains(&[narrow, wide])
                        }
                        _ => true,
                    }
                });
                holds || !included.remove(pair)
            });
            if pairs.len() == before {
                return Ok(included);
            }
        }
    }

    /// The children of `parent` in the next cell after that of `last` that has any.
    fn entered(&self, parent: Block, last: Option<Block>) -> Vec<Block> {
        let children = &self.children[parent];
        let cell = |&block: &Block| self.cell[block];
        let later = children.iter().find(|block| Some(cell(block)) > last.as_ref().map(cell));
        let chosen = later.or(children.first()).map(cell);
        children.iter().copied().filter(|block| Some(cell(block)) == chosen).collect()
    }

    /// Keeps the `blocks` that no other includes. The first stays in front if it can.
    fn keep_widest(&self, blocks: &mut Vec<Block>) {
        let Some(&first) = blocks.first() else { return };
        blocks.sort_unstable_by_key(|&block| (block != first, block));
        blocks.dedup();
        let all = blocks.clone();
        blocks.retain(|&narrow| all.iter().all(|&wide| !self.included.contains(&[narrow, wide])));
    }
}

/// The DPA that tries the cells within a block in turn, as that of a Zielonka tree does.
///
/// A state has a class, and for each layer the runs in one cell that still go on. The next layer is
/// within the first of them. The priority is the `least` of the class, plus the layers in which a run goes on.
pub fn layered_dpa(
    leading: &Ts,
    least: impl Fn(State) -> Priority,
    layers: &[Layer],
    limits: &Limits,
) -> Result<Dpa> {
    let step = |key: &[u32], letter: Letter, next: &mut Vec<u32>| {
        let class = leading.next(State::new(key[0] as usize), letter);
        let mut parent = class.index();
        let mut priority = least(class);
        let mut rest = &key[1..];
        next.push(parent as u32);
        for layer in layers {
            let mut runs: &[u32] = &[];
            if let [count, after @ ..] = rest {
                (runs, rest) = after.split_at(*count as usize);
            }
            let first = runs.first().map(|&block| block as Block);
            let mut running =
                Vec::from_iter(runs.iter().filter_map(|&b| layer.next(b as Block, letter)));
            if running.is_empty() {
                running = layer.entered(parent, first);
            } else {
                priority = priority + 1;
            }
            layer.keep_widest(&mut running);
            let Some(&leader) = running.first() else { break };
            if first.and_then(|block| layer.next(block, letter)) != Some(leader) {
                rest = &[];
            }
            next.push(running.len() as u32);
            next.extend(running.iter().map(|&block| block as u32));
            parent = leader;
        }
        priority
    };
    Ok(explore("a layered automaton", leading.letters(), limits, [vec![0]], step)?.0)
}
