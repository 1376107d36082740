//! The value of a variable as one machine word, its *code*. The search computes with codes alone.
//!
//! The code of a usual number is that number, and decimals are multiples of a power of ten. An integer of any other
//! width is coded by its remainder for a large prime. So `x = prev(x) + 1` holds of the codes wherever it holds of the
//! values. A code may round or collide, but each rule is then checked exactly on the values.

use std::hash::BuildHasher;

use automata::words::{Number, RecordedRuns, Value, VariableType};
use traces::Recording;

/// The codes of the two values that are no numbers. All other codes are greater.
pub(super) const UNKNOWN: i64 = i64::MIN;
pub(super) const ABSENT: i64 = i64::MIN + 1;
const PRIME: i64 = (1 << 61) - 1;
/// A number with more digits after its point was printed from a float, and its last digits follow no rule.
const MOST_EXACT_PLACES: u32 = 12;
const PLACES_OF_FLOATS: u32 = 6;

#[derive(Clone, Copy)]
pub(super) enum Coding {
    /// The code is the value with its point moved so many places to the right.
    Scaled(u32),
    Remainder,
    Hash,
}

/// The representative of a `code` that is nearest to 0. Small numbers are then their own remainders.
pub(super) fn remainder(code: i64) -> i64 {
    (code + PRIME / 2).rem_euclid(PRIME) - PRIME / 2
}

/// The largest magnitude among the finite numbers of a `variable`, and the most digits after a point.
fn extent(recording: &Recording, variable: usize) -> (Number, u32) {
    let values = recording.runs.iter().flat_map(|run| run.column(variable).stretches(run.length()));
    let finite =
        values.filter_map(|(_, value)| value.number().and_then(|it| Some((it.scale()?, it))));
    finite.fold((Number::ZERO, 0), |(largest, places), (scale, number)| {
        (largest.max(-number.clone()).max(number), places.max(scale))
    })
}

impl Coding {
    /// A code has fewer bits than this, so that sums of four do not overflow.
    pub const BITS: u32 = 60;

    /// The coding of each listed variable. Decimals share a scale where that suits them, so that they can be compared.
    pub fn of_each(recording: &Recording) -> Vec<Self> {
        let kinds = Vec::from_iter(recording.variables().iter().map(|it| it.kind));
        let is_number = |kind| matches!(kind, VariableType::Integer | VariableType::Decimal);
        let extent_of = |variable| {
            if is_number(kinds[variable]) { extent(recording, variable) } else { (Number::ZERO, 0) }
        };
        let extents = Vec::from_iter((0..kinds.len()).map(extent_of));
        let wanted_places =
            |places| if places <= MOST_EXACT_PLACES { places } else { PLACES_OF_FLOATS };
        let shared_places = extents.iter().map(|extent| wanted_places(extent.1)).max().unwrap_or(0);
        let coding = |(kind, (largest, places)): (VariableType, (Number, u32))| {
            let bits_at = |scale| largest.scaled(scale).map_or(0, |digits| digits.bits());
            let fits = |&scale: &u32| bits_at(scale) < Self::BITS.into();
            // A tiny quantity needs more places than the others, to have any digits at all.
            let has_digits =
                |&scale: &u32| scale >= places || bits_at(scale) > 2 * u64::from(PLACES_OF_FLOATS);
            let scale = (shared_places..).find(has_digits).unwrap_or(shared_places);
            match kind {
                VariableType::Boolean | VariableType::Integer if fits(&0) => Self::Scaled(0),
                VariableType::Integer => Self::Remainder,
                VariableType::Decimal => {
                    (0..=scale).rev().find(fits).map_or(Self::Hash, Self::Scaled)
                }
                _ => Self::Hash,
            }
        };
        kinds.iter().copied().zip(extents).map(coding).collect()
    }

    pub fn code(self, value: &Value) -> i64 {
        let code = match (self, value.number()) {
            _ if *value == Value::Absent => return ABSENT,
            (Self::Hash, _) => {
                Some((rustc_hash::FxBuildHasher.hash_one(value) >> (u64::BITS - Self::BITS)) as i64)
            }
            (_, None) => None,
            (Self::Scaled(scale), Some(number)) => match number.small_scaled(scale) {
                Some(digits) => digits.try_into().ok(),
                None => number.scaled(scale).and_then(|digits| digits.try_into().ok()),
            },
            (Self::Remainder, Some(number)) => {
                number.scaled(0).and_then(|it| (it % PRIME).try_into().ok()).map(remainder)
            }
        };
        code.unwrap_or(UNKNOWN)
    }
}
