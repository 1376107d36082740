//! Results in JSON. They are written in pieces, since a word may be too long for memory.

use std::fmt::Display;

use serde::{Serialize, Serializer};

/// A value that goes into JSON as the string that it displays.
pub(super) struct AsString<T>(pub T);

impl<T: Display> Serialize for AsString<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(&self.0)
    }
}
