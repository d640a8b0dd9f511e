//! Deterministic automata, with or without tags.
//!
//! An edge says whether a match ends *before* its symbol, so that an assertion can see that
//! symbol, and the end of input has a column of its own. Without such assertions all edges of a
//! state say the same, and this is the usual DFA with final states.

mod closure;
mod determinize;
mod failure;
mod minimize;
mod product;
mod tags;

pub use self::determinize::{Overflow, Request, determinize};
pub use self::failure::fail_together;
pub use self::minimize::{Idle, minimize};
pub use self::product::product;
pub use self::tags::Tracked;
use crate::alphabet::Symbol;
use crate::ids::{AcceptId, Id, Member, MovesId, Register, StateId, Tag};

/// No match can follow.
pub const DEAD: StateId = StateId(0);
/// The automaton was cut short here, and the NFA must take over.
pub const GIVE_UP: StateId = StateId(1);
/// The index of the first state that reads input.
pub const FIRST_STATE: usize = 2;

/// Which matches an automaton follows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Semantics {
    All,
    /// A match ends every thread of lower priority.
    LeftmostFirst,
}

/// Where matches may start.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Starts {
    Here,
    Anywhere,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Edge {
    pub next: StateId,
    /// Reported at the position before the symbol, from the registers as they were.
    pub accept: Option<AcceptId>,
    pub moves: Option<MovesId>,
}

impl Edge {
    pub const fn to(next: StateId) -> Self {
        Self { next, accept: None, moves: None }
    }
}

/// Where a register or a group's end gets its value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Source {
    Unset,
    /// The position before the symbol.
    Here,
    Register(Register),
}

/// Assignments that all read before any writes.
pub type Moves = Vec<(Register, Source)>;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Accept {
    pub members: Vec<Member>,
    /// Tags that are not listed are unset.
    pub tags: Vec<(Tag, Source)>,
}

#[derive(Clone, Debug)]
pub struct Dfa {
    /// Symbols, the end of input included.
    pub columns: usize,
    pub edges: Vec<Edge>,
    /// The start state, by the symbol on the side that is not read.
    pub starts: Vec<StateId>,
    /// For each state, whether no match is under way in it.
    pub idle: Vec<bool>,
    pub idle_rule: Idle,
    pub accepts: Vec<Accept>,
    pub moves: Vec<Moves>,
    pub registers: usize,
    /// How many states determinization made.
    #[cfg_attr(not(feature = "inspect"), allow(dead_code))]
    pub determinized: usize,
}

impl Dfa {
    /// Rows, those of [`DEAD`] and [`GIVE_UP`] included.
    pub fn rows(&self) -> usize {
        self.idle.len()
    }

    /// The states that read input.
    pub fn states(&self) -> impl ExactSizeIterator<Item = StateId> + use<> {
        (FIRST_STATE..self.rows()).map(StateId::new)
    }

    pub fn row(&self, state: StateId) -> &[Edge] {
        &self.edges[state.index() * self.columns..][..self.columns]
    }

    pub fn end(&self) -> Symbol {
        self.columns - 1
    }

    pub fn has_one_start(&self) -> bool {
        self.starts.iter().all(|&start| start == self.starts[0])
    }

    pub fn gives_up(&self) -> bool {
        self.starts.contains(&GIVE_UP) || self.edges.iter().any(|edge| edge.next == GIVE_UP)
    }

    /// Whether some match is only known once the symbol after it is.
    pub fn looks_ahead(&self) -> bool {
        self.edges.chunks(self.columns).any(|row| row.iter().any(|e| e.accept != row[0].accept))
    }

    /// The automaton that stops at its first match.
    pub fn earliest(&self) -> Self {
        let mut dfa = self.clone();
        for edge in dfa.edges.iter_mut().filter(|edge| edge.accept.is_some()) {
            edge.next = DEAD;
        }
        minimize(&dfa, Idle::Merge)
    }

    /// Drops each report that the next state is sure to replace. Only for a walk that wants the
    /// last match and always runs until it dies.
    pub fn drop_superseded_accepts(&mut self) {
        let rows = self.edges.chunks(self.columns);
        let sure: Vec<bool> = rows.map(|row| row.iter().all(|e| e.accept.is_some())).collect();
        for edge in self.edges.iter_mut().filter(|edge| sure[edge.next.index()]) {
            edge.accept = None;
        }
    }
}
