//! A reader for each format that records runs.

mod checkers;
mod columns;
pub(crate) mod events;
mod found;
mod producer;
mod states;
mod table;
pub(crate) mod waveform;
pub(crate) mod xes;

pub(crate) use self::columns::{Observations, Observed};
pub(crate) use self::found::{Found, ReadOptions};
pub(crate) use self::producer::{Producer, StateReader, as_printed, is_json};
pub(crate) use self::states::ALL_HOLD;
pub(crate) use self::table::{Likeness, has_only_values, likeness_to_table};
pub(crate) use self::waveform::{Waveform, is_waveform};
pub(crate) use self::xes::is_xes;
