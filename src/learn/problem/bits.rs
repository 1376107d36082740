//! The lengths of codes that several learners score by.

use std::sync::LazyLock;

/// The bits to say which of some things are of one of two kinds, given how many are of each.
pub(crate) fn subset_bits(first: u32, second: u32) -> f32 {
    static SMALL: LazyLock<Vec<f32>> = LazyLock::new(|| (0..4096).map(n_log_n).collect());
    fn n_log_n(n: u32) -> f32 {
        n as f32 * libm::log2f(n.max(1) as f32)
    }
    let term = |n: u32| SMALL.get(n as usize).copied().unwrap_or_else(|| n_log_n(n));
    term(first + second) - term(first) - term(second)
}
