//! Writing words and samples.

use std::fmt::{self, Display};

use unicode_normalization::char::canonical_combining_class;
use unicode_normalization::{IsNormalized, is_nfc_quick};

use super::format::SampleFormat;
use super::scan::is_letter;
use super::spot::{formula_text, name_text};
use crate::error::{Error, Result};
use crate::formats::infix::write_cover;
use crate::formats::quoting::quoted;
use crate::formats::source::{STRAY_MARKS, shown};
use crate::words::{
    Alphabet, Cube, Example, Label, Lasso, Letter, Sample, Valuation, Word, composed,
};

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
        Some(name) => Err(Error::Invalid(format!(
            "the name {} has a line break, which no word can hold",
            shown(name)
        ))),
        None => Ok(()),
    }
}

impl WordWriter {
    /// For the letters that occur in `words`.
    pub fn new(alphabet: &Alphabet, words: impl IntoIterator<Item = Lasso>) -> Result<Self> {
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
        for word in words {
            word.letters().iter().for_each(|&letter| used[letter] = true);
        }
        let cover = |letter| match used[letter] {
            false => Some(Vec::new()),
            true if alphabet.are_single_valuations(&[letter]) => {
                Some(vec![alphabet.least(letter).cube(alphabet.names().len())])
            }
            true => alphabet.label(&[letter]).cover(),
        };
        Self::for_covers(alphabet.names(), (0..alphabet.len()).map(cover))
    }

    /// For words whose letters are places in `labels`.
    pub fn for_formulas(names: &[String], labels: impl IntoIterator<Item = Label>) -> Result<Self> {
        Self::for_covers(names, labels.into_iter().map(|label| label.cover()))
    }

    fn for_covers(
        names: &[String],
        covers: impl Iterator<Item = Option<Vec<Cube>>>,
    ) -> Result<Self> {
        check_writable(names)?;
        let names: Vec<_> = names.iter().map(|name| name_text(name)).collect();
        let text = |cover: Option<Vec<Cube>>| {
            let no_cover = || Error::Limit("a letter class has no short formula".into());
            let name = |text: &mut String, proposition: usize| text.push_str(&names[proposition]);
            let mut text = write_cover(&cover.ok_or_else(no_cover)?, ["0", "1"], name);
            text.shrink_to_fit();
            Ok(text)
        };
        Ok(Self { style: Style::Formulas, letters: covers.map(text).collect::<Result<_>>()? })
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

impl Display for Word {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let name =
            |valuation: &Valuation| valuation.only_proposition().map_or("", |p| &self.names[p]);
        let writer = if self.is_plain {
            let is_short = self.names.iter().all(|name| is_character(name));
            let letters = self.valuations.iter().map(|letter| plain_text(name(letter))).collect();
            WordWriter { style: if is_short { Style::Characters } else { Style::Names }, letters }
        } else {
            let text =
                |letter: &Valuation| formula_text(&[letter.cube(self.names.len())], &self.names);
            WordWriter {
                style: Style::Formulas,
                letters: self.valuations.iter().map(text).collect(),
            }
        };
        f.write_str(&writer.word(&self.lasso))
    }
}

/// A sample in a format, which is known to hold it.
struct Written<'a> {
    sample: &'a Sample,
    format: SampleFormat,
    /// Traces spell their letters themselves, so for them it has none.
    writer: WordWriter,
}

impl Sample {
    /// The sample in the native format, with its header.
    ///
    /// # Errors
    /// A name holds a line break, or a letter class has no formula of reasonable length.
    pub fn to_text(&self) -> Result<String> {
        self.to_format(SampleFormat::Native)
    }

    /// The sample in any format.
    ///
    /// ```
    /// let sample: dpainf::Sample = "+ a(b)^w".parse()?;
    /// assert_eq!(sample.to_format(dpainf::SampleFormat::Csv)?, "spoke,cycle,acceptance\na,b,true\n");
    /// # Ok::<(), dpainf::Error>(())
    /// ```
    ///
    /// # Errors
    /// The format cannot hold its letters, or as for [`Self::to_text`].
    pub fn to_format(&self, format: SampleFormat) -> Result<String> {
        Ok(self.display(format)?.to_string())
    }

    pub(crate) fn display(&self, format: SampleFormat) -> Result<impl Display> {
        let spelled = if format == SampleFormat::Trace { 0 } else { self.len() };
        let words = self.examples.iter().take(spelled).map(|example| example.word);
        let writer = WordWriter::new(&self.alphabet, words)?;
        let cause = match format {
            SampleFormat::Smpl | SampleFormat::Csv if writer.style != Style::Characters => {
                "this format holds only plain letters of one character; \
                 native, json and trace hold any sample"
            }
            SampleFormat::Trace if self.alphabet.names().is_empty() => {
                "a trace needs at least one proposition"
            }
            _ => return Ok(Written { sample: self, format, writer }),
        };
        Err(Error::Invalid(cause.into()))
    }

    /// What `format` forgets about this sample.
    pub(crate) fn losses(&self, format: SampleFormat) -> Option<String> {
        let names = self.alphabet.names();
        let is_numbered = || names.iter().enumerate().all(|(i, name)| *name == format!("x{i}"));
        match format {
            SampleFormat::Trace if !is_numbered() => {
                Some(format!("traces have no names: x0, x1, … stand for {}", names.join(", ")))
            }
            SampleFormat::Csv if !names.is_sorted() || self.used_letters().contains(&false) => {
                Some(
                    "CSV loses the letters' order and the unused letters; the guarantee of a \
                 characteristic sample rests on them, and smpl keeps them"
                        .into(),
                )
            }
            _ => None,
        }
    }
}

impl Written<'_> {
    fn words(&self, positive: bool) -> impl Iterator<Item = Lasso> {
        self.sample.examples.iter().filter(move |e| e.positive == positive).map(|e| e.word)
    }

    fn parts(&self, word: &Lasso) -> [String; 2] {
        [word.spoke(), word.cycle()].map(|part| self.writer.joined(part, ""))
    }

    fn native(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Sample { alphabet, examples, .. } = self.sample;
        if alphabet.is_plain() {
            write!(f, "alphabet: {}", self.writer.letters.join(" "))?;
        } else {
            f.write_str("AP:")?;
            alphabet.names().iter().try_for_each(|name| write!(f, " {}", name_text(name)))?;
        }
        examples.iter().try_for_each(|example| write!(f, "\n{}", self.writer.line(&example)))?;
        writeln!(f)
    }

    fn json(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let mut list = |key: &str, items: &mut dyn Iterator<Item = String>, around: [&str; 2]| {
            write!(f, "{}  \"{key}\": [", around[0])?;
            let mut separator = "";
            for item in items {
                write!(f, "{separator}\n    {}", serde_json::Value::String(item))?;
                separator = ",";
            }
            write!(f, "{}]{}", if separator.is_empty() { "" } else { "\n  " }, around[1])
        };
        let alphabet = &self.sample.alphabet;
        let header = if alphabet.is_plain() { "alphabet" } else { "ap" };
        let texts = |positive| self.words(positive).map(|word| self.writer.word(&word));
        list(header, &mut alphabet.names().iter().cloned(), ["{\n", ",\n"])?;
        list("positive", &mut texts(true), ["", ",\n"])?;
        list("negative", &mut texts(false), ["", "\n}\n"])
    }

    fn smpl(&self, f: &mut fmt::Formatter) -> fmt::Result {
        writeln!(f, "omega\nalphabet: {}", self.sample.alphabet.names().join(","))?;
        for (positive, title) in [(true, "positive:"), (false, "negative:")] {
            writeln!(f, "{title}")?;
            for word in self.words(positive) {
                writeln!(f, "{}", self.parts(&word).join(",").trim_start_matches(','))?;
            }
        }
        Ok(())
    }

    fn csv(&self, f: &mut fmt::Formatter) -> fmt::Result {
        writeln!(f, "spoke,cycle,acceptance")?;
        self.sample.examples.iter().try_for_each(|Example { word, positive }| {
            let cell = |part: String| if part == "NA" { quoted(&part) } else { part };
            writeln!(f, "{},{positive}", self.parts(&word).map(cell).join(","))
        })
    }

    /// Each letter is written as its least valuation.
    fn traces(&self, f: &mut fmt::Formatter, positive: bool) -> fmt::Result {
        let alphabet = &self.sample.alphabet;
        let valuation = |&letter: &Letter| {
            let value = |p| if alphabet.least(letter).holds(p) { "1" } else { "0" };
            Vec::from_iter((0..alphabet.names().len()).map(value)).join(",")
        };
        self.words(positive).try_for_each(|word| {
            let valuations: Vec<String> = word.letters().iter().map(valuation).collect();
            writeln!(f, "{}::{}", valuations.join(";"), word.spoke().len())
        })
    }
}

impl Display for Written<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.format {
            SampleFormat::Native => self.native(f),
            SampleFormat::Json => self.json(f),
            SampleFormat::Smpl => self.smpl(f),
            SampleFormat::Csv => self.csv(f),
            SampleFormat::Trace => {
                self.traces(f, true)?;
                writeln!(f, "---")?;
                self.traces(f, false)
            }
        }
    }
}
