//! Opening the files that a command names.

use std::fs::File;
use std::io::{self, BufRead, BufReader, IsTerminal};
use std::path::{Path, PathBuf};

use super::args::{Unsigned, is_stdin};
use super::console::Console;
use super::session::{Outcome, Session};
use crate::automata::Result;
use crate::automata::hoa::{Read, Stream, starts_as_rules};
use crate::automata::limits::check_input_size;
use crate::automata::text::{Source, TextReader, unpacked};
use crate::traces::readers::{is_waveform, is_xes};
use crate::{Automaton, Encoding, Error, Limits, Remark, Sample, SampleReader};

type Bytes = Box<dyn BufRead>;

pub(super) fn or_stdin(files: &[PathBuf]) -> Vec<PathBuf> {
    if files.is_empty() { vec!["-".into()] } else { files.to_vec() }
}

pub(super) fn name_of(path: &Path) -> String {
    if is_stdin(path) { "<stdin>".into() } else { path.display().to_string() }
}

/// Refuses to read two of the `inputs` from standard input.
pub(super) fn check_one_stdin<'a>(inputs: impl IntoIterator<Item = &'a PathBuf>) -> Result<()> {
    if inputs.into_iter().filter(|path| is_stdin(path)).count() > 1 {
        return Err(Error::Invalid("only one input can be standard input; name a file".into()));
    }
    Ok(())
}

pub(super) fn open(path: &Path, what: &str, console: &Console) -> Result<Bytes> {
    const BUFFER: usize = 1 << 16;
    let failed = |error| Error::cannot_read(&name_of(path), error);
    let input: Box<dyn io::Read> = if is_stdin(path) {
        if io::stdin().is_terminal() {
            console
                .note(format!("reading {what} from the terminal; end with Ctrl-D, or see --help"));
        }
        Box::new(io::stdin())
    } else {
        Box::new(File::open(path).map_err(failed)?)
    };
    Ok(Box::new(unpacked(BufReader::with_capacity(BUFFER, input)).map_err(failed)?))
}

/// The files of a sample, not resolved yet.
pub(super) fn read_files(
    files: &[PathBuf],
    unsigned: &Unsigned,
    session: &Session,
) -> Result<SampleReader> {
    let mut reader = session.sample_reader(unsigned);
    let signed = if unsigned.is_empty() { or_stdin(files) } else { files.to_vec() };
    // The files of a sample count as one input, so `learn - -` reads it once.
    let signed_stdin = signed.iter().find(|path| is_stdin(path));
    check_one_stdin(signed_stdin.into_iter().chain(unsigned.paths()))?;
    let with_signs = unsigned.files().map(|(path, positive)| (path, Some(positive)));
    for (path, sign) in signed.iter().map(|path| (path, None)).chain(with_signs) {
        let name = name_of(path);
        let bytes = path.metadata().map_or(0, |metadata| metadata.len());
        let mut input = open(path, "a sample", &session.console)?;
        // What is read as a stream has no limit.
        if bytes > 0 && !input.fill_buf().is_ok_and(|start| is_waveform(start) || is_xes(start)) {
            check_input_size(&name, "it", bytes.try_into().unwrap_or(usize::MAX))?;
        }
        let added = match sign {
            None => reader.add(&name, input),
            Some(positive) => reader.add_unsigned(&name, input, positive),
        };
        added?;
    }
    Ok(reader)
}

pub(super) fn read_sample(
    files: &[PathBuf],
    unsigned: &Unsigned,
    session: &Session,
) -> Result<Sample> {
    Ok(told(read_files(files, unsigned, session)?.finish()?, session))
}

/// Whether `path` is a file that starts like an automaton or like rules. A pipe is not looked into.
pub(super) fn holds_specification(path: &Path) -> bool {
    let start = || {
        let mut text = String::new();
        let bytes = unpacked(BufReader::new(File::open(path).ok()?)).ok()?;
        TextReader::new("", bytes, None).read_more(&mut text).ok()?;
        Some(text)
    };
    path.is_file() && start().is_some_and(|text| text.contains("HOA:") || starts_as_rules(&text))
}

/// The sample, once the user has been told the remarks.
pub(super) fn told((sample, remarks): (Sample, Vec<Remark>), session: &Session) -> Sample {
    remarks.iter().for_each(|remark| session.console.remark(remark));
    sample
}

/// The automata of some files, one after the other.
pub(super) struct Automata {
    waiting: std::vec::IntoIter<PathBuf>,
    /// The open file, and how many automata it has given.
    current: Option<(PathBuf, Stream<Bytes>, usize)>,
    encoding: Option<Encoding>,
    console: Console,
}

impl Automata {
    pub fn new(files: &[PathBuf], session: &Session) -> Self {
        let waiting = or_stdin(files).into_iter();
        Self {
            waiting,
            current: None,
            encoding: session.common.encoding,
            console: session.console.clone(),
        }
    }

    /// Opens the next file, if there is one.
    fn open_next(&mut self) -> Result<bool> {
        let Some(path) = self.waiting.next() else { return Ok(false) };
        let text = TextReader::new(
            &name_of(&path),
            open(&path, "automata", &self.console)?,
            self.encoding,
        );
        let stream = Stream::new(text);
        self.current = Some((path, stream, 0));
        Ok(true)
    }

    /// The text of the first file, if that is a rules file. It must not have been opened yet.
    pub fn first_as_rules(&mut self) -> Result<Option<Source>> {
        self.open_next()?;
        let Some((_, stream, _)) = &mut self.current else { return Ok(None) };
        let rules = stream.as_rules();
        rules
    }

    /// The next automaton, which must be the last.
    pub fn only(mut self, limits: &Limits) -> Result<Automaton> {
        let first = self.next()?.expect("a file without an automaton is an error");
        match self.next()? {
            Some(second) => Err(Error::Invalid(
                format!("{}: a second automaton, where one is expected", second.place).into(),
            )),
            None => first.automaton.into_parity(limits).map_err(|error| error.at(&first.place)),
        }
    }

    /// Works on each automaton in turn, showing progress, and then presents the result.
    pub fn for_each<T>(
        mut self,
        session: &mut Session,
        mut work: impl FnMut(Automaton, &Session) -> Result<T>,
        mut present: impl FnMut(T, &mut Session) -> Outcome,
    ) -> Outcome {
        while let Some(Read { automaton, place, .. }) = self.next()? {
            let working = session.console.working(&place);
            let result = automaton
                .into_parity(&session.limits())
                .and_then(|automaton| work(automaton, session));
            drop(working);
            present(result.map_err(|error| error.at(&place))?, session)?;
        }
        Ok(())
    }

    pub fn next(&mut self) -> Result<Option<Read>> {
        loop {
            if self.current.is_none() {
                self.open_next()?;
            }
            let Some((path, stream, count)) = &mut self.current else { return Ok(None) };
            let read = stream.next();
            let read = read?;
            stream.warnings.drain(..).for_each(|warning| self.console.warning(warning));
            match read {
                Some(read) => {
                    *count += 1;
                    for warning in &read.warnings {
                        self.console.warning_once(&read.place, warning);
                    }
                    return Ok(Some(read));
                }
                // Otherwise a failed pipeline would pass `equiv` and `check`.
                None if *count == 0 => {
                    return Err(Error::Invalid(
                        format!("{} holds no automaton", name_of(path)).into(),
                    ));
                }
                None => self.current = None,
            }
        }
    }
}
