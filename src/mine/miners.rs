//! What the miners share. Each is a member, and adds its properties to those of the miners before it.

use std::hash::BuildHasher;
use std::sync::Arc;

use super::mined::{Brief, Mined};
use crate::automata::search::{Attempt, Budget, Control};
use crate::automata::words::{Alphabet, Example};
use crate::automata::{Automaton, Result};
use crate::learn::task::{Form, Hypothesis, Member, Offer, Standing, Symbolic, Task, Turn};
use crate::ltl::{Finish, Ltl, translate};

pub(crate) trait Miner: Default + Send {
    fn suits(&self, _brief: &Brief) -> bool {
        true
    }

    /// The `earlier` properties, and after them those that this miner finds.
    fn extended(
        &self,
        earlier: &Mined,
        brief: &Brief,
        effort: f64,
        control: &Control,
    ) -> Result<Mined>;
}

/// A miner as a member of the default learner.
#[derive(Default)]
pub(crate) struct Mining<M> {
    miner: M,
    /// What it has offered for an earlier task. A later task adds counterexamples, which are no fair evidence.
    offered: Option<Mined>,
}

impl<M: Miner> Member for Mining<M> {
    fn offer(&self) -> Offer {
        Offer::Properties
    }

    fn suits(&self, task: &Task, _: &Standing) -> bool {
        task.brief.as_ref().is_some_and(|brief| self.miner.suits(brief))
    }

    fn work(&mut self, Turn { task, control, judge, effort, .. }: Turn) -> Attempt<u64> {
        control.poll()?;
        let brief = task.brief.as_ref().expect("only such a task suits a miner");
        let mined = match self.offered.take() {
            Some(mut offered) => {
                offered.keep_unbroken(0, &brief.runs);
                offered
            }
            None => {
                let nothing = Mined::nothing_of(&brief.runs);
                let earlier =
                    judge.standing().best.as_ref().and_then(Hypothesis::mined).unwrap_or(&nothing);
                of_the_kind_asked_for(
                    self.miner.extended(earlier, brief, effort, control)?,
                    task,
                    control,
                )?
            }
        };
        self.offered = Some(mined.clone());
        // Each property shortens the description of the sample, so the longest list ranks first.
        let bits = -(mined.properties.len() as f32);
        judge.consider(Hypothesis::new(Form::Symbolic(Arc::new(mined)), bits))?;
        Ok(0)
    }
}

/// The judge would refuse the whole conjunction for one property of another kind. The earlier ones stay.
fn of_the_kind_asked_for(mut mined: Mined, task: &Task, control: &Control) -> Result<Mined> {
    /// The work on the automaton of each conjunction whose operators do not show its kind.
    const WORK: u64 = 10_000_000;
    if task.restriction.admits_syntax(&mined.ltl()) {
        return Ok(mined);
    }
    for property in std::mem::take(&mut mined.properties) {
        mined.properties.push(property);
        if !task.admits_formula_within(&mined.ltl(), &mut control.budget(WORK))? {
            mined.properties.pop();
        }
    }
    Ok(mined)
}

impl Symbolic for Mined {
    /// The miners have checked the positive lines on their values, which the words may lack. The negative lines get
    /// parts of their own later.
    fn verdicts(&self, words: &[Example], _: &Task) -> Vec<bool> {
        words.iter().map(|example| example.positive).collect()
    }

    fn states(&self) -> usize {
        1 + self.properties.len()
    }

    fn fingerprint(&self) -> u64 {
        rustc_hash::FxBuildHasher.hash_one(self.ltl())
    }

    fn formula(&self) -> Option<Ltl> {
        Some(self.ltl())
    }

    fn mined(&self) -> Option<&Mined> {
        Some(self)
    }

    fn automaton(&self, _: &Task, alphabet: &Alphabet, budget: &mut Budget) -> Attempt<Automaton> {
        translate(&self.ltl(), &self.name_list(), alphabet.is_plain(), Finish::Reduced, budget)
    }
}
