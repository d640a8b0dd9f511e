//! The lazy DFA's memory: one fixed array of words that all threads share.
//!
//! Records are only appended, under a lock that no one waits for, and published by a release store.
//! So a search on a warm cache writes nothing. When it is full, the cache is emptied in place, as under
//! a seqlock: the generation is odd meanwhile, and ends higher. A reader notes the generation first,
//! and trusts nothing that it has read until [`Cache::is_current`] says so afterwards. Until then it
//! may see any words at all, so no read here panics, and no chain can loop.

use core::ops::Range;
use core::sync::atomic::Ordering::{Acquire, Relaxed, Release};

use ofa_common::nfa::MAX_CACHE_BYTES;

use crate::base::shared::{Region, Word, fence};
use crate::base::work;

/// Every search reads this, so the words that writers change are in another cache line.
const GENERATION: usize = 0;
const LINE: usize = 16;
const LOCK: usize = LINE;
/// The words of records.
const USED: usize = LINE + 1;
/// What filling the cache has cost, and whether it is full. Nothing in this line changes while it is.
const FILLING: usize = LINE + 2;
const FULL: usize = LINE + 3;
/// The start states follow, then the buckets of a hash table, the tallies, and the records.
const STARTS: usize = 2 * LINE;
const WORDS_PER_BUCKET: usize = 32;
/// A tally is what some threads have spent without the cache since it is full. Each has a line of its own.
const WORDS_PER_TALLY: usize = 512;
const MOST_TALLIES: usize = 256;

const MOST_WORDS: usize = MAX_CACHE_BYTES / size_of::<u32>();

/// A record is the next one in its bucket, the length of its key, the key, and a value.
const HEAD: usize = 2;

/// One generation of a cache. With no words, it finds nothing and has no room.
#[derive(Clone, Copy)]
pub(super) struct Cache<'a> {
    words: &'a [Word],
    starts: usize,
    /// What this user adds to each of its kinds of state, to tell them from those of other users.
    pub first_kind: u32,
    pub generation: u32,
}

/// Why nothing could be added.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Refusal {
    /// Another thread is writing, or has emptied it.
    Busy,
    Full,
}

impl<'a> Cache<'a> {
    pub const NONE: Self = Self { words: &[], starts: 0, first_kind: 0, generation: 0 };

    /// The current generation of a cache.
    #[inline]
    pub fn open(Region { words, starts, first_kind }: Region<'a>) -> Self {
        if words.len() < 2 * (STARTS + starts) {
            return Self::NONE;
        }
        // While it is being emptied, this is a generation that has passed.
        Self { words, starts, first_kind, generation: words[GENERATION].load(Acquire) & !1 }
    }

    /// The generation that is current now.
    pub fn reopened(self) -> Self {
        Self::open(Region { words: self.words, starts: self.starts, first_kind: self.first_kind })
    }

    pub fn is_absent(self) -> bool {
        self.words.is_empty()
    }

    /// A word of this generation is 0 until it has its value, so this needs no ordering.
    #[inline]
    pub fn get(self, place: usize) -> u32 {
        self.try_get(place).unwrap_or(0)
    }

    /// A word that holds a place in the cache. Even one that is not to be trusted is small, so that
    /// nothing which is added to it overflows a `usize` of 32 bits.
    #[inline]
    pub fn get_place(self, place: usize) -> usize {
        self.get(place) as usize % MOST_WORDS
    }

    #[inline]
    pub fn try_get(self, place: usize) -> Option<u32> {
        self.in_column(0, place)
    }

    /// The word at the sum of the two. Only the last step of finding it has to wait for the row.
    #[inline]
    pub fn in_column(self, column: usize, row: usize) -> Option<u32> {
        let word = self.words.get(column..)?.get(row).map(load);
        // The tests make the worst of every word that is not to be trusted.
        #[cfg(feature = "__count")]
        if let place = row + column
            && place != GENERATION
            && self.words.first()?.load(Relaxed) != self.generation
        {
            return word.map(|_| work::junk(place));
        }
        word
    }

    /// Makes visible all that was written before the words which have been read.
    #[inline]
    pub fn acquire() {
        fence(Acquire);
    }

    /// Whether all that has been read is of this generation.
    #[inline]
    pub fn is_current(self) -> bool {
        fence(Acquire);
        self.get(GENERATION) == self.generation
    }

    /// The place of the word for a start state.
    #[inline]
    pub fn start(index: usize) -> usize {
        STARTS + index
    }

    #[inline]
    fn buckets(self) -> usize {
        1 << (self.words.len() / WORDS_PER_BUCKET).max(1).ilog2()
    }

    #[inline]
    fn bucket(self, hash: u32) -> usize {
        // The high bits of a product are the well mixed ones.
        STARTS + self.starts + ((u64::from(hash) * self.buckets() as u64) >> 32) as usize
    }

    fn tallies(self) -> Range<usize> {
        let first = STARTS + self.starts + self.buckets();
        first..first + 1 + LINE * (self.words.len() / WORDS_PER_TALLY).min(MOST_TALLIES)
    }

    fn records(self) -> usize {
        self.tallies().end
    }

    /// The place of the value that has this key.
    #[inline]
    pub fn find(self, hash: u32, key: &[usize]) -> Option<usize> {
        let (mut record, mut newer) = (self.get_place(self.bucket(hash)), self.words.len());
        fence(Acquire);
        while record != 0 && record < newer {
            let is_same = |(place, &word)| self.get(place) as usize == word;
            if self.get(record + 1) as usize == key.len() && (record + HEAD..).zip(key).all(is_same)
            {
                return Some(record + HEAD + key.len());
            }
            (record, newer) = (self.get_place(record), record);
        }
        None
    }

    #[inline]
    pub fn pairs(self) -> Pairs<'a> {
        let buckets =
            self.words.get(STARTS + self.starts..).and_then(|it| it.get(..self.buckets()));
        Pairs { words: self.words, buckets: buckets.unwrap_or_default() }
    }

    /// Takes the lock, if it is free and the generation is still this one.
    fn lock(self) -> Result<Writer<'a>, Refusal> {
        let lock = self.words.get(LOCK).ok_or(Refusal::Full)?;
        if lock.load(Relaxed) != 0 || lock.swap(1, Acquire) != 0 {
            return Err(Refusal::Busy);
        }
        let writer = Writer(self);
        // A reader that sees any of this writer's words will also see the generation that it does.
        fence(Release);
        if self.get(GENERATION) == self.generation { Ok(writer) } else { Err(Refusal::Busy) }
    }

    /// Whether a writer has found no room in this generation.
    #[inline]
    pub fn is_full(self) -> bool {
        self.is_absent() || self.get(FULL) != 0
    }

    /// Notes work that a full cache has not spared. Once that is twice what filling it took, it is
    /// emptied, so that refilling it never adds more than half. Says whether it was.
    ///
    /// Threads that wrote to one word would be slower than one alone. So the address of its stack picks
    /// a tally for each. A race on one only moves the time of the emptying.
    pub fn note_missing(self, work: usize) -> bool {
        let (tallies, stack) = (self.tallies(), core::ptr::from_ref(&work).addr() >> 20);
        let place = tallies.start + LINE * (stack % tallies.len().div_ceil(LINE));
        let Some(tally) = self.words.get(place).filter(|_| self.is_full()) else { return false };
        let missing = tally.load(Relaxed).saturating_add(narrow(work));
        tally.store(missing, Relaxed);
        missing / 2 >= self.get(FILLING).min(u32::MAX / 2)
            && self.lock().map(|writer| writer.empty()).is_ok()
    }

    /// The lock, for adding.
    pub fn writer(self) -> Result<Writer<'a>, Refusal> {
        if self.is_full() { Err(Refusal::Full) } else { self.lock() }
    }
}

/// Finds the records whose key is two words that no other key begins with.
#[derive(Clone, Copy)]
pub(super) struct Pairs<'a> {
    words: &'a [Word],
    buckets: &'a [Word],
}

impl<'a> Pairs<'a> {
    /// The words from the value on.
    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    pub fn find(self, hash: u32, key: [usize; 2]) -> Option<&'a [Word]> {
        let bucket = (u64::from(hash) * self.buckets.len() as u64) >> 32;
        let mut record = read(self.buckets.get(bucket as usize)?);
        fence(Acquire);
        while record != 0 {
            let [older, _, first, second, value @ ..] = self.words.get(record..)? else { break };
            if read(first) == key[0] && read(second) == key[1] {
                return Some(value);
            }
            record = Some(read(older)).filter(|&older| older < record)?;
        }
        None
    }
}

#[inline]
fn load(word: &Word) -> u32 {
    work::read_shared();
    word.load(Relaxed)
}

#[inline]
pub(super) fn read(word: &Word) -> usize {
    load(word) as usize
}

/// Holds the lock.
pub(super) struct Writer<'a>(Cache<'a>);

impl Writer<'_> {
    /// So many words that are 0, from a multiple of `align` on.
    pub fn reserve(&self, len: usize, align: usize) -> Result<usize, Refusal> {
        let records = self.0.records();
        let place = (records + self.0.get(USED) as usize).next_multiple_of(align);
        if place + len > self.0.words.len() {
            self.set(FULL, 1);
            return Err(Refusal::Full);
        }
        self.set(USED, place + len - records);
        Ok(place)
    }

    /// Adds a record whose value has `len` words, which begin with `value`. Gives that value's place.
    pub fn add(
        &self,
        (hash, key): (u32, &[usize]),
        len: usize,
        value: impl Iterator<Item = usize>,
    ) -> Result<usize, Refusal> {
        let (record, bucket) = (self.reserve(HEAD + key.len() + len, 1)?, self.0.bucket(hash));
        let head = [self.0.get(bucket) as usize, key.len()];
        for (place, word) in
            (record..).zip(head.into_iter().chain(key.iter().copied()).chain(value))
        {
            self.set(place, word);
        }
        self.publish(bucket, record);
        Ok(record + HEAD + key.len())
    }

    /// Writes a word that no reader can get to yet.
    pub fn set(&self, place: usize, word: usize) {
        self.0.words[place].store(narrow(word), Relaxed);
    }

    /// Writes a word through which readers get to others.
    pub fn publish(&self, place: usize, word: usize) {
        self.0.words[place].store(narrow(word), Release);
    }

    /// Notes the work that went into what has been added.
    pub fn note_filling(&self, work: usize) {
        self.add_to(FILLING, work);
    }

    fn add_to(&self, place: usize, amount: usize) {
        self.set(place, (self.0.get(place) as usize).saturating_add(amount));
    }

    fn empty(&self) {
        let Cache { words, generation, .. } = self.0;
        let end = self.0.records() + self.0.get(USED) as usize;
        words[GENERATION].store(generation + 1, Relaxed);
        fence(Release);
        for word in &words[USED..end.min(words.len())] {
            word.store(0, Relaxed);
        }
        words[GENERATION].store(generation.wrapping_add(2), Release);
    }
}

impl Drop for Writer<'_> {
    fn drop(&mut self) {
        self.0.words[LOCK].store(0, Release);
    }
}

fn narrow(word: usize) -> u32 {
    word.try_into().unwrap_or(u32::MAX)
}

#[inline]
pub(super) fn hash(words: &[usize]) -> u32 {
    let mix =
        |hash: u32, &word: &usize| (hash.rotate_left(13) ^ narrow(word)).wrapping_mul(0x9E37_79B1);
    words.iter().fold(1, mix)
}
