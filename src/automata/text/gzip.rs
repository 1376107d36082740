//! Any input may be packed by gzip.

use std::io::{self, BufRead, BufReader};

use either::Either;
use flate2::bufread::MultiGzDecoder;

/// No text begins with this control character, so the first byte of gzip's magic number is enough.
const FIRST_BYTE: u8 = 0x1F;

/// The bytes of `input`, unpacked if they are packed. This waits for the first of them.
pub fn unpacked<R: BufRead>(mut input: R) -> io::Result<impl BufRead + use<R>> {
    Ok(match input.fill_buf()?.first() {
        Some(&FIRST_BYTE) => {
            Either::Left(BufReader::with_capacity(1 << 16, MultiGzDecoder::new(input)))
        }
        _ => Either::Right(input),
    })
}
