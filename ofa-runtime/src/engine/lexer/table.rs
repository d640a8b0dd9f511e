//! One walk over the table.

use ofa_format::lexer::{HERE, LexEdge, NO_MEMBER, REGISTERS};

use crate::base::alphabet::Alphabet;
use crate::base::words::Words;

pub struct LexTable {
    pub alphabet: &'static Alphabet,
    /// The start state, by the symbol before.
    pub starts: Words,
    /// For each state and symbol, the number of an edge in two bytes.
    pub cells: &'static [u8],
    pub edges: &'static [u8],
    pub moves: &'static [u8],
    /// The states from 1 to this one can read without bound, and not find a longer match.
    pub far: u16,
}

/// The longest match at one position.
#[derive(Clone, Copy)]
pub struct Lexeme {
    /// If that is [`NO_MEMBER`], the end is the start.
    pub member: u16,
    pub end: usize,
    /// How far the walk got. It may be 0 if that is the end.
    pub read: usize,
}

pub(super) struct Walk {
    pub state: u16,
    pub registers: [usize; REGISTERS],
    pub found: Lexeme,
    /// The position at which it has learnt of that match.
    pub decided: usize,
}

impl LexTable {
    pub fn walk(&self, bytes: &[u8], start: usize) -> Lexeme {
        let mut walk = self.begin(bytes, start);
        while walk.state != 0 {
            self.step(&mut walk, bytes);
        }
        walk.found
    }

    #[inline]
    pub(super) fn begin(&self, bytes: &[u8], start: usize) -> Walk {
        #[expect(clippy::cast_possible_truncation, reason = "a state has two bytes")]
        let state = self.starts.get(self.alphabet.before(bytes, start)) as u16;
        let found = Lexeme { member: NO_MEMBER, end: start, read: start };
        Walk { state, registers: [usize::MAX; _], found, decided: 0 }
    }

    #[inline]
    pub(super) fn step(&self, walk: &mut Walk, bytes: &[u8]) {
        let at = walk.found.read;
        let (symbol, next) = self.alphabet.step_inline(bytes, at);
        let edge = self.edge(walk.state, symbol);
        let value = |registers: &[usize], source| {
            if source == HERE { at } else { registers[usize::from(source)] }
        };
        if edge.member != NO_MEMBER {
            (walk.found.member, walk.found.end, walk.decided) =
                (edge.member, value(&walk.registers, edge.end), at);
        }
        if edge.moves > 0 {
            let old = walk.registers;
            for &[register, source] in self.moves(edge) {
                walk.registers[usize::from(register)] = value(&old, source);
            }
        }
        (walk.state, walk.found.read) = (edge.next, next);
    }

    #[inline]
    pub(super) fn edge(&self, state: u16, symbol: usize) -> LexEdge {
        let cell = self.cells.as_chunks().0[usize::from(state) * (self.alphabet.end + 1) + symbol];
        LexEdge::decode(self.edges.as_chunks().0[usize::from(u16::from_le_bytes(cell))])
    }

    #[inline]
    pub(super) fn moves(&self, edge: LexEdge) -> &[[u8; 2]] {
        &self.moves.as_chunks().0[edge.first_move.into()..][..edge.moves.into()]
    }
}
