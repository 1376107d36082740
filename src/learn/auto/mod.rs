//! The default learner: several members search in turns, and the hypothesis with the shortest description wins.
//!
//! It learns every language in the limit, because DPAInf does. If the sample contains the characteristic
//! sample of DPAInf's answer, that settles the language, and the other members may only offer a simpler
//! automaton for it.

mod certificate;
mod judge;
mod schedule;
mod team;

pub(crate) use self::certificate::certified_in_any_order;
pub(crate) use self::judge::{Builder, Ranking, best_automaton};
#[cfg(test)]
pub(crate) use self::schedule::SCHEDULE;
pub(crate) use self::team::Team;
