//! One walk over the table.

use ofa_format::lexer::{Action, HERE, NO_MEMBER, REGISTERS};
use ofa_format::table::DEAD_ROW;

use crate::base::table::DfaTable;

pub struct LexTable {
    pub dfa: DfaTable,
    pub actions: &'static [u8],
    pub moves: &'static [u8],
    /// The rows from 1 to this one can read without bound, and not find a longer match.
    pub far: usize,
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
    pub state: usize,
    pub registers: [usize; REGISTERS],
    pub found: Lexeme,
    /// The position at which it has learnt of that match.
    pub decided: usize,
}

impl LexTable {
    pub fn walk(&self, bytes: &[u8], start: usize) -> Lexeme {
        let mut walk = self.begin(bytes, start);
        while walk.state != DEAD_ROW {
            self.step(&mut walk, bytes);
        }
        walk.found
    }

    #[inline]
    pub(super) fn begin(&self, bytes: &[u8], start: usize) -> Walk {
        let state = self.dfa.start(bytes, start);
        let found = Lexeme { member: NO_MEMBER, end: start, read: start };
        Walk { state, registers: [usize::MAX; _], found, decided: 0 }
    }

    #[inline]
    pub(super) fn step(&self, walk: &mut Walk, bytes: &[u8]) {
        let at = walk.found.read;
        let (symbol, next) = self.dfa.alphabet.step_inline(bytes, at);
        let (state, edge) = self.edge(walk.state, symbol);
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
        (walk.state, walk.found.read) = (state, next);
    }

    #[inline]
    pub(super) fn edge(&self, state: usize, symbol: usize) -> (usize, Action) {
        let cell = self.dfa.table.cell(state, symbol);
        (cell.row(), Action::decode(self.actions.as_chunks().0[usize::from(cell.label())]))
    }

    #[inline]
    pub(super) fn moves(&self, edge: Action) -> &[[u8; 2]] {
        &self.moves.as_chunks().0[edge.first_move.into()..][..edge.moves.into()]
    }
}
