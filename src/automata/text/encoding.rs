//! Bytes to text.
//!
//! Text is UTF-8, unless a byte-order mark or an XML declaration says otherwise. Nothing is guessed: for any other
//! input, the user names the encoding. That name leaves valid UTF-8 alone, since a command often reads what another
//! has written beside the user's own files.

use std::io::{BufRead, Read};

use encoding_rs::CoderResult;
use oem_cp::code_table::DECODING_TABLE_CP_MAP as DOS_TABLES;
use quick_xml::events::Event;

use crate::error::{Error, Result};
use crate::limits::{MAX_INPUT_BYTES, check_input_size};
use crate::message::Message;

/// How to read an input that is not UTF-8.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoding(CodePage);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum CodePage {
    Web(&'static encoding_rs::Encoding),
    /// By its number.
    Dos(u16),
}

impl Encoding {
    /// Takes the names of the web, and those of Python and iconv such as `cp850` or `mac_roman`.
    pub fn named(name: &str) -> Option<Self> {
        let name = name.trim().to_ascii_lowercase().replace('_', "-");
        let bare = name.trim_end_matches("-sig").replace('-', "");
        let web = |label: &str| {
            encoding_rs::Encoding::for_label_no_replacement(label.as_bytes()).map(CodePage::Web)
        };
        let numbered = || {
            let number = bare.trim_start_matches(char::is_alphabetic).parse().ok()?;
            let is_code_page =
                ["cp", "ibm", "ms", "oem", "windows"].iter().any(|p| bare.starts_with(p));
            let dos = || DOS_TABLES.get(&number).map(|_| CodePage::Dos(number));
            let known =
                codepage::to_encoding_no_replacement(number).map(CodePage::Web).or_else(dos);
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
        web(&name).or_else(|| web(other)).or_else(numbered).map(Self)
    }

    fn includes_ascii(self) -> bool {
        !matches!(self.0, CodePage::Web(web) if !web.is_ascii_compatible())
    }

    fn decoder(self) -> Decoder {
        match self.0 {
            CodePage::Web(encoding) => Decoder::Web(encoding.new_decoder()),
            CodePage::Dos(number) => Decoder::Dos(number),
        }
    }
}

enum Decoder {
    Web(encoding_rs::Decoder),
    Dos(u16),
}

impl Decoder {
    fn decode(&mut self, bytes: &[u8], at_end: bool) -> Result<String, Message> {
        match self {
            Self::Web(decoder) => {
                let mut piece = String::with_capacity(3 * bytes.len() + 16);
                let (result, _, malformed) = decoder.decode_to_string(bytes, &mut piece, at_end);
                if malformed || result == CoderResult::OutputFull {
                    return Err(format!("it is not valid {}", decoder.encoding().name()).into());
                }
                Ok(piece)
            }
            Self::Dos(number) => DOS_TABLES
                .get(number)
                .and_then(|table| table.decode_string_checked(bytes))
                .ok_or_else(|| format!("it is not valid cp{number}").into()),
        }
    }
}

/// All of an `input` that messages call `name`, unless it is over the limit.
fn all_bytes(name: &str, input: impl Read) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    input
        .take(MAX_INPUT_BYTES as u64 + 1)
        .read_to_end(&mut bytes)
        .map_err(|cause| Error::cannot_read(name, cause))?;
    check_input_size(name, "it", bytes.len())?;
    bytes.shrink_to_fit();
    Ok(bytes)
}

/// The text of a whole `input` that messages call `name`.
pub fn read_text(name: &str, input: impl Read, named: Option<Encoding>) -> Result<String> {
    let bytes = match String::from_utf8(all_bytes(name, input)?) {
        Ok(text) if is_ordinary(text.as_bytes()) => return Ok(text),
        Ok(text) => text.into_bytes(),
        Err(error) => error.into_bytes(),
    };
    let mut reader = TextReader::new(name, &bytes[..], declared_in_xml(&bytes).or(named));
    let mut text = String::new();
    while reader.read_more(&mut text)? {}
    text.shrink_to_fit();
    Ok(text)
}

/// The encoding other than UTF-8 that the declaration at the `start` of an XML file names.
pub fn declared_in_xml(start: &[u8]) -> Option<Encoding> {
    let Event::Decl(declaration) = quick_xml::Reader::from_reader(start).read_event().ok()? else {
        return None;
    };
    let name = declaration.encoding()?.ok()?;
    Encoding::named(&name).filter(|named| named.0 != CodePage::Web(encoding_rs::UTF_8))
}

/// Text in UTF-16 or in ISO-2022-JP can be valid UTF-8 too, but then it has one of these control characters.
fn is_ordinary(bytes: &[u8]) -> bool {
    const ESCAPE: u8 = 0x1B;
    memchr::memchr2(0, ESCAPE, bytes).is_none()
}

/// Decodes an input as it arrives, so that a stream of automata can be answered in turn.
pub struct TextReader<R> {
    name: String,
    input: R,
    /// For an input that is not UTF-8.
    named: Option<Encoding>,
    /// `None` while the input reads as UTF-8.
    decoder: Option<Decoder>,
    /// Bytes that are read but not decoded yet.
    pending: Vec<u8>,
    has_started: bool,
    /// Whether all text so far was ASCII, so that it may yet turn out to have another encoding.
    is_ascii: bool,
}

impl<R: BufRead> TextReader<R> {
    pub fn new(name: &str, input: R, named: Option<Encoding>) -> Self {
        Self {
            name: name.into(),
            input,
            named,
            decoder: None,
            pending: Vec::new(),
            has_started: false,
            is_ascii: true,
        }
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    /// Appends what has arrived to `text`. False at the end of the input.
    pub fn read_more(&mut self, text: &mut String) -> Result<bool> {
        let arrived =
            self.input.fill_buf().map_err(|cause| Error::cannot_read(&self.name, cause))?;
        let count = arrived.len();
        self.pending.extend_from_slice(arrived);
        self.input.consume(count);
        let piece =
            self.decoded(count == 0).map_err(|cause| Error::cannot_read(&self.name, cause))?;
        if piece.contains('\0') {
            let cause = "it holds NUL bytes, so it is not a text file, or it is in UTF-16; the option `encoding` utf-16le or utf-16be reads UTF-16";
            return Err(Error::cannot_read(&self.name, cause));
        }
        text.push_str(&piece);
        Ok(count > 0)
    }

    /// As much of the pending bytes as makes whole characters.
    fn decoded(&mut self, at_end: bool) -> Result<String, Message> {
        /// The first bytes tell whether there is a byte-order mark.
        const TELLING_BYTES: usize = 3;
        if !self.has_started {
            if self.pending.len() < TELLING_BYTES && !at_end {
                return Ok(String::new());
            }
            self.has_started = true;
            let marked = encoding_rs::Encoding::for_bom(&self.pending)
                .map(|(web, _)| Encoding(CodePage::Web(web)));
            let is_unlike_utf8 =
                |named: &Encoding| !named.includes_ascii() && !is_ordinary(&self.pending);
            self.decoder = marked.or(self.named.filter(is_unlike_utf8)).map(Encoding::decoder);
        }
        let decoder = match (&mut self.decoder, whole_characters(&self.pending, at_end)) {
            (Some(decoder), _) => decoder,
            (None, Some(text)) => {
                let text = text.to_owned();
                self.pending.drain(..text.len());
                self.is_ascii &= text.is_ascii();
                return Ok(text);
            }
            (None, None) if !self.is_ascii => {
                return Err("it mixes UTF-8 with another encoding; save it as UTF-8".into());
            }
            (none, None) => {
                let unnamed = "it is not UTF-8; the option `encoding` names its code page, such as windows-1252";
                none.insert(self.named.ok_or(unnamed)?.decoder())
            }
        };
        decoder.decode(&std::mem::take(&mut self.pending), at_end)
    }
}

/// The `bytes` as UTF-8, less a character that is cut off before the end. `None` if they are no UTF-8.
fn whole_characters(bytes: &[u8], at_end: bool) -> Option<&str> {
    match std::str::from_utf8(bytes) {
        Err(cut) if cut.error_len().is_none() && !at_end => {
            std::str::from_utf8(&bytes[..cut.valid_up_to()]).ok()
        }
        whole => whole.ok(),
    }
}
