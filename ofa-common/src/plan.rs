//! What a plan says beside its engines.

/// What the lengths of matches say before any input is read, in bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Lengths {
    /// The length of the shortest match.
    pub min: usize,
    /// The length of the longest match, or `usize::MAX` if there is no bound.
    pub max: usize,
    /// How far from the end of the input a match can start, or `usize::MAX` if there is no bound.
    pub tail: usize,
    /// How far from the start of the input a match can start, or `usize::MAX` if there is no bound.
    pub head: usize,
}

/// How many bytes a pattern's look-arounds can read on each side of a position. Those that test one
/// character do not count, since every scan knows its neighbours.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Context {
    /// The bytes before the position, or `None` if a look-behind has no bound.
    pub behind: Option<usize>,
    /// The bytes after the position, or `None` if a look-ahead has no bound.
    pub ahead: Option<usize>,
}

impl Context {
    pub const NONE: Self = Self { behind: Some(0), ahead: Some(0) };

    pub const fn is_bounded(self) -> bool {
        self.behind.is_some() && self.ahead.is_some()
    }
}

/// How many wrapper types the runtime has for generated code. Each is a unit of code generation of its own, so
/// rustc can optimize the patterns of one file on several cores.
pub const SHARDS: usize = 6;

/// The alternation of a set only finds the groups of its members if each has at most so many tags.
pub const ALTERNATION_TAGS: usize = 12;
