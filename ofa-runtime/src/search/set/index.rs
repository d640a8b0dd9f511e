//! From the keys in the input to the members that could match.
//!
//! Most members have *keys*: short stretches of classes, of which every match holds one. The shift-or pass finds
//! a window of each key, one vector test checks the classes around that, and only then is the member run. So a
//! search costs what the input calls for, whatever the size of the set. Other stretches that every match holds are
//! a member's *conditions*, which count on a line.

use ofa_common::cost::SHORT_INPUT;
use ofa_common::filter::BLOCK_POSITIONS;
use ofa_common::keys::{BUCKETS, ClassTest, Entry, KEY_BYTES, Key, List, TESTED_BYTES};

use super::member::{Cue, Member};
use crate::base::simd::has_vectors;
use crate::base::work::{self, Strategy};
use crate::engine::prefilter::shift_or::{Hit, Pass, ShiftOr, word_at};
use crate::engine::prefilter::{Candidates, Filter};

/// After a candidate of the probes that was some way off, the pass takes only so many positions.
const AFTER_A_SKIP: usize = 16;

pub struct Index {
    pub members: &'static [Member],
    /// The keys that may lie anywhere.
    pub anywhere: Keys,
    /// Probes that find those sooner, if they are few.
    pub skip: Option<&'static Filter>,
    /// The keys with which anchored members begin, and a bit for each bucket that those have.
    pub at_start: Keys,
    pub start_buckets: u8,
    pub tests: &'static [u8],
    pub entries: &'static [u8],
    /// The members that have no keys, and so run everywhere.
    pub keyless: List,
    /// How far before the window of its key a match starts at most, unless one of `far` holds all between.
    pub near: usize,
    pub far: &'static [Mostly],
    pub longest_verbatim: usize,
    /// The lowest member that is not anchored, and the lowest that is and has its keys further in. Each is
    /// the number of members if there is none.
    pub first_unanchored: usize,
    pub first_with_late_keys: usize,
}

/// Bytes of a class, and up to so many others among them.
pub struct Mostly {
    pub class: &'static [u8; 32],
    pub others: usize,
}

pub struct Keys {
    pub finder: ShiftOr,
    /// A [`Key`] for each of its windows.
    pub keys: &'static [u8],
}

/// A key that the input has, with the position of its window.
#[derive(Clone, Copy)]
pub(super) struct Sighting {
    pub key: Key,
    pub at: usize,
}

impl Index {
    #[inline]
    pub(super) fn entry(&self, index: u32) -> Entry {
        Entry::decode(&self.entries.as_chunks().0[index as usize])
    }

    /// Whether the sieves run, and are quicker than probes, which put several keys in each bucket.
    #[inline]
    fn is_sieved(&self) -> bool {
        self.anywhere.keys.len() > BUCKETS * Key::BYTES && self.anywhere.finder.sieves_run()
    }

    /// The key of a hit, if the bytes around the window are of its classes.
    #[inline]
    fn confirm(&self, keys: &Keys, bytes: &[u8], Hit { at, window }: Hit) -> Option<Sighting> {
        let key = Key::decode(&keys.keys.as_chunks().0[window]);
        if let Some(test) = key.test.checked_sub(1) {
            let first = at.checked_add_signed(key.test_offset as isize)?;
            let words =
                [first, first + TESTED_BYTES / 2].map(|at| word_at(bytes, at).to_le_bytes());
            let test = ClassTest::decode(&self.tests.as_chunks().0[test as usize]);
            if !test.passes(words.as_flattened().first_chunk()?) {
                work::run(Strategy::WrongClasses);
                return None;
            }
        }
        Some(Sighting { key, at })
    }
}

/// Gives the keys of the input in order.
#[derive(Clone)]
pub(super) struct KeyReader {
    pass: Pass,
    is_at_start: bool,
    candidates: Option<Candidates>,
}

impl KeyReader {
    /// It finds the keys whose windows lie from `at` on.
    #[inline]
    pub fn new(at: usize) -> Self {
        Self { pass: Pass::new(at), is_at_start: false, candidates: None }
    }

    /// It finds those of anchored members, and once they are over it is one for the other keys.
    #[inline]
    pub fn at_start(index: &Index) -> Self {
        let is_at_start = index.start_buckets != 0;
        Self { pass: Pass::at_start(index.start_buckets), is_at_start, candidates: None }
    }

    /// Every key whose window lies before this has been given.
    #[inline]
    pub fn position(&self) -> usize {
        self.pass.position()
    }

    /// The next key at the start of the input, or else before `limit`.
    #[inline(never)]
    pub fn next(&mut self, index: &Index, bytes: &[u8], limit: usize) -> Option<Sighting> {
        self.next_inline(index, bytes, limit)
    }

    /// The same, for a loop that does little else.
    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    pub fn next_inline(&mut self, index: &Index, bytes: &[u8], limit: usize) -> Option<Sighting> {
        loop {
            let keys = if self.is_at_start { &index.at_start } else { &index.anywhere };
            while !self.pass.is_spent()
                && let Some(hit) = self.pass.next(&keys.finder, bytes)
            {
                if let found @ Some(_) = index.confirm(keys, bytes, hit) {
                    return found;
                }
            }
            self.is_at_start = false;
            let at = self.pass.position();
            if at >= limit {
                return None;
            } else if index.anywhere.keys.is_empty() {
                self.pass = Pass::new(limit);
                return None;
            }
            let positions = match index.skip {
                Some(filter)
                    if bytes.len() > SHORT_INPUT && has_vectors() && !index.is_sieved() =>
                {
                    self.skip(filter, bytes, at, limit)
                }
                _ => at..limit,
            };
            self.pass.advance(&index.anywhere.finder, bytes, positions);
        }
    }

    /// The positions from the next candidate of the probes on that are worth a pass.
    #[inline(never)]
    fn skip(
        &mut self,
        filter: &Filter,
        bytes: &[u8],
        at: usize,
        limit: usize,
    ) -> core::ops::Range<usize> {
        let seen = &bytes[..bytes.len().min(limit + KEY_BYTES)];
        let candidates = self.candidates.get_or_insert(Candidates::NEW);
        let start = candidates.next(filter, seen, at).map_or(limit, |start| start.min(limit));
        let len = if start - at < BLOCK_POSITIONS / 2 { 2 * BLOCK_POSITIONS } else { AFTER_A_SKIP };
        start..limit.min(start + len)
    }
}

/// A member, and what calls for it.
#[derive(Clone, Copy)]
pub(super) struct Call {
    pub member: usize,
    pub cue: Cue,
}

/// Gives the calls of the input one by one, a stretch at a time. Those of each member are in order.
#[derive(Clone)]
pub(super) struct Calls {
    pub keys: KeyReader,
    /// The end of the stretch.
    pub limit: usize,
    /// The entries that are left of those with this cue.
    entries: List,
    cue: Cue,
}

impl Calls {
    #[inline]
    pub fn new(index: &Index, at: usize) -> Self {
        let keys = if at == 0 { KeyReader::at_start(index) } else { KeyReader::new(at) };
        Self { keys, limit: at, entries: List::EMPTY, cue: Cue::Starts { first: at, last: at } }
    }

    /// Goes on to the stretch up to `limit`, with these members at each of its starts. The last has no call left.
    #[inline]
    pub fn extend(&mut self, limit: usize, keyless: List) {
        self.cue = Cue::Starts { first: self.limit, last: limit };
        self.entries = keyless;
        self.limit = limit;
    }

    /// Every call for a window or a start before this has been given.
    #[inline]
    pub fn position(&self) -> usize {
        match self.cue {
            _ if self.entries.is_empty() => self.keys.position(),
            Cue::Keys { first, .. } | Cue::Starts { first, .. } => first,
        }
    }

    #[cfg(feature = "alloc")]
    #[inline]
    pub fn next(&mut self, index: &Index, bytes: &[u8]) -> Option<Call> {
        while self.entries.is_empty() {
            self.read_key(index, bytes)?;
        }
        self.next_of_cue(index)
    }

    /// Moves on to the next key of the stretch. The last cue has no call left.
    #[inline]
    pub fn read_key(&mut self, index: &Index, bytes: &[u8]) -> Option<()> {
        let Sighting { key, at } = self.keys.next(index, bytes, self.limit)?;
        work::run(Strategy::Keyed);
        self.entries = key.entries;
        self.cue = Cue::Keys { first: at, last: at };
        Some(())
    }

    #[inline]
    pub fn next_of_cue(&mut self, index: &Index) -> Option<Call> {
        if self.entries.is_empty() {
            return None;
        }
        let member = index.entry(self.entries.start).member as usize;
        self.entries.start += 1;
        Some(Call { member, cue: self.cue })
    }
}
