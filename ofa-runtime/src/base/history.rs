//! Records every position that a tag has had in one match, so that a repeated group can give all its spans.
//!
//! A *listed* tag does not hold a position, but the index of an entry in a linked list. The entry has the
//! position, and what the tag held before. Entries are never changed during a search, so whatever copies or
//! restores a tag keeps its whole past.
//!
//! One slice holds the tags, then the entries, and last a count of the slots that entries have asked for.

use core::ops::Range;

use super::anchored::Slot;

/// An entry is a position, and then the link to the neighbouring entry of its list.
const ENTRY_SLOTS: usize = 2;

/// The room for the entries of all listed tags.
pub struct History<'a> {
    /// The index of the first entry in the whole slice.
    base: usize,
    entries: &'a mut [Slot],
    /// How many slots the entries need, which may be more than there are.
    len: &'a mut Slot,
}

impl<'a> History<'a> {
    /// Splits `slots` into its first `tags` slots and an empty history.
    ///
    /// # Panics
    ///
    /// If there is no room for the count.
    pub fn after(tags: usize, slots: &'a mut [Slot]) -> (&'a mut [Slot], Self) {
        let (own, rest) = slots.split_at_mut(tags);
        let (len, entries) = rest.split_last_mut().expect("the last slot is the count");
        *len = Slot(0);
        (own, Self { base: tags, entries, len })
    }

    /// Records that a listed tag which held `before` is set at `at`, and gives its new value. Once there is
    /// no room, entries are only counted.
    pub fn add(&mut self, before: Slot, at: usize) -> Slot {
        let index = self.len.0;
        self.len.0 += ENTRY_SLOTS;
        if let Some(entry) = self.entries.get_mut(index..index + ENTRY_SLOTS) {
            entry.copy_from_slice(&[Slot(at), before]);
        }
        Slot(self.base + index)
    }
}

/// How long `slots` would have had to be, to hold `tags` tags and their whole history.
#[cfg(feature = "derive")]
pub(crate) fn slots_needed(tags: usize, slots: &[Slot]) -> usize {
    tags + slots[slots.len() - 1].0 + 1
}

/// Reverses the list of a tag, so that the tag holds its first entry, and each entry links to the next.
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

/// Iterates over all the spans that some groups have taken, in the order of their starts. The lists of
/// their tags must have been through `put_in_order`.
#[derive(Clone)]
pub struct Repetitions<'a, const N: usize> {
    slots: &'a [Slot],
    /// For each group, the entries of its next start and end.
    next: [[Slot; 2]; N],
}

impl<'a, const N: usize> Repetitions<'a, N> {
    #[must_use]
    pub fn new(slots: &'a [Slot], groups: [usize; N]) -> Self {
        Self { slots, next: groups.map(|group| slots.as_chunks().0[group - 1]) }
    }
}

impl<const N: usize> Iterator for Repetitions<'_, N> {
    type Item = Range<usize>;

    fn next(&mut self) -> Option<Range<usize>> {
        let slots = self.slots;
        let span = |[start, end]: [Slot; 2]| slots[start.0].0..slots[end.0].0;
        let unfinished = self.next.iter_mut().filter(|[_, end]| *end != Slot::UNSET);
        let earliest =
            unfinished.min_by_key(|entries| (span(**entries).start, span(**entries).end))?;
        let following = earliest.map(|entry| slots[entry.0 + 1]);
        Some(span(core::mem::replace(earliest, following)))
    }
}
