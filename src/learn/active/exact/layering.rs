//! The cells over those leading components on which no priorities fit, and the DPA that they make.
//!
//! Often the leading congruence has too few states for any priorities to give the known loops their signs. Such a
//! component gets a root cell, with the sign of a long random loop. The cells below it hold the loops with the other
//! sign, and so on. Each depth is one layer of a layered automaton, and `layered_dpa` makes a DPA from the layers.

use super::cell::{Cell, Loop, layer_of};
use super::frame::Frame;
use super::leading::Leading;
use super::progress::Asker;
use crate::active::knowledge::Knowledge;
use automata::search::{Attempt, Control};
use automata::words::Lasso;
use automata::{Dpa, Priority, State, layered_dpa};
use fastrand::Rng;

pub(super) struct Layering {
    /// A cell for each strongly connected component of the leading congruence. Its blocks are the
    /// classes there.
    roots: Vec<Cell>,
    random: Rng,
}

impl Default for Layering {
    fn default() -> Self {
        Self { roots: Vec::new(), random: Rng::with_seed(0) }
    }
}

impl Layering {
    /// The root that has `class`, and its block there.
    fn place_of(&self, class: State) -> Option<(usize, usize)> {
        let block = |root: &Cell| root.frame.rows.binary_search_by_key(&class, |row| row.class);
        self.roots.iter().enumerate().find_map(|(place, root)| Some((place, block(root).ok()?)))
    }

    pub fn covers(&self, class: State) -> bool {
        self.place_of(class).is_some()
    }

    /// Adds the component of `class`, which is on a cycle.
    pub fn add(
        &mut self,
        class: State,
        leading: &Leading,
        knowledge: &mut Knowledge,
    ) -> Attempt<()> {
        let mut components = Frame::of(leading).components().into_iter();
        let (frame, _) = components
            .find(|component| component.1.contains(&class.index()))
            .expect("it is on a cycle");
        // A long random loop is in no cell. If it is after all, that only costs a layer.
        let (walk, last) = frame.walk(0, 8 * frame.edges().count().min(64), &mut self.random);
        let cycle = [walk, frame.way(last, |block| block == 0).0].concat();
        let sign = knowledge.sign(&frame.spelled(0, &cycle, leading))?;
        self.roots.push(Cell::new(frame, sign));
        Ok(())
    }

    /// Follows a change of `leading`. A component that has done more than grow is dropped.
    pub fn catch_up(&mut self, leading: &Leading, knowledge: &mut Knowledge) -> Attempt<()> {
        let mut components =
            if self.roots.is_empty() { Vec::new() } else { Frame::of(leading).components() };
        let asker = &mut Asker { leading, knowledge, random: &mut self.random };
        for mut root in std::mem::take(&mut self.roots) {
            if let Some(place) =
                components.iter().position(|component| component.0.extends(&root.frame))
            {
                root.extend(components.swap_remove(place).0, asker)?;
                self.roots.push(root);
            }
        }
        Ok(())
    }

    /// The root and the loop in which `word` ends.
    fn loop_of(
        &self,
        word: &Lasso,
        leading: &Leading,
        knowledge: &Knowledge,
    ) -> Option<(usize, Loop)> {
        let run = leading.run(word, knowledge);
        let (root, home) = self.place_of(run.cycle()[0].0)?;
        Some((root, Loop { home, path: run.cycle().iter().map(|step| step.1).collect() }))
    }

    /// Whether the cells may give the known `word` the wrong sign.
    pub fn dissents(&self, word: &Lasso, leading: &Leading, knowledge: &Knowledge) -> bool {
        let both = self.loop_of(word, leading, knowledge).zip(knowledge.assumed(word));
        both.is_some_and(|((root, looped), sign)| self.roots[root].dissents(&looped, sign))
    }

    /// Takes a step towards the sign of `word`, about which it [`Self::dissents`] though it is confirmed.
    pub fn refine(
        &mut self,
        word: &Lasso,
        leading: &Leading,
        knowledge: &mut Knowledge,
    ) -> Attempt<()> {
        let Some((root, looped)) = self.loop_of(word, leading, knowledge) else { return Ok(()) };
        let sign = knowledge.sign(word)?;
        self.roots[root].refine(
            &looped,
            sign,
            &mut Asker { leading, knowledge, random: &mut self.random },
        )
    }

    /// Refines a cell if it allows `word` by mistake. True if one does.
    pub fn confirm(
        &mut self,
        word: &Lasso,
        leading: &Leading,
        knowledge: &mut Knowledge,
    ) -> Attempt<bool> {
        let Some((root, looped)) = self.loop_of(word, leading, knowledge) else { return Ok(false) };
        self.roots[root]
            .confirm(&looped, &mut Asker { leading, knowledge, random: &mut self.random })
    }

    /// A word that has led to a change, and that the cells around that have not seen yet.
    pub fn unconfirmed(&mut self) -> Option<Lasso> {
        self.roots.iter_mut().find_map(Cell::unconfirmed)
    }

    /// Tests the cells that have changed, until one changes again. True if one has.
    pub fn test(&mut self, leading: &Leading, knowledge: &mut Knowledge) -> Attempt<bool> {
        let asker = &mut Asker { leading, knowledge, random: &mut self.random };
        self.roots
            .iter_mut()
            .try_fold(false, |has_changed, root| Ok(has_changed || root.test(asker)?))
    }

    /// The DPA that the cells describe, over the letters of [`Leading::table`].
    pub fn dpa(&self, leading: &Leading, control: &Control) -> Attempt<Dpa> {
        let table = leading.table();
        let mut layers = Vec::new();
        // Each cell of a layer is listed with the number of its first block. The blocks of roots
        // keep the numbers of their classes.
        let roots = Vec::from_iter(self.roots.iter().flat_map(|root| {
            root.children().map(|cell| {
                let mut frame = cell.frame.clone();
                frame.rows.iter_mut().for_each(|row| row.parent = row.class.index());
                (cell, frame)
            })
        }));
        let mut cells = Vec::from_iter(roots.iter().map(|(cell, frame)| (*cell, (0, frame))));
        let mut parents = table.states();
        while !cells.is_empty() {
            let frames = Vec::from_iter(cells.iter().map(|cell| cell.1));
            layers.push(layer_of(&frames, [parents, table.letters()], &mut control.unlimited())?.0);
            parents = 0;
            for (cell, _) in std::mem::take(&mut cells) {
                cells.extend(cell.children().map(|child| (child, (parents, &child.frame))));
                parents += cell.frame.rows.len();
            }
        }
        let sign = |class| self.place_of(class).is_none_or(|(root, _)| self.roots[root].sign);
        let least = Vec::from_iter(State::first(table.states()).map(sign).map(Priority::of_sign));
        Ok(layered_dpa(&table, |class| least[class], &layers, &control.limits)?)
    }
}
