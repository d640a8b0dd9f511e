//! Keeps iterators linear.
//!
//! A search may read far past its match, for a longer or an earlier one that then fails. The next search reads
//! that again, as each for `.*[^A-Z]|[A-Z]` does on a line of capitals. So what searches *overrun* is counted. Once
//! it has cost more than the slow way would for all the input, whatever they have read is searched in that way, which
//! remembers its failures. Lexers, iterators and streams all go by this rule.

use core::ops::Range;
use core::panic::RefUnwindSafe;

use ofa_common::cost::Cost;

use crate::base::anchored::Slot;
use crate::base::marks::Marks;
use crate::base::work;
use crate::engine::lazy_dfa::{Failures, LazyDfa};

/// So many bytes past a match are not counted.
const SLACK: usize = 16;

#[derive(Clone, Copy, Default)]
pub(crate) struct Overrun {
    bytes: usize,
    /// The starts before this take the slow way.
    pub slow_until: usize,
}

impl Overrun {
    /// Counts what a search has read in vain. The slow way would take as long for the input as `allowed` bytes do.
    #[inline]
    pub fn count(&mut self, in_vain: Range<usize>, allowed: impl FnOnce() -> usize) {
        if in_vain.end > in_vain.start + SLACK {
            self.bytes = self.bytes.saturating_add(in_vain.len());
            if self.bytes > work::overrun_allowance(allowed()) {
                self.slow_until = self.slow_until.max(in_vain.end);
            }
        }
    }
}

/// The slow way for a pattern. It lets a program that has none do without its code.
pub trait Remembering: Sync + RefUnwindSafe {
    /// How many times as long it takes for a byte as a DFA does.
    fn slowness(&self) -> usize;

    /// The leftmost-first match that has one of these starts. A set's last tag takes the member.
    fn find_among(
        &self,
        bytes: &[u8],
        starts: Range<usize>,
        tags: &mut [Slot],
        failures: &mut Failures,
        marks: &mut Marks,
    ) -> Option<Range<usize>>;

    /// The groups of such a match.
    fn groups(&self, bytes: &[u8], span: Range<usize>, tags: &mut [Slot], marks: &mut Marks);
}

impl Remembering for LazyDfa {
    fn slowness(&self) -> usize {
        // Of a set's threads, only those of a few members are alive at once.
        let most = if self.nfa.summary.names > 0 { 32 } else { 1024 };
        Cost::NFA_STATE.times(self.nfa.summary.threads.clamp(4, most)).over(Cost::BYTE)
    }

    fn find_among(
        &self,
        bytes: &[u8],
        starts: Range<usize>,
        tags: &mut [Slot],
        failures: &mut Failures,
        marks: &mut Marks,
    ) -> Option<Range<usize>> {
        let (member, span) = self.find_remembering(bytes, starts, failures, marks)?;
        let (tags, name) = self.split_name(tags);
        name.fill(Slot(member));
        self.groups(bytes, span.clone(), tags, marks);
        Some(span)
    }

    fn groups(&self, bytes: &[u8], span: Range<usize>, tags: &mut [Slot], marks: &mut Marks) {
        if !tags.is_empty() {
            self.groups_of(bytes, span, tags, marks);
        }
    }
}

/// What an iterator knows of its overruns.
#[derive(Clone, Default)]
pub(crate) struct Guard {
    overrun: Overrun,
    failures: Failures,
}

impl Guard {
    /// Whether a search from here takes the slow way.
    #[inline]
    pub fn is_slow(&self, at: usize) -> bool {
        at < self.overrun.slow_until
    }

    /// Searches the starts from `at` on that take the slow way. If none has a match, it moves `at` past them.
    #[inline]
    pub fn find(
        &mut self,
        nfa: &dyn Remembering,
        bytes: &[u8],
        at: &mut usize,
        tags: &mut [Slot],
        marks: &mut Marks,
    ) -> Option<Range<usize>> {
        let starts = *at..self.overrun.slow_until;
        *at = starts.end.max(*at);
        if starts.is_empty() {
            None
        } else {
            nfa.find_among(bytes, starts, tags, &mut self.failures, marks)
        }
    }

    /// Counts what a quick search has read past its match.
    #[inline]
    pub fn count(&mut self, nfa: &dyn Remembering, bytes: &[u8], in_vain: Range<usize>) {
        self.overrun.count(in_vain, || bytes.len().saturating_mul(nfa.slowness()));
    }
}
