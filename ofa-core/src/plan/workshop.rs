//! Builds engines for patterns that share an alphabet, within the budget.

use ofa_format::nfa::{Origin, Toward};
use ofa_format::plan;
use ofa_format::table::{MAX_CELLS, Timing};

use super::form;
use super::parts::{Absence, Built, Form, Part, Role, Scanner, Stock};
use crate::alphabet::{self, Alphabet};
use crate::dfa::{self, Dfa, Idle, Semantics, Starts, Tracked};
use crate::ids::{Id, Member, PartId};
use crate::limits::{self, Work};
use crate::nfa::{Direction, Nfa};
use crate::ofa::{self, Depth};
use crate::options::{Budget, Haystack, Options};
use crate::syntax::{Around, Expr, Look, Sets};
use crate::word_nfa;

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
pub struct Kind {
    direction: Direction,
    semantics: Semantics,
    starts: Starts,
    tags: usize,
}

impl Kind {
    pub const REVERSE: Self = Self { direction: Direction::Backward, ..Self::ends(Anchor::Start) };
    pub const LEFTMOST: Self = Self { starts: Starts::Anywhere, ..Self::walker(0) };

    pub const fn ends(anchor: Anchor) -> Self {
        let starts = if matches!(anchor, Anchor::Start) { Starts::Here } else { Starts::Anywhere };
        Self { direction: Direction::Forward, semantics: Semantics::All, starts, tags: 0 }
    }

    pub const fn walker(tags: usize) -> Self {
        Self { semantics: Semantics::LeftmostFirst, tags, ..Self::ends(Anchor::Start) }
    }
}

pub struct Workshop<'a> {
    pub stock: Stock,
    /// Each member as it was written, and in the units of the alphabet if there is one.
    pub exprs: &'a [Expr],
    pub units: Vec<Expr>,
    allowance: Allowance,
    work: Work,
}

impl<'a> Workshop<'a> {
    pub fn new(
        exprs: &'a [Expr],
        mut sets: Sets,
        haystack: Haystack,
        options: &Options,
        allowance: Allowance,
    ) -> Self {
        let (alphabet, units) = match alphabet::choose(exprs, &mut sets, haystack) {
            Ok((alphabet, units)) => (Ok(alphabet), units),
            Err(obstacle) => (Err(obstacle), Vec::new()),
        };
        let stock =
            Stock { haystack, options: *options, sets, alphabet, parts: Vec::new(), absence: None };
        Self { stock, exprs, units, allowance, work: Work::new(limits::TOTAL_DFA_WORK) }
    }

    /// # Panics
    ///
    /// If there is none, and so no DFA to ask about.
    pub fn alphabet(&self) -> &Alphabet {
        self.stock.alphabet.as_ref().expect("a DFA has an alphabet")
    }

    fn budget(&self, members: &[Member]) -> usize {
        let sum = |size: fn(&Expr) -> usize| {
            members.iter().map(|member| size(&self.units[member.index()])).sum::<usize>()
        };
        match (self.stock.options.budget, self.allowance) {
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
        self.stock.options.budget.is_none() && self.allowance != Allowance::Generous
    }

    /// A minimal DFA.
    pub fn dfa(&mut self, member: Member, kind: Kind) -> Option<Dfa> {
        let dfa = self.try_dfa(member, None, kind);
        dfa.map_err(|absence| self.note(absence)).ok()
    }

    /// The reverse DFA of the only member, once its counts and its long look-arounds are dropped.
    pub fn loose_reverse(&mut self) -> Option<Dfa> {
        let mut loose = self.units.first()?.clone();
        loose.loosen(1);
        self.try_dfa(Member(0), Some(&loose), Kind::REVERSE).ok()
    }

    /// A DFA that has an end wherever the only member has a match, and the length of input up to
    /// which it has none elsewhere.
    pub fn loose_tester(&mut self, anchor: Anchor) -> Option<(Dfa, usize)> {
        let mut loose = self.units.first().filter(|units| !has_long_look(units))?.clone();
        loose.trim();
        let exact = loose.loosen(limits::SHORT_COUNT);
        let kind = Kind { semantics: Semantics::First, ..Kind::ends(anchor) };
        Some((self.try_dfa(Member(0), Some(&loose), kind).ok()?, exact))
    }

    /// Keeps the first reason for a missing DFA. That of its tags gives way to any other.
    pub fn note(&mut self, absence: Absence) {
        self.stock.absence =
            self.stock.absence.filter(|&known| known != Absence::TooManyTags).or(Some(absence));
    }

    fn try_dfa(
        &mut self,
        member: Member,
        stand_in: Option<&Expr>,
        Kind { direction, semantics, starts, tags }: Kind,
    ) -> Result<Dfa, Absence> {
        let alphabet =
            self.stock.alphabet.as_ref().map_err(|&obstacle| Absence::NoAlphabet(obstacle))?;
        let expr = stand_in.unwrap_or(&self.units[member.index()]);
        let (size, mut budget) = (expr.size(), self.budget(&[member]));
        // Only a walk forwards from one start can keep look-aheads in its state.
        let peeks = has_long_look(expr);
        if peeks
            && (looks_behind(expr)
                || (semantics, starts) != (Semantics::LeftmostFirst, Starts::Here))
        {
            return Err(Absence::LookAround);
        } else if (peeks || semantics == Semantics::First) && self.is_thrifty() {
            budget *= limits::ONLY_DFA_SHARES;
        }
        let (mut absence, mut own_work) = (Absence::OverBudget(budget), None);
        if tags > 0 && budget > limits::TAGGED_STATES {
            (budget, absence) = (limits::TAGGED_STATES, Absence::TooManyTags);
        }
        // It takes a state for each unit of the longest way that goes round no loop.
        if size > limits::DETERMINIZED_NFA_STATES
            || self.work.is_spent()
            || (self.is_thrifty() && depth(expr) > budget)
        {
            return Err(absence);
        }

        let nfa = &mut Nfa::new(&[(member, expr)], direction);
        self.work.spend(4 * size);
        if peeks {
            nfa.tag_end();
        }
        let tracked =
            (tags > 0 || peeks).then(|| Tracked::new(nfa, tags).ok_or(absence)).transpose()?;
        if tracked.is_some() {
            own_work =
                Some(Work::new(if tags > 0 { limits::TAGGED_WORK } else { limits::PEEKING_WORK }));
        }
        // Without a long count to keep, most states of a large DFA tend to merge.
        let has_slack = tags == 0 && self.is_thrifty() && !has_long_count(expr);
        let (most_states, budget) =
            (budget, if has_slack { limits::MERGING_STATES * budget } else { budget });
        let request =
            dfa::Request { nfa, alphabet, semantics, starts, tracked: tracked.as_ref(), budget };
        let dfa = dfa::determinize(request, own_work.as_mut().unwrap_or(&mut self.work))
            .ok_or(absence)?;
        self.work.spend(4 * dfa.edges.len());

        // A scan that rests at an idle state keeps only its position. That is enough for ends
        // if the position does not matter to how the scan starts again.
        let merged = (starts == Starts::Here || semantics != Semantics::LeftmostFirst)
            .then(|| dfa::minimize(&dfa, Idle::Merge));
        let merged = merged.filter(|merged| starts == Starts::Here || merged.has_one_start());
        let minimal = merged.unwrap_or_else(|| dfa::minimize(&dfa, Idle::KeepApart));
        if minimal.states().len() <= most_states { Ok(minimal) } else { Err(absence) }
    }

    /// The DFA for the ends of `members`, which are those of `a` and `b`.
    pub fn join(&mut self, a: &Dfa, b: &Dfa, members: &[Member]) -> Option<Dfa> {
        dfa::product(a, b, self.budget(members), &mut self.work)
    }

    pub fn machine(
        &mut self,
        role: Role,
        dfa: Dfa,
        members: &[Member],
        timing: Timing,
        wanted: Form,
    ) -> PartId {
        let options = &self.stock.options;
        let wanted = match wanted {
            Form::Match if !form::fits_scan(&dfa, options) => Form::LargeTable,
            wanted => wanted,
        };
        // In a table, a read must wait for the offset before it, which costs more than skipping
        // saves. So tries are chosen only as far as they leave the machine a `match`.
        let (depth, wanted_nodes, work) = match options.lookahead {
            Some(lookahead) => (Depth::Given(lookahead), usize::MAX, limits::GIVEN_TRIE_WORK),
            None if wanted != Form::Match => (Depth::Cheapest, 0, 0),
            None if options.simd => {
                (Depth::Cheapest, limits::FILTERED_TRIE_NODES, limits::FILTERED_TRIE_WORK)
            }
            None => (Depth::Cheapest, limits::SCALAR_TRIE_NODES, limits::SCALAR_TRIE_WORK),
        };
        let room = if options.lookahead.is_some() && options.budget.is_none() {
            limits::SCALAR_STATES
        } else {
            0
        };
        let most_nodes = (self.budget(members) + room).min(MAX_CELLS / (dfa.columns + 2));
        let mut inner_nodes = wanted_nodes.min(most_nodes.saturating_sub(dfa.states().len()));
        let scanner = loop {
            let ofa = ofa::build(
                &dfa,
                self.alphabet(),
                ofa::Request { timing, depth, inner_nodes, work },
            );
            let is_large = wanted == Form::Match && !form::fits_ofa(&ofa, options);
            if !is_large || inner_nodes == 0 || options.lookahead.is_some() {
                break Scanner { dfa, ofa, form: if is_large { Form::LargeTable } else { wanted } };
            }
            inner_nodes /= 4;
        };
        self.stock.add(Part::Machine(role, Box::new(scanner)))
    }

    /// The word NFA for these members, or else the thread NFA.
    pub fn nfa(&mut self, members: &[Member], anchor: Anchor) -> plan::Nfa<Built> {
        let origin = match (anchor, self.stock.haystack) {
            (Anchor::Start, _) => Origin::Start,
            (_, Haystack::Text) => Origin::Chars,
            (_, Haystack::Bytes) => Origin::Bytes,
        };
        let build = |exprs: &[Expr]| {
            let members: Vec<_> =
                members.iter().map(|&member| (member, &exprs[member.index()])).collect();
            Nfa::new(&members, Direction::Forward)
        };
        let units = || members.iter().map(|member| &self.units[member.index()]);
        if let Ok(alphabet) = &self.stock.alphabet
            && units().all(word_nfa::takes)
            && units().map(Expr::size).sum::<usize>() <= limits::WAYS
            && let Some(words) = word_nfa::compile(&build(&self.units), alphabet)
        {
            return plan::Nfa::Words(self.stock.add(Part::WordNfa(Box::new(words), origin)));
        }
        plan::Nfa::Threads(self.stock.add(Part::ThreadNfa(build(self.exprs), origin)))
    }
}

pub fn timing(dfa: &Dfa) -> Timing {
    if dfa.looks_ahead() { Timing::Delayed } else { Timing::Prompt }
}

/// Whether a look-around is left that is no assertion on a symbol.
pub fn has_long_look(units: &Expr) -> bool {
    units.has(&|part| matches!(part, Expr::Around(..)))
}

fn looks_behind(units: &Expr) -> bool {
    let mut found = false;
    units.walk_all(&mut |part| {
        found |= matches!(part, Expr::Around(Around { toward: Toward::Behind, .. }, _));
    });
    found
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
