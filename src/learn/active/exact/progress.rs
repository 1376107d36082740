//! Learns how a loop of one sign can go on and keep that sign, with a discrimination tree.
//!
//! That is the part of a progress congruence (Angluin and Fisman 2016) that follows one word, the anchor. A
//! whole congruence tells words apart by their effect on every state. A long anchor leaves only one run
//! that can keep its sign, so this part has about as many classes as a DPA has states.

use super::frame::{Frame, Path, Row};
use super::leading::Leading;
use super::tree::{Tree, breakpoint};
use crate::active::knowledge::Knowledge;
use automata::Block;
use automata::search::Attempt;
use automata::words::Lasso;
use fastrand::Rng;

/// Everything that is needed to ask for the sign of a loop.
pub(super) struct Asker<'a, 'k> {
    pub leading: &'a Leading,
    pub knowledge: &'a mut Knowledge<'k>,
    pub random: &'a mut Rng,
}

/// A loop at `home` in some frame, and its sign.
struct Anchor {
    home: Block,
    cycle: Path,
    sign: bool,
}

impl Anchor {
    fn followed_by(&self, parts: &[&[usize]], frame: &Frame, leading: &Leading) -> Lasso {
        frame.spelled(self.home, &[&self.cycle[..], &parts.concat()].concat(), leading)
    }

    /// Whether it keeps its sign with the `parts`, which lead back home.
    fn keeps(&self, parts: &[&[usize]], frame: &Frame, asker: &mut Asker) -> Attempt<bool> {
        Ok(asker.knowledge.sign(&self.followed_by(parts, frame, asker.leading))? == self.sign)
    }
}

struct Class {
    /// This word leads from class 0, the class of the anchor, to this class.
    word: Path,
    /// This word leads from the class back to the anchor's block, so that the loop keeps its sign.
    ending: Path,
    /// Whether the empty word does.
    accepts: bool,
}

pub(super) struct Progress {
    anchor: Anchor,
    classes: Vec<Class>,
    /// The classes as blocks. A step is missing if no ending is known to keep the sign after it.
    pub table: Frame,
    /// A discrimination tree for each block of the frame. Each experiment leads back to the
    /// anchor's block.
    trees: Vec<Tree<Path, Option<Block>>>,
    /// Words that the table rests on. It is right only if the frame is right about them.
    pub unconfirmed: Vec<Lasso>,
    /// The tests since the last change.
    pub passed: usize,
}

impl Progress {
    pub fn new(
        (home, cycle): (Block, Path),
        sign: bool,
        frame: &Frame,
        asker: &mut Asker,
    ) -> Attempt<Self> {
        let mut this = Self {
            anchor: Anchor { home, cycle, sign },
            classes: Vec::new(),
            table: Frame::default(),
            trees: vec![Tree::new(None); frame.rows.len()],
            unconfirmed: Vec::new(),
            passed: 0,
        };
        this.trees[home].split(None, Some(0), Path::new(), true);
        let first = Class { word: Path::new(), ending: Path::new(), accepts: true };
        this.add(first, home, frame, asker).map(|()| this)
    }

    fn add(&mut self, class: Class, block: Block, frame: &Frame, asker: &mut Asker) -> Attempt<()> {
        let limits = &asker.knowledge.control.limits;
        limits.check("a progress congruence", self.classes.len() + 1, 0)?;
        self.table.rows.push(Row {
            class: frame.rows[block].class,
            parent: block,
            steps: Vec::new(),
        });
        self.classes.push(class);
        self.sift(self.classes.len() - 1, &[], frame, asker)
    }

    /// Finds the targets of `class`, except for the steps that its block had `before`.
    fn sift(
        &mut self,
        class: Block,
        before: &[Option<Block>],
        frame: &Frame,
        asker: &mut Asker,
    ) -> Attempt<()> {
        let row = &mut self.table.rows[class];
        let word = &self.classes[class].word;
        let steps = &frame.rows[row.parent].steps;
        row.steps.resize(steps.len(), None);
        let is_new = |&branch: &usize| before.get(branch) != Some(&steps[branch]);
        let new = (0..steps.len()).filter(is_new);
        let (branches, trees): (Vec<_>, Vec<_>) =
            new.filter_map(|branch| Some((branch, &self.trees[steps[branch]?]))).unzip();
        let spelled = |&(place, rest): &(usize, &Path)| {
            self.anchor.followed_by(&[word, &[branches[place]], rest], frame, asker.leading)
        };
        let targets = Tree::sift(&trees, |experiments| {
            let signs = asker.knowledge.signs(&Vec::from_iter(experiments.iter().map(spelled)))?;
            Ok(signs.into_iter().map(|sign| sign == self.anchor.sign).collect())
        })?;
        for (&branch, target) in branches.iter().zip(targets) {
            row.steps[branch] = target;
            self.passed = 0;
        }
        Ok(())
    }

    /// Switches to a `frame` that extends the `old` one.
    pub fn extend(&mut self, old: &Frame, frame: &Frame, asker: &mut Asker) -> Attempt<()> {
        self.trees.resize(frame.rows.len(), Tree::new(None));
        (0..self.classes.len()).try_for_each(|class| {
            self.sift(class, &old.rows[self.table.rows[class].parent].steps, frame, asker)
        })
    }

    /// Adds classes until the table is right about `path` between the word and the ending of `class`.
    /// True if it was wrong.
    pub fn check_loop(
        &mut self,
        class: Block,
        path: &[usize],
        frame: &Frame,
        asker: &mut Asker,
    ) -> Attempt<bool> {
        let Class { word, ending, .. } = &self.classes[class];
        self.check(&[word, path, ending].concat(), frame, asker)
    }

    /// Makes the word of [`Self::check_loop`] unconfirmed.
    pub fn doubt(&mut self, class: Block, path: &[usize], frame: &Frame, leading: &Leading) {
        let Class { word, ending, .. } = &self.classes[class];
        self.unconfirmed.push(self.anchor.followed_by(&[word, path, ending], frame, leading));
    }

    /// Works like [`Self::check_loop`], on a random continuation from `class`.
    pub fn test(&mut self, class: Block, frame: &Frame, asker: &mut Asker) -> Attempt<bool> {
        self.passed += 1;
        let rows = &self.table.rows;
        let random = &mut *asker.random;
        let length = 1 + random.u32(..3) as usize * random.u32(..3) as usize;
        let (walk, block) = frame.walk(rows[class].parent, length, random);
        let (way, block) = frame.way(block, |block| !self.trees[block].is_leaf());
        let known = Vec::from_iter((0..rows.len()).filter(|&row| rows[row].parent == block));
        let ending = &self.classes[known[random.u32(..known.len() as u32) as usize]].ending;
        self.check(&[&self.classes[class].word[..], &walk, &way, ending].concat(), frame, asker)
    }

    fn check(&mut self, path: &[usize], frame: &Frame, asker: &mut Asker) -> Attempt<bool> {
        let keeps = self.anchor.keeps(&[path], frame, asker)?;
        let before = self.classes.len();
        while self.accepts(0, path) != keeps {
            self.refine(path, keeps, frame, asker)?;
            // The endings are known to keep the sign, which takes no query to check.
            while let Some((_, class)) = self
                .classes
                .iter()
                .enumerate()
                .find(|(number, class)| !self.accepts(*number, &class.ending))
            {
                self.refine(&[&class.word[..], &class.ending].concat(), true, frame, asker)?;
            }
        }
        Ok(self.classes.len() > before)
    }

    fn accepts(&self, class: Block, path: &[usize]) -> bool {
        self.table.after(class, path).is_some_and(|last| self.classes[last].accepts)
    }

    /// Adds a class, given a `path` that `keeps` the sign or not, where the table says otherwise.
    fn refine(
        &mut self,
        path: &[usize],
        keeps: bool,
        frame: &Frame,
        asker: &mut Asker,
    ) -> Attempt<()> {
        let class_after = |read: usize| self.table.after(0, &path[..read]);
        let place = breakpoint(path.len(), keeps, |read| {
            let word = class_after(read).map(|class| &self.classes[class].word);
            word.map_or(Ok(false), |word| self.anchor.keeps(&[word, &path[read..]], frame, asker))
        })?;
        let source = class_after(place).expect("the outcome changes after it");
        let old = class_after(place + 1);
        let new = self.classes.len();
        let rest = &path[place + 1..];
        let block = frame.after(self.anchor.home, &path[..=place]).expect("it is in the frame");

        let mut places = Vec::new();
        let mut words = Vec::new();
        for (class, row) in self.table.rows.iter().enumerate() {
            for (branch, &target) in frame.rows[row.parent].steps.iter().enumerate() {
                if target == Some(block) && row.steps[branch] == old {
                    let parts = [&self.classes[class].word, &[branch][..], rest];
                    places.push((class, branch));
                    words.push(self.anchor.followed_by(&parts, frame, asker.leading));
                }
            }
        }
        for ((class, branch), sign) in places.into_iter().zip(asker.knowledge.signs(&words)?) {
            if (sign == self.anchor.sign) == keeps {
                self.table.rows[class].steps[branch] = Some(new);
            }
        }
        self.trees[block].split(old, Some(new), rest.to_vec(), keeps);
        let old = old.map(|old| &self.classes[old]);
        let class = Class {
            word: [&self.classes[source].word[..], &path[place..=place]].concat(),
            ending: old.filter(|_| !keeps).map_or(rest, |old| &old.ending).to_vec(),
            accepts: old.is_some_and(|old| old.accepts),
        };
        for listed in old.into_iter().chain([&class]) {
            self.unconfirmed.push(self.anchor.followed_by(
                &[&listed.word, rest],
                frame,
                asker.leading,
            ));
        }
        self.add(class, block, frame, asker)
    }
}
