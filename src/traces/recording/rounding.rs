//! Picks the threshold that a person would have written.
//!
//! If the values 73 and 118 must be told apart, that is 100. The units 5 and 1 times a power of ten are tried from the
//! largest down, until a multiple falls into the gap.

/// The roundest number above `low` that is at most `high`. Among equally round ones it is near the middle.
pub fn roundest(low: i64, high: i64) -> i64 {
    if low < 0 && high >= 0 {
        return 0;
    }
    let middle = low.midpoint(high);
    let powers = (0..=18).rev().map(|exponent| 10_i64.pow(exponent));
    let multiples_near_middle = |unit: i64| {
        let below = middle - middle.rem_euclid(unit);
        [below, below.saturating_add(unit)]
    };
    let mut candidates =
        powers.flat_map(|power| [5 * power, power]).flat_map(multiples_near_middle);
    candidates.find(|&number| low < number && number <= high).unwrap_or(high)
}

#[cfg(test)]
mod tests {
    use super::roundest;

    #[test]
    fn the_threshold_is_round_and_in_the_gap() {
        assert_eq!(roundest(78, 83), 80);
        assert_eq!(roundest(79, 80), 80);
        assert_eq!(roundest(80, 87), 85);
        assert_eq!(roundest(-130, -70), -100);
        assert_eq!(roundest(-3, 900), 0);
        assert_eq!(roundest(11, 12), 12);
    }
}
