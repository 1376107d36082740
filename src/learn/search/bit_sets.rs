//! Sets of small numbers as machine words.

/// The places of the bits that are set.
pub(super) fn members(set: &[u64]) -> impl Iterator<Item = usize> + Clone {
    set.iter().enumerate().flat_map(|(word, &bits)| bits_of(bits).map(move |bit| 64 * word + bit))
}

pub(super) fn bits_of(bits: u64) -> impl Iterator<Item = usize> + Clone {
    let rests = std::iter::successors(Some(bits), |&rest| Some(rest & rest.wrapping_sub(1)));
    rests.take_while(|&rest| rest != 0).map(|rest| rest.trailing_zeros() as usize)
}
