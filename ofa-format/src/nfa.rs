//! The tables of the two NFA engines.

/// A state of the thread NFA is two words: its kind with its next state, and an argument.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// Takes a byte of the class that the argument points to.
    Byte,
    /// Takes the first byte of a character, and goes on to a `Rest`.
    Char,
    /// Waits for the end of that character.
    Rest,
    /// The argument points to a truth table.
    Look,
    Tag,
    /// The next state is preferred to the argument.
    Split,
    /// The argument is the index of a look-around.
    Around,
    /// The argument is the member.
    Match,
}

impl Kind {
    const SHIFT: usize = 29;

    pub const fn with_next(self, next: u32) -> u32 {
        (self as u32) << Self::SHIFT | next
    }

    #[inline]
    pub const fn split(head: usize) -> (Self, usize) {
        let kind = match head >> Self::SHIFT {
            0 => Self::Byte,
            1 => Self::Char,
            2 => Self::Rest,
            3 => Self::Look,
            4 => Self::Tag,
            5 => Self::Split,
            6 => Self::Around,
            _ => Self::Match,
        };
        (kind, head & ((1 << Self::SHIFT) - 1))
    }
}

/// A class starts with this many words of bits for single bytes. A count follows, and that many
/// code points at which the class starts and stops in turn.
pub const CLASS_WORDS: usize = 8;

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

/// Which text a look-around tests.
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

/// A look-around of the thread NFA. Its body is a range of states.
#[derive(Clone, Copy, Debug)]
pub struct Around {
    pub toward: Toward,
    pub wanted: Wanted,
    pub first_state: usize,
    pub states: usize,
    pub start: usize,
    /// The longest match of the body, in bytes, if there is a bound.
    pub longest: Option<usize>,
}

/// Scratch memory of up to this many words is on the stack. It leaves room on a stack of 64 KiB,
/// in a debug build too.
pub const STACK_WORDS: usize = 3072;

/// What the thread NFA's memory depends on.
#[derive(Clone, Copy, Debug)]
pub struct Room {
    pub states: usize,
    /// Most words on the stack of states to visit.
    pub depth: usize,
    pub threads: usize,
}

impl Room {
    /// A mark for each state, the stack, one thread's slots, and two lists of threads.
    pub const fn words(self, slots: usize) -> usize {
        self.states + self.depth + slots + 2 * self.list_words(slots)
    }

    pub const fn list_words(self, slots: usize) -> usize {
        self.threads * (1 + slots)
    }
}

/// Most 64-bit words in a set of the word NFA's states.
pub const MAX_WORDS: usize = 16;

/// A way on from a state of the word NFA: the next state, and where the list of the tags that it
/// passes starts. Such a list is a count and that many tags.
#[derive(Clone, Copy)]
pub struct Way(pub usize);

impl Way {
    const STATE_BITS: usize = (64 * MAX_WORDS).ilog2() as usize;

    pub const fn new(state: usize, tags: usize) -> Self {
        Self(tags << Self::STATE_BITS | state)
    }

    #[inline]
    pub const fn state(self) -> usize {
        self.0 & ((1 << Self::STATE_BITS) - 1)
    }

    #[inline]
    pub const fn tags(self) -> usize {
        self.0 >> Self::STATE_BITS
    }
}

/// The sets with which a word NFA's table starts. One for each symbol follows, and then one for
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
