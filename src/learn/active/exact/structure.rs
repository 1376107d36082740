//! The leading congruence and the cells over it, and which of them a word refines.
//!
//! Cells can make up for a missing class, and inner cells for a fault in an outer one, but they then grow
//! large. So a word goes to the outermost that is wrong about it, and so does each word that changes a cell.

use automata::search::Attempt;
use automata::words::Lasso;

use super::label_tests::LabelTester;
use super::layering::Layering;
use super::leading::Leading;
use super::residual_tests::test_residuals;
use crate::active::knowledge::Knowledge;
use crate::active::testing::Tester;
use crate::active::tuning::TUNING;

pub(super) struct Structure {
    pub leading: Leading,
    pub layering: Layering,
    tester: Tester,
    label_tester: LabelTester,
}

impl Structure {
    pub fn new(knowledge: &mut Knowledge) -> Attempt<Self> {
        let leading = Leading::new(knowledge)?;
        Ok(Self {
            leading,
            layering: Layering::default(),
            tester: Tester::default(),
            label_tester: LabelTester::default(),
        })
    }

    /// Refines by `word`, if it shows a fault. True if it does.
    pub fn examine(&mut self, word: &Lasso, knowledge: &mut Knowledge) -> Attempt<bool> {
        if self.leading.examine(word, knowledge)? {
            return self.follow_leading(true, knowledge);
        } else if !self.layering.dissents(word, &self.leading, knowledge) {
            return Ok(false);
        } else if !self.confirm(word, usize::MAX, knowledge)? {
            self.layering.refine(word, &self.leading, knowledge)?;
        }
        loop {
            knowledge.control.poll()?;
            if let Some(word) = self.layering.unconfirmed() {
                while self.test_residuals(&word, TUNING.residual_tests, knowledge)? {}
                self.confirm(&word, TUNING.rotations, knowledge)?;
            } else if !self.layering.test(&self.leading, knowledge)? {
                return Ok(true);
            }
        }
    }

    /// No priorities fit the loops of these `words`. Mostly a class is missing, so their component gets
    /// cells only if none is found.
    pub fn resolve(&mut self, words: &[Lasso], knowledge: &mut Knowledge) -> Attempt<()> {
        let classes = self.leading.classes.len();
        let branches = self.leading.branches();
        for word in words.iter().take(2 + branches / 4) {
            if self.examine_rotations(word, usize::MAX, knowledge)? {
                return Ok(());
            }
        }
        let tests = (6 + classes * classes).min(TUNING.tests_per_branch * branches);
        let batch = 1 + classes / 2;
        for word in words.iter().cycle().take(tests.div_ceil(batch)) {
            if self.test_residuals(word, batch, knowledge)? {
                return Ok(());
            }
        }
        let class = self.leading.run(&words[0], knowledge).cycle()[0].0;
        self.layering.add(class, &self.leading, knowledge)
    }

    /// Checks the classes on some `rotations` of `word`, and then the cells that allow the word.
    /// Returns whether any of them was wrong.
    fn confirm(
        &mut self,
        word: &Lasso,
        rotations: usize,
        knowledge: &mut Knowledge,
    ) -> Attempt<bool> {
        Ok(self.examine_rotations(word, rotations, knowledge)?
            || self.layering.confirm(word, &self.leading, knowledge)?)
    }

    fn examine_rotations(
        &mut self,
        word: &Lasso,
        most: usize,
        knowledge: &mut Knowledge,
    ) -> Attempt<bool> {
        let has_changed = self.leading.examine_rotations(word, most, knowledge)?;
        self.follow_leading(has_changed, knowledge)
    }

    /// Searches for a missing decision in a diagram. True if one is found.
    pub fn test_labels(&mut self, knowledge: &mut Knowledge) -> Attempt<bool> {
        let has_changed = self.label_tester.test(&mut self.leading, knowledge)?;
        self.follow_leading(has_changed, knowledge)
    }

    fn test_residuals(
        &mut self,
        model: &Lasso,
        count: usize,
        knowledge: &mut Knowledge,
    ) -> Attempt<bool> {
        let has_changed =
            test_residuals(&mut self.leading, model, count, &mut self.tester, knowledge)?;
        self.follow_leading(has_changed, knowledge)
    }

    fn follow_leading(&mut self, has_changed: bool, knowledge: &mut Knowledge) -> Attempt<bool> {
        if has_changed {
            self.layering.catch_up(&self.leading, knowledge)?;
        }
        Ok(has_changed)
    }
}
