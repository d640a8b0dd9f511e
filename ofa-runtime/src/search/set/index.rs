//! From the literals in a block of input to the members that could match.
//!
//! Most members have *keys*: atoms of which every match holds one. A member is only run where one of
//! them occurs, so a search costs what the input calls for, whatever the size of the set. Other atoms
//! that every match holds are its *conditions*, which count where the block is all of the input.

use core::ops::Range;

use ofa_format::literals::{ATOM_BYTES, Entry, Meaning};

use super::member::{Cue, Member};
use crate::base::work::{self, Strategy};
use crate::engine::literals::{Literals, Reader};

/// Most bytes in a block.
pub(super) const BLOCK: usize = 512;
/// A block ends early rather than have more keys than this.
const KEYS: usize = 32;
const MOST_LISTS: usize = 3;

/// Some entries, whose members ascend.
pub(super) type List = [u32; 2];

pub struct Index {
    pub members: &'static [Member],
    pub literals: Literals,
    /// A [`Meaning`] for each atom.
    pub meanings: &'static [u8],
    pub entries: &'static [u8],
    /// The members that have no keys.
    pub always: List,
    /// How far from the start of a match its key ends at most, but for the members that are `far`:
    /// those that are floating, and those that are anchored.
    pub horizon: usize,
    pub far: [List; 2],
    /// Those with a look-ahead that has no bound.
    pub peeking: List,
    /// Those that are anchored, unless one has a long look-around.
    pub anchored: Option<List>,
    /// The lowest that is floating, or else their number.
    pub first_floating: usize,
}

/// The entries of a key that are left, and where its first and its last occurrence end in the block.
#[derive(Clone, Copy, Default)]
struct Key {
    next: u32,
    end: u32,
    first: u16,
    last: u16,
}

#[derive(Clone, Copy)]
pub(super) enum Order {
    ByMember,
    /// The lists come first, as a member with no key is the likeliest to match early.
    AsFound,
}

/// The keys in a stretch of input, by their first occurrence.
pub(super) struct Block {
    pub span: Range<usize>,
    keys: [Key; KEYS + MOST_LISTS],
    /// So many are keys, and the rest up to `len` are lists.
    found: usize,
    len: usize,
    /// How many have no member left, for [`Order::AsFound`].
    done: usize,
    /// The conditions that are not met.
    unmet: u64,
}

impl Index {
    #[inline]
    fn entry(&self, index: u32) -> Entry {
        Entry::decode(&self.entries.as_chunks().0[index as usize])
    }

    #[inline]
    pub(super) fn members_of(&self, [start, end]: List) -> impl Iterator<Item = usize> {
        (start..end).map(|index| self.entry(index).member as usize)
    }
}

impl Block {
    #[inline]
    pub fn new() -> Self {
        Self { span: 0..0, keys: [Key::default(); _], found: 0, len: 0, done: 0, unmet: 0 }
    }

    /// Becomes the block from `start` to the end of `bytes`, or less. `reader` has gone on from there to
    /// where one of the `buckets` may end. `is_all` says whether that is all the input.
    #[inline(never)]
    #[expect(clippy::cast_possible_truncation, reason = "a block is short")]
    pub fn read(
        &mut self,
        index: &Index,
        (bytes, start, is_all): (&[u8], usize, bool),
        reader: &mut Reader,
        mut buckets: u8,
    ) {
        let (mut count, mut met) = (0, 0);
        while buckets != 0 {
            let offset = (reader.at - start) as u16;
            index.literals.confirm(&bytes[..reader.at], buckets, |atom| {
                let meaning = Meaning::decode(&index.meanings.as_chunks().0[atom]);
                let [next, end] = meaning.entries;
                met |= meaning.met;
                if next == end {
                    return;
                }
                if let Some(key) = self.keys[..count].iter_mut().find(|key| key.end == end) {
                    key.last = offset;
                } else {
                    self.keys[count] = Key { next, end, first: offset, last: offset };
                    count += 1;
                }
            });
            buckets =
                if count + ATOM_BYTES <= KEYS { index.literals.next(bytes, reader) } else { 0 };
        }
        (self.span, self.found, self.len, self.done) = (start..reader.at, count, count, 0);
        self.unmet = if is_all && reader.at == bytes.len() { !met } else { 0 };
    }

    /// Calls for these members at every start of the block.
    #[inline]
    pub fn add(&mut self, [next, end]: List) {
        self.keys[self.len] = Key { next, end, ..Key::default() };
        self.len += usize::from(next < end);
    }

    /// The next member that is called for, in an order. The cues of one member's keys ascend in either.
    #[inline]
    pub fn next(&mut self, index: &Index, order: Order) -> Option<(usize, Cue)> {
        let (member, place) = match order {
            Order::ByMember => {
                (0..self.len).filter_map(|it| Some((self.head(index, it)?, it))).min()?
            }
            Order::AsFound => loop {
                let lists = self.len - self.found;
                let place = self.done.checked_sub(lists).unwrap_or(self.found + self.done);
                if self.done == self.len {
                    return None;
                } else if let Some(member) = self.head(index, place) {
                    break (member, place);
                }
                self.done += 1;
            },
        };
        let (key, Range { start, end }) = (&mut self.keys[place], &self.span);
        key.next += 1;
        let cue = if place < self.found {
            work::run(Strategy::Keyed);
            Cue::Keys(start + usize::from(key.first), start + usize::from(key.last))
        } else {
            Cue::Starts(*start, *end)
        };
        Some((member as usize, cue))
    }

    /// The first member that is left in this place, and whose conditions are met.
    #[inline]
    fn head(&mut self, index: &Index, place: usize) -> Option<u32> {
        let key = &mut self.keys[place];
        while key.next < key.end {
            let Entry { needs, member } = index.entry(key.next);
            if needs & self.unmet == 0 {
                return Some(member);
            }
            work::run(Strategy::Unmet);
            key.next += 1;
        }
        None
    }
}
