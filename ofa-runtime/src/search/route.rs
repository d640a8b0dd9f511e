//! The way of one method into its search: direct code first, and a linear search for what that leaves.

use core::ops::Range;

use super::about::About;
use super::direct::Direct;
use super::overrun::Remembering;
use super::request::{Memory, Request, Search};
use crate::base::anchored::{Goal, Slot};
use crate::base::fuel::Fuel;

pub struct Route {
    /// It runs at once, with no set-up, on input of up to `longest` bytes.
    pub code: Option<&'static dyn Direct>,
    pub longest: usize,
    /// The fuel that it gets in advance for each byte of a line.
    pub advance: u32,
    /// For longer input, and once the fuel is out. There is none if the code needs neither.
    pub search: Option<&'static dyn Search>,
}

impl Route {
    /// One search on its own, from any position.
    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    pub fn once(
        &self,
        about: &About,
        bytes: &[u8],
        at: usize,
        tags: &mut [Slot],
        goal: Goal,
    ) -> Option<Range<usize>> {
        self.within(bytes, about.first_start(bytes, at)?, tags, goal)
    }

    /// The same from a position within the input.
    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    pub(crate) fn within(
        &self,
        bytes: &[u8],
        at: usize,
        tags: &mut [Slot],
        goal: Goal,
    ) -> Option<Range<usize>> {
        let fuel = &mut Fuel::new(at, bytes.len() - at, self.advance);
        match self.try_code(bytes, at, tags, fuel) {
            Ok(found) => found,
            Err(at) => search_once(self.search?, bytes, at, tags, goal, fuel),
        }
    }

    /// What an iterator begins with.
    #[inline]
    pub(crate) fn memory(&self, slow_way: Option<&'static dyn Remembering>) -> Memory {
        Memory { slow_way, ..Memory::new(Fuel::for_iterator(self.advance)) }
    }

    /// One search of an iterator, from a position within the input.
    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    pub(crate) fn next(
        &self,
        bytes: &[u8],
        at: usize,
        tags: &mut [Slot],
        memory: &mut Memory,
    ) -> Option<Range<usize>> {
        match self.try_code(bytes, at, tags, &mut memory.fuel) {
            Ok(found) => found,
            Err(at) => {
                self.search?.find(bytes, at, &mut Request { tags, goal: Goal::Preferred, memory })
            }
        }
    }

    /// How far the input can begin a match, for a route that is an automaton alone.
    #[cfg(feature = "derive")]
    #[inline]
    pub(crate) fn stall(&self, bytes: &[u8]) -> usize {
        let stall = |search| search_once(search, bytes, 0, &mut [], Goal::Stall, &Fuel::ENDLESS);
        self.search.and_then(stall).map_or(0, |span| span.end)
    }

    /// The result, or else the position from which the search has to go on.
    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    fn try_code(
        &self,
        bytes: &[u8],
        at: usize,
        tags: &mut [Slot],
        fuel: &mut Fuel,
    ) -> Result<Option<Range<usize>>, usize> {
        match self.code {
            Some(code) if bytes.len() - at <= self.longest => {
                code.run(bytes, at, tags, fuel, None).result()
            }
            _ => Err(at),
        }
    }
}

/// It is a function of its own, so that its set-up is not copied into each caller.
#[inline(never)]
fn search_once(
    search: &dyn Search,
    bytes: &[u8],
    at: usize,
    tags: &mut [Slot],
    goal: Goal,
    fuel: &Fuel,
) -> Option<Range<usize>> {
    let memory = &mut Memory::new(fuel.clone());
    search.find(bytes, at, &mut Request { tags, goal, memory })
}
