//! Finds the keys of a set in the input, from left to right.
//!
//! The shift-or pass finds the windows of keys, and each hit is then confirmed by a test of the bytes around
//! it. On long input with few keys, probes skip ahead of the pass.

use core::ops::Range;

use ofa_common::cost::SHORT_INPUT;
use ofa_common::filter::BLOCK_POSITIONS;
use ofa_common::keys::{BUCKETS, ClassTest, KEY_BYTES, Key, TESTED_BYTES};

use super::index::{Index, Keys};
use crate::base::simd::has_vectors;
use crate::base::work::{self, Strategy};
use crate::engine::prefilter::shift_or::{Hit, Pass, word_at};
use crate::engine::prefilter::{Candidates, Filter};

/// If the probes skip fewer positions than this, their candidates count as dense.
const SHORT_SKIP: usize = BLOCK_POSITIONS / 2;
/// How many positions the pass takes after a short skip, since more keys are likely to follow.
const PASS_AFTER_SHORT_SKIP: usize = 2 * BLOCK_POSITIONS;
/// How many positions the pass takes after a longer skip, before the probes take over again.
const PASS_AFTER_LONG_SKIP: usize = 16;

/// An occurrence of a key in the input.
#[derive(Clone, Copy)]
pub(super) struct KeyHit {
    pub key: Key,
    /// The position of the key's window.
    pub at: usize,
}

/// Gives the keys of the input in order.
#[derive(Clone)]
pub(super) struct KeyReader {
    pass: Pass,
    /// Whether the pass is still that for the keys of anchored members.
    is_at_start: bool,
    /// What the probes have found, once they have run.
    probed: Option<Candidates>,
}

impl KeyReader {
    /// A reader of the keys whose windows lie from `at` on. If `at` is 0, the keys of anchored members come
    /// first.
    pub fn new(index: &Index, at: usize) -> Self {
        if at == 0 {
            let is_at_start = index.start_buckets != 0;
            Self { pass: Pass::at_start(index.start_buckets), is_at_start, probed: None }
        } else {
            Self { pass: Pass::new(at), is_at_start: false, probed: None }
        }
    }

    /// Every key whose window lies before this position has been given.
    #[inline]
    pub fn position(&self) -> usize {
        self.pass.position()
    }

    /// The next key whose window lies before `limit`. The keys of anchored members are given whatever the
    /// limit.
    #[inline(never)]
    pub fn next(&mut self, index: &Index, bytes: &[u8], limit: usize) -> Option<KeyHit> {
        self.next_inline(index, bytes, limit)
    }

    /// The body of [`Self::next`], to be inlined into a loop that does little else.
    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    pub fn next_inline(&mut self, index: &Index, bytes: &[u8], limit: usize) -> Option<KeyHit> {
        loop {
            let keys = if self.is_at_start { &index.at_start } else { &index.anywhere };
            while !self.pass.is_spent()
                && let Some(hit) = self.pass.next(&keys.finder, bytes)
            {
                if let found @ Some(_) = index.confirm(keys, bytes, hit) {
                    return found;
                }
            }

            // The pass has no hit left, so it takes the next positions.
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

    /// Skips to the next candidate of the probes, and gives the positions from there on that the pass is to
    /// take.
    #[inline(never)]
    fn skip(&mut self, filter: &Filter, bytes: &[u8], at: usize, limit: usize) -> Range<usize> {
        let visible = &bytes[..bytes.len().min(limit + KEY_BYTES)];
        let probed = self.probed.get_or_insert(Candidates::NEW);
        let start = probed.next(filter, visible, at).map_or(limit, |start| start.min(limit));
        let len =
            if start - at < SHORT_SKIP { PASS_AFTER_SHORT_SKIP } else { PASS_AFTER_LONG_SKIP };
        start..limit.min(start + len)
    }
}

impl Index {
    /// Whether the pass is quicker than the probes. It is if it runs with its AVX-512 sieves, and the probes
    /// would have several keys in a bucket.
    fn is_sieved(&self) -> bool {
        self.anywhere.keys.len() > BUCKETS * Key::BYTES && self.anywhere.finder.sieves_run()
    }

    /// The key of a hit of the pass, if the bytes around the window are of the right classes.
    #[inline]
    fn confirm(&self, keys: &Keys, bytes: &[u8], Hit { at, window }: Hit) -> Option<KeyHit> {
        let key = Key::decode(&keys.keys.as_chunks().0[window]);
        // Tests are numbered from 1. A key has none if its window tells all.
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
        Some(KeyHit { key, at })
    }
}
