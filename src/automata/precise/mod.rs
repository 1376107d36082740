//! The constructions of sections 3 and 4 of the paper: precise families of weak priority mappings,
//! their join, and families of right congruences.

mod canonical;
mod colouring;
mod forc;
mod fwpm;
mod join;
mod leading;
#[cfg(test)]
mod tests;

pub use self::forc::{Forc, Progress};
pub use self::fwpm::{ColouredWord, Fwpm};
pub use self::leading::Language;
