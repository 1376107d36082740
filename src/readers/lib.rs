//! A reader for each format that records runs. Each turns a file into a [`traces::Recording`].
//!
//! | module | reads |
//! |---|---|
//! | `csv`, `json_lines`, [`xes`] | tables with a row for each step. `table` has what they share. |
//! | [`pieces`] | a table in CSV or JSON Lines while it arrives |
//! | [`waveform`] | VCD and FST |
//! | [`events`] | logs of events in plain text |
//! | `checkers` | the traces of model checkers. `producer` tells which one wrote a text, and `states` has what they share. |
//!
//! No reader guesses. A file with one sensible reading is read in silence, and any other is an error that names the
//! option which decides.
//!
//! ```
//! let log = "open\nread\nclose\nread\n";
//! let (recording, _) = dpainf_readers::events::read(log, true, false).runs.expect("it has one run");
//! assert_eq!(recording.runs[0].lines, [1, 2, 3, 4]);
//! ```
//!
//! Programs should depend on the crate `dpainf`, whose names stay the same from release to release.

mod checkers;
mod columns;
mod csv;
pub mod events;
mod found;
mod json_lines;
mod options;
pub mod pieces;
mod producer;
mod scan;
mod states;
mod table;
pub mod waveform;
pub mod xes;

pub use self::columns::{Observations, Observed};
pub use self::csv::{Likeness, has_only_values, likeness_to_table};
pub use self::found::Found;
pub use self::json_lines::is_json_lines;
pub use self::options::{DecimalMark, ReadOptions};
pub use self::producer::{Producer, StateReader, as_printed, is_json};
pub use self::states::ALL_HOLD;
pub use self::waveform::{Waveform, is_waveform};
pub use self::xes::is_xes;
