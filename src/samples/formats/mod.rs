//! Sample files.
//!
//! Each format's reader finds the headers and the signed words of a file. Only all files together
//! tell what the letters are, so a [`Draft`] collects them and is resolved afterwards. Every part of
//! a file is used, is a known kind of remark, or is reported.

pub(crate) mod abbadingo;
mod answer;
pub(crate) mod bolt;
pub(crate) mod csv;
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
pub(crate) mod trace;
mod valuations;
mod writer;

pub(crate) use self::answer::answer_in;
pub use self::draft::OpenLetters;
pub(crate) use self::draft::{Draft, Resolved, WordsOfRuns, parse_word};
pub(crate) use self::file::{Content, File};
pub use self::format::SampleFormat;
pub(crate) use self::format::looks_like_sample;
pub(crate) use self::item::Kind;
pub(crate) use self::lines::{Layout, Line, LineReader};
pub(crate) use self::native::{WordList, lists_words_without_signs};
