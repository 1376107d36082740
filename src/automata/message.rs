//! The text of an error or a remark, with the options that it is about.
//!
//! A library and a command call an option by different names: `max_states` here is `--max-states` there. So a message
//! keeps its options as data, and whoever shows it spells them. Text from a user's files is never taken for one.

use std::fmt;
use std::ops::{Deref, Range};

/// How our own sentences bring in the name of an option.
const INTRODUCTION: &str = "the option `";

/// A sentence for the user. It reads as a `str`, in which an option is written as "the option `max_states`".
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Message {
    text: String,
    /// The name of each option, and the words of the text that stand for it.
    options: Vec<(&'static str, Range<usize>)>,
}

/// A [`Message`] of several pieces. A literal piece may name options, and a `String` is plain text.
macro_rules! message {
    ($($piece:expr),+ $(,)?) => {
        $crate::automata::Message::default()$(.followed_by($piece))+
    };
}
pub(crate) use message;

impl Message {
    /// The words for the option with this `name`.
    pub fn option(name: &'static str) -> Self {
        let text = format!("{INTRODUCTION}{name}`");
        Self { options: vec![(name, 0..text.len())], text }
    }

    /// This message, and then `more`.
    #[must_use]
    pub fn followed_by(mut self, more: impl Into<Self>) -> Self {
        let Self { text, options } = more.into();
        let length = self.text.len();
        let shifted =
            |(name, words): (_, Range<usize>)| (name, length + words.start..length + words.end);
        self.options.extend(options.into_iter().map(shifted));
        self.text += &text;
        self
    }

    /// The names of the options that it is about, as the fields of the library have them.
    pub fn options(&self) -> impl Iterator<Item = &'static str> {
        self.options.iter().map(|(name, _)| *name)
    }

    /// The text with another `spelling` for each option, such as the flag of a program.
    pub fn with_options_as(&self, spelling: impl Fn(&str) -> String) -> String {
        let mut text = String::new();
        let mut done = 0;
        for (name, words) in &self.options {
            text += &self.text[done..words.start];
            text += &spelling(name);
            done = words.end;
        }
        text + &self.text[done..]
    }
}

/// A sentence that stands in the source code, where "the option `name`" is an option.
impl From<&'static str> for Message {
    fn from(sentence: &'static str) -> Self {
        let option_at = |(start, _): (usize, &str)| {
            let (name, _) = sentence[start + INTRODUCTION.len()..].split_once('`')?;
            Some((name, start..start + INTRODUCTION.len() + name.len() + 1))
        };
        let options = sentence.match_indices(INTRODUCTION).filter_map(option_at).collect();
        Self { text: sentence.into(), options }
    }
}

/// Plain text, which may come from a user.
impl From<String> for Message {
    fn from(text: String) -> Self {
        Self { text, options: Vec::new() }
    }
}

impl From<std::io::Error> for Message {
    fn from(error: std::io::Error) -> Self {
        error.to_string().into()
    }
}

impl From<Message> for String {
    fn from(message: Message) -> Self {
        message.text
    }
}

impl Deref for Message {
    type Target = str;

    fn deref(&self) -> &str {
        &self.text
    }
}

impl PartialEq<&str> for Message {
    fn eq(&self, other: &&str) -> bool {
        self.text == *other
    }
}

impl fmt::Display for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}
