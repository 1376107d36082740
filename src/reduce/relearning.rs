//! The beam search of the learner, with the automaton as its teacher. It builds an automaton from
//! nothing, so it finds those that no merging leads to.

use super::trials::Trials;
use crate::learn::{Attempt, small_tables};

/// Looks for an automaton with fewer states than the best, by searches of so much `work` each.
pub(super) fn relearn(trials: &mut Trials, work: u64) -> Attempt<()> {
    let control = trials.budget.control;
    loop {
        let (letters, max_states) = (trials.best.dpa.letters(), trials.best.states() - 1);
        trials.budget.spend(work as usize / 2)?;
        let answers = small_tables(&trials.words, letters, max_states, work, control)?;
        let words = trials.words.len();
        for dpa in answers.iter().take(4) {
            let part = trials.best.product(
                0,
                |_, state, letter| dpa.step(state, letter),
                &control.limits,
            )?;
            if let Some(dpa) = trials.fit(&part.dpa.ts, 0, |state| part.width(state))? {
                trials.offer(part.of(&dpa, 0, &control.limits)?);
            } else {
                trials.refutes(dpa, 0, 8)?;
            }
        }
        if trials.words.len() == words {
            return Ok(());
        }
    }
}
