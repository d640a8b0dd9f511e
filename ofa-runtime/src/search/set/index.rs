//! The tables that lead from the keys in the input to the members that could match.
//!
//! Most members have *keys*: short stretches of classes, of which every match holds one. A shift-or pass
//! finds a *window* of up to 8 bytes of each key, one vector test checks the classes around the window, and
//! only then is the member run. So the cost of a search depends on the keys that the input has, and not on
//! the size of the set.
//!
//! Other stretches that every match holds are a member's *conditions*. On short input, a member is not run if
//! one of its conditions is missing. `ofa_common::keys` has the format of each table.

use ofa_common::keys::{Entry, List};

use super::member::Member;
use crate::engine::prefilter::Filter;
use crate::engine::prefilter::shift_or::ShiftOr;

/// The members of a set, and the keys by which they are found.
pub struct Index {
    pub members: &'static [Member],
    /// The keys that may lie anywhere.
    pub anywhere: Keys,
    /// Probes that find the keys of `anywhere` sooner than the shift-or pass does, if those keys are few.
    pub skip: Option<&'static Filter>,
    /// The keys with which anchored members begin. They are only looked up at the start of the input.
    pub at_start: Keys,
    /// A bit for each bucket of the shift-or pass that has a key of `at_start`.
    pub start_buckets: u8,
    /// The encoded `ClassTest`s, which check the bytes around a window.
    pub tests: &'static [u8],
    /// The encoded [`Entry`]s. A [`List`] of members, such as that of a key, is a range of them.
    pub entries: &'static [u8],
    /// The members that have no keys, and so run everywhere.
    pub keyless: List,
    /// How far before the window of its key a match starts at most, unless `far` covers it.
    pub near: usize,
    /// For matches that can start further back: all the bytes between start and window fit one of these
    /// classes.
    pub far: &'static [LooseClass],
    /// The length of the longest member that is a plain string.
    pub longest_verbatim: usize,
    /// The lowest member that is not anchored at the start, or the number of members if there is none.
    pub first_unanchored: usize,
    /// The lowest anchored member whose keys are in `anywhere`, or the number of members if there is none.
    pub first_with_late_keys: usize,
}

/// Describes a segment of input: bytes of `class`, with at most `others` other bytes among them.
pub struct LooseClass {
    pub class: &'static [u8; 32],
    pub others: usize,
}

/// Some keys, and the shift-or pass that finds their windows.
pub struct Keys {
    pub finder: ShiftOr,
    /// An encoded `Key` for each window of `finder`.
    pub keys: &'static [u8],
}

impl Index {
    pub(super) fn entry(&self, index: u32) -> Entry {
        Entry::decode(&self.entries.as_chunks().0[index as usize])
    }
}
