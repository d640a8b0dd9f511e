//! Searches in input that arrives in chunks.
//!
//! A stream has to give the same results however its input is split. A start is *open* if more input could
//! change what matches there. Before the first open start, the ordinary searches give the same on the input
//! so far as they would on all of it. So a stream of matches has no matcher of its own. It runs an ordinary
//! iterator, and holds that back at the *frontier*: the first open start that the iterator would come to.
//!
//! The buffers are in the `ofa` crate, in `src/bytes/`. Positions here count from the first byte that is
//! still kept, and each `shift` method adjusts them when the caller drops bytes from the front.
//!
//! # Map
//!
//! | Module | Job |
//! |---|---|
//! | `matches` | [`Search`], the state of a stream of matches, which keeps the frontier |
//! | `iterator` | [`Matches`], the ordinary iterator of a pattern or of a set, as a stream uses it |
//! | `cut` | Finds a position near the end of the input before which no start is open |
//! | `open_start` | Finds the first open start exactly, by trying the NFA at each start |
//! | `far_context` | The input that has to be kept for look-behinds without a bound |
//! | `horizon` | How far a stream of *ends* can scan, if a look-around has no bound |
//!
//! A stream of ends needs nothing else from here, since the scans of `search/ends.rs` can pause and resume.
//!
//! # One chunk of a stream of matches
//!
//! 1. `feed` appends the chunk to the buffer, and calls [`Search::grow`]. If the last chunk left a try of the
//!    NFA open, that try reads the new bytes. While it stays open, nothing else is done. Nor is it while
//!    look-arounds would read much more again than is new: see `far_context`.
//! 2. Otherwise `grow` finds a cheap *bound*, before which no start is open, and takes that as the frontier
//!    for now. It comes from the length of the longest match, from a large set's index, or from a `cut`. For
//!    most patterns it lies within the last line.
//! 3. `next_piece` calls [`Search::next`], which runs the ordinary iterator on the buffer. A match that
//!    starts before the frontier is final, and is given out.
//! 4. Once the iterator has no more matches before the bound, `open_start` tries the starts from there on
//!    until one is open. The frontier moves up to that start, and the matches before it are given out too.
//! 5. `next` then gives `None`. The caller gives out the text up to [`Search::decided`], and may drop it
//!    apart from some context. The open try is kept for step 1.
//!
//! At the end of the input, [`Search::finish`] moves the frontier past the last byte, since no start is open
//! any more.

mod cut;
mod far_context;
pub mod horizon;
mod iterator;
mod matches;
mod open_start;

pub use self::iterator::{Groups, Matches};
pub use self::matches::Search;
