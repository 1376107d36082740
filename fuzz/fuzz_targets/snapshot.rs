//! Any text is refused, or read as a sample that can be checked, and whose snapshot reads as the same sample.

#![no_main]

use dpainf::{Rules, Sample};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let Ok(sample) = Sample::from_snapshot(text) else { return };
    let rules: Rules = r#"G(a -> X "n <= prev(n) + 1")"#.parse().unwrap();
    let _ = rules.check(&sample);
    if let Ok(snapshot) = sample.to_snapshot() {
        let again = Sample::from_snapshot(&snapshot).and_then(|copy| copy.to_snapshot());
        assert_eq!(again, Ok(snapshot));
    }
});
