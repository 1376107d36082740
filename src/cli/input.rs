//! Opening the files that a command names.

use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::path::{Path, PathBuf};

use super::args::{Unsigned, is_stdin};
use super::console::{Console, Result};
use super::session::{Outcome, Session};
use crate::{Automaton, AutomatonReader, Error, Remark, Sample, SampleReader};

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

/// `what` the file holds is told to a user who is to type it.
pub(super) fn open(path: &Path, what: &str, console: &Console) -> Result<Box<dyn Read + Send>> {
    if !is_stdin(path) {
        return Ok(Box::new(
            File::open(path).map_err(|error| Error::cannot_read(&name_of(path), error))?,
        ));
    }
    if io::stdin().is_terminal() {
        console.note(format!("reading {what} from the terminal; end with Ctrl-D, or see --help"));
    }
    Ok(Box::new(io::stdin()))
}

/// The files of a sample, not resolved yet.
pub(super) fn read_files(
    files: &[PathBuf],
    unsigned: &Unsigned,
    session: &Session,
) -> Result<SampleReader> {
    let mut reader = session.sample_reader(unsigned);
    for (path, sign) in inputs_of(files, unsigned)? {
        let stdin = || open(&path, "a sample", &session.console);
        match sign {
            _ if !is_stdin(&path) => reader.add_file(&path, sign)?,
            None => reader.add(&name_of(&path), stdin()?)?,
            Some(positive) => reader.add_unsigned(&name_of(&path), stdin()?, positive)?,
        }
    }
    Ok(reader)
}

/// The inputs of a sample in their order, each with the sign for all its words if they have none.
pub(super) fn inputs_of(
    files: &[PathBuf],
    unsigned: &Unsigned,
) -> Result<Vec<(PathBuf, Option<bool>)>> {
    let signed = if unsigned.is_empty() { or_stdin(files) } else { files.to_vec() };
    // The files of a sample count as one input, so `learn - -` reads it once.
    let signed_stdin = signed.iter().find(|path| is_stdin(path));
    check_one_stdin(signed_stdin.into_iter().chain(unsigned.paths()))?;
    let with_signs = unsigned.files().map(|(path, positive)| (path.clone(), Some(positive)));
    Ok(signed.into_iter().map(|path| (path, None)).chain(with_signs).collect())
}

pub(super) fn read_sample(
    files: &[PathBuf],
    unsigned: &Unsigned,
    session: &Session,
) -> Result<Sample> {
    Ok(told(read_files(files, unsigned, session)?.finish()?, session))
}

/// The sample, once the user has been told the remarks.
pub(super) fn told((sample, remarks): (Sample, Vec<Remark>), session: &Session) -> Sample {
    session.console.remarks(&remarks);
    sample
}

/// The automata of some files, one after the other.
pub(super) struct Automata {
    reader: AutomatonReader<'static>,
    console: Console,
}

impl Automata {
    pub fn new(files: &[PathBuf], session: &Session) -> Self {
        let console = session.console.clone();
        let input = move |path: PathBuf| {
            let input: Box<dyn Read> = open(&path, "automata", &console)?;
            Ok((name_of(&path), input))
        };
        let mut reader = AutomatonReader::new(or_stdin(files).into_iter().map(input));
        reader.encoding = session.common.encoding;
        reader.limits = session.limits();
        Self { reader, console: session.console.clone() }
    }

    /// What one `method` of the reader gives, once the user has been told its remarks.
    pub fn read<T>(&mut self, method: impl FnOnce(&mut AutomatonReader<'static>) -> T) -> T {
        let result = method(&mut self.reader);
        self.console.remarks(&self.reader.take_remarks());
        result
    }

    /// `file:line` of what was read last.
    pub fn place(&self) -> &str {
        self.reader.place()
    }

    /// The next automaton, which must be the last.
    pub fn only(mut self) -> Result<Automaton> {
        let first = self
            .read(AutomatonReader::automaton)?
            .expect("a file without an automaton is an error");
        match self.read(AutomatonReader::structure)? {
            Some(_) => Err(Error::Invalid(
                format!("{}: a second automaton, where one is expected", self.place()).into(),
            )),
            None => Ok(first),
        }
    }

    /// Works on each automaton in turn, showing progress, and then presents the result.
    pub fn for_each<T>(
        mut self,
        session: &mut Session,
        mut work: impl FnMut(Automaton, &Session) -> Result<T>,
        mut present: impl FnMut(T, &mut Session) -> Outcome,
    ) -> Outcome {
        while let Some(automaton) = self.read(AutomatonReader::automaton)? {
            let working = session.console.working(self.place());
            let result = work(automaton, session);
            drop(working);
            present(result.map_err(|error| error.at(self.place()))?, session)?;
        }
        Ok(())
    }
}
