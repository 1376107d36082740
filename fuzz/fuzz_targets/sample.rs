//! Any text is refused, or read as a sample that is the same when written and read again.

#![no_main]

use dpainf::Sample;

libfuzzer_sys::fuzz_target!(|text: &str| {
    if let Ok(written) = text.parse::<Sample>().and_then(|sample| sample.to_text()) {
        let again: Sample = written.parse().expect("we read what we write");
        assert_eq!(again.to_text(), Ok(written));
    }
});
