//! Recorded runs.

pub mod monitor;
pub mod readers;
mod recording;

pub use self::recording::{Column, Recording, Run, roundest};
