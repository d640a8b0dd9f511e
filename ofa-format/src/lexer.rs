//! The table of a lexer's DFA.

/// Most matches that can wait for a look-ahead at once.
pub const REGISTERS: usize = 32;
/// Most walks in vain that a lexer has to keep track of.
pub const SHADOWS: usize = 512;
/// Stands for the position before the symbol, where a register could.
pub const HERE: u8 = u8::MAX;
/// That of no member.
pub const NO_MEMBER: u16 = u16::MAX;

/// In the table of a trie, a row is named by its first cell divided by this.
pub const ROW_UNIT: usize = 8;
/// There, a symbol that is no letter has the member that then wins, or from this number on a way that goes on.
pub const FIRST_EXIT: u16 = 1 << 15;
/// It stands for a byte that is no letter.
pub const NO_LETTER: u8 = u8::MAX;

/// What a cell of the table points to.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct LexEdge {
    /// 0 is the dead state.
    pub next: u16,
    /// The member that has matched, and the register that holds its end.
    pub member: u16,
    pub end: u8,
    /// How many moves it has, and the first of them. Each is a register and its source, and all read before any writes.
    pub moves: u8,
    pub first_move: u16,
}

impl LexEdge {
    pub fn encode(self) -> [u8; 8] {
        let words =
            [self.next, self.member, u16::from_le_bytes([self.end, self.moves]), self.first_move];
        core::array::from_fn(|index| words[index / 2].to_le_bytes()[index % 2])
    }

    #[inline]
    pub fn decode(bytes: [u8; 8]) -> Self {
        let word = |at: usize| u16::from_le_bytes([bytes[at], bytes[at + 1]]);
        Self { next: word(0), member: word(2), end: bytes[4], moves: bytes[5], first_move: word(6) }
    }
}
