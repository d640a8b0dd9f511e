//! Joins the chunks of a stream of ends, so that a scan sees them as one input.
//!
//! A scan needs some bytes around its position: a window of the OFA, and what look-arounds read. If that many
//! have a bound, a chunk is scanned where it lies, and only its edges are copied ([`Tail`]). Otherwise the
//! chunks are appended to a buffer, of which all is kept that a look-around may still read (`GrowingTail`).

#[cfg(feature = "alloc")]
use alloc::vec::Vec;
use core::fmt;

use ofa_common::filter::Unit;
use ofa_common::plan::Context;
use ofa_runtime::base::scan::Input;
use ofa_runtime::base::utf8;
use ofa_runtime::search::program::{MatchStreaming, SeamBytes, Streaming};
#[cfg(feature = "alloc")]
use ofa_runtime::search::stream::horizon::Horizon;

/// A search for ends that can be carried from one slice of a stream to the next.
pub trait ChunkSearch {
    /// Reports all ends in `input`, whose first byte is at `base` in the stream.
    fn drain(&mut self, input: &Input<'_>, base: u64);
    /// Prepares for input that lacks the first `dropped` bytes of the last input, and may be longer.
    fn shift(&mut self, dropped: usize);
}

/// What a stream of ends keeps of its input between two chunks.
#[derive(Clone)]
pub struct Seam {
    kept: Kept,
    /// The offset in the stream of the first byte that is kept.
    base: u64,
}

#[derive(Clone)]
enum Kept {
    Tail(Tail),
    #[cfg(feature = "alloc")]
    Growing(GrowingTail),
}

/// The end of the input, as far back as look-arounds without a bound may still read.
#[cfg(feature = "alloc")]
#[derive(Clone)]
struct GrowingTail {
    bytes: Vec<u8>,
    /// Says how far the scan can go, and how far back a look-behind may read.
    horizon: Horizon,
    /// How many bytes are kept before the first that `horizon` asks for.
    margin: usize,
}

/// The last bytes of the input, in a buffer of a fixed size.
#[derive(Clone)]
struct Tail {
    /// Up to half of this buffer is kept from earlier chunks. The other half takes the head of a new chunk.
    /// That brings the scan so far into the chunk that it needs nothing of the earlier ones.
    bytes: SeamBytes,
    len: usize,
    /// How many bytes a scan stays short of the end, since its look-aheads may read them.
    ahead: usize,
    /// What the search must see whole: a byte or a character.
    unit: Unit,
}

impl Seam {
    /// A seam for a scan that looks back by `margin` bytes, beside the `context` that its look-arounds read.
    ///
    /// Only look-arounds without a bound need `matches`. This function is inlined, so that the linker can
    /// drop `matches` for any other pattern.
    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    #[cfg_attr(not(feature = "alloc"), expect(unused_variables))]
    pub fn new(
        unit: Unit,
        context: Context,
        margin: usize,
        matches: Option<&'static MatchStreaming>,
    ) -> Self {
        let margin = Streaming::KEPT + margin + context.behind.unwrap_or(0);
        let kept = match context.behind.zip(context.ahead) {
            Some((_, ahead)) => {
                let most_kept = margin + ahead;
                Kept::Tail(Tail { bytes: SeamBytes::new(2 * most_kept, 0), len: 0, ahead, unit })
            }
            #[cfg(feature = "alloc")]
            None => {
                let horizon = Horizon::new(matches.expect("every pattern for bytes has a stream"));
                Kept::Growing(GrowingTail { bytes: Vec::new(), horizon, margin })
            }
            #[cfg(not(feature = "alloc"))]
            None => unreachable!("such a pattern does not compile without an allocator"),
        };
        Self { kept, base: 0 }
    }

    /// Runs `search` as far into the next chunk as the input decides.
    pub fn feed(&mut self, chunk: &[u8], search: &mut impl ChunkSearch) {
        match &mut self.kept {
            Kept::Tail(tail) => tail.feed(chunk, &mut self.base, search),
            #[cfg(feature = "alloc")]
            Kept::Growing(growing) => growing.feed(chunk, &mut self.base, search),
        }
    }

    /// Runs `search` over the bytes that are kept, which are the end of the input.
    pub fn finish(&self, search: &mut impl ChunkSearch) {
        search.drain(&Input::whole(self.bytes()), self.base);
    }

    /// Counts bytes that were never fed.
    #[cfg(feature = "__count")]
    pub fn skip(&mut self, bytes: u64) {
        self.base += bytes;
    }

    /// Writes the `Debug` form of the stream that has this seam.
    pub fn debug(&self, name: &str, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let fed = self.base + self.bytes().len() as u64;
        f.debug_struct(name).field("fed", &fed).finish_non_exhaustive()
    }

    fn bytes(&self) -> &[u8] {
        match &self.kept {
            Kept::Tail(tail) => &tail.bytes[..tail.len],
            #[cfg(feature = "alloc")]
            Kept::Growing(growing) => &growing.bytes,
        }
    }
}

impl Tail {
    fn feed(&mut self, chunk: &[u8], base: &mut u64, search: &mut impl ChunkSearch) {
        let most_kept = self.bytes.len() / 2;
        let kept = self.len;

        // Scan across the seam, in a copy of the chunk's head that follows the kept bytes.
        let head_len = chunk.len().min(most_kept);
        self.len += head_len;
        self.bytes[kept..self.len].copy_from_slice(&chunk[..head_len]);
        search.drain(&self.input(&self.bytes[..self.len]), *base);

        let dropped;
        if chunk.len() == head_len {
            // The copy was the whole chunk. Keep the end of the buffer.
            dropped = self.len.saturating_sub(most_kept);
            self.bytes.copy_within(dropped..self.len, 0);
            self.len -= dropped;
        } else {
            // Scan the rest of the chunk where it lies, and keep its end.
            search.shift(kept);
            *base += kept as u64;
            search.drain(&self.input(chunk), *base);
            dropped = chunk.len() - most_kept;
            self.bytes[..most_kept].copy_from_slice(&chunk[dropped..]);
            self.len = most_kept;
        }
        search.shift(dropped);
        *base += dropped as u64;
    }

    /// `bytes` as the input of a scan, which stops before what look-aheads may read, and at a whole unit.
    fn input<'a>(&self, bytes: &'a [u8]) -> Input<'a> {
        let decided = &bytes[..bytes.len().saturating_sub(self.ahead)];
        let limit =
            if self.unit == Unit::Char { utf8::complete_len(decided) } else { decided.len() };
        Input { bytes, limit, is_last: false }
    }
}

#[cfg(feature = "alloc")]
impl GrowingTail {
    fn feed(&mut self, chunk: &[u8], base: &mut u64, search: &mut impl ChunkSearch) {
        self.bytes.extend_from_slice(chunk);
        let Some(limit) = self.horizon.advance(&self.bytes) else { return };
        search.drain(&Input { bytes: &self.bytes, limit, is_last: false }, *base);
        // The buffer is only compacted when at least half of it can go. So no more is moved than is dropped,
        // and all the moves together take linear time.
        let unused = self.horizon.context().saturating_sub(self.margin);
        let dropped = if 2 * unused >= self.bytes.len() { unused } else { 0 };
        self.bytes.drain(..dropped);
        self.horizon.shift(dropped);
        search.shift(dropped);
        *base += dropped as u64;
    }
}
