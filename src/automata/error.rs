//! The one error type of the library.

use std::fmt;

use crate::message;
use crate::message::Message;

pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why an operation gave no result.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// A text is not a valid sample or automaton.
    Input(Box<Diagnostic>),
    /// An argument makes no sense, such as a word with an empty loop.
    Invalid(Message),
    /// The same word was given as positive and as negative, or a positive one begins with a negative trace.
    Contradiction {
        /// The place of the positive word among those given, from 0.
        positive: usize,
        /// The place of the negative word.
        negative: usize,
    },
    /// A construction outgrew a size limit.
    Limit(Message),
    /// No automaton of the requested kind is consistent with the sample.
    RuledOut(Message),
    /// A teacher or a membership oracle has failed, or contradicts what is known.
    Oracle(String),
    /// The caller's cancellation flag was set.
    Cancelled,
}

impl Error {
    /// What has gone wrong, with the options that it is about. [`Display`](fmt::Display) writes the same text.
    pub fn message(&self) -> Message {
        match self {
            Self::Input(fault) => message![
                format!("{}:{}:{}: ", fault.file, fault.line, fault.column),
                fault.messages.0.clone()
            ],
            Self::Invalid(cause) | Self::Limit(cause) => cause.clone(),
            Self::Contradiction { positive, negative } => message![
                format!(
                    "word {positive} is positive and word {negative} is negative, but they are equal or overlap; "
                ),
                "if their letters are open, the option `open_letters` least reads each as one valuation",
            ],
            Self::RuledOut(kind) => message!["the sample rules out ", kind.clone()],
            Self::Oracle(cause) => cause.clone().into(),
            Self::Cancelled => "cancelled".into(),
        }
    }

    /// How to put a faulty input right.
    pub fn hint(&self) -> Option<&Message> {
        if let Self::Input(fault) = self { fault.messages.1.as_ref() } else { None }
    }

    /// Says which automaton or formula the error of a construction is about.
    #[must_use]
    pub fn at(self, place: &str) -> Self {
        match self {
            Self::Limit(cause) => Self::Limit(message![format!("{place}: "), cause]),
            Self::Invalid(cause) => Self::Invalid(message![format!("{place}: "), cause]),
            other => other,
        }
    }

    /// The error for an input with this `name` that cannot be read at all.
    pub fn cannot_read(name: &str, cause: impl Into<Message>) -> Self {
        Self::Invalid(message![format!("cannot read {name}: "), cause])
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.message().fmt(f)
    }
}

impl std::error::Error for Error {}

impl From<Error> for Message {
    fn from(error: Error) -> Self {
        error.message()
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
    pub excerpt: String,
    /// The fault's byte offset in `excerpt`.
    pub caret: usize,
    /// The cause and the hint with their options.
    pub(crate) messages: (Message, Option<Message>),
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}:{}: {}", self.file, self.line, self.column, self.cause)
    }
}
