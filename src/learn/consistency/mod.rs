//! Telling whether a partial system can still fit the sample, and systems that always do.

pub(crate) mod parking;
pub(crate) mod partial;
pub(crate) mod prefix_tree;
pub(crate) mod purity;
