//! A reader for each format that records runs. Each turns a file into a [`traces::Recording`].
//!
//! | module | reads |
//! |---|---|
//! | `table` | tables with a row for each step |
//! | [`waveform`] | VCD |
//! | [`events`], [`xes`] | logs of events, as plain text and as XES |
//! | `checkers` | the traces of model checkers. `producer` tells which one wrote a text, and `states` has what they share. |
//!
//! ```
//! let log = "open\nread\nclose\nread\n";
//! let (recording, _) = dpainf_readers::events::read(log, true).runs.expect("it has one run");
//! assert_eq!(recording.runs[0].lines, [1, 2, 3, 4]);
//! ```
//!
//! Programs should depend on the crate `dpainf`, whose names stay the same from release to release.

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
