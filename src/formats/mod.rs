//! Text to values and back: HOA, samples and Graphviz.

pub(crate) mod dot;
pub(crate) mod encoding;
pub(crate) mod hoa;
mod infix;
pub(crate) mod sample;
mod source;

pub(crate) use source::Source;
