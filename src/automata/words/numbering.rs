//! Numbers for values, in the order in which they first came.

/// An insertion-ordered set, so that no result depends on the order of a hash map.
pub type Numbering<T> = indexmap::IndexSet<T, rustc_hash::FxBuildHasher>;
