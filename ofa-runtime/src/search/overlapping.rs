//! The iterator over the match at each position where one begins.
//!
//! Each search begins just after the start of the previous match, and so reads that match again. This is
//! counted as an [overrun](super::overrun). Once there has been too much of it, the remaining matches come
//! from a sweep of the NFA, which takes linear time for them all.

use core::ops::Range;

use super::about::About;
#[cfg(feature = "alloc")]
use super::overrun::Overrun;
use super::overrun::OverrunNfa;
use super::request::Memory;
use super::route::Route;
use crate::base::anchored::Slot;
#[cfg(feature = "alloc")]
use crate::base::marks::Marks;
use crate::engine::lazy_dfa::LazyDfa;

/// An iterator over the overlapping matches of one haystack. Each call has to be given that haystack.
#[derive(Clone)]
pub struct Overlapping {
    pub about: &'static About,
    route: &'static Route,
    memory: Memory,
    /// Where the next search begins. It is unset once a search has found nothing.
    at: Slot,
    #[cfg(feature = "alloc")]
    long_matches: Option<LongMatches>,
}

/// The fallback for a pattern whose matches have no bound on their length. It needs a heap.
#[cfg(feature = "alloc")]
#[derive(Clone)]
struct LongMatches {
    nfa: &'static LazyDfa,
    overrun: Overrun,
    marks: Marks,
}

impl Overlapping {
    pub fn new(
        route: &'static Route,
        overrun_nfa: Option<&'static dyn OverrunNfa>,
        #[cfg_attr(not(feature = "alloc"), expect(unused_variables))] nfa: Option<&'static LazyDfa>,
        about: &'static About,
    ) -> Self {
        Self {
            about,
            route,
            memory: route.memory(overrun_nfa),
            at: Slot::at(0),
            #[cfg(feature = "alloc")]
            long_matches: nfa.map(|nfa| LongMatches {
                nfa,
                overrun: Overrun::default(),
                marks: Marks::NONE,
            }),
        }
    }

    pub fn next(&mut self, bytes: &[u8]) -> Option<Range<usize>> {
        let from = core::mem::replace(&mut self.at, Slot::UNSET).get()?;
        let span = self.find(bytes, self.about.first_start(bytes, from)?)?;
        self.at = Slot::at(span.start + 1);
        Some(span)
    }

    /// The leftmost-first match from `at` on.
    fn find(&mut self, bytes: &[u8], at: usize) -> Option<Range<usize>> {
        #[cfg(feature = "alloc")]
        if let Some(LongMatches { nfa, overrun, marks }) = &mut self.long_matches {
            if overrun.slow_until > 0 {
                return nfa.find_by_sweep(bytes, at, marks);
            }
            let span = self.route.next(bytes, at, &mut [], &mut self.memory)?;
            overrun.count(span.clone(), || bytes.len().saturating_mul(nfa.slowness()));
            return Some(span);
        }
        self.route.next(bytes, at, &mut [], &mut self.memory)
    }
}
