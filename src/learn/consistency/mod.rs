//! Telling whether a partial system can still fit the sample, and systems that always do.

mod exceptions;
pub(super) mod mending;
pub(crate) mod parking;
pub(crate) mod partial;
pub(crate) mod prefix_tree;
pub(crate) mod purity;
mod shortcuts;
