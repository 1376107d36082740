//! Learns how one state shares the valuations out among its branches, as a decision diagram.
//!
//! The diagram is an automaton that reads a valuation bit by bit, so it is learned like one, with a
//! discrimination tree for each level (after Nakamura 2005). A proposition gets a level only once
//! flipping it has changed a sign. So the cost follows the labels, not the valuations.

use super::tree::{Tree, breakpoint};
use crate::active::knowledge::Knowledge;
use automata::State;
use automata::search::Attempt;
use automata::words::{Branch as LabelBranch, Label, Lasso, Letter, Valuation};
use fastrand::Rng;

/// A word with a hole for one letter.
#[derive(Clone)]
pub(super) struct Context {
    pub letters: Vec<Letter>,
    pub spoke: usize,
    pub hole: usize,
}

impl Context {
    /// The hole comes after the `prefix`, and before the `rest`.
    pub fn between(prefix: &[Letter], rest: &Lasso) -> Self {
        let letters = [prefix, &[Letter::default()][..], rest.letters()].concat();
        Self { letters, spoke: prefix.len() + 1 + rest.spoke().len(), hole: prefix.len() }
    }

    pub fn with(&self, letter: Letter) -> Lasso {
        let mut letters = self.letters.clone();
        letters[self.hole] = letter;
        Lasso::new(&letters[..self.spoke], &letters[self.spoke..])
    }

    fn sign(&self, valuation: Valuation, knowledge: &mut Knowledge) -> Attempt<bool> {
        let letter = knowledge.letter(valuation);
        knowledge.sign(&self.with(letter))
    }
}

#[derive(Clone)]
struct Level {
    /// A valuation that reaches each node.
    access: Vec<Valuation>,
    /// Each node's two successors on the next level, for false and for true.
    children: Vec<[usize; 2]>,
    /// An experiment gives the propositions of this level and below their values.
    tree: Tree<(Valuation, Context), State>,
}

pub(super) struct Diagram {
    /// The propositions that are tested, ascending. The others have the same value in all access
    /// valuations.
    tested: Vec<usize>,
    /// There is a level for each tested proposition, and a last level whose nodes are the branches.
    levels: Vec<Level>,
}

impl Diagram {
    pub fn new(base: Valuation) -> Self {
        let only =
            Level { access: vec![base], children: Vec::new(), tree: Tree::new(State::INITIAL) };
        Self { tested: Vec::new(), levels: vec![only] }
    }

    /// The valuation that stands for each branch.
    pub fn standing(&self) -> &[Valuation] {
        &self.levels[self.tested.len()].access
    }

    /// The node that `valuation` reaches at `depth`.
    fn node(&self, valuation: &Valuation, depth: usize) -> usize {
        let levels = self.levels.iter().zip(&self.tested[..depth]);
        levels.fold(0, |node, (level, &p)| level.children[node][usize::from(valuation.holds(p))])
    }

    pub fn branch_of(&self, valuation: &Valuation) -> usize {
        self.node(valuation, self.tested.len())
    }

    /// `upper`, with the values of `lower` for the propositions tested from `depth` on.
    fn spliced(&self, upper: &Valuation, depth: usize, lower: &Valuation) -> Valuation {
        let mut both = upper.clone();
        self.tested[depth..].iter().for_each(|&p| both.set(p, lower.holds(p)));
        both
    }

    /// The valuation that takes an edge out of a node.
    fn extended(&self, depth: usize, node: usize, value: bool) -> Valuation {
        let mut valuation = self.levels[depth].access[node].clone();
        valuation.set(self.tested[depth], value);
        valuation
    }

    /// Gives the nodes at `depth` that are new their children.
    fn close(&mut self, depth: usize, knowledge: &mut Knowledge) -> Attempt<()> {
        let new = self.levels[depth].children.len()..self.levels[depth].access.len();
        let edges = new.flat_map(|node| [false, true].map(|it| self.extended(depth, node, it)));
        let edges = Vec::from_iter(edges);
        let trees = vec![&self.levels[depth + 1].tree; edges.len()];
        let children = Tree::sift(&trees, |experiments| {
            let word = |&(edge, (lower, context)): &(usize, &(Valuation, Context))| {
                context.with(knowledge.letter(self.spliced(&edges[edge], depth + 1, lower)))
            };
            let words = Vec::from_iter(experiments.iter().map(word));
            knowledge.signs(&words)
        })?;
        let pairs = children.as_chunks().0.iter().map(|pair| pair.map(State::index));
        self.levels[depth].children.extend(pairs);
        Ok(())
    }

    /// Grows the diagram until `unseen` has the same sign in `context` as the access valuation of
    /// its branch. True if it had to.
    pub fn refine(
        &mut self,
        unseen: &Valuation,
        context: &Context,
        knowledge: &mut Knowledge,
    ) -> Attempt<bool> {
        let mut has_grown = false;
        let sign = context.sign(unseen.clone(), knowledge)?;
        while context.sign(self.standing()[self.branch_of(unseen)].clone(), knowledge)? != sign {
            let seen = self.spliced(&self.levels[0].access[0], 0, unseen);
            if context.sign(seen.clone(), knowledge)? == sign {
                self.add_node(unseen, context, sign, knowledge)?;
            } else {
                self.add_level(&seen, unseen, context, knowledge)?;
            }
            has_grown = true;
        }
        Ok(has_grown)
    }

    /// Adds a level for a proposition that matters. `seen` and `unseen` get different signs, and
    /// differ only in untested propositions. Changing one into the other, one proposition at a
    /// time, shows which of them matters.
    fn add_level(
        &mut self,
        seen: &Valuation,
        unseen: &Valuation,
        context: &Context,
        knowledge: &mut Knowledge,
    ) -> Attempt<()> {
        let differing = Vec::from_iter(
            (0..knowledge.names.len()).filter(|&p| unseen.holds(p) != seen.holds(p)),
        );
        let first = context.sign(seen.clone(), knowledge)?;
        let outcome = |flipped: usize| {
            let mut between = seen.clone();
            differing[..flipped].iter().for_each(|&p| between.set(p, unseen.holds(p)));
            context.sign(between, knowledge)
        };
        let proposition = differing[breakpoint(differing.len(), first, outcome)?];
        let depth = self.tested.partition_point(|&earlier| earlier < proposition);
        self.tested.insert(depth, proposition);
        self.levels.insert(depth, Level { children: Vec::new(), ..self.levels[depth].clone() });
        self.close(depth, knowledge)
    }

    /// Adds a node where `unseen` loses its `sign`, as more and more of its propositions get the
    /// values of access valuations.
    fn add_node(
        &mut self,
        unseen: &Valuation,
        context: &Context,
        sign: bool,
        knowledge: &mut Knowledge,
    ) -> Attempt<()> {
        let from_access = |depth: usize| {
            self.spliced(&self.levels[depth].access[self.node(unseen, depth)], depth, unseen)
        };
        let above = breakpoint(self.tested.len(), sign, |depth| {
            context.sign(from_access(depth), knowledge)
        })?;
        let depth = above + 1;
        let lower = from_access(0);
        let old = self.node(unseen, depth);
        let new = self.levels[depth].access.len();

        let edges =
            (0..self.levels[above].children.len()).flat_map(|node| [(node, false), (node, true)]);
        let into_old =
            Vec::from_iter(edges.filter(|&(node, value)| {
                self.levels[above].children[node][usize::from(value)] == old
            }));
        let word = |&(node, value): &(usize, bool)| {
            context.with(knowledge.letter(self.spliced(
                &self.extended(above, node, value),
                depth,
                unseen,
            )))
        };
        let words = Vec::from_iter(into_old.iter().map(word));
        let access =
            self.extended(above, self.node(unseen, above), unseen.holds(self.tested[above]));
        for ((node, value), _) in
            into_old.into_iter().zip(knowledge.signs(&words)?).filter(|edge| edge.1 == sign)
        {
            self.levels[above].children[node][usize::from(value)] = new;
        }
        self.levels[depth].access.push(access);
        self.levels[depth].tree.split(
            State::new(old),
            State::new(new),
            (lower, context.clone()),
            sign,
        );
        if depth < self.tested.len() { self.close(depth, knowledge) } else { Ok(()) }
    }

    pub fn nodes(&self) -> usize {
        let tests = |level: &Level| level.children.iter().filter(|[low, high]| low != high).count();
        self.levels.iter().map(tests).sum()
    }

    /// Gives the propositions tested the values on a random way to `branch`.
    pub fn steer(&self, valuation: &mut Valuation, branch: usize, random: &mut Rng) {
        let mut node = branch;
        for (level, &proposition) in self.levels.iter().zip(&self.tested).rev() {
            let mut incoming =
                level.children.as_flattened().iter().enumerate().filter(|edge| *edge.1 == node);
            let chosen = random.u32(..incoming.clone().count() as u32) as usize;
            let (edge, _) = incoming.nth(chosen).expect("every node is reached");
            valuation.set(proposition, edge % 2 == 1);
            node = edge / 2;
        }
    }

    /// The valuations of the branches that are `chosen`.
    pub fn label(&self, chosen: impl Fn(usize) -> bool) -> Label {
        let mut below =
            Vec::from_iter((0..self.standing().len()).map(|branch| usize::from(chosen(branch))));
        let mut branches = Vec::new();
        for (level, &proposition) in self.levels.iter().zip(&self.tested).rev() {
            let first = branches.len() + 2;
            let branch = |&[low, high]: &[usize; 2]| LabelBranch {
                proposition,
                low: below[low],
                high: below[high],
            };
            branches.extend(level.children.iter().map(branch));
            below = (first..branches.len() + 2).collect();
        }
        if branches.is_empty() {
            Label::constant(below[0] == 1)
        } else {
            Label::from_branches(&branches)
        }
    }
}
