//! Texts that come in pieces, and may be too long to hold.

use std::fmt::{self, Display, Write};
use std::io;

use serde::Serialize;

use crate::error::{Error, Result};
use crate::limits::MAX_INPUT_BYTES;
use crate::message;

/// Hands each piece of a text to a function.
struct Pieces<F>(F);

impl<F: FnMut(&str) -> fmt::Result> Write for Pieces<F> {
    fn write_str(&mut self, piece: &str) -> fmt::Result {
        self.0(piece)
    }
}

/// Writes `value` as JSON with a line for each item. Its strings need not fit into memory.
pub fn write_json(f: &mut fmt::Formatter, value: &impl Serialize) -> fmt::Result {
    struct Bytes<'a, 'f>(&'a mut fmt::Formatter<'f>);

    impl io::Write for Bytes<'_, '_> {
        fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
            let piece = str::from_utf8(bytes).map_err(io::Error::other)?;
            self.0.write_str(piece).map(|()| bytes.len()).map_err(io::Error::other)
        }

        fn flush(&mut self) -> io::Result<()> {
            Ok(())
        }
    }

    serde_json::to_writer_pretty(Bytes(f), value).map_err(|_| fmt::Error)
}

/// All of `text`, unless it is longer than an input may be or than memory allows.
pub fn collected(text: impl Display) -> Result<String> {
    let mut whole = String::new();
    let keep = |piece: &str| {
        let fits =
            whole.len() + piece.len() <= MAX_INPUT_BYTES && whole.try_reserve(piece.len()).is_ok();
        fits.then(|| whole.push_str(piece)).ok_or(fmt::Error)
    };
    let too_long = |_| {
        Error::Limit(message![
            format!("the text is over the limit of {MAX_INPUT_BYTES} bytes; "),
            "the option `variables` keeps less of a trace"
        ])
    };
    write!(Pieces(keep), "{text}").map_err(too_long)?;
    Ok(whole)
}

/// Gathers small pieces, since each call of a formatter costs far more than a byte.
pub struct Gathering<'a, 'f> {
    bytes: String,
    out: &'a mut fmt::Formatter<'f>,
}

impl<'a, 'f> Gathering<'a, 'f> {
    pub fn new(out: &'a mut fmt::Formatter<'f>) -> Self {
        Self { bytes: String::new(), out }
    }

    pub fn flush(&mut self) -> fmt::Result {
        self.out.write_str(&self.bytes)?;
        self.bytes.clear();
        Ok(())
    }
}

impl fmt::Write for Gathering<'_, '_> {
    #[inline]
    fn write_str(&mut self, piece: &str) -> fmt::Result {
        match *piece.as_bytes() {
            [] => {}
            [ascii] => self.bytes.push(char::from(ascii & 0x7F)),
            _ => self.bytes.push_str(piece),
        }
        if self.bytes.len() < 1 << 16 { Ok(()) } else { self.flush() }
    }
}
