//! Counts the bytes that engines and kernels touch, and notes the strategies that run, so that tests
//! can check both without a clock.
//!
//! Only a build with the feature `__count` keeps the count.

#[cfg(feature = "__count")]
std::thread_local! {
    static TOUCHED: core::cell::Cell<u64> = const { core::cell::Cell::new(0) };
    static VISITED: core::cell::Cell<u64> = const { core::cell::Cell::new(0) };
    static RAN: core::cell::Cell<u64> = const { core::cell::Cell::new(0) };
    static PREEMPTIONS: core::cell::Cell<u64> = const { core::cell::Cell::new(0) };
    static READS_LEFT: core::cell::Cell<u64> = const { core::cell::Cell::new(0) };
    static INTRUDER: core::cell::Cell<Option<std::boxed::Box<dyn FnOnce()>>> = const { core::cell::Cell::new(None) };
    /// The share of its fuel that direct code gets, in sixteenths.
    static RATION: core::cell::Cell<u64> = const { core::cell::Cell::new(16) };
}

/// Gives this thread's later calls of direct code so many sixteenths of their fuel, so that tests reach what stands behind it.
#[cfg(feature = "__count")]
pub fn ration_fuel(sixteenths: u64) {
    RATION.set(sixteenths);
}

#[inline]
pub(crate) fn rationed(fuel: u64) -> u64 {
    #[cfg(feature = "__count")]
    let fuel = fuel * RATION.get() / 16;
    fuel
}

/// With less than all their fuel, searches also turn to the slow way at their first overrun.
#[inline]
pub(crate) fn overrun_allowance(bytes: usize) -> usize {
    #[cfg(feature = "__count")]
    let bytes = if RATION.get() < 16 { 0 } else { bytes };
    bytes
}

/// Comes before each read of a cache.
#[inline]
pub(crate) fn read_shared() {
    #[cfg(feature = "__count")]
    if READS_LEFT.replace(READS_LEFT.get().saturating_sub(1)) == 1 {
        INTRUDER.take().into_iter().for_each(|intruder| intruder());
    }
}

/// Any high byte, over nothing or a small number, as a cell of a cache has, and now and then the
/// largest word. After every other call of
/// [`preempt`] it is the same at each place, so that a chain of such words goes round in a cycle.
#[cfg(feature = "__count")]
pub(crate) fn junk(place: usize) -> u32 {
    let seed = PREEMPTIONS.get() + PREEMPTIONS.get() % 2 * 64 * place as u64;
    let bits = (seed.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 32) as u32;
    if bits.is_multiple_of(8) {
        return u32::MAX;
    }
    bits & 0xFF00_0000 | if bits >> 23 & 1 == 0 { 0 } else { bits >> 12 & 0x3FF }
}

/// Runs `intruder` in the middle of a search of this thread, as another thread might: just before
/// its `read`th read of a cache from now on. 0 is never.
#[cfg(feature = "__count")]
pub fn preempt(read: u64, intruder: impl FnOnce() + 'static) {
    PREEMPTIONS.set(PREEMPTIONS.get() + u64::from(read > 0));
    READS_LEFT.set(read);
    INTRUDER.set(Some(std::boxed::Box::new(intruder)));
}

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

/// The same count as [`take_work`], for those states.
#[cfg(feature = "__count")]
#[must_use]
pub fn take_visits() -> u64 {
    VISITED.take()
}

/// This thread's count since the last call.
#[cfg(feature = "__count")]
#[must_use]
pub fn take_work() -> u64 {
    TOUCHED.take()
}

/// A way to an answer that only some patterns or inputs take.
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
    /// It passed characters outside ASCII.
    WideRun,
    /// It passed those with which no match begins.
    WideStart,
    /// The widest vectors went back over a long run.
    BlocksBack,
    /// It ran out of fuel or of stack.
    OutOfFuel,
    /// An account called for a stretch without its shortcut.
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
    /// Several cursors stepped an OFA over every byte.
    Cursors,
    /// They skipped.
    SkippingCursors,
    /// Two of them never agreed.
    OpenSeam,
    /// A slice had more of a set's ends than there was room for.
    CrowdedSlice,
    /// A DFA that restarts itself found a batch of matches.
    Restarts,
    /// The anchored DFA settled one of its doubts.
    Doubt,
    /// A lexer stepped its shadows beside a walk.
    Shadows,
    /// One of them knew how a look-ahead would end.
    DecidedShadow,
    /// A lazy DFA added to its cache.
    Cached,
    /// It took a step that it could not cache.
    Uncached,
    /// It emptied its cache.
    Emptied,
    /// It began again, as the cache was emptied under it.
    Retried,
    /// With no alphabet, it came to a transition outside ASCII.
    Letters,
    /// It passed a run with vectors.
    VectorRun,
    /// It knew the start of a match without going back.
    KnownStart,
    /// It followed links back from a match.
    Links,
    /// The same, for a match too long for its trail.
    Checkpoints,
    /// A look-around was decided by reading from its position.
    Asked,
    /// One was marked for a block of the input.
    Window,
    /// One was marked for all the input.
    #[cfg(feature = "alloc")]
    Marked,
    /// The groups in a look-around were found after the match.
    InnerGroups,
    /// They, or the ends of overlapping matches, came from a sweep of all the input.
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
    /// Its open try went on with a new chunk, and stayed open.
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
    /// There was no room for that, so each member ran alone.
    EachMember,
    /// There was no room for all the members that waited to be run.
    Dropped,
    /// The members' alternation searched.
    Alternation,
}

#[inline]
pub(crate) fn run(strategy: Strategy) {
    #[cfg(feature = "__count")]
    RAN.set(RAN.get() | 1 << strategy as u8);
    let _ = strategy;
}

#[cfg(feature = "__count")]
impl Strategy {
    /// Whether it has run on this thread since the last call.
    #[must_use]
    pub fn take(self) -> bool {
        RAN.replace(RAN.get() & !(1 << self as u8)) >> self as u8 & 1 != 0
    }
}
