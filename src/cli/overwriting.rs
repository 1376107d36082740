//! Keeps the outputs of a command from destroying its inputs or each other.
//!
//! Files are compared by identity, so another spelling, a link or a redirection makes no difference.

use std::path::{Path, PathBuf};

use same_file::Handle;

use super::args::{Command, Emit, Unsigned, files_of, is_stdin};
use super::console::Result;
use super::output::{Output, if_regular, regular_file};

/// What an output does to a file, and so whether that may be an input.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    /// The result of the command, which replaces the file at the end.
    Result,
    /// The file of `--save-sample`, which only gets more lines.
    SavedSample,
    Other,
}

/// The files that a command reads and writes.
pub(super) struct Files {
    /// Each input, and the one kind of output that may name it.
    inputs: Vec<(Handle, Option<Role>)>,
    outputs: Vec<Written>,
}

struct Written {
    /// Where it will be, if it is replaced.
    place: Option<PathBuf>,
    existing: Option<Handle>,
}

impl Files {
    pub fn of(command: &Command) -> Self {
        let Inputs { main, others, rewritten_by } = Inputs::of(command);
        let roles = main.iter().map(|path| (path, rewritten_by));
        let mut named = Vec::from_iter(roles.chain(others.iter().map(|path| (path, None))));
        // A file on standard input is meant to be read, whether or not it is named.
        let stdin = PathBuf::from("-");
        if !named.iter().any(|(path, _)| is_stdin(path)) {
            named.push((&stdin, rewritten_by));
        }
        let inputs = named.into_iter().filter_map(|(path, role)| Some((input_file(path)?, role)));
        Self { inputs: inputs.collect(), outputs: Vec::new() }
    }

    /// Fails if `output` would damage an input or an earlier output.
    pub fn claim(&mut self, output: &Output, role: Role) -> Result<()> {
        let new =
            Written { place: output.file().map(Path::to_owned), existing: output.existing_file() };
        // A stream would write to the file while it is still being read.
        let allowed = output.is_file().then_some(role);
        let mut same_inputs =
            self.inputs.iter().filter(|(input, _)| Some(input) == new.existing.as_ref());
        if same_inputs.any(|(_, rewritten_by)| allowed.is_none() || *rewritten_by != allowed) {
            return Err(output.error("it is also an input, which would be lost"));
        }
        if self.outputs.iter().any(|earlier| earlier.clashes_with(&new)) {
            return Err(output.error("two outputs name this file"));
        }
        self.outputs.push(new);
        Ok(())
    }
}

impl Written {
    /// Two streams can share a file, but a file that is replaced loses what another output has written.
    fn clashes_with(&self, other: &Self) -> bool {
        let is_replaced = self.place.is_some() || other.place.is_some();
        let is_same_file = self.existing.is_some() && self.existing == other.existing;
        is_replaced && (is_same_file || self.place == other.place)
    }
}

fn input_file(path: &Path) -> Option<Handle> {
    if is_stdin(path) { if_regular(Handle::stdin().ok()?) } else { regular_file(path) }
}

/// The files that the arguments of a command name for reading.
#[derive(Default)]
struct Inputs {
    main: Vec<PathBuf>,
    others: Vec<PathBuf>,
    /// The output that may name one of the `main` files, since it keeps their meaning.
    rewritten_by: Option<Role>,
}

impl Inputs {
    fn of(command: &Command) -> Self {
        match command {
            Command::Learn(args) => {
                let known = files_of(args.given.iter().chain(&args.at_least).chain(&args.at_most));
                Self::kept_by(Role::SavedSample, &args.files)
                    .and(&known)
                    .and(&args.leading)
                    .traces(&args.unsigned)
            }
            Command::Convert(args) => {
                Self::kept_by(Role::Result, &args.files).traces(&args.unsigned)
            }
            Command::Normalize(args) | Command::Minimize(args) => {
                Self::kept_by(Role::Result, &args.files)
            }
            Command::Reduce(args) => Self::kept_by(Role::Result, &args.automata.files)
                .and(&files_of(&args.assumption.given)),
            Command::Precise(args) if args.emit == Emit::Dpa => {
                Self::kept_by(Role::Result, &args.input.automata.files)
                    .and(args.input.leading_file())
            }
            Command::Precise(args) => {
                Self::default().and(&args.input.automata.files).and(args.input.leading_file())
            }
            Command::Forc(args) => {
                Self::default().and(&args.automata.files).and(args.leading_file())
            }
            Command::Forc2dpa(args) | Command::Dot(args) => Self::default().and(&args.files),
            Command::Explain(args) => {
                Self::default().and(&args.automata.files).and(&files_of(&args.assumption.given))
            }
            Command::Translate(args) => Self::default().and(&args.files).and(&args.flagged_files),
            Command::Sample(args) => Self::default().and(&args.file),
            Command::Check(args) => {
                Self::default().and(&args.sample).and(&args.files).traces(&args.unsigned)
            }
            Command::Equiv(args) => Self::default()
                .and(&args.reference)
                .and(&args.files)
                .and(&files_of(&args.assumption.given)),
            Command::Classify(args) => {
                Self::default().and(&args.automaton).and(&args.words).traces(&args.unsigned)
            }
            Command::Run(args) => Self::default().and(&args.files),
            Command::Completions { .. } | Command::Man { .. } => Self::default(),
        }
    }

    fn kept_by(role: Role, files: &[PathBuf]) -> Self {
        Self { main: files.to_vec(), others: Vec::new(), rewritten_by: Some(role) }
    }

    fn and<'a>(mut self, files: impl IntoIterator<Item = &'a PathBuf>) -> Self {
        self.others.extend(files.into_iter().cloned());
        self
    }

    fn traces(self, unsigned: &Unsigned) -> Self {
        self.and(unsigned.paths())
    }
}
