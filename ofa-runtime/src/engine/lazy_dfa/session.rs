//! One call of the engine, and the memory that it works in.

use ofa_common::nfa::{Origin, Room, Wanted};

use super::bit_parallel::BitParallelSearches;
use super::cache::Cache;
use super::tables::Nfa;
use crate::base::alphabet::Alphabet;
use crate::base::buffer::Scratch;
use crate::base::chars::CharTable;
use crate::base::marks::Marks;
use crate::base::scan::ThreadSets;
use crate::base::shared::{Region, Shared};
use crate::base::utf8;
use crate::base::work::{self, Strategy};

pub struct LazyDfa {
    pub nfa: Nfa,
    /// Without one, the NFA reads bytes and characters as they are.
    pub alphabet: Option<&'static Alphabet>,
    /// For Unicode word boundaries.
    pub common: &'static CharTable,
    pub origin: Origin,
    /// Most bytes in a match, or `usize::MAX`.
    pub longest: usize,
    /// Whether it may pass a run with vectors.
    pub has_vectors: bool,
    pub cache: Option<&'static dyn Shared>,
    /// How many kinds of state it has, with its look-arounds and all that share `cache`.
    pub kinds: usize,
    /// It takes over where the cache does not serve. Without it, the `PikeVM` does.
    pub bit_parallel_nfa: Option<&'static dyn BitParallelSearches>,
    /// Most slots in a thread of the `PikeVM`.
    pub slots: usize,
    /// How many look-arounds have no bound. If it has any, those of all that share `cache` count, as one search
    /// keeps the marks of them all.
    pub unbounded: usize,
    pub room: Room,
    pub scratch: Scratch,
}

impl LazyDfa {
    /// # Panics
    ///
    /// At compile time, if a look-around needs a heap and there is none.
    #[must_use]
    pub const fn checked(self) -> Self {
        assert!(
            self.unbounded == 0 || cfg!(feature = "alloc"),
            "this pattern has a look-around of unbounded length: enable ofa's `alloc` feature, or bound its repeats"
        );
        self
    }

    /// # Panics
    ///
    /// At compile time, if a scan for ends needs a heap and there is none.
    #[must_use]
    pub const fn scanning(&self) -> &Self {
        assert!(
            ThreadSets::can_hold(2 * self.set_words()),
            "this pattern or set runs on an NFA of over 4,000 states: enable ofa's `alloc` feature"
        );
        self
    }

    #[inline]
    pub(super) fn region(&self) -> Region<'static> {
        self.cache.map_or(Region::NONE, |cache| cache.region(self.kinds))
    }

    pub(super) const fn set_words(&self) -> usize {
        (self.nfa.summary.states + 1 + self.nfa.summary.names).div_ceil(64)
    }

    /// Runs a task, first in no memory, since a warm cache needs none and clearing it is slow.
    ///
    /// If the cache is emptied under the task, it runs up to twice more with the cache, and then without.
    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    pub(super) fn run<T>(
        &self,
        bytes: &[u8],
        marks: &mut Marks,
        mut task: impl FnMut(&mut Session<'_>, Memory<'_>) -> Result<T, Failure>,
    ) -> T {
        let region = self.region();
        match task(&mut Session::new(self, bytes, region, marks, &mut []), Memory::none()) {
            Ok(done) => return done,
            Err(Failure::Void) => work::run(Strategy::Retried),
            Err(Failure::NeedsMemory) => {}
        }
        let mut done = None;
        self.run_in_memory(bytes, region, marks, &mut |session, memory| {
            task(session, memory).map(|result| done = Some(result))
        });
        done.expect("a task with memory and no cache cannot fail")
    }

    #[inline(never)]
    fn run_in_memory(&self, bytes: &[u8], region: Region<'_>, marks: &mut Marks, task: Task<'_>) {
        self.scratch.with(self.room.total(), &mut |scratch| {
            let (windows, scratch) = scratch.split_at_mut(self.room.windows);
            let (stamps, rest) = scratch.split_at_mut(self.room.stamps);
            let owner = core::ptr::from_ref(self).addr();
            marks.restore_windows(owner, windows);
            let mut session = Session::new(self, bytes, region, marks, windows);
            session.has_memory = true;
            _ = session.persist(Memory { stamps, words: rest }, &mut *task);
            session.note_missing();
            marks.keep_windows(owner, windows);
        });
    }
}

type Task<'a> = &'a mut dyn FnMut(&mut Session<'_>, Memory<'_>) -> Result<(), Failure>;

/// Why a task has to begin again.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Failure {
    /// It has to take a step of the NFA, and has no memory.
    NeedsMemory,
    /// The cache was emptied under it.
    Void,
}

/// The scratch memory that is left. Each NFA takes its part, and hands the rest to its look-arounds.
pub(super) struct Memory<'a> {
    /// These only ever hold stamps, so one NFA's do not mislead the next.
    pub stamps: &'a mut [usize],
    pub words: &'a mut [usize],
}

impl<'a> Memory<'a> {
    #[inline]
    fn none() -> Self {
        Self { stamps: &mut [], words: &mut [] }
    }

    #[inline]
    pub fn lend(&mut self) -> Memory<'_> {
        Memory { stamps: self.stamps, words: self.words }
    }

    /// So many words, or none if there is no memory.
    #[inline]
    pub fn take(&mut self, len: usize) -> &'a mut [usize] {
        self.words.split_off_mut(..len).unwrap_or_default()
    }
}

/// What follows the input: nothing, or an unknown text. That is taken to pass or to fail every test, or puts the session in doubt.
#[derive(Clone, Copy, PartialEq, Eq)]
#[cfg_attr(not(all(feature = "derive", feature = "alloc")), allow(dead_code))]
pub(super) enum Sequel {
    Nothing,
    Suits,
    Fails,
    Open,
}

impl Sequel {
    /// The body of a negative look-around sees an unknown text the other way round.
    #[inline]
    pub fn inside(self, wanted: Wanted) -> Self {
        match (wanted, self) {
            (Wanted::NoMatch, Self::Suits) => Self::Fails,
            (Wanted::NoMatch, Self::Fails) => Self::Suits,
            _ => self,
        }
    }
}

pub(super) struct Session<'a> {
    pub engine: &'a LazyDfa,
    pub bytes: &'a [u8],
    /// The memory of the cache, unless that is not to be used.
    pub region: Region<'a>,
    pub has_memory: bool,
    #[cfg_attr(not(feature = "alloc"), allow(dead_code))]
    pub marks: &'a mut Marks,
    pub windows: &'a mut [usize],
    /// That of the last step. They are even, and 0 is that of none.
    pub stamp: usize,
    /// The steps of all passes so far, and those that decided bounded look-arounds one by one.
    pub steps: u64,
    pub asking: u64,
    /// The first position at which a look-around was asked.
    pub first_asked: Option<usize>,
    /// The block whose window is being marked.
    pub block: Option<usize>,
    /// The work that a full cache has not spared, and that it does not know of yet.
    pub missing: usize,
    pub sequel: Sequel,
    /// Whether a step has depended on an open sequel.
    pub is_in_doubt: bool,
    /// How many more steps look-aheads may take, if the sequel is open.
    #[cfg(feature = "alloc")]
    pub steps_for_asking: u64,
    /// Whether every look-around is taken to hold.
    #[cfg(feature = "alloc")]
    pub assumes_look_arounds: bool,
}

impl<'a> Session<'a> {
    #[inline]
    pub fn new(
        engine: &'a LazyDfa,
        bytes: &'a [u8],
        region: Region<'a>,
        marks: &'a mut Marks,
        windows: &'a mut [usize],
    ) -> Self {
        Self {
            engine,
            bytes,
            region,
            has_memory: false,
            marks,
            windows,
            stamp: 0,
            steps: 0,
            asking: 0,
            first_asked: None,
            block: None,
            missing: 0,
            sequel: Sequel::Nothing,
            is_in_doubt: false,
            #[cfg(feature = "alloc")]
            steps_for_asking: 0,
            #[cfg(feature = "alloc")]
            assumes_look_arounds: false,
        }
    }

    /// Whether more input may follow.
    #[inline]
    pub fn has_open_end(&self) -> bool {
        cfg!(feature = "alloc") && self.sequel == Sequel::Open
    }

    #[inline]
    pub fn cache(&self) -> Cache<'a> {
        Cache::open(self.region)
    }

    /// Runs a task until the cache is not emptied under it: twice with the cache, and then without.
    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    pub fn persist<T>(
        &mut self,
        mut memory: Memory<'_>,
        mut task: impl FnMut(&mut Session<'_>, Memory<'_>) -> Result<T, Failure>,
    ) -> Result<T, Failure> {
        let region = self.region;
        let mut tries = 0;
        let done = loop {
            match task(self, memory.lend()) {
                Err(Failure::Void) => work::run(Strategy::Retried),
                done => break done,
            }
            tries += 1;
            self.region = if tries < 2 { region } else { Region::NONE };
        };
        self.region = region;
        done
    }

    /// Tells the cache what it has not spared.
    pub fn note_missing(&mut self) {
        if self.missing > 0 && self.cache().note_missing(core::mem::take(&mut self.missing)) {
            work::run(Strategy::Emptied);
        }
    }

    /// The first position from `at` on at which the NFA can begin.
    #[inline]
    pub fn boundary_from(&self, at: usize) -> usize {
        match self.engine.alphabet {
            Some(alphabet) => alphabet.boundary_from(self.bytes, at),
            None if self.engine.origin == Origin::Chars => utf8::boundary_from(self.bytes, at),
            None => at,
        }
    }
}
