//! The canonical FORC of a language and a leading congruence (section 4).
//!
//! A word `x` is known by its profile `Δ_{c,x}`: where it leads each `c`-state, and the least
//! priority on the way. Minimizing the profiles gives `≃_c`. Unlike the paper's profiles, these
//! forget a run once it has seen priority 0: all `c`-states agree on `x^ω`, so the remaining runs
//! decide, and if they form no cycle then every cycle sees 0.

use super::forc::{Forc, LoopClassifier};
use super::leading::Language;
use crate::dpa::{Priority, State, components, explore, is_accepting};
use crate::error::Result;
use crate::limits::Limits;

impl Language {
    pub fn canonical_forc(&self, limits: &Limits) -> Result<Forc> {
        let component = components(&self.leading);
        let mut progress = Vec::new();
        let mut states = 0;
        for class in State::first(self.leading.states()) {
            let classifier = self.progress(class, &component, limits)?;
            states += classifier.ts.states();
            limits.check("the FORC", states, states * self.leading.letters())?;
            progress.push(classifier.with_idempotents_signed());
        }
        Ok(Forc { leading: self.leading.clone(), progress })
    }

    /// A key is the leading class reached, then (source, target, priority) for each run.
    fn progress(
        &self,
        class: State,
        component: &[usize],
        limits: &Limits,
    ) -> Result<LoopClassifier> {
        let mut empty_word = vec![class.index() as u32];
        empty_word
            .extend(self.states_of[class].iter().flat_map(|&q| [q, q, Priority::MAX.value()]));
        let what = "a progress congruence";
        let letters = self.leading.letters();
        let (profiles, keys) = explore(what, letters, limits, [empty_word], |key, a, next| {
            let reached = self.leading.next(State::new(key[0] as usize), a);
            next.push(reached.index() as u32);
            if component[reached] == component[class] {
                for run in key[1..].chunks_exact(3) {
                    let (target, priority) = self.dpa.step(State::new(run[1] as usize), a);
                    if priority > Priority::ACCEPTING {
                        next.extend([run[0], target.index() as u32, run[2].min(priority.value())]);
                    }
                }
            }
            Priority::ACCEPTING
        })?;
        let verdict = |(state, key): (State, &[u32])| {
            (state > State::INITIAL && key[0] as usize == class.index())
                .then(|| accepts_iteration(&key[1..]))
        };
        let verdicts = State::along(keys.iter().map(|key| &**key)).map(verdict).collect();
        let classifier = LoopClassifier { ts: profiles.ts, verdicts };
        Ok(classifier.minimized(|state| State::new(keys[state][0] as usize)).0)
    }
}

/// Whether `x^ω` is accepted, given the runs of a word `x` that loops on the class.
fn accepts_iteration(runs: &[u32]) -> bool {
    let (runs, _) = runs.as_chunks::<3>();
    let follow = |run: usize| runs.binary_search_by_key(&runs[run][1], |next| next[0]).ok();
    let mut reached_from = vec![None; runs.len()];
    for start in 0..runs.len() {
        let mut known = Some(start);
        while let Some(run) = known.filter(|&run| reached_from[run].is_none()) {
            reached_from[run] = Some(start);
            known = follow(run);
        }
        if let Some(entry) = known.filter(|&run| reached_from[run] == Some(start)) {
            let cycle =
                std::iter::successors(Some(entry), |&run| follow(run).filter(|&r| r != entry));
            return cycle
                .map(|run| runs[run][2])
                .min()
                .map(Priority::new)
                .is_some_and(is_accepting);
        }
    }
    true
}
