//! The Hanoi Omega-Automata format, versions 1 and 1.1.

mod body;
mod bracketed;
mod conversions;
mod dot;
mod family;
mod header;
mod labels;
mod lexer;
mod many_letters;
mod roles;
mod speller;
mod stream;
mod writer;

pub use self::dot::{Picture, graph};
pub use self::family::{Family, Kind, Part};
pub use self::roles::Role;
pub use self::speller::Speller;
pub use self::stream::{Read, Stream, VERDICTS, only_automaton};
pub use self::writer::Marks;
