//! `dpainf-peers (ours|theirs) (dpainf|sprout) FILE.csv` learns from a sample in the authors' CSV
//! format and prints the seconds that learning took, the states, and whether the answer is
//! consistent. Reading and checking are not timed. Short runs are repeated, for their median.

use std::time::Instant;

use automata::alphabet::CharAlphabet;
use automata::automaton::MinEvenParityCondition;
use automata::ts::TransitionSystem;
use automata::word::ReducedOmegaWord;
use automata_learning::passive::sprout::{SproutError, sprout};
use automata_learning::passive::{OmegaSample, dpa_rpni};

type Failure = Box<dyn std::error::Error>;

/// Seconds, states, and whether the answer is consistent.
type Measurement = (f64, usize, bool);

fn ours(algorithm: &str, csv: &str) -> Result<Measurement, Failure> {
    let sample: dpainf::Sample = csv.parse()?;
    let mut options = dpainf::Options::default();
    options.algorithm =
        if algorithm == "sprout" { dpainf::Algorithm::Sprout } else { dpainf::Algorithm::DpaInf };
    let began = Instant::now();
    let automaton = dpainf::learn(&sample, &options)?.automaton;
    Ok((began.elapsed().as_secs_f64(), automaton.states(), automaton.is_consistent_with(&sample)))
}

fn theirs(algorithm: &str, csv: &str) -> Result<Measurement, Failure> {
    let rows: Vec<Vec<&str>> = csv.lines().skip(1).map(|line| line.split(',').collect()).collect();
    let letters: std::collections::BTreeSet<char> =
        rows.iter().flat_map(|row| row[0].chars().chain(row[1].chars())).collect();
    let word = |row: &Vec<&str>| {
        let [spoke, cycle] = [row[0], row[1]].map(|part| part.chars().collect::<Vec<char>>());
        (ReducedOmegaWord::ultimately_periodic(spoke, cycle), row[2] == "true")
    };
    let words: Vec<_> = rows.iter().map(word).collect();
    let sample = OmegaSample::new_omega(CharAlphabet::from_iter(letters), words.clone());
    let began = Instant::now();
    let automaton = if algorithm == "sprout" {
        match sprout(sample, MinEvenParityCondition) {
            Ok(aut) | Err(SproutError::Threshold { aut, .. }) => aut,
            Err(SproutError::Timeout { .. }) => return Err("its own timeout".into()),
        }
    } else {
        dpa_rpni(&sample)
    };
    let seconds = began.elapsed().as_secs_f64();
    Ok((
        seconds,
        automaton.size(),
        words.iter().all(|(word, positive)| automaton.accepts(word) == *positive),
    ))
}

fn main() -> Result<(), Failure> {
    let [_, side, algorithm, path] = &std::env::args().collect::<Vec<_>>()[..] else {
        return Err("usage: dpainf-peers (ours|theirs) (dpainf|sprout) FILE.csv".into());
    };
    let learn = if side == "ours" { ours } else { theirs };
    let csv = std::fs::read_to_string(path)?;
    let mut runs = vec![learn(algorithm, &csv)?];
    while runs.len() < 21 && runs.iter().map(|run| run.0).sum::<f64>() < 0.2 {
        runs.push(learn(algorithm, &csv)?);
    }
    runs.sort_by(|a, b| a.0.total_cmp(&b.0));
    let (seconds, states, consistent) = runs[runs.len() / 2];
    println!("{seconds} {states} {consistent}");
    Ok(())
}
