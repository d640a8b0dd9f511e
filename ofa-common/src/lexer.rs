//! The actions and the limits of a lexer's DFA, whose transitions are a [`table`](crate::table).
//!
//! A match that waits for a look-ahead keeps its end in a *register*. The states that tell keywords from names
//! may have a table of their own, the *trie*. The bytes that stay within those states are its *letters*.

/// Most matches that can wait for a look-ahead at once.
pub const REGISTERS: usize = 32;
/// Most *shadows* at once. A shadow is the state of an earlier walk that read on past its token in vain,
/// which a lexer keeps track of to stay linear.
pub const SHADOWS: usize = 512;
/// In place of a register: the position before the symbol that is being read.
pub const HERE: u8 = u8::MAX;
/// In place of a member: none has matched.
pub const NO_MEMBER: u16 = u16::MAX;

/// In a trie, the label of a symbol that is no letter says what happens next. Below this number it is the
/// member that wins. From it on, it numbers an *exit*: a transition by which the rest of the DFA goes on.
pub const FIRST_EXIT: u16 = 1 << 15;
/// In place of a byte's symbol in a trie: the byte is no letter.
pub const NOT_IN_NAME: u8 = u8::MAX;

/// What the label of a cell stands for.
#[derive(Clone, Copy)]
pub struct Action {
    /// The member that has matched, or [`NO_MEMBER`].
    pub member: u16,
    /// The register that holds the end of that match, or [`HERE`].
    pub end: u8,
    /// How many moves the action has. A move is a register and its source. All of them read before any writes.
    pub moves: u8,
    /// The index of the first of those moves.
    pub first_move: u16,
}

impl Action {
    pub fn encode(self) -> [u8; 6] {
        let pairs =
            [self.member.to_le_bytes(), [self.end, self.moves], self.first_move.to_le_bytes()];
        core::array::from_fn(|index| pairs.as_flattened()[index])
    }

    #[inline]
    pub fn decode(bytes: [u8; 6]) -> Self {
        let word = |at: usize| u16::from_le_bytes([bytes[at], bytes[at + 1]]);
        Self { member: word(0), end: bytes[2], moves: bytes[3], first_move: word(4) }
    }
}
