//! `--save-sample`: the words collected so far, kept safe from whatever ends the run.

use std::collections::HashSet;
use std::fs::File;
use std::io::Write;

use super::output::Output;
use crate::error::Result;
use crate::words::{Sample, Word};

pub(super) struct SavedSample {
    output: Option<Output>,
    /// A stream cannot be rewritten, so it gets only the last text.
    unwritten: Option<String>,
    /// The file since it was last replaced, and the lines added to it since.
    appending: Option<File>,
    appended: Vec<(bool, Word)>,
}

impl SavedSample {
    pub fn new(output: Option<Output>) -> Self {
        Self { output, unwritten: None, appending: None, appended: Vec::new() }
    }

    pub fn is_wanted(&self) -> bool {
        self.output.is_some()
    }

    /// Writes `sample`, and the words appended before that it has not got: those of a batch that an
    /// oracle has answered only in part.
    pub fn update(&mut self, sample: &Sample) -> Result<()> {
        let Some(output) = &mut self.output else { return Ok(()) };
        // An empty sample gets no header, since a teacher has yet to name the letters.
        let is_blank = sample.is_empty() && sample.alphabet.names().is_empty();
        let mut text = if is_blank { String::new() } else { sample.to_text()? };
        let known: HashSet<&str> = text.lines().filter_map(|line| line.get(2..)).collect();
        let is_missing = |(_, word): &(bool, Word)| {
            word.names() == sample.alphabet.names() && !known.contains(&*word.to_string())
        };
        let missing: String = self.appended.drain(..).filter(is_missing).map(line).collect();
        text += &missing;
        self.appending = None;
        if output.is_file() {
            return output.write_whole(text);
        }
        self.unwritten = Some(text);
        Ok(())
    }

    /// Adds lines at once, which is cheaper than rewriting and survives any signal.
    pub fn append(&mut self, words: impl IntoIterator<Item = (bool, Word)>) -> Result<()> {
        let Some(output) = &self.output else { return Ok(()) };
        for signed in words {
            if let Some(path) = output.file() {
                let mut write = || {
                    let file = self
                        .appending
                        .take()
                        .map_or_else(|| File::options().append(true).open(path), Ok)?;
                    self.appending.insert(file).write_all(line(signed.clone()).as_bytes())
                };
                write().map_err(|error| output.error(error))?;
            }
            self.appended.push(signed);
        }
        Ok(())
    }

    pub fn finish(self) -> Result<()> {
        self.output.zip(self.unwritten).map_or(Ok(()), |(mut out, text)| out.write_whole(text))
    }
}

fn line((positive, word): (bool, Word)) -> String {
    format!("{} {word}\n", if positive { '+' } else { '-' })
}
