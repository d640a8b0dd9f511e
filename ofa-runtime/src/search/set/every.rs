//! The iterator behind `all_captures`: the matches that each member has alone, merged by their starts.
//!
//! One pass lists the candidates of every member. Each member that has any is then an iterator of its own,
//! which stays one match ahead. A heap of those matches gives the earliest.

use alloc::collections::BinaryHeap;
use alloc::vec::Vec;
use core::cmp::Reverse;
use core::ops::Range;

use super::candidates::{Candidate, CandidateReader};
use super::index::Index;
use super::member::Progress;
use crate::base::anchored::Slot;
use crate::base::marks::Marks;
use crate::base::scan::Sought;
use crate::search::about::GroupNames;
use crate::search::overrun::OverrunGuard;
use crate::search::successive::Successive;

/// An iterator over every member's matches in one haystack. Each call has to be given that haystack.
#[derive(Clone)]
pub struct EveryMatch {
    index: &'static Index,
    groups: &'static [GroupNames],
    /// All the candidates, sorted by member and then by position.
    candidates: Vec<Candidate>,
    /// An iterator for each member that has a candidate, lowest member first.
    iterators: Vec<MemberMatches>,
    /// The start of each iterator's next match, with the iterator's place in `iterators`.
    queue: BinaryHeap<Reverse<(usize, usize)>>,
    marks: Marks,
    /// The groups of the match that is being given.
    tags: Vec<Slot>,
}

/// The iterator over one member's matches.
#[derive(Clone)]
struct MemberMatches {
    member: usize,
    /// The member's remaining candidates, as a range of [`EveryMatch::candidates`].
    candidates: Range<usize>,
    successive: Successive,
    progress: Progress,
    /// The end of the member's match that is in the queue.
    end: usize,
    guard: OverrunGuard,
}

impl EveryMatch {
    pub fn new(index: &'static Index, groups: &'static [GroupNames], bytes: &[u8]) -> Self {
        let mut reader = CandidateReader::new(index, 0);
        reader.extend(bytes.len(), index.keyless);
        let mut candidates: Vec<_> = core::iter::from_fn(|| reader.next(index, bytes)).collect();
        candidates.sort_by_key(|candidate| candidate.member);

        let mut taken = 0;
        let iterators = candidates.chunk_by(|a, b| a.member == b.member).map(|own| {
            let member = own[0].member;
            let first = taken;
            taken += own.len();
            MemberMatches {
                member,
                candidates: first..taken,
                successive: Successive::NEW,
                progress: Progress::from(0),
                end: 0,
                guard: OverrunGuard::default(),
            }
        });
        let iterators = iterators.collect();
        let mut all = Self {
            index,
            groups,
            candidates,
            iterators,
            queue: BinaryHeap::new(),
            marks: Marks::NONE,
            tags: Vec::new(),
        };
        (0..all.iterators.len()).for_each(|place| all.advance(bytes, place));
        all
    }

    /// Calls `take` with the member, the span and the groups of the next match.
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
        let span = start..own.end;
        let guard = Some(&own.guard);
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

    /// Queues the next match of the iterator in this `place`, if it has one.
    fn advance(&mut self, bytes: &[u8], place: usize) {
        let MemberMatches { member, candidates, successive, progress, end, guard } =
            &mut self.iterators[place];
        let member = &self.index.members[*member];
        let overrun_nfa = member.overrun_nfa();
        let find = |mut at: usize| {
            if let Some(nfa) = overrun_nfa
                && let found @ Some(_) = guard.find(nfa, bytes, &mut at, &mut [], &mut self.marks)
            {
                return found;
            }
            progress.at = progress.at.max(at);
            while let Some(candidate) = self.candidates[candidates.clone()].first() {
                let starts = member.starts(bytes, progress.at, candidate.location);
                let mut read = 0;
                let sought = Sought::span(&mut self.marks, &mut read);
                if starts.is_empty() {
                    progress.at = starts.start;
                } else if let Some(span) = member.run(bytes, starts, progress, sought) {
                    self.marks.note_match();
                    if let Some(nfa) = overrun_nfa {
                        guard.count(nfa, bytes, span.end..read);
                    }
                    return Some(span);
                }
                candidates.start += 1;
            }
            None
        };
        if let Some(span) = successive.next(find) {
            *end = span.end;
            self.queue.push(Reverse((span.start, place)));
        }
    }
}
