//! Builds automata for patterns that share an alphabet, within the budget.

use std::cell::{Cell, RefCell};

use ofa_common::filter::Unit;
use ofa_common::nfa::Origin;
use ofa_common::table::{self, MAX_ROWS, Timing, most_states};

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

/// The size of one cell of a table.
const CELL_BYTES: usize = size_of::<table::Cell>();
/// The steps of work that are charged for each state of an NFA, and for each edge of a DFA.
const WORK_PER_ITEM: usize = 4;
/// If an OFA is too large for a `match`, it is built again with this many times fewer nodes in its tries.
const TRIE_SHRINK_FACTOR: usize = 4;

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

/// How large a DFA may get, unless the option `budget` says so.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Allowance {
    /// The DFA's table may take about so many bytes.
    Bytes(usize),
    /// The DFA may be large, since nothing else would do the work nearly as fast.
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
    /// The DFA from the end of a match back to its starts.
    pub const REVERSE: Self = Self { direction: Direction::Backward, ..Self::ends(Anchor::Start) };
    /// The unanchored DFA for the end of the leftmost-first match.
    pub const LEFTMOST: Self = Self { starts: Starts::Anywhere, ..Self::ANCHORED };
    /// The DFA for the preferred match at one start.
    pub const ANCHORED: Self =
        Self { semantics: Semantics::LeftmostFirst, ..Self::ends(Anchor::Start) };

    /// The DFA of a lexer, which takes the longest match at one start.
    #[cfg(feature = "derive")]
    pub const LONGEST: Self = Self { semantics: Semantics::Longest, ..Self::ANCHORED };

    /// This kind of DFA, but one that stops at its first report.
    pub const fn any(self) -> Self {
        Self { semantics: Semantics::Any, ..self }
    }

    /// This kind of DFA, but one whose reports say which members of a set have matched.
    pub const fn naming(self) -> Self {
        Self { direction: Direction::Naming, ..self }
    }

    /// The DFA for every end.
    pub const fn ends(anchor: Anchor) -> Self {
        let starts = if matches!(anchor, Anchor::Start) { Starts::Here } else { Starts::Anywhere };
        Self { direction: Direction::Forward, semantics: Semantics::All, starts }
    }
}

/// One of the expressions that a DFA reports. Of two with matches of one length, the earlier wins.
#[derive(Clone, Copy)]
pub struct Alternative {
    /// Its index among the expressions of [`Automata`].
    pub expr: Member,
    /// The number by which the DFA reports it. Several alternatives may share one.
    pub reported: Member,
    pub taken: TakenMatch,
}

impl Alternative {
    /// A lone pattern, or the alternation of a set.
    pub const ONLY: &[Self] =
        &[Self { expr: Member(0), reported: Member(0), taken: TakenMatch::Longest }];
}

/// Whether the table that several cursors step has tries.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum CursorTries {
    /// Cursors guess no branch, so their tries are as deep as there is room for.
    Deep,
    None,
}

/// How the tries of an OFA are built.
struct TrieLimits {
    depth: Depth,
    inner_nodes: usize,
    work: usize,
}

/// The builder of all the automata for some expressions.
pub struct Automata<'a> {
    pub haystack: Haystack,
    pub settings: &'a Settings,
    pub sets: Sets,
    pub alphabet: Result<Alphabet, Obstacle>,
    /// Each expression as it was written.
    pub exprs: &'a [Expr],
    /// Each expression in the units of the alphabet, bytes or characters. It is empty if there is no alphabet.
    pub units: Vec<Expr>,
    allowance: Allowance,
    /// The work that is left for all the DFAs together.
    work: RefCell<Work>,
    /// Why the first DFA that failed is missing.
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
        let work = RefCell::new(Work::new(limits::TOTAL_DFA_WORK));
        let absence = Cell::new(None);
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

    /// The alphabet that the DFAs read.
    ///
    /// # Panics
    ///
    /// If there is none, and so no DFA to ask about.
    pub fn alphabet(&self) -> &Alphabet {
        self.alphabet.as_ref().expect("a DFA has an alphabet")
    }

    fn units_of(&self, members: &[Alternative]) -> impl Iterator<Item = &Expr> {
        members.iter().map(|member| &self.units[member.expr.index()])
    }

    /// The most states that a DFA for these alternatives may have.
    fn budget(&self, members: &[Alternative], allowance: Allowance) -> usize {
        let sum = |size: fn(&Expr) -> usize| self.units_of(members).map(size).sum::<usize>();
        match (self.settings.budget, allowance) {
            (Some(Budget(states)), _) => states,
            (None, Allowance::Bytes(bytes)) => {
                let row_bytes = CELL_BYTES * (self.alphabet().end() + 1);
                bytes / row_bytes + limits::STATES_PER_PART * sum(Expr::written_size)
            }
            (None, Allowance::Generous) => {
                limits::SCALAR_STATES + limits::STATES_PER_NFA_STATE * sum(Expr::size)
            }
        }
    }

    /// Whether one DFA's failure is reason enough not to try those that are mostly larger.
    pub fn gives_up_early(&self) -> bool {
        self.settings.budget.is_none() && self.allowance != Allowance::Generous
    }

    /// Builds a minimal DFA. The reason for the first failure is kept for the inspector.
    pub fn dfa(&self, members: &[Alternative], kind: DfaKind) -> Result<Dfa, Absence> {
        let note = |&absence: &Absence| self.absence.set(self.absence.get().or(Some(absence)));
        self.try_dfa(members, kind).inspect_err(note)
    }

    fn try_dfa(&self, members: &[Alternative], kind: DfaKind) -> Result<Dfa, Absence> {
        let DfaKind { direction, semantics, starts } = kind;
        let alphabet = self.alphabet.as_ref().map_err(|&obstacle| Absence::NoAlphabet(obstacle))?;
        let units = || self.units_of(members);
        // A look-ahead is decided after the end of its match, which only these two semantics can wait for.
        let has_look_around = units().any(has_long_look);
        let can_wait = matches!(semantics, Semantics::Any | Semantics::Longest);
        if units().any(Expr::looks_behind) || (has_look_around && !can_wait) {
            return Err(Absence::LookAround);
        }
        // The ends of a set have no direct code to turn to.
        let allowance =
            if direction == Direction::Naming { Allowance::Generous } else { self.allowance };
        let budget = self.budget(members, allowance);
        let absence = Absence::OverBudget(budget);
        let size: usize = units().map(Expr::size).sum();
        let work = &mut *self.work.borrow_mut();
        // The DFA takes a state for each unit of the longest path that has no cycle.
        let is_too_deep = self.gives_up_early() && units().any(|expr| depth(expr) > budget);
        if work.is_spent() || size > limits::DETERMINIZED_NFA_STATES || is_too_deep {
            return Err(absence);
        }

        let named: Vec<_> = members.iter().map(|it| it.reported).zip(units()).collect();
        let nfa = &mut Nfa::new(&named, direction);
        nfa.preferring =
            (0..members.len()).filter(|&it| members[it].taken == TakenMatch::Preferred).collect();
        let tracked = (has_look_around && semantics == Semantics::Longest).then(|| {
            nfa.tag_end();
            Tracked::new(nfa, 0)
        });
        let tracked = tracked.as_ref().and_then(Option::as_ref);
        work.spend(WORK_PER_ITEM * size);
        // Without a long count to keep, most states of a large DFA tend to merge.
        let has_slack = self.gives_up_early()
            && allowance != Allowance::Generous
            && !units().any(has_long_count);
        let before_merging = if has_slack { limits::MERGING_STATES * budget } else { budget };
        let request =
            dfa::Request { nfa, alphabet, semantics, starts, tracked, budget: before_merging };
        let dfa = dfa::determinize(request, work).ok_or(absence)?;
        work.spend(WORK_PER_ITEM * dfa.edges.len());
        if semantics == Semantics::LeftmostFirst && dfa::has_dead_loop(&dfa) {
            return Err(Absence::DeadLoop);
        }

        let minimal = minimize(&dfa, kind);
        let fits = minimal.states().len() <= budget && minimal.accepts.len() < MAX_ROWS;
        if fits { Ok(minimal) } else { Err(absence) }
    }

    /// The OFA of a DFA. It has the `wanted` form if it fits that, and otherwise is a plain table.
    pub fn ofa(&self, purpose: DfaPurpose, dfa: Dfa, wanted: Form) -> Part<CompiledOfa> {
        let settings = self.settings;
        let timing = timing(&dfa);
        let wanted = match wanted {
            Form::Match if !form::fits_scan(&dfa, settings) => Form::LargeTable,
            wanted => wanted,
        };
        let TrieLimits { depth, mut inner_nodes, work } = self.trie_limits(&dfa, wanted);
        loop {
            let request = ofa::Request { timing, depth, inner_nodes, work };
            let ofa = ofa::build(&dfa, self.alphabet(), request);
            let is_too_large = wanted == Form::Match && !form::fits_ofa(&ofa, settings);
            let is_table = is_too_large || wanted != Form::Match;
            let has_few_reports = ofa.reports.len() <= u8::MAX.into();
            if is_table && !has_few_reports && inner_nodes > 0 {
                // In a table with tries, a report has only one byte.
                inner_nodes = 0;
            } else if is_too_large && inner_nodes > 0 && settings.lookahead.is_none() {
                inner_nodes /= TRIE_SHRINK_FACTOR;
            } else {
                let fits_cursors =
                    (1 + ofa.nodes.len()) * ofa.stride() <= MAX_ROWS && has_few_reports;
                let form = match wanted {
                    _ if is_too_large => Form::LargeTable,
                    Form::SetCursors if !fits_cursors => Form::SeldomRunTable,
                    wanted => wanted,
                };
                return Part::new(CompiledOfa { purpose, dfa, ofa, form });
            }
        }
    }

    /// In a table, a read must wait for the offset before it, which costs more than skipping saves. So unless
    /// `lookahead` is given, only a `match` gets tries.
    fn trie_limits(&self, dfa: &Dfa, form: Form) -> TrieLimits {
        let settings = self.settings;
        let cheapest = |inner_nodes, work| TrieLimits { depth: Depth::Cheapest, inner_nodes, work };
        let wanted = match settings.lookahead {
            Some(lookahead) => TrieLimits {
                depth: Depth::Given(lookahead),
                inner_nodes: usize::MAX,
                work: limits::GIVEN_TRIE_WORK,
            },
            None if form != Form::Match => cheapest(0, 0),
            None if settings.simd => {
                cheapest(limits::FILTERED_TRIE_NODES, limits::FILTERED_TRIE_WORK)
            }
            None => cheapest(limits::SCALAR_TRIE_NODES, limits::SCALAR_TRIE_WORK),
        };
        let extra_nodes = if settings.lookahead.is_some() && settings.budget.is_none() {
            limits::SCALAR_STATES
        } else {
            0
        };
        let budget = self.budget(Alternative::ONLY, self.allowance) + extra_nodes;
        let room = budget.min(most_states(dfa.columns)).saturating_sub(dfa.states().len());
        TrieLimits { inner_nodes: wanted.inner_nodes.min(room), ..wanted }
    }

    /// The machine of `ends` as a table for several cursors, unless it is too large or can die.
    ///
    /// If it has tries, a second half of the table has each state again with no trie.
    pub fn cursors_ofa(&self, ends: &CompiledOfa, tries: CursorTries) -> Option<CompiledOfa> {
        let CompiledOfa { purpose, dfa, ofa, .. } = ends;
        let stride = ofa.stride();
        let spare_rows = (MAX_ROWS / stride).checked_sub(1 + dfa.rows())?;
        if ofa.nodes.is_empty() || dfa.can_die() {
            return None;
        }
        let work =
            if self.settings.simd { limits::CURSOR_TRIE_WORK } else { limits::SCALAR_TRIE_WORK };
        let timing = ofa.timing;
        let depth = Depth::Given(Lookahead(limits::CHOSEN_LOOKAHEAD));
        let build = |inner_nodes| {
            ofa::build(dfa, self.alphabet(), ofa::Request { timing, depth, inner_nodes, work })
        };
        let (ofa, forward) = match spare_rows.checked_sub(dfa.rows()) {
            Some(room) if tries == CursorTries::Deep => {
                let inner_nodes = room.min(limits::CURSOR_TRIE_BYTES / (CELL_BYTES * stride));
                build(inner_nodes).followed_by(build(0))
            }
            _ => (build(0), NodeId(0)),
        };
        Some(CompiledOfa { purpose: *purpose, dfa: dfa.clone(), ofa, form: Form::Cursors(forward) })
    }

    /// The lazy DFA of the first expression. It reads the alphabet's symbols if it can, and otherwise raw input.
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

/// Minimizes a DFA, and merges its idle states with others wherever that is safe.
///
/// A scan that rests at an idle state keeps only its position. That is enough for ends, if the position does
/// not matter to how the scan starts again.
fn minimize(dfa: &Dfa, DfaKind { semantics, starts, .. }: DfaKind) -> Dfa {
    let is_anchored = starts == Starts::Here;
    if is_anchored || semantics != Semantics::LeftmostFirst {
        let merged = dfa::minimize(dfa, Idle::Merge);
        if is_anchored || merged.has_one_start() {
            return merged;
        }
    }
    dfa::minimize(dfa, Idle::KeepApart)
}

fn timing(dfa: &Dfa) -> Timing {
    if dfa.looks_ahead() { Timing::Delayed } else { Timing::Prompt }
}

/// Whether a look-around is left that is no assertion on a symbol.
pub fn has_long_look(units: &Expr) -> bool {
    units.has(&|part| matches!(part, Expr::Around(..)))
}

/// Whether a repeat has a count so high that it multiplies the states of a DFA.
pub fn has_long_count(expr: &Expr) -> bool {
    expr.has(
        &|part| matches!(part, Expr::Repeat(repeat, _) if repeat.copies() > limits::SHORT_COUNT),
    )
}

/// The most units on a path through the expression that has no cycle.
fn depth(expr: &Expr) -> usize {
    let inner = expr.children().iter().map(depth);
    match expr {
        Expr::Set(_) => 1,
        Expr::Alternation(_) => inner.max().unwrap_or(0),
        Expr::Repeat(repeat, _) => repeat.copies() * inner.sum::<usize>(),
        _ => inner.sum(),
    }
}
