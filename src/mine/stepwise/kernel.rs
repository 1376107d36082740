//! For the benchmarks: the speed of the inner loop, and that of plain code for the same job.

use std::hint::black_box;

use automata::search::rate;
use automata::words::StepSet;
use samples::{Sample, Timelines};

use super::counting::counts_under;

/// Conditions a second on one core: how many steps of two sets each proposition of the first word holds in.
pub fn speeds(sample: &Sample) -> [f64; 2] {
    let timeline = Timelines::new(sample, sample.names()).of(0);
    let sets = Vec::from_iter(timeline.propositions.iter().map(|truths| &truths.surely));
    let in_sets = rate(|| counts_under(black_box(&sets), sets[0], sets[1], 0));
    let as_list =
        |set: &&StepSet| Vec::from_iter((0..timeline.steps).map(|step| set.contains(step)));
    let lists = Vec::from_iter(sets.iter().map(as_list));
    let counts = |list: &Vec<bool>| {
        [0, 1].map(|other| (0..list.len()).filter(|&step| list[step] && lists[other][step]).count())
    };
    let plain = rate(|| Vec::from_iter(black_box(&lists).iter().map(counts)));
    [in_sets, plain].map(|passes| passes * sets.len() as f64)
}
