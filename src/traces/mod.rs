//! Recorded runs.

pub(crate) mod monitor;
pub(crate) mod readers;
mod recording;

pub(crate) use self::recording::{Column, Recording, Run, roundest};
