//! One member of a set, with an engine of its own.

use core::ops::Range;

use ofa_common::nfa::Origin;

use crate::base::anchored::{Goal, Walk, walk_from};
use crate::base::class::{Class, run_over};
use crate::base::scan::{EndScanner, Outcome, Rest, Sought, SpanScanner};
use crate::base::utf8::is_continuation;
use crate::base::work;
use crate::engine::lazy_dfa::LazyDfa;
use crate::search::overrun::Remembering;
use crate::search::route::Route;

pub struct Member {
    pub engine: MemberEngine,
    pub reach: Reach,
    /// Whether it only matches at the start of the input.
    pub is_anchored: bool,
}

#[derive(Clone, Copy)]
pub enum MemberEngine {
    /// A plain string that is not empty.
    Verbatim(&'static [u8]),
    Lazy(&'static LazyDfa),
    /// Its lazy DFA would need a heap, so it has the search for groups, the scan and the slow way that it would have alone.
    Compiled(&'static Route, &'static dyn EndScanner, Option<&'static dyn Remembering>),
}

/// Where a match can start.
pub struct Reach {
    /// At least and at most so many bytes lie between there and the window of its key.
    pub min: u32,
    pub max: u32,
    /// The class of those bytes, if that tells more. For a member with no key, the bytes that begin no match.
    pub class: Option<&'static [u8; 32]>,
}

/// Positions that call for a member.
#[derive(Clone, Copy)]
pub(super) enum Cue {
    /// The first and the last of some windows of its keys.
    Keys { first: usize, last: usize },
    /// The first and the last of some starts, for a member with no key.
    Starts { first: usize, last: usize },
}

/// What the runs of one member have found out about one input.
#[derive(Clone, Copy, Default)]
pub(super) struct Progress {
    /// No match is left that starts before this.
    pub at: usize,
    /// How far a try at one start has read in vain. No other begins before that.
    pub tried: usize,
}

impl Progress {
    #[inline]
    pub const fn from(at: usize) -> Self {
        Self { at, tried: 0 }
    }
}

impl Reach {
    /// It stands for no bound.
    pub const FAR: u32 = u32::MAX;

    /// The earliest start from `floor` on of a match whose key has its window at `at` or later.
    #[inline]
    pub(super) fn earliest_start(&self, bytes: &[u8], floor: usize, at: usize) -> usize {
        let most = if self.max == Self::FAR { usize::MAX } else { self.max as usize };
        let floor = floor.max(at.saturating_sub(most));
        let class = self.class.filter(|_| floor < at);
        class.map_or(floor, |class| Class(class).run_back(bytes, floor, at))
    }
}

impl Member {
    /// It has one if a run can overrun its match without bound.
    #[inline]
    pub(super) fn slow_way(&self) -> Option<&'static dyn Remembering> {
        match self.engine {
            MemberEngine::Lazy(lazy) if lazy.longest == usize::MAX && !self.is_anchored => {
                Some(lazy)
            }
            MemberEngine::Compiled(.., slow_way) => slow_way,
            _ => None,
        }
    }

    /// The start after the last one that a cue leaves.
    #[inline]
    pub(super) fn limit(&self, cue: Cue) -> usize {
        match cue {
            _ if self.is_anchored => 1,
            Cue::Keys { last, .. } => (last + 1).saturating_sub(self.reach.min as usize),
            Cue::Starts { last, .. } => last + 1,
        }
    }

    /// The starts from `floor` on that a cue leaves. A later cue leaves no earlier start.
    #[inline]
    pub(super) fn starts(&self, bytes: &[u8], floor: usize, cue: Cue) -> Range<usize> {
        let limit = self.limit(cue);
        let start = match cue {
            _ if floor >= limit => floor,
            Cue::Keys { first, .. } => self.reach.earliest_start(bytes, floor, first),
            Cue::Starts { first, .. } => {
                let (start, seen) = (first.max(floor), &bytes[..limit.min(bytes.len())]);
                let idle = self.reach.class.filter(|_| start < seen.len());
                idle.map_or(start, |idle| run_over(seen, start, idle))
            }
        };
        start..limit
    }

    /// The leftmost-first match from the first of some starts on. It gives one if any of them has one, and may
    /// otherwise. `progress` moves on to its start, or past the starts.
    #[inline]
    pub(super) fn run(
        &self,
        bytes: &[u8],
        starts: Range<usize>,
        progress: &mut Progress,
        sought: Sought<'_>,
    ) -> Option<Range<usize>> {
        let Sought { tags, goal, marks, read } = sought;
        let start = starts.start;
        let outcome = match self.engine {
            MemberEngine::Verbatim(text) => {
                let found = starts.clone().find(|&at| stands_at(text, bytes, at));
                work::touch(found.unwrap_or(starts.end) - start + 1);
                found.map_or(Outcome::Idle(starts.end), |at| Outcome::Found(at..at + text.len()))
            }
            MemberEngine::Lazy(lazy) if is_one_try(lazy, bytes, &starts, *progress) => {
                let Walk { end, at } = walk_from(lazy, bytes, start, tags, goal);
                *read = at;
                match end.get() {
                    Some(end) => Outcome::Found(start..end),
                    None if self.is_anchored => Outcome::Nothing,
                    None => {
                        progress.tried = at;
                        Outcome::Idle(start + 1)
                    }
                }
            }
            MemberEngine::Lazy(lazy) => {
                lazy.find(bytes, start, Rest::from(starts.end), Sought { tags, goal, marks, read })
            }
            MemberEngine::Compiled(route, ..) => {
                *read = bytes.len();
                // Direct code leaves groups behind where it fails, so it only gets the tags for a match.
                let found = route.within(bytes, start, &mut [], Goal::Preferred);
                if let Some(span) = found.as_ref().filter(|_| !tags.is_empty()) {
                    route.within(bytes, span.start, tags, Goal::Preferred);
                }
                found.map_or(Outcome::Nothing, Outcome::Found)
            }
        };
        let (at, reached) = match &outcome {
            Outcome::Found(span) => (span.start, span.end),
            Outcome::Idle(at) => (*at, *at),
            Outcome::Nothing if self.is_anchored => (usize::MAX, 0),
            Outcome::Nothing => (usize::MAX, bytes.len()),
        };
        progress.at = at;
        *read = reached.max(*read);
        if let Outcome::Found(span) = outcome { Some(span) } else { None }
    }
}

#[inline]
pub(super) fn stands_at(text: &[u8], bytes: &[u8], at: usize) -> bool {
    bytes.get(at) == text.first() && bytes[at..].starts_with(text)
}

/// Whether to try one start alone, which begins no other match meanwhile. Tries that read the same input again
/// would be quadratic, and so would those that each read to the end for a look-ahead, as they share no marks.
#[inline]
fn is_one_try(lazy: &LazyDfa, bytes: &[u8], starts: &Range<usize>, progress: Progress) -> bool {
    let is_boundary = bytes.get(starts.start).is_none_or(|&byte| !is_continuation(byte));
    let is_lone = starts.len() == 1 && is_boundary && starts.start >= progress.tried;
    lazy.origin == Origin::Start || (is_lone && lazy.unbounded == 0)
}
