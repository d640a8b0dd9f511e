//! Classes of bytes and characters, and the truth tables of assertions.

/// In place of a byte's symbol: the byte does not tell, so decode the character.
pub const DECODE: u8 = u8::MAX;

/// A table of characters has a block for each range of this many code points.
pub const BLOCK: usize = 64;

/// The first code point that takes over two bytes. Most scripts lie below it, so a table of characters finds
/// those in one look-up and not two.
pub const TWO_BYTE_END: usize = 0x800;

/// The entry for a run of one class that starts at `code`. Beyond its blocks, a table of characters is a
/// list of these.
pub const fn run_entry(code: u32, class: u8) -> u32 {
    code << 8 | class as u32
}

/// The classes of the table that the runtime holds for all patterns. `\w`, `\d`, `\s` and every
/// ASCII class, in either case, are made of these outside ASCII.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Common {
    Other,
    Space,
    /// This class and all after it are word characters.
    Digit,
    Letter,
    /// `ſ`, which folds to `s`.
    LongS,
    /// The Kelvin sign, which folds to `k`.
    Kelvin,
}

impl Common {
    pub const COUNT: usize = Self::Kelvin as usize + 1;

    /// Whether the class with this number is part of `\w`.
    #[inline]
    pub const fn is_word(class: u8) -> bool {
        class >= Self::Digit as u8
    }
}

/// The index and the bit that stand for `byte` in a set of 32 bytes. Each half of the set is
/// indexed by the byte's low four bits, so a shuffle can look it up.
#[inline]
pub const fn class_bit(byte: u8) -> (usize, u8) {
    // The top bit picks the half of the set, and the three bits below it pick the bit.
    let half = byte >> 3 & 16;
    ((byte & 15 | half) as usize, 1 << (byte >> 4 & 7))
}

/// All that an assertion such as `\b` or `$` can tell about one neighbour.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Side {
    /// The start or the end of the input.
    Edge,
    LineFeed,
    Return,
    AsciiWord,
    /// A word character outside ASCII.
    UnicodeWord,
    Other,
    /// Not a whole UTF-8 character.
    Invalid,
}

impl Side {
    pub const ALL: [Self; 7] = [
        Self::Edge,
        Self::LineFeed,
        Self::Return,
        Self::AsciiWord,
        Self::UnicodeWord,
        Self::Other,
        Self::Invalid,
    ];

    /// The side that a byte is, for an assertion that only knows ASCII.
    pub const fn of_byte(byte: u8) -> Self {
        match byte {
            b'\n' => Self::LineFeed,
            b'\r' => Self::Return,
            b'0'..=b'9' | b'A'..=b'Z' | b'a'..=b'z' | b'_' => Self::AsciiWord,
            _ => Self::Other,
        }
    }
}

/// The truth table of an assertion: a bit for each pair of [`Side`]s, which is set if it holds between them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Truth(pub u64);

impl Truth {
    /// Set if the assertion tells characters outside ASCII apart.
    pub const UNICODE: u64 = 1 << 63;

    /// The low 32 bits and the high 32 bits, as an NFA's tables hold them.
    #[expect(clippy::cast_possible_truncation)]
    pub const fn halves(self) -> [u32; 2] {
        [self.0 as u32, (self.0 >> 32) as u32]
    }

    /// The bit for a position between these two sides.
    #[inline]
    pub const fn bit(before: Side, after: Side) -> u64 {
        1 << (8 * before as u8 + after as u8)
    }
}
