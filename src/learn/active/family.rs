//! Progress congruences for the leading components on which no priorities fit, and their join.

use std::collections::{BTreeMap, VecDeque};

use super::knowledge::Knowledge;
use super::leading::Leading;
use super::progress::Progress;
use crate::automata::{Dpa, Priority, State, Ts, components};
use crate::precise::{self, Fwpm};
use crate::search::Attempt;
use crate::words::{Lasso, Letter};

/// It holds only as long as the leading congruence gains no state.
#[derive(Default)]
pub(super) struct Family {
    progress: BTreeMap<State, Progress>,
    /// That of each leading state, when the congruences were last closed.
    component: Vec<usize>,
}

type Steps = Vec<(State, usize)>;

impl Family {
    pub fn covers(&self, state: State) -> bool {
        self.progress.contains_key(&state)
    }

    pub fn is_empty(&self) -> bool {
        self.progress.is_empty()
    }

    /// Adds the component of `state`.
    pub fn add(&mut self, state: State, leading: &Leading) {
        self.progress.insert(state, Progress::new(state, leading));
    }

    /// Catches up with new branches, which may also have joined components.
    pub fn close(&mut self, leading: &Leading, knowledge: &mut Knowledge) -> Attempt<()> {
        let component = components(&leading.table());
        let covered = Vec::from_iter(self.progress.keys().map(|&state| component[state]));
        let missing = Vec::from_iter(
            State::first(component.len())
                .filter(|&q| covered.contains(&component[q]) && !self.covers(q)),
        );
        if !missing.is_empty() || component != self.component {
            let all = missing.into_iter().chain(self.progress.keys().copied());
            let stale = Vec::from_iter(
                all.filter(|&q| !self.covers(q) || !self.has_same_component(q, &component)),
            );
            stale.into_iter().for_each(|state| self.add(state, leading));
        }
        self.component = component;
        self.progress
            .values_mut()
            .try_for_each(|own| own.close(leading, &self.component, knowledge))
    }

    fn has_same_component(&self, state: State, new: &[usize]) -> bool {
        let size =
            |component: &[usize]| component.iter().filter(|&&own| own == component[state]).count();
        self.component.len() == new.len() && size(&self.component) == size(new)
    }

    /// A rotation and power of `cycle` that its progress congruence does not give the `sign`.
    pub fn dissent(
        &self,
        cycle: &[(State, usize)],
        sign: bool,
        knowledge: &mut Knowledge,
    ) -> Attempt<Option<Steps>> {
        for shift in 0..cycle.len() {
            let Some(progress) = self.progress.get(&cycle[shift].0) else { return Ok(None) };
            let (rotated, mut seen) =
                ([&cycle[shift..], &cycle[..shift]].concat(), vec![State::INITIAL]);
            loop {
                let class = progress.after(seen[seen.len() - 1], &rotated);
                if seen.contains(&class) {
                    break;
                } else if progress.accepts(class, knowledge)? != sign {
                    return Ok(Some(rotated.repeat(seen.len())));
                }
                seen.push(class);
            }
        }
        Ok(None)
    }

    /// Refines a congruence if one gets a rotation or power of the cycle of `word` wrong. The leading
    /// one must have examined the word. True if anything has changed.
    pub fn examine(
        &mut self,
        word: &Lasso,
        leading: &mut Leading,
        knowledge: &mut Knowledge,
    ) -> Attempt<bool> {
        let (run, sign) = (leading.run(word, knowledge), knowledge.sign(word)?);
        let Some(steps) = self.dissent(run.cycle(), sign, knowledge)? else { return Ok(false) };
        let standing = |steps: &[(State, usize)]| {
            Lasso::new(&leading.classes[steps[0].0].access, &leading.letters(steps))
        };
        if knowledge.sign(&standing(&steps))? != sign {
            return leading.examine_rotations(&standing(run.cycle()), knowledge);
        }
        let progress = self.progress.get_mut(&steps[0].0).expect("it has dissented");
        progress.refine(&steps, sign, leading, knowledge)?;
        progress.close(leading, &self.component, knowledge).map(|()| true)
    }

    /// The join of the coloured family, over the letters of [`Leading::table`]. If a component has
    /// both signs, there is instead a word that [`Self::examine`] will find fault with.
    pub fn join(
        &mut self,
        leading: &Leading,
        knowledge: &mut Knowledge,
    ) -> Attempt<Result<Dpa, Lasso>> {
        let (table, limits) = (leading.table(), knowledge.control.limits);
        let mut machines =
            vec![Dpa::constant(table.letters(), Priority::ACCEPTING); table.states()];
        for (&state, own) in &mut self.progress {
            if let Some(known) = &own.coloured {
                machines[state] = known.clone();
                continue;
            }
            let (dfa, accepting) = own.dfa(table.letters(), knowledge)?;
            let (progress, _) =
                precise::Progress::from_dfa(&table, state, &dfa, &accepting, &limits)?;
            machines[state] = match progress.coloured() {
                Ok(machine) => own.coloured.insert(machine.minimized()).clone(),
                Err(mixed) => {
                    // With x ≈ xx, y ≈ yy, xa ≈ y and yb ≈ x, the rotations xayb and ybxa differ in sign.
                    let [x, y] = [mixed.positive, mixed.negative];
                    let parts = [(0, x), (x.index(), y), (0, y), (y.index(), x)]
                        .map(|(from, to)| path(&progress.ts, State::new(from), to));
                    return Ok(Err(spelled(state, &parts.concat(), leading)));
                }
            };
        }
        Ok(Ok(Fwpm { leading: table, machines }.join(&limits)?))
    }
}

/// The word that reaches `home` and then repeats a cycle of these `branches`.
fn spelled(home: State, branches: &[usize], leading: &Leading) -> Lasso {
    let letters = branches.iter().scan(home, |state, &branch| {
        let own = &leading.classes[*state].branches;
        let branch = &own[branch.min(own.len() - 1)];
        *state = branch.target;
        Some(branch.letter)
    });
    Lasso::new(&leading.classes[home].access, &Vec::from_iter(letters))
}

/// The least word from one state to another, which it must reach.
fn path(ts: &Ts, from: State, to: State) -> Vec<usize> {
    let (mut seen, mut queue) = (vec![false; ts.states()], VecDeque::from([(from, Vec::new())]));
    loop {
        let (state, word) = queue.pop_front().expect("there is a path");
        if state == to {
            return word;
        }
        for letter in Letter::first(ts.letters())
            .filter(|&a| !std::mem::replace(&mut seen[ts.next(state, a)], true))
        {
            queue.push_back((ts.next(state, letter), [&word[..], &[letter.index()]].concat()));
        }
    }
}
