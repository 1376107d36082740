//! The words of one or more files before it is known what their letters are.

use std::str::FromStr;
use std::sync::Arc;

use super::checkers::{ALL_HOLD, Checker, Traces};
use super::file::{File, Syntax};
use super::format::SampleFormat;
use super::item::{Header, Kind, Parts, Text, Word, check_length, empty_loop};
use super::plain::PlainWords;
use super::spot;
use super::valuations::{FormulaWords, Letters, Place};
use crate::error::{Error, Result};
use crate::formats::source::{Fault, Parsed, Remark, Source};
use crate::limits::Limits;
use crate::words::{
    Example, Lasso, Numbering, Origins, PackedExamples, Sample, check_names, unite,
};

const SPANNING: &str = "some formulas span several letter classes; \
    each stands for the class of its least valuation, in which unnamed propositions are false";

/// With more propositions from a model checker, a note suggests to select variables.
const MANY_PROPOSITIONS: usize = 32;

#[derive(Clone, Default)]
pub(crate) struct Draft {
    files: Vec<File>,
    /// Plain letters without a header, to which formulas may add by naming them.
    stays_plain: bool,
    pub allows_both_signs: bool,
    pub allows_empty: bool,
}

pub(crate) struct Resolved {
    pub sample: Sample,
    /// What the user should know about how the words were read.
    pub remarks: Vec<Remark>,
}

impl Draft {
    /// Adds a file, in `format` or else the one that its content shows. Returns its word count.
    pub fn add(&mut self, source: Source, format: Option<SampleFormat>) -> Result<usize> {
        let syntax = Syntax::of_signed(&source.text, format);
        self.push(source, syntax)
    }

    /// Adds words or a model checker's traces, all with one sign. Returns their count.
    pub fn add_unsigned(
        &mut self,
        source: Source,
        positive: bool,
        variables: &[String],
    ) -> Result<usize> {
        let syntax = Syntax::of_unsigned(&source.text, positive, variables);
        self.push(source, syntax)
    }

    /// Adds the traces of `checker` with any sign, or a sample if there is none. Returns the word count.
    pub fn add_any(
        &mut self,
        source: Source,
        checker: Option<Checker>,
        format: Option<SampleFormat>,
        variables: &[String],
    ) -> Result<usize> {
        let syntax = match checker {
            Some(checker) => Ok(Syntax::Traces(Traces::new(checker, true, variables))),
            None => Syntax::of_sample(&source.text, format),
        };
        self.push(source, syntax)
    }

    pub fn has_traces(&self) -> bool {
        self.files.iter().any(File::has_traces)
    }

    fn push(&mut self, source: Source, syntax: Parsed<Syntax>) -> Result<usize> {
        let syntax = syntax.map_err(|fault| source.error(fault))?;
        let file = File::new(source, syntax)?;
        let words = file.lines.len();
        self.files.push(file);
        self.agree_on_numbers()?;
        Ok(words)
    }

    /// SPIN prints Booleans as 0 and 1. So a replay is read again if another file shows that one of its
    /// Booleans is a number.
    fn agree_on_numbers(&mut self) -> Result<()> {
        let is_spins = |file: &File| matches!(&file.syntax, Syntax::Traces(own) if own.checker == Checker::Spin);
        if !self.files.iter().any(is_spins) {
            return Ok(());
        }
        let names =
            |file: &File| Vec::from_iter(file.headers.iter().flat_map(|own| own.names.clone()));
        let variable = |name: String| Some(name.split_once(" = ")?.0.to_owned());
        let numbers = Numbering::from_iter(self.files.iter().flat_map(names).filter_map(variable));
        for file in self.files.iter_mut().filter(|file| is_spins(file)) {
            if let Syntax::Traces(traces) = &file.syntax
                && names(file).iter().any(|name| numbers.contains(name))
            {
                let traces =
                    Traces { numbers: numbers.iter().cloned().collect(), ..traces.clone() };
                *file = File::new(file.source.clone(), Syntax::Traces(traces))?;
            }
        }
        Ok(())
    }

    /// The sample of one word whose letters are among `names`. If those `are_plain` letters, one
    /// that is called `1` is no constant.
    pub fn word(word: &str, names: &[String], are_plain: bool, limits: &Limits) -> Result<Sample> {
        let file = File::new(Source::new("<word>", word.to_owned()), Syntax::Word)?;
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
                if let Some(parts) = parts(number, positive, word)? {
                    let word = lasso(parts, word.offset())?;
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
        let mut examples = self.examples(|_, positive, word| match word {
            Word::Whole(text) => text.parse(|text| plain.word(text, positive)),
            Word::Parts(spoke, cycle) => {
                let mut letters = |part: Text| part.parse(|text| plain.letters(text));
                Ok(Some((letters(spoke)?, letters(cycle)?)))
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
            let names = file.headers.first().map_or(&[][..], |header| &header.names);
            names.iter().filter_map(|name| formulas.names.get(name)).collect()
        };
        let columns: Vec<_> = self.files.iter().map(columns).collect();
        let examples = self.examples(|file, _, word| {
            Ok(Some(match word {
                Word::Whole(text) => formulas.word(file, text)?,
                Word::Trace(text) => formulas.trace(file, text, &columns[file])?,
                Word::Flie(text) => formulas.flie(file, text)?,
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
        let Letters { alphabet, least, spanning } =
            formulas.finish(limits, |file, fault| self.error(file, fault))?;
        notes.extend(self.note_on_variables(alphabet.names().len()));
        notes.extend(spanning.then(|| SPANNING.into()));
        Ok(Sample::over_classes(alphabet, &least, examples))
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
        if let Some([negative, positive]) = sample.examples.first_contradiction()
            && !self.allows_both_signs
        {
            return Err(self.contradiction(positive, negative)?);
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
    fn contradiction(&self, positive: usize, negative: usize) -> Result<Error> {
        let earlier = self.line(self.place(positive.min(negative))?);
        let (file, offset) = self.place(positive.max(negative))?;
        let signs = ["positive", "negative"];
        let [here, there] = if positive > negative { signs } else { [signs[1], signs[0]] };
        let cause = format!(
            "the word on line {} is {here}, which contradicts {earlier}, where the same word is {there}",
            self.files[file].source.line_of(offset),
        );
        let hint = "one word has many spellings: `(ab)^w` is `a(ba)^w`; the option `noise` allows wrong signs";
        Ok(self.error(file, Fault::new(offset, cause).hint(hint)))
    }
}

fn lasso((spoke, cycle): Parts, offset: usize) -> Parsed<Lasso> {
    check_length(spoke.len() + cycle.len(), offset)?;
    if cycle.is_empty() { Err(empty_loop(offset)) } else { Ok(Lasso::new(&spoke, &cycle)) }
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
        draft.add(Source::new("<text>", text.to_owned()), None)?;
        draft.require_content()?;
        Ok(draft.resolve(&Limits::default())?.sample)
    }
}

/// Reads a word as in a sample, without its sign. Its names are those that it has, sorted.
impl FromStr for crate::words::Word {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let files = vec![File::new(Source::new("<word>", text.to_owned()), Syntax::Word)?];
        let sample = Draft { files, ..Draft::default() }.resolve(&Limits::default())?.sample;
        Ok(Self::over(&sample.alphabet, &sample.examples.get(0).word))
    }
}
