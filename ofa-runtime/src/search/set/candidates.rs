//! Turns the keys in the input into *candidates*: a member, with the place where it might match.
//!
//! A key gives a candidate for each member that has it. A member with no key gets one candidate for each
//! segment of input. `block` makes candidates too, for searches that can take neighbouring keys together.

use ofa_common::keys::List;

use super::index::Index;
use super::key_reader::{KeyHit, KeyReader};
use super::member::Location;
use crate::base::work::{self, Strategy};

/// A member that might match, and where.
#[derive(Clone, Copy)]
pub(super) struct Candidate {
    pub member: usize,
    pub location: Location,
}

/// Gives the candidates of the input one by one, a segment at a time. Each member's candidates are in order.
#[derive(Clone)]
pub(super) struct CandidateReader {
    pub keys: KeyReader,
    /// The end of the current segment.
    pub limit: usize,
    /// The members at `location` that have yet to be given.
    entries: List,
    location: Location,
}

impl CandidateReader {
    /// A reader whose first segment is the empty one at `at`.
    pub fn new(index: &Index, at: usize) -> Self {
        let keys = KeyReader::new(index, at);
        Self {
            keys,
            limit: at,
            entries: List::EMPTY,
            location: Location::Starts { first: at, last: at },
        }
    }

    /// Moves on to the segment up to `limit`, in which each of the `keyless` members is a candidate at every
    /// start. The previous segment must have no candidate left.
    pub fn extend(&mut self, limit: usize, keyless: List) {
        self.location = Location::Starts { first: self.limit, last: limit };
        self.entries = keyless;
        self.limit = limit;
    }

    /// Every candidate for a window or a start before this position has been given.
    #[inline]
    pub fn position(&self) -> usize {
        match self.location {
            _ if self.entries.is_empty() => self.keys.position(),
            Location::KeyWindows { first, .. } | Location::Starts { first, .. } => first,
        }
    }

    /// The next candidate of the segment.
    #[cfg(feature = "alloc")]
    pub fn next(&mut self, index: &Index, bytes: &[u8]) -> Option<Candidate> {
        while self.entries.is_empty() {
            self.read_key(index, bytes)?;
        }
        self.next_at_location(index)
    }

    /// Moves on to the next key of the segment, if there is one. The current location must have no candidate
    /// left.
    pub fn read_key(&mut self, index: &Index, bytes: &[u8]) -> Option<()> {
        let KeyHit { key, at } = self.keys.next(index, bytes, self.limit)?;
        work::run(Strategy::Keyed);
        self.entries = key.entries;
        self.location = Location::KeyWindows { first: at, last: at };
        Some(())
    }

    /// The next candidate at the current location. This reads no input.
    pub fn next_at_location(&mut self, index: &Index) -> Option<Candidate> {
        if self.entries.is_empty() {
            return None;
        }
        let member = index.entry(self.entries.start).member as usize;
        self.entries.start += 1;
        Some(Candidate { member, location: self.location })
    }
}
