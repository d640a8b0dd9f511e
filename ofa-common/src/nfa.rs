//! The tables of an NFA.
//!
//! A state is two words: its kind with the place of its ways, and an argument. Its ways are a list,
//! the preferred first. One more state, after all others, has the ways from the start.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StateKind {
    /// Takes a symbol, or without an alphabet a byte, of the class that the argument points to.
    Take,
    /// Without an alphabet: takes a character, and waits for its end.
    Char,
    /// The argument points to a truth table.
    Look,
    /// The argument is a [`Neighbour`].
    Neighbour,
    /// The argument is the index of a look-around.
    Around,
    /// The argument points to a list of tags.
    Tag,
    /// Only has ways.
    Split,
    /// The argument is the member.
    Accept,
}

impl StateKind {
    const SHIFT: usize = 29;

    pub const fn with_ways(self, ways: u32) -> u32 {
        (self as u32) << Self::SHIFT | ways
    }

    #[inline]
    pub const fn split(head: usize) -> (Self, usize) {
        let kind = match head >> Self::SHIFT {
            0 => Self::Take,
            1 => Self::Char,
            2 => Self::Look,
            3 => Self::Neighbour,
            4 => Self::Around,
            5 => Self::Tag,
            6 => Self::Split,
            _ => Self::Accept,
        };
        (kind, head & ((1 << Self::SHIFT) - 1))
    }
}

/// How the ways of an NFA are written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layout {
    /// Ways lead past splits and tags, which then are no states.
    Flat,
    /// As Thompson built it, where that would be too many ways.
    Thompson,
}

/// A way on from a state: the next state, the list of the tags that it passes, and whether it is the
/// last way. A list of tags is a count and that many tags, and none is at place 0.
#[derive(Clone, Copy)]
pub struct Way(pub usize);

impl Way {
    const LAST: usize = 1 << 31;
    const FLAT_BITS: usize = FLAT_STATES.ilog2() as usize;

    pub const fn new(state: usize, tags: usize) -> Self {
        Self(tags << Self::FLAT_BITS | state)
    }

    #[must_use]
    pub const fn as_last(self) -> Self {
        Self(self.0 | Self::LAST)
    }

    #[inline]
    pub const fn is_last(self) -> bool {
        self.0 & Self::LAST != 0
    }

    /// The state, and the place of the tags.
    #[inline]
    pub const fn split(self, layout: Layout) -> (usize, usize) {
        let way = self.0 & !Self::LAST;
        match layout {
            Layout::Flat => (way % FLAT_STATES, way >> Self::FLAT_BITS),
            Layout::Thompson => (way, 0),
        }
    }
}

/// A look-around of one symbol.
#[derive(Clone, Copy)]
pub struct Neighbour {
    pub class: usize,
    pub toward: Toward,
    pub wanted: Wanted,
}

impl Neighbour {
    pub const fn encode(self) -> usize {
        self.class << 2 | (self.toward as usize) << 1 | self.wanted as usize
    }

    #[inline]
    pub const fn decode(word: usize) -> Self {
        Self {
            class: word >> 2,
            toward: if word & 2 == 0 { Toward::Ahead } else { Toward::Behind },
            wanted: if word & 1 == 0 { Wanted::Match } else { Wanted::NoMatch },
        }
    }
}

/// A class is a bit for each symbol. Without an alphabet, it is this many words of bits for single
/// bytes, a count, and that many code points at which the class starts and stops in turn.
pub const CLASS_WORDS: usize = 8;

/// The columns of a lazy DFA that has no alphabet: one for each ASCII byte, and one for the rest.
pub const ASCII_COLUMNS: usize = 0x81;

/// Where an automaton's matches may start.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    /// Only at the start of the input.
    Start,
    /// At any character.
    Chars,
    /// At any byte.
    Bytes,
}

/// Which text a look-around tests, or which way an automaton reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Toward {
    Ahead,
    Behind,
}

/// What a look-around asks of its body.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wanted {
    Match,
    NoMatch,
}

/// The groups in a look-around.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct InnerTags {
    /// A way through the look-around passes this tag just before it. The others follow up to `end`.
    pub first: usize,
    pub end: usize,
    /// Whether a group may keep what it took at an earlier place than the last where the look-around was passed.
    pub keep_earlier: bool,
}

/// The words for each state, in a pass backwards that finds such a group: two tags at two positions.
pub const SWEEP_WORDS: usize = 4;

/// Where the positions at which a look-around holds are marked.
#[derive(Clone, Copy, Debug)]
pub enum Marking {
    /// In the window at this place of the scratch memory.
    Window(usize, Window),
    /// For the whole input, under this index. It is for a look-around without a bound.
    Whole(usize),
}

/// The marks for one block of the input.
#[derive(Clone, Copy, Debug)]
pub struct Window {
    /// The length of a block, which is a power of two.
    pub block: usize,
    /// How far the look-arounds that hold this one can read beyond the block.
    pub margin: usize,
    /// The longest match of the body.
    pub longest: usize,
}

impl Window {
    /// So many bits of each word are used, on any target.
    pub const BITS: usize = 32;

    /// The number of the block that is marked, and the marks.
    pub const fn words(self) -> usize {
        1 + (self.block + 2 * self.margin).div_ceil(Self::BITS)
    }
}

/// Scratch memory of up to this many words is on the stack. It leaves room on a stack of 64 KiB,
/// in a debug build too, and for one level of look-around.
pub const STACK_WORDS: usize = 3072;

/// What the memory for an NFA's steps depends on.
#[derive(Clone, Copy, Debug)]
pub struct NfaSummary {
    /// The start is not counted.
    pub states: usize,
    /// Most states on a way that reads nothing.
    pub depth: usize,
    /// Most threads at one position.
    pub threads: usize,
    /// How many members its matches can name. It is 0 for a lone pattern.
    pub names: usize,
}

impl NfaSummary {
    /// A stamp for each state and for each look-around.
    pub const fn stamps(self, arounds: usize) -> usize {
        self.states + arounds
    }

    /// Two lists of threads, the look-arounds that a step has asked about, the members that it has found, and its
    /// stack and tags.
    pub const fn words(self, arounds: usize, slots: usize) -> usize {
        2 * self.list_words(slots) + arounds + self.names + 3 * self.depth
    }

    /// There is room for a start too, and for the head of a key of the cache.
    pub const fn list_words(self, slots: usize) -> usize {
        (self.threads + 1) * (1 + slots) + 2
    }
}

/// The parts of a search's scratch memory, in words. The look-arounds are included.
#[derive(Clone, Copy, Debug, Default)]
pub struct Room {
    pub windows: usize,
    pub stamps: usize,
    pub words: usize,
}

impl Room {
    pub const fn total(self) -> usize {
        self.windows + self.stamps + self.words
    }
}

/// How many ways a pass can begin: for the preferred match or for all, and at one start or at any.
pub const MODES: usize = 4;

/// Most bytes in a cache. A cell has 24 bits for a place in it.
pub const MAX_CACHE_BYTES: usize = 64 << 20;

/// The sizes of the caches that patterns share by default, in ascending order.
pub const POOLED_CACHE_BYTES: [usize; 4] = [64 << 10, 256 << 10, 1 << 20, 4 << 20];

/// Most 64-bit words in a set of the bit-parallel NFA's states.
pub const MAX_WORDS: usize = 16;
/// Most states in the flat layout.
pub const FLAT_STATES: usize = 64 * MAX_WORDS;

/// The sets with which a bit-parallel NFA's table starts. One for each symbol follows, and then one for
/// each pair of sides, with the assertions that hold between them.
#[derive(Clone, Copy)]
pub enum Fixed {
    /// The states that lead to the next bit.
    Shifts,
    /// Those that lead to themselves.
    Loops,
    /// Those that have a jump which is not held.
    Jumpers,
    Starts,
    Accepts,
    Looks,
    /// The first of two sets for each held jump: the states that make it, and those that it leads to.
    Held,
}

/// How many of the likeliest jumps are made at every step, with no branch, in sets of so many words.
pub const fn held_jumps(words: usize) -> usize {
    if words <= 2 { 3 } else { 0 }
}

impl Fixed {
    pub const fn count(words: usize) -> usize {
        Self::Held as usize + 2 * held_jumps(words)
    }
}

/// Edges from each of some states to each of some others: two sets of bits, and their two words.
pub const JUMP_BYTES: usize = 18;

#[derive(Clone, Copy, Debug)]
pub struct Jump {
    pub from: u64,
    pub to: u64,
    pub from_word: u8,
    pub to_word: u8,
}

impl Jump {
    pub fn encode(self) -> [u8; JUMP_BYTES] {
        let mut bytes = [0; JUMP_BYTES];
        bytes[..8].copy_from_slice(&self.from.to_le_bytes());
        bytes[8..16].copy_from_slice(&self.to.to_le_bytes());
        bytes[16..].copy_from_slice(&[self.from_word, self.to_word]);
        bytes
    }

    #[inline]
    pub fn decode(bytes: &[u8; JUMP_BYTES]) -> Self {
        let word = |index: usize| u64::from_le_bytes(bytes.as_chunks().0[index]);
        Self { from: word(0), to: word(1), from_word: bytes[16], to_word: bytes[17] }
    }
}
