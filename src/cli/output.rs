//! Where results go: to standard output as they come, or to a file all at once.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use crate::error::{Error, Result};

pub(super) enum Output {
    Standard(BufWriter<io::Stdout>),
    /// Kept in memory until the end, so that an error or an interrupt leaves nothing behind.
    File(PathBuf, Vec<u8>),
}

impl Output {
    pub fn new(path: Option<PathBuf>) -> Self {
        match path.filter(|path| path != Path::new("-")) {
            Some(path) => Self::File(path, Vec::new()),
            None => Self::Standard(BufWriter::with_capacity(1 << 16, io::stdout())),
        }
    }

    pub fn write(&mut self, result: impl std::fmt::Display) -> io::Result<()> {
        match self {
            Self::Standard(out) => write!(out, "{result}").and_then(|()| out.flush()),
            Self::File(_, bytes) => write!(bytes, "{result}"),
        }
    }

    pub fn finish(&self) -> Result<()> {
        match self {
            Self::Standard(_) => Ok(()),
            Self::File(path, bytes) => replace_file(path, bytes),
        }
    }
}

fn cannot_write(path: &Path, cause: impl std::fmt::Display) -> Error {
    Error::Invalid(format!("cannot write {}: {cause}", path.display()))
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Catches a mistyped path before the work rather than after it.
pub(super) fn check_destination(path: &Path) -> Result<()> {
    if path.is_dir() {
        return Err(cannot_write(path, "it is a directory"));
    }
    folder_of(path).metadata().map(drop).map_err(|error| cannot_write(path, error))
}

/// Writes `path` atomically. A link keeps pointing at it, and it keeps its permissions.
pub(super) fn replace_file(path: &Path, bytes: &[u8]) -> Result<()> {
    let write = || -> io::Result<()> {
        let existing = fs::metadata(path).ok();
        if existing.as_ref().is_some_and(|metadata| !metadata.is_file()) {
            // A device or a pipe is written to, not replaced.
            return File::options().write(true).open(path)?.write_all(bytes);
        }
        let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
        let create = |name: &Path| File::options().write(true).create_new(true).open(name);
        let mut file =
            tempfile::Builder::new().prefix(".dpainf").make_in(folder_of(&target), create)?;
        if let Some(metadata) = existing {
            file.as_file().set_permissions(metadata.permissions())?;
        }
        file.write_all(bytes)?;
        file.persist(target).map(drop).map_err(|failure| failure.error)
    };
    write().map_err(|error| cannot_write(path, error))
}
