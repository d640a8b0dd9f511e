//! Walks a lexer's table from one start, for the longest match there.

use ofa_common::lexer::{Action, HERE, NO_MEMBER, REGISTERS};
use ofa_common::table::DEAD_ROW;

use crate::base::table::DfaTable;
use crate::base::{utf8, work};

/// A lexer's DFA, with its registers. The label of each cell is the number of an action.
pub struct LexTable {
    pub dfa: DfaTable,
    /// The encoded [`Action`]s.
    pub actions: &'static [u8],
    /// The moves of all actions: pairs of a register and its source, which is a register or [`HERE`].
    pub moves: &'static [u8],
    /// The last *far* row. The rows from 1 to this one can read without bound, and not find a longer match.
    pub far: usize,
}

/// The longest match at one position.
#[derive(Clone, Copy)]
pub struct Lexeme {
    /// The member that has matched. If it is [`NO_MEMBER`], `end` is the start.
    pub member: u16,
    pub end: usize,
    /// How far the walk got. It may be 0 if the walk got no further than `end`.
    pub read: usize,
}

impl Lexeme {
    /// The result for a start at which nothing matches.
    #[inline]
    #[must_use]
    pub fn none(start: usize) -> Self {
        Self { member: NO_MEMBER, end: start, read: start }
    }
}

/// A walk that has come to the end of input which is not all there yet.
#[derive(Clone, Copy, Debug)]
pub struct OpenWalk {
    state: usize,
    /// How many bytes the walk has read.
    len: usize,
}

/// A walk under way.
#[derive(Clone)]
pub(super) struct Walk {
    pub state: usize,
    pub registers: [usize; REGISTERS],
    /// The best match so far. Its `read` is the position of the walk.
    pub found: Lexeme,
    /// The position at which the walk has learnt of `found`.
    pub decided: usize,
}

impl LexTable {
    /// The longest match at `start`.
    pub fn walk(&self, bytes: &[u8], start: usize) -> Lexeme {
        let mut walk = self.begin(bytes, start);
        while walk.state != DEAD_ROW {
            self.step(&mut walk, bytes);
        }
        walk.found
    }

    /// The walk from `start`, if more input could change its match.
    #[cold]
    pub fn open_walk(&self, bytes: &[u8], start: usize) -> Option<OpenWalk> {
        let alphabet = self.dfa.alphabet;
        let mut walk = self.begin(bytes, start);
        self.walk_to_the_end(&mut walk, bytes);
        let outcome = |symbol| {
            let mut walk = walk.clone();
            self.take(&mut walk, symbol);
            (walk.state == DEAD_ROW).then_some((walk.found.member, walk.found.end))
        };
        let at_the_end = outcome(alphabet.end);
        let is_open =
            walk.state != DEAD_ROW && (0..alphabet.end).any(|symbol| outcome(symbol) != at_the_end);
        is_open.then(|| OpenWalk { state: walk.state, len: walk.found.read - start })
    }

    /// Takes an open walk from `start` through the input that has come since. Gives it back if it is
    /// plainly still open, which is if some symbol lets it go on. Otherwise the next symbol ends it, so a
    /// walk from the start is needed only once or twice.
    #[cold]
    pub fn extend(&self, open: OpenWalk, bytes: &[u8], start: usize) -> Option<OpenWalk> {
        let mut walk = self.begin(bytes, start);
        walk.state = open.state;
        walk.found.read = start + open.len;
        self.walk_to_the_end(&mut walk, bytes);
        let goes_on = |symbol| self.edge(walk.state, symbol).0 != DEAD_ROW;
        let is_open = walk.state != DEAD_ROW && (0..self.dfa.alphabet.end).any(goes_on);
        is_open.then(|| OpenWalk { state: walk.state, len: walk.found.read - start })
    }

    /// Steps over all whole symbols, but not the end of the input.
    fn walk_to_the_end(&self, walk: &mut Walk, bytes: &[u8]) {
        let has_chars = self.dfa.alphabet.chars.is_some();
        let len = if has_chars { utf8::complete_len(bytes) } else { bytes.len() };
        while walk.state != DEAD_ROW && walk.found.read < len {
            work::touch(1);
            self.step(walk, bytes);
        }
    }

    /// A walk that stands at `start`. It is dead if symbols are characters and `start` is inside one.
    #[inline]
    pub(super) fn begin(&self, bytes: &[u8], start: usize) -> Walk {
        let is_boundary = self.dfa.alphabet.boundary_from(bytes, start) == start;
        let state = if is_boundary { self.dfa.start(bytes, start) } else { DEAD_ROW };
        Walk { state, registers: [usize::MAX; _], found: Lexeme::none(start), decided: 0 }
    }

    /// Takes the next symbol of the input.
    #[inline]
    pub(super) fn step(&self, walk: &mut Walk, bytes: &[u8]) {
        let (symbol, next) = self.dfa.alphabet.step_inline(bytes, walk.found.read);
        self.take(walk, symbol);
        walk.found.read = next;
    }

    /// Takes the transition for `symbol` and carries out its action, but leaves the position as it is.
    #[inline]
    fn take(&self, walk: &mut Walk, symbol: usize) {
        let at = walk.found.read;
        let (state, edge) = self.edge(walk.state, symbol);
        let value = |registers: &[usize], source| {
            if source == HERE { at } else { registers[usize::from(source)] }
        };
        if edge.member != NO_MEMBER {
            walk.found.member = edge.member;
            walk.found.end = value(&walk.registers, edge.end);
            walk.decided = at;
        }
        if edge.moves > 0 {
            let old = walk.registers;
            for &[register, source] in self.moves(edge) {
                walk.registers[usize::from(register)] = value(&old, source);
            }
        }
        walk.state = state;
    }

    /// Whether a walk can read without bound from this state, and not find a longer match.
    #[inline]
    pub(super) fn is_far(&self, state: usize) -> bool {
        (1..=self.far).contains(&state)
    }

    /// The next state and the action of a transition.
    #[inline]
    pub(super) fn edge(&self, state: usize, symbol: usize) -> (usize, Action) {
        let cell = self.dfa.table.cell(state, symbol);
        (cell.row(), Action::decode(self.actions.as_chunks().0[usize::from(cell.label())]))
    }

    /// The moves of an action. All of them read before any writes.
    #[inline]
    pub(super) fn moves(&self, edge: Action) -> &[[u8; 2]] {
        &self.moves.as_chunks().0[edge.first_move.into()..][..edge.moves.into()]
    }
}
