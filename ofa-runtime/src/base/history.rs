//! Every position that a tag has had in one match.
//!
//! A *listed* tag does not hold a position, but the index of an entry. That has the position, and what the tag held
//! before. Entries are never changed during a search, so whatever copies or restores a tag keeps its whole past.
//!
//! The entries follow the tags in one slice, whose last slot counts the slots that were asked for.

use core::ops::Range;

use super::anchored::Slot;

pub struct History<'a> {
    /// The index of the first entry in the whole slice.
    base: usize,
    entries: &'a mut [Slot],
    len: &'a mut Slot,
}

impl<'a> History<'a> {
    /// Splits `slots` into so many tags and an empty history.
    ///
    /// # Panics
    ///
    /// If there is no room for the count.
    #[inline]
    pub fn after(tags: usize, slots: &'a mut [Slot]) -> (&'a mut [Slot], Self) {
        let (own, rest) = slots.split_at_mut(tags);
        let (len, entries) = rest.split_last_mut().expect("the last slot is the count");
        *len = Slot(0);
        (own, Self { base: tags, entries, len })
    }

    /// The next value of a listed tag. Once there is no room, entries are only counted.
    #[inline]
    pub fn add(&mut self, before: Slot, at: usize) -> Slot {
        let index = self.len.0;
        self.len.0 += 2;
        if let Some(entry) = self.entries.get_mut(index..index + 2) {
            entry.copy_from_slice(&[Slot(at), before]);
        }
        Slot(self.base + index)
    }
}

/// How long `slots` would have had to be, to hold so many tags and their whole history.
#[inline]
#[cfg(feature = "derive")]
pub(crate) fn slots_needed(tags: usize, slots: &[Slot]) -> usize {
    tags + slots[slots.len() - 1].0 + 1
}

/// Turns the list of a tag round, so that it holds its first entry, and each entry the next.
#[inline]
#[cfg(feature = "derive")]
pub(crate) fn put_in_order(slots: &mut [Slot], tag: usize) {
    let mut later = Slot::UNSET;
    let mut entry = slots[tag];
    while let Some(index) = entry.get() {
        entry = core::mem::replace(&mut slots[index + 1], later);
        later = Slot(index);
    }
    slots[tag] = later;
}

/// The spans that some groups have taken, by their starts. Their lists have been put in order.
#[derive(Clone)]
pub struct Repetitions<'a, const N: usize> {
    slots: &'a [Slot],
    /// For each group, the entries of its next start and end.
    next: [[Slot; 2]; N],
}

impl<'a, const N: usize> Repetitions<'a, N> {
    #[inline]
    #[must_use]
    pub fn new(slots: &'a [Slot], groups: [usize; N]) -> Self {
        Self { slots, next: groups.map(|group| slots.as_chunks().0[group - 1]) }
    }
}

impl<const N: usize> Iterator for Repetitions<'_, N> {
    type Item = Range<usize>;

    #[inline]
    fn next(&mut self) -> Option<Range<usize>> {
        let slots = self.slots;
        let span = |[start, end]: [Slot; 2]| slots[start.0].0..slots[end.0].0;
        let left = self.next.iter_mut().filter(|[_, end]| *end != Slot::UNSET);
        let entries = left.min_by_key(|entries| (span(**entries).start, span(**entries).end))?;
        Some(span(core::mem::replace(entries, entries.map(|entry| slots[entry.0 + 1]))))
    }
}
