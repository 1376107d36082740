//! Trial merges: a state gives way to others of its class, and the priorities are found anew.
//!
//! Two states with one language cannot simply be merged, since the new cycles may get the wrong sign. So each merge is
//! a trial, which stays only if some priorities give the new structure the old language.
//!
//! [`merge_pairs`] moves all edges into a state at once, until no pair merges. [`drain`] gets out of such a dead end by
//! moving those edges one at a time, each to a target of its own.

use fastrand::Rng;

use super::part::Part;
use super::trials::Trials;
use crate::dpa::{State, Ts};
use crate::search::Attempt;
use crate::words::Letter;

/// How many new targets are tried for an edge. Each try costs a fit of the priorities.
const NEW_TARGETS: usize = 8;

/// The other states of the class of `state`, first those that it agrees with most.
fn alike(part: &Part, members: &[Vec<State>], state: State) -> Vec<State> {
    let distance = |&other: &State| -> usize {
        let steps = part.dpa.row(state).zip(part.dpa.row(other)).take(part.width(state));
        steps
            .map(|(ours, theirs)| {
                2 * usize::from(ours.0 != theirs.0) + usize::from(ours.1 != theirs.1)
            })
            .sum()
    };
    let mut others = members[part.class_of[state]].clone();
    others.retain(|&other| other != state);
    others.sort_by_cached_key(distance);
    others
}

/// The least right congruence that joins two states, as the least state of each block.
fn folded(ts: &Ts, pair: [State; 2]) -> Vec<State> {
    let mut parent = Vec::from_iter(State::first(ts.states()));
    let mut pending = vec![pair];
    while let Some(pair) = pending.pop() {
        let [first, second] = pair.map(|mut state| {
            while parent[state] != state {
                parent[state] = parent[parent[state]];
                state = State::new(parent[state].index());
            }
            state
        });
        if first != second {
            parent[first.max(second)] = first.min(second);
            pending.extend(
                Letter::first(ts.letters()).map(|a| [ts.next(first, a), ts.next(second, a)]),
            );
        }
    }
    State::first(ts.states()).for_each(|state| parent[state] = parent[parent[state]]);
    parent
}

/// `part` with each state replaced by its `image`, if priorities fit that.
fn merged(
    part: &Part,
    image: impl Fn(State) -> State,
    trials: &mut Trials,
) -> Attempt<Option<Part>> {
    let old = &part.dpa.ts;
    let ts = Ts::new(old.letters(), (0..old.transitions()).map(|t| image(old.target(t))));
    let Some(dpa) = trials.fit(&ts, image(State::INITIAL), |state| part.width(state))? else {
        return Ok(None);
    };
    trials.budget.spend(40 * ts.transitions())?;
    Ok(Some(part.of(&dpa, image(State::INITIAL), &trials.budget.control.limits)?))
}

/// Merges states for as long as some pair can be. Alike states come first. `part` is always equivalent.
pub(super) fn merge_pairs(part: &mut Part, trials: &mut Trials) -> Attempt<()> {
    let mut tried = 0..2;
    let mut state = 0;
    let mut failures = 0;
    let mut members = part.members();
    while members.iter().any(|class| class.len() > tried.start + 1) {
        state = (state + 1) % part.states();
        trials.budget.spend(members[part.class_of[state]].len() * part.width(State::new(state)))?;
        let mut smaller = None;
        for other in
            alike(part, &members, State::new(state)).into_iter().take(tried.end).skip(tried.start)
        {
            if other < State::new(state) {
                let blocks = folded(&part.dpa.ts, [State::new(state), other]);
                smaller = merged(part, |state| blocks[state], trials)?;
            }
            if smaller.is_none() {
                smaller = merged(
                    part,
                    |target| if target == State::new(state) { other } else { target },
                    trials,
                )?;
            }
            if smaller.is_some() {
                break;
            }
        }
        failures += 1;
        if let Some(smaller) = smaller {
            trials.offer(smaller.clone());
            members = smaller.members();
            failures = 0;
            tried.start = 0;
            *part = smaller;
        } else if failures >= part.states() {
            tried = tried.end..4 * tried.end;
            failures = 0;
        }
    }
    Ok(())
}

/// Leads the edges into a random state to others, one at a time and as far as priorities fit. Even where
/// some stay, the structure has changed, and another state may go next.
pub(super) fn drain(part: &mut Part, trials: &mut Trials, random: &mut Rng) -> Attempt<()> {
    let mut below = |bound: usize| random.u32(..bound as u32) as usize;
    let members = part.members();
    let letters = part.dpa.letters();
    let crowded = Vec::from_iter(members.iter().filter(|class| class.len() > 1).flatten().copied());
    let victim = crowded[below(crowded.len())];
    let mut others = alike(part, &members, victim);
    let start = if victim == State::INITIAL { others[0] } else { State::INITIAL };
    let mut has_changed = false;
    for transition in 0..part.dpa.ts.transitions() {
        let source = part.dpa.ts.source(transition);
        let letter = transition % letters;
        if part.dpa.ts.target(transition) != victim
            || source == victim
            || letter >= part.width(source)
        {
            continue;
        }
        let end = if letter + 1 == part.width(State::new(source.index())) {
            (source.index() + 1) * letters
        } else {
            transition + 1
        };
        let lucky = below(others.len());
        others[..=lucky].rotate_right(1);
        for place in 0..others.len().min(NEW_TARGETS) {
            let mut ts = part.dpa.ts.clone();
            (transition..end).for_each(|t| ts.set_target(t, others[place]));
            if let Some(dpa) = trials.fit(&ts, start, |state| part.width(state))? {
                part.dpa = dpa;
                has_changed = true;
                others[..=place].rotate_right(1);
                break;
            }
        }
    }
    if has_changed {
        *part = part.of(&part.dpa, start, &trials.budget.control.limits)?;
        trials.offer(part.clone());
    }
    trials.budget.spend(100 + if has_changed { 40 } else { 1 } * part.dpa.ts.transitions())
}
