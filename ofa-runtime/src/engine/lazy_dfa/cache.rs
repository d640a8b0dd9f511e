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

/// The words in a cache line of the processor.
const LINE: usize = 16;

// The array has a header of two lines, the start states, the buckets of a hash table, the tallies, and
// the records, in that order.

/// The place of the generation. Every search reads it, so the words that writers change are in the next line.
const GENERATION: usize = 0;
const LOCK: usize = LINE;
/// The place of the number of words that the records take.
const USED: usize = LINE + 1;
/// The place of the work that filling the cache has cost.
const FILL_WORK: usize = LINE + 2;
/// The place of the flag for a full cache. A full cache is not locked for adding, so this line stays still.
const FULL: usize = LINE + 3;
/// The place of the start states: a row for each kind of state, or 0.
const STARTS: usize = 2 * LINE;

/// The hash table has about one bucket for so many words of the cache.
const WORDS_PER_BUCKET: usize = 32;
/// A *tally* is the work that some threads have done without the cache since it became full. There is one for
/// so many words of the cache, and each has a line of its own.
const WORDS_PER_TALLY: usize = 512;
const MOST_TALLIES: usize = 256;
/// Stacks are taken to lie at least 1 MiB apart, so the bits of an address from here on tell threads apart.
const STACK_SHIFT: usize = 20;

const MOST_WORDS: usize = MAX_CACHE_BYTES / size_of::<u32>();

/// The words of a record before its key and its value: the place of the next older record in its bucket, and
/// the length of the key.
const HEAD: usize = 2;

// The first word of a key tells what its record is. A state's has none of these bits.
pub(super) const MEMBERS_KEY: usize = 1 << 28;
pub(super) const WIDE_SYMBOL_KEY: usize = 1 << 29;
pub(super) const BACK_POINTER_KEY: usize = 1 << 31;

/// The key of a record, and the hash that picks its bucket.
#[derive(Clone, Copy)]
pub(super) struct Key<'a> {
    pub hash: u32,
    pub words: &'a [usize],
}

impl<'a> Key<'a> {
    pub fn new(words: &'a [usize]) -> Self {
        Self { hash: hash(words), words }
    }
}

/// One generation of a cache. With no words, it finds nothing and has no room.
#[derive(Clone, Copy)]
pub(super) struct Cache<'a> {
    words: &'a [Word],
    /// How many start states it has room for.
    starts: usize,
    /// What this pattern adds to each of its kinds of state, to tell them from those of others that share
    /// the cache.
    pub first_kind: u32,
    pub generation: u32,
}

/// Why nothing could be added.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Refusal {
    /// Another thread is writing, or has emptied the cache.
    Busy,
    Full,
}

impl<'a> Cache<'a> {
    pub const NONE: Self = Self { words: &[], starts: 0, first_kind: 0, generation: 0 };

    /// The current generation of a cache.
    pub fn open(region: Region<'a>) -> Self {
        let Region { words, starts, first_kind } = region;
        if words.len() < 2 * (STARTS + starts) {
            return Self::NONE;
        }
        // While the cache is being emptied, clearing the low bit gives a generation that has passed.
        Self { words, starts, first_kind, generation: words[GENERATION].load(Acquire) & !1 }
    }

    /// The generation that is current now.
    pub fn reopened(self) -> Self {
        Self::open(Region { words: self.words, starts: self.starts, first_kind: self.first_kind })
    }

    pub fn is_absent(self) -> bool {
        self.words.is_empty()
    }

    /// The word at a place, or 0 past the end. A word of this generation is 0 until it has its value, so
    /// reading it needs no ordering.
    pub fn get(self, place: usize) -> u32 {
        self.try_get(place).unwrap_or(0)
    }

    /// A word that holds a place in the cache. Even one that is not to be trusted is small, so that
    /// nothing which is added to it overflows a `usize` of 32 bits.
    pub fn get_place(self, place: usize) -> usize {
        self.get(place) as usize % MOST_WORDS
    }

    pub fn try_get(self, place: usize) -> Option<u32> {
        self.in_column(0, place)
    }

    /// The word at `row + column`. The column is applied first, so that only the last step waits for the row.
    pub fn in_column(self, column: usize, row: usize) -> Option<u32> {
        let word = self.words.get(column..)?.get(row).map(load);
        // For the tests, every word of a generation that has passed is junk.
        #[cfg(feature = "__count")]
        if row + column != GENERATION && self.words.first()?.load(Relaxed) != self.generation {
            return word.map(|_| work::junk(row + column));
        }
        word
    }

    /// Makes visible all that was written before the words which have been read.
    pub fn acquire() {
        fence(Acquire);
    }

    /// Whether all that has been read is of this generation.
    pub fn is_current(self) -> bool {
        fence(Acquire);
        self.get(GENERATION) == self.generation
    }

    /// The place of the word that holds the row of the start state of this kind.
    pub fn start_place(kind: usize) -> usize {
        STARTS + kind
    }

    /// How many buckets the hash table has.
    fn buckets(self) -> usize {
        1 << (self.words.len() / WORDS_PER_BUCKET).max(1).ilog2()
    }

    /// The place of a bucket, which holds the place of its newest record.
    fn bucket(self, hash: u32) -> usize {
        // The high bits of a product are the well mixed ones.
        STARTS + self.starts + ((u64::from(hash) * self.buckets() as u64) >> 32) as usize
    }

    /// The places of the tallies, of which every [`LINE`]th is used.
    fn tallies(self) -> Range<usize> {
        let first = STARTS + self.starts + self.buckets();
        first..first + 1 + LINE * (self.words.len() / WORDS_PER_TALLY).min(MOST_TALLIES)
    }

    /// The place of the first record.
    fn records(self) -> usize {
        self.tallies().end
    }

    /// The place of the value that has this key.
    #[inline]
    pub fn find(self, key: Key<'_>) -> Option<usize> {
        let Key { hash, words: key } = key;
        let mut record = self.get_place(self.bucket(hash));
        let mut newer = self.words.len();
        fence(Acquire);
        // Each record lies before the one that leads to it. Checking that ends the loop on any words.
        while record != 0 && record < newer {
            let is_same = |(place, &word)| self.get(place) as usize == word;
            if self.get(record + 1) as usize == key.len() && (record + HEAD..).zip(key).all(is_same)
            {
                return Some(record + HEAD + key.len());
            }
            newer = record;
            record = self.get_place(record);
        }
        None
    }

    pub fn pair_table(self) -> PairTable<'a> {
        let buckets =
            self.words.get(STARTS + self.starts..).and_then(|it| it.get(..self.buckets()));
        PairTable { words: self.words, buckets: buckets.unwrap_or_default() }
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
    pub fn is_full(self) -> bool {
        self.is_absent() || self.get(FULL) != 0
    }

    /// Notes work that was done without the cache because it is full, and says whether that has emptied it.
    /// The cache is emptied once such work is twice what filling it took, so refilling never adds more than
    /// half.
    ///
    /// Threads that all wrote to one word would be slower than one alone. So the address of its stack picks
    /// a tally for each thread. A race on a tally only moves the time of the emptying.
    pub fn note_uncached_work(self, work: usize) -> bool {
        let tallies = self.tallies();
        let stack = core::ptr::from_ref(&work).addr() >> STACK_SHIFT;
        let place = tallies.start + LINE * (stack % tallies.len().div_ceil(LINE));
        let Some(tally) = self.words.get(place).filter(|_| self.is_full()) else { return false };
        let uncached_work = tally.load(Relaxed).saturating_add(narrow(work));
        tally.store(uncached_work, Relaxed);
        // The cap lets a tally that has saturated reach it.
        let fill_work = self.get(FILL_WORK).min(u32::MAX / 2);
        uncached_work / 2 >= fill_work && self.lock().map(|writer| writer.empty()).is_ok()
    }

    /// Takes the lock for adding records, unless the cache is full.
    pub fn writer(self) -> Result<Writer<'a>, Refusal> {
        if self.is_full() { Err(Refusal::Full) } else { self.lock() }
    }
}

/// A quicker view of the hash table, for keys of two words that no other key begins with. It need not compare
/// lengths, and finds the buckets once for many look-ups.
#[derive(Clone, Copy)]
pub(super) struct PairTable<'a> {
    words: &'a [Word],
    buckets: &'a [Word],
}

impl<'a> PairTable<'a> {
    /// The words of the cache from the value of the key `[first, second]` on.
    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    pub fn find(self, hash: u32, first: usize, second: usize) -> Option<&'a [Word]> {
        let bucket = (u64::from(hash) * self.buckets.len() as u64) >> 32;
        let mut record = read(self.buckets.get(bucket as usize)?);
        fence(Acquire);
        while record != 0 {
            let [older, _, key_0, key_1, value @ ..] = self.words.get(record..)? else { break };
            if read(key_0) == first && read(key_1) == second {
                return Some(value);
            }
            record = Some(read(older)).filter(|&older| older < record)?;
        }
        None
    }
}

fn load(word: &Word) -> u32 {
    work::read_shared();
    word.load(Relaxed)
}

/// Reads a word that a [`PairTable`] has given.
pub(super) fn read(word: &Word) -> usize {
    load(word) as usize
}

/// The right to add to the cache. It holds the lock until it is dropped.
pub(super) struct Writer<'a>(Cache<'a>);

impl<'a> Writer<'a> {
    /// The cache, which stays in this generation while the lock is held.
    pub fn cache(&self) -> Cache<'a> {
        self.0
    }

    /// Sets aside so many words, which are 0, and gives their place. That is a multiple of `align`.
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
        key: Key<'_>,
        len: usize,
        value: impl Iterator<Item = usize>,
    ) -> Result<usize, Refusal> {
        let Key { hash, words: key } = key;
        let record = self.reserve(HEAD + key.len() + len, 1)?;
        let bucket = self.0.bucket(hash);
        let head = [self.0.get(bucket) as usize, key.len()];
        let words = head.into_iter().chain(key.iter().copied()).chain(value);
        for (place, word) in (record..).zip(words) {
            self.set(place, word);
        }
        self.publish(bucket, record);
        Ok(record + HEAD + key.len())
    }

    /// Writes a word with no ordering: one that no reader can get to yet, or that leads to no other.
    pub fn set(&self, place: usize, word: usize) {
        self.0.words[place].store(narrow(word), Relaxed);
    }

    /// Writes a word through which readers get to others.
    pub fn publish(&self, place: usize, word: usize) {
        self.0.words[place].store(narrow(word), Release);
    }

    /// Notes the work that went into what has been added.
    pub fn note_fill_work(&self, work: usize) {
        self.set(FILL_WORK, (self.0.get(FILL_WORK) as usize).saturating_add(work));
    }

    /// Clears all but the lock, and begins the next generation.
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

/// A number as a word of the cache. It saturates.
fn narrow(word: usize) -> u32 {
    word.try_into().unwrap_or(u32::MAX)
}

/// A multiplicative hash. The factor is 2^32 over the golden ratio.
pub(super) fn hash(words: &[usize]) -> u32 {
    let mix =
        |hash: u32, &word: &usize| (hash.rotate_left(13) ^ narrow(word)).wrapping_mul(0x9E37_79B1);
    words.iter().fold(1, mix)
}
