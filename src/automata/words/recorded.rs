//! What words know of the recorded runs that they were made from.
//!
//! A word has only propositions. A table or a waveform has values and lines, which a report names and a comparison
//! such as `level < 5` needs. How those are stored is the business of whoever implements [`RecordedRuns`], so the
//! learners do not depend on it.

use std::any::Any;
use std::fmt::Debug;
use std::ops::Range;
use std::panic::RefUnwindSafe;
use std::sync::Arc;

use super::timeline::Timeline;
use super::valuation::Valuation;
use super::variable::{Assignment, Variable};
use crate::error::Result;
use crate::message::Message;
use crate::search::Control;

/// Runs with a value for each variable in each step. A run goes by its *ordinal*, which is the number of words
/// that were read before it.
pub trait RecordedRuns: Any + Debug + Send + Sync + RefUnwindSafe {
    /// The variables that words have, and that rules are mined for. A rule may also name others, such as the time.
    fn variables(&self) -> &[Variable];

    /// The place of the variable that has this `name`, or this alias.
    fn variable_named(&self, name: &str) -> Option<usize>;

    /// Whether one of the [variables](Self::variables) is unknown in some step. A word does not show that.
    fn has_unknown_values(&self) -> bool;

    fn steps(&self, ordinal: usize) -> Option<Steps<'_>>;

    /// A proposition for each value of the `variable`, sorted by name. `None` if they are more than `most`.
    fn assignments(&self, variable: usize, most: usize) -> Option<Vec<Assignment>>;

    /// For each run in turn and each of its steps, the places of those `assignments` that hold.
    fn valuations<'a>(
        &'a self,
        assignments: &[Assignment],
    ) -> Box<dyn Iterator<Item = (Steps<'a>, Vec<Valuation>)> + 'a>;

    /// Whether the `proposition` is about variables that the runs have.
    fn can_evaluate(&self, proposition: &str) -> bool;

    /// The first of the `propositions` that has no sure meaning in one of the `files`, each of which is a range of
    /// ordinals. The `absent` names are meant as they stand.
    fn misfit(
        &self,
        propositions: &[String],
        absent: &[String],
        files: &[(&str, Range<usize>)],
    ) -> Option<Misfit>;

    /// The variable, if the `proposition` only says that it has one certain value.
    fn variable_tested_by(&self, proposition: &str) -> Option<usize>;

    /// A function from the ordinal of a run to the timeline of these `propositions`.
    fn timelines<'a>(&'a self, propositions: &[String]) -> TimelineOf<'a>;

    /// The comparisons by which the positive ones among these runs differ from the negative ones. If some variable
    /// `is_unlisted`, the best comparison is taken even where the runs are too few to vouch for it.
    fn telling_comparisons(
        &self,
        ordinals: &[usize],
        is_unlisted: bool,
        control: &Control,
    ) -> Result<Vec<String>>;

    /// Propositions that have different values in some step of two runs.
    fn separators(&self, ordinals: [usize; 2]) -> Vec<String>;

    /// The runs of all `parts`, which must have the type of `self`. Each comes with the ordinal of its first word.
    fn joined(&self, parts: &[(&dyn RecordedRuns, usize)]) -> Arc<dyn RecordedRuns>;
}

/// Why a proposition cannot be evaluated.
pub struct Misfit {
    /// Its place among those that were asked about.
    pub proposition: usize,
    /// The rest of a sentence that begins with "the rule".
    pub cause: Message,
}

pub type TimelineOf<'a> = Box<dyn Fn(usize) -> Timeline + Sync + 'a>;

/// A recorded run without its values.
#[derive(Clone, Copy)]
pub struct Steps<'a> {
    pub positive: bool,
    /// `None` for a finite trace.
    pub loop_start: Option<usize>,
    /// The line of each step.
    pub lines: &'a [u32],
    pub gaps: &'a Gaps,
}

/// The steps that a monitor has judged and then forgotten. The run has only a few of the steps before its last ones.
#[derive(Clone, Debug, Default)]
pub struct Gaps {
    /// The numbers of those few steps, ascending.
    pub kept: Vec<usize>,
    pub forgotten: usize,
}

impl Gaps {
    /// The step from which on the run has all.
    pub fn end(&self) -> usize {
        self.kept.len() + self.forgotten
    }

    /// Where the run has this `step`, or else the next one that it has.
    pub fn place_of(&self, step: usize) -> usize {
        if step >= self.end() {
            step - self.forgotten
        } else {
            self.kept.partition_point(|&kept| kept < step)
        }
    }

    pub fn step_at(&self, place: usize) -> usize {
        self.kept.get(place).copied().unwrap_or(place + self.forgotten)
    }
}

impl Steps<'_> {
    pub fn length(self) -> usize {
        self.lines.len()
    }

    /// Where it has step number `index`, which may lie in a later round of the loop.
    pub fn step_of(self, index: usize) -> usize {
        let index = self.gaps.place_of(index);
        let in_loop = self.loop_start.filter(|&start| start <= index);
        in_loop.map_or(index, |start| start + (index - start) % (self.length() - start))
    }

    pub fn line_of(self, index: usize) -> Option<usize> {
        self.lines.get(self.step_of(index)).map(|&line| line as usize)
    }
}
