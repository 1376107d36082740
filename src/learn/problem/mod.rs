//! What all learners share: the task, hypotheses and their description length, and the trait `Member`.

mod answer;
mod description;
mod hypothesis;
mod labels;
mod member;
mod options;
mod part;
mod restriction;
pub(crate) mod stuttering;
mod task;
mod working_set;

pub(crate) use answer::Answer;
pub(crate) use description::{EXCEPTION_BITS, STUTTER_BITS, TableCode, stutter_bits};
pub(crate) use hypothesis::{Form, Hypothesis, Symbolic};
pub(crate) use labels::{labelled, with_unused_transitions_filled, with_whole_classes};
pub(crate) use member::{Judge, Member, Standing, Turn, Verdict};
pub use options::{Acceptance, Algorithm, Learned, Options, Rival};
pub use part::{Evidence, Part};
pub(crate) use restriction::Restriction;
pub(crate) use task::Task;
pub(crate) use working_set::WorkingSet;
