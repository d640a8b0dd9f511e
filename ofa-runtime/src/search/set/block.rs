//! Gathers the keys in a short segment of input, and gives their members as candidates.
//!
//! Taking the keys together has three uses. A key that occurs several times runs its members only once. The
//! members can be run lowest first, which lets `first` pass over most of them. And on short input, all the
//! conditions have been seen before any member runs.

use ofa_common::keys::{Entry, List};

use super::candidates::Candidate;
use super::index::Index;
use super::key_reader::{KeyHit, KeyReader};
use super::member::Location;
use crate::base::work::{self, Strategy};

/// The keys of a block lie within about so many bytes.
pub(super) const BLOCK: usize = 512;
/// A block ends early once it has so many distinct keys.
const MOST_KEYS: usize = 32;

/// A key that occurs in a block, once or more.
#[derive(Clone, Copy, Default)]
struct BlockKey {
    /// The members of the key that have yet to be given.
    entries: List,
    /// The offset of the key's first window from the block's origin.
    first: u32,
    /// The offset of the key's last window from the block's origin.
    last: u32,
}

/// The order in which a block gives its candidates.
#[derive(Clone, Copy)]
pub(super) enum Order {
    /// The lowest member first.
    ByMember,
    /// Key by key, in the order of their first occurrences.
    AsFound,
}

/// The distinct keys in a short segment of input.
pub(super) struct Block {
    /// The position of the first window.
    origin: usize,
    /// The first `len` of these are the keys, in the order of their first occurrences.
    keys: [BlockKey; MOST_KEYS],
    len: usize,
    /// For [`Order::AsFound`], how many keys have no member left.
    done: usize,
    /// A bit for each condition that has been seen.
    pub conditions_met: u64,
}

impl Block {
    pub fn new() -> Self {
        Self { origin: 0, keys: [BlockKey::default(); _], len: 0, done: 0, conditions_met: 0 }
    }

    /// Fills the block with the key `first`, and with those that follow it closely before `limit`.
    #[inline(never)]
    #[expect(clippy::cast_possible_truncation, reason = "a block is short")]
    pub fn read(
        &mut self,
        index: &Index,
        bytes: &[u8],
        reader: &mut KeyReader,
        first: KeyHit,
        limit: usize,
    ) {
        self.origin = first.at;
        let limit = limit.min(first.at + BLOCK);
        let mut next = Some(first);
        while let Some(KeyHit { key, at }) = next {
            let offset = (at - self.origin) as u32;
            self.conditions_met |= key.met;
            let is_same = |known: &&mut BlockKey| known.entries.end == key.entries.end;
            if key.entries.is_empty() {
                // This key has no members. It is only there as a condition.
            } else if let Some(known) = self.keys[..self.len].iter_mut().find(is_same) {
                known.last = offset;
            } else {
                self.keys[self.len] =
                    BlockKey { entries: key.entries, first: offset, last: offset };
                self.len += 1;
            }
            next =
                if self.len < MOST_KEYS { reader.next_inline(index, bytes, limit) } else { None };
        }
    }

    /// The next candidate in `order`, if its member is below `bound`. In either order, the candidates of one
    /// member come from left to right.
    pub fn next(&mut self, index: &Index, order: Order, bound: usize) -> Option<Candidate> {
        let (member, place) = match order {
            Order::ByMember => (0..self.len)
                .filter_map(|place| Some((self.next_member_of(index, place)?, place)))
                .min()?,
            Order::AsFound => loop {
                if self.done == self.len {
                    return None;
                } else if let Some(member) = self.next_member_of(index, self.done) {
                    break (member, self.done);
                }
                self.done += 1;
            },
        };
        if member >= bound {
            return None;
        }
        work::run(Strategy::Keyed);
        let key = &mut self.keys[place];
        key.entries.start += 1;
        let first = self.origin + key.first as usize;
        let last = self.origin + key.last as usize;
        Some(Candidate { member, location: Location::KeyWindows { first, last } })
    }

    /// The next member of the key in this `place`. Members whose conditions are not met are dropped on the way.
    fn next_member_of(&mut self, index: &Index, place: usize) -> Option<usize> {
        let entries = &mut self.keys[place].entries;
        while !entries.is_empty() {
            let Entry { needs, member } = index.entry(entries.start);
            if needs & !self.conditions_met == 0 {
                return Some(member as usize);
            }
            work::run(Strategy::Unmet);
            entries.start += 1;
        }
        None
    }
}
