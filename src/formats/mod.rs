//! Text to values and back: HOA, samples, formulas and Graphviz.

pub(crate) mod dot;
pub(crate) mod encoding;
mod excerpt;
mod foreign;
pub(crate) mod gzip;
pub(crate) mod hoa;
mod infix;
pub(crate) mod ltl;
pub(crate) mod pieces;
mod quoting;
pub(crate) mod sample;
mod source;
#[cfg(test)]
mod tests;

pub use source::Remark;
pub(crate) use source::{Fault, Source, shown};
