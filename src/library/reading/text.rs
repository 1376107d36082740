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
