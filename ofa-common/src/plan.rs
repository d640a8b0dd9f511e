//! What a plan says beside its engines.

/// What the lengths of matches say before any input is read, in bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Lengths {
    pub min: usize,
    /// `usize::MAX` if there is no bound.
    pub max: usize,
    /// How far from the end of the input a match can start, likewise.
    pub tail: usize,
    /// The same from the start of the input.
    pub head: usize,
}

/// How many bytes a pattern's look-arounds can read on each side of a position. Those that test one
/// character do not count, since every scan knows its neighbours.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Context {
    /// There is none if a look-behind has no bound.
    pub behind: Option<usize>,
    /// There is none if a look-ahead has no bound.
    pub ahead: Option<usize>,
}

impl Context {
    pub const NONE: Self = Self { behind: Some(0), ahead: Some(0) };

    pub const fn is_bounded(self) -> bool {
        self.behind.is_some() && self.ahead.is_some()
    }
}

/// How many wrappers the runtime has, over which generated code is spread for rustc's sake.
pub const SHARDS: usize = 6;

/// The alternation of a set only finds the groups of its members if each has at most so many tags.
pub const ALTERNATION_TAGS: usize = 12;
