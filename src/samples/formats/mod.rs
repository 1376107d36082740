//! Sample files.
//!
//! Each format's reader finds the headers and the signed words of a file. Only all files together
//! tell what the letters are, so a [`Draft`] collects them and is resolved afterwards. Every part of
//! a file is used, is a known kind of remark, or is reported.

pub(crate) mod abbadingo;
mod answer;
pub(crate) mod bolt;
pub(crate) mod csv;
mod draft;
mod file;
mod format;
mod item;
mod json;
mod lines;
mod names;
mod native;
mod plain;
mod smpl;
mod spot;
pub(crate) mod trace;
mod valuations;
mod writer;

pub(crate) use self::answer::answer_in;
pub use self::draft::OpenLetters;
pub(crate) use self::draft::{Draft, Resolved, WordsOfRuns};
pub use self::format::SampleFormat;
pub(crate) use self::format::{ReadOptions, looks_like_sample, refuse_other_kinds};
pub(crate) use self::item::{Header, Item, Kind, Sink, Word, check_length};
pub(crate) use self::lines::{Layout, Line, LineReader};
pub(crate) use self::native::{WordList, lists_words_without_signs};
