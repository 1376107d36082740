//! Spelling words. They are written in pieces, since a short word over long names can take gigabytes.

use std::borrow::Cow;
use std::fmt::{self, Display, Write};

use unicode_normalization::char::canonical_combining_class;
use unicode_normalization::{IsNormalized, is_nfc_quick};

use super::infix::write_cover;
use super::pieces::collected;
use super::propositions::name_text;
use super::quoting::quoted;
use super::scan::is_letter;
use super::source::STRAY_MARKS;
use crate::error::{Error, Result};
use crate::message::shown;
use crate::words::{Alphabet, Cube, Example, Label, Lasso, Letter, Valuation, Word, composed};

/// Letters beyond so many bytes of text are spelled anew each time.
const KEPT_BYTES: usize = 32 << 20;

#[derive(Clone, Copy, PartialEq)]
enum Style {
    /// `ab(ba)^w`
    Characters,
    /// `req ack (idle)^w`
    Names,
    /// `a&!b; cycle{b}`
    Formulas,
}

enum Spelling {
    Text(String),
    Valuation(Valuation),
    Cover(Vec<Cube>),
}

/// Spells words in the native syntax.
pub struct WordWriter {
    style: Style,
    /// As they stand in a header.
    names: Vec<String>,
    letters: Vec<Spelling>,
}

/// Whether `name` is read back as it is without quotes.
fn is_bare(name: &str) -> bool {
    let survives = |character| is_letter(character) && !STRAY_MARKS.contains(&character);
    !name.is_empty() && name.chars().all(survives) && composed(name) == name
}

/// Whether `name` needs no space beside it. An accent would merge or swap with what it follows.
fn is_character(name: &str) -> bool {
    let stays_apart = |character| {
        canonical_combining_class(character) == 0
            && is_nfc_quick(std::iter::once(character)) == IsNormalized::Yes
    };
    name.chars().count() == 1 && is_bare(name) && name.chars().all(stays_apart)
}

fn plain_text(name: &str) -> String {
    if is_bare(name) { name.to_owned() } else { quoted(name) }
}

fn check_writable(names: &[String]) -> Result<()> {
    match names.iter().find(|name| name.contains('\n')) {
        Some(name) => Err(Error::Invalid(
            format!("the name {} has a line break, which no word can hold", shown(name)).into(),
        )),
        None => Ok(()),
    }
}

fn cover_of(label: &Label) -> Result<Spelling> {
    let no_cover = || Error::Limit("a letter class has no short formula".into());
    label.cover().map(Spelling::Cover).ok_or_else(no_cover)
}

impl WordWriter {
    /// For the letters that occur in `words`.
    pub fn new(alphabet: &Alphabet, words: impl IntoIterator<Item = Lasso>) -> Result<Self> {
        check_writable(alphabet.names())?;
        if alphabet.is_plain() {
            return Ok(Self::plain(alphabet.names(), 0..alphabet.len()));
        }
        let mut used = vec![false; alphabet.len()];
        for word in words {
            word.letters().iter().for_each(|&letter| used[letter] = true);
        }
        let spelling = |letter| match used[letter] {
            false => Ok(Spelling::Text(String::new())),
            true if alphabet.are_single_valuations(&[letter]) => {
                Ok(Spelling::Valuation(alphabet.least(letter).clone()))
            }
            true => cover_of(&alphabet.label(&[letter])),
        };
        let letters = Letter::first(alphabet.len()).map(spelling).collect::<Result<_>>()?;
        Ok(Self::formulas(alphabet.names(), letters))
    }

    /// For words whose letters are places in `labels`.
    pub fn for_formulas(names: &[String], labels: impl IntoIterator<Item = Label>) -> Result<Self> {
        check_writable(names)?;
        let letters = labels.into_iter().map(|label| cover_of(&label));
        Ok(Self::formulas(names, letters.collect::<Result<_>>()?))
    }

    /// Each of the `letters` is a place in `names`.
    fn plain(names: &[String], letters: impl Iterator<Item = usize>) -> Self {
        let is_short = names.iter().all(|name| is_character(name));
        let names = Vec::from_iter(names.iter().map(|name| plain_text(name)));
        let letters = letters.map(|place| Spelling::Text(names[place].clone())).collect();
        Self { style: if is_short { Style::Characters } else { Style::Names }, names, letters }
    }

    fn formulas(names: &[String], letters: Vec<Spelling>) -> Self {
        let names = names.iter().map(|name| name_text(name).into()).collect();
        let mut this = Self { style: Style::Formulas, names, letters };
        let mut kept = 0;
        for letter in Letter::first(this.letters.len()) {
            if kept < KEPT_BYTES {
                let text = String::from(&*this.letter(letter));
                kept += text.len();
                this.letters[letter] = Spelling::Text(text);
            }
        }
        this
    }

    /// Whether the words can be read back without a header.
    pub fn needs_no_header(&self) -> bool {
        self.style != Style::Names
    }

    pub fn has_single_characters(&self) -> bool {
        self.style == Style::Characters
    }

    pub fn letter(&self, letter: Letter) -> Cow<'_, str> {
        let name = |text: &mut String, proposition: usize| text.push_str(&self.names[proposition]);
        match &self.letters[letter] {
            Spelling::Text(text) => text.into(),
            Spelling::Valuation(valuation) => {
                write_cover(&[valuation.cube(self.names.len())], ["0", "1"], name).into()
            }
            Spelling::Cover(cubes) => write_cover(cubes, ["0", "1"], name).into(),
        }
    }

    pub fn write_joined(
        &self,
        out: &mut impl Write,
        letters: &[Letter],
        separator: &str,
    ) -> fmt::Result {
        for (place, &letter) in letters.iter().enumerate() {
            if place > 0 && !separator.is_empty() {
                out.write_str(separator)?;
            }
            match &self.letters[letter] {
                Spelling::Text(text) => out.write_str(text)?,
                _ => out.write_str(&self.letter(letter))?,
            }
        }
        Ok(())
    }

    /// The first line of a sample, without its end.
    pub fn header(&self) -> impl Display {
        fmt::from_fn(|f| {
            f.write_str(if self.style == Style::Formulas { "AP:" } else { "alphabet:" })?;
            self.names.iter().try_for_each(|name| write!(f, " {name}"))
        })
    }

    pub fn word(&self, word: &Lasso) -> impl Display {
        fmt::from_fn(move |f| self.write_word(f, word))
    }

    fn write_word(&self, out: &mut impl Write, word: &Lasso) -> fmt::Result {
        let (separator, open, close) = match self.style {
            Style::Characters => ("", "(", ")^w"),
            Style::Names => (" ", "(", ")^w"),
            Style::Formulas => ("; ", "cycle{", "}"),
        };
        let (open, close) = if word.is_finite() { ("...", "") } else { (open, close) };
        let gap = if word.spoke().is_empty() { "" } else { separator };
        self.write_joined(out, word.spoke(), separator)?;
        out.write_str(gap)?;
        out.write_str(open)?;
        self.write_joined(out, word.cycle(), separator)?;
        out.write_str(close)
    }

    /// A line of a sample, without its end.
    pub fn line(&self, example: &Example) -> impl Display {
        fmt::from_fn(move |f| self.write_line(f, example))
    }

    pub fn write_line(&self, out: &mut impl Write, example: &Example) -> fmt::Result {
        out.write_str(if example.positive { "+ " } else { "- " })?;
        self.write_word(out, &example.word)
    }
}

/// A line of a sample, without its end.
pub fn signed(positive: bool, word: impl Display) -> impl Display {
    fmt::from_fn(move |f| write!(f, "{} {word}", if positive { '+' } else { '-' }))
}

impl Word {
    /// The word as [`Display`] writes it.
    pub fn to_text(&self) -> Result<String> {
        collected(self)
    }
}

impl Display for Word {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let letters = self.valuations.iter();
        let writer = match self.is_plain {
            true => WordWriter::plain(&self.names, letters.filter_map(Valuation::only_proposition)),
            false => WordWriter::formulas(
                &self.names,
                letters.cloned().map(Spelling::Valuation).collect(),
            ),
        };
        writer.word(&self.lasso).fmt(f)
    }
}
