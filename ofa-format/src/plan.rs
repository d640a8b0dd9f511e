//! How each search runs.
//!
//! The compiler chooses these values and the inspector prints them. The macro writes them out with
//! the same names, and the runtime executes them.

/// Handles to the engines of one pattern: indices in the compiler, and references in the runtime.
pub trait Parts: Copy {
    /// One filter or two, each of which rules out starts.
    type Sieve: Copy;
    /// The symbols between which a match can begin.
    type Openers: Copy;
    /// Bit streams.
    type Bits: Copy;
    /// An OFA that knows only where matches end.
    type Machine: Copy;
    /// An OFA that also knows where no match is under way.
    type Leftmost: Copy;
    /// An anchored DFA with tags, as code.
    type Walker: Copy;
    /// An anchored DFA without tags, as a table.
    type Table: Copy;
    type Backtracker: Copy;
    type WordNfa: Copy;
    type ThreadNfa: Copy;
}

/// An engine that needs no DFA, and takes linear time on any input.
#[derive(Clone, Copy)]
pub enum Nfa<P: Parts> {
    /// Steps 64 states in one operation.
    Words(P::WordNfa),
    /// Steps one state at a time, and takes every pattern.
    Threads(P::ThreadNfa),
}

/// Finds the match at one position.
#[derive(Clone, Copy)]
pub enum Matcher<P: Parts> {
    Walker(P::Walker),
    /// Gives no groups.
    Table(P::Table),
    /// The NFA decides once the backtracker has used its allowance.
    Backtracker(P::Backtracker, Nfa<P>),
    Nfa(Nfa<P>),
}

/// Reads input forwards, and reports where matches end.
#[derive(Clone, Copy)]
pub enum Reader<P: Parts> {
    Machine(P::Machine),
    Nfa(Nfa<P>),
}

/// The scan for ends. The sieve skips while no match is under way, and bit streams take the
/// reader's place in long input.
#[derive(Clone, Copy)]
pub struct Ends<P: Parts> {
    pub sieve: Option<P::Sieve>,
    pub bits: Option<P::Bits>,
    pub reader: Reader<P>,
}

/// Finds the leftmost match in linear time.
#[derive(Clone, Copy)]
pub enum Sweep<P: Parts> {
    /// Every match has this length, so the first end gives the span.
    Fixed(Ends<P>, usize),
    /// The leftmost match starts where the longest one with the first end does. The table finds
    /// that start, and the matcher the end.
    FirstEnd(Ends<P>, P::Table),
    /// The machine's last report is the end, and the table goes back to the start.
    Leftmost(P::Leftmost, P::Table),
    Nfa(Nfa<P>),
}

/// Whether the matcher is tried at the starts that the sieve leaves.
#[derive(Clone, Copy)]
pub enum Tries<P: Parts> {
    /// The sweep does all the work.
    Never,
    /// Whatever the sieve leaves is a match of this length.
    Needless(usize),
    Each(P::Openers),
    /// A try that fails rules out the starts that it passed.
    Strides(P::Openers),
}

/// The search for a match that may start anywhere. The sweep takes over while tries cost more than
/// they save.
#[derive(Clone, Copy)]
pub struct Seek<P: Parts> {
    pub sieve: Option<P::Sieve>,
    pub tries: Tries<P>,
    pub matcher: Matcher<P>,
    pub sweep: Sweep<P>,
}

/// `find`.
#[derive(Clone, Copy)]
pub enum Span<P: Parts> {
    /// Every match starts with the input. The sieve turns short input away.
    AtStart(Option<P::Sieve>, Matcher<P>),
    /// Every match ends with the input, and the table goes back from there.
    AtEnd(P::Table),
    /// The same, but the table is that of a looser pattern, and only tells where to seek from.
    NearEnd(P::Table, Seek<P>),
    Seek(Seek<P>),
}

/// `captures`.
#[derive(Clone, Copy)]
pub enum Captures<P: Parts> {
    /// The span's matcher records the groups.
    Along(Span<P>),
    /// This matcher reads the match again for them.
    After(Span<P>, Matcher<P>),
}

/// `shortest_match`.
#[derive(Clone, Copy)]
pub enum FirstEnd<P: Parts> {
    /// The matcher is a DFA, which meets the ends in order.
    AtStart(Matcher<P>),
    AtEnd(P::Table),
    Scan(Ends<P>),
}

/// `is_match`.
#[derive(Clone, Copy)]
pub enum Test<P: Parts> {
    FirstEnd(FirstEnd<P>),
    /// As `find`, but any match will do.
    Span(Span<P>),
    /// In short input, a DFA of a looser pattern is asked first. Its end is that of a match too, if
    /// it lies within this many bytes.
    Loose(FirstEnd<P>, usize, Span<P>),
}

/// `is_full_match`.
#[derive(Clone, Copy)]
pub enum Whole<P: Parts> {
    /// A match in input of the right length spans it.
    Test(Test<P>),
    /// The table goes from the end of the input back to its start.
    Reverse(P::Table),
    /// Every match starts with the input, so the last end decides.
    LastEnd(Ends<P>),
    /// A backtracker or an NFA, which can pass over the matches that end too soon.
    Matcher(Matcher<P>),
}

/// `end_positions`.
#[derive(Clone, Copy)]
pub enum EveryEnd<P: Parts> {
    /// The end of the input is the only one that there can be.
    AtEnd(Test<P>),
    Scan(Ends<P>),
}

/// What the lengths of matches say before any input is read, in bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Lengths {
    pub min: usize,
    /// `usize::MAX` if there is no bound.
    pub max: usize,
    /// How far from the end of the input a match can start, likewise.
    pub tail: usize,
}

/// Most scans that a set is split into, and how many of the last may be NFAs.
pub const SET_SHARES: usize = 10;
pub const SET_NFAS: usize = 2;
