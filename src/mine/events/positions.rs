//! Runs of events, laid end to end, with a bit set of the positions of each event.
//!
//! The positions at which a latch is set then come from one long addition: a setter starts a carry, which runs on until
//! a clearer or the end of its run stops it. So a candidate rule is tested on 64 events in a few instructions.

use automata::words::StepSet;

use super::latch::Latch;

/// One run, as the numbers of its events. A step without any has a number beyond the last event and the end.
pub(super) struct Sequence {
    pub events: Vec<u16>,
    pub occurrences: usize,
}

pub(super) struct Positions {
    /// For each event, and then for the end of a run.
    pub of_event: Vec<StepSet>,
    /// The first position of each run.
    starts: Vec<usize>,
    /// The last position of each run.
    lasts: StepSet,
}

impl Positions {
    /// The `runs` must not be empty. They have so many `symbols`, the end included.
    pub fn new<'a>(runs: impl Iterator<Item = &'a Sequence> + Clone, symbols: usize) -> Self {
        let none = StepSet::filled(runs.clone().map(|run| run.events.len()).sum(), false);
        let mut this =
            Self { of_event: vec![none.clone(); symbols], starts: Vec::new(), lasts: none };
        let mut start = 0;
        for run in runs {
            this.starts.push(start);
            for (position, &event) in (start..).zip(&run.events) {
                this.of_event
                    .get_mut(usize::from(event))
                    .into_iter()
                    .for_each(|set| set.set(position, true));
            }
            start += run.events.len();
            this.lasts.set(start - 1, true);
        }
        this
    }

    pub fn length(&self) -> usize {
        self.lasts.length()
    }

    pub fn of_any(&self, events: &[usize]) -> StepSet {
        events
            .iter()
            .fold(StepSet::filled(self.length(), false), |all, &event| all | &self.of_event[event])
    }

    /// The positions at which `latch` is set, just before their event happens.
    pub fn under(&self, latch: &Latch) -> StepSet {
        let within_run = !self.lasts.clone();
        let mut sets = self.of_any(&latch.setters) & &within_run;
        if latch.is_set_at_start {
            sets = sets | &self.lasts;
        }
        let keeps = match &latch.clearers {
            Some(clearers) => !self.of_any(clearers) & &within_run | &sets,
            None => sets.clone(),
        };
        sets.carried_through(&keeps, latch.is_set_at_start)
    }

    /// The number of the run and the step in it, for each of these `positions`.
    pub fn each_run(&self, positions: &StepSet) -> impl Iterator<Item = (usize, usize)> {
        let mut run = 0;
        positions.iter().map(move |position| {
            while self.starts.get(run + 1).is_some_and(|&start| start <= position) {
                run += 1;
            }
            (run, position - self.starts[run])
        })
    }

    /// Works like [`Self::each_run`], with only the first step in each run.
    pub fn runs_with(&self, positions: &StepSet) -> Vec<(usize, usize)> {
        let mut found = Vec::from_iter(self.each_run(positions));
        found.dedup_by_key(|&mut (run, _)| run);
        found
    }

    /// All positions but the first of each run. No rule is needed to say that a run is not empty.
    pub fn after_the_first(&self) -> StepSet {
        let mut positions = StepSet::filled(self.length(), true);
        self.starts.iter().for_each(|&start| positions.set(start, false));
        positions
    }
}
