//! A search over guards, for samples with many propositions or wrong signs.
//!
//! A table over letters can only memorize when nearly every letter is new. Here each state is a
//! short list of rules (`machine`). `annealing` tries `moves` on it, and weighs its `description`
//! against its errors, which the `evaluator` counts on bit `slices` of the words.

mod annealing;
mod description;
mod evaluator;
mod features;
mod labels;
mod lanes;
mod machine;
mod moves;
mod neighbours;
mod slices;
mod speed;
mod tables;
#[cfg(test)]
mod tests;

pub(super) use annealing::{Annealed, Schedule, Scored, anneal};
pub(super) use description::bits_of;
pub(super) use features::Features;
pub(super) use machine::{Atoms, Machine, members};
pub(super) use neighbours::Neighbourhood;
pub(super) use slices::{Slices, Word};
pub(super) use speed::speeds;
