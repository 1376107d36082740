//! Recorded runs.

pub(crate) mod monitor;
pub(crate) mod readers;
mod recording;
mod rounding;
mod thresholds;

pub(crate) use self::recording::{Assignment, Column, Condition, Recording, Run, Value};
pub(crate) use self::rounding::roundest;
pub(crate) use self::thresholds::{separators, telling_comparisons};
