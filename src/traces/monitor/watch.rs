//! Checks rules on the runs of a file while its pieces arrive.
//!
//! Each piece is added to a window. Once a run has a block of new steps there, each rule goes through them, and the
//! window forgets all but the overlap with the next block. A short run is never cut. It gets no verdict here,
//! and is checked as a whole afterwards.

use std::collections::BTreeSet;

use automata::words::{Misfit, RunMarker, StepSet, Timeline, Truths, VariableType};
use rayon::prelude::*;

use super::progress::{Progress, Verdict};
use super::question::View;
use super::rule::Rule;
use super::rules::RuleSet;
use crate::recording::{Obstacle, Piece, Recording, Window};

/// The new values of all variables that make a block. Shorter blocks cost more time, and longer ones more memory.
const VALUES_PER_BLOCK: usize = 1 << 20;
const STEPS_PER_BLOCK: std::ops::RangeInclusive<usize> = 4096..=32_768;
/// A run with fewer new steps takes less memory than the progress of its rules.
const SHORTEST_BLOCK: usize = 512;
/// A report shows so many steps before and after a violation, and so a watch keeps them.
pub const STEPS_BEFORE: usize = 3;
pub const STEPS_AFTER: usize = 1;
/// The steps of all rules that are worth handing to another thread.
const STEPS_PER_THREAD: usize = 500_000;

/// Why a watch ends early.
pub enum Interruption {
    /// A proposition of the rules has no sure meaning.
    Misfit(Misfit),
    /// The proposition at this place has got another meaning than it had for the steps that are forgotten.
    NewMeaning(usize),
    Broken(FirstViolation),
}

/// The violation that ends a watch which fails fast.
#[derive(Clone, Copy)]
pub struct FirstViolation {
    /// The place of the broken rule among all rules.
    pub rule: usize,
    /// The ordinal of the run.
    pub ordinal: usize,
    pub step: usize,
}

/// The runs of a file that has ended.
pub struct Watched {
    /// It has gaps in the runs that have verdicts.
    pub recording: Recording,
    /// The ordinal of each run that was judged, with a verdict for each rule.
    pub verdicts: Vec<(usize, Vec<Verdict>)>,
}

/// How far the rules have come in one run.
#[derive(Default)]
struct Position {
    /// The first step of its window.
    start: usize,
    /// For each rule, or empty.
    progress: Vec<Progress>,
}

pub struct Watch {
    rules: RuleSet,
    /// The place of the run marker among the propositions of the rules. The window has all others.
    run_marker: Option<usize>,
    /// `None` if some rule must see each run whole.
    overlap: Option<usize>,
    window: Window,
    positions: Vec<Position>,
    /// The runs that have got steps since the last sweep, and the number of those steps.
    grown: BTreeSet<usize>,
    new_steps: usize,
    absent: Vec<String>,
    file: String,
    /// Whether each piece is judged at once, and the first violation ends the watch.
    pub fails_fast: bool,
    /// The steps of a block, in place of the usual number. Tests make it small.
    pub block: Option<usize>,
}

impl Watch {
    /// The `absent` names are meant as they stand. Messages call the input `file`.
    pub fn new(rules: RuleSet, absent: &[String], file: &str) -> Self {
        let run_marker = RunMarker::place_in(rules.propositions()).filter(|_| rules.is_ltlf());
        let mut propositions = rules.propositions().to_vec();
        run_marker.inspect(|&place| _ = propositions.remove(place));
        Self {
            overlap: rules.rules.iter().try_fold(STEPS_BEFORE + STEPS_AFTER, |longest, rule| {
                Some(rule.overlap()?.max(longest))
            }),
            rules,
            run_marker,
            window: Window::new(&propositions),
            positions: Vec::new(),
            grown: BTreeSet::new(),
            new_steps: 0,
            absent: absent.to_vec(),
            file: file.into(),
            fails_fast: false,
            block: None,
        }
    }

    pub fn rules(&self) -> &RuleSet {
        &self.rules
    }

    /// The runs so far, with gaps where steps are forgotten.
    pub fn into_recording(self) -> Recording {
        self.window.recording
    }

    pub fn add(&mut self, piece: Piece) -> Result<(), Interruption> {
        let runs = &piece.recording.runs;
        let ordinals = Vec::from_iter(runs.iter().map(|run| run.ordinal));
        self.new_steps += runs.iter().map(|run| run.length()).sum::<usize>();
        self.window.append(piece);
        self.positions.resize_with(self.window.recording.runs.len(), Position::default);
        if self.fails_fast {
            self.look_at(&ordinals)?;
        }
        self.grown.extend(ordinals);
        if self.new_steps >= self.steps_per_block() {
            self.sweep()?;
        }
        Ok(())
    }

    /// Adds a `piece` only to check the names and the types of the rules against it.
    pub fn examine(&mut self, piece: Piece) -> Result<(), Interruption> {
        self.window.append(piece);
        self.resolve()
    }

    fn steps_per_block(&self) -> usize {
        // A truth value takes so little room that it hardly counts.
        let variables = self.window.recording.all_variables.iter();
        let variables = 1 + variables.filter(|it| it.kind != VariableType::Boolean).count();
        let usual =
            (VALUES_PER_BLOCK / variables).clamp(*STEPS_PER_BLOCK.start(), *STEPS_PER_BLOCK.end());
        // A watch that fails fast goes through the whole window for each piece.
        self.block.unwrap_or(if self.fails_fast { *STEPS_PER_BLOCK.start() } else { usual })
    }

    /// Gives the propositions their meanings for the steps so far.
    fn resolve(&mut self) -> Result<(), Interruption> {
        let among_rules = |place: usize| {
            place + usize::from(self.run_marker.is_some_and(|marker| marker <= place))
        };
        let has_changed =
            self.window.resolve(&self.absent, &self.file).map_err(|obstacle| match obstacle {
                Obstacle::Misfit(misfit) => Interruption::Misfit(Misfit {
                    proposition: among_rules(misfit.proposition),
                    ..misfit
                }),
                Obstacle::NewMeaning(proposition) => {
                    Interruption::NewMeaning(among_rules(proposition))
                }
            })?;
        let uncut = self.positions.iter_mut().filter(|position| has_changed && position.start == 0);
        uncut.for_each(|position| position.progress.clear());
        Ok(())
    }

    /// The values of all propositions in the window of a run.
    fn timeline(&self, ordinal: usize) -> Timeline {
        let mut timeline = self.window.timeline(ordinal, self.positions[ordinal].start);
        if let Some(place) = self.run_marker {
            timeline
                .propositions
                .insert(place, Truths::known(StepSet::filled(timeline.steps, true)));
        }
        timeline
    }

    /// What `work` makes of each rule, its progress and its view of the window of a run.
    fn each_rule<T: Send>(
        &mut self,
        ordinal: usize,
        timeline: &Timeline,
        work: impl Fn(&Rule, &mut Progress, View) -> T + Sync,
    ) -> Vec<T> {
        let Position { start, progress } = &mut self.positions[ordinal];
        progress.resize(self.rules.rules.len(), Progress::default());
        let on_rule = |((rule, places), progress): ((&Rule, &Vec<usize>), &mut Progress)| {
            work(rule, progress, View { timeline: &timeline.restricted(places), start: *start })
        };
        match progress.len() * timeline.steps < 2 * STEPS_PER_THREAD {
            true => {
                self.rules.rules.iter().zip(&self.rules.places).zip(progress).map(on_rule).collect()
            }
            false => self
                .rules
                .rules
                .par_iter()
                .zip(&self.rules.places)
                .zip(progress)
                .map(on_rule)
                .collect(),
        }
    }

    /// Fails with the violation on the earliest line, if the runs with these `ordinals` have one.
    fn look_at(&mut self, ordinals: &[usize]) -> Result<(), Interruption> {
        self.resolve()?;
        let mut violations = Vec::new();
        for &ordinal in ordinals {
            let timeline = self.timeline(ordinal);
            let steps = self.each_rule(ordinal, &timeline, |rule, progress, view| {
                progress.look(rule, view);
                progress.broken_at
            });
            let lines = self.window.recording.runs[ordinal].steps();
            let broken =
                steps.into_iter().enumerate().filter_map(|(rule, step)| Some((rule, step?)));
            violations
                .extend(broken.map(|(rule, step)| (lines.line_of(step), step, rule, ordinal)));
        }
        let first = violations.into_iter().min();
        first.map_or(Ok(()), |(_, step, rule, ordinal)| {
            Err(Interruption::Broken(FirstViolation { rule, ordinal, step }))
        })
    }

    /// Judges and forgets the steps of each run that has grown enough.
    fn sweep(&mut self) -> Result<(), Interruption> {
        self.resolve()?;
        self.new_steps = 0;
        let Some(overlap) = self.overlap else { return Ok(()) };
        let delay = self.window.delay();
        // A block is at least as long as what is kept, so each step is evaluated at most twice.
        let shortest = overlap + (overlap + delay).max(self.block.unwrap_or(SHORTEST_BLOCK));
        for ordinal in std::mem::take(&mut self.grown) {
            let run = &self.window.recording.runs[ordinal];
            let end = run.gaps.step_at(run.length());
            if end - self.positions[ordinal].start < shortest {
                continue;
            }
            let timeline = self.timeline(ordinal);
            self.each_rule(ordinal, &timeline, |rule, progress, view| {
                progress.look(rule, view);
                progress.advance(rule, view, overlap);
            });
            let Position { start, progress } = &mut self.positions[ordinal];
            *start = end - overlap;
            let violations = progress.iter().filter_map(|progress| progress.broken_at);
            let shown =
                violations.flat_map(|step| step.saturating_sub(STEPS_BEFORE)..=step + STEPS_AFTER);
            let wanted = progress.iter().flat_map(Progress::named_steps).chain(shown);
            self.window.forget(ordinal, start.saturating_sub(delay), wanted);
        }
        self.window.drop_spare_texts();
        Ok(())
    }

    /// Judges the rest of each run that has been cut. In LTLf, the runs have ended.
    pub fn finish(mut self) -> Result<Watched, Interruption> {
        self.resolve()?;
        let mut verdicts = Vec::new();
        for ordinal in 0..self.positions.len() {
            if self.positions[ordinal].start == 0 {
                continue;
            }
            let mut timeline = self.timeline(ordinal);
            let steps = timeline.steps;
            self.each_rule(ordinal, &timeline, |rule, progress, view| progress.look(rule, view));
            if self.run_marker.is_some() {
                timeline = timeline.ended(self.run_marker);
            }
            let verdict = |rule: &Rule, progress: &mut Progress, view: View| {
                std::mem::take(progress).verdict(rule, view, steps)
            };
            verdicts.push((ordinal, self.each_rule(ordinal, &timeline, verdict)));
        }
        Ok(Watched { recording: self.window.recording, verdicts })
    }
}
