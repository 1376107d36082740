//! The answers of a teacher that is another program. They may be in any format that a sample can have.

use std::io::Read;

use automata::text::{Remark, Source, read_text};
use automata::{Error, Result};
use readers::Producer;
use samples::formats::{Draft, lists_words_without_signs};

use super::automaton::Automaton;
use super::reading::SampleReader;
use super::sample::Sample;
use super::saving::SavedSample;

/// Reads a teacher's answers over the letters of the sample that the run began with.
pub struct AnswerReader {
    /// It has the options, and no input.
    options: SampleReader,
    /// The headers of the first sample, which hold for the answers too.
    headers: Draft,
    /// Whether the words so far are over plain letters.
    is_plain: bool,
}

/// What a teacher has printed for one hypothesis.
pub struct TeacherAnswer {
    source: Source,
    producer: Option<Producer>,
}

impl TeacherAnswer {
    /// Whether it is a log of TLC, which has exit statuses of its own.
    pub fn is_from_tlc(&self) -> bool {
        self.producer == Some(Producer::Tlc)
    }
}

impl SampleReader {
    /// Works like [`Self::finish`] for a run with oracles, whose sample may be blank. If there is a teacher, the
    /// options for traces may be meant for its answers alone.
    ///
    /// # Errors
    /// A word is faulty or has both signs.
    pub fn finish_for_oracles(
        mut self,
        has_teacher: bool,
    ) -> Result<(Sample, Vec<Remark>, AnswerReader)> {
        if !has_teacher {
            self.check_options_apply()?;
        }
        let (sample, remarks) = self.resolve()?;
        let mut options = self.without_inputs();
        options.format = None;
        options.allows_both_signs = false;
        options.allows_empty = true;
        options.only_counterexamples = true;
        let is_plain = sample.is_plain();
        let headers = self.inputs.draft.for_answer(is_plain);
        Ok((sample, remarks, AnswerReader { options, headers, is_plain }))
    }
}

impl AnswerReader {
    /// Lets the names of the words that an earlier run has `saved` hold for the answers too.
    pub fn resume(&mut self, saved: &SavedSample) {
        let earlier = saved.earlier_words();
        if !earlier.names().is_empty() {
            self.is_plain = earlier.is_plain() && !self.headers.ltlf;
            self.headers.files.extend(saved.headers.for_answer(self.is_plain).files);
        }
    }

    /// All of an `input` that messages call `name`.
    ///
    /// # Errors
    /// It cannot be read, or is too long.
    pub fn read(&self, name: &str, input: impl Read) -> Result<TeacherAnswer> {
        let source = Source::new(name, read_text(name, input, self.options.encoding)?);
        Ok(TeacherAnswer { producer: Producer::of(&source.text), source })
    }

    /// The words of an `answer`, or `None` if it has none. Those without a sign get the one that refutes the
    /// `hypothesis`.
    ///
    /// # Errors
    /// The answer is no sample.
    pub fn counterexamples(
        &mut self,
        answer: TeacherAnswer,
        hypothesis: &Automaton,
    ) -> Result<(Option<Sample>, Vec<Remark>)> {
        let TeacherAnswer { source, producer } = answer;
        let mut reader = self.options.without_inputs();
        reader.inputs = self.headers.for_answer(self.is_plain).into();
        // Anything may pass for an event, so an error message would too.
        let may_be_finite =
            producer.is_some() || source.text.lines().any(|line| line.trim() == "--");
        reader.finite &= may_be_finite;
        reader.ltlf &= may_be_finite;
        let are_traces = reader.are_traces(&source);
        let has_no_signs = !are_traces && lists_words_without_signs(&source.text);
        let words = match has_no_signs {
            true => reader.add_source(source, Some(true))?,
            false => reader.add_any(source)?,
        };
        let (mut sample, remarks) = reader.resolve()?;
        if words == 0 {
            return Ok((None, remarks));
        }
        if are_traces || has_no_signs {
            sample = hypothesis.refutation(&sample);
        }
        if producer == Some(Producer::Spin) {
            check_kinds(hypothesis.propositions(), sample.names())?;
        }
        self.is_plain = sample.is_plain();
        Ok((Some(sample), remarks))
    }

    /// Whether the words so far are over plain letters.
    pub fn is_plain(&self) -> bool {
        self.is_plain
    }
}

/// SPIN prints Booleans as 0 and 1, so one replay may take for a Boolean what another shows to be a number.
fn check_kinds(earlier: &[String], new: &[String]) -> Result<()> {
    let all = || earlier.iter().chain(new);
    let mut numbers = all().filter_map(|name| Some(name.split_once(" = ")?.0));
    numbers.find(|number| all().any(|name| name == number)).map_or(Ok(()), |name| {
        let advice = format!("give the sample a header that lists its values, as `\"{name} = 0\"`");
        Err(Error::Oracle(format!(
 "the teacher failed: its replays show {name:?} both as a Boolean and as a number; {advice}"
        )))
    })
}
