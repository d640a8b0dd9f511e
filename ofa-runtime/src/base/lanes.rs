//! Steps a table over the slices of a chunk together, so that the loads of one hide those of another.

use core::array;

/// With more, rows no longer stay in registers.
pub(crate) const CURSORS: usize = 4;

/// Takes each row over its `slice` bytes of the lane. `step` moves a row on by one byte, and gives
/// what is to stand in that byte's place.
#[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
pub(crate) fn step_together(
    rows: &mut [usize; CURSORS],
    (mut lane, slice): (&mut [u8], usize),
    step: impl Fn(&mut usize, u8) -> u8,
) {
    let slices: [_; CURSORS] = array::from_fn(|_| lane.split_off_mut(..slice).unwrap_or_default());
    // Cut once more, so that LLVM sees that they have one length.
    let mut slices = slices.map(|bytes| &mut bytes[..slice]);
    for index in 0..slice {
        for (row, bytes) in rows.iter_mut().zip(&mut slices) {
            bytes[index] = step(row, bytes[index]);
        }
    }
}
