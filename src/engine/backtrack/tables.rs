//! What the compiler makes for the backtracker.

use ofa_format::backtrack::{BRANCH_WORDS, CLASS_BYTES, NONE, Op, Wide, second_bit};

use crate::base::alphabet::Alphabet;
use crate::base::class::Class;
use crate::base::words::Words;

pub struct Backtracker {
    pub ops: Words,
    pub start: u32,
    /// The guard of the start.
    pub guard: u32,
    /// The steps that each byte of progress allows.
    pub allowance: usize,
    pub classes: &'static [u8],
    /// Literals.
    pub text: &'static [u8],
    /// The tables of switches, and their lists of branches.
    pub lists: Words,
    /// Sorts the characters outside ASCII.
    pub alphabet: &'static Alphabet,
    /// For each class that lists characters, a row with an `x` for each symbol that it holds.
    pub members: &'static [u8],
}

/// A class or a guard.
#[derive(Clone, Copy)]
pub(super) struct Entry(&'static [u8; CLASS_BYTES]);

impl Backtracker {
    #[inline]
    pub(super) fn op(&self, index: u32) -> Op {
        Op::decode(&self.ops.all().as_chunks().0[index as usize])
    }

    #[inline]
    pub(super) fn entry(&self, index: u32) -> Entry {
        Entry(&self.classes.as_chunks().0[index as usize])
    }

    /// The place and the instruction of the first branch of a list, from this place on, that can
    /// have these bits for its second byte.
    #[inline]
    pub(super) fn branch(&self, mut place: usize, second: u64) -> Option<(usize, u32)> {
        loop {
            let [op, low, high] = self.lists.all()[place..]
                .first_chunk()
                .map(|entry| entry.map(u32::from_le_bytes))?;
            if op == NONE {
                return None;
            } else if (u64::from(high) << 32 | u64::from(low)) & second != 0 {
                return Some((place, op));
            }
            place += BRANCH_WORDS;
        }
    }

    /// The row of a class that lists characters.
    #[inline]
    pub(super) fn row(&self, class: u32) -> &'static [u8] {
        &self.members[class as usize * (self.alphabet.end + 1)..]
    }
}

impl Entry {
    #[inline]
    pub fn class(self) -> Class<'static> {
        Class(&self.0.as_chunks().0[0])
    }

    #[inline]
    pub fn wide(self) -> Wide {
        Wide::decode(self.0[32])
    }

    /// Whether the byte after `at` can be the second of a way under this guard.
    #[inline]
    pub fn has_second(self, bytes: &[u8], at: usize) -> bool {
        let seconds = self.0.last_chunk().copied().map_or(0, u64::from_le_bytes);
        bytes.get(at + 1).is_none_or(|&byte| seconds & second_bit(byte) != 0)
    }

    /// Whether the byte at `at` can be the first.
    #[inline]
    pub fn admits(self, bytes: &[u8], at: usize) -> bool {
        bytes.get(at).is_none_or(|&byte| self.class().contains(byte))
    }
}
