//! The small changes that the annealer tries.
//!
//! Repairs and probes start from one step in the run on a misclassified word. The percentages in
//! these files only need to give each move a fair chance.

mod cloning;
mod editor;
mod repairs;
mod simplifications;

pub(crate) use self::editor::Editor;
use super::machine::{FEATURES, Step};

impl Editor<'_> {
    /// Changes what happens at a step of `run`, which is that on a word with the sign `positive`.
    pub fn repair(&mut self, run: &[Step], positive: bool) -> Option<()> {
        let place = self.below(run.len());
        let step = run[place];
        self.touched = self.machine.rules[step.rule].state.into();
        if self.chance(20) {
            return self.clone_and_repair(&run[..=place], positive);
        }
        if self.chance(6) {
            return self.delay(step, *run.get(place + 1)?);
        }
        self.repair_step(step, positive)
    }

    /// Sets apart some words that resemble the word of `run`, mostly without changing their
    /// verdict.
    pub fn probe(&mut self, run: &[Step], positive: bool) -> Option<()> {
        let place = self.below(run.len());
        let step = run[place];
        let old = self.machine.rules[run[place].rule];
        self.touched = old.state.into();
        match self.below(10) {
            0..4 if !old.outcome.is_sink() => {
                let copy = self.copy_state(old.outcome.target.into())?;
                self.redirect(step, copy)?;
                let Some(next) = run.get(place + 1).filter(|_| self.chance(50)) else {
                    return Some(());
                };
                self.set_apart(self.machine.step(copy.into(), next.letter & FEATURES))
            }
            0..6 => {
                let last = run[run.len() - 1];
                let step =
                    if self.machine.rules[last.rule].outcome.is_sink() { last } else { step };
                self.set_apart(step)
            }
            _ => self.repair(run, positive),
        }
    }
}
