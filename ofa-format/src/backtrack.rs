//! The backtracker's instructions.
//!
//! A guard is the class of the bytes with which a way can begin. The end of input passes them all.

pub const OP_WORDS: usize = 6;
/// A switch's table has an entry for each byte, and then this one for the end of input.
pub const END_ENTRY: usize = 256;
/// A branch in a switch's list: its instruction, and the two halves of the bits of its second byte.
pub const BRANCH_WORDS: usize = 3;
/// Ends a list of branches, and stands for no bound on a run.
pub const NONE: u32 = u32::MAX;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Code {
    Match,
    /// The `max` bytes of text at `min`.
    Literal,
    /// One member of the class.
    One,
    /// From `min` to `max` members, and never fewer than it can take.
    Possessive,
    /// The same, giving back members while the guard allows.
    Greedy,
    /// The same, taking as few as the guard allows.
    Lazy,
    /// `next` under the guard `class`, and otherwise `min` under `guard`.
    Split,
    /// The list of branches that the table at `min` gives for the next byte.
    Switch,
    /// Sets tag `min`.
    Tag,
    /// The truth table whose halves are `min` and `max`.
    Look,
    /// The body at `class` matches here.
    Ahead,
    NotAhead,
    /// The body at `class` matches from `min` to `max` bytes before here, up to here.
    Behind,
    NotBehind,
}

#[derive(Clone, Copy, Debug)]
pub struct Op {
    pub code: Code,
    pub next: u32,
    pub class: u32,
    pub guard: u32,
    pub min: u32,
    pub max: u32,
}

impl Op {
    pub const fn encode(self) -> [u32; OP_WORDS] {
        [self.code as u32, self.next, self.class, self.guard, self.min, self.max]
    }

    #[inline]
    pub fn decode(words: &[[u8; 4]; OP_WORDS]) -> Self {
        let word = |index: usize| u32::from_le_bytes(words[index]);
        let code = match words[0][0] {
            0 => Code::Match,
            1 => Code::Literal,
            2 => Code::One,
            3 => Code::Possessive,
            4 => Code::Greedy,
            5 => Code::Lazy,
            6 => Code::Split,
            7 => Code::Switch,
            8 => Code::Tag,
            9 => Code::Look,
            10 => Code::Ahead,
            11 => Code::NotAhead,
            12 => Code::Behind,
            _ => Code::NotBehind,
        };
        Self { code, next: word(1), class: word(2), guard: word(3), min: word(4), max: word(5) }
    }
}

/// A class is a set of single bytes and its [`Wide`]. For a guard, the bytes that can come second
/// follow, as a word with a [`second_bit`] for each.
pub const CLASS_BYTES: usize = 41;

/// Four bytes share each bit, but no two ASCII letters do, and no two later bytes of a character.
#[inline]
pub const fn second_bit(byte: u8) -> u64 {
    1 << (byte % 64)
}

/// Which characters outside ASCII a class holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Wide {
    None,
    /// All, in input that is valid UTF-8. The set of bytes then has those outside ASCII.
    All,
    /// Those that the class's row of the table of members marks.
    Listed,
}

impl Wide {
    #[inline]
    pub const fn decode(byte: u8) -> Self {
        match byte {
            0 => Self::None,
            1 => Self::All,
            _ => Self::Listed,
        }
    }
}
