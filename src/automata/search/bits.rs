//! The lengths of codes that several learners score by. Small arguments come from tables, since the
//! searches ask for millions.

use std::sync::LazyLock;

const TABLE_SIZE: usize = 8192;

#[inline]
pub fn log2(number: usize) -> f32 {
    static SMALL: LazyLock<Vec<f32>> =
        LazyLock::new(|| (0..TABLE_SIZE).map(|n| libm::log2f(n as f32)).collect());
    SMALL.get(number).copied().unwrap_or_else(|| libm::log2f(number as f32))
}

#[inline]
pub fn log2_factorial(number: usize) -> f32 {
    fn exact(n: usize) -> f32 {
        (libm::lgamma(n as f64 + 1.0) / std::f64::consts::LN_2) as f32
    }
    static SMALL: LazyLock<Vec<f32>> = LazyLock::new(|| (0..512).map(exact).collect());
    SMALL.get(number).copied().unwrap_or_else(|| exact(number))
}

/// The bits to say which of some things are of one of two kinds, given how many are of each.
#[inline]
pub fn subset_bits(first: u32, second: u32) -> f32 {
    let term = |n: u32| n as f32 * log2(n.max(1) as usize);
    term(first + second) - term(first) - term(second)
}
