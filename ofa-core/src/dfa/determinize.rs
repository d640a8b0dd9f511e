//! The subset construction. With tags it gives a TDFA(1): a tag is stored on the edge that
//! leaves its position, so only threads that survive the next symbol pay for it.
//!
//! A state is its threads in priority order, the side behind it, and whether new threads still
//! start. Each tag's registers are numbered in the order in which the threads use them. So two
//! states that differ only in their choice of registers are one state, and the construction ends.

use ofa_common::table::most_states;

use super::automaton::{
    Accept, DEAD, Dfa, Edge, FIRST_STATE, Idle, Moves, Semantics, Source, Starts,
};
use super::closure::{Closure, ClosureFinder, Step, Thread};
use super::tags::Tracked;
use crate::alphabet::{self, Alphabet, Symbol};
use crate::base::ids::{AcceptId, Id, Interner, MovesId, NfaId, Register, StateId, Tag, to_u32};
use crate::base::limits::{self, Work};
use crate::nfa::{Direction, Nfa, State};
use crate::syntax::View;

/// What a DFA is to be built from.
#[derive(Clone, Copy)]
pub struct Request<'a> {
    pub nfa: &'a Nfa,
    pub alphabet: &'a Alphabet,
    pub semantics: Semantics,
    pub starts: Starts,
    /// The tags to keep in registers, if any.
    pub tracked: Option<&'a Tracked>,
    /// Most states.
    pub budget: usize,
}

/// The work of finding a state in the interner, beside that of its threads.
const LOOKUP_WORK: usize = 12;

/// A state as flat integers, which hash quickly: the view behind, the restart flag, and then each thread's
/// NFA state followed by its registers.
type Key = Vec<u32>;
/// How many entries of a key come before the threads.
const HEADER: usize = 2;

/// Builds the whole DFA, unless it is over the budget of states, work or registers.
pub fn determinize(request: Request<'_>, total_work: &mut Work) -> Option<Dfa> {
    let allowance = total_work.left().min(limits::DFA_WORK);
    let mut builder = Builder::new(request, Work::new(allowance));
    let dfa = builder.build();
    total_work.spend(allowance - builder.work.left());
    dfa
}

/// A DFA whose rows are only worked out when they are asked for.
#[cfg(feature = "derive")]
pub struct Explorer<'a> {
    builder: Builder<'a>,
    rows: rustc_hash::FxHashMap<StateId, Vec<Edge>>,
}

#[cfg(feature = "derive")]
impl<'a> Explorer<'a> {
    pub fn new(request: Request<'a>, work: Work) -> Self {
        Self { builder: Builder::new(request, work), rows: rustc_hash::FxHashMap::default() }
    }

    /// The start state after this symbol.
    pub fn start(&mut self, before: Symbol) -> StateId {
        self.builder.start(self.builder.behind[before])
    }

    /// The edges of a state that is not dead, unless the budget or the work is spent.
    pub fn row(&mut self, state: StateId) -> Option<&[Edge]> {
        if !self.rows.contains_key(&state) {
            let row = self.builder.row(state.index() - FIRST_STATE)?;
            self.rows.insert(state, row);
        }
        Some(&self.rows[&state])
    }
}

/// A state whose edges are being worked out.
struct Row {
    edges: Vec<Edge>,
    /// Whether new threads still start in the state.
    restarts: bool,
}

struct Builder<'a> {
    request: Request<'a>,
    /// The distinct views that assertions can have of a symbol that has been read.
    views: Vec<View>,
    /// For each symbol, the index of its view in `views`.
    behind: Vec<usize>,
    /// The symbols, grouped by the view that assertions have of them before they are read.
    ahead: Vec<(View, Vec<Symbol>)>,
    closures: ClosureFinder<'a>,
    states: Interner<usize, Key>,
    accepts: Interner<AcceptId, Accept>,
    moves: Interner<MovesId, Moves>,
    /// Each register stands for a tag and a rank: the tag's first value in a state, its second, and so on.
    registers: Interner<Register, (Tag, usize)>,
    /// For each NFA state, the number of the last edge that took a thread there.
    taken: Vec<usize>,
    /// Scratch space: for each symbol, the steps that take it.
    lists: Vec<Vec<usize>>,
    edges_built: usize,
    /// Whether a state was needed beyond the budget.
    overflowed: bool,
    work: Work,
}

impl<'a> Builder<'a> {
    fn new(mut request: Request<'a>, work: Work) -> Self {
        let Request { nfa, alphabet, .. } = request;
        let (behind, sides_ahead) = match nfa.direction {
            Direction::Forward | Direction::Naming => (&alphabet.before, &alphabet.after),
            Direction::Backward => (&alphabet.after, &alphabet.before),
        };
        let (views, behind) = alphabet::distinct(behind);
        let (views_ahead, of_symbol) = alphabet::distinct(sides_ahead);
        let mut ahead: Vec<_> = views_ahead.into_iter().map(|view| (view, Vec::new())).collect();
        of_symbol.into_iter().enumerate().for_each(|(symbol, view)| ahead[view].1.push(symbol));
        request.budget = request.budget.min(most_states(alphabet.end() + 1));
        Self {
            request,
            views,
            behind,
            ahead,
            closures: ClosureFinder::new(nfa, alphabet, request.tracked, request.semantics),
            states: Interner::default(),
            accepts: Interner::default(),
            moves: Interner::default(),
            registers: Interner::default(),
            taken: vec![0; nfa.states.len()],
            lists: vec![Vec::new(); alphabet.end() + 1],
            edges_built: 0,
            overflowed: false,
            work,
        }
    }

    fn build(&mut self) -> Option<Dfa> {
        let columns = self.behind.len();
        let starts = (0..columns).map(|symbol| self.start(self.behind[symbol])).collect();
        let mut edges = vec![Edge::to(DEAD); FIRST_STATE * columns];
        let mut idle = vec![false; FIRST_STATE];
        let mut done = 0;
        while done < self.states.len() {
            edges.extend(self.row(done)?);
            idle.push(self.states[done].len() == HEADER);
            done += 1;
        }
        (self.registers.len() <= limits::REGISTERS).then(|| Dfa {
            columns,
            edges,
            starts,
            idle,
            idle_rule: Idle::KeepApart,
            has_merged_idle: false,
            accepts: self.accepts.values().to_vec(),
            moves: self.moves.values().to_vec(),
            registers: self.registers.len(),
            determinized: done,
        })
    }

    /// The edges of the state at this index, unless the budget or the work is spent.
    fn row(&mut self, index: usize) -> Option<Vec<Edge>> {
        let key = self.states[index].clone();
        let mut row = Row { edges: vec![Edge::to(DEAD); self.behind.len()], restarts: key[1] == 1 };
        let mut lists = std::mem::take(&mut self.lists);
        self.fill(&key, &mut row, &mut lists);
        self.lists = lists;
        (!self.overflowed && !self.work.is_spent()).then_some(row.edges)
    }

    /// The start state after a symbol with the view at this index.
    fn start(&mut self, behind: usize) -> StateId {
        let key = match self.request.starts {
            Starts::Anywhere => vec![to_u32(behind), 1],
            Starts::Here => {
                // A loop can lead back to the start, which then tracks tags. No edge writes the
                // registers of the last rank, so they stay unset.
                let start = self.request.nfa.start;
                let tags = self.closures.tags_at(start).iter();
                let unset = tags.map(|&tag| self.registers.intern(&(tag, usize::MAX)).0);
                [to_u32(behind), 0, start.0].into_iter().chain(unset).collect()
            }
        };
        self.state(&key)
    }

    /// The state with this key, which is added if it is new and the budget allows.
    fn state(&mut self, key: &Key) -> StateId {
        self.work.spend(LOOKUP_WORK + key.len());
        match self.states.get(key) {
            Some(index) => StateId::new(FIRST_STATE + index),
            None if self.states.len() < self.request.budget => {
                StateId::new(FIRST_STATE + self.states.intern(key))
            }
            None => {
                self.overflowed = true;
                DEAD
            }
        }
    }

    /// Works out a state's edges.
    fn fill(&mut self, key: &Key, row: &mut Row, lists: &mut [Vec<usize>]) {
        let behind = self.views[key[0] as usize];
        let mut threads = Vec::new();
        let mut rest = &key[HEADER..];
        while let [state, tail @ ..] = rest {
            let (registers, tail) = tail.split_at(self.closures.tags_at(NfaId(*state)).len());
            threads.push(Thread { state: NfaId(*state), registers });
            rest = tail;
        }
        if row.restarts {
            threads.push(Thread { state: self.request.nfa.start, registers: &[] });
        }

        let groups = std::mem::take(&mut self.ahead);
        for (ahead, symbols) in &groups {
            let mut symbols = &symbols[..];
            while let [symbol, ..] = *symbols {
                let closure = match self.request.nfa.direction {
                    Direction::Forward | Direction::Naming => {
                        self.closures.follow(&threads, behind, *ahead, symbol)
                    }
                    Direction::Backward => self.closures.follow(&threads, *ahead, behind, symbol),
                };
                // One closure serves the whole group, unless a look-ahead has read the symbol.
                let count = if closure.has_peeked { 1 } else { symbols.len() };
                let (served, unserved) = symbols.split_at(count);
                self.distribute(&closure, served, lists);
                self.fill_from(&closure, served, lists, row);
                symbols = unserved;
            }
        }
        self.ahead = groups;
    }

    /// Works out the edges for the symbols that one closure serves.
    fn fill_from(
        &mut self,
        closure: &Closure,
        symbols: &[Symbol],
        lists: &[Vec<usize>],
        row: &mut Row,
    ) {
        let matched = !closure.accept.members.is_empty();
        let accept = matched.then(|| self.accepts.intern(&closure.accept));
        let ends_restarts = matched && self.request.semantics == Semantics::LeftmostFirst;
        let restarts = row.restarts && !ends_restarts;
        let end_of_input = row.edges.len() - 1;

        // Symbols that take the same steps, and look alike afterwards, take the same edge. Each view
        // remembers its last edge with steps and its last edge without.
        let mut recent = vec![None::<(Symbol, Edge)>; 2 * self.views.len()];
        for &symbol in symbols {
            let list = &lists[symbol];
            let view = self.behind[symbol];
            let known = &mut recent[2 * view + usize::from(list.is_empty())];
            let edge = match *known {
                _ if symbol == end_of_input || (list.is_empty() && !restarts) => Edge::to(DEAD),
                _ if matched && self.request.semantics == Semantics::Any => Edge::to(DEAD),
                Some((other, edge)) if lists[other] == *list => edge,
                _ => known.insert((symbol, self.edge(&closure.steps, list, view, restarts))).1,
            };
            row.edges[symbol] = Edge { accept, ..edge };
        }
    }

    /// Lists, for each of the `served` symbols, the steps of the closure that take it.
    fn distribute(&mut self, closure: &Closure, served: &[Symbol], lists: &mut [Vec<usize>]) {
        self.work.spend(2 * closure.work + 2 * served.len());
        for &symbol in served {
            lists[symbol].clear();
        }
        for (index, step) in closure.steps.iter().enumerate() {
            let symbols = match (step.set.map(|set| self.request.alphabet.symbols(set)), served) {
                (Some(symbols), [only]) if !symbols.contains(only) => &[],
                (None, _) | (_, [_]) => served,
                (Some(symbols), _) => symbols,
            };
            self.work.spend(symbols.len() + 4);
            for &symbol in symbols {
                lists[symbol].push(index);
            }
        }
    }

    /// The edge on which the steps in `list` take a symbol. `behind` and `restarts` are the header of its
    /// target.
    fn edge(&mut self, steps: &[Step], list: &[usize], behind: usize, restarts: bool) -> Edge {
        self.edges_built += 1;
        self.work.spend(list.len());
        let mut key = Vec::with_capacity(HEADER + list.len());
        key.push(to_u32(behind));
        key.push(u32::from(restarts));
        let mut assigned = Vec::new();
        for &index in list {
            let Step { next, values, .. } = &steps[index];
            if next.index() >= self.taken.len() {
                self.taken.resize(next.index() + 1, 0);
            }
            // Of the threads that reach one state, only the first is kept.
            let last_edge = std::mem::replace(&mut self.taken[next.index()], self.edges_built);
            if last_edge == self.edges_built {
                continue;
            }
            key.push(next.0);
            if !values.is_empty() {
                for (&tag, &value) in self.closures.tags_at(*next).iter().zip(values) {
                    key.push(self.register(tag, value, &mut assigned).0);
                }
            }
            // A thread that has matched outranks all later ones, which would only add states.
            if self.request.semantics == Semantics::LeftmostFirst
                && matches!(self.request.nfa.states.get(next.index()), Some(State::Match(_)))
            {
                break;
            }
        }
        // Where priorities do not matter, sorting makes equal sets of threads one state.
        if matches!(self.request.semantics, Semantics::All | Semantics::Any) {
            key[HEADER..].sort_unstable();
        }
        let mut moves: Moves = assigned.iter().map(|&(_, to, from)| (to, from)).collect();
        moves.retain(|&(to, from)| from != Source::Register(to));
        let moves = (!moves.is_empty()).then(|| self.moves.intern(&moves));
        Edge { next: self.state(&key), accept: None, moves }
    }

    /// The register that holds `value` for `tag` in the next state. `assigned` has the edge's assignments so
    /// far.
    fn register(
        &mut self,
        tag: Tag,
        value: Source,
        assigned: &mut Vec<(Tag, Register, Source)>,
    ) -> Register {
        self.work.spend(assigned.len() / 2 + 2);
        let mut rank = 0;
        for &(other, register, held) in &*assigned {
            if other.0 == tag.0 {
                if held == value {
                    return register;
                }
                rank += 1;
            }
        }
        self.work.spend(LOOKUP_WORK);
        let register = self.registers.intern(&(tag, rank));
        assigned.push((tag, register, value));
        register
    }
}
