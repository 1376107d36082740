//! The layers of a part, which give a lower bound and an automaton that often meets it.
//!
//! A layer is a safety automaton: the edges from some priority up, minimized, and without the components
//! whose words another component allows too. Abu Radi and Kupferman (2019) minimize history-deterministic
//! co-Büchi automata so; here it is done again within each component that stays. The name is that of
//! the layered automata of Casares, Löding and Walukiewicz (2026). Every DPA for the
//! language has these components, nested in this way, so it has a state for each leaf. The automaton
//! tries the components below a state in turn, as that of a Zielonka tree does.

use rustc_hash::FxHashSet;

use super::part::Part;
use crate::automata::{Priority, State, Ts, coarsest_congruence, components, explore};
use crate::error::Result;
use crate::limits::Limits;
use crate::search::{Attempt, Budget};
use crate::words::Letter;

/// A state of a layer: a block of the part's states.
type Block = usize;

struct Layer {
    letters: usize,
    /// By block and letter, unless the edge has too low a priority.
    steps: Vec<Option<Block>>,
    component: Vec<usize>,
    /// The blocks within each block of the layer before, by ascending component.
    children: Vec<Vec<Block>>,
    /// Pairs of different children of one block, of which the second allows all words of the first.
    included: FxHashSet<[Block; 2]>,
}

impl Layer {
    fn next(&self, block: Block, letter: Letter) -> Option<Block> {
        self.steps[block * self.letters + letter.index()]
    }

    /// The layer of the edges from `least` up. `block_of` goes from the layer before to this one.
    fn new(
        part: &Part,
        least: Priority,
        block_of: &mut [Option<Block>],
        budget: &mut Budget,
    ) -> Attempt<Self> {
        let (old, letters) = (&part.dpa.ts, part.dpa.letters());
        budget.spend(40 * old.transitions())?;
        let is_kept = |t: usize| block_of[t / letters].is_some() && part.dpa.priorities[t] >= least;
        let target = |t: usize| if is_kept(t) { old.target(t) } else { State::new(t / letters) };
        let ts = Ts::new(letters, (0..old.transitions()).map(target));
        let row = |state: State| state.index() * letters..(state.index() + 1) * letters;
        let own = coarsest_congruence(&ts, |q| (block_of[q], Vec::from_iter(row(q).map(is_kept))));
        let (component, states) = (components(&ts), part.states());

        let mut layer = Self {
            letters,
            steps: vec![None; states * letters],
            component: vec![usize::MAX; states],
            children: vec![Vec::new(); states],
            included: FxHashSet::default(),
        };
        let mut by_component =
            Vec::from_iter((0..states).filter(|&q| row(State::new(q)).any(is_kept)));
        by_component.sort_by_key(|&state| component[state]);
        for state in by_component {
            if let (Some(parent), usize::MAX) = (block_of[state], layer.component[own[state]]) {
                layer.component[own[state]] = component[state];
                layer.children[parent].push(own[state]);
                for (t, own_t) in row(State::new(state)).zip(row(State::new(own[state]))) {
                    layer.steps[own_t] = is_kept(t).then(|| own[ts.target(t)]);
                }
            }
        }
        layer.find_inclusions(budget)?;
        let is_needless = layer.drop_needless_components();
        for (state, block) in block_of.iter_mut().enumerate() {
            let stays = layer.component[own[state]] == component[state];
            *block = (stays && !is_needless[component[state]]).then_some(own[state]);
        }
        Ok(layer)
    }

    /// A greatest fixed point.
    fn find_inclusions(&mut self, budget: &mut Budget) -> Attempt<()> {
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
                self.included = included;
                return Ok(());
            }
        }
    }

    /// Says for each component whether it is dropped.
    fn drop_needless_components(&mut self) -> Vec<bool> {
        let mut is_needless = vec![false; self.component.len()];
        for pair in &self.included {
            let [narrow, wide] = pair.map(|block| self.component[block]);
            is_needless[narrow] |= narrow != wide;
        }
        for siblings in &mut self.children {
            siblings.retain(|&block| !is_needless[self.component[block]]);
        }
        is_needless
    }

    /// The children of `parent` in the next component after that of `last` that has any.
    fn entered(&self, parent: Block, last: Option<Block>) -> Vec<Block> {
        let children = &self.children[parent];
        let component = |&block: &Block| self.component[block];
        let later =
            children.iter().find(|block| Some(component(block)) > last.as_ref().map(component));
        let chosen = later.or(children.first()).map(component);
        children.iter().copied().filter(|block| Some(component(block)) == chosen).collect()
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

pub(super) struct Layers<'a> {
    part: &'a Part,
    least: Priority,
    layers: Vec<Layer>,
}

impl<'a> Layers<'a> {
    /// `part` is tidied.
    pub fn of(part: &'a Part, budget: &mut Budget) -> Attempt<Self> {
        let least = part.dpa.priorities.iter().copied().min().unwrap_or(Priority::ACCEPTING);
        let mut block_of = Vec::from_iter(part.class_of.iter().copied().map(Some));
        let layers = Priority::within(&(least + 1..part.dpa.max_priority() + 1))
            .map(|priority| Layer::new(part, priority, &mut block_of, budget))
            .collect::<Attempt<_>>()?;
        Ok(Self { part, least, layers })
    }

    /// No DPA for the part has fewer states.
    pub fn leaves(&self) -> usize {
        let mut leaves = vec![1; self.part.states()];
        for layer in self.layers.iter().rev() {
            let below =
                |children: &Vec<Block>| children.iter().map(|&block| leaves[block]).sum::<usize>();
            leaves = layer.children.iter().map(|children| below(children).max(1)).collect();
        }
        leaves[..self.part.classes()].iter().sum()
    }

    /// A state has a class, and for each layer the runs in one component that are still alive. The next
    /// layer is within the first of them. The priority counts the layers in which some run goes on.
    pub fn automaton(&self, limits: &Limits) -> Result<Part> {
        let leading = &self.part.leading.ts;
        let step = |key: &[u32], letter: Letter, next: &mut Vec<u32>| {
            let (mut parent, mut priority) =
                (leading.next(State::new(key[0] as usize), letter), self.least);
            let mut rest = &key[1..];
            next.push(parent.index() as u32);
            for layer in &self.layers {
                let mut runs: &[u32] = &[];
                if let [count, after @ ..] = rest {
                    (runs, rest) = after.split_at(*count as usize);
                }
                let first = runs.first().map(|&block| block as Block);
                let mut alive =
                    Vec::from_iter(runs.iter().filter_map(|&b| layer.next(b as Block, letter)));
                if alive.is_empty() {
                    alive = layer.entered(parent.index(), first);
                } else {
                    priority = priority + 1;
                }
                layer.keep_widest(&mut alive);
                let Some(&leader) = alive.first() else { break };
                if first.and_then(|block| layer.next(block, letter)) != Some(leader) {
                    rest = &[];
                }
                next.push(alive.len() as u32);
                next.extend(alive.iter().map(|&block| block as u32));
                parent = State::new(leader);
            }
            priority
        };
        let (dpa, _) = explore("a reduced automaton", leading.letters(), limits, [vec![0]], step)?;
        self.part.of(&dpa, State::INITIAL, limits)
    }
}
