//! The Hanoi Omega-Automata format, versions 1 and 1.1.

mod body;
mod conversions;
mod family;
mod header;
mod labels;
mod lexer;
mod many_letters;
mod roles;
mod stream;
mod writer;

pub(crate) use family::{Family, Kind, Part};
pub(crate) use roles::Role;
pub(crate) use stream::{Read, Stream, starts_as_rules};
pub(crate) use writer::{Marks, cover};
