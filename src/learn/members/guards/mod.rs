//! The member `guards`: a search over guards, for samples with many propositions or wrong signs.
//!
//! A table over letters can only memorize when nearly every letter is new. Here each state is a
//! short list of rules (`machine`). `annealing` tries `moves` on it, and weighs its `description`
//! against its errors, which the `evaluator` counts on bit `slices` of the words.

pub(crate) mod annealing;
mod description;
pub(crate) mod evaluator;
pub(crate) mod features;
mod guarded;
mod labels;
pub(crate) mod machine;
mod moves;
mod neighbours;
mod rounds;
pub(crate) mod slices;
mod tables;
#[cfg(test)]
mod tests;
mod tuning;

pub(crate) use self::neighbours::neighbours;
pub(crate) use self::rounds::GuardSearch;
