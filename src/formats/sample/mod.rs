//! Sample files.
//!
//! Each format's reader finds the headers and the signed words of a file. Only all files together
//! tell what the letters are, so a [`Draft`] collects them and is resolved afterwards. Every part of
//! a file is used, is a known kind of remark, or is reported.

mod answer;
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
mod scan;
mod smpl;
mod spelling;
mod spot;
#[cfg(test)]
mod tests;
mod trace;
mod valuations;
mod writer;

pub(crate) use answer::sign_in_answer;
pub(crate) use checkers::Checker;
pub use draft::OpenLetters;
pub(crate) use draft::{Draft, Resolved};
pub(crate) use format::Manner;
pub use format::SampleFormat;
pub(super) use format::looks_like_sample;
pub(crate) use format::refuse_other_kinds;
pub(crate) use lines::{Layout, Line, LineReader};
pub(crate) use spelling::{WordWriter, signed};
pub(crate) use spot::{formula_text, name_text};
