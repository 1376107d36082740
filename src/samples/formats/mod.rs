//! Sample files.
//!
//! Each format's reader finds the headers and the signed words of a file. Only all files together
//! tell what the letters are, so a [`Draft`] collects them and is resolved afterwards. Every part of
//! a file is used, is a known kind of remark, or is reported.

pub mod abbadingo;
mod answer;
pub mod bolt;
pub mod csv;
mod csv_fields;
mod draft;
mod file;
mod format;
mod item;
pub(crate) mod json;
mod lines;
mod names;
pub(crate) mod native;
mod plain;
mod recorded;
pub(crate) mod smpl;
mod spot;
pub mod trace;
mod valuations;
mod writer;

pub use self::answer::answer_in;
pub use self::draft::{Draft, OpenLetters, Resolved, WordsOfRuns, parse_word};
pub use self::file::{Content, File};
pub use self::format::{SampleFormat, looks_like_sample};
pub use self::item::Kind;
pub use self::lines::{Layout, Line, LineReader};
pub use self::native::{WordList, lists_words_without_signs};
