//! Longest matches in linear time, with no memory for each position.
//!
//! A walk may read far past its token, as that for `a|a*b` does in a run of `a`. From there on it is a
//! *shadow*, which is stepped along beside each later walk. A walk that comes to the state of a shadow has
//! the same future, and ends at once (after Reps, *Maximal-munch tokenization in linear time*, 1998). So
//! walks come to each state at each position in vain at most once. States that are not far need no shadow,
//! since a walk soon leaves them.
//!
//! That future has no longer match. But a look-ahead may yet decide for one that is waiting, so a shadow
//! knows in which register that one has its end.

use super::table::{LexTable, Lexeme};
use crate::base::work::{self, Strategy};

#[derive(Clone, Copy)]
pub struct Shadow {
    state: usize,
    /// The match that wins at the position `decided`, if that is still to come.
    member: u16,
    register: u8,
    decided: usize,
}

/// Room for as many as one lexer can have.
pub trait ShadowRoom: AsMut<[Shadow]> + Copy {
    const EMPTY: Self;
}

impl<const N: usize> ShadowRoom for [Shadow; N] {
    const EMPTY: Self = [Shadow { state: 0, member: 0, register: 0, decided: 0 }; N];
}

#[derive(Clone)]
pub struct Shadows<R> {
    room: R,
    len: usize,
    /// Where they stand. It is at most one symbol past the next start.
    at: usize,
}

/// The same in room of any size.
struct List<'a> {
    room: &'a mut [Shadow],
    len: usize,
    at: usize,
}

impl<R: ShadowRoom> Shadows<R> {
    pub const NONE: Self = Self { room: R::EMPTY, len: 0, at: 0 };

    /// The starts ascend.
    pub fn walk(&mut self, table: &LexTable, bytes: &[u8], start: usize) -> Lexeme {
        let mut kept = List { room: self.room.as_mut(), len: self.len, at: self.at };
        let found = kept.walk({ R::EMPTY }.as_mut(), table, bytes, start);
        (self.len, self.at) = (kept.len, kept.at);
        found
    }
}

impl List<'_> {
    fn walk(
        &mut self,
        spare: &mut [Shadow],
        table: &LexTable,
        bytes: &[u8],
        start: usize,
    ) -> Lexeme {
        work::run(Strategy::Shadows);
        self.advance(table, bytes, start);
        spare[..self.len].copy_from_slice(&self.room[..self.len]);
        let (mut ahead, mut walk) = (List { room: spare, ..*self }, table.begin(bytes, start));
        while walk.state != 0 {
            let at = walk.found.read;
            ahead.advance(table, bytes, at);
            if let Some(shadow) = ahead.find(walk.state).filter(|_| ahead.at == at) {
                if shadow.decided >= at {
                    work::run(Strategy::DecidedShadow);
                    (walk.found.member, walk.found.end) =
                        (shadow.member, walk.registers[usize::from(shadow.register)]);
                    walk.decided = shadow.decided;
                }
                break;
            }
            table.step(&mut walk, bytes);
        }

        // One symbol past the token, its end is in a register.
        let (Lexeme { member, end, .. }, mut again) = (walk.found, table.begin(bytes, start));
        while again.state != 0 && again.found.read <= end {
            table.step(&mut again, bytes);
        }
        if (1..=table.far).contains(&again.state) {
            self.advance(table, bytes, again.found.read);
            if self.find(again.state).is_none() {
                let register =
                    (0..).zip(again.registers).find(|it| it.1 == end).map_or(0, |it| it.0);
                self.room[self.len] =
                    Shadow { state: again.state, member, register, decided: walk.decided };
                self.len += 1;
            }
        }
        walk.found
    }

    fn find(&self, state: usize) -> Option<Shadow> {
        self.room[..self.len].iter().find(|shadow| shadow.state == state).copied()
    }

    fn advance(&mut self, table: &LexTable, bytes: &[u8], to: usize) {
        while self.len > 0 && self.at < to {
            let (symbol, next) = table.dfa.alphabet.step(bytes, self.at);
            // A bit for each hash of a state, which mostly shows that one is new.
            let (mut seen, count) = ([0u64; 16], core::mem::take(&mut self.len));
            work::touch(count);
            for index in 0..count {
                let shadow = self.room[index];
                let (state, edge) = table.edge(shadow.state, symbol);
                let hash = (state * 0x9E37) >> 6;
                let (word, bit) = (&mut seen[hash / 64 % 16], 1 << (hash % 64));
                if (1..=table.far).contains(&state)
                    && (*word & bit == 0 || self.find(state).is_none())
                {
                    let moved = table.moves(edge).iter().find(|it| it[1] == shadow.register);
                    self.room[self.len] = Shadow {
                        state,
                        register: moved.map_or(shadow.register, |it| it[0]),
                        ..shadow
                    };
                    (*word, self.len) = (*word | bit, self.len + 1);
                }
            }
            self.at = next;
        }
        self.at = self.at.max(to);
    }
}
