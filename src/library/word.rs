//! The public form of a single word.

use std::fmt;
use std::str::FromStr;

use automata::words::Word as Inner;
use automata::{Error, Result};
use samples::finite_trace;
use samples::formats::{answer_in, parse_word};

/// An ultimately periodic word: a spoke, then a cycle that repeats for ever. One without a cycle, such
/// as `req; ack; ...`, is a finite trace, and counts as accepted if some continuation is.
///
/// Each letter is a valuation of [`Word::names`]. A plain letter is the one name that is true. Equal
/// infinite words over the same names compare equal. [`Display`](std::fmt::Display) writes the word
/// as in a sample, and [`str::parse`] reads it.
///
/// ```
/// let word: dpainf::Word = "req & !ack; cycle{ack; ack}".parse()?;
/// assert_eq!((word.spoke(), word.cycle()), (vec![vec!["req"]], vec![vec!["ack"]]));
/// assert_eq!(word.to_string(), "!ack&req; cycle{ack&!req}");
/// # Ok::<(), dpainf::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Word(pub(super) Inner);

impl Word {
    /// A finite trace. Each step lists its true `names` by their indices. If the names `are_plain`
    /// letters, that must be just one.
    ///
    /// ```
    /// let trace = dpainf::Word::finite(&["req", "ack"], false, vec![vec![0], vec![]])?;
    /// assert_eq!(trace.to_string(), "req&!ack; !req&!ack; ...");
    /// # Ok::<(), dpainf::Error>(())
    /// ```
    ///
    /// # Errors
    /// An index is out of range, a name is repeated, or a step is no plain letter.
    pub fn finite(
        names: &[impl AsRef<str>],
        are_plain: bool,
        steps: Vec<Vec<usize>>,
    ) -> Result<Self> {
        finite_trace(names, are_plain, steps).map(Self)
    }

    /// The plain letters, or the propositions.
    pub fn names(&self) -> &[String] {
        self.0.names()
    }

    /// The word as [`Display`](std::fmt::Display) writes it.
    ///
    /// # Errors
    /// The text would be too long to be read again. `Display` can still write it in pieces.
    pub fn to_text(&self) -> Result<String> {
        self.0.to_text()
    }

    /// Whether the word is over plain letters.
    pub fn is_plain(&self) -> bool {
        self.0.is_plain()
    }

    /// Whether it is a finite trace, and so has no cycle.
    pub fn is_finite(&self) -> bool {
        self.0.is_finite()
    }

    /// The true names of each letter before the cycle.
    pub fn spoke(&self) -> Vec<Vec<&str>> {
        self.0.spoke()
    }

    /// The true names of each letter of the shortest cycle.
    pub fn cycle(&self) -> Vec<Vec<&str>> {
        self.0.cycle()
    }

    /// The sign that a `line` of a membership oracle gives to this word, if it is an answer to that. The answer `?`
    /// gives no sign. Of a line that `is_cut_short`, only the sign is looked at.
    pub fn answer_in(&self, line: &str, is_cut_short: bool) -> Option<Option<bool>> {
        answer_in(line, is_cut_short, &self.0)
    }
}

impl fmt::Display for Word {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// Reads a word as in a sample, without its sign. Its names are those that it has, sorted. A `Word` is a single word,
/// so an open letter is its least valuation.
impl FromStr for Word {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        parse_word(text).map(Self)
    }
}
