//! A DFA as data.

use crate::alphabet::Symbol;
use crate::base::ids::{AcceptId, Id, Member, MovesId, Register, StateId, Tag};

/// The state from which no match can follow.
pub const DEAD: StateId = StateId(0);
/// The index of the first state that reads input.
pub const FIRST_STATE: usize = 1;

/// Which matches an automaton follows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Semantics {
    /// Every match, so that every end is reported.
    All,
    /// A match ends every thread of lower priority.
    LeftmostFirst,
    /// The first match ends the walk.
    Any,
    /// The longest match, and among those of one length the lowest member's. Each report outranks all before
    /// it.
    #[cfg_attr(not(feature = "derive"), allow(dead_code))]
    Longest,
}

/// Whether an idle state may merge with one that has a match under way but the same future.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Idle {
    Merge,
    /// For a search that forgets everything at an idle state and needs the start of the match.
    KeepApart,
}

/// Where matches may start.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Starts {
    /// Only where the walk begins: the DFA is anchored.
    Here,
    /// At any position: the DFA is unanchored.
    Anywhere,
}

/// A transition on one symbol.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Edge {
    pub next: StateId,
    /// The match that is reported at the position before the symbol. It reads the registers before `moves`
    /// writes them.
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

/// A parallel assignment to registers: all sources are read before any register is written.
pub type Moves = Vec<(Register, Source)>;

/// What an edge reports.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Accept {
    /// The patterns that have matched, ascending.
    pub members: Vec<Member>,
    /// The value of each tag. Tags that are not listed are unset.
    pub tags: Vec<(Tag, Source)>,
}

impl Accept {
    /// Where the match ends.
    pub fn end(&self) -> Source {
        self.tags.iter().find(|tag| tag.0 == Tag::END).map_or(Source::Here, |tag| tag.1)
    }
}

#[derive(Clone, Debug)]
pub struct Dfa {
    /// The number of symbols, with the end of input.
    pub columns: usize,
    /// The transition table, row by row.
    pub edges: Vec<Edge>,
    /// The start state, by the symbol just behind the start, which assertions see but the DFA does not read.
    pub starts: Vec<StateId>,
    /// For each state, whether no match is under way in it.
    pub idle: Vec<bool>,
    pub idle_rule: Idle,
    /// Whether minimization has merged an idle state with one in which a match is under way.
    pub has_merged_idle: bool,
    pub accepts: Vec<Accept>,
    pub moves: Vec<Moves>,
    pub registers: usize,
    /// How many states determinization made.
    #[cfg_attr(not(feature = "inspect"), allow(dead_code))]
    pub determinized: usize,
}

impl Dfa {
    /// The number of rows, with that of [`DEAD`].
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

    /// The symbol for the end of input.
    pub fn end(&self) -> Symbol {
        self.columns - 1
    }

    pub fn has_one_start(&self) -> bool {
        self.starts.iter().all(|&start| start == self.starts[0])
    }

    /// Whether a walk can reach [`DEAD`] before the end of the input.
    pub fn can_die(&self) -> bool {
        let dies = |state| self.row(state)[..self.end()].iter().any(|edge| edge.next == DEAD);
        self.states().any(dies) || self.starts.contains(&DEAD)
    }

    /// Whether some match is only known once the symbol after it is.
    pub fn looks_ahead(&self) -> bool {
        let report = |edge: &Edge| edge.accept.map_or(u32::MAX, |accept| accept.0);
        self.edges
            .chunks(self.columns)
            .any(|row| row.iter().any(|edge| report(edge) != report(&row[0])))
    }

    /// Whether the edge reports a match that ends just before its symbol.
    #[cfg(feature = "derive")]
    pub fn ends_here(&self, edge: &Edge) -> bool {
        edge.accept.is_some_and(|it| self.accepts[it.index()].end() == Source::Here)
    }

    /// Whether a match ends in this state, whatever comes next.
    pub fn is_final(&self, state: StateId) -> bool {
        self.row(state).iter().all(|edge| edge.accept.is_some())
    }
}
