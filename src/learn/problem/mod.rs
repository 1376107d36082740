//! What all learners share: the task, hypotheses and their description length, and the trait `Member`.

mod answer;
mod assumption;
mod bounds;
mod description;
mod hypothesis;
mod labels;
mod member;
mod mined;
mod mining;
mod options;
mod part;
mod restriction;
pub(crate) mod stuttering;
mod task;
mod working_set;

pub(crate) use answer::{Answer, Solution};
pub(crate) use assumption::{Assumption, without_ignored};
pub(crate) use bounds::{Bounds, KNOWING, conjunction, joint_alphabet, too_large};
pub(crate) use description::{EXCEPTION_BITS, STUTTER_BITS, TableCode, stutter_bits};
pub(crate) use hypothesis::{Form, Hypothesis, Symbolic};
pub(crate) use labels::{labelled, with_unused_transitions_filled, with_whole_classes};
pub(crate) use member::{Judge, Member, Offer, Standing, Turn, Verdict};
pub(crate) use mined::{Brief, Mined, MinedVariable};
pub(crate) use mining::{Miner, Mining};
pub use options::{Acceptance, Algorithm, Learned, Options, Rival};
pub(crate) use part::Property;
pub use part::{Coverage, Evidence, Part};
pub(crate) use restriction::Restriction;
pub(crate) use task::{Purpose, Task};
pub(crate) use working_set::WorkingSet;
