//! What is known of a pattern before any input is read.

use ofa_common::plan::Lengths;

/// The facts about a pattern that no engine is needed for.
pub struct About {
    /// The pattern as it was written.
    pub source: &'static str,
    pub groups: GroupNames,
    pub lengths: Lengths,
}

/// The capture groups of a pattern.
pub struct GroupNames {
    /// The name of each group, from group 0.
    pub names: &'static [Option<&'static str>],
    /// The number of groups that take part in a match, if it is the same for every match.
    pub static_groups: Option<usize>,
}

impl GroupNames {
    /// The number of tags: a start and an end for each group from group 1 on.
    #[inline]
    pub const fn tags(&self) -> usize {
        2 * (self.names.len() - 1)
    }
}

impl About {
    /// The first position from `at` on at which a match could start, judging by lengths alone.
    /// `at` may be past the end of the input.
    #[inline]
    pub fn first_start(&self, bytes: &[u8], at: usize) -> Option<usize> {
        let has_room = bytes.len().checked_sub(at)? >= self.lengths.min;
        let start = at.max(bytes.len().saturating_sub(self.lengths.tail));
        (has_room && start <= self.lengths.head).then_some(start)
    }
}
