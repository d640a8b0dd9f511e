//! The ends of the members that have keys, by the index.
//!
//! A call starts the member's own scan at the earliest start that it leaves. That goes on until it is idle past
//! the last of those starts, and a later call never sends it back. So each member reads the input at most once.
//! The scans take turns, a block at a time, and the ends of a block are then sorted.
//!
//! In a stream, a key may be cut by the end of a chunk, so the last positions are passed again with the next. The
//! stream keeps enough input to look back from them, except for the members that reach far. Those are started
//! while their starts are still there.

use alloc::boxed::Box;
use alloc::vec::Vec;

use ofa_common::keys::{KEY_BYTES, List};

use super::index::{Call, Calls, Index};
use super::joint::End;
use super::member::{Cue, Member, MemberEngine, stands_at};
use crate::base::scan::{BATCH, Cursor, EndScanner, Hit, Input, Rest, Stop, Threads};
use crate::base::work;

/// A block has so many positions from its first call on, which bounds the ends that wait.
const BLOCK: usize = 1024;
/// How far it reads for a call at a time, so that iterators are lazy.
const STRETCH: usize = 64 << 10;
/// Beside what the near members reach, a stream keeps enough to look back so far from a key that was cut.
const KEPT_REACH: usize = 32;

#[derive(Clone)]
pub(super) struct KeyedEnds {
    index: &'static Index,
    /// The members that can start further before their keys than a stream keeps.
    far: List,
    /// Every end before this has been found. It is one past the input once that is over.
    pub decided: usize,
    /// The keys from here on are yet to be read.
    passed: usize,
    /// Whether the input still begins where the haystack does.
    has_start: bool,
    /// Each member that has been called for, in order.
    scans: Vec<(usize, Box<OwnScan>)>,
    /// Those that are under way.
    active: Vec<usize>,
    /// The ends that wait, the last first.
    found: Vec<End>,
}

#[derive(Clone)]
struct OwnScan {
    cursor: Cursor,
    threads: Option<Threads>,
    /// It is under way at least up to this start.
    limit: usize,
    /// While it is not, there is nothing left to find from the starts before this.
    idle_at: Option<usize>,
}

impl KeyedEnds {
    pub fn new(index: &'static Index, far: List) -> Self {
        Self {
            index,
            far,
            decided: 0,
            passed: 0,
            has_start: true,
            scans: Vec::new(),
            active: Vec::new(),
            found: Vec::new(),
        }
    }

    /// The next end, if it has been found.
    #[inline]
    pub fn peek(&self) -> Option<End> {
        self.found.last().copied().filter(|end| end.at < self.decided)
    }

    #[inline]
    pub fn pop(&mut self) {
        self.found.pop();
    }

    /// Finds the ends of one more block, and says whether there was one.
    #[inline(never)]
    pub fn advance(&mut self, input: &Input<'_>) -> bool {
        let Input { bytes, limit, is_last } = *input;
        if self.decided >= limit + usize::from(is_last) {
            return false;
        }
        let mut calls = Calls::new(self.index, self.passed);
        let len = if self.active.is_empty() { STRETCH } else { BLOCK };
        calls.extend(limit.min(self.decided + len), List::EMPTY);
        let first = calls.next(self.index, bytes);
        calls.limit = calls.limit.min(calls.position().max(self.decided) + BLOCK);
        let end = calls.limit;
        let block = &Input { bytes, limit: end, is_last: is_last && end == limit };

        for member in core::mem::take(&mut self.active) {
            let place = self.place(member);
            self.resume(block, place);
        }
        for call in first.into_iter().chain(core::iter::from_fn(|| calls.next(self.index, bytes))) {
            // A key that was cut may lie before this one, and the member's scan cannot go back for that.
            let cue = match call.cue {
                Cue::Keys { first, last } if !is_last => {
                    Cue::Keys { first: first.min(self.first_cut(limit)), last }
                }
                cue => cue,
            };
            self.call(block, Call { cue, ..call });
        }
        self.passed = end;
        if end == limit && !is_last {
            self.prepare_for_more(block);
        }
        self.decided = end + usize::from(block.is_last);
        self.found.sort_unstable_by(|a, b| b.cmp(a));
        true
    }

    /// The first window whose key the end of a chunk may have cut.
    fn first_cut(&self, limit: usize) -> usize {
        limit.saturating_sub(KEY_BYTES).max(usize::from(!self.has_start))
    }

    /// Sees to the keys that the end of a chunk may have cut.
    fn prepare_for_more(&mut self, input: &Input<'_>) {
        self.passed = self.first_cut(input.limit);
        let kept = self.passed.saturating_sub(KEPT_REACH);
        for entry in self.far.start..self.far.end {
            let member = self.index.entry(entry).member as usize;
            let reach = &self.index.members[member].reach;
            if reach.earliest_start(input.bytes, kept, self.passed) == kept {
                let last = input.limit + reach.min as usize;
                self.call(input, Call { member, cue: Cue::Keys { first: self.passed, last } });
            }
        }
    }

    fn call(&mut self, input: &Input<'_>, Call { member: number, cue }: Call) {
        let member = &self.index.members[number];
        let place = self.place(number);
        let scan = &mut self.scans[place].1;
        scan.limit = scan.limit.max(member.limit(cue));
        let Some(floor) = scan.idle_at.filter(|_| self.has_start || !member.is_anchored) else {
            return;
        };
        let starts = member.starts(input.bytes, floor, cue);
        if starts.is_empty() {
            scan.idle_at = Some(starts.start);
        } else {
            scan.cursor = Cursor::Fresh(starts.start);
            scan.idle_at = None;
            self.resume(input, place);
        }
    }

    /// That of a member's scan, which is new if it has had none.
    #[inline]
    fn place(&mut self, member: usize) -> usize {
        self.scans.binary_search_by_key(&member, |it| it.0).unwrap_or_else(|place| {
            let scan =
                OwnScan { cursor: Cursor::Fresh(0), threads: None, limit: 0, idle_at: Some(0) };
            self.scans.insert(place, (member, Box::new(scan)));
            place
        })
    }

    /// Runs the scan in this place up to the end of a block, or until it is idle.
    fn resume(&mut self, input: &Input<'_>, place: usize) {
        let (number, ref mut scan) = self.scans[place];
        scan.run(&self.index.members[number], input, |at| {
            self.found.push(End { at, member: number });
        });
        if scan.idle_at.is_none() {
            self.active.push(number);
        }
    }

    /// Prepares for input that lacks the first `dropped` bytes of the last one.
    pub fn shift(&mut self, dropped: usize) {
        self.has_start &= dropped == 0;
        self.decided -= dropped;
        self.passed -= dropped;
        self.found.iter_mut().for_each(|end| end.at -= dropped);
        self.scans.retain_mut(|(_, scan)| {
            scan.limit = scan.limit.saturating_sub(dropped);
            scan.threads.iter_mut().for_each(Threads::forget_input);
            match &mut scan.idle_at {
                Some(usize::MAX) => {}
                Some(at) => *at = at.saturating_sub(dropped),
                None => scan.cursor.shift(dropped),
            }
            scan.idle_at != Some(0)
        });
    }
}

impl OwnScan {
    fn run(&mut self, member: &Member, input: &Input<'_>, mut on_end: impl FnMut(usize)) {
        let scanner: &dyn EndScanner = match (member.engine, self.cursor) {
            (MemberEngine::Lazy(lazy), _) => lazy,
            (MemberEngine::Compiled(_, scanner, _), _) => scanner,
            (MemberEngine::Verbatim(text), Cursor::Fresh(start)) => {
                let decided = (input.limit + 1).saturating_sub(text.len());
                let end = self.limit.min(decided).max(start);
                work::touch(end - start);
                let starts = (start..end).filter(|&at| stands_at(text, input.bytes, at));
                starts.for_each(|at| on_end(at + text.len()));
                self.cursor = Cursor::Fresh(end);
                self.idle_at = (end >= self.limit).then_some(end);
                return;
            }
            (MemberEngine::Verbatim(_), _) => unreachable!("a string has no machine"),
        };
        let mut hits = [Hit::default(); BATCH / 4];
        loop {
            let rest = Rest::from(self.limit);
            let (count, stop) =
                scanner.scan(input, &mut self.cursor, &mut self.threads, rest, &mut hits);
            Hit::fold(&hits[..count], (), |(), end| on_end(end));
            self.idle_at = match stop {
                Stop::Paused if count > 0 => continue,
                Stop::Paused => None,
                Stop::Quiet(at) => Some(at),
                Stop::Dead => Some(usize::MAX),
            };
            return;
        }
    }
}
