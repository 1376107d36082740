//! A reader for each format that records runs.

mod checkers;
mod columns;
pub mod events;
mod found;
mod producer;
mod states;
mod table;
pub mod waveform;
pub mod xes;

pub use self::columns::{Observations, Observed};
pub use self::found::{Found, ReadOptions};
pub use self::producer::{Producer, StateReader, as_printed, is_json};
pub use self::states::ALL_HOLD;
pub use self::table::{Likeness, has_only_values, likeness_to_table};
pub use self::waveform::{Waveform, is_waveform};
pub use self::xes::is_xes;
