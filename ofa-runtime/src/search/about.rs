//! What is known of a pattern before any input is read.

use ofa_common::plan::Lengths;

pub struct About {
    pub source: &'static str,
    pub groups: GroupNames,
    pub lengths: Lengths,
}

pub struct GroupNames {
    /// The name of each group, from group 0.
    pub names: &'static [Option<&'static str>],
    pub static_groups: Option<usize>,
}

impl GroupNames {
    /// Two for each group from group 1 on.
    #[inline]
    pub const fn tags(&self) -> usize {
        2 * (self.names.len() - 1)
    }
}

impl About {
    /// The first position from `at` on at which a match could start, as far as lengths go.
    #[inline]
    pub fn first_start(&self, bytes: &[u8], at: usize) -> Option<usize> {
        let (has_room, start) = (
            bytes.len().checked_sub(at)? >= self.lengths.min,
            at.max(bytes.len().saturating_sub(self.lengths.tail)),
        );
        (has_room && start <= self.lengths.head).then_some(start)
    }
}
