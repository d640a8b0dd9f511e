//! Why a stream of matches takes no more input.

use alloc::vec::Vec;
use core::fmt;

/// Why a stream has refused a chunk. The stream takes none of that chunk, and stays as it was.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FeedError {
    /// The stream's pieces have been taken, and it still holds more than its limit.
    Limit(LimitError),
    /// The input has been ended with `finish`.
    Finished,
}

impl fmt::Display for FeedError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Limit(error) => error.fmt(f),
            Self::Finished => f.write_str("the stream is finished: take a new one for each input"),
        }
    }
}

impl core::error::Error for FeedError {}

/// The error of a stream that holds more undecided input than its limit allows.
#[derive(Clone, PartialEq, Eq)]
pub struct LimitError {
    pub(super) offset: u64,
    pub(super) limit: usize,
    pub(super) held: Vec<u8>,
}

impl LimitError {
    /// Where in the stream the undecided match would start. All input before that has been given out.
    #[must_use]
    pub fn offset(&self) -> u64 {
        self.offset
    }

    /// All the input that the stream has taken from [`offset`](Self::offset) on.
    #[must_use]
    pub fn held(&self) -> &[u8] {
        &self.held
    }
}

impl fmt::Display for LimitError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { offset, limit, .. } = self;
        write!(
            f,
            "a match at byte {offset} is still undecided after the stream's limit of {limit} bytes"
        )
    }
}

/// The held bytes are left out, since they may be many, and secret.
impl fmt::Debug for LimitError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("LimitError")
            .field("offset", &self.offset)
            .field("limit", &self.limit)
            .finish_non_exhaustive()
    }
}

impl core::error::Error for LimitError {}
