//! The engine with which a member of a set runs alone.
//!
//! Most members seldom run, so they get the tables of a lazy DFA, and share one cache. One whose lazy
//! DFA would need a heap is compiled as it would be outside the set.

use ofa_format::nfa::Toward;
use rustc_hash::FxHashMap;

use crate::base::byte_set::ByteSet;
use crate::base::ids::{Member, SetId};
use crate::base::options::{Haystack, Settings};
use crate::base::part::Part;
use crate::nfa::{LazyDfa, Purpose, Scratch};
use crate::plan::automata::{Allowance, Anchor, Automata};
use crate::plan::choose::{self, Groups};
use crate::plan::engines::Basis;
use crate::plan::facts::Facts;
use crate::plan::searches::{Anchored, SpanScanner};
use crate::syntax::{Expr, Set, Sets, Syntax};
use crate::vector;

pub struct MemberPlan {
    pub pattern: String,
    pub syntax: Syntax,
    pub anchor: Anchor,
    pub engine: MemberEngine,
    /// It reads a match again, if the engine gives no groups.
    pub groups: Option<Anchored>,
    /// The bytes that no match begins with, if there are any and it is floating.
    pub idle: Option<ByteSet>,
    /// That of its automata, if it has any.
    pub basis: Option<Basis>,
}

pub enum MemberEngine {
    Verbatim(Vec<u8>),
    AtStart(Anchored),
    Floating(SpanScanner, Option<Anchored>),
}

impl MemberPlan {
    /// `shared` has the sets of all the members.
    pub fn new(
        pattern: &str,
        mut syntax: Syntax,
        shared: &Sets,
        haystack: Haystack,
        settings: &Settings,
    ) -> Self {
        let anchor =
            if Anchor::of(&syntax.expr) == Anchor::Start { Anchor::Start } else { Anchor::Neither };
        let idle = vector::edge_bytes(&syntax.expr, shared, Toward::Ahead).complement();
        let idle = Some(idle).filter(|idle| !idle.is_empty() && anchor != Anchor::Start);
        let (engine, groups, basis) = if let Some(text) = verbatim(&syntax.expr, shared) {
            (MemberEngine::Verbatim(text), None, None)
        } else {
            let mut sets = Sets::default();
            move_sets(&mut syntax.expr, (shared, &mut sets), &mut FxHashMap::default());
            let (engine, groups, basis) = automata(&syntax, sets, anchor, haystack, settings);
            (engine, groups, Some(basis))
        };
        Self { pattern: pattern.to_owned(), syntax, anchor, engine, groups, idle, basis }
    }

    pub fn lazy_dfa(&self) -> Option<&LazyDfa> {
        match &self.engine {
            MemberEngine::AtStart(Anchored::Lazy(lazy))
            | MemberEngine::Floating(SpanScanner::Lazy(lazy), _) => Some(lazy),
            _ => self.groups.as_ref()?.lazy_dfa(),
        }
    }

    /// Whether a look-around tests more than one character.
    pub fn looks_far(&self) -> bool {
        self.syntax.arounds.iter().any(|around| around.is_long)
    }

    /// Whether one has no bound.
    pub fn peeks_far(&self) -> bool {
        self.syntax.arounds.iter().any(|it| it.width.max.is_none())
    }
}

fn automata(
    syntax: &Syntax,
    sets: Sets,
    anchor: Anchor,
    haystack: Haystack,
    settings: &Settings,
) -> (MemberEngine, Option<Anchored>, Basis) {
    let (exprs, tags) = (std::slice::from_ref(&syntax.expr), 2 * (syntax.names.len() - 1));
    let automata = Automata::new(exprs, sets, haystack, settings, Allowance::Generous);
    let lazy =
        Part::new(automata.lazy_dfa(&[Member(0)], anchor, Purpose::seldom_run(tags, settings)));
    if lazy.scratch == Scratch::Stack {
        let engine = if anchor == Anchor::Start {
            MemberEngine::AtStart(Anchored::Lazy(lazy))
        } else {
            // Tries do not share their marks, so each might read to the end for a look-ahead.
            let direct = (lazy.unbounded == 0).then(|| Anchored::Lazy(lazy.clone()));
            MemberEngine::Floating(SpanScanner::Lazy(lazy), direct)
        };
        return (engine, None, automata.into_basis(1));
    }
    let facts = Facts::new(syntax, automata.sets, haystack, settings);
    let engine = match anchor {
        Anchor::Start => MemberEngine::AtStart(choose::linear_matcher(&facts, Groups::Unwanted)),
        _ => MemberEngine::Floating(choose::span_scanner(&facts, Groups::Unwanted).plan, None),
    };
    let is_lazy = matches!(
        engine,
        MemberEngine::AtStart(Anchored::Lazy(_)) | MemberEngine::Floating(SpanScanner::Lazy(_), _)
    );
    let groups = (!is_lazy && tags > 0).then(|| choose::matcher(&facts, Groups::Wanted));
    (engine, groups, facts.into_basis())
}

/// The one string that an expression matches, unless that is empty or has groups or assertions.
fn verbatim(expr: &Expr, sets: &Sets) -> Option<Vec<u8>> {
    let items = if let Expr::Concat(items) = expr { items } else { std::slice::from_ref(expr) };
    let mut text = Vec::new();
    for item in items {
        let Expr::Set(set) = item else { return None };
        match (&sets[*set], sets[*set].bounds()) {
            (Set::Bytes(bytes), _) if bytes.len() == 1 => text.extend(bytes.iter()),
            (Set::Chars(chars), &[code, end]) if chars.ascii.is_empty() && end == code + 1 => {
                text.extend(char::from_u32(code)?.to_string().bytes());
            }
            _ => return None,
        }
    }
    (!text.is_empty()).then_some(text)
}

fn move_sets(expr: &mut Expr, (from, to): (&Sets, &mut Sets), moved: &mut FxHashMap<SetId, SetId>) {
    if let Expr::Set(set) = expr {
        *set = *moved.entry(*set).or_insert_with(|| to.intern(&from[*set]));
    }
    expr.parts_mut().iter_mut().for_each(|part| move_sets(part, (from, to), moved));
}
