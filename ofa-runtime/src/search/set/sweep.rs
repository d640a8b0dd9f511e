//! Finds which members match by running those that the index calls for, block after block.
//!
//! A member's cues ascend, each leaves no earlier start than the one before, and together they leave
//! every start at which it matches. So the first match that a run gives is that member's leftmost.
//!
//! A run mostly stays near its block, and then costs no more than a few blocks do. One that reads far
//! is *noted*, so that the member's next run begins where this one has ended. If there is no room for a note,
//! each member searches all the input once. Either way a search costs at most its input times the size of the set.

use core::ops::ControlFlow::{self, Break, Continue};
use core::ops::Range;

use ofa_common::cost::SHORT_INPUT;
use ofa_common::keys::List;

use super::block::{BLOCK, Block, Order};
use super::frontier::Frontier;
use super::index::{Call, Index, KeyReader, Sighting};
use super::member::{Cue, Progress};
use super::runners::{FAR, Runner, Runners};
use crate::base::anchored::{Goal, Slot};
use crate::base::buffer::BitSet;
use crate::base::marks::Marks;
use crate::base::scan::Sought;
use crate::base::work::{self, Strategy};
use crate::search::about::GroupNames;
use crate::search::overrun::Guard;

/// The first stretch of long input, if only anchored members are sought.
const NEAR_THE_START: usize = 32;

/// Indices of patterns. 256 are inline, or 1,024 where there is no heap for more.
pub type Members = BitSet<{ if cfg!(feature = "alloc") { 4 } else { 16 } }>;

/// What a search wants of the members.
trait Seeker {
    const GOAL: Goal = Goal::Any;
    const ORDER: Order = Order::AsFound;

    /// It has no use for this member or any later one.
    fn bound(&self) -> usize;

    fn wants(&self, member: usize) -> bool {
        member < self.bound()
    }

    /// Whether it has use for any member that is not anchored.
    fn wants_unanchored(&self, index: &Index) -> bool {
        index.first_unanchored < self.bound()
    }

    fn tags(&mut self, _member: usize) -> &mut [Slot] {
        &mut []
    }

    fn found(&mut self, member: usize, span: Range<usize>);
}

/// Seeks any member. Its bound is 0 once it has one.
struct Any(usize);

impl Seeker for Any {
    #[inline]
    fn bound(&self) -> usize {
        self.0
    }

    #[inline]
    fn found(&mut self, _: usize, _: Range<usize>) {
        self.0 = 0;
    }
}

struct All<'a> {
    /// Those that have matched.
    members: &'a mut Members,
    index: &'a Index,
    /// How many unanchored ones are left.
    unanchored: usize,
}

impl Seeker for All<'_> {
    #[inline]
    fn bound(&self) -> usize {
        self.index.members.len()
    }

    #[inline]
    fn wants(&self, member: usize) -> bool {
        !self.members.contains(member)
    }

    #[inline]
    fn wants_unanchored(&self, _: &Index) -> bool {
        self.unanchored > 0
    }

    #[inline]
    fn found(&mut self, member: usize, _: Range<usize>) {
        self.members.insert(member);
        self.unanchored =
            self.unanchored.saturating_sub((!self.index.members[member].is_anchored).into());
    }
}

/// Seeks the lowest member that matches.
struct Lowest<'a> {
    member: usize,
    span: Range<usize>,
    groups: &'a [GroupNames],
    tags: &'a mut [Slot],
}

impl Seeker for Lowest<'_> {
    const GOAL: Goal = Goal::Preferred;
    const ORDER: Order = Order::ByMember;

    #[inline]
    fn bound(&self) -> usize {
        self.member
    }

    /// Only a run that matches leaves its groups in them, and that is then the best.
    #[inline]
    fn tags(&mut self, member: usize) -> &mut [Slot] {
        self.tags.get_mut(..self.groups[member].tags()).unwrap_or_default()
    }

    #[inline]
    fn found(&mut self, member: usize, span: Range<usize>) {
        self.member = member;
        self.span = span;
    }
}

impl Index {
    /// Adds the members that have keys and match. So many of those are `unanchored`, which is not anchored.
    pub(super) fn matches(
        &self,
        bytes: &[u8],
        at: usize,
        unanchored: usize,
        members: &mut Members,
    ) {
        Sweep::new(self, bytes, at, &mut All { members, index: self, unanchored }).run(List::EMPTY);
    }

    #[inline(never)]
    pub(super) fn is_match(&self, bytes: &[u8], at: usize) -> bool {
        let any = &mut Any(self.members.len());
        Sweep::new(self, bytes, at, any).run(self.keyless);
        any.0 < self.members.len()
    }

    /// The lowest member that matches, with its span. Its groups are in `tags`, if they fit there.
    pub(super) fn first(
        &self,
        groups: &[GroupNames],
        bytes: &[u8],
        tags: &mut [Slot],
    ) -> Option<(usize, Range<usize>)> {
        let mut lowest = Lowest { member: self.members.len(), span: 0..0, groups, tags };
        Sweep::new(self, bytes, 0, &mut lowest).run(self.keyless);
        (lowest.member < self.members.len()).then_some((lowest.member, lowest.span))
    }

    /// Writes the groups of a member's match that has this start.
    #[inline]
    pub(super) fn groups(
        &self,
        bytes: &[u8],
        member: usize,
        start: usize,
        tags: &mut [Slot],
        marks: &mut Marks,
    ) {
        if !tags.is_empty() {
            let sought = Sought { tags, goal: Goal::Preferred, marks, read: &mut 0 };
            self.members[member].run(bytes, start..start + 1, &mut Progress::from(start), sought);
        }
    }

    /// The same for an iterator, which takes the slow way where its guard says so.
    #[inline]
    pub(super) fn groups_in_iterator(
        &self,
        bytes: &[u8],
        member: usize,
        span: Range<usize>,
        guard: Option<&Guard>,
        tags: &mut [Slot],
        marks: &mut Marks,
    ) {
        let is_slow = guard.is_some_and(|guard| guard.is_slow(span.start));
        match self.members[member].slow_way().filter(|_| is_slow) {
            Some(nfa) => nfa.groups(bytes, span, tags, marks),
            None => self.groups(bytes, member, span.start, tags, marks),
        }
    }
}

struct Sweep<'a, S> {
    index: &'a Index,
    bytes: &'a [u8],
    from: usize,
    seeker: &'a mut S,
    notes: Runners,
    marks: Marks,
}

/// It breaks if a note has found no room.
type Flow = ControlFlow<()>;

impl<'a, S: Seeker> Sweep<'a, S> {
    #[inline]
    fn new(index: &'a Index, bytes: &'a [u8], from: usize, seeker: &'a mut S) -> Self {
        Self { index, bytes, from, seeker, notes: Runners::none(), marks: Marks::NONE }
    }

    /// The `keyless` members run at every start.
    #[inline]
    fn run(&mut self, keyless: List) {
        if self.run_blocks(keyless).is_break() {
            self.run_each();
        }
    }

    #[inline]
    fn run_blocks(&mut self, keyless: List) -> Flow {
        let Self { index, bytes, from, .. } = *self;
        let mut reader = if from == 0 { KeyReader::at_start(index) } else { KeyReader::new(from) };
        while from == 0
            && index.start_buckets != 0
            && let Some(first) = reader.next(index, bytes, 0)
        {
            self.run_block(&mut reader, first, 0, false)?;
        }

        let mut frontier = Frontier::new(from);
        let mut start = from;
        while self.seeker.wants_unanchored(index)
            || (index.first_with_late_keys < self.seeker.bound()
                && frontier.earliest_start(index, bytes, start) == 0)
        {
            // The stretches double, so that a search reads little beyond its answer.
            let is_wide = self.seeker.wants_unanchored(index) || bytes.len() <= BLOCK;
            let least = if is_wide { BLOCK } else { NEAR_THE_START };
            let limit = bytes.len().min(start + least.max(start - from));
            let mut is_first = start == from;
            while let Some(first) = reader.next(index, bytes, limit) {
                self.run_block(&mut reader, first, limit, core::mem::take(&mut is_first))?;
                if self.seeker.bound() == 0 {
                    return Continue(());
                }
            }
            for entry in keyless.start..keyless.end {
                let member = index.entry(entry).member as usize;
                self.run_member(Call { member, cue: Cue::Starts { first: start, last: limit } })?;
            }
            if limit == bytes.len() {
                break;
            }
            start = limit;
        }
        Continue(())
    }

    /// Runs the members of the block that begins with this key. `is_first` says that the input has no earlier key.
    #[inline(never)]
    fn run_block(
        &mut self,
        reader: &mut KeyReader,
        first: Sighting,
        limit: usize,
        is_first: bool,
    ) -> Flow {
        let mut block = Block::new();
        block.read(self.index, self.bytes, reader, first, limit);
        // The conditions only count where they have all been seen, and long input is not searched for them.
        if !is_first || self.bytes.len() > SHORT_INPUT || reader.position() < self.bytes.len() {
            block.met = u64::MAX;
        }
        while let Some(call) = block.next(self.index, S::ORDER, self.seeker.bound()) {
            self.run_member(call)?;
        }
        Continue(())
    }

    #[inline(never)]
    fn run_member(&mut self, Call { member: number, cue }: Call) -> Flow {
        if !self.seeker.wants(number) {
            return Continue(());
        }
        let member = &self.index.members[number];
        let mut own = Progress::from(self.from);
        let note = self.notes.of(number);
        let is_noted = note.is_some();
        let progress = note.map_or(&mut own, |note| &mut note.progress);
        let starts = member.starts(self.bytes, progress.at, cue);
        let (Cue::Keys { first, last } | Cue::Starts { first, last }) = cue;
        let looked_back = first.saturating_sub(starts.start);
        let mut read = 0;
        if starts.is_empty() {
            progress.at = starts.start;
        } else {
            let tags = self.seeker.tags(number);
            let sought = Sought { tags, goal: S::GOAL, marks: &mut self.marks, read: &mut read };
            if let Some(span) = member.run(self.bytes, starts, progress, sought) {
                self.seeker.found(number, span);
                return Continue(());
            }
        }
        if is_noted || looked_back + read.saturating_sub(last) <= FAR {
            return Continue(());
        } else if self.notes.is_full() {
            return Break(());
        }
        work::run(Strategy::Noted);
        self.notes.push(Runner::new(number, own, 0));
        Continue(())
    }

    #[cold]
    fn run_each(&mut self) {
        work::run(Strategy::EachMember);
        for (number, member) in self.index.members.iter().enumerate() {
            let limit = if member.is_anchored { 1 } else { self.bytes.len() + 1 };
            if self.seeker.wants(number) && self.from < limit {
                let tags = self.seeker.tags(number);
                let sought = Sought { tags, goal: S::GOAL, marks: &mut self.marks, read: &mut 0 };
                let progress = &mut Progress::from(self.from);
                if let Some(span) = member.run(self.bytes, self.from..limit, progress, sought) {
                    self.seeker.found(number, span);
                }
            }
        }
    }
}
