//! Families of weak priority mappings, and the priorities of their join on one lasso in polynomial
//! time (the last lemma of section 3).
//!
//! The lasso is cut into factors that end at the least priority still to come. The paper claims
//! that this priority settles within `k` factors. It need not, so the cutting stops when a
//! position recurs with the same class and priority.

use rustc_hash::FxHashMap;

use crate::dpa::{Dpa, Priority, State, Ts};
use crate::words::{Lasso, Letter};

/// For each class of `leading`, a Mealy machine whose outputs never rise.
#[derive(Debug)]
pub struct Fwpm {
    pub leading: Ts,
    pub machines: Vec<Dpa>,
}

/// A lasso of letters with the priorities emitted on them.
pub struct ColouredWord {
    pub steps: Vec<(Letter, Priority)>,
    /// Where the repeating part of `steps` begins.
    pub cycle_start: usize,
}

impl ColouredWord {
    pub fn recurring_priority(&self) -> Priority {
        self.steps[self.cycle_start..].iter().map(|step| step.1).min().expect("a cycle has a step")
    }
}

impl Fwpm {
    /// The priorities that the join emits on `word`.
    pub fn colour(&self, word: &Lasso) -> ColouredWord {
        let mut steps = Vec::with_capacity(2 * word.letters().len());
        let mut cuts: FxHashMap<(usize, State, Priority), usize> = FxHashMap::default();
        let mut position = 0;
        let mut class = State::INITIAL;
        let mut floor = Priority::ACCEPTING;
        // The running DFAs, as (lowest level, machine, state). Levels that restarted together
        // share an entry, which serves up to the level of the next.
        let mut running: Vec<(Priority, State, State)> = Vec::new();
        loop {
            if position >= word.spoke().len() {
                let cycle_start = *cuts.entry((position, class, floor)).or_insert(steps.len());
                if cycle_start < steps.len() {
                    return ColouredWord { steps, cycle_start };
                }
            }
            floor = self.limit(class, word, position, floor);
            running.clear();
            running.push((floor, class, State::INITIAL));
            loop {
                let letter = word.letters()[position];
                let priority = self.advance(&mut running, letter);
                steps.push((letter, priority));
                position = word.next_position(position);
                class = self.leading.next(class, letter);
                if priority == floor {
                    break;
                }
                running.push((priority, class, State::INITIAL));
            }
        }
    }

    /// Moves the running DFAs, drops those from the least accepting level up, and returns it.
    fn advance(&self, running: &mut Vec<(Priority, State, State)>, letter: Letter) -> Priority {
        for entry in 0..running.len() {
            let (lowest, machine, state) = running[entry];
            let (target, output) = self.machines[machine].step(state, letter);
            running[entry].2 = target;
            if running.get(entry + 1).is_none_or(|above| output < above.0) {
                running.truncate(entry + usize::from(output > lowest));
                return output.max(lowest);
            }
        }
        unreachable!("the last entry serves all higher levels")
    }

    /// The value of the mapping of `class` on `word` from `position` on, but at least `floor`.
    fn limit(&self, class: State, word: &Lasso, mut position: usize, floor: Priority) -> Priority {
        let machine = &self.machines[class];
        let mut state = State::INITIAL;
        let mut anchor = None;
        for count in 1_usize.. {
            let (target, output) = machine.step(state, word.letters()[position]);
            state = target;
            position = word.next_position(position);
            if output <= floor || anchor == Some((state, position)) {
                return output.max(floor);
            }
            if count.is_power_of_two() {
                anchor = Some((state, position));
            }
        }
        unreachable!("the run repeats")
    }
}
