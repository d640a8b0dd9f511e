//! The probes that a prefilter's vector kernels test.
//!
//! A filter is a few *probes*, each of which tests the byte at one offset from a position. A position that
//! passes them all is a candidate. Each test is a comparison or a look-up by half a byte, so that one vector
//! instruction does it for many positions.

use crate::cost::Cost;

/// The positions that a kernel tests together in long input.
pub const BLOCK_POSITIONS: usize = u128::BITS as usize;

/// A test of the byte at one offset of a window. This is the encoded form of [`ProbeParts`].
///
/// The exact test is that the entries for the byte's low and high half share a bit. A quicker [`Method`]
/// may let more bytes pass.
#[derive(Clone, Copy)]
pub struct Probe<'a>(pub &'a [u8; PROBE_BYTES]);

// A probe is three tables of 16 bytes, and then these four bytes.
const MASK: usize = 48;
const METHOD: usize = 49;
const OFFSET: usize = 50;
const BYTE: usize = 51;

/// The size of an encoded probe.
pub const PROBE_BYTES: usize = 52;
/// Most probes in a filter.
pub const MAX_PROBES: usize = 16;

/// How a probe tests a byte, the quickest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Method {
    /// The byte equals the probe's one byte.
    Byte,
    /// Once masked, the byte equals the quick table's entry for its low half.
    Folded,
    /// The exact test.
    Set,
    /// Teddy: the exact test, where each bit is a bucket, and one bucket has to pass at every offset.
    Bucket,
}

impl Method {
    #[inline]
    pub const fn decode(byte: u8) -> Self {
        match byte {
            0 => Self::Byte,
            1 => Self::Folded,
            2 => Self::Set,
            _ => Self::Bucket,
        }
    }

    /// What one probe costs for a block of [`BLOCK_POSITIONS`].
    #[inline]
    pub const fn cost(self) -> Cost {
        Cost(match self {
            Self::Byte => 8,
            Self::Folded => 12,
            Self::Set | Self::Bucket => 24,
        })
    }
}

/// A probe, before it is written out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ProbeParts {
    /// The exact test's entry for each low half of a byte.
    pub low: [u8; 16],
    /// The exact test's entry for each high half of a byte.
    pub high: [u8; 16],
    /// For [`Method::Folded`], the masked byte that passes for each low half.
    pub quick: [u8; 16],
    /// For [`Method::Folded`], the bits of a byte that count.
    pub mask: u8,
    pub method: Method,
    /// Where in the window the tested byte lies.
    pub offset: u8,
    /// For [`Method::Byte`], the byte that passes.
    pub byte: u8,
}

impl ProbeParts {
    /// Whether a byte passes the exact test, in any bucket.
    pub fn passes(&self, byte: u8) -> bool {
        self.low[usize::from(byte & 15)] & self.high[usize::from(byte >> 4)] != 0
    }

    pub fn encode(&self) -> [u8; PROBE_BYTES] {
        let mut bytes = [0; PROBE_BYTES];
        bytes[..MASK].copy_from_slice([self.low, self.high, self.quick].as_flattened());
        bytes[MASK..].copy_from_slice(&[self.mask, self.method as u8, self.offset, self.byte]);
        bytes
    }
}

impl<'a> Probe<'a> {
    #[inline]
    pub fn low(self) -> &'a [u8; 16] {
        &self.0.as_chunks().0[0]
    }

    #[inline]
    pub fn high(self) -> &'a [u8; 16] {
        &self.0.as_chunks().0[1]
    }

    #[inline]
    pub fn quick(self) -> &'a [u8; 16] {
        &self.0.as_chunks().0[2]
    }

    #[inline]
    pub fn mask(self) -> u8 {
        self.0[MASK]
    }

    /// The quickest test that serves.
    #[inline]
    pub fn method(self) -> Method {
        Method::decode(self.0[METHOD])
    }

    #[inline]
    pub fn offset(self) -> usize {
        self.0[OFFSET] as usize
    }

    #[inline]
    pub fn byte(self) -> u8 {
        self.0[BYTE]
    }

    /// The bits that the two entries for a byte share. The byte passes the exact test if there is any.
    #[inline]
    pub fn bits(self, byte: u8) -> u8 {
        self.0[(byte & 15) as usize] & self.0[16 + (byte >> 4) as usize]
    }
}

/// What a distance in the input is counted in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unit {
    Byte,
    Char,
}

/// Most classes of bytes that bit streams tell apart.
pub const MAX_BIT_CLASSES: usize = 12;
