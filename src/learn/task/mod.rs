//! What all learners share: the task, hypotheses and their description length, and the trait `Member`.

mod answer;
mod bounds;
mod description;
mod hypothesis;
mod labels;
mod member;
mod numbered;
mod options;
mod restriction;
pub(crate) mod stuttering;
mod working_set;

pub use self::answer::{Answer, Solution};
pub use self::bounds::{
    Bounds, SPECIFICATION_WORK, conjunction, joint_alphabet, too_large, without_ignored,
};
pub(crate) use self::description::{EXCEPTION_BITS, STUTTER_BITS, TableCode, stutter_bits};
pub use self::hypothesis::{Form, Hypothesis, Symbolic};
pub(crate) use self::labels::{labelled, with_unused_transitions_filled, with_whole_classes};
pub(crate) use self::member::{Judge, Member, Standing, Turn, Verdict};
pub use self::numbered::Task;
pub use self::options::{Acceptance, Algorithm, Options, Wanted};
pub use self::restriction::Restriction;
pub(crate) use self::working_set::WorkingSet;
