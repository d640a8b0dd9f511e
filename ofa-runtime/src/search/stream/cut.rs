//! Looks for a *cut* near the end of a stream's input: a position before which more input changes nothing.
//!
//! Every thread that could be alive there has to end before the input does, as most do at a line end. A position before
//! a cut is one too, since its threads come to be among those.

use crate::base::utf8::{self, CHAR_BYTES};

/// The first distance from the end that is tried, where any cut will do.
const NEAR: usize = 32;
/// Each distance is so many times the last.
const GROWTH: usize = 4;

/// Says how far back a cut is looked for. A short chunk is not worth a long look, but several are.
#[derive(Clone, Default)]
pub(crate) struct Pace {
    /// The bytes that have come since the last long look.
    unpaid: usize,
}

impl Pace {
    pub fn distance(&mut self, new: usize) -> usize {
        self.unpaid += new;
        1 + if self.unpaid < NEAR {
            new + CHAR_BYTES
        } else {
            GROWTH * core::mem::take(&mut self.unpaid)
        }
    }
}

/// A cut less than `most` bytes before the end.
pub(crate) fn any(
    bytes: &[u8],
    most: usize,
    mut is_cut: impl FnMut(usize) -> bool,
) -> Option<usize> {
    let distances = core::iter::successors(Some(NEAR), |distance| distance.checked_mul(GROWTH));
    distances.take_while(|&it| it < most).map(|it| place(bytes, it)).find(|&it| is_cut(it))
}

/// The last such cut.
pub(crate) fn last(
    bytes: &[u8],
    most: usize,
    mut is_cut: impl FnMut(usize) -> bool,
) -> Option<usize> {
    let mut far = most.checked_sub(1).filter(|&it| it > 0 && is_cut(place(bytes, it)))?;
    let mut near = 0;
    while far - near > 1 {
        let middle = usize::midpoint(near, far);
        *if is_cut(place(bytes, middle)) { &mut far } else { &mut near } = middle;
    }
    Some(place(bytes, far))
}

fn place(bytes: &[u8], distance: usize) -> usize {
    utf8::boundary_from(bytes, bytes.len() - distance)
}
