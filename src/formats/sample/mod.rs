//! Sample files.
//!
//! Each format's reader finds the headers and the signed words of a file. Only all files together
//! tell what the letters are, so a [`Draft`] collects them and is resolved afterwards. Every part of
//! a file is used, is a known kind of remark, or is reported.

mod abbadingo;
mod answer;
mod bolt;
mod checkers;
mod csv;
mod csv_rows;
mod draft;
mod events;
mod file;
mod format;
mod item;
mod json;
mod lines;
mod names;
mod native;
mod plain;
mod recorded;
mod scan;
mod smpl;
mod spelling;
mod spot;
mod syntax;
#[cfg(test)]
mod tests;
mod trace;
mod valuations;
mod waveform;
mod writer;
mod xes;

pub(crate) use answer::answer_in;
pub(crate) use checkers::Checker;
pub use draft::OpenLetters;
pub(crate) use draft::{Draft, Resolved, WordsOfRuns};
pub(crate) use format::Manner;
pub use format::SampleFormat;
pub(super) use format::looks_like_sample;
pub(crate) use format::refuse_other_kinds;
pub(crate) use lines::{Layout, Line, LineReader};
pub(crate) use native::lists_words_without_signs;
pub(super) use scan::content_lines;
pub(crate) use spelling::{WordWriter, signed};
pub(crate) use spot::{formula_text, name_text};
pub(crate) use waveform::is_waveform;
pub(crate) use xes::is_xes;
