//! `--save-sample`: the words collected so far, kept safe from whatever ends the run.

use super::args;
use super::console::{Console, Result};
use super::input::name_of;
use super::output::Output;
use super::session::Session;
use crate::{AnswerReader, Sample, SampleFormat, SavedSample};

pub(super) enum Saving {
    Nowhere,
    /// A file gets each word at once.
    ToFile {
        saved: Box<SavedSample>,
        output: Output,
    },
    /// A stream cannot be read again, so it gets only the last sample.
    ToStream {
        last: Option<Box<Sample>>,
        output: Output,
    },
}

impl Saving {
    /// This must come before the inputs are read. The file may be among them, and may need mending.
    pub fn new(output: Option<Output>, args: &args::Learn, session: &Session) -> Result<Self> {
        let Some(output) = output else { return Ok(Self::Nowhere) };
        if !output.is_file() {
            return Ok(Self::ToStream { last: None, output });
        }
        let mut reader = session.sample_reader(&args.unsigned);
        reader.allows_both_signs = args.allows_both_signs();
        let (saved, remarks) = SavedSample::open(output.name(), &reader)?;
        session.console.warnings_of(&remarks);
        Ok(Self::ToFile { saved: Box::new(saved), output })
    }

    pub fn is_wanted(&self) -> bool {
        !matches!(self, Self::Nowhere)
    }

    /// Saves the `sample` that the run begins with. Returns the words to learn from.
    pub fn begin(
        &mut self,
        sample: Sample,
        args: &args::Learn,
        console: &Console,
    ) -> Result<Sample> {
        self.remember(&sample);
        let Self::ToFile { saved, output } = self else { return Ok(sample) };
        let earlier = saved.earlier_words();
        let is_blank = earlier.is_empty() && earlier.names().is_empty();
        let mut inputs = args.files.iter().chain(args.unsigned.paths());
        let is_input = inputs.any(|input| input.canonicalize().ok().as_deref() == output.file());
        if args.has_oracles() && !is_blank && !is_input {
            console.note(format!(
                "resuming from the words in {}; remove it to start anew",
                name_of(output.name())
            ));
        }
        saved.resume(sample, args.has_oracles())
    }

    /// Lets the names in the file hold for the teacher's `answers` too.
    pub fn declare_names(&self, answers: &mut AnswerReader) {
        if let Self::ToFile { saved, .. } = self {
            answers.resume(saved);
        }
    }

    pub fn add_answer(&mut self, answer: &Sample) -> Result<()> {
        if let Self::ToFile { saved, .. } = self { saved.add_answer(answer) } else { Ok(()) }
    }

    /// Whether it needs all words to be [remembered](Self::remember) now and then.
    pub fn is_to_stream(&self) -> bool {
        matches!(self, Self::ToStream { .. })
    }

    pub fn remember(&mut self, all_words: &Sample) {
        if let Self::ToStream { last, .. } = self {
            *last = Some(Box::new(all_words.clone()));
        }
    }

    pub fn finish(self) -> Result<()> {
        match self {
            // A blank sample gets no header, since a teacher has yet to name the letters.
            Self::ToStream { last: Some(last), mut output }
                if !(last.is_empty() && last.names().is_empty()) =>
            {
                output.write_whole(last.display(SampleFormat::Native)?)
            }
            _ => Ok(()),
        }
    }
}
