//! How the groups of a token or a parsed value are found, once its span is known.

use ofa_common::cost::Cost;

use super::automata::{Allowance, Anchor, Automata};
use super::engines::Basis;
use crate::base::limits;
use crate::base::options::{CacheSize, Haystack, Settings};
use crate::base::part::Part;
use crate::direct::{self, Code};
use crate::nfa::{LazyDfa, Purpose};
use crate::syntax::{Expr, Look, Sets, Syntax, Width};

/// Most bytes in the character that an assertion tests.
const NEIGHBOUR_BYTES: usize = 4;

/// How the groups are found in a known span.
pub enum SpanGroups {
    /// Each tag lies at a fixed distance from one end of the span, so nothing is read.
    Fixed(Vec<Offset>),
    /// The span is matched again.
    Searched {
        code: Option<Part<Code>>,
        /// How many bytes after the span the assertions may read. It is `None` if a look-around has no bound.
        margin: Option<usize>,
        /// The NFA for when there is no code, or the code prefers another end or runs out of fuel.
        nfa: Option<Part<LazyDfa>>,
        basis: Box<Basis>,
    },
}

/// How the groups are found in a known span, with every repetition of some of them.
pub struct Lists {
    pub groups: SpanGroups,
    pub tags: usize,
    /// The tags of the groups whose repetitions are kept.
    pub listed: Vec<usize>,
}

impl Lists {
    pub fn new(
        syntax: &Syntax,
        groups: &[usize],
        sets: &Sets,
        haystack: Haystack,
        settings: &Settings,
    ) -> Self {
        let listed: Vec<_> =
            groups.iter().flat_map(|group| [2 * group - 2, 2 * group - 1]).collect();
        let groups = SpanGroups::searched(syntax, &listed, sets, haystack, settings);
        Self { groups, tags: syntax.tags(), listed }
    }
}

/// The place of a tag in every match.
#[derive(Clone, Copy)]
pub enum Offset {
    FromStart(usize),
    FromEnd(usize),
}

impl SpanGroups {
    pub fn new(syntax: &Syntax, sets: &Sets, haystack: Haystack, settings: &Settings) -> Self {
        let mut offsets = vec![None; syntax.tags()];
        place(&syntax.expr, Width::ZERO, Width::ZERO, sets, &mut offsets);
        match offsets.into_iter().collect() {
            Some(offsets) if !syntax.expr.has_copied_groups() => Self::Fixed(offsets),
            _ => Self::searched(syntax, &[], sets, haystack, settings),
        }
    }

    /// Whether finding the groups may read arbitrarily far past the span.
    pub fn reads_without_bound(&self) -> bool {
        matches!(self, Self::Searched { margin: None, .. })
    }

    fn searched(
        syntax: &Syntax,
        listed: &[usize],
        sets: &Sets,
        haystack: Haystack,
        settings: &Settings,
    ) -> Self {
        let tags = syntax.tags();
        let mut expr = syntax.expr.clone();
        drop_outer_assertions(&mut expr, |items| items.iter_mut().collect());
        drop_outer_assertions(&mut expr, |items| items.iter_mut().rev().collect());
        let margin = margin(&expr);
        // With nothing to see after the token, the end of the input can stand for its end.
        let exprs =
            [if margin == Some(0) { Expr::concat([expr, Expr::Look(Look::END)]) } else { expr }];
        let settings = &Settings { cache: Some(CacheSize(0)), ..settings.clone() };
        let automata = Automata::new(&exprs, sets.clone(), haystack, settings, Allowance::Generous);
        let source = direct::Source {
            expr: &exprs[0],
            written: &exprs[0],
            tags,
            sets,
            haystack,
            has_vectors: settings.simd,
            anywhere: None,
            linear_pace: Cost::NFA_STATE,
            budget: limits::DIRECT_OPERATIONS,
        };
        // Direct code would read an unbounded look-around anew for each match, where the NFA keeps its marks.
        let code = margin.and_then(|_| direct::compile(&source));
        let code = code.map(|code| Code { listed: listed.to_vec(), ..code });
        let is_enough = margin == Some(0) && code.as_ref().is_some_and(|code| !code.is_metered);
        let nfa =
            (!is_enough).then(|| Part::new(automata.lazy_dfa(Anchor::Start, Purpose::Span(tags))));
        let basis = automata.into_basis(Vec::from_iter(nfa.clone()));
        Self::Searched { code: code.map(Part::new), margin, nfa, basis: Box::new(basis) }
    }
}

/// A bound on how many bytes outside a match its assertions can read, if there is one.
fn margin(expr: &Expr) -> Option<usize> {
    let mut margin = Some(0);
    expr.walk_all(&mut |part| {
        let body_bytes = match part {
            Expr::Look(_) => Some(0),
            Expr::Around(around, _) => around.width.max,
            _ => return,
        };
        margin = margin.zip(body_bytes).map(|(sum, bytes)| sum + bytes + NEIGHBOUR_BYTES);
    });
    margin
}

/// Notes the tags that every match passes once, at a fixed distance from one of its ends.
///
/// `before` and `after` are the widths of what surrounds `expr` in the pattern.
fn place(expr: &Expr, before: Width, after: Width, sets: &Sets, offsets: &mut [Option<Offset>]) {
    let offset = |before: Width, after: Width| {
        before.fixed().map(Offset::FromStart).or(after.fixed().map(Offset::FromEnd))
    };
    match expr {
        Expr::Group(group, body) => {
            let width = body.width(sets);
            offsets[2 * group - 2] = offset(before, width.then(after));
            offsets[2 * group - 1] = offset(before.then(width), after);
            place(body, before, after, sets, offsets);
        }
        Expr::Concat(items) => {
            let mut after_each = vec![after; items.len()];
            for index in (1..items.len()).rev() {
                after_each[index - 1] = after_each[index].then(items[index].width(sets));
            }
            let mut before = before;
            for (item, after) in items.iter().zip(after_each) {
                place(item, before, after, sets, offsets);
                before = before.then(item.width(sets));
            }
        }
        _ => {}
    }
}

/// Drops the assertions at one end of a pattern. `inwards` lists items from that end on.
///
/// The span is known to match, so those assertions hold, and they hold for every path through it alike.
fn drop_outer_assertions(expr: &mut Expr, inwards: fn(&mut [Expr]) -> Vec<&mut Expr>) {
    if let Expr::Group(..) | Expr::Concat(_) = expr {
        for item in inwards(expr.parts_mut()) {
            if item.has(&|part| matches!(part, Expr::Set(_))) || !item.tags().is_empty() {
                return drop_outer_assertions(item, inwards);
            }
            *item = Expr::EMPTY;
        }
    }
}
