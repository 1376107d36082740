//! Any text is refused, or read as traces whose sample is the same when written and read again.
//!
//! `scripts/fuzz` runs it once for each model checker, from that one's seed.

#![no_main]

use dpainf::{Sample, SampleReader};
use libfuzzer_sys::Corpus;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| -> Corpus {
    let mut reader = SampleReader::default();
    reader.finite = bytes.len().is_multiple_of(2);
    let read = reader.add_unsigned("input", bytes, false).and_then(|()| reader.finish());
    if let Ok(written) = read.and_then(|(sample, _)| sample.to_text()) {
        let again: Sample = written.parse().expect("we read what we write");
        assert_eq!(again.to_text(), Ok(written));
    }
    // Formulas are left to the target `sample`. They are so slow that they would crowd out the traces.
    let has_formulas = bytes.windows(5).any(|word| word.eq_ignore_ascii_case(b"cycle"));
    if has_formulas { Corpus::Reject } else { Corpus::Keep }
});
