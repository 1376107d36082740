//! Where results go: to a stream as they come, or to a file all at once.

use std::fmt::Display;
use std::fs::{self, File, Metadata};
use std::io::{self, BufWriter, IsTerminal, Read, Seek, Write};
use std::path::{Path, PathBuf};

#[cfg(unix)]
use filedescriptor::FileDescriptor;
use same_file::Handle;
use soft_canonicalize::soft_canonicalize;
use tempfile::{NamedTempFile, SpooledTempFile};

use super::console::Result;
use super::ending;
use crate::Error;

const STANDARD_OUTPUT: i32 = 1;
const BUFFER: usize = 1 << 16;
/// A longer result waits for its end in a file without a name, rather than in memory.
const IN_MEMORY: usize = 16 << 20;

/// What a path stands for, once its links are followed.
#[derive(PartialEq)]
enum Target {
    /// One of ours. Opening it anew would lose its position, and so overwrite what it holds.
    Descriptor(i32),
    /// A device, a pipe, or another process's descriptor.
    Stream(PathBuf),
    /// A regular file, which need not exist yet.
    File(PathBuf),
}

impl Target {
    fn of(path: &Path) -> io::Result<Self> {
        if path == Path::new("-") {
            return Ok(Self::Descriptor(STANDARD_OUTPUT));
        }
        let is_directory = path.is_dir() || path.as_os_str().as_encoded_bytes().ends_with(b"/");
        match fs::metadata(path) {
            _ if is_directory => Err(io::Error::other("it is a directory")),
            Ok(found) => Ok(match descriptor_behind(path, &found) {
                Some(number) => Self::Descriptor(number),
                None if found.is_file() && !path.starts_with("/proc") => {
                    Self::File(fs::canonicalize(path)?)
                }
                None => Self::Stream(path.into()),
            }),
            // A link may point to a file that is yet to be made.
            Err(error) if error.kind() == io::ErrorKind::NotFound => {
                soft_canonicalize(path).map(Self::File)
            }
            Err(error) => Err(error),
        }
    }
}

/// The descriptor of ours that writes to what was `found` at `path`, if that is a link such as `/dev/stdout`.
#[cfg(unix)]
fn descriptor_behind(path: &Path, found: &Metadata) -> Option<i32> {
    use std::os::unix::fs::MetadataExt;

    use rustix::fs::{OFlags, fcntl_getfl};

    let writes_there = |number: &i32| {
        let Ok(file) = FileDescriptor::dup(number).and_then(|descriptor| descriptor.as_file())
        else {
            return false;
        };
        fcntl_getfl(&file).is_ok_and(|flags| flags.intersects(OFlags::WRONLY | OFlags::RDWR))
            && file
                .metadata()
                .is_ok_and(|open| (open.dev(), open.ino()) == (found.dev(), found.ino()))
    };
    let names = fs::read_dir("/dev/fd")
        .ok()
        .filter(|_| path.is_symlink() || path.starts_with("/dev/fd"))?;
    names.flatten().filter_map(|entry| entry.file_name().to_str()?.parse().ok()).find(writes_there)
}

#[cfg(not(unix))]
fn descriptor_behind(_: &Path, _: &Metadata) -> Option<i32> {
    None
}

/// The regular file at `path`. Any other kind is not opened, since that may wait or have effects.
pub(super) fn regular_file(path: &Path) -> Option<Handle> {
    path.is_file().then(|| Handle::from_path(path).ok())?
}

pub(super) fn if_regular(handle: Handle) -> Option<Handle> {
    handle.as_file().metadata().ok()?.is_file().then_some(handle)
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

fn cannot_write(path: &Path, cause: impl Display) -> Error {
    Error::Invalid(format!("cannot write {}: {cause}", path.display()).into())
}

pub(super) struct Output {
    /// As the user gave it.
    path: PathBuf,
    target: Target,
    /// Opened at the first write, since opening a named pipe waits for its reader.
    stream: Option<BufWriter<Box<dyn Write + Send>>>,
    /// A file's bytes wait here, so that an error or an interrupt leaves nothing behind.
    pending: Option<BufWriter<SpooledTempFile>>,
}

impl Output {
    pub fn standard() -> Self {
        Self::with_target(Path::new("the output"), Target::Descriptor(STANDARD_OUTPUT))
    }

    /// Fails if `path` cannot be written, so that no work is done in vain.
    pub fn new(path: &Path) -> Result<Self> {
        let target = Target::of(path).map_err(|error| cannot_write(path, error))?;
        let mut output = Self::with_target(path, target);
        output.probe().map_err(|error| cannot_write(path, error))?;
        Ok(output)
    }

    fn probe(&mut self) -> io::Result<()> {
        match &self.target {
            // One that is closed now could be that of an input by the time of the write.
            Target::Descriptor(_) => self.stream()?.get_mut().write(&[]).map(drop),
            #[cfg(unix)]
            Target::Stream(path) => Ok(rustix::fs::access(path, rustix::fs::Access::WRITE_OK)?),
            #[cfg(not(unix))]
            Target::Stream(_) => self.stream().map(drop),
            Target::File(path) => temporary_beside(path).map(drop),
        }
    }

    fn with_target(path: &Path, target: Target) -> Self {
        Self { path: path.to_owned(), target, stream: None, pending: None }
    }

    /// Whether [`Self::finish`] replaces a file, and so may be called again and again.
    pub fn is_file(&self) -> bool {
        matches!(self.target, Target::File(_))
    }

    pub fn is_terminal(&self) -> bool {
        self.target == Target::Descriptor(STANDARD_OUTPUT) && io::stdout().is_terminal()
    }

    pub fn name(&self) -> &Path {
        &self.path
    }

    pub fn file(&self) -> Option<&Path> {
        if let Target::File(path) = &self.target { Some(path) } else { None }
    }

    /// The regular file that it writes to, if that exists already.
    pub fn existing_file(&self) -> Option<Handle> {
        match &self.target {
            Target::Descriptor(STANDARD_OUTPUT) => if_regular(Handle::stdout().ok()?),
            _ => regular_file(&self.path),
        }
    }

    pub fn error(&self, cause: impl Display) -> Error {
        cannot_write(&self.path, cause)
    }

    fn stream(&mut self) -> io::Result<&mut BufWriter<Box<dyn Write + Send>>> {
        let stream = match self.stream.take() {
            Some(stream) => stream,
            None => BufWriter::with_capacity(BUFFER, self.open()?),
        };
        Ok(self.stream.insert(stream))
    }

    fn open(&self) -> io::Result<Box<dyn Write + Send>> {
        Ok(match &self.target {
            Target::Descriptor(STANDARD_OUTPUT) => Box::new(io::stdout()),
            #[cfg(not(unix))]
            Target::Descriptor(_) => return Err(io::ErrorKind::Unsupported.into()),
            #[cfg(unix)]
            Target::Descriptor(number) => {
                Box::new(FileDescriptor::dup(number).map_err(io::Error::other)?)
            }
            Target::Stream(path) | Target::File(path) => {
                Box::new(File::options().append(true).open(path)?)
            }
        })
    }

    /// Where its bytes go for now.
    pub fn writer(&mut self) -> io::Result<&mut dyn Write> {
        let Target::File(path) = &self.target else { return Ok(self.stream()?) };
        let spool = || tempfile::spooled_tempfile_in(IN_MEMORY, folder_of(path));
        Ok(self.pending.get_or_insert_with(|| BufWriter::with_capacity(BUFFER, spool())))
    }

    /// A stream gets the `text` at once.
    pub fn write(&mut self, text: impl Display) -> io::Result<()> {
        write!(self.writer()?, "{text}")?;
        self.stream.as_mut().map_or(Ok(()), Write::flush)
    }

    /// Makes a file hold what was written since the last call.
    pub fn finish(&mut self) -> io::Result<()> {
        let Target::File(path) = &self.target else { return self.stream()?.flush() };
        let Some(pending) = self.pending.take() else { return replace_file(path, io::empty()) };
        let mut pending = pending.into_inner()?;
        pending.rewind()?;
        replace_file(path, pending)
    }

    /// Writes `text` as all that there is to say.
    pub fn write_whole(&mut self, text: impl Display) -> Result<()> {
        self.write(text).and_then(|()| self.finish()).map_err(|error| self.error(error))
    }
}

fn temporary_beside(path: &Path) -> io::Result<NamedTempFile> {
    let create = |name: &Path| File::options().write(true).create_new(true).open(name);
    tempfile::Builder::new().prefix(".dpainf").make_in(folder_of(path), create)
}

/// Writes `path`, which is no link, atomically and so that it survives a crash. It keeps its permissions.
fn replace_file(path: &Path, content: impl Read) -> io::Result<()> {
    ending::undisturbed(|| replace_by_temporary(path, content))
}

fn replace_by_temporary(path: &Path, mut content: impl Read) -> io::Result<()> {
    let mut file = temporary_beside(path)?;
    if let Ok(metadata) = fs::metadata(path) {
        file.as_file().set_permissions(metadata.permissions())?;
    }
    io::copy(&mut content, file.as_file_mut())?;
    or_unsupported(file.as_file().sync_all())?;
    file.persist(path).map_err(|failure| failure.error)?;
    // One may have the right to write a folder but not to open it.
    File::open(folder_of(path)).map_or(Ok(()), |folder| or_unsupported(folder.sync_all()))
}

/// Some file systems have no disk to wait for.
fn or_unsupported(synced: io::Result<()>) -> io::Result<()> {
    use io::ErrorKind::{InvalidInput, Unsupported};
    synced.or_else(|error| {
        if matches!(error.kind(), InvalidInput | Unsupported) { Ok(()) } else { Err(error) }
    })
}
