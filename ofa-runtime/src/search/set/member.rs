//! One member of a set: its own engine, and how to get from a key to the starts at which that is run.

use core::ops::Range;

use ofa_common::nfa::Origin;

use crate::base::anchored::{Goal, Walk, walk_from};
use crate::base::class::{Class, run_over};
use crate::base::scan::{EndScanner, Outcome, Rest, Sought, SpanScanner};
use crate::base::utf8::is_continuation;
use crate::base::work;
use crate::engine::lazy_dfa::LazyDfa;
use crate::search::overrun::OverrunNfa;
use crate::search::route::Route;

/// One pattern of a set.
pub struct Member {
    pub engine: MemberEngine,
    pub reach: Reach,
    /// Whether the member only matches at the start of the input.
    pub is_anchored: bool,
}

/// The engine that runs a member alone.
#[derive(Clone, Copy)]
pub enum MemberEngine {
    /// A plain string that is not empty.
    Verbatim(&'static [u8]),
    /// A lazy DFA, which takes only small tables to compile.
    Lazy(&'static LazyDfa),
    /// For a member whose lazy DFA would need a heap, the engines that it would have as a single pattern: the
    /// route of `captures`, the scanner for ends, and the slow way.
    Compiled(&'static Route, &'static dyn EndScanner, Option<&'static dyn OverrunNfa>),
}

/// Where a member's match can start, relative to the window of its key.
pub struct Reach {
    /// The fewest bytes between the start and the window.
    pub min: u32,
    /// The most bytes between the start and the window, or [`Self::FAR`].
    pub max: u32,
    /// The class of the bytes in between, if that narrows the starts down. For a member with no key, it is
    /// the class of the bytes that begin no match.
    pub class: Option<&'static [u8; 32]>,
}

/// Where in the input a member might match. Both bounds are inclusive.
#[derive(Clone, Copy)]
pub(super) enum Location {
    /// The positions of the first and the last of some windows of the member's keys.
    KeyWindows { first: usize, last: usize },
    /// A range of starts, for a member with no key.
    Starts { first: usize, last: usize },
}

/// What the runs of one member have found out about one input.
#[derive(Clone, Copy, Default)]
pub(super) struct Progress {
    /// No match is left that starts before this position.
    pub at: usize,
    /// How far the last failed try at a single start has read. No other such try begins before this position.
    pub read_in_vain: usize,
}

impl Progress {
    pub const fn from(at: usize) -> Self {
        Self { at, read_in_vain: 0 }
    }
}

impl Reach {
    /// The value of `max` that stands for no bound.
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
    /// The member's slow way, if a run can [overrun](crate::search::overrun) its match without bound.
    pub(super) fn overrun_nfa(&self) -> Option<&'static dyn OverrunNfa> {
        match self.engine {
            MemberEngine::Lazy(lazy) if lazy.longest == usize::MAX && !self.is_anchored => {
                Some(lazy)
            }
            MemberEngine::Compiled(.., overrun_nfa) => overrun_nfa,
            _ => None,
        }
    }

    /// One past the last start of a match at this location.
    pub(super) fn limit(&self, location: Location) -> usize {
        match location {
            _ if self.is_anchored => 1,
            Location::KeyWindows { last, .. } => (last + 1).saturating_sub(self.reach.min as usize),
            Location::Starts { last, .. } => last + 1,
        }
    }

    /// The starts from `floor` on of a match at this location. A later location leaves no earlier start.
    pub(super) fn starts(&self, bytes: &[u8], floor: usize, location: Location) -> Range<usize> {
        let limit = self.limit(location);
        let start = match location {
            _ if floor >= limit => floor,
            Location::KeyWindows { first, .. } => self.reach.earliest_start(bytes, floor, first),
            Location::Starts { first, .. } => {
                let start = first.max(floor);
                let visible = &bytes[..limit.min(bytes.len())];
                let begins_no_match = self.reach.class.filter(|_| start < visible.len());
                begins_no_match.map_or(start, |class| run_over(visible, start, class))
            }
        };
        start..limit
    }

    /// The member's leftmost-first match from `starts.start` on.
    ///
    /// The match is sure to be found if it begins at one of `starts`, and may be if it begins later.
    /// `progress` moves on to the start of the match, or else past `starts`.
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
            MemberEngine::Lazy(lazy) if suits_anchored_try(lazy, bytes, &starts, *progress) => {
                let Walk { end, at } = walk_from(lazy, bytes, start, tags, goal);
                *read = at;
                match end.get() {
                    Some(end) => Outcome::Found(start..end),
                    None if self.is_anchored => Outcome::Nothing,
                    None => {
                        progress.read_in_vain = at;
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
        // `at` is the first start that is not ruled out, and the engine has read at least up to `reached`.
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

/// Whether `text`, which is not empty, occurs at `at`.
pub(super) fn stands_at(text: &[u8], bytes: &[u8], at: usize) -> bool {
    bytes.get(at) == text.first() && bytes[at..].starts_with(text)
}

/// Whether to run the lazy DFA anchored at the first of `starts`. That is cheaper than an unanchored scan,
/// which begins another match at every position.
///
/// For an unanchored member, two cases would be quadratic and are ruled out: tries that read the same input
/// again, and tries that each read to the end for a look-ahead, since they share no marks.
fn suits_anchored_try(
    lazy: &LazyDfa,
    bytes: &[u8],
    starts: &Range<usize>,
    progress: Progress,
) -> bool {
    let is_boundary = bytes.get(starts.start).is_none_or(|&byte| !is_continuation(byte));
    let is_single_start = starts.len() == 1 && is_boundary && starts.start >= progress.read_in_vain;
    lazy.origin == Origin::Start || (is_single_start && lazy.unbounded == 0)
}
