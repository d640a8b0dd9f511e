//! Runs one method's search: direct code first, and a linear search for whatever that leaves.
//!
//! Most haystacks are short, and setting up a linear search would take longer than direct code needs for
//! them. So the call of the direct code is inlined into the caller, and everything else stays out of line.

use core::ops::Range;

use super::about::About;
use super::direct::Direct;
use super::overrun::OverrunNfa;
use super::request::{Memory, Request, Search};
use crate::base::anchored::{Goal, Slot};
use crate::base::fuel::Fuel;

/// The engines that the compiler has chosen for one method of one pattern.
pub struct Route {
    /// The direct code that runs first, with no set-up.
    pub code: Option<&'static dyn Direct>,
    /// The most bytes that may be left to search for `code` to run.
    pub longest: usize,
    /// The fuel that `code` gets in advance for each of the first bytes of the input.
    pub advance: u32,
    /// The search for longer input, and for when the fuel is out. It is `None` if `code` handles every case.
    pub search: Option<&'static dyn Search>,
}

impl Route {
    /// Runs a search that is no part of an iterator. `at` may be past the end of the input.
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

    /// Runs a search that is no part of an iterator, from an `at` that is at most the length of the input.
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

    /// The state with which an iterator on this route begins.
    #[inline]
    pub(crate) fn memory(&self, overrun_nfa: Option<&'static dyn OverrunNfa>) -> Memory {
        Memory { overrun_nfa, ..Memory::new(Fuel::for_iterator(self.advance)) }
    }

    /// Runs one search of an iterator. `at` is at most the length of the input.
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

    /// The length of the longest prefix of the input that can begin a match.
    /// This is for a route that is an automaton alone.
    #[cfg(feature = "derive")]
    #[inline]
    pub(crate) fn mismatch_offset(&self, bytes: &[u8]) -> usize {
        let mismatch_offset =
            |search| search_once(search, bytes, 0, &mut [], Goal::Stall, &Fuel::ENDLESS);
        self.search.and_then(mismatch_offset).map_or(0, |span| span.end)
    }

    /// Runs the direct code, if there is any and the input is short enough.
    ///
    /// `Ok` is the result of the whole search. `Err` is the position from which the linear search has to go on.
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

/// Runs `search` with fresh memory. It is out of line so that this set-up is not copied into each caller.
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
