//! The tables of a set of bytes, worked out at compile time. rustc interprets this for each class, so no
//! loop here takes a step for each byte.

/// A set of bytes, in the two layouts that are looked up.
#[derive(Clone, Copy)]
pub struct Members {
    /// A bit for each byte, in order. This layout is the quickest for testing one byte.
    pub(super) bits: [u64; 4],
    /// The two halves of the table of a [`Class`](crate::base::class::Class), by which kernels test
    /// vectors.
    halves: [u128; 2],
}

impl Members {
    /// The bytes in `first..=last`.
    pub(super) const fn range(first: u8, last: u8) -> Self {
        let mut members = Self { bits: [0; 4], halves: [0; 2] };
        // A row is the 16 bytes that share their high four bits.
        let mut row = first / 16;
        while row <= last / 16 {
            let from = if row == first / 16 { first % 16 } else { 0 };
            let to = if row == last / 16 { last % 16 } else { 15 };
            let bits = (u16::MAX << from) & (u16::MAX >> (15 - to));
            members.bits[row as usize / 4] |= (bits as u64) << (16 * (row % 4));
            // A half has a byte for each column, with a bit for each of its eight rows.
            let columns = (u128::MAX << (8 * from)) & (u128::MAX >> (8 * (15 - to)));
            members.halves[row as usize / 8] |= columns & u128::from_le_bytes([1 << (row % 8); 16]);
            row += 1;
        }
        members
    }

    pub(super) const fn union(self, other: Self) -> Self {
        let Self { bits: a, halves: c } = self;
        let Self { bits: b, halves: d } = other;
        Self {
            bits: [a[0] | b[0], a[1] | b[1], a[2] | b[2], a[3] | b[3]],
            halves: [c[0] | d[0], c[1] | d[1]],
        }
    }

    pub(super) const fn complement(self) -> Self {
        let Self { bits, halves } = self;
        Self { bits: [!bits[0], !bits[1], !bits[2], !bits[3]], halves: [!halves[0], !halves[1]] }
    }

    pub(super) const fn table(self) -> [u8; 32] {
        let halves = [self.halves[0].to_le_bytes(), self.halves[1].to_le_bytes()];
        *halves.as_flattened().first_chunk().expect("two halves make a table")
    }
}
