//! `--save-sample`: the words collected so far, kept safe from whatever ends the run.

use std::collections::HashSet;
use std::path::Path;

use super::args;
use super::input::{name_of, open};
use super::output::Output;
use super::session::Session;
use crate::automata::Result;
use crate::{Error, Sample, SampleFormat, SampleReader, SavedSample};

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
        let reader = session.sample_reader(&args.unsigned);
        let (saved, remarks) = SavedSample::open(output.name(), &reader)?;
        session.console.warnings_of(&remarks);
        if args.teacher.is_some() || args.member.is_some() {
            saved.check_extensible()?;
        }
        Ok(Self::ToFile { saved: Box::new(saved), output })
    }

    pub fn is_wanted(&self) -> bool {
        !matches!(self, Self::Nowhere)
    }

    /// The name of the file and its words, if it declares or holds any and is none of the inputs.
    fn earlier(&self, args: &args::Learn) -> Option<(&Path, &Sample)> {
        let Self::ToFile { saved, output } = self else { return None };
        let words = saved.earlier_words();
        let mut inputs = args.files.iter().chain(args.unsigned.paths());
        let is_input = inputs.any(|input| input.canonicalize().ok().as_deref() == output.file());
        let is_blank = words.is_empty() && words.names().is_empty();
        (!is_input && !is_blank).then(|| (output.name(), words))
    }

    /// Adds the words that an earlier run has saved to the `reader`, since they may have been costly to get.
    pub fn resume(
        &self,
        reader: &mut SampleReader,
        args: &args::Learn,
        session: &Session,
    ) -> Result<()> {
        let Some((path, _)) = self.earlier(args) else { return Ok(()) };
        let name = name_of(path);
        session.console.note(format!("resuming from the words in {name}; remove it to start anew"));
        let format = reader.format.take();
        let added = reader.add(&name, open(path, "a sample", &session.console)?);
        reader.format = format;
        added
    }

    /// Without oracles the answer depends on the inputs alone, so the file must hold no other words.
    pub fn check_within(&self, sample: &Sample, args: &args::Learn) -> Result<()> {
        let Some((path, earlier)) = self.earlier(args) else { return Ok(()) };
        let words: HashSet<_> = sample.words().collect();
        if earlier.words().all(|word| words.contains(&word)) {
            return Ok(());
        }
        let cause = "holds words that the sample lacks; name it as an input too, or remove it";
        Err(Error::Invalid(format!("{} {cause}", name_of(path)).into()))
    }

    /// Saves the `sample` that the run begins with.
    pub fn begin(&mut self, sample: &Sample) -> Result<()> {
        self.remember(sample);
        if let Self::ToFile { saved, .. } = self { saved.add(sample) } else { Ok(()) }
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
