//! Which members of a set a match belongs to. A transition that accepts has them in a record of the cache.

use super::cache::{self, Cache, Refusal, Writer};
use super::session::Failure;
use super::state::Cell;

/// Sets the key of such a record apart from those of states, letters and links.
const KEY: usize = 1 << 28;
/// It stands for the place of a cell in a cache that has since been emptied. No cell has it.
pub(super) const STALE_PLACE: usize = 1;

/// A list of members. It has no room if the NFA names none.
pub(super) struct Names<'a> {
    pub room: &'a mut [usize],
    pub len: usize,
}

#[inline]
fn key(place: usize) -> [usize; 2] {
    [KEY | place & !(Cell::ASKS as usize), 0]
}

impl Names<'_> {
    #[inline]
    pub fn push(&mut self, member: usize) {
        if let Some(free) = self.room.get_mut(self.len) {
            *free = member;
            self.len += 1;
        }
    }

    /// Adds the record for the cell at this place.
    pub fn store(&self, writer: &Writer<'_>, place: usize) -> Result<(), Refusal> {
        let key = key(place);
        let value = [self.len].into_iter().chain(self.room[..self.len].iter().copied());
        writer.add((cache::hash(&key), &key), 1 + self.len, value).map(|_| ())
    }

    /// Gives the members of the cell at this place, or with 0 the list's own. It then says whether they were right.
    #[inline]
    pub fn each(
        &self,
        cache: &Cache,
        place: usize,
        mut visit: impl FnMut(usize),
    ) -> Result<(), Failure> {
        if place == 0 {
            self.room[..self.len].iter().copied().for_each(visit);
            return Ok(());
        }
        let key = key(place);
        Cache::acquire();
        let record = cache.pairs().find(cache::hash(&key), key);
        let (len, members) = record.and_then(<[_]>::split_first).ok_or(Failure::Void)?;
        members.iter().take(cache::read(len)).for_each(|member| visit(cache::read(member)));
        if cache.is_current() { Ok(()) } else { Err(Failure::Void) }
    }
}
