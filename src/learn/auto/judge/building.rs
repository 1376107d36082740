//! From hypotheses to automata, under one budget.
//!
//! A short formula can have an automaton that is too large. So each translation gets only a share of the work that is
//! left, and the next best hypothesis still has a chance. The outcomes are kept, since members offer a formula again.

use std::sync::Mutex;
use std::time::Instant;

use automata::search::{Control, if_done};
use automata::words::Alphabet;
use automata::{Automaton, Result};

use crate::task::{Form, Hypothesis, Task, labelled, with_whole_classes};

/// The work on all of them, which is under two seconds.
const WORK: f64 = 3e8;
/// The share of what is left that one may take. More leaves too little for the next if it fails.
const SHARE: f64 = 0.6;

/// The nanoseconds that a translation takes for one unit of its budget.
pub(super) const TRANSLATION_UNIT: u64 = 5;

/// A fingerprint, and its automaton unless that is too large.
type Built = (u64, Option<Automaton>);

pub(crate) struct Builder<'a> {
    task: &'a Task,
    alphabet: &'a Alphabet,
    control: Control,
    allowed: f64,
    /// The work that is left, and what has come of each fingerprint.
    done: Mutex<(f64, Vec<Built>)>,
}

impl<'a> Builder<'a> {
    /// A search that its timeout has cut short gets a little work beyond that, to have an answer at all.
    pub fn new(task: &'a Task, alphabet: &'a Alphabet, effort: f64, control: &Control) -> Self {
        let seconds = control.time_left().map_or(f64::INFINITY, |left| left.as_secs_f64());
        let work = WORK * effort.max(1.0).min(0.1 + seconds / 2.0);
        Self {
            task,
            alphabet,
            control: control.without_timeout(),
            allowed: work,
            done: Mutex::new((work, Vec::new())),
        }
    }

    /// The nanoseconds that it has worked, roughly.
    pub fn work(&self) -> f64 {
        TRANSLATION_UNIT as f64
            * (self.allowed - self.done.lock().expect("no thread has panicked").0)
    }

    /// The automaton of `hypothesis`, or `None` if it is too large or not of the kind asked for.
    pub fn automaton_of(
        &self,
        hypothesis: &Hypothesis,
        control: &Control,
    ) -> Result<Option<Automaton>> {
        let Self { task, alphabet, .. } = self;
        let symbolic = match &hypothesis.form {
            Form::Table(dpa) if !task.restriction.admits(dpa) => return Ok(None),
            Form::Table(dpa) => return labelled(dpa.clone(), task, alphabet).map(Some),
            Form::Symbolic(symbolic) => symbolic,
        };
        let (left, known) = &mut *self.done.lock().expect("no thread has panicked");
        if let Some((_, automaton)) = known.iter().find(|built| built.0 == symbolic.fingerprint()) {
            return Ok(automaton.clone());
        }
        let began = Instant::now();
        let allowed = (SHARE * *left) as u64;
        let budget = &mut self.control.budget(allowed);
        let built = if_done(symbolic.automaton(task, alphabet, budget))?;
        let whole = built.map(|built| with_whole_classes(built, task, alphabet)).transpose()?;
        let admitted = whole.filter(|whole| task.restriction.admits_automaton(whole));
        let automaton = admitted.map(|admitted| task.restriction.tidied(admitted)).transpose()?;
        *left -= (allowed - budget.left()) as f64;
        if budget.left() < allowed && known.len() < 4 {
            let remark = if automaton.is_some() { "" } else { ", which is too large" };
            let states = automaton.as_ref().map_or(0, Automaton::states);
            control.record(
                "translating",
                began,
                states,
                &format!("a formula of {:.0} bits{remark}", hypothesis.bits),
            );
        }
        known.push((symbolic.fingerprint(), automaton.clone()));
        Ok(automaton)
    }
}
