//! The search for a match that may start anywhere, in input of any length.
//!
//! Direct code tries the prefilter's candidates while its fuel lasts. From there on, a scanner reads until it
//! has a match or is *idle*, with no match under way. The prefilter then skips to the next candidate.
//!
//! That gives the leftmost-first match, because the starts are taken in order and none that could match is
//! passed over: the prefilter only rules out starts that cannot match, and a scanner only stops where it is
//! idle. If any match will do, the prefilter may cover just one match for each end, and the argument holds
//! for those matches.

use core::ops::ControlFlow::{Break, Continue};
use core::ops::Range;

use super::direct::{Direct, Feed};
use super::overrun::OverrunNfa;
use super::request::{Memory, Request, Search, UnanchoredMemory};
use super::skipping::Skip;
use crate::base::anchored::{Goal, Slot};
use crate::base::scan::{Input, Outcome, Rest, Sought, SpanScanner};

/// The engines of an unanchored search.
pub struct Unanchored {
    pub skip: Skip,
    /// The direct code that runs first, if the pattern has any that takes candidates.
    pub tries: Option<DirectTries>,
    /// The linear search, for the starts that direct code has had no fuel for.
    pub scanner: &'static dyn SpanScanner,
}

/// Direct code, which is tried at each candidate.
#[derive(Clone, Copy)]
pub struct DirectTries {
    pub code: &'static dyn Direct,
    /// The fuel that a false candidate costs. It is higher for a quicker scanner, which then takes over sooner.
    pub false_candidate_cost: u32,
}

impl Search for Unanchored {
    fn find(&self, bytes: &[u8], mut at: usize, request: &mut Request<'_>) -> Option<Range<usize>> {
        let Request { tags, goal, memory: Memory { fuel, overrun_nfa, unanchored } } = request;
        let memory = match unanchored {
            Some(memory) => memory,
            None => unanchored.insert(UnanchoredMemory::NEW),
        };
        memory.skipping.candidates_given = 0;
        if let Some(DirectTries { code, false_candidate_cost }) = self.tries
            && fuel.is_usable(bytes, at)
        {
            let prefilter = self.skip.usable();
            let mut feed = prefilter
                .map(|it| Feed::from_prefilter(it, &mut memory.skipping, false_candidate_cost));
            match code.run(bytes, at, tags, fuel, feed.as_mut()).result() {
                Ok(found) => {
                    fuel.note_match();
                    return found;
                }
                Err(start) => at = start,
            }
        }
        self.scan(bytes, at, tags, *goal, *overrun_nfa, memory)
    }
}

impl Unanchored {
    /// The linear part of the search: the prefilter and the scanner, from `at` on.
    #[inline(never)]
    fn scan(
        &self,
        bytes: &[u8],
        mut at: usize,
        tags: &mut [Slot],
        goal: Goal,
        overrun_nfa: Option<&dyn OverrunNfa>,
        memory: &mut UnanchoredMemory,
    ) -> Option<Range<usize>> {
        let UnanchoredMemory { skipping, guard, marks } = memory;
        // If earlier searches have overrun too much, the starts that they have read take the slow way.
        if let Some((nfa, guard)) = overrun_nfa.zip(guard.as_mut())
            && let found @ Some(_) = guard.find(nfa, bytes, &mut at, tags, marks)
        {
            return found;
        }
        let mut read = 0;
        let scan = |start: usize, rest: Rest| {
            let sought = Sought { tags, goal, marks, read: &mut read };
            match self.scanner.find(bytes, start, rest, sought) {
                Outcome::Found(span) => Break(Some(span)),
                Outcome::Idle(at) => Continue(at),
                Outcome::Nothing => Break(None),
            }
        };
        // Either the prefilter or the scanner may find that there is no match.
        let found = skipping.run(self.skip, &Input::whole(bytes), at, scan).ok()??;
        marks.note_match();
        if let Some(nfa) = overrun_nfa {
            guard.get_or_insert_default().count(nfa, bytes, found.end..read);
        }
        Some(found)
    }
}
