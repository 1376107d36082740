//! Writing words and samples.

use super::SampleFormat;
use super::plain::{composed, is_letter};
use super::spot::name_text;
use crate::error::{Error, Result};
use crate::formats::hoa::quoted;
use crate::formats::infix::write_cover;
use crate::formats::source::shown;
use crate::words::{Alphabet, Example, Label, Lasso, Letter, Sample};

#[derive(Clone, Copy, PartialEq)]
enum Style {
    /// `ab(ba)^w`
    Characters,
    /// `req ack (idle)^w`
    Names,
    /// `a&!b; cycle{b}`
    Formulas,
}

/// Spells words in the native syntax.
pub(crate) struct WordWriter {
    style: Style,
    letters: Vec<String>,
}

fn is_character(name: &str) -> bool {
    name.chars().count() == 1 && name.chars().all(is_letter) && composed(name) == name
}

fn plain_text(name: &str) -> String {
    let is_bare = !name.is_empty() && name.chars().all(is_letter) && composed(name) == name;
    if is_bare { name.to_owned() } else { quoted(name) }
}

fn check_writable(names: &[String]) -> Result<()> {
    match names.iter().find(|name| name.contains('\n')) {
        Some(name) => Err(Error::Invalid(format!(
            "the name {} has a line break, which no word can hold",
            shown(name)
        ))),
        None => Ok(()),
    }
}

impl WordWriter {
    /// For the letters that occur in `words`.
    pub fn new<'a>(
        alphabet: &Alphabet,
        words: impl IntoIterator<Item = &'a Lasso>,
    ) -> Result<Self> {
        if alphabet.is_plain() {
            check_writable(alphabet.names())?;
            let short = alphabet.names().iter().all(|name| is_character(name));
            let letters = alphabet.names().iter().map(|name| plain_text(name)).collect();
            return Ok(Self {
                style: if short { Style::Characters } else { Style::Names },
                letters,
            });
        }
        let mut used = vec![false; alphabet.len()];
        words.into_iter().flat_map(Lasso::letters).for_each(|&letter| used[letter] = true);
        let label =
            |letter| if used[letter] { alphabet.label(&[letter]) } else { Label::constant(false) };
        Self::for_formulas(alphabet.names(), (0..alphabet.len()).map(label))
    }

    /// For words whose letters are places in `labels`.
    pub fn for_formulas(names: &[String], labels: impl IntoIterator<Item = Label>) -> Result<Self> {
        check_writable(names)?;
        let names: Vec<_> = names.iter().map(|name| name_text(name)).collect();
        let text = |label: Label| {
            let cubes = label
                .cover()
                .ok_or_else(|| Error::Limit("a letter class has no short formula".into()))?;
            Ok(write_cover(&cubes, ["0", "1"], |text, proposition| {
                text.push_str(&names[proposition])
            }))
        };
        Ok(Self {
            style: Style::Formulas,
            letters: labels.into_iter().map(text).collect::<Result<_>>()?,
        })
    }

    /// Whether the words can be read back without a header.
    pub fn needs_no_header(&self) -> bool {
        self.style != Style::Names
    }

    pub fn letter(&self, letter: Letter) -> &str {
        &self.letters[letter]
    }

    fn joined(&self, letters: &[Letter], separator: &str) -> String {
        letters.iter().map(|&letter| self.letter(letter)).collect::<Vec<_>>().join(separator)
    }

    pub fn word(&self, word: &Lasso) -> String {
        let (separator, open, close) = match self.style {
            Style::Characters => ("", "(", ")^w"),
            Style::Names => (" ", "(", ")^w"),
            Style::Formulas => ("; ", "cycle{", "}"),
        };
        let gap = if word.spoke().is_empty() { "" } else { separator };
        let (spoke, cycle) =
            (self.joined(word.spoke(), separator), self.joined(word.cycle(), separator));
        format!("{spoke}{gap}{open}{cycle}{close}")
    }

    /// A line of a sample, without its end.
    pub fn line(&self, example: &Example) -> String {
        format!("{} {}", if example.positive { '+' } else { '-' }, self.word(&example.word))
    }
}

impl Sample {
    /// The sample in the native format, with its header.
    ///
    /// # Errors
    /// A name holds a line break, or a letter class has no formula of reasonable length.
    pub fn to_text(&self) -> Result<String> {
        self.to_format(SampleFormat::Native)
    }

    pub(crate) fn to_format(&self, format: SampleFormat) -> Result<String> {
        let names = self.alphabet.names();
        let writer =
            WordWriter::new(&self.alphabet, self.examples.iter().map(|example| &example.word))?;
        if matches!(format, SampleFormat::Smpl | SampleFormat::Csv)
            && writer.style != Style::Characters
        {
            let cause = "this format holds only plain letters of one character; native, json and trace hold any sample";
            return Err(Error::Invalid(cause.into()));
        }
        let words = |positive| {
            self.examples.iter().filter(move |e| e.positive == positive).map(|e| &e.word)
        };
        let parts = |word: &Lasso| {
            [word.spoke(), word.cycle()].map(|part| writer.joined(part, "")).join(",")
        };
        let mut lines: Vec<String> = Vec::new();
        match format {
            SampleFormat::Native => {
                let header = match self.alphabet.is_plain() {
                    true => format!("alphabet: {}", writer.letters.join(" ")),
                    false => names
                        .iter()
                        .fold("AP:".into(), |line, name| format!("{line} {}", name_text(name))),
                };
                lines.push(header);
                lines.extend(self.examples.iter().map(|example| writer.line(example)));
            }
            SampleFormat::Json => {
                let list =
                    |positive| words(positive).map(|word| writer.word(word)).collect::<Vec<_>>();
                let header = if self.alphabet.is_plain() { "alphabet" } else { "ap" };
                let object = serde_json::json!({header: names, "positive": list(true), "negative": list(false)});
                lines.push(format!("{object:#}"));
            }
            SampleFormat::Smpl => {
                lines.extend(["omega".into(), format!("alphabet: {}", names.join(","))]);
                for (positive, title) in [(true, "positive:"), (false, "negative:")] {
                    lines.push(title.into());
                    lines.extend(
                        words(positive).map(|word| parts(word).trim_start_matches(',').into()),
                    );
                }
            }
            SampleFormat::Csv => {
                lines.push("spoke,cycle,acceptance".into());
                lines.extend(
                    self.examples.iter().map(|e| format!("{},{}", parts(&e.word), e.positive)),
                );
            }
            SampleFormat::Trace if names.is_empty() => {
                return Err(Error::Invalid("a trace needs at least one proposition".into()));
            }
            SampleFormat::Trace => {
                lines.extend(words(true).map(|word| self.trace(word)));
                lines.push("---".into());
                lines.extend(words(false).map(|word| self.trace(word)));
            }
        }
        Ok(lines.join("\n") + "\n")
    }

    /// Each letter is written as its least valuation.
    fn trace(&self, word: &Lasso) -> String {
        let valuation = |&letter: &Letter| {
            let cube = self.alphabet.least(letter).cube(self.alphabet.names().len());
            cube.iter()
                .map(|literal| if literal.positive { "1" } else { "0" })
                .collect::<Vec<_>>()
                .join(",")
        };
        let valuations: Vec<String> = word.letters().iter().map(valuation).collect();
        format!("{}::{}", valuations.join(";"), word.spoke().len())
    }
}
