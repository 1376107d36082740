//! The Hanoi Omega-Automata format, versions 1 and 1.1.

mod body;
mod conversions;
mod forc;
mod header;
mod labels;
mod lexer;
mod stream;
mod writer;

pub(crate) use forc::{Family, Role, read_coloured_forc, state_signs};
pub(crate) use stream::{Read, Stream};
pub(super) use writer::cover;
