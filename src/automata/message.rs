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
#[macro_export]
macro_rules! message {
    ($($piece:expr),+ $(,)?) => {
        $crate::Message::default()$(.followed_by($piece))+
    };
}

impl Message {
    /// The words for the option with this `name`.
    pub fn option(name: &'static str) -> Self {
        let text = format!("{INTRODUCTION}{name}`");
        Self { options: vec![(name, 0..text.len())], text }
    }

    /// Up to so many `characters` of a user's `text`, which may be too long to spell whole.
    pub fn abridged(text: impl fmt::Display, characters: usize) -> Self {
        abridged(text, characters).into()
    }

    /// The beginning of a user's `text` in quotes, without its control characters.
    pub fn quoted(text: impl fmt::Display) -> Self {
        shown(&abridged(text, SHOWN_CHARACTERS)).into()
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

/// How much of a word a message shows.
pub const SHOWN_CHARACTERS: usize = 200;

/// Up to so many `characters` of `text` for a message. The rest is never spelled.
pub fn abridged(text: impl fmt::Display, characters: usize) -> String {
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

/// Users' text for a message: quoted, and cut short if it is long.
pub fn shown(text: &str) -> String {
    let mut characters = text.chars().map(printable);
    let beginning: String = characters.by_ref().take(60).collect();
    format!("`{beginning}{}`", if characters.next().is_some() { "…" } else { "" })
}

pub fn printable(character: char) -> char {
    match character {
        '\t' | '\n' => ' ',
        _ if character.is_control() => char::REPLACEMENT_CHARACTER,
        _ => character,
    }
}
