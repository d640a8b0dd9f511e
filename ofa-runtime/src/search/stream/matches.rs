//! The state of a stream of matches: an ordinary iterator, and the frontier that holds it back. The parent
//! module explains the terms, and follows a chunk through [`Search`].
//!
//! # Why it is linear
//!
//! While a try stays open, it only reads the new bytes of each chunk. So input is only searched again once an
//! open start is decided. Starts that are open together, and are decided at different times, are in different
//! states of the automaton. That bounds how often one byte is searched again.
//!
//! A try that waits for a look-ahead cannot be resumed, and has to be repeated. Those repeats, and all that
//! look-aheads read, are counted in *steps*. Each chunk earns some steps, and while the stream is too far in
//! debt it puts off looking for the frontier. That delays matches, but does not change them.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::ops::Range;

use ofa_common::nfa::Origin;

use super::cut;
use super::far_context::FarContext;
use super::iterator::{Groups, Matches};
use super::open_start::first_open_start;
use crate::base::anchored::Slot;
use crate::base::utf8::{self, CHAR_BYTES};
use crate::base::work::{self, Strategy};
use crate::engine::lazy_dfa::StreamTries;
use crate::search::about::GroupNames;
use crate::search::program::MatchStreaming;
use crate::search::successive::Successive;

/// A cut is looked for up to 8 KiB before the end. Beyond that, trying the starts costs less than looking
/// further, unless look-arounds have no bound.
const CUT_DISTANCE_LIMIT: usize = (8 << 10) + 1;
/// The debt that a stream may run up before it has to wait for more input. It covers any ordinary line.
const CREDIT_STEPS: u64 = 1 << 16;
/// The steps that each chunk earns, whatever its length.
const STEPS_PER_CHUNK: u64 = 256;
/// The steps that each new byte earns.
const STEPS_PER_BYTE: u64 = 16;

/// What the position in `Search::frontier` is.
#[derive(Clone, Copy, PartialEq, Eq)]
enum FrontierKind {
    /// The bound of [`Matches::own_bound`]. No start before it is open, unless the iterator has read to the
    /// end of the input from that start.
    OwnBound,
    /// A bound: no start before it is open, but the first open start may lie further on.
    Bound,
    /// No start before it is open, and no more will be decided until there is more input.
    Exact,
}

/// The search in one stream. Each call has to be given all the input that is kept.
pub struct Search<M: Matches> {
    pub program: &'static M::Program,
    streaming: &'static MatchStreaming,
    /// Where iteration goes on after the matches that have been given. It outlives the iterator of each chunk.
    given: Successive,
    /// The length of the input that is searched. That may leave out an incomplete character at the end.
    len: usize,
    /// A match that starts before this position is final.
    frontier: usize,
    frontier_kind: FrontierKind,
    /// The iterator on the input so far, once it has begun. It is boxed because it is large, and a stream
    /// often lies in a future.
    matches: Box<Option<M>>,
    /// Whether `matches` was made to find groups.
    groups: Groups,
    /// The groups of the last match.
    tags: Vec<Slot>,
    /// The NFA's scratch space, and the threads of the try that is open.
    tries: StreamTries,
    cut_budget: cut::Budget,
    /// The steps that have been taken and not yet earned.
    debt: u64,
    /// While a try waits for a look-ahead, the most steps that a look for the frontier has taken. Otherwise 0.
    last_steps: u64,
    /// The input that is kept for look-behinds, if one of them has no bound.
    far_context: Option<FarContext>,
}

impl<M: Matches> Search<M> {
    pub fn new(program: &'static M::Program) -> Self {
        let streaming = M::streaming(program);
        let has_unbounded_look_behind = streaming.context.behind.is_none();
        Self {
            program,
            streaming,
            given: Successive::NEW,
            len: 0,
            frontier: 0,
            frontier_kind: FrontierKind::Exact,
            matches: Box::new(None),
            groups: Groups::Wanted,
            tags: Vec::new(),
            tries: StreamTries::default(),
            cut_budget: cut::Budget::default(),
            debt: 0,
            last_steps: 0,
            far_context: has_unbounded_look_behind.then(|| FarContext::new(streaming.reach)),
        }
    }

    /// The position up to which the input is decided, once [`Self::next`] has given `None`. No further match
    /// starts before it, and the last match has ended by then.
    pub fn decided(&self) -> usize {
        self.given.at.0.min(self.len)
    }

    /// How many bytes the search has to see before the first one that is not decided.
    pub fn context(&self) -> usize {
        self.streaming.context.behind.unwrap_or(0) + 2 * CHAR_BYTES
    }

    /// The first of the bytes that a look-behind without a bound may still read, if the pattern has one.
    pub fn far_context(&self) -> Option<usize> {
        self.far_context.as_ref().map(|context| context.start)
    }

    /// Takes note that all the input before `given` has been given out.
    pub fn note_given(&mut self, bytes: &[u8], given: usize) {
        if let Some(context) = &mut self.far_context {
            context.move_to(bytes, given);
        }
    }

    /// Prepares for input that lacks the first `dropped` bytes of the last one.
    pub fn shift(&mut self, dropped: usize) {
        self.given.at.0 -= dropped;
        let last_end = self.given.last_end.get().and_then(|end| end.checked_sub(dropped));
        self.given.last_end = last_end.map_or(Slot::UNSET, Slot);
        self.frontier = self.frontier.saturating_sub(dropped);
        if let Some(context) = &mut self.far_context {
            context.shift(dropped);
        }
        for tag in self.tags.iter_mut().filter(|tag| **tag != Slot::UNSET) {
            tag.0 = tag.0.saturating_sub(dropped);
        }
        self.len -= dropped;
        *self.matches = None;
    }

    /// Takes note that the input has grown to `bytes`. It resumes the open try, and finds a new bound unless
    /// that try is still open.
    pub fn grow(&mut self, bytes: &[u8]) {
        let nfa = self.streaming.nfa;
        let reads_bytes =
            nfa.alphabet.is_some_and(|it| it.chars.is_none()) && nfa.nfa.arounds.is_empty();
        let bytes = if reads_bytes { bytes } else { &bytes[..utf8::complete_len(bytes)] };
        let new = bytes.len() - self.len;
        let earned = STEPS_PER_CHUNK + STEPS_PER_BYTE * new as u64;
        if self.far_context.as_mut().is_some_and(|context| !context.allows_search(bytes, new)) {
            return;
        }
        let old_len = core::mem::replace(&mut self.len, bytes.len());
        self.debt = self.debt.saturating_sub(earned);
        *self.matches = None;
        self.tries.steps_for_asking = earned;
        if self.tries.can_resume() {
            let is_open = self.tries.on(nfa, bytes, |trier| trier.resume(old_len)).is_none();
            // A try that now waits for a look-ahead is open too, but cannot be resumed again.
            if is_open && self.tries.can_resume() {
                work::run(Strategy::Resumed);
                return;
            }
        }
        let at = self.given.at.0;
        if let Some(bound) = M::own_bound(self.program, bytes, at) {
            self.frontier = bound;
            self.frontier_kind = FrontierKind::OwnBound;
        } else {
            self.frontier = self.bound(bytes, at, new);
            self.frontier_kind = FrontierKind::Bound;
        }
    }

    /// Takes note that the input is over, so that no start is open any more.
    pub fn finish(&mut self, bytes: &[u8]) {
        self.len = bytes.len();
        *self.matches = None;
        self.frontier = bytes.len() + 1;
        self.frontier_kind = FrontierKind::Exact;
    }

    /// The next match that more input cannot change, with its member. For a single pattern, the member is 0.
    #[inline]
    pub fn next(&mut self, bytes: &[u8], groups: Groups) -> Option<(usize, Range<usize>)> {
        let bytes = &bytes[..self.len];
        if self.given.at.0 >= self.frontier && !self.advance_frontier(bytes) {
            return None;
        }
        let matches = match &mut *self.matches {
            Some(matches) if self.groups == groups => matches,
            _ => {
                self.groups = groups;
                let matches = self.matches.insert(M::new(self.program, groups));
                *matches.successive() = self.given;
                matches
            }
        };
        let tags = (groups == Groups::Wanted).then_some(&mut self.tags);
        let found = matches.next(self.program, bytes, tags);
        if self.frontier_kind == FrontierKind::OwnBound {
            self.frontier = self.frontier.min(matches.first_to_reach_end());
        }
        loop {
            if let Some((_, span)) = found.as_ref().filter(|(_, span)| span.start < self.frontier) {
                self.given = Successive::after(span);
                return found;
            }
            // No match starts before the frontier. If that was only a bound, the exact one may let `found`
            // pass.
            self.given.at.0 = self.given.at.0.max(self.frontier);
            if !self.advance_frontier(bytes) {
                return None;
            }
        }
    }

    /// The groups of the last match.
    pub fn tags(&self) -> &[Slot] {
        &self.tags
    }

    /// The names of a member's groups.
    pub fn names(&self, member: usize) -> &'static GroupNames {
        M::names(self.program, member)
    }

    /// A position before which no start from `at` on is open. The last `new` bytes have just arrived.
    fn bound(&mut self, bytes: &[u8], at: usize, new: usize) -> usize {
        let MatchStreaming { nfa, context, .. } = *self.streaming;
        if nfa.origin == Origin::Start {
            // Only the start of the input can be open.
            return if at == 0 { 0 } else { bytes.len() };
        }
        // How far a try can read, if matches and look-aheads both have a bound.
        let reach =
            context.ahead.and_then(|ahead| ahead.checked_add(nfa.longest)?.checked_add(CHAR_BYTES));
        if let Some(reach) = reach {
            return bytes.len().saturating_sub(reach).max(at);
        }
        let most = (bytes.len() - at).min(self.cut_budget.distance(new));
        let cut = self.tries.on(nfa, bytes, |trier| {
            let is_cut = |place| trier.is_cut_off_at(place);
            if context.is_bounded() {
                cut::any(bytes, most.min(CUT_DISTANCE_LIMIT), is_cut)
            } else {
                cut::last(bytes, most, is_cut)
            }
        });
        cut.inspect(|_| work::run(Strategy::CutOff)).unwrap_or(at)
    }

    /// Moves the frontier from a bound, which the matches have reached, to the first open start. Says whether
    /// that has left more starts to search.
    #[inline(never)]
    fn advance_frontier(&mut self, bytes: &[u8]) -> bool {
        let old_kind = core::mem::replace(&mut self.frontier_kind, FrontierKind::Exact);
        if old_kind == FrontierKind::Exact {
            return false;
        }
        let from = self.given.at.0;
        self.frontier = from;
        let len = (bytes.len() - from) as u64;
        let allowed = match CREDIT_STEPS.checked_sub(self.debt) {
            // Adding `last_steps` gives a try that has run out of steps more of them the next time.
            Some(credit) => self.last_steps + credit + STEPS_PER_CHUNK + STEPS_PER_BYTE * len,
            // A few bytes are tried whatever the debt.
            None if len <= STEPS_PER_BYTE => STEPS_PER_BYTE,
            None => return false,
        };
        self.tries.steps_for_asking = allowed;
        let streaming = self.streaming;
        self.frontier = self
            .tries
            .on(streaming.nfa, bytes, |trier| first_open_start(streaming, trier, bytes, from));
        let waits_for_look_ahead = self.frontier < bytes.len() && !self.tries.can_resume();
        let steps = allowed - self.tries.steps_for_asking;
        self.last_steps = if waits_for_look_ahead { steps.max(self.last_steps) } else { 0 };
        let bytes_to_repeat = if waits_for_look_ahead { bytes.len() - self.frontier } else { 0 };
        self.debt += steps + bytes_to_repeat as u64;
        self.frontier > from
    }
}
