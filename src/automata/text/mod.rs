//! What all readers and writers of text share: encodings, faults with their places, quoting, and infix notation.

pub(crate) mod encoding;
pub(crate) mod gzip;
mod infix;
mod json;
pub(crate) mod pieces;
mod propositions;
mod quoting;
mod scan;
mod source;
mod word_writer;

pub use self::encoding::{Encoding, TextReader, declared_in_xml, read_text};
pub use self::gzip::unpacked;
pub use self::infix::{Infix, Symbol};
pub(crate) use self::infix::{push_cover, write_cover};
pub use self::json::{Members, bad_json, parse};
pub use self::pieces::{Gathering, collected, write_json};
pub use self::propositions::{binary, formula_text, keyword, name_text};
pub use self::quoting::{quoted, quoted_part, unescaped};
pub use self::scan::{after_keyword, content_lines, find_unquoted, is_letter, next_line, tokens};
pub(crate) use self::source::line_ends;
pub use self::source::{Fault, Parsed, Remark, Source, offset_in};
pub use self::word_writer::{WordWriter, signed};
