//! Looks for a *cut* near the end of a stream's input: a position before which more input changes nothing.
//!
//! A position is a cut if every thread of the NFA that could be alive there dies before the input ends, as
//! most do at a line end. The caller supplies that test. Any position before a cut is a cut too, because its
//! threads come to be among those at the cut. So the last cut can be found by bisection.

use crate::base::utf8::{self, CHAR_BYTES};

/// The first distance from the end that [`any`] tries.
const FIRST_DISTANCE: usize = 32;
/// Each distance that [`any`] tries is so many times the previous one. A long look also goes back so many
/// times as far as there are new bytes.
const GROWTH: usize = 4;

/// Limits how far back a cut is looked for, so that the work stays proportional to the new input. A short
/// chunk does not pay for a long look, but several together do.
#[derive(Clone, Default)]
pub(crate) struct Budget {
    /// How many bytes have arrived since the last long look.
    saved_bytes: usize,
}

impl Budget {
    /// Counts `new` bytes, and gives the `most` to pass to [`any`] or [`last`].
    pub fn distance(&mut self, new: usize) -> usize {
        self.saved_bytes += new;
        let furthest = if self.saved_bytes < FIRST_DISTANCE {
            new + CHAR_BYTES
        } else {
            GROWTH * core::mem::take(&mut self.saved_bytes)
        };
        furthest + 1
    }
}

/// Some cut that is less than `most` bytes before the end. It tries growing distances.
pub(crate) fn any(
    bytes: &[u8],
    most: usize,
    mut is_cut: impl FnMut(usize) -> bool,
) -> Option<usize> {
    let distances =
        core::iter::successors(Some(FIRST_DISTANCE), |distance| distance.checked_mul(GROWTH));
    distances.take_while(|&it| it < most).map(|it| position_at(bytes, it)).find(|&it| is_cut(it))
}

/// The last cut that is less than `most` bytes before the end.
pub(crate) fn last(
    bytes: &[u8],
    most: usize,
    mut is_cut: impl FnMut(usize) -> bool,
) -> Option<usize> {
    // There is a cut at the distance `far`, and none is known at `near`.
    let mut far = most.checked_sub(1).filter(|&it| it > 0 && is_cut(position_at(bytes, it)))?;
    let mut near = 0;
    while far - near > 1 {
        let middle = usize::midpoint(near, far);
        if is_cut(position_at(bytes, middle)) {
            far = middle;
        } else {
            near = middle;
        }
    }
    Some(position_at(bytes, far))
}

/// The first character boundary that is at most `distance` bytes before the end.
fn position_at(bytes: &[u8], distance: usize) -> usize {
    utf8::boundary_from(bytes, bytes.len() - distance)
}
