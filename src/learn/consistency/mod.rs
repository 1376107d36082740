//! Telling whether a partial transition system can still fit the sample, and systems that always do.
//!
//! DPAInf and Sprout grow a `partial` system one transition at a time. The run of each word waits in the `parking` at the
//! first transition that is missing, so a new transition moves only the runs that wait for it. `purity` tells whether
//! loops of both signs share a component. If growing fails, a `prefix_tree` fits any sample.

pub(crate) mod parking;
pub(crate) mod partial;
pub(crate) mod prefix_tree;
pub(crate) mod purity;

pub(crate) use self::parking::{Marking, Parking};
pub(crate) use self::partial::PartialTs;
pub(crate) use self::prefix_tree::{Leaves, Remainder, remainders, separating_tree};
pub(crate) use self::purity::Purity;
