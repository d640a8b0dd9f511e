//! Which members of a set a match belongs to.
//!
//! A cell has no room for them. So each transition that accepts has a record of its own in the cache, whose
//! key is the place of its cell, and whose value is a count and that many members.

use super::cache::{self, Cache, Key, MEMBERS_KEY, Refusal, Writer};
use super::session::Retry;
use super::transition::Transition;

/// The members that a step of the NFA has accepted. For a lone pattern it has no room, and stays empty.
pub(super) struct Members<'a> {
    pub room: &'a mut [usize],
    pub len: usize,
}

fn key(place: usize) -> [usize; 2] {
    [MEMBERS_KEY | place & !Transition::IN_QUESTION, 0]
}

impl Members<'_> {
    pub fn push(&mut self, member: usize) {
        if let Some(free) = self.room.get_mut(self.len) {
            *free = member;
            self.len += 1;
        }
    }

    /// Adds these members to the cache, as those of the cell at this place.
    pub fn store(&self, writer: &Writer<'_>, place: usize) -> Result<(), Refusal> {
        let key = key(place);
        let value = [self.len].into_iter().chain(self.room[..self.len].iter().copied());
        writer.add(Key::new(&key), 1 + self.len, value).map(|_| ())
    }

    /// Visits the members of the cell at this place. Those of a cell that is not in the cache are in this list.
    /// If it fails, what was visited may be any numbers at all.
    #[inline]
    pub fn for_each(
        &self,
        cache: &Cache,
        place: usize,
        mut visit: impl FnMut(usize),
    ) -> Result<(), Retry> {
        if place == Transition::NO_PLACE {
            self.room[..self.len].iter().copied().for_each(visit);
            return Ok(());
        }
        let key = key(place);
        Cache::acquire();
        let record = cache.pair_table().find(cache::hash(&key), key[0], key[1]);
        let (len, members) = record.and_then(<[_]>::split_first).ok_or(Retry::CacheEmptied)?;
        members.iter().take(cache::read(len)).for_each(|member| visit(cache::read(member)));
        if cache.is_current() { Ok(()) } else { Err(Retry::CacheEmptied) }
    }
}
