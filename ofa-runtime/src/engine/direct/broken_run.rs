//! A run that a lexer leaves and comes back to within one token, as in a string with escapes.
//!
//! Each piece of such a run would have to wait for a vector that is loaded at the end of the last piece. So
//! the lexer tests a whole block at once, and keeps the result for all the pieces that end in it.

use super::bytes::{ByteClass, CPU};
use super::class::{Class, UNBOUNDED};
use super::runs::load;
use crate::base::simd::{CHUNK_BYTES, Compares};
use crate::base::work::{self, Strategy};

const BLOCK_BYTES: usize = u64::BITS as usize;

/// The last block of one input that has been tested for one class.
pub struct BrokenRun {
    /// Whether a piece has been passed. Most tokens have only one, for which a vector is quicker than a
    /// block.
    has_begun: bool,
    block_start: usize,
    /// A bit for each byte of the block that is no member. It is 0 until a block has been tested.
    exits: u64,
}

impl BrokenRun {
    pub const NEW: Self = Self { has_begun: false, block_start: 0, exits: 0 };

    /// The end of the run of members from `at` on.
    #[inline]
    pub fn end(&mut self, class: impl ByteClass, bytes: &[u8], at: usize) -> usize {
        let offset = at.wrapping_sub(self.block_start);
        if offset < BLOCK_BYTES && self.exits >> offset != 0 {
            work::run(Strategy::BrokenRun);
            return at + (self.exits >> offset).trailing_zeros() as usize;
        }
        if core::mem::replace(&mut self.has_begun, true)
            && class.has_vectors()
            && let Some(block) = bytes.get(at..).and_then(<[u8]>::first_chunk)
        {
            work::touch(1);
            self.block_start = at;
            self.exits = exits(class, block);
            if self.exits != 0 {
                return at + self.exits.trailing_zeros() as usize;
            }
        }
        class.run(bytes, at, UNBOUNDED)
    }
}

/// A bit for each byte of the block that is no member.
#[inline]
fn exits(class: impl ByteClass, block: &[u8; BLOCK_BYTES]) -> u64 {
    let members = |from| u64::from(CPU.signs(class.lanes(load(block, from)))) << from;
    !(0..BLOCK_BYTES / CHUNK_BYTES).fold(0, |bits, chunk| bits | members(chunk * CHUNK_BYTES))
}
