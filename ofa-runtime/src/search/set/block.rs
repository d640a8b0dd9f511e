//! The keys in a short stretch of input, and the members that they call for.

use ofa_common::keys::{Entry, List};

use super::index::{Call, Index, KeyReader, Sighting};
use super::member::Cue;
use crate::base::work::{self, Strategy};

/// The keys of a block lie within about so many bytes.
pub(super) const BLOCK: usize = 512;
/// A block ends early rather than have more lists than this.
const LISTS: usize = 32;

/// The entries of a key that are left, and its first and its last window, from the block's first on.
#[derive(Clone, Copy, Default)]
struct Pending {
    entries: List,
    first: u32,
    last: u32,
}

#[derive(Clone, Copy)]
pub(super) enum Order {
    ByMember,
    AsFound,
}

pub(super) struct Block {
    /// The position of its first key.
    origin: usize,
    /// The keys, by their first occurrence.
    lists: [Pending; LISTS],
    len: usize,
    /// How many have no member left, for [`Order::AsFound`].
    done: usize,
    /// The conditions that its keys meet.
    pub met: u64,
}

impl Block {
    #[inline]
    pub fn new() -> Self {
        Self { origin: 0, lists: [Pending::default(); _], len: 0, done: 0, met: 0 }
    }

    /// Takes a key, and those that follow it closely before `limit`.
    #[inline(never)]
    #[expect(clippy::cast_possible_truncation, reason = "a block is short")]
    pub fn read(
        &mut self,
        index: &Index,
        bytes: &[u8],
        reader: &mut KeyReader,
        first: Sighting,
        limit: usize,
    ) {
        self.origin = first.at;
        let limit = limit.min(first.at + BLOCK);
        let mut next = Some(first);
        while let Some(Sighting { key, at }) = next {
            let offset = (at - self.origin) as u32;
            self.met |= key.met;
            let is_same = |list: &&mut Pending| list.entries.end == key.entries.end;
            if key.entries.is_empty() {
                // It is only a condition.
            } else if let Some(list) = self.lists[..self.len].iter_mut().find(is_same) {
                list.last = offset;
            } else {
                self.lists[self.len] =
                    Pending { entries: key.entries, first: offset, last: offset };
                self.len += 1;
            }
            next = if self.len < LISTS { reader.next_inline(index, bytes, limit) } else { None };
        }
    }

    /// The next call in an order, if its member is below `bound`. The cues of one member ascend in either order.
    #[inline]
    pub fn next(&mut self, index: &Index, order: Order, bound: usize) -> Option<Call> {
        let (member, place) = match order {
            Order::ByMember => {
                (0..self.len).filter_map(|it| Some((self.head(index, it)?, it))).min()?
            }
            Order::AsFound => loop {
                if self.done == self.len {
                    return None;
                } else if let Some(member) = self.head(index, self.done) {
                    break (member, self.done);
                }
                self.done += 1;
            },
        };
        if member >= bound {
            return None;
        }
        work::run(Strategy::Keyed);
        let key = &mut self.lists[place];
        key.entries.start += 1;
        let [first, last] = [key.first, key.last].map(|offset| self.origin + offset as usize);
        Some(Call { member, cue: Cue::Keys { first, last } })
    }

    /// The first member that is left in this place, and whose conditions are met.
    #[inline]
    fn head(&mut self, index: &Index, place: usize) -> Option<usize> {
        let entries = &mut self.lists[place].entries;
        while !entries.is_empty() {
            let Entry { needs, member } = index.entry(entries.start);
            if needs & !self.met == 0 {
                return Some(member as usize);
            }
            work::run(Strategy::Unmet);
            entries.start += 1;
        }
        None
    }
}
