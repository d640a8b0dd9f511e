//! Searches that leave their groups in the caller's memory. `CaptureLocations` and the derive
//! reach the engines through this module alone.
//!
//! Tags are the two ends of each group from group 1 on. The caller has room for at least the
//! program's groups, and what lies beyond them is left as it is.

use core::ops::Range;

use crate::engine::find::Searcher;
#[cfg(feature = "derive")]
use crate::engine::find::Spans;
pub(crate) use crate::engine::program::{Program, TagBuffer};
/// The tag of a group that took no part.
pub(crate) use crate::engine::walker::UNSET as ABSENT;

/// Room for the tags of one match.
#[inline]
pub(crate) fn room(program: &Program) -> TagBuffer {
    TagBuffer::new(program.tags(), ABSENT)
}

/// Where a group from 1 on lies, if there is one and it took part.
#[inline]
pub(crate) fn span(tags: &[usize], group: usize) -> Option<Range<usize>> {
    let &[start, end] = tags.as_chunks().0.get(group - 1)?;
    (end != ABSENT).then_some(start..end)
}

/// The leftmost-first match from `at` on. If there is none, `tags` may hold anything.
#[inline]
pub(crate) fn search(
    program: &'static Program,
    bytes: &[u8],
    at: usize,
    tags: &mut [usize],
) -> Option<Range<usize>> {
    Searcher::find_once(program, bytes, at, &mut tags[..program.tags()])
}

/// The matches that `find_iter` gives.
#[cfg(feature = "derive")]
#[derive(Clone)]
pub(crate) struct Cursor(Spans);

#[cfg(feature = "derive")]
impl Cursor {
    #[inline]
    pub fn new(program: &'static Program) -> Self {
        Self(Spans::new(program))
    }

    /// Each call gets the same `bytes`.
    #[inline]
    pub fn next(&mut self, bytes: &[u8], tags: &mut [usize]) -> Option<Range<usize>> {
        let len = self.0.program.tags();
        self.0.next(bytes, &mut tags[..len])
    }
}

/// For a pattern `\A(?:..)\z` that does not match: the first byte with which no match can go on,
/// or the length if the text ends too soon. Any byte of the right character will do.
#[cfg(feature = "derive")]
pub(crate) fn stall(program: &'static Program, bytes: &[u8]) -> usize {
    let walk = |walker: &crate::engine::walker::Walker| {
        walker.walk(program.ends.alphabet, bytes, 0, &mut []).at
    };
    program.span_walker().map_or(0, walk)
}
