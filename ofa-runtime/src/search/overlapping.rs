//! The match at each position where one begins. Each search begins just after the start of the last match.

use core::ops::Range;

use super::about::About;
use super::overrun::Remembering;
use super::request::Memory;
use super::route::Route;
use crate::base::anchored::Slot;

#[derive(Clone)]
pub struct Overlapping {
    pub about: &'static About,
    route: &'static Route,
    memory: Memory,
    /// Where to search from, until there are no more.
    at: Slot,
}

impl Overlapping {
    #[inline]
    pub fn new(
        route: &'static Route,
        slow_way: Option<&'static dyn Remembering>,
        about: &'static About,
    ) -> Self {
        Self { about, route, memory: route.memory(slow_way), at: Slot::at(0) }
    }

    #[inline]
    pub fn next(&mut self, bytes: &[u8]) -> Option<Range<usize>> {
        let from = core::mem::replace(&mut self.at, Slot::UNSET).get()?;
        let span = self.route.next(
            bytes,
            self.about.first_start(bytes, from)?,
            &mut [],
            &mut self.memory,
        )?;
        self.at = Slot::at(span.start + 1);
        Some(span)
    }
}
