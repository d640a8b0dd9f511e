//! The tables by which a set finds its members' literals, and the members that each calls for.

/// Most bytes in an *atom*: a piece of a literal that is looked for. Its value has the last byte lowest.
pub const ATOM_BYTES: usize = 8;
/// Atoms of about one length share a bit of the first test.
pub const BUCKETS: usize = 8;

/// Atoms do not tell the cases of ASCII letters apart, nor any other bytes that differ in this bit. So
/// none of their bytes is 0.
pub const FOLD: u8 = 0x20;

/// The bits of so many last bytes.
#[inline]
pub const fn last_bytes(len: u8) -> u64 {
    u64::MAX >> (64 - 8 * len as u32)
}

/// Where the atoms that end with a gram are, among `1 << bits` slots.
#[inline]
pub const fn slot(gram: u64, bits: u8) -> usize {
    (gram.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 32 >> (32 - bits)) as usize
}

/// What an atom says about a set.
#[derive(Clone, Copy)]
pub struct Meaning {
    /// A bit for each condition that it meets.
    pub met: u64,
    /// The first of the entries that it is a key of, and the one after the last.
    pub entries: [u32; 2],
}

impl Meaning {
    pub const BYTES: usize = 16;

    pub fn encode(self) -> [u8; Self::BYTES] {
        let [start, end] = self.entries.map(u128::from);
        (u128::from(self.met) | start << 64 | end << 96).to_le_bytes()
    }

    #[inline]
    pub fn decode(bytes: &[u8; Self::BYTES]) -> Self {
        let word = |index: usize| u32::from_le_bytes(bytes.as_chunks().0[index]);
        Self { met: u64::from_le_bytes(bytes.as_chunks().0[0]), entries: [word(2), word(3)] }
    }
}

/// A member in a list of those that are to be run.
#[derive(Clone, Copy)]
pub struct Entry {
    /// A bit for each condition that input has to meet for it to match.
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
