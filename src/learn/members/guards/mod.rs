//! The member `guards`: a search over guards, for samples with many propositions or wrong signs.
//!
//! A table over letters can only memorize when nearly every letter is new. Here each state is a
//! short list of rules (`machine`). `annealing` tries `moves` on it, and weighs its `description`
//! against its errors, which the `evaluator` counts on bit `slices` of the words.

mod annealing;
mod description;
mod evaluator;
mod features;
mod guarded;
#[cfg(feature = "lab")]
pub mod kernel;
mod labels;
mod machine;
mod moves;
mod neighbours;
mod rounds;
mod slices;
mod tables;
#[cfg(test)]
mod tests;
mod tuning;

pub(crate) use self::neighbours::neighbours;
pub(crate) use self::rounds::GuardSearch;
