//! GLeRC: greedily learn a right congruence (algorithm 1 of the paper).
//!
//! Departures: a progress congruence keeps the empty word in a class of its own, and is made to
//! refine the leading congruence outright. The latter is part of being a FORC. It implies the
//! MN-consistency with `S_c` that the paper asks for, and needs no sample words to enforce it.
//!
//! GLeRC can follow a loop for ever with new states, and would take cubic time to outgrow the
//! default structure. So it takes the default early in two cases that never arise on a
//! characteristic sample: when purity keeps forcing new states, and when a leading class is deeper
//! than the longest spoke and two of the longest loops.

use crate::consistency::PartialTs;
use automata::search::{Attempt, Budget, Stop};
use automata::{Result, State, Ts};
use rustc_hash::FxHashMap;

/// How many states purity may force. More would only delay the default structure.
const FORCED_STATES: usize = 12;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Admission {
    Admitted,
    /// Two words would meet that the sample tells apart.
    Conflict,
    /// A component would hold loops of both signs.
    Impure,
}

/// The paper's function `cons`, asked about one new transition at a time.
pub(super) trait Consistency {
    /// Whether `ts` is still consistent now that it has `transition`. If so, the transition stays.
    fn admit(
        &mut self,
        ts: &PartialTs,
        transition: usize,
        budget: &mut Budget,
    ) -> Attempt<Admission>;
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
    /// The default is taken rather than a state whose least word is longer.
    pub max_depth: usize,
    pub give_up_above: usize,
    /// Otherwise it gives up where it would take the default, and never builds that.
    pub wants_default: bool,
}

/// Leads `transition` to the first of `targets` that is admitted. If none is, impurity counts most.
fn first_admitted(
    check: &mut impl Consistency,
    ts: &mut PartialTs,
    transition: usize,
    targets: &[State],
    budget: &mut Budget,
) -> Attempt<Admission> {
    let mut refusal = Admission::Conflict;
    for &target in targets {
        ts.set_target(transition, Some(target));
        match check.admit(ts, transition, budget)? {
            Admission::Admitted => return Ok(Admission::Admitted),
            Admission::Impure => refusal = Admission::Impure,
            Admission::Conflict => {}
        }
    }
    Ok(refusal)
}

impl Glerc<'_> {
    pub fn run(
        &self,
        check: &mut impl Consistency,
        build_default: impl Fn() -> Result<Ts>,
        budget: &mut Budget,
    ) -> Attempt<Congruence> {
        let letters = self.refines.letters();
        let mut default: Option<Ts> = None;
        let mut ts = PartialTs::new(letters);
        let mut coarse_class = vec![self.start];
        let mut depth = vec![0];
        let mut candidates: FxHashMap<State, Vec<State>> = FxHashMap::default();
        if !self.keep_empty_word_apart {
            candidates.insert(self.start, vec![State::INITIAL]);
        }
        // States are made in length-lexicographic order, so the transitions are in that order too.
        let mut transition = 0;
        let mut forced = 0;
        while transition < ts.transitions() {
            let class = self
                .refines
                .next(coarse_class[ts.source(transition)], self.refines.letter(transition));
            let candidates = candidates.entry(class).or_default();
            let verdict = first_admitted(check, &mut ts, transition, candidates, budget)?;
            if verdict != Admission::Admitted {
                forced += usize::from(verdict == Admission::Impure);
                let fresh = ts.add_state();
                ts.set_target(transition, Some(fresh));
                coarse_class.push(class);
                depth.push(depth[ts.source(transition)] + 1);
                candidates.push(fresh);
                let verdict = check.admit(&ts, transition, budget)?;
                assert!(verdict == Admission::Admitted, "a fresh state merges nothing");
                budget.control.limits.check("a right congruence", ts.states(), ts.transitions())?;
                let diverges = forced > FORCED_STATES || depth[fresh] > self.max_depth;
                if let Some(ts) =
                    self.default_instead(&ts, diverges, &mut default, &build_default)?
                {
                    return Ok(Congruence { ts, is_default: true });
                }
            }
            transition += 1;
        }
        Ok(Congruence { ts: ts.into_complete(), is_default: false })
    }

    /// The default structure, if it is to be taken in place of `ts`. Once built, it waits in `built`.
    fn default_instead(
        &self,
        ts: &PartialTs,
        diverges: bool,
        built: &mut Option<Ts>,
        build: impl Fn() -> Result<Ts>,
    ) -> Attempt<Option<Ts>> {
        if ts.states() > self.give_up_above || (diverges && !self.wants_default) {
            return Err(Stop::GaveUp);
        }
        // It is a tree with a leaf for each word, and is built only if it might be smaller.
        let at_least = (self.words / self.refines.letters()).max(self.refines.states());
        if self.wants_default && built.is_none() && (diverges || ts.states() > at_least) {
            *built = Some(build()?);
        }
        Ok(built.take_if(|default| diverges || ts.states() > default.states()))
    }
}
