//! What the searches of one input have found out about its look-arounds.
//!
//! Deciding a look-around anew at each position can take quadratic time. So the lazy DFA may *mark* all the
//! positions at which its body matches, in one pass. It may also *sweep* the whole input backwards for the
//! groups inside one. An iterator keeps these results here, so that its later searches need not repeat the
//! work. Without a heap, nothing is kept.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;

#[cfg(feature = "alloc")]
use super::buffer::BitSet;

/// The results about look-arounds that outlast one search. They hold for one input only.
#[derive(Clone)]
pub struct Marks {
    /// The steps that have been spent on deciding unbounded look-arounds one position at a time.
    #[cfg(feature = "alloc")]
    pub(crate) steps: u64,
    /// For each unbounded look-around that has been marked, a bit for each position at which its body
    /// matches.
    #[cfg(feature = "alloc")]
    pub(crate) whole: Vec<Option<BitSet<0>>>,
    /// How many bytes have been read to find the groups in look-arounds.
    #[cfg(feature = "alloc")]
    pub(crate) swept: usize,
    /// The sweeps of the whole input that have been made.
    #[cfg(feature = "alloc")]
    sweeps: Vec<Swept>,
    /// The windows in which the bounded look-arounds are marked. It is `None` until the first match, so
    /// that a lone search needs no heap.
    #[cfg(feature = "alloc")]
    windows: Option<Vec<KeptWindows>>,
}

/// A copy of the memory in which one engine marks its bounded look-arounds.
#[cfg(feature = "alloc")]
#[derive(Clone)]
struct KeptWindows {
    /// The address of the engine.
    owner: usize,
    words: Vec<usize>,
}

/// The start and the end of a group.
pub(crate) type Value = [usize; 2];

/// Tells the sweeps of one input apart.
#[cfg(feature = "alloc")]
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct SweepKey {
    pub nfa_address: usize,
    /// The tag of the group that is looked for, if one is.
    pub tag: Option<usize>,
}

/// What is kept of a sweep of the whole input.
#[cfg(feature = "alloc")]
#[derive(Clone, Default)]
pub(crate) struct Swept {
    key: SweepKey,
    /// The value of each thread at the end of each block.
    pub ends: Vec<Value>,
    /// The block that was last asked about.
    pub block: Option<usize>,
    /// The value of each start in `block`.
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

    /// Counts bytes that have been read to find the groups in a look-around.
    pub(crate) fn note_swept(&mut self, bytes: usize) {
        self.swept = self.swept.saturating_add(bytes);
    }

    /// Takes out the sweep with this key, or gives an empty one. It is moved and not borrowed, since a
    /// sweep may need those of the look-arounds inside it.
    pub(crate) fn take_swept(&mut self, key: SweepKey) -> Swept {
        let known = self.sweeps.iter().position(|it| it.key == key);
        known.map_or(Swept { key, ..Swept::default() }, |index| self.sweeps.swap_remove(index))
    }

    /// Puts back what [`Self::take_swept`] gave.
    pub(crate) fn keep_swept(&mut self, swept: Swept) {
        self.sweeps.push(swept);
    }

    /// Fills `words` with what the engine at the address `owner` has last kept, if anything.
    pub(crate) fn restore_windows(&self, owner: usize, words: &mut [usize]) {
        if let Some(kept) = self.windows.iter().flatten().find(|it| it.owner == owner) {
            words.copy_from_slice(&kept.words);
        }
    }

    /// Keeps a copy of an engine's windows for its next search, if this is an iterator's.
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
