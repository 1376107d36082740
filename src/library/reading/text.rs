//! Files and streams as text, for automata and formulas.

use std::fs::File;
use std::io::{BufRead, BufReader, Read};
use std::path::Path;

use automata::hoa::Stream;
use automata::text::{Encoding, Source, TextReader, read_text, unpacked};
use automata::{Error, Result};

use super::mistaken::explained_for_automata;

/// The name of a file for messages, and its bytes.
pub(crate) fn opened(path: &Path) -> Result<(String, File)> {
    let name = path.display().to_string();
    let file = File::open(path).map_err(|error| Error::cannot_read(&name, error))?;
    Ok((name, file))
}

/// The bytes of an `input` that messages call `name`, unpacked. This waits for the first of them.
pub(crate) fn bytes_of<R: Read>(name: &str, input: R) -> Result<impl BufRead + use<R>> {
    const BUFFER: usize = 1 << 16;
    unpacked(BufReader::with_capacity(BUFFER, input))
        .map_err(|cause| Error::cannot_read(name, cause))
}

/// Whether an input that begins with these bytes is in XML or HTML.
pub(crate) fn is_markup(start: &[u8]) -> bool {
    start.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(start).trim_ascii_start().starts_with(b"<")
}

/// Enough of an `input` to tell the formats that are read as streams. Only XML needs more than its first line, and a log
/// that is being written may have no more yet.
pub(crate) fn first_bytes(name: &str, input: &mut impl BufRead) -> Result<Vec<u8>> {
    const TELLING_BYTES: usize = 4096;
    let mut start = Vec::new();
    while start.len() < TELLING_BYTES
        && (is_markup(&start) || !start.trim_ascii_start().contains(&b'\n'))
    {
        let arrived = input.fill_buf().map_err(|cause| Error::cannot_read(name, cause))?;
        let count = arrived.len().min(TELLING_BYTES - start.len());
        if count == 0 {
            break;
        }
        start.extend_from_slice(&arrived[..count]);
        input.consume(count);
    }
    Ok(start)
}

pub(crate) fn whole_text(
    name: &str,
    input: impl Read,
    encoding: Option<Encoding>,
) -> Result<Source> {
    Ok(Source::new(name, read_text(name, bytes_of(name, input)?, encoding)?))
}

pub(crate) fn hoa_stream<R: BufRead>(
    name: &str,
    bytes: R,
    encoding: Option<Encoding>,
) -> Stream<R> {
    let mut stream = Stream::new(TextReader::new(name, bytes, encoding));
    stream.explain = explained_for_automata;
    stream
}
