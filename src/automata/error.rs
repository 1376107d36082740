//! The one error type of the library.

use std::fmt;

/// How much of a word a message shows.
pub(crate) const SHOWN_CHARACTERS: usize = 200;

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;

/// Why an operation gave no result.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A text is not a valid sample or automaton.
    #[error("{0}")]
    Input(Box<Diagnostic>),
    /// An argument makes no sense, such as a word with an empty loop.
    #[error("{0}")]
    Invalid(String),
    /// The same word was given as positive and as negative, or a positive one begins with a negative trace.
    #[error(
        "word {positive} is positive and word {negative} is negative, but they are equal or overlap; \
         if their letters are open, the option `open_letters` least reads each as one valuation"
    )]
    Contradiction {
        /// The place of the positive word among those given, from 0.
        positive: usize,
        /// The place of the negative word.
        negative: usize,
    },
    /// A construction outgrew a size limit.
    #[error("{0}")]
    Limit(String),
    /// No automaton of the requested kind is consistent with the sample.
    #[error("the sample rules out {0}")]
    RuledOut(String),
    /// A teacher or a membership oracle has failed, or contradicts what is known.
    #[error("{0}")]
    Oracle(String),
    /// The caller's cancellation flag was set.
    #[error("cancelled")]
    Cancelled,
}

impl Error {
    /// Says which automaton an error of a construction is about.
    pub(crate) fn at(self, place: &str) -> Self {
        match self {
            Self::Limit(cause) => Self::Limit(format!("{place}: {cause}")),
            Self::Invalid(cause) => Self::Invalid(format!("{place}: {cause}")),
            other => other,
        }
    }

    pub(crate) fn cannot_read(name: &str, cause: impl fmt::Display) -> Self {
        Self::Invalid(format!("cannot read {name}: {cause}"))
    }
}

/// A fault in a text, with its place.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    /// The name of the input.
    pub file: String,
    /// The line, from 1.
    pub line: usize,
    /// The column in characters, from 1.
    pub column: usize,
    /// What is wrong.
    pub cause: String,
    /// How to put it right.
    pub hint: Option<String>,
    /// The part of the line around the fault.
    pub(crate) excerpt: String,
    /// The fault's byte offset in `excerpt`.
    pub(crate) caret: usize,
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}:{}: {}", self.file, self.line, self.column, self.cause)
    }
}

/// Up to so many `characters` of `text` for a message. The rest is never spelled.
pub(crate) fn abridged(text: impl fmt::Display, characters: usize) -> String {
    struct Beginning(String, usize);
    impl fmt::Write for Beginning {
        fn write_char(&mut self, character: char) -> fmt::Result {
            self.1 = self.1.checked_sub(1).ok_or(fmt::Error)?;
            self.0.push(character);
            Ok(())
        }

        fn write_str(&mut self, piece: &str) -> fmt::Result {
            piece.chars().try_for_each(|character| self.write_char(character))
        }
    }
    let mut beginning = Beginning(String::new(), characters);
    let is_whole = fmt::write(&mut beginning, format_args!("{text}")).is_ok();
    beginning.0 + if is_whole { "" } else { "…" }
}
