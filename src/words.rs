//! Static tables. They are written as byte strings, which rustc reads as one token.

/// 32-bit words, little-endian on every target.
#[derive(Clone, Copy, Debug)]
pub struct Words(&'static [[u8; 4]]);

impl Words {
    #[must_use]
    pub const fn new(bytes: &'static [u8]) -> Self {
        Self(bytes.as_chunks().0)
    }

    #[inline]
    pub(crate) const fn len(self) -> usize {
        self.0.len()
    }

    #[inline]
    pub(crate) const fn get(self, index: usize) -> usize {
        u32::from_le_bytes(self.0[index]) as usize
    }

    #[inline]
    pub(crate) fn slice(self, start: usize, len: usize) -> Self {
        Self(&self.0[start..][..len])
    }

    /// How many words, which must ascend, are at most `value`.
    #[inline]
    pub(crate) fn rank(self, value: u32) -> usize {
        self.0.partition_point(|&word| u32::from_le_bytes(word) <= value)
    }
}

/// The transitions of a machine.
#[derive(Clone, Copy, Debug)]
pub struct Table {
    /// A row for each state, with a cell for each symbol. A state is the index of its row.
    pub cells: Words,
    /// What does not fit in a cell.
    pub extras: Words,
}

impl Table {
    /// Marks a cell whose other bits are an index into the extras.
    pub(crate) const SPECIAL: usize = 1 << 31;
}
