//! Cuts a stream into the words between its white space, and counts its lines.

use std::io::BufRead;

use automata::text::{Fault, Source};
use automata::{Error, Result};

/// No vector is wider, and this bounds the memory for an input that is no waveform after all.
const LONGEST_TOKEN: usize = 1 << 24;

pub(super) struct Tokens<'a> {
    name: &'a str,
    input: &'a mut dyn BufRead,
    buffer: Vec<u8>,
    /// The last token, as a range of the `buffer`.
    start: usize,
    end: usize,
    /// The line of the last token.
    pub line: usize,
    /// Whether the input has ended directly after the last token, as it does if it was cut off.
    pub is_at_end: bool,
}

impl<'a> Tokens<'a> {
    pub fn new(name: &'a str, input: &'a mut dyn BufRead) -> Self {
        Self { name, input, buffer: Vec::new(), start: 0, end: 0, line: 1, is_at_end: false }
    }

    #[inline]
    pub fn token(&self) -> &[u8] {
        &self.buffer[self.start..self.end]
    }

    pub fn text(&self) -> String {
        String::from_utf8_lossy(self.token()).trim_start_matches('\u{FEFF}').into()
    }

    /// Moves to the next token. False at the end of the input.
    #[inline]
    pub fn advance(&mut self) -> Result<bool> {
        self.start = self.end;
        loop {
            while let Some(&byte) = self.buffer.get(self.start).filter(|&&byte| byte <= b' ') {
                self.line += usize::from(byte == b'\n');
                self.start += 1;
            }
            if let Some(length) = self.buffer[self.start..].iter().position(|&byte| byte <= b' ') {
                self.end = self.start + length;
                return Ok(true);
            }
            if !self.read_more()? {
                self.end = self.buffer.len();
                self.is_at_end = true;
                return Ok(self.start < self.end);
            }
        }
    }

    /// What has been read and comes after the last token.
    pub fn unread(&self) -> &[u8] {
        &self.buffer[self.end..]
    }

    /// Moves past so many unread `bytes`, which have so many `line_ends`.
    pub fn skip(&mut self, bytes: usize, line_ends: usize) {
        self.end += bytes;
        self.start = self.end;
        self.line += line_ends;
    }

    #[cold]
    fn read_more(&mut self) -> Result<bool> {
        self.buffer.drain(..self.start);
        self.start = 0;
        self.end = 0;
        if self.buffer.len() > LONGEST_TOKEN {
            return Err(self.error(Fault::new(
                0,
                format!("a word is over the limit of {LONGEST_TOKEN} bytes"),
            )));
        }
        let arrived =
            self.input.fill_buf().map_err(|cause| Error::cannot_read(self.name, cause))?;
        let count = arrived.len().min(1 << 18);
        self.buffer.extend_from_slice(&arrived[..count]);
        self.input.consume(count);
        Ok(count > 0)
    }

    /// The tokens up to the next `$end`.
    pub fn until_end(&mut self) -> Result<Vec<String>> {
        /// The rest of a long comment is not kept.
        const MOST_KEPT: usize = 64;
        let line = self.line;
        let mut texts = Vec::new();
        while self.advance()? {
            if self.token() == b"$end" {
                return Ok(texts);
            }
            texts.extend((texts.len() < MOST_KEPT).then(|| self.text()));
        }
        Err(Source::line(self.name, "", line).error(Fault::new(0, "this section has no `$end`")))
    }

    /// The error for a `fault` at the last token.
    pub fn error(&self, fault: Fault) -> Error {
        Source::line(self.name, &self.text(), self.line).error(fault)
    }
}
