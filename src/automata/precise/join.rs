//! The precise DPA, and the join `⋈A(M)` of any family of weak priority mappings (section 3).
//!
//! Both start from the DFAs `D_{c,i}` for the words to which class `c` gives priority `i` or less.

use super::fwpm::Fwpm;
use super::leading::Language;
use crate::dpa::{Dpa, Priority, State, Ts, explore};
use crate::error::Result;
use crate::limits::Limits;
use crate::words::Letter;

/// The DFAs `D_{c,i}` of one priority `i` for all classes `c`, in one minimal table.
/// A transition outputs 0 if it accepts, and 1 otherwise.
struct Level {
    machine: Dpa,
    start_of_class: Vec<u32>,
}

impl Level {
    /// Each DFA state is a set of states of `dpa`: the runs that have seen nothing up to `level`.
    fn new(dpa: &Dpa, starts: &[Vec<u32>], level: Priority, limits: &Limits) -> Result<Self> {
        let what = "the subset construction for one priority";
        let (subsets, keys) =
            explore(what, dpa.letters(), limits, starts.to_vec(), |set, a, next| {
                let steps = set.iter().map(|&state| dpa.step(State::new(state as usize), a));
                next.extend(steps.filter(|step| step.1 > level).map(|step| step.0.index() as u32));
                if next.is_empty() {
                    // Where an accepting transition leads is never asked, so all go to one place.
                    next.extend(&starts[0]);
                    return Priority::ACCEPTING;
                }
                next.sort_unstable();
                next.dedup();
                Priority::REJECTING
            })?;
        let blocks = subsets.mealy_blocks();
        let mut members = vec![0; blocks.iter().max().map_or(0, |last| last + 1)];
        blocks.iter().enumerate().for_each(|(state, &block)| members[block] = state);
        let rows = members.iter().flat_map(|&state| subsets.row(State::new(state)));
        let machine =
            Dpa::new(dpa.letters(), rows.map(|(target, bit)| (State::new(blocks[target]), bit)));
        let start = |set: &Vec<u32>| keys.get_index_of(set.as_slice()).map(|q| blocks[q] as u32);
        Ok(Self { machine, start_of_class: starts.iter().filter_map(start).collect() })
    }
}

/// All levels but the last, whose DFAs accept every word.
struct Levels<'a> {
    leading: &'a Ts,
    levels: Vec<Level>,
}

impl<'a> Levels<'a> {
    fn new(leading: &'a Ts, dpa: &Dpa, starts: &[Vec<u32>], limits: &Limits) -> Result<Self> {
        let levels = Priority::within(&(Priority::ACCEPTING..dpa.max_priority()))
            .map(|level| Level::new(dpa, starts, level, limits));
        Ok(Self { leading, levels: levels.collect::<Result<_>>()? })
    }

    fn starts(&self, class: State) -> impl Iterator<Item = u32> {
        self.levels.iter().map(move |level| level.start_of_class[class])
    }

    /// Appends the successors of `states` up to the first DFA that accepts, and returns its level.
    fn advance(&self, states: &[u32], letter: Letter, next: &mut Vec<u32>) -> Priority {
        let steps = states
            .iter()
            .zip(&self.levels)
            .map(|(&q, l)| l.machine.step(State::new(q as usize), letter));
        let before = next.len();
        next.extend(
            steps
                .take_while(|step| step.1 == Priority::REJECTING)
                .map(|step| step.0.index() as u32),
        );
        Priority::new((next.len() - before) as u32)
    }

    /// The minimal Mealy machine for the join: a DFA that accepts restarts itself and all above.
    fn join(&self, limits: &Limits) -> Result<Dpa> {
        let start: Vec<u32> = std::iter::once(0).chain(self.starts(State::INITIAL)).collect();
        let (join, _) =
            explore("the join", self.leading.letters(), limits, [start], |key, a, next| {
                let class = self.leading.next(State::new(key[0] as usize), a);
                next.push(class.index() as u32);
                let priority = self.advance(&key[1..], a, next);
                next.extend(self.starts(class).skip(priority.value() as usize));
                priority
            })?;
        Ok(join.minimized())
    }

    /// The minimal Mealy machine for the mapping of `class`: a DFA that accepts stays accepting.
    fn mapping(&self, class: State, limits: &Limits) -> Result<Dpa> {
        let what = "a weak priority mapping";
        let start = self.starts(class).collect();
        let step = |key: &[u32], letter, next: &mut Vec<u32>| self.advance(key, letter, next);
        Ok(explore(what, self.leading.letters(), limits, [start], step)?.0.minimized())
    }
}

impl Language {
    /// `π_c(u) ≤ i` exactly if the runs on `u` from all `c`-states see a priority up to `i`.
    fn levels(&self, limits: &Limits) -> Result<Levels<'_>> {
        Levels::new(&self.leading, &self.dpa, &self.states_of, limits)
    }

    pub fn precise_dpa(&self, limits: &Limits) -> Result<Dpa> {
        self.levels(limits)?.join(limits)
    }

    pub fn precise_fwpm(&self, limits: &Limits) -> Result<Fwpm> {
        let levels = self.levels(limits)?;
        let mut machines = Vec::new();
        let mut states = 0;
        for class in State::first(self.leading.states()) {
            let machine = levels.mapping(class, limits)?;
            states += machine.states();
            limits.check("the family of mappings", states, states * machine.letters())?;
            machines.push(machine);
        }
        Ok(Fwpm { leading: self.leading.clone(), machines })
    }
}

impl Fwpm {
    /// The minimal DPA whose priority mapping is the join.
    pub fn join(&self, limits: &Limits) -> Result<Dpa> {
        let mut rows = Vec::new();
        let mut starts = Vec::new();
        for machine in &self.machines {
            let offset = rows.len() / machine.letters();
            starts.push(vec![offset as u32]);
            let of_machine = State::first(machine.states()).flat_map(|state| machine.row(state));
            rows.extend(
                of_machine
                    .map(|(target, priority)| (State::new(offset + target.index()), priority)),
            );
        }
        let side_by_side = Dpa::new(self.leading.letters(), rows);
        Levels::new(&self.leading, &side_by_side, &starts, limits)?.join(limits)
    }
}
