//! What the error of a mismatch knows of the type that was to be parsed: its name, and what its pattern
//! expects.

use core::fmt;

use ofa_runtime::search::expected::{Expectation, Expectations, Expected};

/// A type that derives `Parse` or `Lex`.
pub struct Target {
    pub(super) name: &'static str,
    /// The tables that say what the pattern can take after a prefix.
    expectations: Option<&'static Expectations>,
}

impl Target {
    /// Without `std`, the expectations are dropped here, so that firmware does not link them.
    #[must_use]
    pub const fn new(name: &'static str, expectations: Option<&'static Expectations>) -> Self {
        Self { name, expectations: if cfg!(feature = "std") { expectations } else { None } }
    }

    /// What the pattern can take after `prefix`. `longer` is `prefix` with the character that was found
    /// there, if there is one.
    pub(crate) fn expected(&self, prefix: &[u8], longer: &[u8]) -> Expected {
        let expectations = self.expectations.filter(|_| cfg!(feature = "std"));
        expectations.map_or(Expected::UNKNOWN, |it| it.after(prefix, longer))
    }

    /// `expected` as a part of a message, unless nothing is known.
    pub(super) fn describe(&self, expected: Expected) -> Option<impl fmt::Display> {
        let is_known = cfg!(feature = "std") && expected.count > 0;
        let all = self.expectations.filter(|_| is_known)?.all;
        Some(ExpectedList { all, expected })
    }
}

impl PartialEq for Target {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

impl Eq for Target {}

impl fmt::Debug for Target {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.name.fmt(f)
    }
}

/// Prints what was expected, as in "a digit in `port` or the end".
struct ExpectedList {
    all: &'static [Expectation],
    expected: Expected,
}

impl fmt::Display for ExpectedList {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let count = usize::from(self.expected.count);
        for (rank, index) in self.expected.known().enumerate() {
            let Expectation { what, field } = self.all[index];
            let separator = match rank {
                0 => "",
                _ if rank + 1 == count => " or ",
                _ => ", ",
            };
            write!(f, "{separator}{what}")?;
            field.map_or(Ok(()), |field| write!(f, " in `{field}`"))?;
        }
        match count - self.expected.known().count() {
            0 => Ok(()),
            others => write!(f, " or one of {others} others"),
        }
    }
}
