//! Keeps a whole iteration linear, and not only each of its searches.
//!
//! A search may *overrun* its match: it reads on for a longer or an earlier match, which then fails. The next
//! search reads those bytes again. For `.*[^A-Z]|[A-Z]` on a line of capitals, every search reads to the end
//! of the line, which takes quadratic time.
//!
//! The remedy is the *slow way*: an NFA that remembers which threads have failed, and so never follows one
//! twice. It is linear for the whole iteration, but much slower for each byte. So the overrun bytes are
//! counted. Once they have cost more than the slow way would for all the input, the starts in what has been
//! overrun take the slow way. Lexers, iterators and streams all go by this rule.

use core::ops::Range;
use core::panic::RefUnwindSafe;

use ofa_common::cost::Cost;

use crate::base::anchored::Slot;
use crate::base::marks::Marks;
use crate::base::work;
use crate::engine::lazy_dfa::{Failures, LazyDfa};

/// An overrun of up to so many bytes is not counted. It only adds a constant to the cost of a match.
const FREE_BYTES: usize = 16;

/// The estimate of the slow way's cost assumes at least so many live threads.
const FEWEST_THREADS: usize = 4;
/// The estimate assumes at most so many live threads for a single pattern.
const MOST_THREADS: usize = 1024;
/// The estimate assumes at most so many for a set, since only a few members are alive at once.
const MOST_THREADS_OF_SET: usize = 32;

/// The count of what the searches of one iteration have overrun.
#[derive(Clone, Copy, Default)]
pub(crate) struct Overrun {
    total_bytes: usize,
    /// The starts before this position take the slow way.
    pub slow_until: usize,
}

impl Overrun {
    /// Counts the bytes that a search has read in vain.
    ///
    /// `allowed` gives how many bytes the quick search reads in the time that the slow way takes for all the
    /// input.
    pub fn count(&mut self, in_vain: Range<usize>, allowed: impl FnOnce() -> usize) {
        if in_vain.end > in_vain.start + FREE_BYTES {
            self.total_bytes = self.total_bytes.saturating_add(in_vain.len());
            if self.total_bytes > work::overrun_allowance(allowed()) {
                self.slow_until = self.slow_until.max(in_vain.end);
            }
        }
    }
}

/// The slow way of a pattern: an NFA that remembers its failures.
///
/// It is a trait so that a program whose patterns cannot overrun links none of its code.
pub trait OverrunNfa: Sync + RefUnwindSafe {
    /// How many times as long as a DFA the slow way takes for a byte.
    fn slowness(&self) -> usize;

    /// The leftmost-first match that begins at one of `starts`. For a set, the last tag gets the member.
    fn find_among(
        &self,
        bytes: &[u8],
        starts: Range<usize>,
        tags: &mut [Slot],
        failures: &mut Failures,
        marks: &mut Marks,
    ) -> Option<Range<usize>>;

    /// Writes the groups of the match with this `span`, unless `tags` is empty.
    fn groups(&self, bytes: &[u8], span: Range<usize>, tags: &mut [Slot], marks: &mut Marks);
}

impl OverrunNfa for LazyDfa {
    fn slowness(&self) -> usize {
        let is_set = self.nfa.summary.names > 0;
        let most = if is_set { MOST_THREADS_OF_SET } else { MOST_THREADS };
        let threads = self.nfa.summary.threads.clamp(FEWEST_THREADS, most);
        Cost::NFA_STATE.times(threads).over(Cost::BYTE)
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
        let (tags, member_tag) = self.split_name(tags);
        member_tag.fill(Slot(member));
        self.groups(bytes, span.clone(), tags, marks);
        Some(span)
    }

    fn groups(&self, bytes: &[u8], span: Range<usize>, tags: &mut [Slot], marks: &mut Marks) {
        if !tags.is_empty() {
            self.groups_of(bytes, span, tags, marks);
        }
    }
}

/// An iterator's count of overruns, with the failures that its slow way remembers.
#[derive(Clone, Default)]
pub(crate) struct OverrunGuard {
    overrun: Overrun,
    failures: Failures,
}

impl OverrunGuard {
    /// Whether a search from `at` takes the slow way.
    pub fn is_slow(&self, at: usize) -> bool {
        at < self.overrun.slow_until
    }

    /// Searches those starts from `at` on that take the slow way, if there are any, and moves `at` past them.
    pub fn find(
        &mut self,
        nfa: &dyn OverrunNfa,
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
    pub fn count(&mut self, nfa: &dyn OverrunNfa, bytes: &[u8], in_vain: Range<usize>) {
        self.overrun.count(in_vain, || bytes.len().saturating_mul(nfa.slowness()));
    }
}
