//! The words of one or more files before it is known what their letters are.

use std::str::FromStr;
use std::sync::Arc;

use super::checkers::{ALL_HOLD, Checker, Traces};
use super::file::{File, Syntax};
use super::format::{Manner, SampleFormat};
use super::item::{Header, Kind, Parts, Text, Word, check_length, empty_loop};
use super::plain::PlainWords;
use super::spot;
use super::valuations::{FormulaWords, Letters, Place};
use crate::error::{Error, Result};
use crate::formats::source::{Fault, Parsed, Remark, Source};
use crate::limits::Limits;
use crate::words::{
    Example, Lasso, Numbering, Origins, PackedExamples, Sample, Valuation, check_names, unite,
};

const SPANNING: &str = "some formulas span several letter classes; \
    each stands for the class of its least valuation, in which unnamed propositions are false";

/// With more propositions from a model checker, a note suggests to select variables.
const MANY_PROPOSITIONS: usize = 32;

/// What a letter stands for that several valuations satisfy, such as `a | b`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum OpenLetters {
    /// The class of its least valuation.
    #[default]
    Least,
    /// All of them: a sign holds for every way to fill the letters in, in each round of the loop anew.
    All,
}

#[derive(Clone, Default)]
pub(crate) struct Draft {
    files: Vec<File>,
    /// Plain letters without a header, to which formulas may add by naming them.
    stays_plain: bool,
    pub allows_both_signs: bool,
    pub allows_empty: bool,
    pub open_letters: OpenLetters,
}

pub(crate) struct Resolved {
    pub sample: Sample,
    /// What the user should know about how the words were read.
    pub remarks: Vec<Remark>,
}

impl Draft {
    /// Adds a file with signs of its own. Returns its word count.
    pub fn add(&mut self, source: Source, manner: Manner) -> Result<usize> {
        let syntax = Syntax::of_signed(&source, manner);
        let is_log = matches!(syntax, Ok(Syntax::Events { .. }));
        let words = self.push(source, syntax, manner)?;
        let note = "the traces of an event log are taken as positive; the option `negative` takes them as negative";
        self.files
            .last_mut()
            .filter(|_| is_log)
            .into_iter()
            .for_each(|own| own.notes.push(note.into()));
        Ok(words)
    }

    /// Adds words or traces, all with one sign. Returns their count.
    pub fn add_unsigned(
        &mut self,
        source: Source,
        positive: bool,
        manner: Manner,
    ) -> Result<usize> {
        let syntax = Syntax::of_unsigned(&source, positive, manner);
        self.push(source, syntax, manner)
    }

    /// Adds traces with any sign, or else a sample. Returns the word count.
    pub fn add_any(&mut self, source: Source, manner: Manner) -> Result<usize> {
        let syntax = Syntax::of_any(&source, manner);
        self.push(source, syntax, manner)
    }

    /// Whether `source` has traces without signs, rather than a sample or words.
    pub fn are_traces(source: &Source, manner: Manner) -> bool {
        matches!(Syntax::of_any(source, manner), Ok(Syntax::Traces(_) | Syntax::Events { .. }))
    }

    pub fn has_traces(&self) -> bool {
        self.files.iter().any(File::has_traces)
    }

    fn push(&mut self, source: Source, syntax: Parsed<Syntax>, manner: Manner) -> Result<usize> {
        let syntax = syntax.map_err(|fault| source.error(fault))?;
        let file = File::new(source, syntax, manner.finite)?;
        let words = file.lines.len();
        self.files.push(file);
        self.agree_on_numbers()?;
        self.agree_on_events()?;
        Ok(words)
    }

    /// Single events are plain letters, unless another file has propositions.
    fn agree_on_events(&mut self) -> Result<()> {
        let has = |file: &File, kind| file.headers.iter().any(|header| header.kind == kind);
        if !self.files.iter().any(|file| has(file, Kind::Valuations)) {
            return Ok(());
        }
        for file in self.files.iter_mut().filter(|file| has(file, Kind::Plain)) {
            if let Syntax::Events { positive, .. } = file.syntax {
                let syntax = Syntax::Events { positive, as_valuations: true };
                *file = File::new(file.source.clone(), syntax, file.finite)?;
            }
        }
        Ok(())
    }

    /// SPIN and tables have Booleans as 0 and 1. So such a file is read again if another shows that one of
    /// its Booleans is a number.
    fn agree_on_numbers(&mut self) -> Result<()> {
        let has_bits = |file: &File| matches!(&file.syntax, Syntax::Traces(own) if matches!(own.checker, Checker::Spin | Checker::Table));
        if !self.files.iter().any(has_bits) {
            return Ok(());
        }
        let names =
            |file: &File| Vec::from_iter(file.headers.iter().flat_map(|own| own.names.clone()));
        let variable = |name: String| Some(name.split_once(" = ")?.0.to_owned());
        let numbers = Numbering::from_iter(self.files.iter().flat_map(names).filter_map(variable));
        for file in self.files.iter_mut().filter(|file| has_bits(file)) {
            if let Syntax::Traces(traces) = &file.syntax
                && names(file).iter().any(|name| numbers.contains(name))
            {
                let traces =
                    Traces { numbers: numbers.iter().cloned().collect(), ..traces.clone() };
                *file = File::new(file.source.clone(), Syntax::Traces(traces), file.finite)?;
            }
        }
        Ok(())
    }

    /// The sample of one word whose letters are among `names`. If those `are_plain` letters, one
    /// that is called `1` is no constant.
    pub fn word(word: &str, names: &[String], are_plain: bool, limits: &Limits) -> Result<Sample> {
        let file = File::new(Source::new("<word>", word.to_owned()), Syntax::Word, false)?;
        let read_as = |kind| {
            let headers = vec![Header { kind, names: names.to_vec(), offset: 0 }];
            let files = vec![File { headers, ..file.clone() }];
            Ok(Self { files, ..Self::default() }.resolve(limits)?.sample)
        };
        if file.first_of_kind[Kind::Plain as usize].is_some() {
            return read_as(Kind::Plain);
        }
        let has_keyword = are_plain && names.iter().any(|name| spot::keyword(name).is_some());
        let plain = has_keyword.then(|| read_as(Kind::Plain).ok()).flatten();
        plain.map_or_else(|| read_as(Kind::Valuations), Ok)
    }

    /// A draft for a teacher's answer to this sample: it has just the headers. If the words so far
    /// `are_plain`, formulas spell plain letters.
    pub fn for_answer(&self, are_plain: bool) -> Self {
        let with_header = self.files.iter().filter(|file| !file.headers.is_empty());
        let hollow = |file: &File| File {
            source: Source::new(&file.source.name, String::new()),
            syntax: Syntax::Sample(SampleFormat::Native),
            finite: false,
            headers: file.headers.clone(),
            lines: Vec::new(),
            first_of_kind: [None; 2],
            warnings: Vec::new(),
            notes: Vec::new(),
        };
        Self { files: with_header.map(hollow).collect(), stays_plain: are_plain, ..Self::default() }
    }

    /// An empty input is more often a failed pipeline than a sample.
    pub fn require_content(&self) -> Result<()> {
        let is_empty = |file: &File| file.headers.is_empty() && file.lines.is_empty();
        if self.files.is_empty() || !self.files.iter().all(is_empty) {
            return Ok(());
        }
        if let Some(reason) = self.files[0].warnings.first().filter(|_| self.files[0].has_traces())
        {
            let cause = format!("the sample is empty: {}", reason.cause);
            return Err(self.error(0, Fault::new(reason.offset, cause)));
        }
        let fault = Fault::new(0, "the sample is empty: it has no word and no header");
        Err(self
            .error(0, fault.hint("write words such as `+ a(b)^w`, or a header such as `AP: a b`")))
    }

    fn error(&self, file: usize, fault: Fault) -> Error {
        self.files[file].source.error(fault)
    }

    fn line(&self, (file, offset): Place) -> String {
        let source = &self.files[file].source;
        format!("line {} of {}", source.line_of(offset), source.name)
    }

    /// The one header that all headers amount to. Different lists of names are united and sorted,
    /// so that the order of the files does not matter.
    fn header(&self) -> Result<Option<Header>> {
        let mut united: Option<(Header, usize)> = None;
        for (file, File { headers, .. }) in self.files.iter().enumerate() {
            for header in headers {
                let fail = |cause: String| self.error(file, Fault::new(header.offset, cause));
                check_names(&header.names).map_err(|error| fail(error.to_string()))?;
                if header.kind == Kind::Plain && header.names.is_empty() {
                    return Err(fail("the alphabet has no letter".into()));
                }
                let (all, first_file) = united.get_or_insert_with(|| (header.clone(), file));
                if all.kind != header.kind {
                    let other = self.line((*first_file, all.offset));
                    return Err(fail(format!(
                        "a sample has plain letters or propositions, but here and {other} declare both"
                    )));
                }
                if all.names != header.names {
                    unite(&mut all.names, &header.names);
                    check_names(&all.names).map_err(|error| fail(error.to_string()))?;
                }
            }
        }
        Ok(united.map(|(header, _)| header))
    }

    fn kind_of_words(&self) -> Result<Kind> {
        let first = |kind: Kind| {
            let mut offsets = self.files.iter().map(|file| file.first_of_kind[kind as usize]);
            (0..).zip(&mut offsets).find_map(|(file, offset)| Some((file, offset?)))
        };
        match (first(Kind::Plain), first(Kind::Valuations)) {
            _ if self.stays_plain => Ok(Kind::Plain),
            (Some(plain), Some(other)) => {
                let (earlier, (file, offset)) = (self.line(plain.min(other)), plain.max(other));
                let cause =
                    format!("this word and that on {earlier} mix plain letters and valuations");
                let hint = "with an `alphabet:` header, `cycle{…}` holds plain letters too";
                Err(self.error(file, Fault::new(offset, cause).hint(hint)))
            }
            (Some(_), None) => Ok(Kind::Plain),
            (None, _) => Ok(Kind::Valuations),
        }
    }

    /// All words, with their letters numbered by `parts`, which also gets the number of the file.
    fn examples(
        &self,
        mut parts: impl FnMut(usize, bool, Word) -> Parsed<Option<Parts>>,
    ) -> Result<PackedExamples> {
        let (mut examples, mut ordinal) = (PackedExamples::default(), 0);
        for (number, file) in self.files.iter().enumerate() {
            file.for_each_word(|positive, word| {
                if let Some((spoke, cycle)) = parts(number, positive, word)? {
                    check_length(spoke.len() + cycle.len(), word.offset())?;
                    let word = Lasso::new(&spoke, &cycle);
                    examples.push_numbered(&Example { word, positive }, ordinal);
                }
                ordinal += 1;
                Ok(())
            })?;
        }
        Ok(examples)
    }

    fn over_letters(&self, names: Option<&[String]>, notes: &mut Vec<String>) -> Result<Sample> {
        let mut plain = PlainWords::new(names);
        let columns = Vec::from_iter(self.files.iter().map(|file| plain.named(file.names())));
        let mut examples = self.examples(|file, positive, word| match word {
            Word::Whole(text) => {
                let parts = text.parse(|text| plain.word(text, positive))?;
                if plain.spanned_letters && self.open_letters == OpenLetters::All {
                    return Err(Fault::new(text.offset, "plain letters cannot be open").hint(
                        "declare the names with `AP:`, or leave out the option `open_letters`",
                    ));
                }
                Ok(parts)
            }
            Word::Listed(_, [events, _]) if !self.files[file].has_traces() => {
                let events = events.iter().filter_map(Valuation::only_proposition);
                Ok(Some((events.map(|event| columns[file][event]).collect(), Vec::new())))
            }
            Word::Parts(spoke, cycle) => {
                let mut letters = |part: Text| part.parse(|text| plain.letters(text));
                let parts = (letters(spoke)?, letters(cycle)?);
                if parts.1.is_empty() { Err(empty_loop(word.offset())) } else { Ok(Some(parts)) }
            }
            Word::Trace(_) | Word::Flie(_) | Word::Listed(..) => {
                Err(Fault::new(word.offset(), "valuations in a sample over plain letters"))
            }
        })?;
        notes.extend(plain.notes());
        Ok(Sample::unchecked(plain.finish(&mut examples), examples))
    }

    fn over_valuations(
        &self,
        names: Option<&[String]>,
        limits: &Limits,
        notes: &mut Vec<String>,
    ) -> Result<Sample> {
        let mut formulas = FormulaWords::new(names);
        // Traces only show the values that occur in them, so words without a header may name more.
        let with =
            |has_header| self.files.iter().filter(move |f| f.headers.is_empty() != has_header);
        if with(true).all(File::has_traces) && with(false).any(|file| !file.lines.is_empty()) {
            formulas.names.are_declared = false;
        }
        let columns = |file: &File| -> Vec<usize> {
            file.names().iter().filter_map(|name| formulas.names.get(name)).collect()
        };
        let columns: Vec<_> = self.files.iter().map(columns).collect();
        let mut examples = self.examples(|file, _, word| {
            let finite = self.files[file].finite;
            Ok(Some(match word {
                Word::Whole(text) => formulas.word(file, text)?,
                Word::Trace(text) => formulas.trace(file, text, &columns[file], finite)?,
                Word::Flie(text) => formulas.flie(file, text, finite)?,
                Word::Listed(offset, parts) => {
                    parts.map(|part| formulas.listed((file, offset), part, &columns[file])).into()
                }
                Word::Parts(_, text) => {
                    return Err(Fault::new(
                        text.offset,
                        "plain letters in a sample over propositions",
                    ));
                }
            }))
        })?;
        notes.extend(formulas.names.shadowed.iter().map(|name| {
            format!("`{name}` is a keyword in formulas; the proposition is written `\"{name}\"`")
        }));
        let are_open = self.open_letters == OpenLetters::All;
        let Letters { alphabet, letters, spanning } =
            formulas.finish(are_open, limits, |file, fault| self.error(file, fault))?;
        notes.extend(self.note_on_variables(alphabet.names().len()));
        notes.extend(spanning.then(|| SPANNING.into()));
        examples.map_letters(|letter| letters[letter]);
        Ok(Sample::unchecked(alphabet, examples))
    }

    fn note_on_variables(&self, propositions: usize) -> Option<String> {
        let is_whole =
            |file: &File| matches!(&file.syntax, Syntax::Traces(own) if own.variables.is_empty());
        (propositions > MANY_PROPOSITIONS && self.files.iter().any(is_whole)).then(|| {
            format!(
                "the traces make {propositions} propositions; the option `variables` keeps only the variables that matter"
            )
        })
    }

    pub fn resolve(&self, limits: &Limits) -> Result<Resolved> {
        let (kind, names) = match self.header()? {
            Some(header) => (header.kind, Some(header.names)),
            None => (self.kind_of_words()?, None),
        };
        let of_files = Numbering::from_iter(self.files.iter().flat_map(|file| &file.notes));
        let mut notes = Vec::from_iter(of_files.into_iter().cloned());
        let mut sample = match kind {
            Kind::Plain => self.over_letters(names.as_deref(), &mut notes)?,
            Kind::Valuations => self.over_valuations(names.as_deref(), limits, &mut notes)?,
        };
        if !self.allows_both_signs
            && let Err(Error::Contradiction { positive, negative }) = sample.check_signs()
        {
            return Err(self.contradiction(positive, negative, &sample)?);
        }
        sample.origins = Arc::new(self.origins());
        let warnings = self.files.iter().flat_map(|File { source, warnings, .. }| {
            let is_news = |warning: &&Fault| !self.allows_empty || warning.cause != ALL_HOLD;
            warnings.iter().filter(is_news).map(|warning| source.warning(warning))
        });
        Ok(Resolved {
            sample,
            remarks: warnings.chain(notes.into_iter().map(Remark::Note)).collect(),
        })
    }

    fn origins(&self) -> Origins {
        let mut origins = Origins::default();
        for file in &self.files {
            origins.files.push((file.source.name.clone(), origins.lines.len()));
            origins.lines.extend(&file.lines);
        }
        origins
    }

    /// Where the word stands that has `ordinal` words before it.
    fn place(&self, mut ordinal: usize) -> Result<Place> {
        let (mut file, mut offset) = (0, 0);
        while ordinal >= self.files[file].lines.len() {
            (ordinal, file) = (ordinal - self.files[file].lines.len(), file + 1);
        }
        self.files[file].for_each_word(|_, word| {
            offset = if ordinal == 0 { word.offset() } else { offset };
            ordinal = ordinal.wrapping_sub(1);
            Ok(())
        })?;
        Ok((file, offset))
    }

    /// The error for the words with the ordinals `positive` and `negative`.
    fn contradiction(&self, positive: usize, negative: usize, sample: &Sample) -> Result<Error> {
        let earlier = self.line(self.place(positive.min(negative))?);
        let (file, offset) = self.place(positive.max(negative))?;
        let signs = ["positive", "negative"];
        let [here, there] = if positive > negative { signs } else { [signs[1], signs[0]] };
        let (relation, reason) = match () {
            _ if sample.examples.first_contradiction().is_some() => {
                ("the same word", "one word has many spellings: `(ab)^w` is `a(ba)^w`")
            }
            _ if sample.has_open_letters() => (
                "one of its instances",
                "with open letters, a sign holds for every way to fill them in",
            ),
            _ => (
                if positive > negative { "a prefix of it" } else { "a continuation of it" },
                "after a negative finite trace, no continuation is accepted",
            ),
        };
        let cause = format!(
            "the word on line {} is {here}, which contradicts {earlier}, where {relation} is {there}",
            self.files[file].source.line_of(offset),
        );
        let hint = format!("{reason}; the option `noise` allows wrong signs");
        Ok(self.error(file, Fault::new(offset, cause).hint(hint)))
    }
}

/// Reads a sample in any of the formats that the command line takes.
///
/// ```
/// let fault = "alphabet: a b\n+ (ac)^w".parse::<dpainf::Sample>().unwrap_err();
/// assert!(matches!(fault, dpainf::Error::Input(place) if (place.line, place.column) == (2, 5)));
/// ```
impl FromStr for Sample {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let mut draft = Draft::default();
        draft.add(Source::new("<text>", text.to_owned()), Manner::default())?;
        draft.require_content()?;
        Ok(draft.resolve(&Limits::default())?.sample)
    }
}

/// Reads a word as in a sample, without its sign. Its names are those that it has, sorted.
impl FromStr for crate::words::Word {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let files = vec![File::new(Source::new("<word>", text.to_owned()), Syntax::Word, false)?];
        let sample = Draft { files, ..Draft::default() }.resolve(&Limits::default())?.sample;
        Ok(Self::over(&sample.alphabet, &sample.examples.get(0).word))
    }
}
