//! A frame whose loops have one sign, except for those in the cells within it. Those have the other.
//!
//! The cells within are the components of progress congruences. Each of those begins with a loop that had
//! the wrong sign, and was in no known cell.

use automata::search::{Attempt, Budget, Stop};
use automata::words::Lasso;
use automata::{Block, Layer};

use super::frame::{Frame, Path};
use super::progress::{Asker, Progress};
use crate::active::tuning::TUNING;

/// No cell is made deeper than this. It is far beyond the priorities of any automaton that a teacher can
/// handle, so it is only met if the cells keep making up for each other's errors.
const MAX_DEPTH: usize = 64;

pub(super) struct Cell {
    /// The cell's blocks and edges, which are strongly connected.
    pub frame: Frame,
    pub sign: bool,
    depth: usize,
    progress: Vec<Progress>,
    children: Vec<Child>,
}

struct Child {
    cell: Cell,
    /// The congruence that it is a component of, and the class there of each block.
    progress: usize,
    classes: Vec<Block>,
}

/// A path that leads from a block back to it.
pub(super) struct Loop {
    pub home: Block,
    pub path: Path,
}

/// The layer of these `cells`, each with the number that the first block of its parent has.
pub(super) fn layer_of(
    cells: &[(usize, &Frame)],
    [parents, letters]: [usize; 2],
    budget: &mut Budget,
) -> Attempt<(Layer, Vec<bool>)> {
    let mut steps = Vec::new();
    let mut cell = Vec::new();
    let mut children = vec![Vec::new(); parents];
    for (number, &(first_parent, frame)) in cells.iter().enumerate() {
        let first = cell.len();
        for row in &frame.rows {
            let step = |letter: usize| Some(first + row.steps[letter.min(row.steps.len() - 1)]?);
            steps.extend((0..letters).map(step));
            children[first_parent + row.parent].push(cell.len());
            cell.push(number);
        }
    }
    Layer::new(letters, steps, cell, children, budget)
}

impl Cell {
    pub fn new(frame: Frame, sign: bool) -> Self {
        Self { frame, sign, depth: 0, progress: Vec::new(), children: Vec::new() }
    }

    pub fn children(&self) -> impl Iterator<Item = &Self> {
        self.children.iter().map(|child| &child.cell)
    }

    /// The runs on the loop that stay within a child cell, each with the place of that child.
    fn runs_within(&self, looped: &Loop) -> impl Iterator<Item = (usize, Loop)> {
        self.children().enumerate().flat_map(move |(place, Self { frame, .. })| {
            let starts =
                (0..frame.rows.len()).filter(|&block| frame.rows[block].parent == looped.home);
            let settled = starts.filter_map(|block| frame.settled(block, &looped.path).ok());
            settled
                .map(move |(home, rounds)| (place, Loop { home, path: looped.path.repeat(rounds) }))
        })
    }

    /// Whether the loop stays within some innermost cell whose sign is not `sign`.
    pub fn dissents(&self, looped: &Loop, sign: bool) -> bool {
        let mut runs = self.runs_within(looped).peekable();
        (runs.peek().is_none() && self.sign != sign)
            || runs.any(|(place, run)| self.children[place].cell.dissents(&run, sign))
    }

    /// A word that has led to a change, here or in a cell within.
    pub fn unconfirmed(&mut self) -> Option<Lasso> {
        let doubt = self.progress.iter_mut().find_map(|progress| progress.unconfirmed.pop());
        doubt.or_else(|| self.children.iter_mut().find_map(|child| child.cell.unconfirmed()))
    }

    /// Refines the outermost cell that allows the loop by mistake. Returns whether there was such a
    /// cell.
    pub fn confirm(&mut self, looped: &Loop, asker: &mut Asker) -> Attempt<bool> {
        for (place, run) in Vec::from_iter(self.runs_within(looped)) {
            let Child { cell, progress, classes } = &mut self.children[place];
            let path = run.path.repeat(TUNING.rounds + cell.depth);
            if self.progress[*progress].check_loop(classes[run.home], &path, &self.frame, asker)? {
                return self.find_children(asker).map(|()| true);
            } else if cell.confirm(&run, asker)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Takes one step towards giving the loop its `sign`. The cells must [disagree](Self::dissents)
    /// with that sign.
    pub fn refine(&mut self, looped: &Loop, sign: bool, asker: &mut Asker) -> Attempt<()> {
        let is_wrong =
            |(place, run): &(usize, Loop)| self.children[*place].cell.dissents(run, sign);
        let wrong = self.runs_within(looped).find(is_wrong);
        let Some((place, run)) = wrong else {
            return self.admit(looped, asker).and_then(|()| self.find_children(asker));
        };
        let Child { cell, progress, classes } = &mut self.children[place];
        let path = run.path.repeat(TUNING.rounds);
        self.progress[*progress].doubt(classes[run.home], &path, &self.frame, asker.leading);
        cell.refine(&run, sign, asker)
    }

    /// Makes room for a loop that has the other sign and stays in no child. Mostly a known child
    /// can grow to hold it.
    fn admit(&mut self, looped: &Loop, asker: &mut Asker) -> Attempt<()> {
        let mut home = looped.home;
        for shift in 0..looped.path.len() {
            let path = [&looped.path[shift..], &looped.path[..shift]].concat();
            for progress in &mut self.progress {
                for class in 0..progress.table.rows.len() {
                    let is_here = progress.table.rows[class].parent == home;
                    let Some(Err(rounds)) = is_here.then(|| progress.table.settled(class, &path))
                    else {
                        continue;
                    };
                    let repeated = path.repeat(rounds.max(TUNING.rounds));
                    if progress.check_loop(class, &repeated, &self.frame, asker)? {
                        return Ok(());
                    }
                }
            }
            home = self.frame.after(home, &path[..1]).expect("the loop is in the frame");
        }
        if self.depth == MAX_DEPTH {
            return Err(Stop::GaveUp);
        }
        // A cell this deep may only be needed since the anchors around it were too short.
        let anchor = (looped.home, looped.path.repeat(1 + self.depth / 2));
        self.progress.push(Progress::new(anchor, !self.sign, &self.frame, asker)?);
        Ok(())
    }

    /// Tests the congruences that have changed, the outer ones first. Returns true at the first
    /// that fails.
    pub fn test(&mut self, asker: &mut Asker) -> Attempt<bool> {
        for (place, progress) in self.progress.iter_mut().enumerate() {
            let within = self.children.iter().filter(|child| child.progress == place);
            let classes = Vec::from_iter(within.flat_map(|child| child.classes.iter().rev()));
            while progress.passed < TUNING.tests_per_block * classes.len() {
                if progress.test(*classes[progress.passed % classes.len()], &self.frame, asker)? {
                    return self.find_children(asker).map(|()| true);
                }
            }
        }
        for child in &mut self.children {
            if child.cell.test(asker)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Replaces the cell's frame by a `frame` that extends it.
    pub fn extend(&mut self, frame: Frame, asker: &mut Asker) -> Attempt<()> {
        if frame == self.frame {
            return Ok(());
        }
        let old = std::mem::replace(&mut self.frame, frame);
        self.progress
            .iter_mut()
            .try_for_each(|congruence| congruence.extend(&old, &self.frame, asker))?;
        self.find_children(asker)
    }

    /// Finds the child cells anew. A child that is unchanged or has only grown keeps what was
    /// learned about it.
    fn find_children(&mut self, asker: &mut Asker) -> Attempt<()> {
        let budget = &mut asker.knowledge.control.unlimited();
        let mut found = Vec::new();
        for (place, congruence) in self.progress.iter().enumerate() {
            found.extend(
                congruence.table.components().into_iter().map(|component| (place, component)),
            );
        }
        let frames = Vec::from_iter(found.iter().map(|(_, (frame, _))| (0, frame)));
        let letters = self.frame.rows.iter().map(|row| row.steps.len()).max().unwrap_or(1);
        let (_, is_needless) = layer_of(&frames, [self.frame.rows.len(), letters], budget)?;
        let mut old = std::mem::take(&mut self.children);
        for ((progress, (frame, classes)), _) in
            found.into_iter().zip(is_needless).filter(|pair| !pair.1)
        {
            let mut cell = match old.iter().position(|child| frame.extends(&child.cell.frame)) {
                Some(place) => old.swap_remove(place).cell,
                None => Self { depth: self.depth + 1, ..Self::new(frame.clone(), !self.sign) },
            };
            cell.extend(frame, asker)?;
            self.children.push(Child { cell, progress, classes });
        }
        Ok(())
    }
}
