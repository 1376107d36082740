//! A text in pieces of whole lines.

use std::borrow::Cow;
use std::io::BufRead;

use automata::Result;
use automata::limits::check_input_size;
use automata::text::{Encoding, Source, TextReader};
use readers::as_printed;

pub(super) struct TextPieces<R> {
    reader: TextReader<R>,
    /// What has arrived and is in no piece yet.
    text: String,
    /// The lines of the earlier pieces.
    lines: usize,
    has_ended: bool,
}

impl<R: BufRead> TextPieces<R> {
    pub fn new(name: &str, input: R, encoding: Option<Encoding>) -> Self {
        Self {
            reader: TextReader::new(name, input, encoding),
            text: String::new(),
            lines: 0,
            has_ended: false,
        }
    }

    fn read_more(&mut self) -> Result<()> {
        self.has_ended = !self.reader.read_more(&mut self.text)?;
        check_input_size(self.reader.name(), "it", self.text.len())
    }

    /// Waits until a line has ended that is new, and that is at least so many `bytes` into the text. Returns where the
    /// piece ends. That depends on how the input arrives only if `bytes` is 0, and is then after the last whole line.
    pub fn wait_for(&mut self, bytes: usize, known: usize) -> Result<usize> {
        let mut searched = known.max(bytes);
        loop {
            let fresh = self.text.as_bytes().get(searched..).unwrap_or_default();
            let is_line_end = |&at: &usize| {
                fresh[at] == b'\n'
                    || (fresh[at] == b'\r' && fresh.get(at + 1).is_some_and(|&next| next != b'\n'))
            };
            let end = if bytes == 0 {
                (0..fresh.len()).rfind(is_line_end)
            } else {
                (0..fresh.len()).find(is_line_end)
            };
            match end {
                Some(end) => return Ok(searched + end + 1),
                None if self.has_ended => return Ok(self.text.len()),
                None => searched += fresh.len().saturating_sub(1),
            }
            self.read_more()?;
        }
    }

    /// Whether a piece that has this `end` is the last.
    pub fn is_last(&self, end: usize) -> bool {
        self.has_ended && end == self.text.len()
    }

    /// The piece that has this `end`. It stays, until it is [passed](Self::pass).
    pub fn piece(&self, end: usize) -> Source {
        let mut source =
            Source::after_lines(self.reader.name(), self.text[..end].to_owned(), self.lines);
        if let Cow::Owned(text) = as_printed(&source.text) {
            source.text = text;
        }
        source
    }

    /// Goes past the `piece` that has this `end`, of which only so many bytes were `read`. Returns how many are left.
    pub fn pass(&mut self, end: usize, piece: &Source, read: usize) -> usize {
        self.lines = piece.line_of(read) - 1;
        self.text.replace_range(..end, &piece.text[read..]);
        piece.text.len() - read
    }

    /// All of the text. No piece may have been passed.
    pub fn into_whole(mut self) -> Result<Source> {
        while !self.has_ended {
            self.read_more()?;
        }
        Ok(Source::new(self.reader.name(), self.text))
    }
}
