//! Joins the chunks of a stream. A chunk is scanned where it lies, and only its edges are copied.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;
use core::fmt;

use ofa_format::filter::Unit;
use ofa_format::plan::Context;
use ofa_runtime::base::scan::Input;
use ofa_runtime::base::utf8;
use ofa_runtime::search::program::{SeamBytes, Streaming};

/// A search that can go on in other input.
pub trait Search {
    /// Reports all ends in `input`, whose first byte is at `base` in the stream.
    fn drain(&mut self, input: &Input<'_>, base: u64);
    /// Prepares for input that lacks the first `dropped` bytes of the last one.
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
    /// A look-ahead has no bound, so nothing is decided before the end.
    #[cfg(feature = "alloc")]
    All(Vec<u8>),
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
    pub fn new(unit: Unit, context: Context) -> Self {
        let held = match context.ahead {
            Some(ahead) => {
                let kept = Streaming::KEPT + context.behind + ahead;
                Held::Tail(Tail { bytes: SeamBytes::new(2 * kept, 0), len: 0, ahead, unit })
            }
            #[cfg(feature = "alloc")]
            None => Held::All(Vec::new()),
            #[cfg(not(feature = "alloc"))]
            None => unreachable!("such a pattern does not compile without an allocator"),
        };
        Self { held, base: 0 }
    }

    pub fn feed(&mut self, chunk: &[u8], search: &mut impl Search) {
        match &mut self.held {
            Held::Tail(tail) => tail.feed(chunk, &mut self.base, search),
            #[cfg(feature = "alloc")]
            Held::All(bytes) => bytes.extend_from_slice(chunk),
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
            Held::All(bytes) => bytes,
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
