//! Writing samples in each format.

use std::fmt::{self, Display, Write};

use super::format::SampleFormat;
use crate::sample::Sample;
use automata::text::{Gathering, WordWriter, collected, quoted, write_json};
use automata::words::{Example, Lasso, Letter};
use automata::{Error, Message, Result, message};
use serde::Serialize;
use serde::ser::{SerializeSeq, Serializer};

/// A sample in a format, which is known to hold it.
struct Written<'a> {
    sample: &'a Sample,
    format: SampleFormat,
    /// Traces spell their letters themselves, so for them it has none.
    writer: WordWriter,
}

impl Sample {
    /// The sample in the native format, with its header.
    pub fn to_text(&self) -> Result<String> {
        self.to_format(SampleFormat::Native)
    }

    /// The sample in any format.
    pub fn to_format(&self, format: SampleFormat) -> Result<String> {
        collected(self.display(format)?)
    }

    pub fn display(&self, format: SampleFormat) -> Result<impl Display> {
        self.require_words()?;
        let spelled = if format == SampleFormat::Trace { 0 } else { self.len() };
        let words = self.examples.iter().take(spelled).map(|example| example.word);
        let writer = WordWriter::new(&self.alphabet, words)?;
        let finite = self.examples.count_finite();
        let cause = match format {
            SampleFormat::Smpl | SampleFormat::Csv if finite > 0 => {
                "this format holds no finite traces; native and json do"
            }
            SampleFormat::Trace if finite > 0 && self.examples.lengths(0) == (0, 0) => {
                "this format cannot hold the empty trace; native and json do"
            }
            SampleFormat::Trace if self.has_open_letters() => {
                "this format holds no open letters; native and json do, and the option `open_letters` least closes them"
            }
            SampleFormat::Smpl | SampleFormat::Csv if !writer.has_single_characters() => {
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
    pub fn losses(&self, format: SampleFormat) -> Option<Message> {
        let names = self.alphabet.names();
        let is_numbered = || names.iter().enumerate().all(|(i, name)| *name == format!("x{i}"));
        let named = || format!("traces have no names: x0, x1, … stand for {}", names.join(", "));
        match format {
            SampleFormat::Trace if self.examples.count_finite() > 0 => {
                let finite = "the traces without `::` are finite only if they are read with the option `finite`";
                Some(if is_numbered() { finite.into() } else { message![named(), "; ", finite] })
            }
            SampleFormat::Trace if !is_numbered() => Some(named().into()),
            SampleFormat::Native | SampleFormat::Json if self.has_wide_classes() => Some(
                "some letters still leave propositions open, so the option `open_letters` least is needed again"
                    .into(),
            ),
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
        [word.spoke(), word.cycle()]
            .map(|part| fmt::from_fn(|f| self.writer.write_joined(f, part, "")).to_string())
    }

    fn native(&self, f: &mut fmt::Formatter) -> fmt::Result {
        writeln!(f, "{}", self.writer.header())?;
        let mut out = Gathering::new(f);
        for example in self.sample.examples.iter() {
            self.writer.write_line(&mut out, &example)?;
            out.write_str("\n")?;
        }
        out.flush()
    }

    fn json(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let names = Some(self.sample.names());
        let is_plain = self.sample.is_plain();
        let object = JsonSample {
            alphabet: names.filter(|_| is_plain),
            ap: names.filter(|_| !is_plain),
            positive: JsonWords(self, true),
            negative: JsonWords(self, false),
        };
        write_json(f, &object)?;
        writeln!(f)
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
            for (place, letter) in word.letters().iter().enumerate() {
                write!(f, "{}{}", if place == 0 { "" } else { ";" }, valuation(letter))?;
            }
            if word.is_finite() { writeln!(f) } else { writeln!(f, "::{}", word.spoke().len()) }
        })
    }
}

#[derive(Serialize)]
struct JsonSample<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    alphabet: Option<&'a [String]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    ap: Option<&'a [String]>,
    positive: JsonWords<'a>,
    negative: JsonWords<'a>,
}

/// The words with one sign.
struct JsonWords<'a>(&'a Written<'a>, bool);

impl Serialize for JsonWords<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self(written, positive) = *self;
        let mut list = serializer.serialize_seq(None)?;
        for word in written.words(positive) {
            list.serialize_element(&format_args!("{}", written.writer.word(&word)))?;
        }
        list.end()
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
