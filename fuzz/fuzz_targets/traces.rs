//! Any text is refused, or read as traces whose sample is the same when written and read again.
//!
//! `scripts/fuzz` runs it once for each model checker, from that one's seed.

#![no_main]

use dpainf::{Sample, SampleReader};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut reader = SampleReader::default();
    let read = reader.add_unsigned("input", bytes, false).and_then(|()| reader.finish());
    if let Ok(written) = read.and_then(|(sample, _)| sample.to_text()) {
        let again: Sample = written.parse().expect("we read what we write");
        assert_eq!(again.to_text(), Ok(written));
    }
});
