//! Keeps a damaged FST file from ending the program.
//!
//! The crate `fst-reader` trusts its input. It allocates whatever size a block declares, and asserts the rest.

use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

/// Neither deflate nor LZ4 packs more bytes into one.
const BEST_RATIO: u64 = 1100;

/// The types of the blocks that declare sizes.
const BLACKOUTS: u8 = 2;
const GEOMETRY: u8 = 3;
const HIERARCHIES: [u8; 2] = [4, 6];
const TWICE_PACKED_HIERARCHY: u8 = 7;
const CHANGES: [u8; 3] = [1, 5, 8];

fn fixed(bytes: &mut &[u8]) -> Option<u64> {
    Some(u64::from_be_bytes(bytes.split_off(..8)?.try_into().ok()?))
}

/// A number with seven bits in each byte, the lowest first.
fn varying(bytes: &mut &[u8]) -> Option<u64> {
    let length = 1 + bytes.iter().take(9).position(|&byte| byte < 0x80)?;
    Some(bytes.split_off(..length)?.iter().rfold(0, |all, &byte| all << 7 | u64::from(byte & 0x7F)))
}

/// The sizes and counts that a block of this `kind` declares. `None` if its `body` is too short for them.
fn sizes_in(kind: u8, mut body: &[u8]) -> Option<Vec<u64>> {
    let rest = &mut body;
    Some(match kind {
        BLACKOUTS => vec![varying(rest)?],
        GEOMETRY => vec![fixed(rest)?, fixed(rest)?],
        TWICE_PACKED_HIERARCHY => vec![fixed(rest)? / BEST_RATIO, varying(rest)?],
        _ if HIERARCHIES.contains(&kind) => vec![fixed(rest)?],
        _ if CHANGES.contains(&kind) => {
            // Three numbers about time and memory come first, and three sizes of the table of times last.
            rest.split_off(..24)?;
            let last = &mut rest.split_off(rest.len().checked_sub(24)?..)?;
            let times = [fixed(last)?, fixed(last)?, fixed(last)?];
            let first_values = [varying(rest)?, varying(rest)?, varying(rest)?];
            rest.split_off(..usize::try_from(first_values[1]).ok()?)?;
            let signals = varying(rest)?;
            let index_end = rest.len().checked_sub(usize::try_from(times[1]).ok()?)?;
            let index = fixed(&mut rest.get(index_end.checked_sub(8)?..)?)?;
            [&times[..], &first_values, &[signals, index]].concat()
        }
        _ => Vec::new(),
    })
}

/// Whether the blocks fill the `file`, and none declares more than the file can hold.
pub(super) fn has_sound_sizes(file: &[u8]) -> bool {
    let most = file.len() as u64 * BEST_RATIO;
    let mut rest = file;
    while let Some(&kind) = rest.split_off_first() {
        let length =
            fixed(&mut rest).and_then(|length| usize::try_from(length.checked_sub(8)?).ok());
        let sizes = length.and_then(|length| sizes_in(kind, rest.split_off(..length)?));
        if sizes.is_none_or(|sizes| sizes.iter().any(|&size| size > most)) {
            return false;
        }
    }
    true
}

/// The result of `work`, or `None` if it panics. That panic prints nothing, and any other prints what it did before.
pub(super) fn without_panic<T>(work: impl FnOnce() -> T) -> Option<T> {
    thread_local!(static IS_EXPECTED: Cell<bool> = const { Cell::new(false) });
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        let report = panic::take_hook();
        panic::set_hook(Box::new(move |panic| {
            if !IS_EXPECTED.get() {
                report(panic);
            }
        }));
    });
    IS_EXPECTED.set(true);
    let outcome = panic::catch_unwind(AssertUnwindSafe(work));
    IS_EXPECTED.set(false);
    outcome.ok()
}
