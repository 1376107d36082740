//! GLeRC: greedily learn a right congruence (algorithm 1 of the paper).
//!
//! Departures: a progress congruence keeps the empty word in a class of its own, and is made to
//! refine the leading congruence outright. The latter is part of being a FORC. It implies the
//! MN-consistency with `S_c` that the paper asks for, and needs no sample words to enforce it.
//!
//! The default structure is also taken early when purity keeps forcing new states. That happens
//! when each new state is drawn into a component of one sign before a loop of the other can close,
//! and would go on, in cubic time, until the default is outgrown. On a characteristic sample
//! purity forces no state, so the guarantee stands.

use crate::automata::{State, Ts};
use crate::error::Result;
use crate::learn::control::{Attempt, Budget, Stop};
use crate::learn::partial::PartialTs;

/// How many states purity may force.
const FORCED_STATES: usize = 12;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Verdict {
    Admitted,
    /// Two words would meet that the sample tells apart.
    Conflict,
    /// A component would hold loops of both signs.
    Impure,
}

/// The paper's function `cons`, asked about one new transition at a time.
pub(super) trait Consistency {
    /// Whether `ts` is still consistent now that it has `transition`. If so, the transition stays.
    fn admit(&mut self, ts: &PartialTs, transition: usize, budget: &mut Budget)
    -> Attempt<Verdict>;
}

pub(super) struct Congruence {
    pub ts: Ts,
    pub is_default: bool,
}

pub(super) struct Glerc<'a> {
    /// Words of one class must lead to one state of this system, from `start`.
    pub refines: &'a Ts,
    pub start: State,
    pub keep_empty_word_apart: bool,
    /// The number of words in the default structure.
    pub words: usize,
    pub give_up_above: usize,
}

impl Glerc<'_> {
    pub fn run(
        &self,
        check: &mut impl Consistency,
        build_default: impl Fn() -> Result<Ts>,
        budget: &mut Budget,
    ) -> Attempt<Congruence> {
        let letters = self.refines.letters();
        // The default is a tree with a leaf for each word. It is built only if it might be smaller.
        let default_at_least = self.words / letters;
        let mut default: Option<Ts> = None;

        let mut ts = PartialTs::new(letters);
        let mut coarse_class = vec![self.start];
        let mut candidates: Vec<Vec<State>> = vec![Vec::new(); self.refines.states()];
        if !self.keep_empty_word_apart {
            candidates[self.start].push(0);
        }
        // States are made in length-lexicographic order, so the transitions are in that order too.
        let (mut transition, mut forced) = (0, 0);
        while transition < ts.transitions() {
            let class =
                self.refines.next(coarse_class[ts.source(transition)], transition % letters);
            let (mut admitted, mut was_impure) = (false, false);
            for &target in &candidates[class] {
                ts.set_target(transition, Some(target));
                let verdict = check.admit(&ts, transition, budget)?;
                was_impure |= verdict == Verdict::Impure;
                admitted = verdict == Verdict::Admitted;
                if admitted {
                    break;
                }
            }
            if !admitted {
                let fresh = ts.add_state();
                ts.set_target(transition, Some(fresh));
                coarse_class.push(class);
                candidates[class].push(fresh);
                let verdict = check.admit(&ts, transition, budget)?;
                debug_assert!(verdict == Verdict::Admitted, "a fresh state merges nothing");
                budget.control.limits.check("a right congruence", ts.states(), ts.transitions())?;
                if ts.states() > self.give_up_above {
                    return Err(Stop::GaveUp);
                }
                forced += usize::from(was_impure);
                if forced > FORCED_STATES {
                    let ts = default.map_or_else(&build_default, Ok)?;
                    return Ok(Congruence { ts, is_default: true });
                }
                if default.is_none() && ts.states() > default_at_least.max(self.refines.states()) {
                    default = Some(build_default()?);
                }
                if let Some(ts) = default.take_if(|default| ts.states() > default.states()) {
                    return Ok(Congruence { ts, is_default: true });
                }
            }
            transition += 1;
        }
        Ok(Congruence { ts: ts.into_complete(), is_default: false })
    }
}
