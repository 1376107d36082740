//! Text to values and back: HOA, samples, formulas and Graphviz.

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

pub use self::encoding::Encoding;
pub(crate) use self::encoding::{TextReader, declared_in_xml, read_text};
pub(crate) use self::gzip::unpacked;
pub(crate) use self::infix::{Infix, Symbol, write_cover};
pub(crate) use self::json::{Members, bad_json, parse};
pub(crate) use self::pieces::{Gathering, collected, write_json};
pub(crate) use self::propositions::{binary, formula_text, keyword, name_text};
pub(crate) use self::quoting::{quoted, quoted_part, unescaped};
pub(crate) use self::scan::{
    after_keyword, content_lines, find_unquoted, is_letter, next_line, tokens,
};
pub use self::source::Remark;
pub(crate) use self::source::{Fault, Parsed, Source, line_ends, offset_in};
pub(crate) use self::word_writer::{WordWriter, signed};
