//! What the readers find in a file: headers, signed words whose letters are still text, and remarks.

use automata::limits::MAX_WORD_LENGTH;
use automata::text::{Fault, Parsed, offset_in};
use automata::words::{Letter, Valuation};

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Plain,
    Valuations,
}

#[derive(Clone)]
pub struct Header {
    pub kind: Kind,
    pub names: Vec<String>,
    pub offset: usize,
}

/// A piece of a file, perhaps unescaped, and about where it stands.
#[derive(Clone, Copy)]
pub struct Text<'a> {
    pub offset: usize,
    pub text: &'a str,
}

impl<'a> Text<'a> {
    pub fn within(whole: &str, part: &'a str) -> Self {
        Self { offset: offset_in(whole, part), text: part }
    }

    /// Hands the text to `parse`, whose faults are relative to it.
    pub fn parse<T>(self, parse: impl FnOnce(&'a str) -> Parsed<T>) -> Parsed<T> {
        parse(self.text).map_err(|fault| fault.shifted(self.offset))
    }
}

#[derive(Clone, Copy)]
pub enum Word<'a> {
    /// In the native syntax.
    Whole(Text<'a>),
    /// The plain letters of the spoke, and of the cycle.
    Parts(Text<'a>, Text<'a>),
    /// Columns of 0 and 1, which the file's header names.
    Trace(Text<'a>),
    /// Lists of true propositions, with `|` before the loop.
    Flie(Text<'a>),
    /// An offset, and the spoke and the cycle over the names of the file's header.
    Listed(usize, [&'a [Valuation]; 2]),
}

impl Word<'_> {
    pub fn offset(self) -> usize {
        match self {
            Self::Whole(text) | Self::Parts(_, text) | Self::Trace(text) | Self::Flie(text) => {
                text.offset
            }
            Self::Listed(offset, _) => offset,
        }
    }
}

pub(crate) enum Item<'a> {
    Header(Header),
    /// A word, and whether it is positive.
    Word(bool, Word<'a>),
    /// No trace has this mark for the start of its loop.
    Loopless(usize, &'static str),
    /// Something that is skipped.
    Warning(Fault),
}

/// Takes the items as they are found. A file is read twice, which spares a list of its words.
pub(crate) type Sink<'s> = &'s mut dyn FnMut(Item) -> Parsed<()>;

/// The letters of a spoke and of a cycle. A finite trace has no cycle.
pub(super) type Parts = (Vec<Letter>, Vec<Letter>);

pub(crate) fn empty_loop(offset: usize) -> Fault {
    Fault::new(offset, "the loop is empty")
        .hint("an infinite word repeats at least one letter, and a finite trace ends in `...`")
}

/// Fails once a word has too many `letters`.
pub(crate) fn check_length(letters: usize, offset: usize) -> Parsed<()> {
    if letters <= MAX_WORD_LENGTH {
        return Ok(());
    }
    Err(Fault::new(offset, format!("the word is over the limit of {MAX_WORD_LENGTH} letters")))
}

/// The letters of a finite trace such as `a; b; ...`. Word processors make one character of the dots.
pub(crate) fn before_dots(word: &str) -> Option<&str> {
    word.strip_suffix("...").or(word.strip_suffix('…')).map(str::trim_end)
}
