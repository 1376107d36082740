//! The inner loop of the miner: how many examples are left if a condition is added.

use automata::words::StepSet;
use multiversion::multiversion;

/// For each of the `conditions`, how many examples of `gains` and of `losses` it holds in. The second number is
/// only counted if the first is at least `least_gains`. Also returns the blocks of 64 examples that were read.
#[multiversion(targets("x86_64+avx2+bmi1+popcnt", "aarch64+neon"))]
pub(crate) fn counts_under(
    conditions: &[&StepSet],
    gains: &StepSet,
    losses: &StepSet,
    least_gains: u32,
) -> (Vec<Option<[u32; 2]>>, usize) {
    let mut counts = Vec::with_capacity(conditions.len());
    let mut passes = conditions.len();
    for condition in conditions {
        let gained = condition.count_shared(gains);
        if gained < least_gains {
            counts.push(None);
            continue;
        }
        passes += 1;
        counts.push(Some([gained, condition.count_shared(losses)]));
    }
    (counts, passes * gains.length().div_ceil(64))
}
