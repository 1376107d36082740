//! The alphabet that several samples, automata and formulas have together.
//!
//! Plain letters exclude each other, and propositions do not. So a name that comes from elsewhere is never one
//! more plain letter: beside the letters `red` and `green`, the `tick` of a formula may hold together with either.

use super::names::{check_names, places_of};
use crate::error::Result;

pub struct JointAlphabet {
    /// All names, in the order in which they first occur.
    pub names: Vec<String>,
    /// Whether one part has all the names as its plain letters. The others then only speak of those letters.
    pub is_plain: bool,
}

impl JointAlphabet {
    /// Each part has its names, and says whether they are plain letters.
    pub fn of<'a>(parts: impl IntoIterator<Item = (&'a [String], bool)>) -> Result<Self> {
        let joint = Self::of_any_size(parts);
        check_names(&joint.names)?;
        Ok(joint)
    }

    /// Works like [`Self::of`], without the limit on names. Judging a word needs no such limit.
    pub fn of_any_size<'a>(parts: impl IntoIterator<Item = (&'a [String], bool)>) -> Self {
        let mut names = Vec::new();
        let mut most_letters = None;
        for (more, is_plain) in parts {
            let is_new = places_of(more, &names).into_iter().map(|place| place.is_none());
            names.extend(more.iter().zip(is_new).filter(|pair| pair.1).map(|pair| pair.0.clone()));
            most_letters = most_letters.max(is_plain.then_some(more.len()));
        }
        Self { is_plain: most_letters == Some(names.len()), names }
    }
}
