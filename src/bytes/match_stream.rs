//! Finds matches in input that arrives in chunks, with no I/O.

use core::fmt;

use ofa_runtime::search::set::SetSpans;
use ofa_runtime::search::spans::Spans;

use super::api::public::{Regex, RegexSet};
use super::match_buffer::{MatchBuffer, Piece};
use super::stream_error::FeedError;
use crate::pattern::Pattern;

/// Cuts input that arrives in chunks into matches and the text between them.
///
/// The matches are those of [`Regex::captures_iter`] on the whole input, wherever the chunks are cut. The
/// stream holds only what may still belong to a match, and does no I/O of its own. See
/// [the manual](crate::manual::streams).
///
/// ```
/// use ofa::bytes::Piece;
///
/// let mut stream = ofa::bytes::regex!(r"id=(\d+)").match_stream();
/// stream.feed(b"a id=12")?;
/// assert!(matches!(stream.next_piece(), Some(Piece::Text(b"a "))));
/// assert!(stream.next_piece().is_none());
/// assert_eq!((stream.decided(), stream.held()), (2, &b"id=12"[..]));
///
/// stream.feed(b"3;")?;
/// let Some(Piece::Match { offset, captures, .. }) = stream.next_piece() else { panic!() };
/// assert_eq!((offset, &captures[1]), (2, &b"123"[..]));
/// # Ok::<(), ofa::bytes::FeedError>(())
/// ```
pub struct MatchStream(pub(super) MatchBuffer<Spans>);

/// Cuts input that arrives in chunks into the matches of a set and the text between them.
///
/// The matches are those of [`RegexSet::captures_iter`] on the whole input. See [`MatchStream`] for an
/// example.
pub struct SetMatchStream(pub(super) MatchBuffer<SetSpans>);

impl<P: Pattern + ?Sized> Regex<P> {
    /// Starts a search for matches in input that arrives in chunks.
    #[inline]
    #[must_use]
    pub fn match_stream(&self) -> MatchStream {
        MatchStream(MatchBuffer::new(self.program()))
    }
}

impl RegexSet {
    /// Starts a search for matches in input that arrives in chunks.
    #[inline]
    #[must_use]
    pub fn match_stream(&self) -> SetMatchStream {
        SetMatchStream(MatchBuffer::new(self.program))
    }
}

/// Implements the methods of the streams for a regex and for a set, which are alike.
macro_rules! match_streams {
    ($($stream:ident),*) => {$(
        impl $stream {
            /// Sets the most undecided bytes that the stream may hold and still take another chunk. The
            /// default is 16 MiB.
            #[must_use]
            pub fn with_limit(mut self, bytes: usize) -> Self {
                self.0.limit = bytes;
                self
            }

            /// Takes the next chunk. Then call [`next_piece`](Self::next_piece) until that gives `None`.
            ///
            /// # Errors
            ///
            /// If the stream holds more than its limit, or is finished.
            pub fn feed(&mut self, chunk: &[u8]) -> Result<(), FeedError> {
                if self.0.is_finished {
                    return Err(FeedError::Finished);
                }
                self.0.check_limit().map_err(FeedError::Limit)?;
                self.0.reserve(chunk.len()).copy_from_slice(chunk);
                self.0.commit(chunk.len());
                Ok(())
            }

            /// Ends the input, so that [`next_piece`](Self::next_piece) gives all that is held.
            pub fn finish(&mut self) {
                self.0.finish();
            }

            /// The next piece that no further input can change.
            pub fn next_piece(&mut self) -> Option<Piece<'_>> {
                self.0.next_piece()
            }

            /// The offset up to which the input has been given out in pieces.
            ///
            /// Once `next_piece` has returned `None`, this is the end of all that no further input can
            /// change.
            #[must_use]
            pub fn decided(&self) -> u64 {
                self.0.decided()
            }

            /// The input that has not been given out, from [`decided`](Self::decided) on.
            ///
            /// Once `next_piece` has returned `None`, more input could still make a match start at its first
            /// byte.
            #[must_use]
            pub fn held(&self) -> &[u8] {
                self.0.rest()
            }

            /// Counts bytes that were never fed, so that tests can reach large offsets.
            #[cfg(feature = "__count")]
            #[doc(hidden)]
            pub fn __skip(&mut self, bytes: u64) {
                self.0.skip(bytes);
            }
        }

        impl fmt::Debug for $stream {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.debug_struct(stringify!($stream))
                    .field("decided", &self.decided())
                    .field("held", &self.held().len())
                    .finish_non_exhaustive()
            }
        }
    )*};
}

match_streams!(MatchStream, SetMatchStream);
