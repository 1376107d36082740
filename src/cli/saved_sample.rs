//! `--save-sample`: the words collected so far, kept safe from whatever ends the run.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use super::output::{Output, sync};
use crate::error::Result;
use crate::formats::sample::{SampleFormat, signed};
use crate::{Sample, Word};

/// Added lines are synced at most this often, since a quick oracle would else wait for the disk.
const SYNC_INTERVAL: Duration = Duration::from_secs(1);

pub(super) struct SavedSample {
    output: Option<Output>,
    /// A stream cannot be rewritten, so it gets only the last sample.
    unwritten: Option<Sample>,
    /// The file since it was last replaced.
    appending: Option<BufWriter<File>>,
    synced: Instant,
}

impl SavedSample {
    pub fn new(output: Option<Output>) -> Self {
        Self { output, unwritten: None, appending: None, synced: Instant::now() }
    }

    pub fn is_wanted(&self) -> bool {
        self.output.is_some()
    }

    /// The file, if it holds something and is none of the `inputs`. Writing it would lose that.
    pub fn earlier<'a>(&self, mut inputs: impl Iterator<Item = &'a PathBuf>) -> Option<&Path> {
        let output = self.output.as_ref()?;
        let file = output.file().filter(|file| file.metadata().is_ok_and(|own| own.len() > 0))?;
        let is_input = inputs.any(|input| fs::canonicalize(input).is_ok_and(|input| input == file));
        (!is_input).then(|| output.name())
    }

    /// Writes `sample`, which has all words appended before.
    pub fn update(&mut self, sample: &Sample) -> Result<()> {
        self.appending = None;
        match &mut self.output {
            Some(output) if output.is_file() => return write(sample, output),
            Some(_) => self.unwritten = Some(sample.clone()),
            None => {}
        }
        Ok(())
    }

    /// Adds lines at once, which is cheaper than rewriting and survives any signal.
    pub fn append(&mut self, words: impl IntoIterator<Item = (bool, Word)>) -> Result<()> {
        let Some((output, path)) = self.output.as_ref().and_then(|own| Some((own, own.file()?)))
        else {
            return Ok(());
        };
        let write = || -> io::Result<()> {
            let file = match &mut self.appending {
                Some(file) => file,
                none => none.insert(BufWriter::new(File::options().append(true).open(path)?)),
            };
            for (positive, word) in words {
                writeln!(file, "{}", signed(positive, word))?;
                file.flush()?;
            }
            if self.synced.elapsed() >= SYNC_INTERVAL {
                sync(file.get_ref())?;
                self.synced = Instant::now();
            }
            Ok(())
        };
        write().map_err(|error| output.error(error))
    }

    pub fn finish(self) -> Result<()> {
        self.output
            .zip(self.unwritten)
            .map_or(Ok(()), |(mut output, last)| write(&last, &mut output))
    }
}

/// An empty sample gets no header, since a teacher has yet to name the letters.
fn write(sample: &Sample, output: &mut Output) -> Result<()> {
    if sample.is_empty() && sample.names().is_empty() {
        return output.write_whole("");
    }
    output.write_whole(sample.display(SampleFormat::Native)?)
}
