//! Finds the ends of matches in input that arrives in chunks.
//!
//! A stream is a scan for ends, whose state carries over from chunk to chunk, and a [`Seam`], which keeps the
//! bytes that the scan may still look at.

use super::api::public::{Regex, RegexSet};
use super::seam::{ChunkSearch, Seam};
use crate::pattern::{Pattern, is_unstreamable};
use ofa_runtime::base::scan::{BATCH, Hit, Input, Threads};
use ofa_runtime::search::ends::{EndScan, Ends};
use ofa_runtime::search::program::Streaming;
use ofa_runtime::search::set::SetEndScan;

/// Passes all that `reader` has to `feed`, a chunk at a time.
#[cfg(feature = "std")]
fn read_chunks(mut reader: impl std::io::Read, mut feed: impl FnMut(&[u8])) -> std::io::Result<()> {
    let mut chunk = alloc::vec![0; super::io::CHUNK];
    while let len @ 1.. = super::io::retry(|| reader.read(&mut chunk))? {
        feed(&chunk[..len]);
    }
    Ok(())
}

/// A search for end positions in input that arrives in chunks.
///
/// The stream reports what [`Regex::end_positions`] gives for the whole input, wherever the chunks are cut,
/// in memory of a fixed size.
///
/// An end is reported as soon as the input decides it. If the pattern looks ahead or runs on the NFA, that
/// waits for the next character. A look-ahead of more than one character delays every end by the most that it
/// could read.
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
    state: ScanState,
    seam: Seam,
}

/// What the scan of a [`Stream`] carries from one chunk to the next.
#[derive(Clone)]
struct ScanState {
    scan: EndScan,
    /// The NFA's threads, if the scan needs any.
    threads: Option<Threads>,
}

impl<P: Pattern + ?Sized> Regex<P> {
    /// Starts a search for end positions in input that arrives in chunks.
    ///
    /// A look-ahead without a bound may need all the input that follows. So if a pattern from
    /// [`ofa!`](super::ofa) has one, a call of this method does not build. A plain `&Regex` with such a
    /// pattern does stream. It holds what is undecided, which may be all the input until
    /// [`finish`](Stream::finish).
    #[inline]
    #[must_use]
    #[expect(clippy::missing_panics_doc, reason = "the compiler rules it out")]
    pub fn stream(&self) -> Stream {
        const REFUSAL: &str = "a stream of ends might have to hold all its input for a look-around without a bound: bound its repeats, or use `match_stream`";
        const { assert!(!is_unstreamable::<P>(), "{}", REFUSAL) };
        let Streaming { ends, unit, context } =
            self.program().stream.expect("every pattern for bytes has a stream");
        Stream {
            ends,
            state: ScanState { scan: EndScan::new(0), threads: None },
            seam: Seam::new(unit, context, 0, self.program().match_stream),
        }
    }
}

/// The scan of a [`Stream`], with the callback of one call.
struct RegexSearch<'a, F> {
    ends: &'a Ends,
    state: &'a mut ScanState,
    on_end: F,
}

impl<F: FnMut(u64)> ChunkSearch for RegexSearch<'_, F> {
    fn drain(&mut self, input: &Input<'_>, base: u64) {
        let Self { ends, state: ScanState { scan, threads }, on_end } = self;
        let mut hits = [Hit::default(); BATCH];
        while let count @ 1.. = scan.fill(ends, input, threads, &mut hits) {
            Hit::fold(&hits[..count], (), |(), end| on_end(base + end as u64));
        }
    }

    fn shift(&mut self, dropped: usize) {
        self.state.scan.shift(dropped);
        self.state.threads.iter_mut().for_each(Threads::forget_input);
    }
}

impl Stream {
    /// Counts bytes that were never fed, so that tests can reach large offsets.
    #[cfg(feature = "__count")]
    #[doc(hidden)]
    pub fn __skip(&mut self, bytes: u64) {
        self.seam.skip(bytes);
    }

    /// Searches the next chunk. `on_end` gets offsets from the start of the stream, ascending.
    pub fn feed(&mut self, chunk: &[u8], on_end: impl FnMut(u64)) {
        self.seam.feed(chunk, &mut RegexSearch { ends: self.ends, state: &mut self.state, on_end });
    }

    /// Ends the input, and reports the matches that were waiting for that.
    pub fn finish(mut self, on_end: impl FnMut(u64)) {
        self.seam.finish(&mut RegexSearch { ends: self.ends, state: &mut self.state, on_end });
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

/// A search for the end positions of a set's patterns, in input that arrives in chunks.
///
/// The stream works as a [`Stream`] does, and each end comes with the index of its pattern.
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
    scan: SetEndScan,
    seam: Seam,
}

impl RegexSet {
    /// Starts a search for end positions in input that arrives in chunks.
    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    #[must_use]
    pub fn stream(&self) -> SetStream {
        let ends = self.program.ends;
        SetStream {
            scan: SetEndScan::new(ends),
            seam: Seam::new(ends.unit, ends.context, ends.margin, self.program.match_stream),
        }
    }
}

/// The scan of a [`SetStream`], with the callback of one call.
struct SetSearch<'a, F> {
    scan: &'a mut SetEndScan,
    on_end: F,
}

impl<F: FnMut(u64, usize)> ChunkSearch for SetSearch<'_, F> {
    fn drain(&mut self, input: &Input<'_>, base: u64) {
        while let Some(end) = self.scan.next(input) {
            (self.on_end)(base + end.at as u64, end.member);
        }
    }

    fn shift(&mut self, dropped: usize) {
        self.scan.shift(dropped);
    }
}

impl SetStream {
    /// Counts bytes that were never fed, so that tests can reach large offsets.
    #[cfg(feature = "__count")]
    #[doc(hidden)]
    pub fn __skip(&mut self, bytes: u64) {
        self.seam.skip(bytes);
    }

    /// Searches the next chunk. `on_end` gets an offset from the start of the stream, and the index of a
    /// pattern. The calls are ordered by offset and then by index.
    pub fn feed(&mut self, chunk: &[u8], on_end: impl FnMut(u64, usize)) {
        self.seam.feed(chunk, &mut SetSearch { scan: &mut self.scan, on_end });
    }

    /// Ends the input, and reports the matches that were waiting for that.
    pub fn finish(mut self, on_end: impl FnMut(u64, usize)) {
        self.seam.finish(&mut SetSearch { scan: &mut self.scan, on_end });
    }

    /// Feeds all that `reader` has, as [`Stream::read_to_end`] does. Call [`finish`](Self::finish)
    /// afterwards, unless more input follows.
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
