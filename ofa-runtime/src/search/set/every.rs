//! The matches that each member has alone, merged by their starts.
//!
//! One pass lists every member's cues. Each member that has any is then an iterator of its own, which
//! is one match ahead.

use alloc::collections::BinaryHeap;
use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Reverse;
use core::ops::Range;

use super::index::{BLOCK, Block, Index, Order};
use super::member::{Cue, Progress};
use crate::base::anchored::{Goal, Slot};
use crate::search::about::GroupNames;

#[derive(Clone)]
pub struct EveryMatch {
    index: &'static Index,
    /// By member, and then by position.
    cues: Vec<(usize, Cue)>,
    runners: Vec<Runner>,
    /// The start of each runner's match, with its place among them.
    queue: BinaryHeap<Reverse<(usize, usize)>>,
}

#[derive(Clone)]
struct Runner {
    member: usize,
    /// Its cues that are left.
    cues: Range<usize>,
    progress: Progress,
    /// Those of its last match.
    end: Slot,
    tags: Vec<Slot>,
}

impl EveryMatch {
    pub fn new(index: &'static Index, groups: &[GroupNames], bytes: &[u8]) -> Self {
        let everywhere = |member| (member, Cue::Starts(0, bytes.len()));
        let mut cues: Vec<_> = index.members_of(index.always).map(everywhere).collect();
        let (mut block, mut reader) = (Block::new(), index.literals.reader(0));
        while reader.at < bytes.len() {
            let (start, stretch) = (reader.at, &bytes[..bytes.len().min(reader.at + BLOCK)]);
            let buckets = index.literals.next(stretch, &mut reader);
            block.read(
                index,
                (stretch, start, bytes.len() <= BLOCK && start == 0),
                &mut reader,
                buckets,
            );
            cues.extend(core::iter::from_fn(|| block.next(index, Order::AsFound)));
        }
        cues.sort_by_key(|cue| cue.0);
        let mut first = 0;
        let runners = cues.chunk_by(|a, b| a.0 == b.0).map(|own| {
            let (member, cues) = (own[0].0, first..first + own.len());
            first = cues.end;
            let tags = vec![Slot::UNSET; groups[member].tags()];
            Runner { member, cues, progress: Progress::from(0), end: Slot::UNSET, tags }
        });
        let mut all = Self { index, runners: runners.collect(), cues, queue: BinaryHeap::new() };
        (0..all.runners.len()).for_each(|place| all.advance(bytes, place));
        all
    }

    /// Hands `take` the next member, span and groups.
    pub fn next<T>(
        &mut self,
        bytes: &[u8],
        take: impl FnOnce(usize, Range<usize>, &[Slot]) -> T,
    ) -> Option<T> {
        let Reverse((start, place)) = self.queue.pop()?;
        let runner = &self.runners[place];
        let item = take(runner.member, start..runner.end.0, &runner.tags);
        self.advance(bytes, place);
        Some(item)
    }

    /// Queues a runner's next match, if it has one.
    fn advance(&mut self, bytes: &[u8], place: usize) {
        let Runner { member, cues, progress, end, tags } = &mut self.runners[place];
        let member = &self.index.members[*member];
        while cues.start < cues.end {
            let starts = member.starts(bytes, progress.at..usize::MAX, self.cues[cues.start].1);
            let span = if starts.is_empty() {
                progress.at = starts.start;
                None
            } else {
                member.run(bytes, starts, progress, (tags, Goal::Preferred)).0
            };
            let Some(span) = span else {
                cues.start += 1;
                continue;
            };
            progress.at = span.end + usize::from(span.is_empty());
            // An empty match may not touch the end of the match before it.
            if core::mem::replace(end, Slot::at(span.end)) != Slot::at(span.end) {
                return self.queue.push(Reverse((span.start, place)));
            }
        }
    }
}
