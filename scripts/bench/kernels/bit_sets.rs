//! Each of our bit sets beside the crate `fixedbitset`, in the job that it was written for.

use std::hint::black_box;

use automata::search::rate;
use automata::words::{StepSet, Valuation};
use automata::{Priority, is_accepting};
use fastrand::Rng;
use fixedbitset::FixedBitSet;
use learn::members::beam::loop_sets::LoopSets;
use learn::members::formulas::WordSet;
use multiversion::multiversion;
use rustc_hash::FxHashSet;

/// Prints a line for each job: its name, our speed and the crate's, with tabs between them.
pub fn print_speeds() {
    let random = &mut Rng::with_seed(0);
    let jobs = [
        ("`StepSet`: `a & b` on a trace of 20 steps", short_traces(random)),
        ("`StepSet`: `a U b` on a trace of 10,000 steps", until(random)),
        ("`Valuation`: numbering 1000 letters over 30 propositions", letters(random)),
        ("`WordSet`: counting what 100 sets of 512 words share with one", shared_words(random)),
        ("`LoopSets`: the priorities that 200 loops over 48 transitions need", loops(random)),
    ];
    for (job, [ours, theirs]) in jobs {
        println!("{job}\t{ours:.0}\t{theirs:.0}");
    }
}

fn coins(count: usize, random: &mut Rng) -> Vec<bool> {
    (0..count).map(|_| random.bool()).collect()
}

fn step_set(values: &[bool]) -> StepSet {
    StepSet::selecting(values, |value| value)
}

fn fixed_set(values: &[bool]) -> FixedBitSet {
    let block = |chunk: &[bool]| chunk.iter().rfold(0, |block, &bit| block << 1 | usize::from(bit));
    let blocks = values.chunks(usize::BITS as usize).map(block);
    FixedBitSet::with_capacity_and_blocks(values.len(), blocks)
}

fn short_traces(random: &mut Rng) -> [f64; 2] {
    let lists = [coins(20, random), coins(20, random)];
    let [a, b] = lists.each_ref().map(|list| step_set(list));
    let ours = rate(|| (0..1000).for_each(|_| drop(black_box(black_box(&a).clone() & &b))));
    let [a, b] = lists.each_ref().map(|list| fixed_set(list));
    let theirs = rate(|| (0..1000).for_each(|_| drop(black_box(black_box(&a) & &b))));
    [1000.0 * ours, 1000.0 * theirs]
}

/// The crate has no operation that carries from one bit to the next, so it goes step by step.
fn until(random: &mut Rng) -> [f64; 2] {
    let lists = [coins(10_000, random), coins(10_000, random)];
    let [a, b] = lists.each_ref().map(|list| step_set(list));
    let ours = rate(|| black_box(&b).reached_through(&a, false));
    let [a, b] = lists.each_ref().map(|list| fixed_set(list));
    let theirs = rate(|| {
        let mut reached = black_box(&b).clone();
        let mut holds = false;
        for step in (0..reached.len()).rev() {
            holds = b[step] | (a[step] & holds);
            reached.set(step, holds);
        }
        reached
    });
    [ours, theirs]
}

fn letters(random: &mut Rng) -> [f64; 2] {
    let rows = Vec::from_iter((0..1000).map(|_| coins(30, random)));
    let valuation = |row: &Vec<bool>| Valuation::from_values(row.len(), |place| Some(row[place]));
    [
        rate(|| FxHashSet::from_iter(black_box(&rows).iter().map(valuation))),
        rate(|| FxHashSet::from_iter(black_box(&rows).iter().map(|row| fixed_set(row)))),
    ]
}

fn shared_words(random: &mut Rng) -> [f64; 2] {
    #[multiversion(targets("x86_64+avx2+bmi1+popcnt", "aarch64+neon"))]
    fn ours(sets: &[WordSet]) -> u32 {
        let mut count = 0;
        for set in sets {
            count += set.count_shared(&sets[0]);
        }
        count
    }

    #[multiversion(targets("x86_64+avx2+bmi1+popcnt", "aarch64+neon"))]
    fn theirs(sets: &[FixedBitSet]) -> usize {
        let mut count = 0;
        for set in sets {
            count += set.intersection_count(&sets[0]);
        }
        count
    }

    let fixed = Vec::from_iter((0..100).map(|_| fixed_set(&coins(512, random))));
    let word_sets = Vec::from_iter(fixed.iter().map(|set| {
        let mut words = WordSet::none(set.len());
        set.ones().for_each(|word| words.insert(word));
        words
    }));
    [rate(|| ours(black_box(&word_sets))), rate(|| theirs(black_box(&fixed)))]
}

/// A loop is positive if its first transition has an even number, so that there are priorities for all.
fn loops(random: &mut Rng) -> [f64; 2] {
    const TRANSITIONS: usize = 48;
    let mut packed = LoopSets::new(TRANSITIONS);
    let mut fixed: [Vec<FixedBitSet>; 2] = Default::default();
    for _ in 0..200 {
        let first = random.usize(..4);
        let later = (0..5).map(|_| random.usize(first..TRANSITIONS));
        let set = FixedBitSet::from_iter(later.chain([first, TRANSITIONS - 1]));
        packed.insert(&[set.as_slice()[0] as u64], first.is_multiple_of(2));
        fixed[usize::from(first.is_multiple_of(2))].push(set);
    }
    let allowed = Priority::new(0)..Priority::new(8);
    let mut scratch = LoopSets::default();
    let nothing = LoopSets::new(TRANSITIONS);
    let mut ours = || {
        scratch.unite(black_box(&packed), &nothing);
        scratch.peel(&allowed, &mut 0)
    };
    let theirs = || {
        let mut left = black_box(&fixed).each_ref().map(Vec::from_iter);
        Priority::within(&allowed).find(|&level| {
            let sign = usize::from(is_accepting(level));
            let mut forbidden = FixedBitSet::with_capacity(TRANSITIONS);
            left[1 - sign].iter().for_each(|set| forbidden.union_with(set));
            left[sign].retain(|set| set.is_subset(&forbidden));
            left[1 - sign].is_empty()
        })
    };
    assert_eq!(ours(), theirs());
    [rate(ours), rate(theirs)]
}
