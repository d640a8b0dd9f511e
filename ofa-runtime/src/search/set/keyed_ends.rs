//! Finds the ends of the members that have keys, by the index.
//!
//! A candidate starts its member's own scan, at the earliest start that the candidate leaves. The scan goes
//! on until it is idle past the last of those starts, and a later candidate never sends it back. So each
//! member reads the input at most once. The scans take turns, a block at a time, and the ends of a block are
//! then sorted.
//!
//! In a stream, the end of a chunk may cut off a key, so the last positions are read again with the next
//! chunk. The stream keeps enough input to look back from them, except for members that can start far before
//! their keys. The scans of those are started in advance, while their starts are still there.

use alloc::boxed::Box;
use alloc::vec::Vec;

use ofa_common::keys::{KEY_BYTES, List};

use super::candidates::{Candidate, CandidateReader};
use super::index::Index;
use super::joint::End;
use super::member::{Location, Member, MemberEngine, stands_at};
use crate::base::scan::{BATCH, Cursor, EndScanner, Hit, Input, Rest, Stop, Threads};
use crate::base::work;

/// A block has so many positions from its first candidate on, which bounds the number of ends that wait.
const BLOCK: usize = 1024;
/// How far one step reads in search of a candidate. The limit keeps iterators lazy.
const SEGMENT: usize = 64 << 10;
/// A stream keeps enough input to look back so far from a key that was cut off, beside `Index::near`.
const KEPT_REACH: usize = 32;
/// How many hits a member's scan finds at a time. The room is cleared for each run, so it is small.
const HITS_AT_A_TIME: usize = BATCH / 4;
/// The value of `MemberScan::idle_at` for a member that can have no further match.
const DEAD: usize = usize::MAX;

/// The state of the search in one haystack or stream.
#[derive(Clone)]
pub(super) struct KeyedEnds {
    index: &'static Index,
    /// The members that can start further before their keys than a stream keeps.
    far: List,
    /// Every end before this position has been found. It is one past the input once that is over.
    pub decided: usize,
    /// The keys from this position on are yet to be read.
    keys_from: usize,
    /// Whether the input still begins where the haystack does.
    has_haystack_start: bool,
    /// Each member that has had a candidate, with its scan, sorted by member.
    scans: Vec<(usize, Box<MemberScan>)>,
    /// The members whose scans are under way.
    active: Vec<usize>,
    /// The ends that wait to be given, in descending order.
    found: Vec<End>,
}

/// One member's scan for ends.
#[derive(Clone)]
struct MemberScan {
    cursor: Cursor,
    threads: Option<Threads>,
    /// The scan has to stay under way at least up to this start.
    limit: usize,
    /// Where the scan has stopped, or `None` while it is under way. Nothing is left to find from earlier
    /// starts.
    idle_at: Option<usize>,
}

impl KeyedEnds {
    pub fn new(index: &'static Index, far: List) -> Self {
        Self {
            index,
            far,
            decided: 0,
            keys_from: 0,
            has_haystack_start: true,
            scans: Vec::new(),
            active: Vec::new(),
            found: Vec::new(),
        }
    }

    /// The next end, if it has been found.
    pub fn peek(&self) -> Option<End> {
        self.found.last().copied().filter(|end| end.at < self.decided)
    }

    /// Drops the end that [`Self::peek`] has given.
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

        // The block ends soon after its first candidate. While no scan is under way, that may be far off.
        let mut candidates = CandidateReader::new(self.index, self.keys_from);
        let len = if self.active.is_empty() { SEGMENT } else { BLOCK };
        candidates.extend(limit.min(self.decided + len), List::EMPTY);
        let first = candidates.next(self.index, bytes);
        candidates.limit = candidates.limit.min(candidates.position().max(self.decided) + BLOCK);
        let end = candidates.limit;
        let block = &Input { bytes, limit: end, is_last: is_last && end == limit };

        for member in core::mem::take(&mut self.active) {
            let place = self.place_of_scan(member);
            self.resume(block, place);
        }
        for candidate in
            first.into_iter().chain(core::iter::from_fn(|| candidates.next(self.index, bytes)))
        {
            // A key that was cut off may lie before this one, and the member's scan could not go back for it
            // later.
            let location = match candidate.location {
                Location::KeyWindows { first, last } if !is_last => {
                    Location::KeyWindows { first: first.min(self.first_cut_window(limit)), last }
                }
                location => location,
            };
            self.start_scan(block, Candidate { location, ..candidate });
        }
        self.keys_from = end;
        if end == limit && !is_last {
            self.prepare_for_next_chunk(block);
        }
        self.decided = end + usize::from(block.is_last);
        self.found.sort_unstable_by(|a, b| b.cmp(a));
        true
    }

    /// The first window whose key may have been cut off by the end of a chunk at `limit`.
    ///
    /// Once input has been dropped it is never 0, which a `KeyReader` would take for the start of the haystack.
    fn first_cut_window(&self, limit: usize) -> usize {
        limit.saturating_sub(KEY_BYTES).max(usize::from(!self.has_haystack_start))
    }

    /// Arranges to read again the keys that the end of this chunk may have cut off. If a match with such a
    /// key could start before the input that the stream keeps, its member is started now.
    fn prepare_for_next_chunk(&mut self, input: &Input<'_>) {
        self.keys_from = self.first_cut_window(input.limit);
        let kept = self.keys_from.saturating_sub(KEPT_REACH);
        for entry in self.far.start..self.far.end {
            let member = self.index.entry(entry).member as usize;
            let reach = &self.index.members[member].reach;
            if reach.earliest_start(input.bytes, kept, self.keys_from) == kept {
                let last = input.limit + reach.min as usize;
                self.start_scan(
                    input,
                    Candidate {
                        member,
                        location: Location::KeyWindows { first: self.keys_from, last },
                    },
                );
            }
        }
    }

    /// Makes the member's scan cover the starts of a candidate, and runs the scan if it was idle.
    fn start_scan(&mut self, input: &Input<'_>, Candidate { member: number, location }: Candidate) {
        let member = &self.index.members[number];
        let place = self.place_of_scan(number);
        let scan = &mut self.scans[place].1;
        scan.limit = scan.limit.max(member.limit(location));
        let Some(floor) = scan.idle_at.filter(|_| self.has_haystack_start || !member.is_anchored)
        else {
            return;
        };
        let starts = member.starts(input.bytes, floor, location);
        if starts.is_empty() {
            scan.idle_at = Some(starts.start);
        } else {
            scan.cursor = Cursor::Fresh(starts.start);
            scan.idle_at = None;
            self.resume(input, place);
        }
    }

    /// The place in `scans` of a member's scan, which is added if the member has none.
    fn place_of_scan(&mut self, member: usize) -> usize {
        self.scans.binary_search_by_key(&member, |it| it.0).unwrap_or_else(|place| {
            let scan =
                MemberScan { cursor: Cursor::Fresh(0), threads: None, limit: 0, idle_at: Some(0) };
            self.scans.insert(place, (member, Box::new(scan)));
            place
        })
    }

    /// Runs the scan in this `place` up to the end of a block, or until it is idle.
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
        self.has_haystack_start &= dropped == 0;
        self.decided -= dropped;
        self.keys_from -= dropped;
        self.found.iter_mut().for_each(|end| end.at -= dropped);
        self.scans.retain_mut(|(_, scan)| {
            scan.limit = scan.limit.saturating_sub(dropped);
            scan.threads.iter_mut().for_each(Threads::forget_input);
            match &mut scan.idle_at {
                Some(DEAD) => {}
                Some(at) => *at = at.saturating_sub(dropped),
                None => scan.cursor.shift(dropped),
            }
            // A scan that is idle at 0 is no different from a new one.
            scan.idle_at != Some(0)
        });
    }
}

impl MemberScan {
    /// Scans up to the limit of `input`, or until the scan is idle, and calls `on_end` with each end.
    fn run(&mut self, member: &Member, input: &Input<'_>, mut on_end: impl FnMut(usize)) {
        let scanner: &dyn EndScanner = match (member.engine, self.cursor) {
            (MemberEngine::Lazy(lazy), _) => lazy,
            (MemberEngine::Compiled(_, scanner, _), _) => scanner,
            (MemberEngine::Verbatim(text), Cursor::Fresh(start)) => {
                let first_without_room = (input.limit + 1).saturating_sub(text.len());
                let end = self.limit.min(first_without_room).max(start);
                work::touch(end - start);
                let starts = (start..end).filter(|&at| stands_at(text, input.bytes, at));
                starts.for_each(|at| on_end(at + text.len()));
                self.cursor = Cursor::Fresh(end);
                self.idle_at = (end >= self.limit).then_some(end);
                return;
            }
            (MemberEngine::Verbatim(_), _) => unreachable!("a string has no machine"),
        };
        let mut hits = [Hit::default(); HITS_AT_A_TIME];
        loop {
            let rest = Rest::from(self.limit);
            let (count, stop) =
                scanner.scan(input, &mut self.cursor, &mut self.threads, rest, &mut hits);
            Hit::fold(&hits[..count], (), |(), end| on_end(end));
            self.idle_at = match stop {
                Stop::Paused if count > 0 => continue,
                Stop::Paused => None,
                Stop::Quiet(at) => Some(at),
                Stop::Dead => Some(DEAD),
            };
            return;
        }
    }
}
