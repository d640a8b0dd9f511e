//! Checks where a search starts.

use super::{Haystack, as_bytes};

/// All the bytes of `haystack`, after a check that a search can begin at `start`.
///
/// As in the regex crate, a `start` one past the end is allowed, and finds nothing.
#[inline]
#[track_caller]
pub(super) fn bytes_from(haystack: &Haystack, start: usize) -> &[u8] {
    let len = haystack.len();
    assert!(start <= len + 1, "start {start} is past the end of a haystack of {len} bytes");
    as_bytes(haystack)
}
