//! Telling whether a partial system can still fit the sample, and systems that always do.

pub(crate) mod parking;
pub(crate) mod partial;
pub(crate) mod prefix_tree;
pub(crate) mod purity;

pub(crate) use self::parking::{Marking, Parking};
pub(crate) use self::partial::PartialTs;
pub(crate) use self::prefix_tree::{Leaves, Remainder, remainders, separating_tree};
pub(crate) use self::purity::Purity;
