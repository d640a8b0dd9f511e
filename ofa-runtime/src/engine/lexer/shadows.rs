//! Finds longest matches in linear time, with no memory for each position.
//!
//! A walk may read far past its token, as that for `a|a*b` does in a run of `a`. From the end of its token
//! on, such a walk is kept as a *shadow*, which is stepped along beside each later walk. A walk that comes
//! to the state of a shadow has the same future, and ends at once (after Reps, *Maximal-munch tokenization
//! in linear time*, 1998). So walks come to each state at each position in vain at most once. Only the
//! *far* states need shadows, which are those that can read without bound. A walk soon leaves the others.
//!
//! The future of a shadow has no longer match. But a look-ahead may yet decide for a match that is waiting.
//! So a shadow also knows which match wins, and in which register that has its end.

use ofa_common::table::DEAD_ROW;

use super::table::{LexTable, Lexeme, Walk};
use crate::base::work::{self, Strategy};

/// The words in the hash filter of the states that shadows have reached in one step.
const SEEN_WORDS: usize = 16;

/// An earlier walk that is known to find no longer match.
#[derive(Clone, Copy)]
pub struct Shadow {
    state: usize,
    /// The member whose match wins.
    member: u16,
    /// The register that holds the end of that match.
    register: u8,
    /// The position at which that match wins. The member and the register only count until then.
    decided: usize,
}

/// An array with room for as many shadows as one lexer can have at once.
pub trait ShadowRoom: AsMut<[Shadow]> + Copy {
    const EMPTY: Self;
}

impl<const N: usize> ShadowRoom for [Shadow; N] {
    const EMPTY: Self = [Shadow { state: 0, member: 0, register: 0, decided: 0 }; N];
}

/// The shadows of one lexer on one input. No two have the same state.
#[derive(Clone)]
pub struct Shadows<R> {
    room: R,
    len: usize,
    /// The position of all the shadows. It is at most one symbol past the next start.
    at: usize,
}

/// [`Shadows`] in borrowed room, so that the code is not compiled anew for each size.
struct ShadowList<'a> {
    room: &'a mut [Shadow],
    len: usize,
    at: usize,
}

impl<R: ShadowRoom> Shadows<R> {
    pub const NONE: Self = Self { room: R::EMPTY, len: 0, at: 0 };

    /// The longest match at `start`. The starts of successive calls have to ascend.
    pub fn walk(&mut self, table: &LexTable, bytes: &[u8], start: usize) -> Lexeme {
        let mut kept = ShadowList { room: self.room.as_mut(), len: self.len, at: self.at };
        let mut spare = R::EMPTY;
        let found = kept.walk(spare.as_mut(), table, bytes, start);
        self.len = kept.len;
        self.at = kept.at;
        found
    }
}

impl ShadowList<'_> {
    fn walk(
        &mut self,
        spare: &mut [Shadow],
        table: &LexTable,
        bytes: &[u8],
        start: usize,
    ) -> Lexeme {
        work::run(Strategy::Shadows);
        self.advance(table, bytes, start);
        // A copy of the shadows goes along with the walk. The originals stay behind for the next start.
        spare[..self.len].copy_from_slice(&self.room[..self.len]);
        let mut ahead = ShadowList { room: spare, ..*self };
        let mut walk = table.begin(bytes, start);
        while walk.state != DEAD_ROW {
            let at = walk.found.read;
            ahead.advance(table, bytes, at);
            if let Some(shadow) = ahead.find(walk.state).filter(|_| ahead.at == at) {
                if shadow.decided >= at {
                    work::run(Strategy::DecidedShadow);
                    walk.found.member = shadow.member;
                    walk.found.end = walk.registers[usize::from(shadow.register)];
                    walk.decided = shadow.decided;
                }
                break;
            }
            table.step(&mut walk, bytes);
        }
        self.add_shadow_of(&walk, table, bytes, start);
        walk.found
    }

    /// Keeps a finished walk from `start` as a shadow, if it was in a far state just after its token.
    fn add_shadow_of(&mut self, walk: &Walk, table: &LexTable, bytes: &[u8], start: usize) {
        // The walk is replayed to one symbol past the token. There, the token's end is in a register.
        let Lexeme { member, end, .. } = walk.found;
        let mut replay = table.begin(bytes, start);
        while replay.state != DEAD_ROW && replay.found.read <= end {
            table.step(&mut replay, bytes);
        }
        if table.is_far(replay.state) {
            self.advance(table, bytes, replay.found.read);
            if self.find(replay.state).is_none() {
                let holder = (0..).zip(replay.registers).find(|&(_, value)| value == end);
                let register = holder.map_or(0, |(register, _)| register);
                self.room[self.len] =
                    Shadow { state: replay.state, member, register, decided: walk.decided };
                self.len += 1;
            }
        }
    }

    fn find(&self, state: usize) -> Option<Shadow> {
        self.room[..self.len].iter().find(|shadow| shadow.state == state).copied()
    }

    /// Steps all shadows to the position `to`. It drops those that leave the far states or join another.
    fn advance(&mut self, table: &LexTable, bytes: &[u8], to: usize) {
        while self.len > 0 && self.at < to {
            let (symbol, next) = table.dfa.alphabet.step(bytes, self.at);
            // A bit for each hash of a state. It mostly shows that a state is new, with no search.
            let mut seen = [0u64; SEEN_WORDS];
            let count = core::mem::take(&mut self.len);
            work::touch(count);
            for index in 0..count {
                let shadow = self.room[index];
                let (state, edge) = table.edge(shadow.state, symbol);
                let hash = (state * 0x9E37) >> 6;
                let word = &mut seen[hash / 64 % SEEN_WORDS];
                let bit = 1 << (hash % 64);
                if table.is_far(state) && (*word & bit == 0 || self.find(state).is_none()) {
                    let moved =
                        table.moves(edge).iter().find(|&&[_, source]| source == shadow.register);
                    let register = moved.map_or(shadow.register, |&[target, _]| target);
                    self.room[self.len] = Shadow { state, register, ..shadow };
                    self.len += 1;
                    *word |= bit;
                }
            }
            self.at = next;
        }
        self.at = self.at.max(to);
    }
}
