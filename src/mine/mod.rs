//! Rules from good runs.

mod assumption;
mod completion;
mod contrast;
mod events;
mod mined;
mod miners;
mod polishing;
mod property;
pub(crate) mod stepwise;
mod tally;

pub(crate) use self::completion::{completed, conjunction, mined_rivals, translated};
pub(crate) use self::contrast::ContrastMiner;
pub(crate) use self::events::EventMiner;
pub(crate) use self::mined::{Brief, Mined};
pub(crate) use self::miners::Mining;
pub(crate) use self::polishing::with_evidence;
pub(crate) use self::property::Property;
pub use self::property::{Coverage, Evidence, Part};
pub(crate) use self::stepwise::StepwiseMiner;
