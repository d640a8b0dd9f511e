//! A set of byte values.

use std::ops::RangeInclusive;

/// A bit for each byte value. The operations are written out for each of the four words, since a macro
/// mostly runs unoptimized.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ByteSet([u64; 4]);

impl ByteSet {
    pub const EMPTY: Self = Self([0; 4]);
    pub const ALL: Self = Self([!0; 4]);
    pub const ASCII: Self = Self([!0, !0, 0, 0]);
    pub const NON_ASCII: Self = Self([0, 0, !0, !0]);
    /// The bytes of a UTF-8 character after its first.
    pub const CONTINUATION: Self = Self([0, 0, !0, 0]);

    pub fn of(byte: u8) -> Self {
        let mut set = Self::EMPTY;
        set.insert(byte);
        set
    }

    /// The bytes from `first` to `last`, inclusive.
    pub fn range(first: u8, last: u8) -> Self {
        // The bits of one word for the bytes below `bound`.
        let below = |bound: usize, word: usize| match bound.saturating_sub(64 * word) {
            bits @ ..64 => (1 << bits) - 1,
            _ => u64::MAX,
        };
        let word = |word| below(last as usize + 1, word) & !below(first as usize, word);
        Self([word(0), word(1), word(2), word(3)])
    }

    pub fn insert(&mut self, byte: u8) {
        self.0[(byte >> 6) as usize] |= 1 << (byte & 63);
    }

    pub fn contains(&self, byte: u8) -> bool {
        self.0[(byte >> 6) as usize] >> (byte & 63) & 1 != 0
    }

    #[must_use]
    pub fn union(self, other: Self) -> Self {
        let a = self.0;
        let b = other.0;
        Self([a[0] | b[0], a[1] | b[1], a[2] | b[2], a[3] | b[3]])
    }

    #[must_use]
    pub fn intersection(self, other: Self) -> Self {
        let a = self.0;
        let b = other.0;
        Self([a[0] & b[0], a[1] & b[1], a[2] & b[2], a[3] & b[3]])
    }

    #[must_use]
    pub fn complement(self) -> Self {
        let a = self.0;
        Self([!a[0], !a[1], !a[2], !a[3]])
    }

    /// Whether the two sets have a member in common.
    pub fn meets(self, other: Self) -> bool {
        !self.intersection(other).is_empty()
    }

    pub fn is_empty(&self) -> bool {
        self.0[0] | self.0[1] | self.0[2] | self.0[3] == 0
    }

    pub fn len(&self) -> usize {
        let [a, b, c, d] = self.0;
        (a.count_ones() + b.count_ones() + c.count_ones() + d.count_ones()) as usize
    }

    /// The members, ascending.
    #[expect(clippy::cast_possible_truncation)]
    pub fn iter(self) -> impl Iterator<Item = u8> {
        let mut words = self.0;
        let mut word = 0u8;
        std::iter::from_fn(move || {
            while word < 4 {
                let bits = &mut words[word as usize];
                if *bits != 0 {
                    let bit = bits.trailing_zeros() as u8;
                    *bits &= *bits - 1;
                    return Some(word * 64 + bit);
                }
                word += 1;
            }
            None
        })
    }

    /// The members as ascending ranges that do not touch.
    pub fn ranges(self) -> Vec<RangeInclusive<u8>> {
        let mut ranges: Vec<RangeInclusive<u8>> = Vec::new();
        for byte in self.iter() {
            match ranges.last_mut() {
                Some(last) if *last.end() + 1 == byte => *last = *last.start()..=byte,
                _ => ranges.push(byte..=byte),
            }
        }
        ranges
    }

    /// The set as the runtime's `Class` lays it out.
    pub fn class(self) -> [u8; 32] {
        let mut class = [0; 32];
        // Of a set and its complement, the smaller is quicker to go through.
        let is_dense = self.len() > 128;
        for byte in if is_dense { self.complement() } else { self }.iter() {
            let (index, bit) = ofa_common::text::class_bit(byte);
            class[index] |= bit;
        }
        if is_dense { class.map(|bits| !bits) } else { class }
    }

    /// The set as a 16 by 16 matrix: a row for each high nibble, with a bit for each low nibble.
    pub fn rows(self) -> [u16; 16] {
        #[expect(clippy::cast_possible_truncation)]
        std::array::from_fn(|high| (self.0[high / 4] >> (high % 4 * 16)) as u16)
    }

    /// The inverse of [`Self::rows`].
    pub fn of_rows(rows: [u16; 16]) -> Self {
        let word =
            |rows: &[u16]| rows.iter().rev().fold(0, |word, &row| word << 16 | u64::from(row));
        Self(std::array::from_fn(|index| word(&rows[4 * index..][..4])))
    }

    /// One bit for each byte value, lowest first.
    pub fn bitmap(self) -> Vec<u8> {
        self.0.iter().flat_map(|bits| bits.to_le_bytes()).collect()
    }
}

/// Collects sets into their union.
impl FromIterator<Self> for ByteSet {
    fn from_iter<T: IntoIterator<Item = Self>>(sets: T) -> Self {
        sets.into_iter().fold(Self::EMPTY, Self::union)
    }
}

impl FromIterator<u8> for ByteSet {
    fn from_iter<T: IntoIterator<Item = u8>>(bytes: T) -> Self {
        let mut set = Self::EMPTY;
        for byte in bytes {
            set.insert(byte);
        }
        set
    }
}
