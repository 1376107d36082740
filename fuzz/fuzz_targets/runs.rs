//! Any text is refused, or read as whole runs that are the same when written and read again.
//! That covers XES, and the files of Abbadingo and Bolt.

#![no_main]

use dpainf::{Error, SampleReader};

fn written(bytes: &[u8]) -> Result<String, Error> {
    let mut reader = SampleReader::default();
    reader.ltlf = true;
    reader.add("input", bytes)?;
    reader.finish()?.0.to_text()
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(text) = written(bytes) {
        assert_eq!(written(text.as_bytes()), Ok(text));
    }
});
