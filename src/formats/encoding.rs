//! Bytes to text: byte-order marks, UTF-16, legacy code pages and line ends.

use std::io::{self, BufRead};

use encoding_rs::{CoderResult, Decoder, Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// Makes every line end `\n`. Drops byte-order marks, which joining files leaves anywhere, and
/// the end-of-file mark of DOS.
pub(super) fn with_plain_line_ends(text: String) -> String {
    if memchr::memchr3(b'\r', 0xEF, 0x1A, text.as_bytes()).is_none() {
        return text;
    }
    text.replace("\r\n", "\n").replace('\r', "\n").replace(['\u{FEFF}', '\u{1A}'], "")
}

/// Decodes an input as it arrives, so that a stream of automata can be answered in turn.
pub(crate) struct TextReader<R> {
    input: R,
    /// The encoding asked for. A byte-order mark overrides it.
    declared: Option<&'static Encoding>,
    /// `None` while the input reads as UTF-8.
    decoder: Option<Decoder>,
    /// Bytes that are read but not decoded yet.
    pending: Vec<u8>,
    started: bool,
    /// Whether a character beyond ASCII was read as UTF-8.
    seen_utf8: bool,
    after_carriage_return: bool,
    /// Whether the input was not UTF-8, and was taken for Windows-1252 for want of a declaration.
    pub guessed: bool,
}

impl<R: BufRead> TextReader<R> {
    pub fn new(input: R, declared: Option<&'static Encoding>) -> Self {
        Self {
            input,
            declared,
            decoder: None,
            pending: Vec::new(),
            started: false,
            seen_utf8: false,
            after_carriage_return: false,
            guessed: false,
        }
    }

    /// Appends what has arrived to `text`. False at the end of the input.
    pub fn read_more(&mut self, text: &mut String) -> io::Result<bool> {
        let arrived = self.input.fill_buf()?;
        let (count, at_end) = (arrived.len(), arrived.is_empty());
        self.pending.extend_from_slice(arrived);
        self.input.consume(count);
        if !self.started {
            if self.pending.len() < 4 && !at_end {
                return Ok(true);
            }
            self.started = true;
            self.decoder = self.initial_encoding()?.map(Encoding::new_decoder_with_bom_removal);
        }
        let mut piece = self.decode(at_end)?;
        if piece.contains('\0') {
            return Err(invalid("it holds NUL bytes, so it is not a text file"));
        }
        if !piece.is_empty() {
            let ends_in_return = piece.ends_with('\r');
            if std::mem::replace(&mut self.after_carriage_return, ends_in_return)
                && piece.starts_with('\n')
            {
                piece.remove(0);
            }
        }
        text.push_str(&with_plain_line_ends(piece));
        Ok(!at_end)
    }

    fn initial_encoding(&self) -> io::Result<Option<&'static Encoding>> {
        Ok(match self.pending[..] {
            [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => {
                return Err(invalid("it is UTF-32; save it as UTF-8"));
            }
            [0xEF, 0xBB, 0xBF, ..] => Some(UTF_8),
            [0xFF, 0xFE, ..] => Some(UTF_16LE),
            [0xFE, 0xFF, ..] => Some(UTF_16BE),
            _ if self.declared.is_some() => self.declared,
            [1..=0x7F, 0, ..] | [_, _, 1..=0x7F, 0, ..] => Some(UTF_16LE),
            [0, 1..=0x7F, ..] | [_, _, 0, 1..=0x7F, ..] => Some(UTF_16BE),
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
            let chunks = self.pending.utf8_chunks();
            if self.seen_utf8 || chunks.take(1).any(|chunk| !chunk.valid().is_ascii()) {
                return Err(invalid("it mixes UTF-8 with another encoding; save it as UTF-8"));
            }
            self.guessed = true;
        }
        let decoder =
            self.decoder.get_or_insert_with(|| WINDOWS_1252.new_decoder_without_bom_handling());
        let mut piece = String::with_capacity(3 * self.pending.len() + 16);
        let (result, _, malformed) = decoder.decode_to_string(&self.pending, &mut piece, at_end);
        self.pending.clear();
        if malformed || result == CoderResult::OutputFull {
            return Err(invalid(&format!("it is not valid {}", decoder.encoding().name())));
        }
        Ok(piece)
    }
}

fn invalid(cause: &str) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidData, cause)
}
