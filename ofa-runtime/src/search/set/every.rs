//! The matches that each member has alone, merged by their starts.
//!
//! One pass lists every member's cues. Each member that has any is then an iterator of its own, which
//! is one match ahead.

use alloc::collections::BinaryHeap;
use alloc::vec::Vec;
use core::cmp::Reverse;
use core::ops::Range;

use super::index::{Call, Calls, Index};
use super::member::Progress;
use crate::base::anchored::Slot;
use crate::base::marks::Marks;
use crate::base::scan::Sought;
use crate::search::about::GroupNames;
use crate::search::overrun::Guard;
use crate::search::successive::Successive;

#[derive(Clone)]
pub struct EveryMatch {
    index: &'static Index,
    groups: &'static [GroupNames],
    /// By member, and then by position.
    calls: Vec<Call>,
    iterators: Vec<OwnMatches>,
    /// The start of each one's match, with its place among them.
    queue: BinaryHeap<Reverse<(usize, usize)>>,
    marks: Marks,
    tags: Vec<Slot>,
}

#[derive(Clone)]
struct OwnMatches {
    member: usize,
    /// Its calls that are left.
    calls: Range<usize>,
    successive: Successive,
    progress: Progress,
    /// That of its last match.
    end: usize,
    guard: Guard,
}

impl EveryMatch {
    pub fn new(index: &'static Index, groups: &'static [GroupNames], bytes: &[u8]) -> Self {
        let mut reader = Calls::new(index, 0);
        reader.extend(bytes.len(), index.keyless);
        let mut calls: Vec<_> = core::iter::from_fn(|| reader.next(index, bytes)).collect();
        calls.sort_by_key(|call| call.member);

        let mut first = 0;
        let iterators = calls.chunk_by(|a, b| a.member == b.member).map(|own| {
            let member = own[0].member;
            first += own.len();
            OwnMatches {
                member,
                calls: first - own.len()..first,
                successive: Successive::NEW,
                progress: Progress::from(0),
                end: 0,
                guard: Guard::default(),
            }
        });
        let iterators = iterators.collect();
        let mut all = Self {
            index,
            groups,
            calls,
            iterators,
            queue: BinaryHeap::new(),
            marks: Marks::NONE,
            tags: Vec::new(),
        };
        (0..all.iterators.len()).for_each(|place| all.advance(bytes, place));
        all
    }

    /// Hands `take` the next member, span and groups.
    pub fn next<T>(
        &mut self,
        bytes: &[u8],
        take: impl FnOnce(usize, Range<usize>, &[Slot]) -> T,
    ) -> Option<T> {
        let Reverse((start, place)) = self.queue.pop()?;
        let own = &self.iterators[place];
        // Most runs fail, so only a match pays for groups.
        self.tags.clear();
        self.tags.resize(self.groups[own.member].tags(), Slot::UNSET);
        let (span, guard) = (start..own.end, Some(&own.guard));
        self.index.groups_in_iterator(
            bytes,
            own.member,
            span,
            guard,
            &mut self.tags,
            &mut self.marks,
        );
        let item = take(own.member, start..own.end, &self.tags);
        self.advance(bytes, place);
        Some(item)
    }

    /// Queues the next match of the member in this place, if it has one.
    fn advance(&mut self, bytes: &[u8], place: usize) {
        let OwnMatches { member, calls, successive, progress, end, guard } =
            &mut self.iterators[place];
        let member = &self.index.members[*member];
        let slow_way = member.slow_way();
        let find = |mut at: usize| {
            if let Some(nfa) = slow_way
                && let found @ Some(_) = guard.find(nfa, bytes, &mut at, &mut [], &mut self.marks)
            {
                return found;
            }
            progress.at = progress.at.max(at);
            while let Some(call) = self.calls[calls.clone()].first() {
                let starts = member.starts(bytes, progress.at, call.cue);
                let mut read = 0;
                let sought = Sought::span(&mut self.marks, &mut read);
                if starts.is_empty() {
                    progress.at = starts.start;
                } else if let Some(span) = member.run(bytes, starts, progress, sought) {
                    self.marks.note_match();
                    slow_way.inspect(|&nfa| guard.count(nfa, bytes, span.end..read));
                    return Some(span);
                }
                calls.start += 1;
            }
            None
        };
        if let Some(span) = successive.next(find) {
            *end = span.end;
            self.queue.push(Reverse((span.start, place)));
        }
    }
}
