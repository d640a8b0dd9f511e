//! What searches of one input find out about its look-arounds.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;

#[cfg(feature = "alloc")]
use super::buffer::BitSet;

#[derive(Clone)]
pub struct Marks {
    /// The steps that it has taken to decide the look-arounds without a bound one position at a time.
    #[cfg(feature = "alloc")]
    pub(crate) steps: u64,
    /// For each of those that has been marked, a bit for each position at which its body matches.
    #[cfg(feature = "alloc")]
    pub(crate) whole: Vec<Option<BitSet<0>>>,
    /// The bytes that have been read for the groups in look-arounds.
    #[cfg(feature = "alloc")]
    pub(crate) swept: usize,
    #[cfg(feature = "alloc")]
    sweeps: Vec<Swept>,
    /// The windows in which the other look-arounds are marked. A lone search keeps none, and so needs no heap.
    #[cfg(feature = "alloc")]
    windows: Option<Vec<KeptWindows>>,
}

#[cfg(feature = "alloc")]
#[derive(Clone)]
struct KeptWindows {
    /// The address of their engine.
    owner: usize,
    words: Vec<usize>,
}

/// The start and the end of a group.
pub(crate) type Value = [usize; 2];

/// What is kept of a sweep of the whole input.
#[cfg(feature = "alloc")]
#[derive(Clone, Default)]
pub(crate) struct Swept {
    /// The address of its NFA, and the tag of its group.
    key: (usize, Option<usize>),
    /// The value of each thread at the end of each block.
    pub ends: Vec<Value>,
    /// The block that was last asked about, and the value of each start in it.
    pub block: Option<usize>,
    pub starts: Vec<Value>,
}

impl Marks {
    pub const NONE: Self = Self {
        #[cfg(feature = "alloc")]
        steps: 0,
        #[cfg(feature = "alloc")]
        whole: Vec::new(),
        #[cfg(feature = "alloc")]
        swept: 0,
        #[cfg(feature = "alloc")]
        sweeps: Vec::new(),
        #[cfg(feature = "alloc")]
        windows: None,
    };
}

#[cfg(feature = "alloc")]
impl Marks {
    /// Notes that a search has found a match, so that any further one is an iterator's.
    #[inline]
    pub(crate) fn note_match(&mut self) {
        self.windows.get_or_insert_default();
    }

    pub(crate) fn note_swept(&mut self, bytes: usize) {
        self.swept = self.swept.saturating_add(bytes);
    }

    /// It is taken out, since a sweep may need those of the look-arounds inside it.
    pub(crate) fn take_swept(&mut self, key: (usize, Option<usize>)) -> Swept {
        let known = self.sweeps.iter().position(|it| it.key == key);
        known.map_or(Swept { key, ..Swept::default() }, |index| self.sweeps.swap_remove(index))
    }

    pub(crate) fn keep_swept(&mut self, swept: Swept) {
        self.sweeps.push(swept);
    }

    pub(crate) fn restore_windows(&self, owner: usize, words: &mut [usize]) {
        if let Some(kept) = self.windows.iter().flatten().find(|it| it.owner == owner) {
            words.copy_from_slice(&kept.words);
        }
    }

    pub(crate) fn keep_windows(&mut self, owner: usize, words: &[usize]) {
        let Some(all) = &mut self.windows else { return };
        match all.iter_mut().find(|it| it.owner == owner) {
            Some(kept) => kept.words.copy_from_slice(words),
            None if words.iter().any(|&word| word != 0) => {
                all.push(KeptWindows { owner, words: words.to_vec() });
            }
            None => {}
        }
    }
}

#[cfg(not(feature = "alloc"))]
#[expect(clippy::unused_self)]
impl Marks {
    pub(crate) fn note_match(&mut self) {}
    pub(crate) fn note_swept(&mut self, _: usize) {}
    pub(crate) fn restore_windows(&self, _: usize, _: &mut [usize]) {}
    pub(crate) fn keep_windows(&mut self, _: usize, _: &[usize]) {}
}
