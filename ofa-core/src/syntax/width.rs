//! How long matches can be.

/// Bounds on the length of a match, in bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Width {
    pub min: usize,
    pub max: Option<usize>,
}

impl Width {
    pub const ZERO: Self = Self { min: 0, max: Some(0) };

    /// The width of a concatenation.
    pub fn then(self, next: Self) -> Self {
        let max = self.max.zip(next.max).map(|(a, b)| a + b);
        Self { min: self.min + next.min, max }
    }

    /// The width of an alternation.
    pub fn or(self, other: Self) -> Self {
        let max = self.max.zip(other.max).map(|(a, b)| a.max(b));
        Self { min: self.min.min(other.min), max }
    }

    /// The length of every match, if that never varies.
    pub fn fixed(self) -> Option<usize> {
        self.max.filter(|&max| max == self.min)
    }
}
