//! What vector kernels test.

use crate::cost::Cost;

/// The positions that a kernel tests together in long input.
pub const BLOCK_POSITIONS: usize = u128::BITS as usize;

/// Tests the byte at one offset of a window.
///
/// The exact test is that the entries for the byte's low and high half share a bit. A quicker one
/// may let more bytes pass.
#[derive(Clone, Copy)]
pub struct Probe<'a>(pub &'a [u8; PROBE_BYTES]);

pub const PROBE_BYTES: usize = 52;
/// Most probes in a filter.
pub const MAX_PROBES: usize = 16;

/// The ways to test a byte, quickest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Method {
    /// It is the probe's one byte.
    Byte,
    /// Once masked, it equals the quick table's entry for its low half.
    Folded,
    /// The exact test.
    Set,
    /// The exact test, and the bit is the same one at every offset.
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

    /// What one probe costs for a block of [`BLOCK_POSITIONS`]. These are measured as [`Cost`]s are.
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
    pub low: [u8; 16],
    pub high: [u8; 16],
    pub quick: [u8; 16],
    pub mask: u8,
    pub method: Method,
    pub offset: u8,
    pub byte: u8,
}

impl ProbeParts {
    /// Whether a byte passes the exact test, in any bucket.
    pub fn passes(&self, byte: u8) -> bool {
        self.low[usize::from(byte & 15)] & self.high[usize::from(byte >> 4)] != 0
    }

    pub fn encode(&self) -> [u8; PROBE_BYTES] {
        let mut bytes = [0; PROBE_BYTES];
        bytes[..48].copy_from_slice([self.low, self.high, self.quick].as_flattened());
        bytes[48..].copy_from_slice(&[self.mask, self.method as u8, self.offset, self.byte]);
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
        self.0[48]
    }

    /// The quickest test that serves.
    #[inline]
    pub fn method(self) -> Method {
        Method::decode(self.0[49])
    }

    #[inline]
    pub fn offset(self) -> usize {
        self.0[50] as usize
    }

    #[inline]
    pub fn byte(self) -> u8 {
        self.0[51]
    }

    /// The bits that the exact test leaves.
    #[inline]
    pub fn bits(self, byte: u8) -> u8 {
        self.0[(byte & 15) as usize] & self.0[16 + (byte >> 4) as usize]
    }
}

/// What the length of a look-back is counted in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unit {
    Byte,
    Char,
}

/// Most classes of bytes that bit streams tell apart.
pub const MAX_BIT_CLASSES: usize = 12;
