//! All that the compiler made of one pattern, and the way from there into each search.

use core::ops::Range;

use super::about::About;
use super::parts::{Captures, Ends, EveryEnd, FirstEnd, Span, Test, Whole};
use super::spans::Spans;
use super::{find, test};
use crate::base::walk::Slot;

/// Each search has a reference of its own, so that the linker drops those that no one calls.
pub struct Program {
    pub about: &'static About,
    pub test: &'static Test,
    pub first_end: &'static FirstEnd,
    pub whole: &'static Whole,
    pub span: &'static Span,
    pub captures: &'static Captures,
    pub every_end: &'static EveryEnd,
    /// For bytes only, and only if no look-around needs more than the next and the last character.
    pub stream: Option<&'static Ends>,
}

impl Program {
    #[cfg_attr(not(unoptimized), inline(always))]
    pub(crate) fn is_match(&self, bytes: &[u8], at: usize) -> bool {
        test::is_match(self.test, self.about, bytes, at)
    }

    #[cfg_attr(not(unoptimized), inline(always))]
    pub(crate) fn first_end(&self, bytes: &[u8], at: usize) -> Option<usize> {
        test::first_end(self.first_end, self.about, bytes, at)
    }

    #[cfg_attr(not(unoptimized), inline(always))]
    pub(crate) fn is_full_match(&self, bytes: &[u8]) -> bool {
        test::is_full_match(self.whole, self.about, bytes)
    }

    #[cfg_attr(not(unoptimized), inline(always))]
    pub(crate) fn find(&self, bytes: &[u8], at: usize) -> Option<Range<usize>> {
        find::span(self.span, self.about, bytes, at, &mut [])
    }

    /// `tags` is empty, or has room for every group.
    #[cfg_attr(not(unoptimized), inline(always))]
    pub(crate) fn captures(
        &self,
        bytes: &[u8],
        at: usize,
        tags: &mut [Slot],
    ) -> Option<Range<usize>> {
        find::captures(self.captures, self.about, bytes, at, tags)
    }

    #[cfg_attr(not(unoptimized), inline(always))]
    pub(crate) fn spans(&self) -> Spans {
        Spans::new(self.span, self.about)
    }

    #[cfg_attr(not(unoptimized), inline(always))]
    pub(crate) fn spans_with_groups(&self) -> Spans {
        Spans::with_groups(self.captures, self.about)
    }
}
