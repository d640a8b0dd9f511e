//! The search for a match that may start anywhere, in input of any length.
//!
//! Direct code tries the candidates of a wide kernel while its fuel lasts. From there on, a scanner reads until it
//! has a match or is idle, and the prefilter then skips to the next candidate.
//!
//! That gives the leftmost-first match because it takes the starts in order and passes over none that could
//! match: the prefilter rules out only starts that cannot, and a scanner hands back only where no match is under
//! way. If any match will do, the same goes for the matches that the prefilter's reach covers.

use core::ops::ControlFlow::{Break, Continue};
use core::ops::Range;

use super::direct::{Direct, Feed};
use super::overrun::Remembering;
use super::request::{Learnt, Memory, Request, Search};
use super::skipping::Skip;
use crate::base::anchored::{Goal, Slot};
use crate::base::scan::{Input, Outcome, Rest, Sought, SpanScanner};

pub struct Unanchored {
    pub skip: Skip,
    pub tries: Option<Tries>,
    /// The linear search, for the starts that direct code has had no fuel for.
    pub scanner: &'static dyn SpanScanner,
}

/// Direct code, which is tried at each candidate.
#[derive(Clone, Copy)]
pub struct Tries {
    pub code: &'static dyn Direct,
    /// The fuel that a false candidate costs. The quicker the scanner is, the more that is.
    pub toll: u32,
}

impl Search for Unanchored {
    fn find(&self, bytes: &[u8], mut at: usize, request: &mut Request<'_>) -> Option<Range<usize>> {
        let Request { tags, goal, memory: Memory { fuel, slow_way, learnt } } = request;
        let learnt = match learnt {
            Some(learnt) => learnt,
            None => learnt.insert(Learnt::NOTHING),
        };
        learnt.skipping.handed = 0;
        if let Some(Tries { code, toll }) = self.tries
            && fuel.is_usable(bytes, at)
        {
            let mut feed =
                self.skip.usable().map(|it| Feed::from_kernel(it, &mut learnt.skipping, toll));
            match code.run(bytes, at, tags, fuel, feed.as_mut()).result() {
                Ok(found) => {
                    fuel.note_match();
                    return found;
                }
                Err(start) => at = start,
            }
        }
        self.scan(bytes, at, tags, *goal, *slow_way, learnt)
    }
}

impl Unanchored {
    #[inline(never)]
    fn scan(
        &self,
        bytes: &[u8],
        mut at: usize,
        tags: &mut [Slot],
        goal: Goal,
        slow_way: Option<&dyn Remembering>,
        learnt: &mut Learnt,
    ) -> Option<Range<usize>> {
        let Learnt { skipping, guard, marks } = learnt;
        if let Some((nfa, guard)) = slow_way.zip(guard.as_mut())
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
        let found = skipping.run(self.skip, &Input::whole(bytes), at, scan).ok()??;
        marks.note_match();
        if let Some(nfa) = slow_way {
            guard.get_or_insert_default().count(nfa, bytes, found.end..read);
        }
        Some(found)
    }
}
