//! Bytes to text: byte-order marks, UTF-16 and legacy code pages.

use std::io::{self, BufRead, Read};

use encoding_rs::{CoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use oem_cp::code_table::DECODING_TABLE_CP_MAP as DOS_TABLES;

use crate::automata::error::{Error, Result};
use crate::automata::limits::{MAX_INPUT_BYTES, check_input_size};

/// How to read an input that is not UTF-8.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum CodePage {
    Web(&'static Encoding),
    /// By its number.
    Dos(u16),
}

impl CodePage {
    /// Takes the names of the web, and those of Python and iconv such as `cp850` or `mac_roman`.
    pub fn named(name: &str) -> Option<Self> {
        let name = name.trim().to_ascii_lowercase().replace('_', "-");
        let bare = name.trim_end_matches("-sig").replace('-', "");
        let web = |label: &str| Encoding::for_label_no_replacement(label.as_bytes()).map(Self::Web);
        let numbered = || {
            let number = bare.trim_start_matches(char::is_alphabetic).parse().ok()?;
            let is_code_page =
                ["cp", "ibm", "ms", "oem", "windows"].iter().any(|p| bare.starts_with(p));
            let dos = || DOS_TABLES.get(&number).map(|_| Self::Dos(number));
            let known = codepage::to_encoding_no_replacement(number).map(Self::Web).or_else(dos);
            known.filter(|_| is_code_page)
        };
        let other = match bare.as_str() {
            "macroman" => "macintosh",
            "maccyrillic" => "x-mac-cyrillic",
            "shiftjis" => "sjis",
            "utf16le" => "utf-16le",
            "utf16be" => "utf-16be",
            bare => bare,
        };
        web(&name).or_else(|| web(other)).or_else(numbered)
    }

    fn decoder(self) -> Decoder {
        match self {
            Self::Web(encoding) => Decoder::Web(encoding.new_decoder_with_bom_removal()),
            Self::Dos(number) => Decoder::Dos(number),
        }
    }
}

enum Decoder {
    Web(encoding_rs::Decoder),
    Dos(u16),
}

impl Decoder {
    fn decode(&mut self, bytes: &[u8], at_end: bool) -> io::Result<String> {
        match self {
            Self::Web(decoder) => {
                let mut piece = String::with_capacity(3 * bytes.len() + 16);
                let (result, _, malformed) = decoder.decode_to_string(bytes, &mut piece, at_end);
                if malformed || result == CoderResult::OutputFull {
                    return Err(invalid(&format!("it is not valid {}", decoder.encoding().name())));
                }
                Ok(piece)
            }
            Self::Dos(number) => DOS_TABLES
                .get(number)
                .and_then(|table| table.decode_string_checked(bytes))
                .ok_or_else(|| invalid(&format!("it is not valid cp{number}"))),
        }
    }
}

/// All of an `input` that messages call `name`, unless it is over the limit.
pub(crate) fn all_bytes(name: &str, input: impl Read) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    input
        .take(MAX_INPUT_BYTES as u64 + 1)
        .read_to_end(&mut bytes)
        .map_err(|cause| Error::cannot_read(name, cause))?;
    check_input_size(name, "it", bytes.len())?;
    bytes.shrink_to_fit();
    Ok(bytes)
}

/// The text of a whole input, and whether it was taken for Windows-1252 for want of a declaration.
pub(crate) fn decoded(bytes: Vec<u8>, declared: Option<CodePage>) -> io::Result<(String, bool)> {
    let is_ordinary = memchr::memchr2(0, ESCAPE, &bytes).is_none();
    let bytes = match String::from_utf8(bytes) {
        Ok(text) if is_ordinary => return Ok((text, false)),
        Ok(text) => text.into_bytes(),
        Err(error) => error.into_bytes(),
    };
    let mut reader = TextReader::new(&bytes[..], declared);
    let mut text = String::new();
    while reader.read_more(&mut text)? {}
    text.shrink_to_fit();
    Ok((text, reader.guessed))
}

pub(crate) fn guess_warning(name: &str) -> String {
    format!(
        "{name} is not UTF-8 and was read as Windows-1252; the option `encoding` names another code page"
    )
}

/// ISO-2022-JP switches by this byte, and is all ASCII otherwise.
const ESCAPE: u8 = 0x1B;

/// Decodes an input as it arrives, so that a stream of automata can be answered in turn.
pub(crate) struct TextReader<R> {
    input: R,
    /// For an input that is not UTF-8. A byte-order mark overrides it.
    declared: Option<CodePage>,
    /// `None` while the input reads as UTF-8.
    decoder: Option<Decoder>,
    /// Bytes that are read but not decoded yet.
    pending: Vec<u8>,
    started: bool,
    /// Whether a character beyond ASCII was read as UTF-8.
    seen_utf8: bool,
    /// Whether the input was not UTF-8, and was taken for Windows-1252 for want of a declaration.
    pub guessed: bool,
}

impl<R: BufRead> TextReader<R> {
    pub fn new(input: R, declared: Option<CodePage>) -> Self {
        Self {
            input,
            declared,
            decoder: None,
            pending: Vec::new(),
            started: false,
            seen_utf8: false,
            guessed: false,
        }
    }

    /// Appends what has arrived to `text`. False at the end of the input.
    pub fn read_more(&mut self, text: &mut String) -> io::Result<bool> {
        let arrived = self.input.fill_buf()?;
        let count = arrived.len();
        let at_end = arrived.is_empty();
        self.pending.extend_from_slice(arrived);
        self.input.consume(count);
        if !self.started {
            if self.pending.len() < 4 && !at_end {
                return Ok(true);
            }
            self.started = true;
            self.decoder = self.initial_encoding()?.map(|known| CodePage::Web(known).decoder());
        }
        let piece = self.decode(at_end)?;
        if piece.contains('\0') {
            return Err(invalid("it holds NUL bytes, so it is not a text file"));
        }
        text.push_str(&piece);
        Ok(!at_end)
    }

    /// An encoding that the first bytes show, even if they could be read as UTF-8.
    fn initial_encoding(&self) -> io::Result<Option<&'static Encoding>> {
        let has_controls = || memchr::memchr2(0, ESCAPE, &self.pending).is_some();
        Ok(match (&self.pending[..], self.declared) {
            ([0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..], _) => {
                return Err(invalid("it is UTF-32; save it as UTF-8"));
            }
            ([0xEF, 0xBB, 0xBF, ..], _) => Some(UTF_8),
            ([0xFF, 0xFE, ..], _) => Some(UTF_16LE),
            ([0xFE, 0xFF, ..], _) => Some(UTF_16BE),
            (_, Some(CodePage::Web(wide))) if !wide.is_ascii_compatible() && has_controls() => {
                Some(wide)
            }
            ([1..=0x7F, 0, ..] | [_, _, 1..=0x7F, 0, ..], _) => Some(UTF_16LE),
            ([0, 1..=0x7F, ..] | [_, _, 0, 1..=0x7F, ..], _) => Some(UTF_16BE),
            _ => None,
        })
    }

    fn decode(&mut self, at_end: bool) -> io::Result<String> {
        if self.decoder.is_none() {
            let valid = match std::str::from_utf8(&self.pending) {
                Ok(_) => Some(self.pending.len()),
                Err(cut) if cut.error_len().is_none() && !at_end => Some(cut.valid_up_to()),
                Err(_) => None,
            };
            if let Some(valid) = valid {
                let rest = self.pending.split_off(valid);
                let bytes = std::mem::replace(&mut self.pending, rest);
                self.seen_utf8 |= !bytes.is_ascii();
                return String::from_utf8(bytes).map_err(io::Error::other);
            }
            // In an Asian code page, some characters are valid UTF-8 by chance.
            let starts_as_utf8 = self.pending.utf8_chunks().take(1).any(|c| !c.valid().is_ascii());
            if self.seen_utf8 || (starts_as_utf8 && self.declared.is_none()) {
                return Err(invalid("it mixes UTF-8 with another encoding; save it as UTF-8"));
            }
            self.guessed = self.declared.is_none();
        }
        let code_page = self.declared.unwrap_or(CodePage::Web(WINDOWS_1252));
        let decoder = self.decoder.get_or_insert_with(|| code_page.decoder());
        decoder.decode(&std::mem::take(&mut self.pending), at_end)
    }
}

fn invalid(cause: &str) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidData, cause)
}
