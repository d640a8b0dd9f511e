//! What the compiler makes for the backtracker.

use ofa_format::backtrack::{CLASS_BYTES, NONE, Op, Wide};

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

    /// The branch at this place of a list, unless the list ends there.
    #[inline]
    pub(super) fn branch(&self, place: usize) -> Option<u32> {
        Some(u32::from_le_bytes(self.lists.all()[place])).filter(|&op| op != NONE)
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
        let [class @ .., _, _, _] = self.0;
        Class(class)
    }

    #[inline]
    pub fn wide(self) -> Wide {
        Wide::decode(self.0[32])
    }

    /// Whether the byte after `at` is the second of every way under this guard, if they share one.
    #[inline]
    pub fn has_second(self, bytes: &[u8], at: usize) -> bool {
        let [.., has_second, second] = *self.0;
        has_second == 0 || bytes.get(at + 1) == Some(&second)
    }

    /// Whether a way under this guard can go on at `at`.
    #[inline]
    pub fn admits(self, bytes: &[u8], at: usize) -> bool {
        bytes.get(at).is_none_or(|&byte| self.class().contains(byte))
    }
}
