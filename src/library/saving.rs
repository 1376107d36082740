//! A sample file that grows as oracles answer.
//!
//! Lines are only ever added, so the user's comments and spellings stay. New names get one more header,
//! since a sample's headers are united.

use std::fmt::Write as _;
use std::fs::File;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use super::reading::SampleReader;
use super::sample::Sample;
use automata::text::{Remark, WordWriter};
use automata::words::{Example, Letter, Numbering, composed, places_of};
use automata::{Error, Result};
use rustc_hash::FxHashSet;
use samples::Sample as Words;
use samples::formats::{Draft, SampleFormat};

/// Added lines are synced at most this often, since a quick oracle would else wait for the disk.
const SYNC_INTERVAL: Duration = Duration::from_secs(1);

/// Keeps words in a file as they come, so that they survive whatever ends the run.
///
/// ```
/// # let path = std::env::temp_dir().join(format!("dpainf-saved-{}", std::process::id()));
/// std::fs::write(&path, "# mine\nalphabet: a b\n+ a(ba)\n").unwrap();
/// let (mut saved, _remarks) = dpainf::SavedSample::open(&path, &Default::default())?;
/// assert_eq!(saved.earlier_words().len(), 1);
/// saved.add(&"+ (ab)^w\n- (b)^w".parse()?)?;
/// assert_eq!(std::fs::read_to_string(&path).unwrap(), "# mine\nalphabet: a b\n+ a(ba)\n- (b)^w\n");
/// # std::fs::remove_file(&path).unwrap();
/// # Ok::<(), dpainf::Error>(())
/// ```
pub struct SavedSample {
    path: PathBuf,
    /// It is opened for the first line that is added.
    file: Option<File>,
    earlier: Sample,
    /// The headers of the file when it was opened.
    pub(super) headers: Draft,
    allows_both_signs: bool,
    /// A sample without words, over the names that the file's headers declare.
    declared: Option<Words>,
    /// The words in the file. Their letters are places in `letters`.
    lines: FxHashSet<Example>,
    /// A text for each letter that does not depend on the other names.
    letters: Numbering<String>,
    ends_within_line: bool,
    /// Why no line can be added, if that is so.
    obstacle: Option<&'static str>,
    synced: Instant,
}

impl SavedSample {
    /// Reads the file, if it exists, with the limits and the open letters of the `reader`. A last line that
    /// was cut off, as by a full disk, becomes a comment, and a remark says so.
    ///
    /// # Errors
    /// The file cannot be read, or is no sample.
    pub fn open(path: impl AsRef<Path>, reader: &SampleReader) -> Result<(Self, Vec<Remark>)> {
        let path = path.as_ref();
        let name = path.display().to_string();
        let mut bytes = match std::fs::read(path) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => Vec::new(),
            other => other.map_err(|error| Error::cannot_read(&name, error))?,
        };
        let mut remarks = Vec::new();
        let mut read = parsed(&name, &bytes, reader);
        let whole_lines = bytes.iter().rposition(|&byte| byte == b'\n').map_or(0, |end| end + 1);
        if read.is_err()
            && is_cut_line(&bytes[whole_lines..])
            && let Ok(shorter) = parsed(&name, &bytes[..whole_lines], reader)
        {
            comment_out(path, &bytes, whole_lines).map_err(|error| cannot_write(path, error))?;
            let warning = format!("the last line of {name} is cut off, and is now a comment");
            remarks.push(Remark::Warning(warning.into()));
            bytes.truncate(whole_lines);
            read = Ok(shorter);
        }
        let (earlier, headers) = read?;
        let obstacle = match std::str::from_utf8(&bytes) {
            Ok(text) if SampleFormat::of(text) != SampleFormat::Native => {
                Some("lines can only be added to the native format, which `dpainf convert` writes")
            }
            Ok(text) if !text.contains('\0') => None,
            _ => Some("lines can only be added to UTF-8, which `dpainf convert` writes"),
        };
        let mut saved = Self {
            path: path.to_owned(),
            file: None,
            declared: headers.has_header().then(|| earlier.without_words()),
            earlier: Sample(earlier.clone()),
            headers,
            allows_both_signs: reader.allows_both_signs,
            lines: FxHashSet::default(),
            letters: Numbering::default(),
            ends_within_line: bytes.last().is_some_and(|&last| last != b'\n'),
            obstacle,
            synced: Instant::now(),
        };
        saved.lines = saved.lines_of(&earlier)?.into_iter().collect();
        Ok((saved, remarks))
    }

    /// The words that the file held when it was opened.
    pub fn earlier_words(&self) -> &Sample {
        &self.earlier
    }

    /// Begins a run on `sample`: adds its words to the file, and returns the words to learn from.
    ///
    /// A run with oracles also gets the earlier words, since they may have been costly to get. Any other answer depends
    /// on the sample alone, so the file may then hold no other words.
    ///
    /// # Errors
    /// That is not so, the earlier words contradict the sample, or as for [`Self::add`].
    pub fn resume(&mut self, sample: Sample, has_oracles: bool) -> Result<Sample> {
        let given = FxHashSet::from_iter(
            (!self.earlier.is_empty()).then(|| sample.words()).into_iter().flatten(),
        );
        let has_other_words = !self.earlier.words().all(|word| given.contains(&word));
        let has_other_names = places_of(self.earlier.names(), sample.names()).contains(&None);
        if has_other_words && !has_oracles {
            let cause = "holds words that the sample lacks; name it as an input too, or remove it";
            return Err(Error::Invalid(format!("{} {cause}", self.path.display()).into()));
        }
        let mut all = sample;
        if has_oracles {
            self.check_extensible()?;
            if has_other_words || has_other_names {
                all = all.union(&self.earlier)?;
            }
            if has_other_words && !self.allows_both_signs {
                all.0.check_signs().map_err(|error| all.0.with_places(error))?;
            }
        }
        self.add(&all).map(|()| all)
    }

    /// Adds the words of `sample` that the file lacks. Either all of them are written, or none.
    ///
    /// # Errors
    /// The file cannot be written, or its format takes no more lines.
    pub fn add(&mut self, sample: &Sample) -> Result<()> {
        let sample = &sample.0;
        let declared = self.declared.iter().flat_map(|declared| declared.names());
        let has_all_names =
            !places_of(&Vec::from_iter(declared.cloned()), sample.names()).contains(&None);
        if has_all_names {
            return self.add_lines(&Words::united(&[sample])?, false);
        }
        self.add_lines(&self.over_all_names(sample)?, false)
    }

    /// As [`Self::add`], for the answer of an oracle. A word that the file has with the other sign is left
    /// out, and so does not keep the next run from resuming.
    ///
    /// # Errors
    /// As for [`Self::add`], or only one of the two has plain letters.
    pub fn add_answer(&mut self, answer: &Sample) -> Result<()> {
        self.add_lines(&self.over_all_names(&answer.0)?, true)
    }

    /// Fails if no line can be added.
    fn check_extensible(&self) -> Result<()> {
        self.obstacle.map_or(Ok(()), |cause| Err(cannot_write(&self.path, cause)))
    }

    fn over_all_names(&self, sample: &Words) -> Result<Words> {
        Words::united(&Vec::from_iter(self.declared.iter().chain([sample])))
    }

    /// The words of `sample` in the terms of `lines`.
    fn lines_of(&mut self, sample: &Words) -> Result<Vec<Example>> {
        let alphabet = &sample.alphabet;
        let words = sample.examples.iter().map(|example| example.word);
        let open =
            sample.has_open_letters().then(|| WordWriter::new(alphabet, words)).transpose()?;
        let mut letters = vec![Letter::default(); alphabet.len()];
        for (letter, _) in Letter::along(sample.used_letters()).filter(|&(_, is_used)| is_used) {
            let text = match &open {
                Some(writer) if !alphabet.are_single_valuations(&[letter]) => {
                    format!("open {}", writer.letter(letter))
                }
                _ => {
                    let true_propositions = alphabet.least(letter).true_propositions();
                    let names = true_propositions.map(|place| composed(&alphabet.names()[place]));
                    format!("{:?}", std::collections::BTreeSet::from_iter(names))
                }
            };
            letters[letter] = Letter::new(self.letters.insert_full(text).0);
        }
        let line =
            |Example { word, positive }| Example { word: word.map(|a| letters[a]), positive };
        Ok(sample.examples.iter().map(line).collect())
    }

    fn add_lines(&mut self, sample: &Words, skips_contradictions: bool) -> Result<()> {
        let lines = self.lines_of(sample)?;
        let is_new = |&index: &usize| {
            let opposite = Example { positive: !lines[index].positive, ..lines[index].clone() };
            let is_contradicted = skips_contradictions && self.lines.contains(&opposite);
            !self.lines.contains(&lines[index]) && !is_contradicted
        };
        let new = sample.select((0..sample.len()).filter(is_new));
        let is_declared = match &self.declared {
            Some(declared) => !places_of(sample.names(), declared.names()).contains(&None),
            // The words of a file without a header have shown their names.
            None if new.is_empty() => self.earlier.names() == sample.names(),
            None => false,
        };
        let writer = WordWriter::new(&new.alphabet, new.examples.iter().map(|line| line.word))?;
        let mut text = if is_declared { String::new() } else { format!("{}\n", writer.header()) };
        for example in new.examples.iter() {
            writeln!(text, "{}", writer.line(&example)).expect("a string takes any text");
        }
        if !text.is_empty() {
            self.check_extensible()?;
        }
        if !text.is_empty() || !self.path.exists() {
            self.append(&text).map_err(|error| cannot_write(&self.path, error))?;
        }
        if !is_declared && !sample.names().is_empty() {
            self.declared = Some(sample.without_words());
        }
        let added = self.lines_of(&new)?;
        self.lines.extend(added);
        Ok(())
    }

    fn append(&mut self, text: &str) -> io::Result<()> {
        let is_first = self.file.is_none();
        let file = match &mut self.file {
            Some(file) => file,
            none => none.insert(File::options().create(true).append(true).open(&self.path)?),
        };
        let length = file.metadata()?.len();
        let line_end = if self.ends_within_line { "\n" } else { "" };
        if let Err(error) = file.write_all(format!("{line_end}{text}").as_bytes()) {
            // If even this fails, the next run finds the line that is cut off.
            drop(file.set_len(length));
            return Err(error);
        }
        self.ends_within_line = false;
        if is_first || self.synced.elapsed() >= SYNC_INTERVAL {
            sync(file)?;
            self.synced = Instant::now();
        }
        if is_first {
            sync_folder_of(&std::fs::canonicalize(&self.path)?)?;
        }
        Ok(())
    }
}

impl std::fmt::Debug for SavedSample {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("SavedSample").field("path", &self.path).finish_non_exhaustive()
    }
}

impl Drop for SavedSample {
    fn drop(&mut self) {
        // The lines are written, and there is nobody to tell if the disk lags behind.
        drop(self.file.as_ref().map(sync));
    }
}

fn cannot_write(path: &Path, cause: impl std::fmt::Display) -> Error {
    Error::Invalid(format!("cannot write {}: {cause}", path.display()).into())
}

/// The words of a file, and its headers.
fn parsed(name: &str, bytes: &[u8], like: &SampleReader) -> Result<(Words, Draft)> {
    let mut reader = SampleReader {
        allows_both_signs: true,
        allows_empty: true,
        limits: like.limits,
        encoding: like.encoding,
        open_letters: like.open_letters,
        ..SampleReader::default()
    };
    reader.add(name, bytes)?;
    let headers = reader.inputs.draft.for_answer(false);
    Ok((reader.finish()?.0.0, headers))
}

/// Whether the bytes after the last line end could be the beginning of a line that was added.
fn is_cut_line(bytes: &[u8]) -> bool {
    let starts: [&[u8]; 4] = [b"+ ", b"- ", b"AP: ", b"alphabet: "];
    !bytes.is_empty()
        && starts.iter().any(|start| bytes.starts_with(start) || start.starts_with(bytes))
}

/// Makes a comment of the `bytes` of a file from `start` on.
fn comment_out(path: &Path, bytes: &[u8], start: usize) -> io::Result<()> {
    let mut file = File::options().append(true).open(path)?;
    file.set_len(start as u64)?;
    writeln!(file, "# cut off: {}", String::from_utf8_lossy(&bytes[start..]))
}

/// Waits until `file` is on its disk, unless its file system has no such thing.
fn sync(file: &File) -> io::Result<()> {
    use io::ErrorKind::{InvalidInput, Unsupported};
    file.sync_all().or_else(|error| match error.kind() {
        InvalidInput | Unsupported => Ok(()),
        _ => Err(error),
    })
}

/// A new name is safe only once its folder is on the disk. One may have the right to write a folder but
/// not to open it, which is no error.
fn sync_folder_of(path: &Path) -> io::Result<()> {
    path.parent().and_then(|folder| File::open(folder).ok()).map_or(Ok(()), |folder| sync(&folder))
}
