//! Any text is refused, or read as automata that keep their language when written and read again.

#![no_main]

use dpainf::{Automaton, Limits};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let limits = Limits::default();
    for automaton in Automaton::parse_all(text, &limits).unwrap_or_default() {
        let written = automaton.clone().normalized().to_string();
        let again: Automaton = written.parse().expect("we read what we write");
        assert_ne!(automaton.is_equivalent(&again, &limits), Ok(false));
    }
});
