//! Joins the chunks of a stream. A chunk is scanned where it lies, and only its edges are copied.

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

/// A search that can go on in other input.
pub trait Search {
    /// Reports all ends in `input`, whose first byte is at `base` in the stream.
    fn drain(&mut self, input: &Input<'_>, base: u64);
    /// Prepares for input that lacks the first `dropped` bytes of the last one, and may be longer.
    fn shift(&mut self, dropped: usize);
}

/// What a stream holds of its input.
#[derive(Clone)]
pub struct Seam {
    held: Held,
    /// The offset in the stream of the first byte that is held.
    base: u64,
}

#[derive(Clone)]
enum Held {
    Tail(Tail),
    #[cfg(feature = "alloc")]
    Growing(Growing),
}

/// All that look-arounds without a bound may still read.
#[cfg(feature = "alloc")]
#[derive(Clone)]
struct Growing {
    bytes: Vec<u8>,
    horizon: Horizon,
    /// So many bytes are kept before that.
    margin: usize,
}

/// The last bytes of the input.
#[derive(Clone)]
struct Tail {
    /// Up to half of them are kept from earlier chunks. The other half takes enough of a new chunk to
    /// bring a scan so far into it that it needs nothing of the last.
    bytes: SeamBytes,
    len: usize,
    /// A scan stays so many bytes short of the end, which its look-aheads may read.
    ahead: usize,
    /// What the search must see whole.
    unit: Unit,
}

impl Seam {
    /// The scan looks back by `margin` beside its look-arounds. Only those without a bound need `matches`, which
    /// the linker can drop for any other pattern.
    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    #[cfg_attr(not(feature = "alloc"), expect(unused_variables))]
    pub fn new(
        unit: Unit,
        context: Context,
        margin: usize,
        matches: Option<&'static MatchStreaming>,
    ) -> Self {
        let margin = Streaming::KEPT + margin + context.behind.unwrap_or(0);
        let held = match context.behind.zip(context.ahead) {
            Some((_, ahead)) => {
                let kept = margin + ahead;
                Held::Tail(Tail { bytes: SeamBytes::new(2 * kept, 0), len: 0, ahead, unit })
            }
            #[cfg(feature = "alloc")]
            None => {
                let horizon = Horizon::new(matches.expect("every pattern for bytes has a stream"));
                Held::Growing(Growing { bytes: Vec::new(), horizon, margin })
            }
            #[cfg(not(feature = "alloc"))]
            None => unreachable!("such a pattern does not compile without an allocator"),
        };
        Self { held, base: 0 }
    }

    pub fn feed(&mut self, chunk: &[u8], search: &mut impl Search) {
        match &mut self.held {
            Held::Tail(tail) => tail.feed(chunk, &mut self.base, search),
            #[cfg(feature = "alloc")]
            Held::Growing(growing) => growing.feed(chunk, &mut self.base, search),
        }
    }

    pub fn finish(&self, search: &mut impl Search) {
        search.drain(&Input::whole(self.bytes()), self.base);
    }

    /// Counts bytes that were never fed.
    #[cfg(feature = "__count")]
    pub fn skip(&mut self, bytes: u64) {
        self.base += bytes;
    }

    /// Prints the stream that has this seam.
    pub fn debug(&self, name: &str, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let fed = self.base + self.bytes().len() as u64;
        f.debug_struct(name).field("fed", &fed).finish_non_exhaustive()
    }

    fn bytes(&self) -> &[u8] {
        match &self.held {
            Held::Tail(tail) => &tail.bytes[..tail.len],
            #[cfg(feature = "alloc")]
            Held::Growing(growing) => &growing.bytes,
        }
    }
}

impl Tail {
    fn feed(&mut self, chunk: &[u8], base: &mut u64, search: &mut impl Search) {
        let most_kept = self.bytes.len() / 2;
        let kept = self.len;
        let borrowed = chunk.len().min(most_kept);
        self.len += borrowed;
        self.bytes[kept..self.len].copy_from_slice(&chunk[..borrowed]);
        search.drain(&self.input(&self.bytes[..self.len]), *base);

        let dropped;
        if chunk.len() == borrowed {
            dropped = self.len.saturating_sub(most_kept);
            self.bytes.copy_within(dropped..self.len, 0);
            self.len -= dropped;
        } else {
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

    fn input<'a>(&self, bytes: &'a [u8]) -> Input<'a> {
        let decided = &bytes[..bytes.len().saturating_sub(self.ahead)];
        let limit =
            if self.unit == Unit::Char { utf8::complete_len(decided) } else { decided.len() };
        Input { bytes, limit, is_last: false }
    }
}

#[cfg(feature = "alloc")]
impl Growing {
    fn feed(&mut self, chunk: &[u8], base: &mut u64, search: &mut impl Search) {
        self.bytes.extend_from_slice(chunk);
        let Some(limit) = self.horizon.advance(&self.bytes) else { return };
        search.drain(&Input { bytes: &self.bytes, limit, is_last: false }, *base);
        // No more is moved than is dropped, so all the moves together take linear time.
        let unused = self.horizon.context().saturating_sub(self.margin);
        let dropped = if 2 * unused >= self.bytes.len() { unused } else { 0 };
        self.bytes.drain(..dropped);
        self.horizon.shift(dropped);
        search.shift(dropped);
        *base += dropped as u64;
    }
}
