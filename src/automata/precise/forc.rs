//! Families of right congruences, or FORCs (section 4 of the paper).
//!
//! A FORC describes a language by its lassos `u(v)^ω`. The *leading* congruence reads `u`. Each of its classes `c` has
//! a *progress* congruence, which reads the words `v` that lead from `c` back to `c`. A progress class with `v ≈ vv` is
//! *idempotent*. All its words have one sign as loops, and `colouring` works from these signs alone.

use crate::dpa::{Priority, State, Ts, coarsest_congruence, explore};
use crate::error::Result;
use crate::limits::Limits;
use crate::words::Letter;

/// A progress right congruence `≈_c`. State 0 is the class of the empty word.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Progress {
    pub ts: Ts,
    /// Whether a class is positive, for the classes on which the colouring rests.
    pub signs: Vec<Option<bool>>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Forc {
    pub leading: Ts,
    /// One for each state of `leading`.
    pub progress: Vec<Progress>,
}

impl Forc {
    /// The number of classes in all progress congruences.
    pub fn progress_classes(&self) -> usize {
        self.progress.iter().map(|progress| progress.ts.states()).sum()
    }
}

/// A progress congruence with the signs of all its classes that loop, idempotent or not.
pub(super) struct LoopClassifier {
    pub ts: Ts,
    /// Whether `x^ω` is in `L_c`, for the classes of words `x` that loop on `c`.
    pub verdicts: Vec<Option<bool>>,
}

impl LoopClassifier {
    /// The coarsest congruence that keeps the verdicts, the `leading_class` of each state and the
    /// empty word apart. Also returns an old state for each new one.
    pub fn minimized(&self, leading_class: impl Fn(State) -> State) -> (Self, Vec<State>) {
        let colour = |state| (state == State::INITIAL, leading_class(state), self.verdicts[state]);
        let blocks = coarsest_congruence(&self.ts, colour);
        let (ts, members) = self.ts.quotient(|state| blocks[state]);
        let verdicts = members.iter().map(|&state| self.verdicts[state]).collect();
        (Self { ts, verdicts }, members)
    }

    /// Keeps the signs of the idempotent classes: those of words `x` that loop, with `x ≈ xx`.
    pub fn with_idempotents_signed(&self) -> Progress {
        let sign = |(state, word): (State, Option<Vec<Letter>>)| {
            self.verdicts[state].filter(|_| word.is_some_and(|x| self.ts.after(state, &x) == state))
        };
        let signs = State::along(self.ts.representatives()).map(sign).collect();
        Progress { ts: self.ts.clone(), signs }
    }
}

impl Progress {
    /// The congruence of a progress DFA from a family of DFAs, which need not track `leading` nor
    /// keep the empty word apart. Also returns a state of the DFA for each class.
    pub fn from_dfa(
        leading: &Ts,
        class: State,
        dfa: &Ts,
        accepting: &[bool],
        limits: &Limits,
    ) -> Result<(Self, Vec<State>)> {
        // The third entry sets the empty word apart.
        let what = "a progress congruence";
        let start = vec![class.index() as u32, 0, 0];
        let (product, keys) = explore(what, dfa.letters(), limits, [start], |key, a, next| {
            next.extend(
                [
                    leading.next(State::new(key[0] as usize), a),
                    dfa.next(State::new(key[1] as usize), a),
                ]
                .map(|q| q.index() as u32),
            );
            Priority::ACCEPTING
        })?;
        let verdict = |key: &[u32]| {
            (key.len() == 2 && key[0] as usize == class.index()).then(|| accepting[key[1] as usize])
        };
        let verdicts = keys.iter().map(|key| verdict(key)).collect();
        let (classifier, members) = LoopClassifier { ts: product.ts, verdicts }
            .minimized(|state| State::new(keys[state][0] as usize));
        let origins = members.iter().map(|&state| State::new(keys[state][1] as usize)).collect();
        Ok((classifier.with_idempotents_signed(), origins))
    }
}
