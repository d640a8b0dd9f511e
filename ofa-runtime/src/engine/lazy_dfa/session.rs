//! The engine, and one call of it: a [`Session`].
//!
//! A search is written as a *task*, which may fail with a [`Retry`] and is then run again from its start.
//! That covers two things which are rare on a warm cache, at no cost to the usual case: a task only gets
//! scratch memory once it needs some, and only learns afterwards that the cache was emptied under it.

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

/// How often a task that has memory is run with the cache, before it is run without.
const RUNS_WITH_CACHE: i32 = 2;

/// The lazy DFA of a pattern or a set. All that changes at run time is in its cache.
pub struct LazyDfa {
    pub nfa: Nfa,
    /// Without an alphabet, the NFA reads bytes and characters as they are.
    pub alphabet: Option<&'static Alphabet>,
    /// The table of characters that Unicode word boundaries go by.
    pub common: &'static CharTable,
    pub origin: Origin,
    /// Most bytes in a match, or `usize::MAX`.
    pub longest: usize,
    /// Whether it may pass a run with vectors.
    pub has_vectors: bool,
    pub cache: Option<&'static dyn Shared>,
    /// How many kinds of state it has, with its look-arounds and all that share `cache`.
    pub kinds: usize,
    /// The engine that takes over where the cache is full, busy or absent. Without it, passes go on uncached,
    /// and the `PikeVM` finds starts and groups.
    pub bit_parallel_nfa: Option<&'static dyn BitParallelSearches>,
    /// Most slots in a thread of the `PikeVM`.
    pub slots: usize,
    /// How many look-arounds have no bound. If it has any, those of all that share `cache` count, as one search
    /// keeps the marks of them all.
    pub unbounded: usize,
    /// How much scratch memory a search needs.
    pub room: Room,
    /// Where a search gets its scratch memory.
    pub scratch: Scratch,
}

impl LazyDfa {
    /// Checks that the crate's features allow for the look-arounds.
    ///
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

    /// Checks that the crate's features allow for a scan for ends.
    ///
    /// # Panics
    ///
    /// At compile time, if a scan for ends needs a heap and there is none.
    #[must_use]
    pub const fn scanning(&self) -> &Self {
        assert!(
            ThreadSets::can_hold(2 * self.thread_set_words()),
            "this pattern or set runs on an NFA of over 4,000 states: enable ofa's `alloc` feature"
        );
        self
    }

    /// The memory of the cache, which is empty if there is none.
    #[inline]
    pub(super) fn region(&self) -> Region<'static> {
        self.cache.map_or(Region::NONE, |cache| cache.region(self.kinds))
    }

    /// The words of a scan's thread set: a bit for each state, one for the start, and one for each member.
    pub(super) const fn thread_set_words(&self) -> usize {
        (self.nfa.summary.states + 1 + self.nfa.summary.names).div_ceil(64)
    }

    /// Runs a task, at first with no scratch memory, since a warm cache needs none and clearing it is slow.
    ///
    /// If the cache is emptied under the task, it runs up to twice more with the cache, and then without.
    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    pub(super) fn run<T>(
        &self,
        bytes: &[u8],
        marks: &mut Marks,
        mut task: impl FnMut(&mut Session<'_>, Memory<'_>) -> Result<T, Retry>,
    ) -> T {
        let region = self.region();
        match task(&mut Session::new(self, bytes, region, marks, &mut []), Memory::none()) {
            Ok(done) => return done,
            Err(Retry::CacheEmptied) => work::run(Strategy::Retried),
            Err(Retry::NeedsMemory) => {}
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
            let (stamps, words) = scratch.split_at_mut(self.room.stamps);
            let owner = core::ptr::from_ref(self).addr();
            marks.restore_windows(owner, windows);
            let mut session = Session::new(self, bytes, region, marks, windows);
            session.has_memory = true;
            _ = session.with_retries(Memory { stamps, words }, &mut *task);
            session.report_uncached_work();
            marks.keep_windows(owner, windows);
        });
    }
}

type Task<'a> = &'a mut dyn FnMut(&mut Session<'_>, Memory<'_>) -> Result<(), Retry>;

/// Why a task has to begin again.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Retry {
    /// The task has to take a step of the NFA, and has no scratch memory.
    NeedsMemory,
    /// The cache was emptied under the task, so what it has read cannot be trusted.
    CacheEmptied,
}

/// The scratch memory that is left. Each NFA takes its part, and hands the rest to its look-arounds.
pub(super) struct Memory<'a> {
    /// The words in which steps note what they have visited. They hold nothing else, so what one NFA leaves
    /// there is an old stamp to the next, and need not be cleared.
    pub stamps: &'a mut [usize],
    /// The words for all other uses.
    pub words: &'a mut [usize],
}

impl<'a> Memory<'a> {
    fn none() -> Self {
        Self { stamps: &mut [], words: &mut [] }
    }

    /// Reborrows the memory, so that what a callee takes is free again afterwards.
    pub fn lend(&mut self) -> Memory<'_> {
        Memory { stamps: self.stamps, words: self.words }
    }

    /// Takes so many words off the front. The slice is empty if there is no memory.
    pub fn take(&mut self, len: usize) -> &'a mut [usize] {
        self.words.split_off_mut(..len).unwrap_or_default()
    }
}

/// What is taken to follow the input.
#[derive(Clone, Copy, PartialEq, Eq)]
#[cfg_attr(not(all(feature = "derive", feature = "alloc")), allow(dead_code))]
pub(super) enum Continuation {
    /// Nothing: the input is the whole haystack.
    None,
    /// An unknown text that passes every test.
    PassesAll,
    /// An unknown text that fails every test.
    FailsAll,
    /// The rest of a stream. A test of it fails for now, and sets [`Session::needs_more_input`].
    Open,
}

impl Continuation {
    /// The continuation for the body of a look-around. A negative one holds where its body fails, so it swaps
    /// passing and failing.
    pub fn inside(self, wanted: Wanted) -> Self {
        match (wanted, self) {
            (Wanted::NoMatch, Self::PassesAll) => Self::FailsAll,
            (Wanted::NoMatch, Self::FailsAll) => Self::PassesAll,
            _ => self,
        }
    }
}

/// What all the passes of one call share, those over the bodies of look-arounds included.
pub(super) struct Session<'a> {
    pub engine: &'a LazyDfa,
    pub bytes: &'a [u8],
    /// The memory of the cache. It is empty while the cache is not to be used.
    pub region: Region<'a>,
    /// Whether the task has scratch memory, and so can take steps of the NFA.
    pub has_memory: bool,
    /// What the searches of this input have found out about its look-arounds.
    #[cfg_attr(not(feature = "alloc"), allow(dead_code))]
    pub marks: &'a mut Marks,
    /// The windows in which the bounded look-arounds are marked.
    pub windows: &'a mut [usize],
    /// The stamp of the last step. Stamps are even, and no step has 0.
    pub stamp: usize,
    /// The steps of all passes so far, cached or not.
    pub steps: u64,
    /// The part of `steps` that went into asking bounded look-arounds at single positions.
    pub asking_steps: u64,
    /// The first position at which a bounded look-around was asked.
    pub first_asked: Option<usize>,
    /// The block whose window is being marked.
    pub block: Option<usize>,
    /// The work that was done without the cache because it is full, and that has not been reported to it.
    pub uncached_work: usize,
    pub continuation: Continuation,
    /// Whether a step has depended on the rest of a stream.
    pub needs_more_input: bool,
    /// How many more steps look-arounds may take in a stream.
    #[cfg(feature = "alloc")]
    pub steps_for_asking: u64,
    /// Whether every look-around is taken to hold.
    #[cfg(feature = "alloc")]
    pub assumes_look_arounds: bool,
}

impl<'a> Session<'a> {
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
            asking_steps: 0,
            first_asked: None,
            block: None,
            uncached_work: 0,
            continuation: Continuation::None,
            needs_more_input: false,
            #[cfg(feature = "alloc")]
            steps_for_asking: 0,
            #[cfg(feature = "alloc")]
            assumes_look_arounds: false,
        }
    }

    /// Whether more input may follow.
    pub fn has_open_end(&self) -> bool {
        cfg!(feature = "alloc") && self.continuation == Continuation::Open
    }

    pub fn cache(&self) -> Cache<'a> {
        Cache::open(self.region)
    }

    /// Runs a task until the cache is not emptied under it: twice with the cache, and then without.
    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    pub fn with_retries<T>(
        &mut self,
        mut memory: Memory<'_>,
        mut task: impl FnMut(&mut Session<'_>, Memory<'_>) -> Result<T, Retry>,
    ) -> Result<T, Retry> {
        let region = self.region;
        let mut runs = 0;
        let done = loop {
            match task(self, memory.lend()) {
                Err(Retry::CacheEmptied) => work::run(Strategy::Retried),
                done => break done,
            }
            runs += 1;
            self.region = if runs < RUNS_WITH_CACHE { region } else { Region::NONE };
        };
        self.region = region;
        done
    }

    /// Reports `uncached_work` to the cache. That may empty it.
    pub fn report_uncached_work(&mut self) {
        if self.uncached_work > 0
            && self.cache().note_uncached_work(core::mem::take(&mut self.uncached_work))
        {
            work::run(Strategy::Emptied);
        }
    }

    /// The first position from `at` on at which the NFA can begin.
    pub fn boundary_from(&self, at: usize) -> usize {
        match self.engine.alphabet {
            Some(alphabet) => alphabet.boundary_from(self.bytes, at),
            None if self.engine.origin == Origin::Chars => utf8::boundary_from(self.bytes, at),
            None => at,
        }
    }
}
