//! Works out what a pattern would have accepted at the place where a text goes wrong, for an error message.
//!
//! The compiler lists the things that the pattern can take, and builds an automaton for the prefixes of its
//! matches. That runs like a set, whose members are the things that can come next.

use crate::base::utf8;
use crate::engine::lazy_dfa::LazyDfa;

/// One thing that a pattern can take.
#[derive(Clone, Copy)]
pub struct Expectation {
    /// How the thing is described in a message.
    pub what: &'static str,
    /// The field that the thing would be a part of.
    pub field: Option<&'static str>,
}

/// All that one pattern can take, with the automaton that says what applies where.
pub struct Expectations {
    /// Every expectation. The last one is the end of the input.
    pub all: &'static [Expectation],
    /// An automaton that matches each prefix of a match, with every assertion taken to hold. The members that
    /// such a match names are the indices in `all` of what can come next.
    pub prefixes: &'static LazyDfa,
    pub has_assertions: bool,
}

impl Expectations {
    /// What can follow `prefix`. `longer` is `prefix` with the character that is at fault, if there is one.
    ///
    /// If the pattern would have taken that character but for an assertion, the result is
    /// [`Expected::UNKNOWN`].
    #[must_use]
    pub fn after(&self, prefix: &[u8], longer: &[u8]) -> Expected {
        // In bytes, a text can go wrong inside a character. None of the expected ones can begin there.
        if utf8::complete_len(prefix) < prefix.len() {
            return Expected::UNKNOWN;
        }
        let (_, expected) = self.prefixes.longest_with_names::<Expected>(prefix);
        let is_taken_without_assertions = || {
            if longer.len() == prefix.len() {
                // The input has ended, which is the last of all the expectations.
                usize::from(expected.last) + 1 == self.all.len()
            } else {
                let (longest, _) = self.prefixes.longest_with_names::<Expected>(longer);
                longest == Some(longer.len())
            }
        };
        if self.has_assertions && is_taken_without_assertions() {
            Expected::UNKNOWN
        } else {
            expected
        }
    }
}

/// The indices of the expectations that apply at one place. Only a few are kept, so it needs no heap.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Expected {
    /// The lowest indices, ascending.
    first: [u16; Self::KEPT],
    /// The highest index.
    last: u16,
    /// How many expectations apply, including those that are not kept.
    pub count: u16,
}

impl Expected {
    /// How many of the lowest indices are kept.
    const KEPT: usize = 3;
    pub const UNKNOWN: Self = Self { first: [u16::MAX; Self::KEPT], last: 0, count: 0 };

    /// The indices in ascending order: all of them if all are kept, and otherwise the lowest few.
    pub fn known(&self) -> impl Iterator<Item = usize> {
        let count = usize::from(self.count);
        let last = (count == Self::KEPT + 1).then_some(self.last);
        self.first.into_iter().take(count).chain(last).map(usize::from)
    }
}

impl Default for Expected {
    fn default() -> Self {
        Self::UNKNOWN
    }
}

impl Extend<usize> for Expected {
    fn extend<I: IntoIterator<Item = usize>>(&mut self, indices: I) {
        for mut index in indices.into_iter().filter_map(|index| u16::try_from(index).ok()) {
            self.last = self.last.max(index);
            self.count += 1;
            // Inserts the index in order. The highest one drops out.
            for known in &mut self.first {
                if index < *known {
                    core::mem::swap(known, &mut index);
                }
            }
        }
    }
}
