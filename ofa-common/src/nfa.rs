//! The tables of an NFA, and the memory that the lazy DFA needs for it.
//!
//! A state is two words. The first has its [`StateKind`] and the place of its epsilon transitions, and the
//! second is an argument. The epsilon transitions ([`Epsilon`]s) are a list, the preferred first. A thread follows
//! them once the state has taken its symbol or passed its test. One more state, after all others, has the
//! epsilon transitions from the start.

/// What a state does, and what its argument means.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StateKind {
    /// Takes a symbol, or without an alphabet a byte, of the class that the argument points to.
    Take,
    /// Without an alphabet: takes a character, and waits for its end.
    Char,
    /// An assertion such as `\b`. The argument points to its [`Truth`](crate::text::Truth) table.
    Look,
    /// A look-around of one symbol. The argument is an encoded [`Neighbour`].
    Neighbour,
    /// Any other look-around. The argument is its index.
    Around,
    /// Marks starts and ends of groups. The argument points to a list of tags.
    Tag,
    /// Only has epsilon transitions.
    Split,
    /// A match ends. The argument is the member of the set that has matched.
    Accept,
}

impl StateKind {
    const SHIFT: usize = 29;

    /// The first word of a state of this kind, whose epsilon transitions are at the place `epsilons`.
    pub const fn with_epsilons(self, epsilons: u32) -> u32 {
        (self as u32) << Self::SHIFT | epsilons
    }

    /// The kind and the place of the epsilon transitions, from the first word of a state.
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

/// How the epsilon transitions of an NFA are written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layout {
    /// Each transition leads past splits and tags, and lists the tags that it passes. So no state is a
    /// split or a tag.
    Flat,
    /// Thompson's construction as it is, for an NFA that would be too large in the flat layout.
    Thompson,
}

/// An epsilon transition: the next state, the place of the list of the tags that it passes, and whether it is
/// the last of its state. A list of tags is a count and that many tags. Place 0 stands for no tags.
#[derive(Clone, Copy)]
pub struct Epsilon(pub usize);

impl Epsilon {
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

    /// The next state, and the place of the list of tags.
    #[inline]
    pub const fn split(self, layout: Layout) -> (usize, usize) {
        let epsilon = self.0 & !Self::LAST;
        match layout {
            Layout::Flat => (epsilon % FLAT_STATES, epsilon >> Self::FLAT_BITS),
            Layout::Thompson => (epsilon, 0),
        }
    }
}

/// A look-around of one symbol.
#[derive(Clone, Copy)]
pub struct Neighbour {
    /// The place of the class that the symbol is tested for.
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

/// The words of a class that have a bit for each byte, in an NFA without an alphabet. A count follows them, and
/// that many code points at which the class starts and stops in turn. With an alphabet, a class is only a bit
/// for each symbol.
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

/// Which text a look-around tests, or in which direction an automaton reads.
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

/// The tags of the groups in a look-around.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct InnerTags {
    /// The first tag. A path through the look-around passes it just before, which notes the position.
    pub first: usize,
    /// One past the last tag.
    pub end: usize,
    /// Whether a group may keep what it took in an earlier round, if a match passes the look-around more
    /// than once.
    pub keep_earlier: bool,
}

/// The words for each state in the pass backwards that finds a group in a look-around: two tags at two
/// positions.
pub const SWEEP_WORDS: usize = 4;

/// Where the positions at which a look-around holds are marked.
#[derive(Clone, Copy, Debug)]
pub enum Marking {
    /// In the window at this place of the scratch memory.
    Window(usize, Window),
    /// For the whole input, under this index. A look-around without a bound is marked so.
    Whole(usize),
}

/// The size of the marks of a bounded look-around, which are kept for one block of the input at a time.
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

    /// The words that it takes: one for the number of the block that is marked, and then the marks.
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
    /// The number of states, without the one for the start.
    pub states: usize,
    /// Most states on a path that reads nothing.
    pub depth: usize,
    /// Most threads at one position.
    pub threads: usize,
    /// How many members its matches can name. It is 0 for a lone pattern.
    pub names: usize,
}

impl NfaSummary {
    /// The words in which a step notes what it has visited: one for each state and for each look-around.
    pub const fn stamps(self, arounds: usize) -> usize {
        self.states + arounds
    }

    /// The other words of scratch memory, if each thread carries so many slots.
    pub const fn words(self, arounds: usize, slots: usize) -> usize {
        let thread_lists = 2 * self.list_words(slots);
        // For each state on its path, a step has two words of stack and one for a list of tags.
        let path = 3 * self.depth;
        // A step also notes the answer of each look-around, and each member that it has found.
        thread_lists + arounds + self.names + path
    }

    /// The words of one list of threads, if each carries so many slots. That allows for one more thread at the
    /// start, and for the two words that come before the threads in a key of the cache.
    pub const fn list_words(self, slots: usize) -> usize {
        (self.threads + 1) * (1 + slots) + 2
    }
}

/// The parts of a search's scratch memory, in words. The look-arounds are included.
#[derive(Clone, Copy, Debug, Default)]
pub struct Room {
    /// The marks of all [`Window`]s.
    pub windows: usize,
    /// What [`NfaSummary::stamps`] counts.
    pub stamps: usize,
    /// All the rest.
    pub words: usize,
}

impl Room {
    pub const fn total(self) -> usize {
        self.windows + self.stamps + self.words
    }
}

/// How many modes a pass of the lazy DFA has: for the preferred match or for all, and anchored or unanchored.
pub const MODES: usize = 4;

/// Most bytes in a cache. A cell has 24 bits for a place in it.
pub const MAX_CACHE_BYTES: usize = 64 << 20;

/// The sizes of the caches that patterns share by default, in ascending order.
pub const POOLED_CACHE_BYTES: [usize; 4] = [64 << 10, 256 << 10, 1 << 20, 4 << 20];

/// Most 64-bit words in a set of the bit-parallel NFA's states.
pub const MAX_WORDS: usize = 16;
/// Most states in the flat layout.
pub const FLAT_STATES: usize = 64 * MAX_WORDS;

/// The sets with which a bit-parallel NFA's table starts. One for each symbol follows, with the states that
/// take it. Then come two for each pair of sides: the assertions that hold between them, and the starts
/// with all that those assertions lead to.
#[derive(Clone, Copy)]
pub enum Fixed {
    /// The states that lead to the next bit.
    Shifts,
    /// The states that lead to themselves.
    Loops,
    /// The states that have a [`Jump`] which is not [held](held_jumps).
    Jumpers,
    /// The states that the start leads to.
    Starts,
    /// The states that accept.
    Accepts,
    /// The states that test an assertion.
    Looks,
    /// The first of two sets for each held jump: the states that make it, and those that it leads to.
    Held,
}

/// How many of the likeliest jumps are *held*, in sets of so many words. Those are made at every step, with
/// no branch.
pub const fn held_jumps(words: usize) -> usize {
    if words <= 2 { 3 } else { 0 }
}

impl Fixed {
    /// How many sets come before those of the symbols, if each set has so many words.
    pub const fn count(words: usize) -> usize {
        Self::Held as usize + 2 * held_jumps(words)
    }
}

/// The size of an encoded [`Jump`].
pub const JUMP_BYTES: usize = 18;

/// Edges of a bit-parallel NFA that are no shifts and no loops. They lead from each of some states in one
/// word of a set to each of some states in one word.
#[derive(Clone, Copy, Debug)]
pub struct Jump {
    pub from: u64,
    pub to: u64,
    /// The index of the word that `from` is a mask for.
    pub from_word: u8,
    /// The index of the word that `to` is a mask for.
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
