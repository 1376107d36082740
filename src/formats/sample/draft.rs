//! The words of one or more files before it is known what their letters are.

use std::collections::BTreeSet;
use std::io::BufRead;
use std::str::FromStr;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::checkers::{ALL_HOLD, Checker, Observations, Traces};
use super::file::File;
use super::format::{Manner, SampleFormat};
use super::item::{Header, Kind, Parts, Text, Word, check_length, empty_loop};
use super::plain::PlainWords;
use super::recorded::Recorded;
use super::spot;
use super::syntax::Syntax;
use super::valuations::{FormulaWords, Letters, Place};
use super::waveform::{self, is_waveform};
use super::xes::{self, is_xes};
use crate::error::{Error, Result};
use crate::formats::source::{Fault, Parsed, Remark, Source};
use crate::limits::Limits;
use crate::words::{
    ALIVE, Example, Lasso, Numbering, Origins, PackedExamples, Sample, Valuation, check_names,
    places_of, unite,
};

const SPANNING: &str = "some letters leave propositions open, and each is read as its least valuation, \
    so `a | b` means `!a & b`; the option `open_letters` all reads every valuation; \
    such letters can also void the guarantee of a characteristic sample";

const NEW_LETTERS: &str = "the headers declare different letters, which are united; \
    new letters void the guarantee of a characteristic sample";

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

/// Whether recorded runs are spelled as words, with a proposition for each value.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum WordsOfRuns {
    #[default]
    Required,
    /// Not if they are too long or have too many values.
    IfPossible,
    /// Only if other files have words.
    Unneeded,
}

#[derive(Clone, Default)]
pub(crate) struct Draft {
    files: Vec<File>,
    /// Plain letters without a header, to which formulas may add by naming them.
    stays_plain: bool,
    pub allows_both_signs: bool,
    pub allows_empty: bool,
    pub open_letters: OpenLetters,
    pub words_of_runs: WordsOfRuns,
    /// Whether each trace without a loop is a whole run. A log in XES sets this too.
    pub ltlf: bool,
}

pub(crate) struct Resolved {
    pub sample: Sample,
    /// What the user should know about how the words were read.
    pub remarks: Vec<Remark>,
}

impl Draft {
    /// Adds a file with signs of its own. Returns its word count.
    pub fn add(&mut self, source: Source, manner: Manner) -> Result<usize> {
        if is_xes(source.text.as_bytes()) {
            return self.add_unsigned(source, true, manner);
        }
        let syntax = Syntax::of_signed(&source, manner);
        let is_log = matches!(syntax, Ok(Syntax::Events { .. }));
        let words = self.push(source, syntax, manner)?;
        let note = "the traces of an event log are taken as positive; the option `negative` takes them as negative";
        self.files
            .last_mut()
            .filter(|_| is_log)
            .into_iter()
            .for_each(|file| file.notes.push(note.into()));
        Ok(words)
    }

    /// Adds words or traces, all with one sign. Returns their count.
    pub fn add_unsigned(
        &mut self,
        source: Source,
        positive: bool,
        manner: Manner,
    ) -> Result<usize> {
        if is_waveform(source.text.as_bytes()) {
            return self.add_waveform(&source.name, &mut source.text.as_bytes(), positive, manner);
        } else if is_xes(source.text.as_bytes()) {
            return self.add_xes(&source.name, &mut source.text.as_bytes(), positive);
        }
        let syntax = Syntax::of_unsigned(&source, positive, manner);
        self.push(source, syntax, manner)
    }

    /// Adds the one trace of a waveform, which is read as it arrives. Returns 1.
    pub fn add_waveform(
        &mut self,
        name: &str,
        input: &mut dyn BufRead,
        positive: bool,
        manner: Manner,
    ) -> Result<usize> {
        self.files.push(File::of_waveform(name, waveform::read(name, input, positive, manner)?));
        self.agree_on_events().map(|()| 1)
    }

    /// Adds the runs of a log in XES, which is read as it arrives. Returns their count.
    pub fn add_xes(
        &mut self,
        name: &str,
        input: &mut dyn BufRead,
        positive: bool,
    ) -> Result<usize> {
        let (recording, lines) = xes::read(name, input, positive)?;
        let runs = lines.len();
        self.files.push(File::of_xes(name, recording, lines));
        self.ltlf = true;
        Ok(runs)
    }

    /// Adds traces with any sign, or else a sample. Returns the word count.
    pub fn add_any(&mut self, source: Source, manner: Manner) -> Result<usize> {
        if is_waveform(source.text.as_bytes()) || is_xes(source.text.as_bytes()) {
            return self.add_unsigned(source, true, manner);
        }
        let syntax = Syntax::of_any(&source, manner);
        self.push(source, syntax, manner)
    }

    /// Whether `source` has traces without signs, rather than a sample or words.
    pub fn are_traces(source: &Source, manner: Manner) -> bool {
        is_waveform(source.text.as_bytes())
            || is_xes(source.text.as_bytes())
            || matches!(
                Syntax::of_any(source, manner),
                Ok(Syntax::Traces(_) | Syntax::Events { .. })
            )
    }

    pub fn has_header(&self) -> bool {
        self.files.iter().any(|file| !file.headers.is_empty())
    }

    pub fn has_waveform(&self) -> bool {
        self.files.iter().any(|file| matches!(file.syntax, Syntax::Waveform))
    }

    pub fn has_table(&self) -> bool {
        self.files.iter().any(|file| matches!(&file.syntax, Syntax::Traces(traces) if traces.checker == Checker::Table))
    }

    pub fn has_traces(&self) -> bool {
        self.files.iter().any(File::has_traces)
    }

    fn push(&mut self, source: Source, syntax: Parsed<Syntax>, manner: Manner) -> Result<usize> {
        let syntax = syntax.map_err(|fault| source.error(fault))?;
        let doubt = syntax.note_on_doubt(&source, manner);
        let mut file = File::new(source, syntax, manner.finite)?;
        file.note_on_syntax = doubt;
        let words = file.lines.len();
        self.files.push(file);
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
                file.read_again(syntax)?;
            }
        }
        Ok(())
    }

    /// Decides the kind of each variable once, for all files. A table or a replay of SPIN is read again if it
    /// has taken a variable for another kind.
    fn agree_on_variables(&mut self) -> Result<()> {
        let mut in_all_files = Observations::new();
        for (name, observed) in self.files.iter().flat_map(|file| &file.observations) {
            in_all_files.entry(name.clone()).or_default().add(*observed);
        }
        for file in &mut self.files {
            if let Syntax::Traces(traces) = &file.syntax
                && matches!(traces.checker, Checker::Spin | Checker::Table)
                && file
                    .observations
                    .iter()
                    .any(|(name, here)| here.kind(name) != in_all_files[name].kind(name))
            {
                let mut traces = Traces::clone(traces);
                traces.in_all_files = in_all_files.clone();
                file.read_again(Syntax::Traces(traces))?;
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
        let for_answer = |header: &Header| match self.ltlf {
            true => Header { kind: Kind::Valuations, ..header.clone() },
            false => header.clone(),
        };
        let hollow = |file: &File| File {
            headers: file.headers.iter().map(for_answer).collect(),
            ..File::blank(&file.source.name, Syntax::Sample(SampleFormat::Native))
        };
        Self {
            files: with_header.map(hollow).collect(),
            stays_plain: are_plain,
            ltlf: self.ltlf,
            ..Self::default()
        }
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

    /// The headers of the files that have signed words.
    fn headers_of_samples(&self) -> impl Iterator<Item = &Header> {
        let is_sample =
            |file: &&File| matches!(file.syntax, Syntax::Sample(_)) && !file.lines.is_empty();
        self.files.iter().filter(is_sample).flat_map(|file| &file.headers)
    }

    /// The orders of the `names` that the headers of samples have, other than the present one. A characteristic
    /// sample depends on the order of its header, and more files must not take its guarantee away.
    fn other_orders(&self, names: &[String]) -> Vec<Vec<usize>> {
        /// The learner tries each of them.
        const MOST_ORDERS: usize = 4;
        let mut orders = BTreeSet::new();
        for header in self.headers_of_samples() {
            let listed = Vec::from_iter(places_of(&header.names, names).into_iter().flatten());
            if !listed.is_sorted() {
                let in_order = Numbering::from_iter(listed.into_iter().chain(0..names.len()));
                orders.insert(Vec::from_iter(
                    (0..names.len()).filter_map(|name| in_order.get_index_of(&name)),
                ));
            }
        }
        orders.into_iter().take(MOST_ORDERS).collect()
    }

    fn first_word(&self, kind: Kind) -> Option<Place> {
        let offsets = self.files.iter().map(|file| file.first_of_kind[kind as usize]);
        offsets.enumerate().find_map(|(file, offset)| Some((file, offset?)))
    }

    fn kind_of_words(&self) -> Result<Kind> {
        match (self.first_word(Kind::Plain), self.first_word(Kind::Valuations)) {
            _ if self.stays_plain => Ok(Kind::Plain),
            (Some(plain), Some(other)) => {
                let earlier = self.line(plain.min(other));
                let (file, offset) = plain.max(other);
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
        let mut examples = PackedExamples::default();
        let mut ordinal = 0;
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
        let has_fewer_letters =
            |header: &Header| names.is_some_and(|all| header.names.len() < all.len());
        notes.extend(self.headers_of_samples().any(has_fewer_letters).then(|| NEW_LETTERS.into()));
        let alphabet = plain.finish(&mut examples);
        if let (0, Some((file, offset))) = (alphabet.len(), self.first_word(Kind::Plain)) {
            let fault = Fault::new(offset, "no word has a letter");
            return Err(self.error(file, fault.hint("the empty trace is `...` alone")));
        }
        Ok(Sample::unchecked(alphabet, examples))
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
        let is_whole = |file: &File| matches!(&file.syntax, Syntax::Traces(traces) if traces.variables.is_empty());
        (propositions > MANY_PROPOSITIONS && self.files.iter().any(is_whole)).then(|| {
            format!(
                "the traces make {propositions} propositions; the option `variables` keeps only the variables that matter"
            )
        })
    }

    /// Why the runs are not spelled as words, if they are not.
    fn why_no_words(&self) -> Result<Option<Error>> {
        let obstacle = self.files.iter().find_map(|file| {
            Some(file.source.error(file.recorded.as_ref()?.why_no_words.clone()?))
        });
        let has_only_runs = self.files.iter().all(|file| file.recorded.is_some());
        match (self.words_of_runs, obstacle) {
            (WordsOfRuns::Required, Some(error)) => Err(error),
            (_, Some(error)) if !has_only_runs => Err(error),
            (_, Some(error)) => Ok(Some(error)),
            // Whole runs of events are checked faster as words, many at a time.
            (WordsOfRuns::Unneeded, None) if has_only_runs && (!self.ltlf || self.has_traces()) => {
                Ok(Some(Error::Invalid("the runs were read without their words".into())))
            }
            // Files that fit one by one may have too many values together.
            (WordsOfRuns::IfPossible, None) if has_only_runs => {
                Ok(self.header().err().filter(|_| self.files.iter().all(File::has_traces)))
            }
            (_, None) => Ok(None),
        }
    }

    fn spelled(&self, limits: &Limits, notes: &mut Vec<String>) -> Result<Sample> {
        let (kind, mut names) = match self.header()? {
            Some(header) => (header.kind, Some(header.names)),
            None => (self.kind_of_words()?, None),
        };
        // A word that is written out as a lasso may name `alive`, whatever the headers say.
        let names_alive = self.ltlf
            && self
                .files
                .iter()
                .any(|file| file.recorded.is_none() && file.source.text.contains(ALIVE));
        if let Some(names) = names.as_mut().filter(|names| {
            names_alive && kind == Kind::Valuations && !names.contains(&ALIVE.into())
        }) {
            names.push(ALIVE.into());
        }
        let mut sample = match kind {
            Kind::Plain => self.over_letters(names.as_deref(), notes)?,
            Kind::Valuations => self.over_valuations(names.as_deref(), limits, notes)?,
        };
        sample.origins = Arc::new(self.origins());
        if kind == Kind::Valuations {
            let recorded = self.files.iter().filter_map(|file| file.recorded.as_ref());
            let variables = FxHashMap::from_iter(recorded.flat_map(Recorded::variables));
            sample.alphabet.declare(|name| variables.get(name).copied().cloned());
        }
        sample.alphabet.other_orders = self.other_orders(sample.names());
        if self.ltlf {
            sample = sample.into_whole_runs()?;
        }
        if !self.allows_both_signs
            && let Err(Error::Contradiction { positive, negative }) = sample.check_signs()
        {
            return Err(self.contradiction(positive, negative, &sample)?);
        }
        Ok(sample)
    }

    pub fn resolve(&mut self, limits: &Limits) -> Result<Resolved> {
        self.agree_on_variables()?;
        let of_files = Numbering::from_iter(
            self.files.iter().flat_map(|file| file.note_on_syntax.iter().chain(&file.notes)),
        );
        let mut notes = Vec::from_iter(of_files.into_iter().cloned());
        let sample = match self.why_no_words()? {
            Some(reason) if self.ltlf => {
                Sample::of_runs(self.origins(), reason).into_whole_runs()?
            }
            Some(reason) => Sample::of_runs(self.origins(), reason),
            None => self.spelled(limits, &mut notes)?,
        };
        let warnings = self.files.iter().flat_map(|File { source, warnings, .. }| {
            let is_news = |warning: &&Fault| !self.allows_empty || warning.cause != ALL_HOLD;
            warnings.iter().filter(is_news).map(|warning| source.warning(warning))
        });
        Ok(Resolved {
            sample,
            remarks: warnings
                .chain(self.files.iter().flat_map(|file| file.remarks.clone()))
                .chain(notes.into_iter().map(Remark::Note))
                .collect(),
        })
    }

    fn origins(&self) -> Origins {
        let mut origins = Origins::default();
        for file in &self.files {
            origins.files.push((file.source.name.clone(), origins.lines.len()));
            match &file.recorded {
                // The usual single file needs no copy.
                Some(recorded) if origins.lines.is_empty() => {
                    origins.recording = Arc::clone(&recorded.recording)
                }
                Some(recorded) => Arc::make_mut(&mut origins.recording)
                    .append(&recorded.recording, origins.lines.len()),
                None => {}
            }
            origins.lines.extend(&file.lines);
        }
        origins
    }

    /// Where the word stands that has `ordinal` words before it.
    fn place(&self, mut ordinal: usize) -> Result<Place> {
        let mut file = 0;
        let mut offset = 0;
        while ordinal >= self.files[file].lines.len() {
            ordinal -= self.files[file].lines.len();
            file += 1;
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
        let line_of = |ordinal: usize| sample.origins.lines[ordinal];
        let (earlier_file, _) = self.place(positive.min(negative))?;
        let earlier = format!(
            "line {} of {}",
            line_of(positive.min(negative)),
            self.files[earlier_file].source.name
        );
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
            line_of(positive.max(negative)),
        );
        let hint = format!("{reason}; the option `noise` allows wrong signs");
        let fault = Fault::new(offset, cause).hint(hint);
        let File { source, syntax, .. } = &self.files[file];
        Ok(match syntax {
            Syntax::Xes => Source::line(&source.name, "", line_of(positive.max(negative)) as usize)
                .error(fault),
            _ => source.error(fault),
        })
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
