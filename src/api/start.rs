//! Checks where a search starts.

use super::{Haystack, as_bytes};

/// The bytes of a haystack that is searched from `start`. As in the regex crate, one past the end
/// is allowed, and finds nothing.
#[inline]
#[track_caller]
pub(super) fn bytes_from(haystack: &Haystack, start: usize) -> &[u8] {
    let len = haystack.len();
    assert!(start <= len + 1, "start {start} is past the end of a haystack of {len} bytes");
    as_bytes(haystack)
}
