//! Times learning from both oracles through the Rust library, where the oracles are functions.

use std::time::Instant;

use dpainf::{Automaton, Limits, Options, Oracles, Sample, Word};

/// Prints the seconds in which the automaton `hoa` is learned.
pub fn print_seconds(hoa: &str) {
    let target: Automaton = hoa.parse().expect("the file is an automaton");
    let header = format!("AP: {}", target.propositions().join(" "));
    let start: Sample = header.parse().expect("the names need no quotes");
    let mut member = |word: &Word| Ok(target.accepts(word));
    let mut teacher = |guess: &Automaton| {
        let word = target.counterexample(guess, &Limits::default())?;
        word.map(|word| Sample::from_words([(target.accepts(&word), word)])).transpose()
    };
    let mut oracles = Oracles::default();
    oracles.member = Some(&mut member);
    oracles.teacher = Some(&mut teacher);
    let began = Instant::now();
    dpainf::learn_from(&start, oracles, &Options::default()).expect("the run ends");
    println!("{}", began.elapsed().as_secs_f64());
}
