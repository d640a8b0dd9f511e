//! The tables of the shift-or pass, and those by which a large set turns that pass's hits into members.
//!
//! A *key* is a stretch of classes that calls for some members of a set: they only need to run where it stands.
//! The pass finds a [`Window`] of each key. That leads to a [`Key`], whose [`ClassTest`] checks the bytes
//! around the window, and whose [`List`] has an [`Entry`] for each member to run.

/// The shift-or pass looks for *windows* of up to so many bytes, each of which may be any of a class.
pub const WINDOW_BYTES: usize = 8;
/// Windows that are alike share a bucket, which is one bit of the pass.
pub const BUCKETS: usize = 8;
/// The entry of a pair of bytes is 8 zeros, and then a byte for each offset in a window, the last first.
/// More zeros follow the last entry. So a load of 16 bytes can give an entry at any shift.
pub const PAIR_ENTRY_BYTES: usize = 16;

/// A table that fits two of the widest vectors, so that one shuffle looks a whole vector up in it. For each
/// value of seven bits, it has the buckets that pass.
pub type Sieve = [u8; 128];
/// So many of the first bytes of a window each have a sieve.
pub const SIEVED_BYTES: usize = 4;
/// So many of the first pairs of bytes of a window each have a sieve. They follow those of the bytes.
pub const SIEVED_PAIRS: usize = 7;

/// The index of a pair of bytes in its sieve. It ignores the case of letters.
#[inline]
pub const fn sieve_index(first: u8, second: u8) -> usize {
    ((first << 2 ^ second & 0x1F) & 0x7F) as usize
}

/// Most bytes in a key.
pub const KEY_BYTES: usize = 24;
/// So many bytes of a key are tested once its window has been found.
pub const TESTED_BYTES: usize = 16;
/// Most classes that say how far the matches of a set can start before their keys.
pub const FAR_CLASSES: usize = 4;

/// The slot, in a hash table of `1 << bits`, for the windows of a bucket whose text has the bits `word`.
#[inline]
pub const fn slot(word: u64, bucket: usize, bits: u8) -> usize {
    let hash = (word ^ bucket as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    // The high bits are the well mixed ones. Two shifts allow for a table of one slot.
    (hash >> 32 >> (32 - bits)) as usize
}

/// The bits that all the texts of a window share. The first byte is the lowest.
#[derive(Clone, Copy, Debug)]
pub struct Window {
    pub mask: u64,
    pub value: u64,
}

impl Window {
    pub const BYTES: usize = 16;

    pub fn encode(self) -> [u8; Self::BYTES] {
        (u128::from(self.mask) | u128::from(self.value) << 64).to_le_bytes()
    }

    #[inline]
    pub fn decode(bytes: &[u8; Self::BYTES]) -> Self {
        let word = |index: usize| u64::from_le_bytes(bytes.as_chunks().0[index]);
        Self { mask: word(0), value: word(1) }
    }

    /// Whether eight bytes of input have the window's bits.
    #[inline]
    pub fn fits(self, word: u64) -> bool {
        word & self.mask == self.value
    }
}

/// What a set knows about the key that a window is part of.
#[derive(Clone, Copy)]
pub struct Key {
    /// A bit for each condition that input with this key meets. A *condition* is a stretch that all the matches
    /// of some member hold.
    pub met: u64,
    /// The entries of the members that the key calls for.
    pub entries: List,
    /// The number of the key's [`ClassTest`], from 1 on. It is 0 if the window tells all.
    pub test: u32,
    /// Where the tested bytes begin, from the start of the window.
    pub test_offset: i32,
}

impl Key {
    pub const BYTES: usize = 24;

    pub fn encode(self) -> [u8; Self::BYTES] {
        let List { start, end } = self.entries;
        let words = [start, end, self.test, self.test_offset.cast_unsigned()];
        let mut bytes = [0; Self::BYTES];
        bytes[..8].copy_from_slice(&self.met.to_le_bytes());
        bytes[8..].copy_from_slice(words.map(u32::to_le_bytes).as_flattened());
        bytes
    }

    #[inline]
    pub fn decode(bytes: &[u8; Self::BYTES]) -> Self {
        let word = |index: usize| u32::from_le_bytes(bytes.as_chunks().0[index]);
        Self {
            met: u64::from_le_bytes(bytes.as_chunks().0[0]),
            entries: List { start: word(2), end: word(3) },
            test: word(4),
            test_offset: word(5).cast_signed(),
        }
    }
}

/// A test of consecutive bytes, each of which has to lie in a range of its own.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct ClassTest {
    /// The first byte of each range.
    pub firsts: [u8; TESTED_BYTES],
    /// How far the last byte of each range lies above its first.
    pub widths: [u8; TESTED_BYTES],
}

impl ClassTest {
    pub const BYTES: usize = 2 * TESTED_BYTES;

    pub fn encode(self) -> [u8; Self::BYTES] {
        let mut bytes = [0; Self::BYTES];
        bytes.copy_from_slice([self.firsts, self.widths].as_flattened());
        bytes
    }

    #[inline]
    pub fn decode(bytes: &[u8; Self::BYTES]) -> Self {
        let parts = bytes.as_chunks().0;
        Self { firsts: parts[0], widths: parts[1] }
    }

    /// Whether each byte lies in its range. The test has no branch, and so compiles to a few vector
    /// instructions.
    #[inline]
    pub fn passes(&self, bytes: &[u8; TESTED_BYTES]) -> bool {
        let excess: [u8; TESTED_BYTES] = core::array::from_fn(|lane| {
            let above_first = bytes[lane].wrapping_sub(self.firsts[lane]);
            above_first.saturating_sub(self.widths[lane])
        });
        excess == [0; TESTED_BYTES]
    }
}

/// A range in the table of [`Entry`]s, whose members ascend.
#[derive(Clone, Copy, Default)]
pub struct List {
    pub start: u32,
    pub end: u32,
}

impl List {
    pub const EMPTY: Self = Self { start: 0, end: 0 };

    #[inline]
    pub fn is_empty(self) -> bool {
        self.start == self.end
    }
}

/// A member in a list of those that are to be run.
#[derive(Clone, Copy)]
pub struct Entry {
    /// A bit for each condition that input has to meet for the member to match.
    pub needs: u64,
    pub member: u32,
}

impl Entry {
    pub const BYTES: usize = 12;

    pub fn encode(self) -> [u8; Self::BYTES] {
        let mut bytes = [0; Self::BYTES];
        bytes[..8].copy_from_slice(&self.needs.to_le_bytes());
        bytes[8..].copy_from_slice(&self.member.to_le_bytes());
        bytes
    }

    #[inline]
    pub fn decode(bytes: &[u8; Self::BYTES]) -> Self {
        let needs = u64::from_le_bytes(bytes.as_chunks().0[0]);
        Self { needs, member: u32::from_le_bytes(bytes.as_chunks().0[2]) }
    }
}
