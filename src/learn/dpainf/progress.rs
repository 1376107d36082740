//! Learning one progress congruence: iteration consistency, and components of one sign.
//!
//! Two prefixes conflict if the same `z` completes them to powers of loop words of both signs.
//! Read backwards, such a `z` is a common beginning of the two words repeated for ever. These
//! contested endings are few and short, and each gets a number that runs use as their key.

use automata::limits::Limits;
use automata::precise::Progress;
use automata::search::{Attempt, Budget};
use automata::words::{Example, Lasso};
use automata::{Priority, Result, State, Ts, explore};

use super::glerc::{Admission, Congruence, Consistency, Glerc};
use super::loops::LoopWord;
use crate::consistency::{Leaves, Marking, Parking, PartialTs, Purity};

/// The progress congruence of `class`, and whether it is the default structure.
pub(super) fn learn(
    leading: &Ts,
    class: State,
    words: &[LoopWord],
    wants_default: bool,
    mut budget: Budget,
) -> Attempt<(Progress, bool)> {
    let glerc = Glerc {
        refines: leading,
        start: class,
        keep_empty_word_apart: true,
        words: words.len(),
        max_depth: usize::MAX,
        give_up_above: usize::MAX,
        wants_default,
    };
    let limits = budget.control.limits;
    let mut check = ProgressConsistency::new(words, &mut budget)?;
    let default = || default_structure(leading, class, words, &limits);
    let Congruence { ts, is_default } = glerc.run(&mut check, default, &mut budget)?;

    let mut signs = vec![None; ts.states()];
    let mut last_word_at = vec![usize::MAX; ts.states()];
    for (number, word) in words.iter().enumerate() {
        let mut state = State::INITIAL;
        while std::mem::replace(&mut last_word_at[state], number) != number {
            state = ts.after(state, word.letters);
        }
        let anchor = state;
        loop {
            for &letter in word.letters {
                signs[state] = Some(word.positive);
                state = ts.next(state, letter);
            }
            budget.spend(word.letters.len())?;
            if state == anchor {
                break;
            }
        }
    }
    Ok((Progress { ts, signs }, is_default))
}

/// The prefix tree of the loop words times the leading congruence, with the empty word apart.
pub(super) fn default_structure(
    leading: &Ts,
    class: State,
    words: &[LoopWord],
    limits: &Limits,
) -> Result<Ts> {
    let length: usize = words.iter().map(|word| word.letters.len()).sum();
    limits.check("the default structure", 0, length)?;
    let example = |w: &LoopWord| Example { word: Lasso::new(&[], w.letters), positive: w.positive };
    let examples: Vec<Example> = words.iter().map(example).collect();
    let tree = Leaves::Loops.tree_of(&examples, leading.letters(), limits)?.ts;
    let empty_word = vec![0, class.index() as u32, 0];
    let (product, _) =
        explore("the default structure", tree.letters(), limits, [empty_word], |key, a, next| {
            let targets = [
                tree.next(State::new(key[0] as usize), a),
                leading.next(State::new(key[1] as usize), a),
            ];
            next.extend(targets.map(|state| state.index() as u32));
            Priority::ACCEPTING
        })?;
    Ok(product.ts)
}

/// A run on the powers of a loop word, with Brent's cycle detection at the ends of the rounds.
#[derive(Clone, Copy)]
struct LoopRun {
    word: u32,
    position: u32,
    rounds: u32,
    anchor: u32,
}

pub(super) struct ProgressConsistency<'a> {
    words: &'a [LoopWord<'a>],
    /// For each word, the numbers of its contested endings, ordered by their length.
    endings: Vec<Vec<u32>>,
    parking: Parking<(u32, u32), LoopRun>,
    purity: Purity,
    /// A state on the cycle and the sign, for each run that the current try has closed.
    closed: Vec<(State, bool)>,
}

impl<'a> ProgressConsistency<'a> {
    pub fn new(words: &'a [LoopWord], budget: &mut Budget) -> Attempt<Self> {
        let mut parking = Parking::new();
        for (number, word) in words.iter().enumerate() {
            parking.park(
                word.letters[0].index(),
                LoopRun { word: number as u32, position: 0, rounds: 0, anchor: 0 },
            );
        }
        parking.keep();
        let endings = contested_endings(words, budget)?;
        Ok(Self { words, endings, parking, purity: Purity::default(), closed: Vec::new() })
    }

    /// Continues a run that has just entered `state`, until it parks or closes. False on a conflict.
    fn advance(
        &mut self,
        ts: &PartialTs,
        mut state: State,
        mut run: LoopRun,
        work: &mut usize,
    ) -> bool {
        let LoopWord { letters, positive } = self.words[run.word as usize];
        let endings = &self.endings[run.word as usize];
        loop {
            *work += 1;
            run.position += 1;
            let mut length = letters.len() - run.position as usize;
            while let Some(&ending) = endings.get(length) {
                if self.parking.mark((state.index() as u32, ending), positive) == Marking::Conflict
                {
                    return false;
                }
                length += letters.len();
            }
            if run.position as usize == letters.len() {
                if run.anchor as usize == state.index() {
                    self.closed.push((state, positive));
                    return true;
                }
                run.rounds += 1;
                run.position = 0;
                if run.rounds.is_power_of_two() {
                    run.anchor = state.index() as u32;
                }
            }
            let transition = ts.transition(state, letters[run.position as usize]);
            let Some(target) = ts.target(transition) else {
                self.parking.park(transition, run);
                return true;
            };
            state = target;
        }
    }
}

impl Consistency for ProgressConsistency<'_> {
    fn admit(
        &mut self,
        ts: &PartialTs,
        transition: usize,
        budget: &mut Budget,
    ) -> Attempt<Admission> {
        let target = ts.target(transition).expect("the transition was just set");
        let runs = self.parking.take_parked(transition);
        self.closed.clear();
        let mut conflict = None;
        for (place, &run) in runs.iter().enumerate() {
            let mut work = 0;
            if !self.advance(ts, target, run, &mut work) {
                conflict = Some(place);
                break;
            }
            budget.spend(work)?;
        }
        if conflict.is_none() && self.purity.try_edge(ts.source(transition), target, &self.closed) {
            self.parking.keep();
            return Ok(Admission::Admitted);
        }
        self.parking.undo(transition, runs, conflict);
        Ok(conflict.map_or(Admission::Impure, |_| Admission::Conflict))
    }
}

/// Groups the words by ever longer endings, for as long as a group holds both signs.
fn contested_endings(words: &[LoopWord], budget: &mut Budget) -> Attempt<Vec<Vec<u32>>> {
    let mut endings = vec![Vec::new(); words.len()];
    let mut order: Vec<(usize, usize)> = (0..words.len()).map(|word| (0, word)).collect();
    let mut pending = vec![(0..words.len(), 0)];
    let mut count = 0;
    let mut cells = 0;
    while let Some((range, length)) = pending.pop() {
        let group = &mut order[range.clone()];
        if group.iter().all(|member| words[member.1].positive == words[group[0].1].positive) {
            continue;
        }
        cells += group.len();
        budget.control.limits.check("comparing the loop words", 0, cells)?;
        budget.spend(group.len())?;
        for (letter_before, word) in group.iter_mut() {
            let letters = words[*word].letters;
            endings[*word].push(count);
            *letter_before = letters[letters.len() - 1 - length % letters.len()].index();
        }
        count += 1;
        group.sort_unstable_by_key(|member| member.0);
        let mut start = range.start;
        for same in group.chunk_by(|a, b| a.0 == b.0) {
            pending.push((start..start + same.len(), length + 1));
            start += same.len();
        }
    }
    Ok(endings)
}
