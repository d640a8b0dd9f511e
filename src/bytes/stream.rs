//! Finds ends in input that arrives in chunks.

use ofa_format::filter::Unit;
use ofa_format::table::LONGEST_WINDOW;

use super::api::public::{Regex, RegexSet};
use crate::pattern::{Pattern, is_unstreamable};
use ofa_runtime::base::scan::{BATCH, Hit, Input, Threads};
use ofa_runtime::base::utf8;
use ofa_runtime::search::ends::{EndScan, Ends};
use ofa_runtime::search::program::Streaming;
use ofa_runtime::search::set::Merger;

/// What a scan may still look at after a chunk: a window of up to 64 bytes, a character before
/// it, and the start of one after it.
const KEPT: usize = LONGEST_WINDOW + 8;
/// Enough of a new chunk to take a scan so far into it that it needs nothing of the last.
const BORROWED: usize = KEPT;

/// A search that can go on in other input.
trait Search {
    /// Reports all ends in `input`, whose first byte is at `base` in the stream.
    fn drain(&mut self, input: &Input<'_>, base: u64);
    /// Prepares for input that lacks the first `dropped` bytes of the last one.
    fn shift(&mut self, dropped: usize);
}

/// Joins chunks. A chunk is scanned where it lies, and only its edges are copied.
#[derive(Clone, Debug)]
struct Seam {
    bytes: [u8; KEPT + BORROWED],
    len: usize,
    /// The offset of `bytes` in the stream.
    base: u64,
    /// What the search must see whole.
    unit: Unit,
}

impl Seam {
    fn new(unit: Unit) -> Self {
        Self { bytes: [0; KEPT + BORROWED], len: 0, base: 0, unit }
    }

    fn feed(&mut self, chunk: &[u8], search: &mut impl Search) {
        let (kept, borrowed) = (self.len, chunk.len().min(BORROWED));
        self.len += borrowed;
        self.bytes[kept..self.len].copy_from_slice(&chunk[..borrowed]);
        search.drain(&self.input(&self.bytes[..self.len]), self.base);

        let dropped;
        if chunk.len() == borrowed {
            dropped = self.len.saturating_sub(KEPT);
            self.bytes.copy_within(dropped..self.len, 0);
            self.len -= dropped;
        } else {
            search.shift(kept);
            self.base += kept as u64;
            search.drain(&self.input(chunk), self.base);
            dropped = chunk.len() - KEPT;
            self.bytes[..KEPT].copy_from_slice(&chunk[dropped..]);
            self.len = KEPT;
        }
        search.shift(dropped);
        self.base += dropped as u64;
    }

    fn finish(&self, search: &mut impl Search) {
        search.drain(&Input::whole(&self.bytes[..self.len]), self.base);
    }

    fn input<'a>(&self, bytes: &'a [u8]) -> Input<'a> {
        let limit = if self.unit == Unit::Char { utf8::complete_len(bytes) } else { bytes.len() };
        Input { bytes, limit, is_last: false }
    }
}

#[cfg(feature = "std")]
fn read_chunks(mut reader: impl std::io::Read, mut feed: impl FnMut(&[u8])) -> std::io::Result<()> {
    let mut chunk = alloc::vec![0; 64 << 10];
    loop {
        match reader.read(&mut chunk) {
            Ok(0) => return Ok(()),
            Ok(len) => feed(&chunk[..len]),
            Err(error) if error.kind() == std::io::ErrorKind::Interrupted => {}
            Err(error) => return Err(error),
        }
    }
}

/// A search for end positions in input that arrives in chunks.
///
/// It reports what [`Regex::end_positions`] gives for the whole input, wherever the chunks are
/// cut, in memory of a fixed size. An end is reported as soon as the input decides it, or with
/// the next character if the pattern looks ahead or runs on the NFA.
///
/// ```
/// let mut ends = Vec::new();
/// let mut stream = ofa::bytes::ofa!(r"ab\b").stream();
/// stream.feed(b"a", |end| ends.push(end));
/// stream.feed(b"b abc ab", |end| ends.push(end));
/// stream.finish(|end| ends.push(end));
/// assert_eq!(ends, [2, 9]);
/// ```
#[derive(Clone)]
pub struct Stream {
    ends: &'static Ends,
    scan: (EndScan, Option<Threads>),
    seam: Seam,
}

impl<P: Pattern + ?Sized> Regex<P> {
    /// Starts a search for end positions in input that arrives in chunks.
    ///
    /// A stream cannot decide a look-around of more than one character. For such a pattern, a call
    /// of this method does not build.
    ///
    /// # Panics
    ///
    /// If such a pattern has become a plain `&Regex`, whose type no longer tells.
    #[inline]
    #[must_use]
    pub fn stream(&self) -> Stream {
        const REFUSAL: &str = "a stream cannot decide a look-around of more than one character: search the whole input, or match the context too";
        const { assert!(!is_unstreamable::<P>(), "{}", REFUSAL) };
        let Streaming { ends, unit } = self.program().stream.expect(REFUSAL);
        Stream { ends, scan: (EndScan::new(0), None), seam: Seam::new(unit) }
    }
}

impl<F: FnMut(u64)> Search for (&Ends, &mut (EndScan, Option<Threads>), F) {
    fn drain(&mut self, input: &Input<'_>, base: u64) {
        let (ends, (scan, threads), on_end) = self;
        let mut hits = [Hit::default(); BATCH];
        while let count @ 1.. = scan.fill(ends, input, threads, &mut hits) {
            Hit::fold(&hits[..count], (), |(), end| on_end(base + end as u64));
        }
    }

    fn shift(&mut self, dropped: usize) {
        self.1.0.shift(dropped);
    }
}

impl Stream {
    /// Counts bytes that were never fed, so that tests can reach large offsets.
    #[cfg(feature = "__count")]
    #[doc(hidden)]
    pub fn __skip(&mut self, bytes: u64) {
        self.seam.base += bytes;
    }

    /// Searches the next chunk. `on_end` gets offsets from the start of the stream, ascending.
    pub fn feed(&mut self, chunk: &[u8], on_end: impl FnMut(u64)) {
        self.seam.feed(chunk, &mut (self.ends, &mut self.scan, on_end));
    }

    /// Ends the input, and reports the matches that were waiting for that.
    pub fn finish(mut self, on_end: impl FnMut(u64)) {
        self.seam.finish(&mut (self.ends, &mut self.scan, on_end));
    }

    /// Feeds all that `reader` has, through a buffer of 64 KiB. Call [`finish`](Self::finish)
    /// afterwards, unless more input follows.
    ///
    /// # Errors
    ///
    /// Any error of the reader but `Interrupted`, which is retried. The ends before the error
    /// have been reported, and the stream can go on.
    #[cfg(feature = "std")]
    pub fn read_to_end(
        &mut self,
        reader: impl std::io::Read,
        mut on_end: impl FnMut(u64),
    ) -> std::io::Result<()> {
        read_chunks(reader, |chunk| self.feed(chunk, &mut on_end))
    }
}

/// A [`Stream`] for a set. Each end comes with the index of its pattern.
///
/// ```
/// let mut ends = Vec::new();
/// let mut stream = ofa::bytes::set!["GATC", "TC"].stream();
/// stream.feed(b"GA", |end, index| ends.push((end, index)));
/// stream.feed(b"TC", |end, index| ends.push((end, index)));
/// stream.finish(|end, index| ends.push((end, index)));
/// assert_eq!(ends, [(4, 0), (4, 1)]);
/// ```
#[derive(Clone)]
pub struct SetStream {
    merger: Merger,
    seam: Seam,
}

impl RegexSet {
    /// Starts a search for end positions in input that arrives in chunks.
    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    #[must_use]
    pub fn stream(&self) -> SetStream {
        let shares = self.program.ends;
        SetStream { merger: Merger::new(shares), seam: Seam::new(shares.unit) }
    }
}

impl<F: FnMut(u64, usize)> Search for (&mut Merger, F) {
    fn drain(&mut self, input: &Input<'_>, base: u64) {
        self.0.drain(input, |end, member| (self.1)(base + end as u64, member));
    }

    fn shift(&mut self, dropped: usize) {
        self.0.shift(dropped);
    }
}

impl SetStream {
    /// As [`Stream::__skip`].
    #[cfg(feature = "__count")]
    #[doc(hidden)]
    pub fn __skip(&mut self, bytes: u64) {
        self.seam.base += bytes;
    }

    /// Searches the next chunk. `on_end` gets an offset from the start of the stream and the index
    /// of a pattern, ascending in that order.
    pub fn feed(&mut self, chunk: &[u8], on_end: impl FnMut(u64, usize)) {
        self.seam.feed(chunk, &mut (&mut self.merger, on_end));
    }

    /// Ends the input, and reports the matches that were waiting for that.
    pub fn finish(mut self, on_end: impl FnMut(u64, usize)) {
        self.seam.finish(&mut (&mut self.merger, on_end));
    }

    /// As [`Stream::read_to_end`].
    ///
    /// # Errors
    ///
    /// Any error of the reader but `Interrupted`.
    #[cfg(feature = "std")]
    pub fn read_to_end(
        &mut self,
        reader: impl std::io::Read,
        mut on_end: impl FnMut(u64, usize),
    ) -> std::io::Result<()> {
        read_chunks(reader, |chunk| self.feed(chunk, &mut on_end))
    }
}

impl Seam {
    fn debug(&self, name: &str, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_struct(name).field("fed", &(self.base + self.len as u64)).finish_non_exhaustive()
    }
}

impl core::fmt::Debug for Stream {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        self.seam.debug("Stream", f)
    }
}

impl core::fmt::Debug for SetStream {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        self.seam.debug("SetStream", f)
    }
}
