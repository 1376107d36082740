//! Whether another transition structure can accept the language of a part.
//!
//! Most cannot. So the loops of a few words are asked first, which is far cheaper than a product, and
//! each structure that gets past them in vain adds words.

use super::part::Part;
use crate::dpa::{Dpa, Loops, Priority, State, Ts, random_words_within};
use crate::error::Result;
use crate::limits::Limits;
use crate::search::{Attempt, Budget};
use crate::words::{Example, Lasso};

/// The loops of this many words are looked at first, and then of four times as many, and so on.
const FIRST_WORDS: usize = 24;
/// The steps for drawing the words, beyond those that grow with the part. One sign may have too few words to be found.
const LEAST_DRAWING: usize = 200_000;

pub(super) struct Trials<'a> {
    /// The smallest automaton so far.
    pub best: Part,
    /// Those that have last refuted a structure come first.
    pub words: Vec<Example>,
    has_drawn: bool,
    /// Those of the products.
    pub limits: Limits,
    pub budget: Budget<'a>,
    loops: Loops,
}

impl<'a> Trials<'a> {
    pub fn new(best: Part, limits: Limits, budget: Budget<'a>) -> Self {
        Self { best, words: Vec::new(), has_drawn: false, limits, budget, loops: Loops::default() }
    }

    /// Adds random words, unless it has done so. Most parts are done before they need any.
    pub fn draw_words(&mut self) -> Result<()> {
        if std::mem::replace(&mut self.has_drawn, true) {
            return Ok(());
        }
        let transitions = self.best.dpa.ts.transitions();
        let count = (2 * transitions).clamp(40, 400);
        let steps = LEAST_DRAWING + count * transitions / 4;
        let mut words = random_words_within(&self.best.dpa, count, steps, &self.limits)?;
        let mut random = fastrand::Rng::with_seed(0);
        words.sort_by_cached_key(|_| random.u32(..));
        self.words.extend(words);
        Ok(())
    }

    /// Keeps `part` if it is smaller. True if it is.
    pub fn offer(&mut self, part: Part) -> bool {
        let is_smaller = part.states() < self.best.states();
        if is_smaller {
            self.best = part;
        }
        is_smaller
    }

    /// Adds up to `most` words on which `dpa` is wrong from `start`. True if there are any.
    pub fn refutes(&mut self, dpa: &Dpa, start: State, most: usize) -> Attempt<bool> {
        let current = &self.best.dpa;
        let limits = &self.limits;
        let wrong = dpa.differences(current, [[start, State::INITIAL]], most, limits)?;
        let is_wrong = !wrong.is_empty();
        self.words.splice(
            ..0,
            wrong.into_iter().map(|word| Example { positive: current.accepts(&word), word }),
        );
        self.budget.spend(8 * dpa.ts.transitions() * current.states() / self.best.classes())?;
        Ok(is_wrong)
    }

    /// Priorities that give `ts` the language from `start`. `width` is the number of letters of a state.
    pub fn fit(
        &mut self,
        ts: &Ts,
        start: State,
        width: impl Fn(State) -> usize,
    ) -> Attempt<Option<Dpa>> {
        // Once two structures have failed, many more are likely to come.
        if self.words.len() > 2 {
            self.draw_words()?;
        }
        let mut work = ts.transitions();
        let mut fitted = None;
        if let Some(guess) = self.fit_words(ts, start, &width, &mut work) {
            let exact = self.best.dpa.priorities_for(ts, start, &width, &self.limits, &mut work)?;
            let padded = |priorities: Vec<Priority>| {
                let extended =
                    |t: usize| priorities[unpadded(ts, ts.source(t), t % ts.letters(), &width)];
                Dpa { ts: ts.clone(), priorities: (0..ts.transitions()).map(extended).collect() }
            };
            fitted = exact.map(padded);
            if fitted.is_none() {
                self.refutes(&padded(guess), start, 2)?;
            }
        }
        self.budget.spend(work)?;
        Ok(fitted)
    }

    fn fit_words(
        &mut self,
        ts: &Ts,
        start: State,
        width: impl Fn(State) -> usize,
        work: &mut usize,
    ) -> Option<Vec<Priority>> {
        let mut transitions = Vec::new();
        let mut places = vec![0; ts.states()];
        self.loops.truncate(0);
        loop {
            let end = (4 * self.loops.len()).max(FIRST_WORDS).min(self.words.len());
            for Example { word, positive } in &self.words[self.loops.len()..end] {
                let first = cycle_of(ts, start, word, &width, &mut transitions, &mut places);
                self.loops.push(transitions[first..].iter().copied(), *positive);
                *work += word.spoke().len() + transitions.len() + 4;
            }
            match self.loops.peel(ts.transitions(), &(Priority::ACCEPTING..Priority::MAX), work) {
                Ok(priorities) if end == self.words.len() => return Some(priorities),
                Ok(_) => {}
                Err(conflict) => {
                    conflict
                        .into_iter()
                        .filter(|&word| word >= FIRST_WORDS)
                        .for_each(|word| self.words.swap(word, word / 2));
                    return None;
                }
            }
        }
    }
}

fn unpadded(ts: &Ts, state: State, letter: usize, width: impl Fn(State) -> usize) -> usize {
    state.index() * ts.letters() + letter.min(width(state) - 1)
}

/// Makes `transitions` those of the run on `word` after its spoke. Returns where they begin to repeat.
/// `places` is scratch space, which may have anything: where a round has last begun in each state.
fn cycle_of(
    ts: &Ts,
    start: State,
    word: &Lasso,
    width: impl Fn(State) -> usize,
    transitions: &mut Vec<usize>,
    places: &mut [usize],
) -> usize {
    let mut state = ts.after(start, word.spoke());
    transitions.clear();
    loop {
        let earlier = std::mem::replace(&mut places[state], transitions.len());
        let begins_here = transitions.get(earlier).is_some_and(|&first| ts.source(first) == state);
        if begins_here && earlier.is_multiple_of(word.cycle().len()) {
            return earlier;
        }
        for &letter in word.cycle() {
            transitions.push(unpadded(ts, state, letter.index(), &width));
            state = ts.next(state, letter);
        }
    }
}
