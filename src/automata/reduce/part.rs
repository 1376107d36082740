//! A strongly connected DPA over one component of the residual congruence, and the reductions of it that need no
//! search.
//!
//! A *class* is a residual language, and each state accepts that of its class. Words that leave the component are left
//! to the other parts, so each class keeps only the letters that stay. The reductions are normalization, keeping one
//! bottom component, and the filter of Tollkötter and Löding (2019).

use std::sync::Arc;

use crate::dpa::{Dpa, Priority, State, Ts, coarsest_congruence, components, explore};
use crate::error::Result;
use crate::limits::Limits;
use crate::precise::Language;
use crate::words::Letter;

/// The classes of a component, with the letters that stay in it.
pub(super) struct Leading {
    /// The letters that a class lacks repeat its last.
    pub ts: Ts,
    pub widths: Vec<usize>,
}

/// State 0 is of class 0, and all states of a class accept the same words.
#[derive(Clone)]
pub(super) struct Part {
    pub dpa: Dpa,
    pub class_of: Vec<usize>,
    pub leading: Arc<Leading>,
}

impl Part {
    pub fn states(&self) -> usize {
        self.class_of.len()
    }

    pub fn classes(&self) -> usize {
        self.leading.widths.len()
    }

    pub fn width(&self, state: State) -> usize {
        self.leading.widths[self.class_of[state]]
    }

    /// The states of each class.
    pub fn members(&self) -> Vec<Vec<State>> {
        let mut members = vec![Vec::new(); self.classes()];
        State::along(&self.class_of).for_each(|(state, &class)| members[class].push(state));
        members
    }

    /// The product of the classes and an automaton, whose `step` gets a class, a state and a letter.
    pub fn product(
        &self,
        start: State,
        step: impl Fn(usize, State, Letter) -> (State, Priority),
        limits: &Limits,
    ) -> Result<Self> {
        let Leading { ts, widths } = &*self.leading;
        let (dpa, keys) = explore(
            "a reduced automaton",
            ts.letters(),
            limits,
            [vec![0, start.index() as u32]],
            |key, letter, next| {
                let class = key[0] as usize;
                let (target, priority) = step(
                    class,
                    State::new(key[1] as usize),
                    letter.min(Letter::new(widths[class] - 1)),
                );
                next.extend([
                    ts.next(State::new(class), letter).index() as u32,
                    target.index() as u32,
                ]);
                priority
            },
        )?;
        Ok(Self {
            dpa,
            class_of: keys.iter().map(|key| key[0] as usize).collect(),
            leading: Arc::clone(&self.leading),
        })
    }

    /// The part for another automaton with this language from `start`.
    pub fn of(&self, dpa: &Dpa, start: State, limits: &Limits) -> Result<Self> {
        Ok(self.product(start, |_, state, letter| dpa.step(state, letter), limits)?.tidied())
    }

    /// Of the automaton with each state replaced by its `image`, a component that no edge leaves.
    fn mapped(&self, image: impl Fn(State) -> State) -> Self {
        let letters = self.dpa.letters();
        let ts =
            Ts::new(letters, (0..self.dpa.ts.transitions()).map(|t| image(self.dpa.ts.target(t))));
        let component = components(&ts);
        let mut kept =
            Vec::from_iter(State::first(self.states()).filter(|&state| component[state] == 0));
        let first =
            kept.iter().position(|&state| self.class_of[state] == 0).expect("it has every class");
        kept.swap(0, first);
        let mut number = vec![0; self.states()];
        kept.iter().enumerate().for_each(|(new, &old)| number[old] = new);
        let transitions =
            kept.iter().flat_map(|&state| state.index() * letters..(state.index() + 1) * letters);
        Self {
            dpa: Dpa::new(
                letters,
                transitions.map(|t| (State::new(number[ts.target(t)]), self.dpa.priorities[t])),
            ),
            class_of: kept.iter().map(|&state| self.class_of[state]).collect(),
            leading: Arc::clone(&self.leading),
        }
    }

    /// Closed, normalized, and merged by [`Self::filtered`] for as long as that helps.
    pub fn tidied(&self) -> Self {
        let mut part = self.mapped(|state| state);
        loop {
            let states = part.states();
            part.dpa = part.dpa.normalized();
            if states == part.classes() {
                return part;
            }
            part = Priority::within(
                &(Priority::ACCEPTING..part.dpa.max_priority().max(Priority::REJECTING)),
            )
            .rev()
            .fold(part, |part, threshold| part.filtered(threshold));
            if part.states() == states {
                return part;
            }
        }
    }

    /// The "labelled SCC filter" of Tollkötter and Löding (2019), with priorities on edges. States that
    /// agree on all priorities up to `threshold` give way to those among them from which the edges above
    /// it lead least far. A run that stays above it is moved only finitely often. At the greatest
    /// priority, this is Mealy minimization.
    fn filtered(&self, threshold: Priority) -> Self {
        let ts = &self.dpa.ts;
        let is_top = threshold + 1 >= self.dpa.max_priority();
        let colour = |state: State| {
            (
                self.class_of[state],
                Vec::from_iter(
                    self.dpa.row(state).map(|(_, priority)| priority.min(threshold + 1)),
                ),
            )
        };
        let block_of = coarsest_congruence(ts, colour);
        let above = |t: usize| {
            if self.dpa.priorities[t] > threshold { ts.target(t) } else { ts.source(t) }
        };
        let depth = components(&Ts::new(ts.letters(), (0..ts.transitions()).map(above)));
        let mut deepest: Vec<Option<State>> = vec![None; self.states()];
        for state in State::first(self.states()) {
            let known = &mut deepest[block_of[state]];
            *known = known.filter(|&other| depth[other] <= depth[state]).or(Some(state));
        }
        self.mapped(|state| {
            deepest[block_of[state]]
                .filter(|&other| is_top || depth[other] < depth[state])
                .unwrap_or(state)
        })
    }

    /// The paper's precise DPA, which is often far smaller than a determinized automaton.
    pub fn precise(&self, limits: &Limits) -> Result<Self> {
        self.of(
            &Language::new(self.dpa.clone(), &self.class_of).precise_dpa(limits)?,
            State::INITIAL,
            limits,
        )
    }
}
