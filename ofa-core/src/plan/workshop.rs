//! Builds machines for patterns that share an alphabet, within the budget, and picks their form.

use std::hash::Hash;

use rustc_hash::FxHashSet;

use super::{Absence, Anchor, Form, Part, Scanner, Walker};
use crate::alphabet::{Alphabet, Obstacle};
use crate::dfa::{self, Dfa, Idle, Overflow, Semantics, Starts, Tracked};
use crate::ids::{Id, Member};
use crate::limits::{self, Work};
use crate::nfa::{Direction, Nfa};
use crate::ofa::{self, Depth};
use crate::syntax::{Expr, Sets};
use crate::trie::Timing;
use crate::{Budget, Haystack, Options};

const ONLY: Member = Member(0);

pub struct Workshop {
    /// The alphabet, and each member in its units.
    units: Result<(Alphabet, Vec<Expr>), Obstacle>,
    options: Options,
    work: Work,
}

/// What sets one DFA of a pattern apart from the others.
#[derive(Clone, Copy)]
struct Kind {
    direction: Direction,
    semantics: Semantics,
    starts: Starts,
    overflow: Overflow,
    tags: usize,
}

impl Kind {
    const ANCHORED: Self = Self {
        direction: Direction::Forward,
        semantics: Semantics::All,
        starts: Starts::Here,
        overflow: Overflow::Fail,
        tags: 0,
    };
}

impl Workshop {
    pub fn new(exprs: &[Expr], sets: &mut Sets, haystack: Haystack, options: &Options) -> Self {
        let units = Alphabet::choose(exprs, sets, haystack);
        Self { units, options: *options, work: Work::new(limits::TOTAL_DFA_WORK) }
    }

    pub fn units(&self, member: Member) -> Option<&Expr> {
        self.units.as_ref().ok().map(|(_, exprs)| &exprs[member.index()])
    }

    pub fn into_alphabet(self) -> Result<Alphabet, Obstacle> {
        self.units.map(|(alphabet, _)| alphabet)
    }

    fn alphabet(&self) -> Part<&Alphabet> {
        let units = self.units.as_ref().map_err(|&obstacle| Absence::NoAlphabet(obstacle))?;
        Ok(&units.0)
    }

    fn budget(&self, members: &[Member]) -> usize {
        let size: usize =
            members.iter().filter_map(|&member| self.units(member)).map(Expr::size).sum();
        let default = limits::BASE_BUDGET + limits::BUDGET_PER_NFA_STATE * size;
        self.options.budget.map_or(default, |Budget(states)| states)
    }

    /// A minimal DFA.
    fn dfa(&mut self, member: Member, kind: Kind) -> Part<Dfa> {
        let (alphabet, exprs) = self.units.as_ref().map_err(|&o| Absence::NoAlphabet(o))?;
        let expr = &exprs[member.index()];
        let (size, budget) = (expr.size(), self.budget(&[member]));
        let over_budget = Absence::OverBudget(budget);
        if size > limits::DETERMINIZED_NFA_STATES || self.work.is_spent() {
            return Err(over_budget);
        }

        let Kind { direction, semantics, starts, overflow, tags } = kind;
        let nfa = &Nfa::new(&[(member, expr)], direction);
        self.work.spend(4 * size);
        let tracked = (tags > 0).then(|| Tracked::new(nfa, tags).ok_or(over_budget)).transpose()?;
        let tracked = tracked.as_ref();
        let request = dfa::Request { nfa, alphabet, semantics, starts, tracked, budget, overflow };
        let dfa = dfa::determinize(request, &mut self.work).ok_or(over_budget)?;
        self.work.spend(4 * dfa.edges.len());

        // A scan that rests at an idle state keeps only its position. That is enough for ends
        // if the position does not matter to how the scan starts again.
        let merged = dfa::minimize(&dfa, Idle::Merge);
        let keeps_apart = starts == Starts::Anywhere
            && (semantics == Semantics::LeftmostFirst || !merged.has_one_start());
        Ok(if keeps_apart { dfa::minimize(&dfa, Idle::KeepApart) } else { merged })
    }

    pub fn ends_dfa(&mut self, member: Member, anchor: Anchor) -> Part<Dfa> {
        let starts = if anchor == Anchor::Start { Starts::Here } else { Starts::Anywhere };
        self.dfa(member, Kind { starts, ..Kind::ANCHORED })
    }

    /// The DFA for the ends of `members`, which are those of `a` and `b`.
    pub fn join(&mut self, a: &Dfa, b: &Dfa, members: &[Member]) -> Option<Dfa> {
        dfa::product(a, b, self.budget(members), &mut self.work)
    }

    pub fn ends_scanner(&mut self, anchor: Anchor) -> Part<Scanner> {
        let dfa = self.ends_dfa(ONLY, anchor)?;
        let is_spare = self.options.simd && anchor != Anchor::Neither;
        let timing = timing(&dfa);
        self.scanner(dfa, &[ONLY], timing, if is_spare { Form::SpareTable } else { Form::Match })
    }

    pub fn leftmost_scanner(&mut self) -> Part<Scanner> {
        let semantics = Semantics::LeftmostFirst;
        let dfa = self.dfa(ONLY, Kind { semantics, starts: Starts::Anywhere, ..Kind::ANCHORED })?;
        let timing = timing(&dfa);
        let is_spare = self.options.simd && dfa.states().len() > limits::SPARE_MATCH_STATES;
        self.scanner(dfa, &[ONLY], timing, if is_spare { Form::SpareTable } else { Form::Match })
    }

    pub fn scanner(
        &self,
        dfa: Dfa,
        members: &[Member],
        timing: Timing,
        wanted: Form,
    ) -> Part<Scanner> {
        let alphabet = self.alphabet()?;
        let (depth, wanted_nodes, work) = match self.options.lookahead {
            Some(lookahead) => (Depth::Given(lookahead), usize::MAX, limits::GIVEN_TRIE_WORK),
            None if !self.options.simd => {
                (Depth::Cheapest, limits::SCALAR_TRIE_NODES, limits::SCALAR_TRIE_WORK)
            }
            None if wanted == Form::SpareTable => (Depth::Cheapest, 0, 0),
            None => (Depth::Cheapest, limits::FILTERED_TRIE_NODES, limits::FILTERED_TRIE_WORK),
        };
        let most_nodes = self.budget(members).min(limits::TABLE_CELLS / (dfa.columns + 2));
        let mut inner_nodes = wanted_nodes.min(most_nodes.saturating_sub(dfa.states().len()));

        let build = |inner_nodes| {
            let ofa = ofa::build(&dfa, alphabet, ofa::Request { timing, depth, inner_nodes, work });
            let rows = ofa.nodes.iter().map(|node| &node.edges[..]);
            (if wanted == Form::Match { self.form(rows) } else { wanted }, ofa)
        };
        // In a table, a read must wait for the offset before it, which costs more than skipping
        // saves. So tries are chosen only as far as they leave the machine a `match`.
        let is_chosen = self.options.lookahead.is_none();
        if is_chosen && self.dfa_form(&dfa) == Form::LargeTable {
            inner_nodes = 0;
        }
        let (mut form, mut ofa) = build(inner_nodes);
        while is_chosen && form == Form::LargeTable && inner_nodes > 0 {
            inner_nodes /= 4;
            (form, ofa) = build(inner_nodes);
        }
        Ok(Scanner { dfa, ofa, form })
    }

    pub fn walker(&mut self, tags: usize) -> Part<Walker> {
        let (semantics, overflow) = (Semantics::LeftmostFirst, Overflow::GiveUp);
        let mut dfa = self.dfa(ONLY, Kind { semantics, overflow, tags, ..Kind::ANCHORED })?;
        dfa.drop_superseded_accepts();
        // Each report writes out every tag.
        let writes = dfa.accepts.len() * tags / 4;
        let form = if writes > limits::MATCH_ARMS { Form::LargeTable } else { self.dfa_form(&dfa) };
        Ok(Walker { dfa, form })
    }

    pub fn tester(&self, ends: &Scanner) -> Walker {
        let dfa = ends.dfa.earliest();
        Walker { form: self.dfa_form(&dfa), dfa }
    }

    pub fn reverse(&mut self) -> Part<Dfa> {
        self.dfa(ONLY, Kind { direction: Direction::Backward, ..Kind::ANCHORED })
    }

    fn dfa_form(&self, dfa: &Dfa) -> Form {
        self.form(dfa.states().map(|state| dfa.row(state)))
    }

    fn form<'a, E: Eq + Hash + 'a>(&self, rows: impl Iterator<Item = &'a [E]>) -> Form {
        let limit = if self.options.simd { limits::MATCH_ARMS } else { limits::SCALAR_MATCH_ARMS };
        let mut arms = 0;
        for row in rows {
            arms += row.iter().collect::<FxHashSet<_>>().len();
            if arms > limit {
                return Form::LargeTable;
            }
        }
        Form::Match
    }
}

pub fn timing(dfa: &Dfa) -> Timing {
    if dfa.looks_ahead() { Timing::Delayed } else { Timing::Prompt }
}
