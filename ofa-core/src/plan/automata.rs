//! Builds automata for patterns that share an alphabet, within the budget.

use std::cell::{Cell, RefCell};

use ofa_common::filter::Unit;
use ofa_common::nfa::Origin;
use ofa_common::table::{MAX_ROWS, Timing, most_states};

use super::engines::{Absence, Basis, CompiledOfa, DfaPurpose, Form};
use super::form;
use crate::alphabet::{self, Alphabet, Obstacle};
use crate::base::ids::{Id, Member, NodeId};
use crate::base::limits::{self, Work};
use crate::base::options::{Budget, Haystack, Lookahead, Settings};
use crate::base::part::Part;
use crate::dfa::{self, Dfa, Idle, Semantics, Starts, Tracked};
use crate::nfa::{Direction, LazyDfa, Nfa, Purpose, Scratch, Units};
use crate::ofa::{self, Depth};
use crate::syntax::{Expr, Look, Sets, TakenMatch};

/// Which edge of the input every match touches. The start counts if it touches both.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Anchor {
    Start,
    End,
    Neither,
}

impl Anchor {
    pub fn of(expr: &Expr) -> Self {
        match (expr.requires_look(Look::START), expr.requires_look(Look::END)) {
            (true, _) => Self::Start,
            (_, true) => Self::End,
            _ => Self::Neither,
        }
    }
}

/// How much a DFA is worth.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Allowance {
    /// So many bytes of tables.
    Bytes(usize),
    /// Nothing else would do the work nearly as fast.
    Generous,
}

/// What sets one DFA of a pattern apart from the others.
#[derive(Clone, Copy)]
pub struct DfaKind {
    direction: Direction,
    semantics: Semantics,
    starts: Starts,
}

impl DfaKind {
    pub const REVERSE: Self = Self { direction: Direction::Backward, ..Self::ends(Anchor::Start) };
    pub const LEFTMOST: Self = Self { starts: Starts::Anywhere, ..Self::ANCHORED };
    pub const ANCHORED: Self =
        Self { semantics: Semantics::LeftmostFirst, ..Self::ends(Anchor::Start) };

    /// That of a lexer.
    #[cfg(feature = "derive")]
    pub const LONGEST: Self = Self { semantics: Semantics::Longest, ..Self::ANCHORED };

    /// The same, where the first report ends the walk.
    pub const fn any(self) -> Self {
        Self { semantics: Semantics::Any, ..self }
    }

    /// The same, where each report says which members of a set have matched.
    pub const fn naming(self) -> Self {
        Self { direction: Direction::Naming, ..self }
    }

    pub const fn ends(anchor: Anchor) -> Self {
        let starts = if matches!(anchor, Anchor::Start) { Starts::Here } else { Starts::Anywhere };
        Self { direction: Direction::Forward, semantics: Semantics::All, starts }
    }
}

/// One of the expressions that a DFA reports. Of two with matches of one length, the earlier wins.
#[derive(Clone, Copy)]
pub struct Alternative {
    /// Which of the expressions it is.
    pub expr: Member,
    /// What the DFA calls it. Several may share that.
    pub reported: Member,
    pub taken: TakenMatch,
}

impl Alternative {
    /// A lone pattern, or the alternation of a set.
    pub const ONLY: &[Self] =
        &[Self { expr: Member(0), reported: Member(0), taken: TakenMatch::Longest }];
}

pub struct Automata<'a> {
    pub haystack: Haystack,
    pub settings: &'a Settings,
    pub sets: Sets,
    pub alphabet: Result<Alphabet, Obstacle>,
    /// Each member as it was written, and in the units of the alphabet if there is one.
    pub exprs: &'a [Expr],
    pub units: Vec<Expr>,
    allowance: Allowance,
    work: RefCell<Work>,
    absence: Cell<Option<Absence>>,
}

impl<'a> Automata<'a> {
    pub fn new(
        exprs: &'a [Expr],
        mut sets: Sets,
        haystack: Haystack,
        settings: &'a Settings,
        allowance: Allowance,
    ) -> Self {
        let (alphabet, units) = match alphabet::choose(exprs, &mut sets, haystack) {
            Ok((alphabet, units)) => (Ok(alphabet), units),
            Err(obstacle) => (Err(obstacle), Vec::new()),
        };
        let (work, absence) = (RefCell::new(Work::new(limits::TOTAL_DFA_WORK)), Cell::new(None));
        Self { haystack, settings, sets, alphabet, exprs, units, allowance, work, absence }
    }

    pub fn into_basis(self, lazy_dfas: Vec<Part<LazyDfa>>) -> Basis {
        let Self { haystack, settings, alphabet, absence, .. } = self;
        Basis { haystack, settings: settings.clone(), alphabet, lazy_dfas, absence: absence.get() }
    }

    /// Allows as much work again, for machines that serve other searches.
    #[cfg(feature = "derive")]
    pub fn renew_work(&self) {
        self.work.replace(Work::new(limits::TOTAL_DFA_WORK));
    }

    /// What a symbol of the alphabet stands for.
    pub fn unit(&self) -> Unit {
        if self.alphabet.as_ref().is_ok_and(|it| it.chars.is_none()) {
            Unit::Byte
        } else {
            Unit::Char
        }
    }

    /// # Panics
    ///
    /// If there is none, and so no DFA to ask about.
    pub fn alphabet(&self) -> &Alphabet {
        self.alphabet.as_ref().expect("a DFA has an alphabet")
    }

    fn units_of(&self, members: &[Alternative]) -> impl Iterator<Item = &Expr> {
        members.iter().map(|member| &self.units[member.expr.index()])
    }

    fn budget(&self, members: &[Alternative], allowance: Allowance) -> usize {
        let sum = |size: fn(&Expr) -> usize| self.units_of(members).map(size).sum::<usize>();
        match (self.settings.budget, allowance) {
            (Some(Budget(states)), _) => states,
            (None, Allowance::Bytes(bytes)) => {
                bytes / (4 * (self.alphabet().end() + 1))
                    + limits::STATES_PER_PART * sum(Expr::written_size)
            }
            (None, Allowance::Generous) => {
                limits::SCALAR_STATES + limits::STATES_PER_NFA_STATE * sum(Expr::size)
            }
        }
    }

    /// Whether one DFA's failure is reason enough not to try those that are mostly larger.
    pub fn is_thrifty(&self) -> bool {
        self.settings.budget.is_none() && self.allowance != Allowance::Generous
    }

    /// A minimal DFA. The first reason for a missing one is kept.
    pub fn dfa(&self, members: &[Alternative], kind: DfaKind) -> Result<Dfa, Absence> {
        let note = |&absence: &Absence| self.absence.set(self.absence.get().or(Some(absence)));
        self.try_dfa(members, kind).inspect_err(note)
    }

    fn try_dfa(&self, members: &[Alternative], kind: DfaKind) -> Result<Dfa, Absence> {
        let DfaKind { direction, semantics, starts } = kind;
        let alphabet = self.alphabet.as_ref().map_err(|&obstacle| Absence::NoAlphabet(obstacle))?;
        let units = || self.units_of(members);
        // A look-ahead is decided after the end of its match, which only these two can wait for.
        let peeks = units().any(has_long_look);
        let can_wait = matches!(semantics, Semantics::Any | Semantics::Longest);
        if units().any(Expr::looks_behind) || (peeks && !can_wait) {
            return Err(Absence::LookAround);
        }
        // The ends of a set have no direct code to turn to.
        let allowance =
            if direction == Direction::Naming { Allowance::Generous } else { self.allowance };
        let budget = self.budget(members, allowance);
        let absence = Absence::OverBudget(budget);
        let size: usize = units().map(Expr::size).sum();
        let work = &mut *self.work.borrow_mut();
        // It takes a state for each unit of the longest way that goes round no loop.
        let is_too_deep = self.is_thrifty() && units().any(|expr| depth(expr) > budget);
        if work.is_spent() || size > limits::DETERMINIZED_NFA_STATES || is_too_deep {
            return Err(absence);
        }

        let named: Vec<_> = members.iter().map(|it| it.reported).zip(units()).collect();
        let nfa = &mut Nfa::new(&named, direction);
        nfa.preferring =
            (0..members.len()).filter(|&it| members[it].taken == TakenMatch::Preferred).collect();
        let tracked = (peeks && semantics == Semantics::Longest).then(|| {
            nfa.tag_end();
            Tracked::new(nfa, 0)
        });
        let tracked = tracked.as_ref().and_then(Option::as_ref);
        work.spend(4 * size);
        // Without a long count to keep, most states of a large DFA tend to merge.
        let has_slack =
            self.is_thrifty() && allowance != Allowance::Generous && !units().any(has_long_count);
        let (most, budget) =
            (budget, if has_slack { limits::MERGING_STATES * budget } else { budget });
        let request = dfa::Request { nfa, alphabet, semantics, starts, tracked, budget };
        let dfa = dfa::determinize(request, work).ok_or(absence)?;
        work.spend(4 * dfa.edges.len());
        if semantics == Semantics::LeftmostFirst && dfa::has_dead_loop(&dfa) {
            return Err(Absence::DeadLoop);
        }

        // A scan that rests at an idle state keeps only its position. That is enough for ends
        // if the position does not matter to how the scan starts again.
        let merged = (starts == Starts::Here || semantics != Semantics::LeftmostFirst)
            .then(|| dfa::minimize(&dfa, Idle::Merge));
        let merged = merged.filter(|merged| starts == Starts::Here || merged.has_one_start());
        let minimal = merged.unwrap_or_else(|| dfa::minimize(&dfa, Idle::KeepApart));
        let fits = minimal.states().len() <= most && minimal.accepts.len() < MAX_ROWS;
        if fits { Ok(minimal) } else { Err(absence) }
    }

    /// The OFA of a DFA, in the form that is wanted if it fits that.
    pub fn ofa(&self, role: DfaPurpose, dfa: Dfa, wanted: Form) -> Part<CompiledOfa> {
        let (settings, timing) = (self.settings, timing(&dfa));
        let wanted = match wanted {
            Form::Match if !form::fits_scan(&dfa, settings) => Form::LargeTable,
            wanted => wanted,
        };
        // In a table, a read must wait for the offset before it, which costs more than skipping
        // saves. So tries are chosen only as far as they leave the machine a `match`.
        let (depth, wanted_nodes, work) = match settings.lookahead {
            Some(lookahead) => (Depth::Given(lookahead), usize::MAX, limits::GIVEN_TRIE_WORK),
            None if wanted != Form::Match => (Depth::Cheapest, 0, 0),
            None if settings.simd => {
                (Depth::Cheapest, limits::FILTERED_TRIE_NODES, limits::FILTERED_TRIE_WORK)
            }
            None => (Depth::Cheapest, limits::SCALAR_TRIE_NODES, limits::SCALAR_TRIE_WORK),
        };
        let room = if settings.lookahead.is_some() && settings.budget.is_none() {
            limits::SCALAR_STATES
        } else {
            0
        };
        let most_nodes =
            (self.budget(Alternative::ONLY, self.allowance) + room).min(most_states(dfa.columns));
        let mut inner_nodes = wanted_nodes.min(most_nodes.saturating_sub(dfa.states().len()));
        loop {
            let ofa = ofa::build(
                &dfa,
                self.alphabet(),
                ofa::Request { timing, depth, inner_nodes, work },
            );
            let is_large = wanted == Form::Match && !form::fits_ofa(&ofa, settings);
            let has_few_reports = ofa.reports.len() <= u8::MAX.into();
            // In a table with tries, a report has one byte.
            if (is_large || wanted != Form::Match) && !has_few_reports && inner_nodes > 0 {
                inner_nodes = 0;
                continue;
            }
            if !is_large || inner_nodes == 0 || settings.lookahead.is_some() {
                let fits_cursors =
                    (1 + ofa.nodes.len()) * ofa.stride() <= MAX_ROWS && has_few_reports;
                let form = match wanted {
                    _ if is_large => Form::LargeTable,
                    Form::SetCursors if !fits_cursors => Form::SpareTable,
                    wanted => wanted,
                };
                return Part::new(CompiledOfa { role, dfa, ofa, form });
            }
            inner_nodes /= 4;
        }
    }

    /// The machine of `ends` for several cursors, unless it is too large or can die. They guess no
    /// branch, so its tries are as deep as they can be. Each state follows again with no trie.
    pub fn cursors_ofa(&self, ends: &CompiledOfa, skips: bool) -> Option<CompiledOfa> {
        let CompiledOfa { role, dfa, ofa, .. } = ends;
        let stride = ofa.stride();
        let room = (MAX_ROWS / stride).checked_sub(1 + dfa.rows())?;
        if ofa.nodes.is_empty() || dfa.can_die() {
            return None;
        }
        let work =
            if self.settings.simd { limits::CURSOR_TRIE_WORK } else { limits::SCALAR_TRIE_WORK };
        let (timing, depth) = (ofa.timing, Depth::Given(Lookahead(limits::CHOSEN_LOOKAHEAD)));
        let build = |inner_nodes| {
            ofa::build(dfa, self.alphabet(), ofa::Request { timing, depth, inner_nodes, work })
        };
        let (ofa, forward) = match room.checked_sub(dfa.rows()).filter(|_| skips) {
            Some(room) => {
                build(room.min(limits::CURSOR_TRIE_BYTES / (4 * stride))).followed_by(build(0))
            }
            None => (build(0), NodeId(0)),
        };
        Some(CompiledOfa { role: *role, dfa: dfa.clone(), ofa, form: Form::Cursors(forward) })
    }

    pub fn lazy_dfa(&self, anchor: Anchor, purpose: Purpose) -> LazyDfa {
        let origin = match (anchor, self.haystack) {
            (Anchor::Start, _) => Origin::Start,
            (_, Haystack::Text) => Origin::Chars,
            (_, Haystack::Bytes) => Origin::Bytes,
        };
        let expr = &self.exprs[0];
        let longest = expr.width(&self.sets).max;
        let raw = || LazyDfa::new(expr, Units::Raw(&self.sets), origin, longest, purpose);
        let Ok(alphabet) = &self.alphabet else { return raw() };
        let lazy = LazyDfa::new(&self.units[0], Units::Symbols(alphabet), origin, longest, purpose);
        // Classes that are spelt out in bytes take many states, which is no reason to need a heap.
        let is_swollen = lazy.scratch == Scratch::Heap && self.units[0].size() > expr.size();
        is_swollen.then(raw).filter(|raw| raw.scratch == Scratch::Stack).unwrap_or(lazy)
    }
}

fn timing(dfa: &Dfa) -> Timing {
    if dfa.looks_ahead() { Timing::Delayed } else { Timing::Prompt }
}

/// Whether a look-around is left that is no assertion on a symbol.
pub fn has_long_look(units: &Expr) -> bool {
    units.has(&|part| matches!(part, Expr::Around(..)))
}

pub fn has_long_count(expr: &Expr) -> bool {
    expr.has(
        &|part| matches!(part, Expr::Repeat(repeat, _) if repeat.copies() > limits::SHORT_COUNT),
    )
}

/// The most units on a way through the expression that goes round no loop.
fn depth(expr: &Expr) -> usize {
    let inner = expr.children().iter().map(depth);
    match expr {
        Expr::Set(_) => 1,
        Expr::Alternation(_) => inner.max().unwrap_or(0),
        Expr::Repeat(repeat, _) => repeat.copies() * inner.sum::<usize>(),
        _ => inner.sum(),
    }
}
