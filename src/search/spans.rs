//! `find` and `captures`, one after another.

use core::ops::Range;

use super::about::About;
use super::request::{Learnt, Request, Search};
use crate::base::anchored::{Goal, Slot};

/// Successive matches that do not overlap, in one haystack.
#[derive(Clone)]
pub(crate) struct Spans {
    pub about: &'static About,
    search: &'static dyn Search,
    memory: Option<Learnt>,
    /// Where to search from, until there are no more.
    at: Slot,
    last_end: Slot,
}

impl Spans {
    #[inline]
    pub fn new(search: &'static dyn Search, about: &'static About) -> Self {
        Self { about, search, memory: None, at: Slot::at(0), last_end: Slot::UNSET }
    }

    /// `tags` is empty, unless the search is that for groups.
    #[inline]
    pub fn next(&mut self, bytes: &[u8], tags: &mut [Slot]) -> Option<Range<usize>> {
        let request = &mut Request { tags, goal: Goal::Preferred, memory: Some(&mut self.memory) };
        loop {
            let at = core::mem::replace(&mut self.at, Slot::UNSET).get()?;
            let span = self.search.find(bytes, self.about.first_start(bytes, at)?, request)?;
            // An empty match may not touch the end of the match before it.
            if Slot::at(span.end) == self.last_end {
                self.at = Slot::at(at + 1);
                continue;
            }
            // From the end of an empty match, a search would find it again.
            let next = span.end + usize::from(span.is_empty());
            (self.at, self.last_end) = (Slot::at(next), Slot::at(span.end));
            return Some(span);
        }
    }
}
