//! Finds which members match, by running the candidates of the index from left to right, block after block.
//!
//! A member's candidates come in ascending order. Each leaves no earlier start than the one before, and
//! together they leave every start at which the member matches. So the first match that a run gives is that
//! member's leftmost.
//!
//! # Why it is linear
//!
//! A run mostly stays near its block, and then costs no more than a few blocks do. If a run reads far, its
//! member is *tracked* from then on, so that each of its runs begins where the last has ended. If there is no
//! room to track it, the sweep gives up on the index, and each member searches all the input once. Either way
//! a search costs at most the length of the input times the size of the set.

use core::ops::ControlFlow::{self, Break, Continue};
use core::ops::Range;

use ofa_common::cost::SHORT_INPUT;
use ofa_common::keys::List;

use super::block::{BLOCK, Block};
use super::candidates::Candidate;
use super::index::Index;
use super::key_reader::{KeyHit, KeyReader};
use super::member::{Location, Progress};
use super::query::{AllMembers, AnyMember, LowestMember, Members, Query};
use super::start_bound::StartBound;
use super::tracked::{LONG_READ, TrackedMember, Tracker};
use crate::base::anchored::Slot;
use crate::base::marks::Marks;
use crate::base::scan::Sought;
use crate::base::work::{self, Strategy};
use crate::search::about::GroupNames;

/// The length of the first segment of long input if only anchored members are sought, whose keys come early.
const NEAR_THE_START: usize = 32;

impl Index {
    /// Adds to `members` each member that has keys and matches.
    /// `unanchored` is the number of members that have keys and are not anchored.
    pub(super) fn matches(
        &self,
        bytes: &[u8],
        at: usize,
        unanchored: usize,
        members: &mut Members,
    ) {
        let all = &mut AllMembers { members, index: self, unanchored_left: unanchored };
        Sweep::new(self, bytes, at, all).run(List::EMPTY);
    }

    /// Whether any member has a match from `at` on.
    #[inline(never)]
    pub(super) fn is_match(&self, bytes: &[u8], at: usize) -> bool {
        let any = &mut AnyMember { bound: self.members.len() };
        Sweep::new(self, bytes, at, any).run(self.keyless);
        any.bound < self.members.len()
    }

    /// The lowest member that matches, with its leftmost-first match. Its groups go to `tags`, if they fit
    /// there.
    pub(super) fn first(
        &self,
        groups: &[GroupNames],
        bytes: &[u8],
        tags: &mut [Slot],
    ) -> Option<(usize, Range<usize>)> {
        let mut lowest = LowestMember { member: self.members.len(), span: 0..0, groups, tags };
        Sweep::new(self, bytes, 0, &mut lowest).run(self.keyless);
        (lowest.member < self.members.len()).then_some((lowest.member, lowest.span))
    }
}

/// One pass over the input for one query.
struct Sweep<'a, Q> {
    index: &'a Index,
    bytes: &'a [u8],
    /// The position at which the search begins.
    from: usize,
    query: &'a mut Q,
    /// The members whose runs have read far.
    tracker: Tracker,
    marks: Marks,
}

/// The reason to give up on the index: a member has to be tracked, and there is no room.
struct TrackerFull;

/// Whether a condition may have been met before a block, by a key that the block does not have.
#[derive(Clone, Copy, PartialEq, Eq)]
enum EarlierKeys {
    Possible,
    None,
}

impl<'a, Q: Query> Sweep<'a, Q> {
    fn new(index: &'a Index, bytes: &'a [u8], from: usize, query: &'a mut Q) -> Self {
        Self { index, bytes, from, query, tracker: Tracker::none(), marks: Marks::NONE }
    }

    /// Answers the query. The `keyless` members run at every start.
    #[inline]
    fn run(&mut self, keyless: List) {
        if self.run_blocks(keyless).is_break() {
            self.run_each_member();
        }
    }

    /// Runs the candidates in the input, until the query has no use for more.
    #[inline]
    fn run_blocks(&mut self, keyless: List) -> ControlFlow<TrackerFull> {
        let Self { index, bytes, from, .. } = *self;
        let mut reader = KeyReader::new(index, from);
        // With a limit of 0, the reader gives only the keys with which anchored members begin.
        while from == 0
            && index.start_buckets != 0
            && let Some(first) = reader.next(index, bytes, 0)
        {
            self.run_block(&mut reader, first, 0, EarlierKeys::Possible)?;
        }

        let mut start_bound = StartBound::new(from);
        let mut start = from;
        // An anchored member is only worth reading on for while a key to come could belong to a match at 0.
        while self.query.wants_unanchored(index)
            || (index.first_with_late_keys < self.query.bound()
                && start_bound.earliest_start(index, bytes, start) == 0)
        {
            // The segments double, so that a search reads little beyond its answer.
            let takes_whole_block = self.query.wants_unanchored(index) || bytes.len() <= BLOCK;
            let least = if takes_whole_block { BLOCK } else { NEAR_THE_START };
            let limit = bytes.len().min(start + least.max(start - from));
            let mut earlier = if start == from { EarlierKeys::None } else { EarlierKeys::Possible };
            while let Some(first) = reader.next(index, bytes, limit) {
                self.run_block(&mut reader, first, limit, earlier)?;
                earlier = EarlierKeys::Possible;
                if self.query.bound() == 0 {
                    return Continue(());
                }
            }
            for entry in keyless.start..keyless.end {
                let member = index.entry(entry).member as usize;
                let location = Location::Starts { first: start, last: limit };
                self.run_member(Candidate { member, location })?;
            }
            if limit == bytes.len() {
                break;
            }
            start = limit;
        }
        Continue(())
    }

    /// Reads the block that begins with the key `first` and ends by `limit`, and runs its candidates.
    #[inline(never)]
    fn run_block(
        &mut self,
        reader: &mut KeyReader,
        first: KeyHit,
        limit: usize,
        earlier: EarlierKeys,
    ) -> ControlFlow<TrackerFull> {
        let mut block = Block::new();
        block.read(self.index, self.bytes, reader, first, limit);
        // A condition is only known to be missing if the block has every key of the input. Long input is not
        // searched for conditions at all.
        let has_seen_all_conditions = earlier == EarlierKeys::None
            && self.bytes.len() <= SHORT_INPUT
            && reader.position() >= self.bytes.len();
        if !has_seen_all_conditions {
            block.conditions_met = u64::MAX;
        }
        while let Some(candidate) = block.next(self.index, Q::ORDER, self.query.bound()) {
            self.run_member(candidate)?;
        }
        Continue(())
    }

    /// Runs one candidate if the query still wants its member, and tracks the member if the run has read far.
    #[inline(never)]
    fn run_member(
        &mut self,
        Candidate { member: number, location }: Candidate,
    ) -> ControlFlow<TrackerFull> {
        if !self.query.wants(number) {
            return Continue(());
        }
        let member = &self.index.members[number];
        let mut fresh = Progress::from(self.from);
        let tracked = self.tracker.of(number);
        let is_tracked = tracked.is_some();
        let progress = tracked.map_or(&mut fresh, |tracked| &mut tracked.progress);
        let starts = member.starts(self.bytes, progress.at, location);
        let (Location::KeyWindows { first, last } | Location::Starts { first, last }) = location;
        let looked_back = first.saturating_sub(starts.start);
        let mut read = 0;
        if starts.is_empty() {
            progress.at = starts.start;
        } else {
            let tags = self.query.tags(number);
            let sought = Sought { tags, goal: Q::GOAL, marks: &mut self.marks, read: &mut read };
            if let Some(span) = member.run(self.bytes, starts, progress, sought) {
                self.query.found(number, span);
                return Continue(());
            }
        }
        let read_ahead = read.saturating_sub(last);
        if is_tracked || looked_back + read_ahead <= LONG_READ {
            return Continue(());
        } else if self.tracker.is_full() {
            return Break(TrackerFull);
        }
        work::run(Strategy::Noted);
        self.tracker.push(TrackedMember::new(number, fresh, 0));
        Continue(())
    }

    /// The fallback without the index: each member that is still wanted searches all the input once.
    #[cold]
    fn run_each_member(&mut self) {
        work::run(Strategy::EachMember);
        for (number, member) in self.index.members.iter().enumerate() {
            let limit = if member.is_anchored { 1 } else { self.bytes.len() + 1 };
            if self.query.wants(number) && self.from < limit {
                let tags = self.query.tags(number);
                let sought = Sought { tags, goal: Q::GOAL, marks: &mut self.marks, read: &mut 0 };
                let progress = &mut Progress::from(self.from);
                if let Some(span) = member.run(self.bytes, self.from..limit, progress, sought) {
                    self.query.found(number, span);
                }
            }
        }
    }
}
