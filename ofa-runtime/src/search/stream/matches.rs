//! Successive matches in input that arrives in chunks.
//!
//! A start is *open* if more input could change what matches there. The *frontier* is the first open start that an
//! iterator would come to. Before it, the ordinary searches give on the input so far what they would on all of it.
//!
//! 1. A *bound* is found, before which no start is open. For most patterns it lies within the last line.
//! 2. An ordinary iterator gives the matches before the bound.
//! 3. The NFA tries the starts from there on, until one is open. The iterator then gives the matches before that.
//! 4. With the next chunk, that try goes on where it was. Nothing else is done for as long as it stays open.
//!
//! So input is only searched again once an open start is decided. Starts that are open together and are decided
//! apart are in different states, which bounds how often that happens to one byte. A try that waits for a
//! look-ahead cannot go on, and has to be repeated. That, and all that look-aheads read, is paid for by new input.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::ops::ControlFlow::{self, Break, Continue};
use core::ops::Range;

use ofa_common::nfa::Origin;

use super::cut;
use super::far_context::FarContext;
use crate::base::anchored::Slot;
use crate::base::class::run_over;
use crate::base::scan::{Input, Rest};
use crate::base::utf8::{self, CHAR_BYTES};
use crate::base::work::{self, Strategy};
use crate::engine::lazy_dfa::{Failures, Tried, Trier, Tries};
use crate::search::about::GroupNames;
use crate::search::overrun::{Overrun, Remembering};
use crate::search::program::{MatchStreaming, Program};
use crate::search::set::{SetProgram, SetSpans};
use crate::search::skipping::{Exhausted, Skipping};
use crate::search::spans::Spans;
use crate::search::successive::Successive;

/// Beyond this, tries cost less than looking further, unless each has to ask a look-ahead.
const FAR_CUT_BYTES: usize = 8193;
/// Look-aheads may take so many steps before they have to be paid for, which covers any ordinary line.
const CREDIT: u64 = 1 << 16;
/// The steps that each chunk, and each of its bytes, pays for.
const STEPS_PER_CHUNK: u64 = 256;
const STEPS_PER_BYTE: u64 = 16;

/// Whether a match is to come with its groups.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Groups {
    Wanted,
    Unwanted,
}

/// The ordinary iterator of a pattern or a set.
pub trait Matches: Sized {
    type Program: 'static;

    fn streaming(program: &Self::Program) -> &'static MatchStreaming;
    fn new(program: &'static Self::Program, groups: Groups) -> Self;
    fn names(program: &Self::Program, member: usize) -> &'static GroupNames;
    fn successive(&mut self) -> &mut Successive;

    /// The next member and its span. If there are `tags`, they become its groups.
    fn next(
        &mut self,
        program: &Self::Program,
        bytes: &[u8],
        tags: Option<&mut Vec<Slot>>,
    ) -> Option<(usize, Range<usize>)>;

    /// A bound that holds together with [`Self::first_to_reach_end`], if it has one of its own.
    fn own_bound(_: &Self::Program, _bytes: &[u8], _at: usize) -> Option<usize> {
        None
    }

    /// No search so far has read to the end of the input from a start before this.
    fn first_to_reach_end(&self) -> usize {
        0
    }
}

impl Matches for Spans {
    type Program = Program;

    fn streaming(program: &Program) -> &'static MatchStreaming {
        program.match_stream.expect("every pattern for bytes has a stream")
    }

    fn new(program: &'static Program, groups: Groups) -> Self {
        if groups == Groups::Wanted { program.spans_with_groups() } else { program.spans() }
    }

    fn names(program: &Program, _: usize) -> &'static GroupNames {
        &program.about.groups
    }

    fn successive(&mut self) -> &mut Successive {
        &mut self.successive
    }

    #[inline]
    fn next(
        &mut self,
        program: &Program,
        bytes: &[u8],
        tags: Option<&mut Vec<Slot>>,
    ) -> Option<(usize, Range<usize>)> {
        let tags = tags.map_or(&mut [][..], |tags| unset(tags, &program.about.groups));
        Some((0, self.next(bytes, tags)?))
    }
}

impl Matches for SetSpans {
    type Program = SetProgram;

    fn streaming(program: &SetProgram) -> &'static MatchStreaming {
        program.match_stream.expect("every set for bytes has a stream")
    }

    fn new(program: &'static SetProgram, _: Groups) -> Self {
        Self::new(program.index, program.find, 0)
    }

    fn names(program: &SetProgram, member: usize) -> &'static GroupNames {
        &program.groups[member]
    }

    fn successive(&mut self) -> &mut Successive {
        &mut self.successive
    }

    #[inline]
    fn next(
        &mut self,
        program: &SetProgram,
        bytes: &[u8],
        tags: Option<&mut Vec<Slot>>,
    ) -> Option<(usize, Range<usize>)> {
        let (member, span) = self.next(bytes)?;
        if let Some(tags) = tags {
            self.groups(bytes, member, span.clone(), unset(tags, &program.groups[member]));
        }
        Some((member, span))
    }

    /// A large set has too many threads to follow them all. But a member's run tells how far it has read, unless a
    /// look-ahead has read further.
    fn own_bound(program: &SetProgram, bytes: &[u8], at: usize) -> Option<usize> {
        let has_bound = !program.find.has_code && Self::streaming(program).context.ahead == Some(0);
        has_bound.then(|| program.index.first_uncalled(bytes, at))
    }

    fn first_to_reach_end(&self) -> usize {
        self.first_to_reach_end()
    }
}

#[inline]
fn unset<'t>(tags: &'t mut Vec<Slot>, groups: &GroupNames) -> &'t mut [Slot] {
    tags.clear();
    tags.resize(groups.tags(), Slot::UNSET);
    tags
}

/// What is known of the starts before `Search::frontier`.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Frontier {
    /// None is open, unless the iterator has read to the end from it.
    OwnBound,
    /// None is open.
    Bound,
    /// None is open, and no more can be decided.
    Exact,
}

/// The search in one stream. Each call is given all the input that is kept.
pub struct Search<M: Matches> {
    pub program: &'static M::Program,
    streaming: &'static MatchStreaming,
    /// What follows the last match that has been given.
    given: Successive,
    /// The input that is searched: all but the start of a character.
    len: usize,
    frontier: usize,
    kind: Frontier,
    /// The iterator on that input, once it has begun. It is large, and a stream often lies in a future.
    matches: Box<Option<M>>,
    groups: Groups,
    /// The groups of the last match.
    tags: Vec<Slot>,
    tries: Tries,
    pace: cut::Pace,
    /// The steps that have not been paid for, and those that the last look for the frontier took.
    debt: u64,
    last_steps: u64,
    /// There is one if a look-behind has no bound.
    far_context: Option<FarContext>,
}

impl<M: Matches> Search<M> {
    pub fn new(program: &'static M::Program) -> Self {
        let streaming = M::streaming(program);
        Self {
            program,
            streaming,
            given: Successive::NEW,
            len: 0,
            frontier: 0,
            kind: Frontier::Exact,
            matches: Box::new(None),
            groups: Groups::Wanted,
            tags: Vec::new(),
            tries: Tries::default(),
            pace: cut::Pace::default(),
            debt: 0,
            last_steps: 0,
            far_context: streaming
                .context
                .behind
                .is_none()
                .then(|| FarContext::new(streaming.reach)),
        }
    }

    /// Once [`Self::next`] gives nothing, no further match starts before this, and the last has ended by then.
    #[inline]
    pub fn decided(&self) -> usize {
        self.given.at.0.min(self.len)
    }

    /// How many bytes it has to see before those that are not decided.
    pub fn context(&self) -> usize {
        self.streaming.context.behind.unwrap_or(0) + 2 * CHAR_BYTES
    }

    /// The first of the bytes that a look-behind without a bound may still read, if the pattern has one.
    pub fn far_context(&self) -> Option<usize> {
        self.far_context.as_ref().map(|context| context.start)
    }

    /// Takes note that all before `given` has been given out.
    #[inline]
    pub fn note_given(&mut self, bytes: &[u8], given: usize) {
        self.far_context.iter_mut().for_each(|context| context.move_to(bytes, given));
    }

    /// Prepares for input that lacks the first `dropped` bytes of the last one.
    pub fn shift(&mut self, dropped: usize) {
        self.given.at.0 -= dropped;
        self.given.last_end = self
            .given
            .last_end
            .get()
            .and_then(|end| end.checked_sub(dropped))
            .map_or(Slot::UNSET, Slot);
        self.frontier = self.frontier.saturating_sub(dropped);
        self.far_context.iter_mut().for_each(|context| context.shift(dropped));
        for tag in self.tags.iter_mut().filter(|tag| **tag != Slot::UNSET) {
            tag.0 = tag.0.saturating_sub(dropped);
        }
        self.len -= dropped;
        *self.matches = None;
    }

    /// Takes note that the input has grown.
    pub fn grow(&mut self, bytes: &[u8]) {
        let nfa = self.streaming.nfa;
        let reads_bytes =
            nfa.alphabet.is_some_and(|it| it.chars.is_none()) && nfa.nfa.arounds.is_empty();
        let bytes = if reads_bytes { bytes } else { &bytes[..utf8::complete_len(bytes)] };
        let earned = STEPS_PER_CHUNK + STEPS_PER_BYTE * (bytes.len() - self.len) as u64;
        if self
            .far_context
            .as_mut()
            .is_some_and(|it| !it.allows_search(bytes, bytes.len() - self.len))
        {
            return;
        }
        let old_len = core::mem::replace(&mut self.len, bytes.len());
        self.debt = self.debt.saturating_sub(earned);
        *self.matches = None;
        self.tries.steps_for_asking = earned;
        if self.tries.can_resume()
            && self.tries.on(nfa, bytes, |trier| trier.resume(old_len)).is_none()
            && self.tries.can_resume()
        {
            return work::run(Strategy::Resumed);
        }
        let at = self.given.at.0;
        (self.frontier, self.kind) = match M::own_bound(self.program, bytes, at) {
            Some(bound) => (bound, Frontier::OwnBound),
            None => (self.bound(bytes, at, self.len - old_len), Frontier::Bound),
        };
    }

    /// Takes note that the input is over.
    pub fn finish(&mut self, bytes: &[u8]) {
        self.len = bytes.len();
        *self.matches = None;
        self.frontier = bytes.len() + 1;
        self.kind = Frontier::Exact;
    }

    /// The next match that is decided.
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
        let found =
            matches.next(self.program, bytes, (groups == Groups::Wanted).then_some(&mut self.tags));
        if self.kind == Frontier::OwnBound {
            self.frontier = self.frontier.min(matches.first_to_reach_end());
        }
        loop {
            if let Some((_, span)) = found.as_ref().filter(|(_, span)| span.start < self.frontier) {
                self.given = Successive::after(span);
                return found;
            }
            self.given.at.0 = self.given.at.0.max(self.frontier);
            if !self.advance_frontier(bytes) {
                return None;
            }
        }
    }

    /// The groups of the last match.
    #[inline]
    pub fn tags(&self) -> &[Slot] {
        &self.tags
    }

    #[inline]
    pub fn names(&self, member: usize) -> &'static GroupNames {
        M::names(self.program, member)
    }

    /// A position before which no start from `at` on is open. So many bytes are `new`.
    fn bound(&mut self, bytes: &[u8], at: usize, new: usize) -> usize {
        let MatchStreaming { nfa, context, .. } = *self.streaming;
        if nfa.origin == Origin::Start {
            return if at == 0 { 0 } else { bytes.len() };
        } else if let Some(reach) =
            context.ahead.and_then(|ahead| ahead.checked_add(nfa.longest)?.checked_add(CHAR_BYTES))
        {
            return bytes.len().saturating_sub(reach).max(at);
        }
        let most = (bytes.len() - at).min(self.pace.distance(new));
        let cut = self.tries.on(nfa, bytes, |trier| {
            let is_cut = |place| trier.is_cut_off_at(place);
            if context.is_bounded() {
                cut::any(bytes, most.min(FAR_CUT_BYTES), is_cut)
            } else {
                cut::last(bytes, most, is_cut)
            }
        });
        cut.inspect(|_| work::run(Strategy::CutOff)).unwrap_or(at)
    }

    /// Moves the frontier from a bound, which the matches have reached, to the first open start. It says whether that is further on.
    #[inline(never)]
    fn advance_frontier(&mut self, bytes: &[u8]) -> bool {
        if core::mem::replace(&mut self.kind, Frontier::Exact) == Frontier::Exact {
            return false;
        }
        let from = self.given.at.0;
        self.frontier = from;
        let len = (bytes.len() - from) as u64;
        // A try that has run out of steps gets more the next time. A few bytes are tried whatever the debt.
        let allowed = match CREDIT.checked_sub(self.debt) {
            Some(credit) => self.last_steps + credit + STEPS_PER_CHUNK + STEPS_PER_BYTE * len,
            None if len <= STEPS_PER_BYTE => STEPS_PER_BYTE,
            None => return false,
        };
        self.tries.steps_for_asking = allowed;
        let streaming = self.streaming;
        self.frontier =
            self.tries.on(streaming.nfa, bytes, |trier| first_open(streaming, trier, bytes, from));
        let waits_for_look_ahead = self.frontier < bytes.len() && !self.tries.can_resume();
        let steps = allowed - self.tries.steps_for_asking;
        self.last_steps = if waits_for_look_ahead { steps.max(self.last_steps) } else { 0 };
        self.debt +=
            steps + if waits_for_look_ahead { (bytes.len() - self.frontier) as u64 } else { 0 };
        self.frontier > from
    }
}

/// The first open start that an iterator from `from` on would come to. The end of the input is always one.
fn first_open(
    streaming: &MatchStreaming,
    trier: &mut Trier<'_>,
    bytes: &[u8],
    from: usize,
) -> usize {
    let nfa = streaming.nfa;
    if nfa.origin == Origin::Start {
        return if from == 0 && trier.attempt(0).is_none() { 0 } else { bytes.len() };
    }
    let mut overrun = Overrun::default();
    let mut failures = Failures::default();
    let mut try_each = |mut at: usize, rest: Rest| -> ControlFlow<usize, usize> {
        loop {
            at = trier.boundary_from(run_over(bytes, at.min(bytes.len()), streaming.idle));
            if at >= bytes.len() {
                return Break(bytes.len());
            } else if rest.allows(at) {
                return Continue(at);
            }
            let closed = if at < overrun.slow_until {
                trier.attempt_remembering(at, &mut failures)
            } else {
                trier.attempt(at)
            };
            let Some(Tried { end, read }) = closed else { return Break(at) };
            at = end.unwrap_or(at).max(at + 1);
            overrun.count(at..read, || (bytes.len() - from).saturating_mul(nfa.slowness()));
        }
    };
    let input = &Input { bytes, limit: bytes.len(), is_last: false };
    match { Skipping::NEW }.run(streaming.skip, input, from, &mut try_each) {
        Ok(open) => open,
        Err(Exhausted::Waiting(at)) => {
            try_each(at, Rest::NEVER).break_value().unwrap_or(bytes.len())
        }
        Err(Exhausted::Done) => bytes.len(),
    }
}
