//! What a pattern would have taken at the place where a text goes wrong.

use crate::base::utf8;
use crate::engine::lazy_dfa::LazyDfa;

/// One thing that a pattern can take, in words.
#[derive(Clone, Copy)]
pub struct Expectation {
    pub what: &'static str,
    /// The field that it would be a part of.
    pub field: Option<&'static str>,
}

pub struct Expectations {
    /// The last one is the end of the input.
    pub all: &'static [Expectation],
    /// It matches each prefix of a match, with every assertion taken to hold. The members that such a match names
    /// are the indices of what can come next.
    pub prefixes: &'static LazyDfa,
    pub has_assertions: bool,
}

impl Expectations {
    /// What can follow `prefix`. `longer` also has the character that is at fault, if there is one. If the
    /// pattern would have taken that but for an assertion, nothing is known.
    #[must_use]
    pub fn after(&self, prefix: &[u8], longer: &[u8]) -> Expected {
        // In bytes, a text can go wrong inside a character. None of the expected ones can begin there.
        if utf8::complete_len(prefix) < prefix.len() {
            return Expected::UNKNOWN;
        }
        let (_, expected): (_, Expected) = self.prefixes.longest_with_names(prefix);
        let is_taken = || {
            if longer.len() == prefix.len() {
                usize::from(expected.last) + 1 == self.all.len()
            } else {
                self.prefixes.longest_with_names::<Expected>(longer).0 == Some(longer.len())
            }
        };
        if self.has_assertions && is_taken() { Expected::UNKNOWN } else { expected }
    }
}

/// The indices of the expectations that apply at one place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Expected {
    /// The lowest, ascending.
    first: [u16; Self::KEPT],
    last: u16,
    pub count: u16,
}

impl Expected {
    const KEPT: usize = 3;
    pub const UNKNOWN: Self = Self { first: [u16::MAX; Self::KEPT], last: 0, count: 0 };

    /// The indices if they are few, and otherwise the first ones.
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
            for known in &mut self.first {
                if index < *known {
                    core::mem::swap(known, &mut index);
                }
            }
        }
    }
}
