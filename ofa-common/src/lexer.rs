//! The table of a lexer's DFA.

/// Most matches that can wait for a look-ahead at once.
pub const REGISTERS: usize = 32;
/// Most walks in vain that a lexer has to keep track of.
pub const SHADOWS: usize = 512;
/// Stands for the position before the symbol, where a register could.
pub const HERE: u8 = u8::MAX;
/// That of no member.
pub const NO_MEMBER: u16 = u16::MAX;

/// In the table of a trie, the label of a symbol that is no letter is the member that then wins, or from this number on a way that goes on.
pub const FIRST_EXIT: u16 = 1 << 15;
/// It stands for a byte that is no letter.
pub const NO_LETTER: u8 = u8::MAX;

/// What the label of a cell stands for.
#[derive(Clone, Copy)]
pub struct Action {
    /// The member that has matched, and the register that holds its end.
    pub member: u16,
    pub end: u8,
    /// How many moves it has, and the first of them. Each is a register and its source, and all read before any writes.
    pub moves: u8,
    pub first_move: u16,
}

impl Action {
    pub fn encode(self) -> [u8; 6] {
        let words =
            [self.member.to_le_bytes(), [self.end, self.moves], self.first_move.to_le_bytes()];
        core::array::from_fn(|index| words.as_flattened()[index])
    }

    #[inline]
    pub fn decode(bytes: [u8; 6]) -> Self {
        let word = |at: usize| u16::from_le_bytes([bytes[at], bytes[at + 1]]);
        Self { member: word(0), end: bytes[2], moves: bytes[3], first_move: word(4) }
    }
}
