//! Hooks for tests. They count the bytes that engines and kernels touch, and note the strategies that run,
//! so that tests can check both without a clock. They can also cut the fuel, and interrupt a search as
//! another thread might.
//!
//! Without the feature `__count`, every hook does nothing.

#[cfg(feature = "__count")]
std::thread_local! {
    /// The count of `touch`.
    static TOUCHED: core::cell::Cell<u64> = const { core::cell::Cell::new(0) };
    /// The count of `visit`.
    static VISITED: core::cell::Cell<u64> = const { core::cell::Cell::new(0) };
    /// A bit for each `Strategy` that has run.
    static RAN: core::cell::Cell<u64> = const { core::cell::Cell::new(0) };
    /// How many intruders `preempt` has scheduled.
    static PREEMPTIONS: core::cell::Cell<u64> = const { core::cell::Cell::new(0) };
    /// The reads of a cache until the intruder runs, or 0 if none is scheduled.
    static READS_LEFT: core::cell::Cell<u64> = const { core::cell::Cell::new(0) };
    static INTRUDER: core::cell::Cell<Option<std::boxed::Box<dyn FnOnce()>>> = const { core::cell::Cell::new(None) };
    /// The share of its fuel that direct code gets, in sixteenths.
    static RATION: core::cell::Cell<u64> = const { core::cell::Cell::new(16) };
}

/// Gives this thread's later calls of direct code only `sixteenths` of their fuel, so that tests reach the
/// linear engines behind it.
#[cfg(feature = "__count")]
pub fn ration_fuel(sixteenths: u64) {
    RATION.set(sixteenths);
}

/// The part of `fuel` that `ration_fuel` allows.
#[inline]
pub(crate) fn rationed(fuel: u64) -> u64 {
    #[cfg(feature = "__count")]
    let fuel = fuel * RATION.get() / 16;
    fuel
}

/// How far searches may overrun their matches before the linear fallback takes over. That is `bytes`, or 0
/// while a test rations the fuel.
#[inline]
pub(crate) fn overrun_allowance(bytes: usize) -> usize {
    #[cfg(feature = "__count")]
    let bytes = if RATION.get() < 16 { 0 } else { bytes };
    bytes
}

/// Has to be called before each read of a cache. It runs the intruder of `preempt` when that is due.
#[inline]
pub(crate) fn read_shared() {
    #[cfg(feature = "__count")]
    if READS_LEFT.replace(READS_LEFT.get().saturating_sub(1)) == 1 {
        INTRUDER.take().into_iter().for_each(|intruder| intruder());
    }
}

/// A pseudo-random word that stands for garbage at this place in a cache.
///
/// It mostly looks like a real cell: any high byte, over 0 or a small number. Now and then it is the
/// largest word. After every other call of [`preempt`] it is the same at all places, so that a chain of
/// such words forms a cycle.
#[cfg(feature = "__count")]
pub(crate) fn junk(place: usize) -> u32 {
    let varies_by_place = PREEMPTIONS.get() % 2;
    let seed = PREEMPTIONS.get() + varies_by_place * 64 * place as u64;
    let bits = (seed.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 32) as u32;
    if bits.is_multiple_of(8) {
        return u32::MAX;
    }
    let high_byte = bits & 0xFF00_0000;
    let small_number = if bits >> 23 & 1 == 0 { 0 } else { bits >> 12 & 0x3FF };
    high_byte | small_number
}

/// Runs `intruder` in the middle of a search of this thread, as another thread might: just before
/// its `read`th read of a cache from now on. 0 is never.
#[cfg(feature = "__count")]
pub fn preempt(read: u64, intruder: impl FnOnce() + 'static) {
    PREEMPTIONS.set(PREEMPTIONS.get() + u64::from(read > 0));
    READS_LEFT.set(read);
    INTRUDER.set(Some(std::boxed::Box::new(intruder)));
}

/// Counts bytes of input that have been read, or work of about that cost.
#[inline]
pub(crate) fn touch(bytes: usize) {
    #[cfg(feature = "__count")]
    TOUCHED.set(TOUCHED.get() + bytes as u64);
    let _ = bytes;
}

/// Counts the states that a step of an NFA has come to.
#[inline]
pub(crate) fn visit(states: usize) {
    #[cfg(feature = "__count")]
    VISITED.set(VISITED.get() + states as u64);
    let _ = states;
}

/// The NFA states that this thread has visited since the last call.
#[cfg(feature = "__count")]
#[must_use]
pub fn take_visits() -> u64 {
    VISITED.take()
}

/// The bytes that this thread has touched since the last call.
#[cfg(feature = "__count")]
#[must_use]
pub fn take_work() -> u64 {
    TOUCHED.take()
}

/// A code path that only some patterns or inputs take. A test can ask whether it has run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Strategy {
    /// A lexer found the end of a run in a block that it had tested before.
    BrokenRun,
    /// A filter found a candidate.
    Candidate,
    /// A filter's short branch was found where its long ones do not fit.
    ShortBranch,
    /// The second filter ruled out a candidate of the first.
    SecondFilter,
    /// Direct code matched at a candidate.
    Direct,
    /// Direct code passed characters outside ASCII.
    WideRun,
    /// Direct code skipped characters outside ASCII with which no match begins.
    WideStart,
    /// The widest vectors went back over a long run.
    BlocksBack,
    /// Direct code ran out of fuel or of stack.
    OutOfFuel,
    /// An account suspended its shortcut.
    Suspended,
    /// An OFA found an end, and the length of all matches gave the start.
    FixedLength,
    /// An OFA found the first end, which led to the leftmost match.
    FirstEnd,
    /// An OFA found the end of the leftmost-first match.
    LastEnd,
    /// A search read backwards from the end of the input.
    FromEnd,
    /// Bit streams ran.
    Bits,
    /// Several speculative cursors stepped an OFA over every byte.
    Cursors,
    /// Several speculative cursors stepped an OFA that skips.
    SkippingCursors,
    /// A speculative cursor never converged with the true one.
    FailedSpeculation,
    /// A slice had more of a set's ends than there was room for.
    CrowdedSlice,
    /// A DFA that restarts itself found a batch of matches.
    Restarts,
    /// The anchored DFA settled a stretch in which the restarting DFA may have had to go back.
    SpeculativeRestart,
    /// A lexer stepped its shadows beside a walk.
    Shadows,
    /// A lexer's shadow knew how a look-ahead would end.
    DecidedShadow,
    /// A lazy DFA added to its cache.
    Cached,
    /// A lazy DFA took a step that it could not cache.
    Uncached,
    /// A lazy DFA emptied its cache.
    Emptied,
    /// A lazy DFA began again, as the cache was emptied under it.
    Retried,
    /// A lazy DFA with no alphabet came to a transition outside ASCII.
    WideSymbols,
    /// A lazy DFA passed a run with vectors.
    VectorRun,
    /// A lazy DFA knew the start of a match without going back.
    KnownStart,
    /// A lazy DFA went back from a match, from each thread to its parent.
    Traceback,
    /// A lazy DFA went back by checkpoints, over a match too long to record whole.
    Checkpoints,
    /// A look-around was decided by reading from its position.
    Asked,
    /// A look-around was marked for a block of the input.
    Window,
    /// A look-around was marked for all the input.
    #[cfg(feature = "alloc")]
    Marked,
    /// The groups in a look-around were found after the match.
    InnerGroups,
    /// The groups in a look-around, or the ends of overlapping matches, came from a sweep of all the input.
    #[cfg(feature = "alloc")]
    SweptAll,
    /// The bit-parallel NFA ran.
    BitParallelNfa,
    /// The `PikeVM` ran.
    PikeVm,
    /// An NFA that remembers its failures took over from an iterator's searches.
    Failures,
    /// A stream found a place past which no earlier thread lives.
    CutOff,
    /// A stream's open try went on with a new chunk, and stayed open.
    Resumed,
    /// The sieves passed long input in the place of the shift-or.
    Sieves,
    /// A key called for a member of a set.
    Keyed,
    /// The classes around a window were not those of its key.
    WrongClasses,
    /// A condition ruled a member out.
    Unmet,
    /// A member's run read so far that it was noted.
    Noted,
    /// There was no room to note a member's long run, so each member ran alone.
    EachMember,
    /// There was no room for all the members that waited to be run.
    Dropped,
    /// The members' alternation searched.
    Alternation,
}

/// Notes that a strategy has run.
#[inline]
pub(crate) fn run(strategy: Strategy) {
    #[cfg(feature = "__count")]
    RAN.set(RAN.get() | 1 << strategy as u8);
    let _ = strategy;
}

#[cfg(feature = "__count")]
impl Strategy {
    /// Whether this strategy has run on this thread since the last call.
    #[must_use]
    pub fn take(self) -> bool {
        RAN.replace(RAN.get() & !(1 << self as u8)) >> self as u8 & 1 != 0
    }
}
