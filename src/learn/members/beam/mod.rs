//! The member `beam`: a beam search over partial transition systems, for tasks with few letters.
//!
//! `rounds` starts searches with several bounds on the states, and `expansion` is one such search.
//! `voting` is a member of its own, for signs that may be wrong.

mod expansion;
pub mod loop_sets;
mod rounds;
mod runs;
mod selection;
mod system;
mod voting;

pub(crate) use self::rounds::BeamSearch;
pub(crate) use self::voting::VotingSearch;
