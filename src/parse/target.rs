//! What the error of a mismatch knows of the type that was to be read.

use core::fmt;

use ofa_runtime::search::expected::{Expectation, Expectations, Expected};

/// A type that derives `Parse` or `Lex`.
pub struct Target {
    pub(super) name: &'static str,
    expectations: Option<&'static Expectations>,
}

impl Target {
    /// Without `std`, the expectations are dropped here, so that firmware does not link them.
    #[must_use]
    pub const fn new(name: &'static str, expectations: Option<&'static Expectations>) -> Self {
        Self { name, expectations: if cfg!(feature = "std") { expectations } else { None } }
    }

    /// What can follow `prefix`. `longer` also has the character that was found there, if there is one.
    pub(crate) fn expected(&self, prefix: &[u8], longer: &[u8]) -> Expected {
        let expectations = self.expectations.filter(|_| cfg!(feature = "std"));
        expectations.map_or(Expected::UNKNOWN, |it| it.after(prefix, longer))
    }

    pub(super) fn describe(&self, expected: Expected) -> Option<impl fmt::Display> {
        let all = self.expectations.filter(|_| cfg!(feature = "std") && expected.count > 0)?.all;
        Some(InWords { all, expected })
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

struct InWords {
    all: &'static [Expectation],
    expected: Expected,
}

impl fmt::Display for InWords {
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
