//! Finds bytes in a text with vector instructions, 64 at a time.

use wide::u8x16;

/// So many bytes are looked at together, and each gets one bit of a mask.
pub(crate) const BLOCK: usize = 64;

/// The bytes of a text from some offset on.
pub(crate) struct Block([u8x16; 4]);

impl Block {
    /// If the `text` ends within the block, the rest is this `filling`.
    #[inline(always)]
    pub fn at(text: &[u8], offset: usize, filling: u8) -> Self {
        let bytes = text[offset..].first_chunk().copied().unwrap_or_else(|| {
            let mut padded = [filling; BLOCK];
            padded[..text.len() - offset].copy_from_slice(&text[offset..]);
            padded
        });
        let (quarters, _) = bytes.as_chunks();
        Self(std::array::from_fn(|quarter| u8x16::from_array(quarters[quarter])))
    }

    #[inline(always)]
    fn mask(&self, test: impl Fn(u8x16) -> u8x16) -> u64 {
        self.0.iter().rfold(0, |mask, &quarter| mask << 16 | u64::from(test(quarter).to_bitmask()))
    }

    #[inline(always)]
    pub fn equal_to(&self, byte: u8) -> u64 {
        self.mask(|quarter| quarter.simd_eq(u8x16::splat(byte)))
    }

    /// Control characters, and the bytes of characters beyond ASCII.
    #[inline(always)]
    pub fn unprintable(&self) -> u64 {
        self.mask(|quarter| quarter | quarter.simd_lt(u8x16::splat(b' ')))
    }
}

/// The offsets of the bits of a `mask`, for the block at this `offset`.
#[inline(always)]
pub(crate) fn offsets(mut mask: u64, offset: usize) -> impl Iterator<Item = usize> {
    // A range of known length lets a list make room once.
    (0..mask.count_ones()).map(move |_| {
        let bit = mask.trailing_zeros() as usize;
        mask &= mask - 1;
        offset + bit
    })
}
