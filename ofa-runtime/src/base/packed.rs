//! Static tables. They are written as byte strings, which rustc reads as one token.

/// 32-bit words, little-endian on every target.
#[derive(Clone, Copy)]
pub struct Packed(pub &'static [u8]);

impl Packed {
    /// The bytes of each word.
    #[inline]
    pub(crate) const fn all(self) -> &'static [[u8; 4]] {
        self.0.as_chunks().0
    }

    pub(crate) const fn len(self) -> usize {
        self.0.len() / 4
    }

    #[inline]
    pub(crate) const fn get(self, index: usize) -> usize {
        // Unoptimized, `as_chunks` is a chain of calls and checks, which would be half the time of an NFA.
        let bytes = if cfg!(unoptimized) {
            let at = 4 * index;
            [self.0[at], self.0[at + 1], self.0[at + 2], self.0[at + 3]]
        } else {
            self.all()[index]
        };
        u32::from_le_bytes(bytes) as usize
    }

    pub(crate) fn slice(self, start: usize, len: usize) -> Self {
        Self(self.all()[start..][..len].as_flattened())
    }

    /// How many words are at most `value`. The words must ascend. The binary search has no branch to
    /// mispredict.
    pub(crate) const fn rank(self, value: u32) -> usize {
        let mut low = 0;
        let mut len = self.len();
        while len > 1 {
            low += if self.get(low + len / 2) <= value as usize { len / 2 } else { 0 };
            len -= len / 2;
        }
        low + (len == 1 && self.get(low) <= value as usize) as usize
    }
}
