//! One member of a set, with an engine of its own.

use core::ops::Range;

use crate::base::anchored::{Anchored, Goal, Slot, Walk, walk_from};
use crate::base::class::{Class, run_over};
use crate::base::marks::Marks;
use crate::base::scan::{Outcome, Rest, Sought, SpanScanner};
use crate::base::utf8::is_continuation;
use crate::base::work;

pub struct Member {
    pub engine: MemberEngine,
    /// It reads a match again for the groups, if the engine does not give them.
    pub groups: Option<&'static dyn Anchored>,
    pub reach: Reach,
    /// A class of bytes that no match begins with, if it can be called for at every start.
    pub idle: Option<&'static [u8; 32]>,
}

#[derive(Clone, Copy)]
pub enum MemberEngine {
    /// A plain string that is not empty.
    Verbatim(&'static [u8]),
    AtStart(&'static dyn Anchored),
    /// The second serves where there is only one start, since it begins no other match meanwhile.
    Floating(&'static dyn SpanScanner, Option<&'static dyn Anchored>),
}

/// What lies between the start of a match and the end of its key: at least and at most so many bytes,
/// all of a class if that tells more.
pub struct Reach(pub usize, pub usize, pub Option<&'static [u8; 32]>);

/// Positions that call for a member: the ends of the first and the last of its keys in a block, or else
/// the first and the last start.
#[derive(Clone, Copy)]
pub(super) enum Cue {
    Keys(usize, usize),
    Starts(usize, usize),
}

/// What the runs of one member have found out about one input.
#[derive(Clone)]
pub(super) struct Progress {
    /// No match is left that starts before this.
    pub at: usize,
    /// How far a try has read in vain. No other begins before that.
    tried: usize,
    pub marks: Marks,
}

impl Progress {
    #[inline]
    pub const fn from(at: usize) -> Self {
        Self { at, tried: 0, marks: Marks::NONE }
    }
}

impl Member {
    /// Those of some starts that a cue leaves. A later cue leaves no earlier start.
    #[inline]
    pub(super) fn starts(
        &self,
        bytes: &[u8],
        Range { start: floor, end: limit }: Range<usize>,
        cue: Cue,
    ) -> Range<usize> {
        let Reach(min, max, class) = self.reach;
        match (self.engine, cue) {
            (MemberEngine::AtStart(_), _) => floor..1,
            (_, Cue::Starts(first, last)) => {
                let (start, end) = (first.max(floor), limit.min(last + 1));
                match (self.idle, bytes.get(start)) {
                    (Some(idle), Some(&byte)) if start < end && Class(idle).contains(byte) => {
                        let rest = &bytes[..end.min(bytes.len())];
                        if end == start + 1 {
                            end..end
                        } else {
                            run_over(rest, start + 1, idle)..end
                        }
                    }
                    _ => start..end,
                }
            }
            (_, Cue::Keys(first, last)) => {
                let floor = floor.max(first.saturating_sub(max));
                let class = class.filter(|_| floor < first);
                let start = class.map_or(floor, |it| Class(it).run_back(bytes, floor, first));
                start..limit.min((last + 1).saturating_sub(min))
            }
        }
    }

    /// The leftmost-first match from the first of some starts on. It gives one if any of them has one,
    /// and may otherwise. `progress` moves on to its start, or past the starts. Also gives how far
    /// the engine is known to have read.
    #[inline]
    pub(super) fn run(
        &self,
        bytes: &[u8],
        starts: Range<usize>,
        Progress { at, tried, marks }: &mut Progress,
        (tags, goal): (&mut [Slot], Goal),
    ) -> (Option<Range<usize>>, usize) {
        let (tags, later) =
            if self.groups.is_some() { (&mut [][..], tags) } else { (tags, &mut [][..]) };
        let start = starts.start;
        let mut walk = |engine, next| {
            let Walk { end, at } = walk_from(engine, bytes, start, tags, goal);
            end.get().map_or((None, next, at), |end| (Some(start..end), start, at))
        };
        let is_lone = starts.len() == 1 && bytes.get(start).is_none_or(|&it| !is_continuation(it));
        let (span, next, read) = match self.engine {
            MemberEngine::Verbatim(text) => {
                work::touch(starts.len());
                let is_there =
                    |&at: &usize| bytes.get(at) == text.first() && bytes[at..].starts_with(text);
                let found = starts.clone().find(is_there);
                (found.map(|at| at..at + text.len()), found.unwrap_or(starts.end), starts.end)
            }
            MemberEngine::AtStart(engine) => walk(engine, usize::MAX),
            MemberEngine::Floating(_, Some(engine)) if is_lone && start >= *tried => {
                let walked = walk(engine, start + 1);
                *tried = if walked.0.is_some() { *tried } else { walked.2 };
                walked
            }
            MemberEngine::Floating(scanner, _) => {
                let mut read = 0;
                let sought = Sought { tags, goal, marks, read: &mut read };
                match scanner.find(bytes, starts.start, Rest::from(starts.end), sought) {
                    Outcome::Found(span) => (Some(span.clone()), span.start, read.max(span.end)),
                    Outcome::Idle(idle) => (None, idle, idle),
                    Outcome::Nothing => (None, usize::MAX, bytes.len()),
                }
            }
        };
        *at = next;
        if let Some((groups, span)) = self.groups.zip(span.as_ref()).filter(|_| !later.is_empty()) {
            walk_from(groups, bytes, span.start, later, Goal::Preferred);
        }
        (span, read)
    }
}
