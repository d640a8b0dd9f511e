//! A state of the lazy DFA, in the cache and outside it.
//!
//! A state is a list of the NFA's threads. It has no registers for groups, so there are no more states than
//! in a DFA without groups. In the cache it is one record:
//!
//! | Part | Words |
//! |---|---|
//! | Key | Its [kind](Mode::kind), its [`floor_threads`](State::floor_threads), and its threads in runs |
//! | Value | The length of the key, a cell for each column, and the place of its `LoopClass` |
//!
//! The state's *row* is the place of its first cell. The length just before that leads back to the key.

use ofa_common::nfa::MODES;

use super::cache::{Cache, Key, Refusal, Writer};
use super::tables::Nfa;

/// The words of a state's key that come before its threads.
const KEY_HEAD: usize = 2;

// A counted repeat keeps many consecutive NFA states alive, so each further word of a key is a run of
// threads. From the low bits up, it has the first thread, whether the run descends, and how many follow.
const FIRST_THREAD_BITS: usize = 21;
const DESCENDS: usize = 1 << FIRST_THREAD_BITS;
const ONE_MORE: usize = DESCENDS << 1;
const LONGEST_RUN: usize = 1 << 10;

/// Which matches a pass follows, and whether more may start.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Mode {
    pub matches: Matches,
    pub starts: Starts,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Matches {
    /// Leftmost-first: threads are in the order of preference, and a match ends those that it outranks.
    Preferred,
    /// A match ends no thread. Their order does not matter, so they are sorted, which makes for fewer states.
    All,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Starts {
    /// Anchored: steps add no thread.
    Here,
    /// Unanchored: each step adds a thread at the NFA's start, as the least preferred.
    Anywhere,
}

impl Mode {
    pub const fn new(matches: Matches, starts: Starts) -> Self {
        Self { matches, starts }
    }

    /// A state's *kind*: one number for its NFA, its mode, and the context of the symbol that was passed last.
    pub fn kind(self, cache: Cache<'_>, nfa: &Nfa, last_symbol: usize) -> usize {
        cache.first_kind as usize
            + nfa.first_kind
            + MODES * nfa.context(last_symbol)
            + 2 * self.matches as usize
            + self.starts as usize
    }

    /// The mode is the low two bits of a kind, since the other terms are multiples of [`MODES`].
    fn of_kind(kind: usize) -> Self {
        Self {
            matches: if kind & 2 == 0 { Matches::Preferred } else { Matches::All },
            starts: if kind & 1 == 0 { Starts::Here } else { Starts::Anywhere },
        }
    }
}

/// A state outside the cache.
pub(super) struct State<'a> {
    pub mode: Mode,
    /// How many of the first threads began at the pass's floor. If one of them matches, the start of the
    /// match is known with no traceback. It is 0 with [`Matches::All`].
    pub floor_threads: usize,
    /// Room for the threads, which are the first `len` words.
    pub list: &'a mut [usize],
    pub len: usize,
}

impl State<'_> {
    pub fn threads(&self) -> &[usize] {
        &self.list[..self.len]
    }

    /// Replaces the threads.
    pub fn set_threads(&mut self, threads: impl Iterator<Item = usize>) {
        self.len = self.list.iter_mut().zip(threads).map(|(slot, thread)| *slot = thread).count();
    }

    /// Gives it a thread at every state that reads, which covers whatever an unknown text may have led to.
    pub fn set_every_thread(&mut self, nfa: &Nfa) {
        self.set_threads((0..nfa.start()).filter(|&state| nfa.reads(state)));
    }

    /// Writes the state's key to the start of `room`, and gives its length.
    pub fn write_key(&self, kind: usize, room: &mut [usize]) -> usize {
        room[..KEY_HEAD].copy_from_slice(&[kind, self.floor_threads]);
        let threads = self.threads();
        let mut len = KEY_HEAD;
        let mut index = 0;
        while let Some(&first) = threads.get(index) {
            let descends = threads.get(index + 1).is_some_and(|&next| next + 1 == first);
            let is_in_run = |&(count, &thread): &(usize, &usize)| {
                if descends { thread + count == first } else { thread == first + count }
            };
            let count =
                threads[index..].iter().enumerate().take(LONGEST_RUN).take_while(is_in_run).count();
            room[len] = first + usize::from(descends) * DESCENDS + (count - 1) * ONE_MORE;
            len += 1;
            index += count;
        }
        len
    }

    /// Becomes the state of a row. It fails if the cache has been emptied.
    pub fn load(&mut self, cache: Cache<'_>, row: usize) -> Option<()> {
        let key = key_place(cache, row)?;
        self.mode = Mode::of_kind(cache.get(key) as usize);
        self.floor_threads = cache.get(key + 1) as usize;
        self.len = 0;
        for_each_thread(cache, row, |thread| {
            *self.list.get_mut(self.len)? = thread;
            self.len += 1;
            Some(())
        })
    }
}

fn key_place(cache: Cache<'_>, row: usize) -> Option<usize> {
    Cache::acquire();
    let key_end = row.checked_sub(1)?;
    key_end.checked_sub(cache.get(key_end) as usize)
}

/// Visits the threads of a row. It fails if `visit` does, or if the cache has been emptied, in which case
/// what was visited may be any numbers at all.
pub(super) fn for_each_thread(
    cache: Cache<'_>,
    row: usize,
    mut visit: impl FnMut(usize) -> Option<()>,
) -> Option<()> {
    for place in key_place(cache, row)?.checked_add(KEY_HEAD)?..row - 1 {
        let run = cache.get(place) as usize;
        let first = run % DESCENDS;
        let step = if run & DESCENDS == 0 { 1 } else { -1 };
        for count in 0..=(run / ONE_MORE).cast_signed() {
            visit(first.wrapping_add_signed(step * count))?;
        }
    }
    cache.is_current().then_some(())
}

/// The row of the state with this key, if the cache has it.
pub(super) fn find(cache: Cache<'_>, key: Key<'_>) -> Option<usize> {
    Some(cache.find(key)? + 1)
}

/// The row of the state with this key, which is added if the cache lacks it.
pub(super) fn intern(writer: &Writer<'_>, key: Key<'_>, columns: usize) -> Result<usize, Refusal> {
    if let Some(row) = find(writer.cache(), key) {
        return Ok(row);
    }
    // The length of the key, the cells, and the place of the loop class.
    let value_len = 1 + columns + 1;
    Ok(writer.add(key, value_len, [key.words.len()].into_iter())? + 1)
}
