//! `--save-sample`: the words collected so far, kept safe from whatever ends the run.

use super::output::Output;
use crate::error::Result;
use crate::words::Sample;

pub(super) struct SavedSample {
    output: Option<Output>,
    /// A stream cannot be rewritten, so it gets only the last text.
    unwritten: Option<String>,
}

impl SavedSample {
    pub fn new(output: Option<Output>) -> Self {
        Self { output, unwritten: None }
    }

    pub fn update(&mut self, sample: &Sample) -> Result<()> {
        self.update_text(|| sample.to_text())
    }

    pub fn update_text(&mut self, text: impl FnOnce() -> Result<String>) -> Result<()> {
        match &mut self.output {
            Some(file) if file.is_file() => file.write_whole(text()?),
            Some(_) => text().map(|text| self.unwritten = Some(text)),
            None => Ok(()),
        }
    }

    pub fn finish(self) -> Result<()> {
        self.output.zip(self.unwritten).map_or(Ok(()), |(mut out, text)| out.write_whole(text))
    }
}
