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
const NEIGHBOUR: usize = 4;

/// The runtime's type of this name says what these are.
pub enum SpanGroups {
    Fixed(Vec<Offset>),
    Searched {
        code: Option<Part<Code>>,
        /// There is none if a look-ahead has no bound.
        margin: Option<usize>,
        nfa: Option<Part<LazyDfa>>,
        basis: Box<Basis>,
    },
}

/// The same with every repetition of some groups.
pub struct Lists {
    pub groups: SpanGroups,
    pub tags: usize,
    /// The tags of those groups.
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

#[derive(Clone, Copy)]
pub enum Offset {
    FromStart(usize),
    FromEnd(usize),
}

impl SpanGroups {
    pub fn new(syntax: &Syntax, sets: &Sets, haystack: Haystack, settings: &Settings) -> Self {
        let mut offsets = vec![None; syntax.tags()];
        place(&syntax.expr, [Width::ZERO; 2], sets, &mut offsets);
        match offsets.into_iter().collect() {
            Some(offsets) if !syntax.expr.has_copied_groups() => Self::Fixed(offsets),
            _ => Self::searched(syntax, &[], sets, haystack, settings),
        }
    }

    /// Whether it may have to read any way past the span.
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
        let (mut expr, tags) = (syntax.expr.clone(), syntax.tags());
        trim(&mut expr, |items| items.iter_mut().collect());
        trim(&mut expr, |items| items.iter_mut().rev().collect());
        let mut margin = Some(0);
        expr.walk_all(&mut |part| match part {
            Expr::Look(_) => margin = margin.map(|it: usize| it + NEIGHBOUR),
            Expr::Around(around, _) => {
                margin = margin.zip(around.width.max).map(|(a, b)| a + b + NEIGHBOUR);
            }
            _ => {}
        });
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
        // Direct code would read such a look-around anew for each match, where the NFA keeps its marks.
        let code = margin.and_then(|_| direct::compile(&source));
        let code = code.map(|code| Code { listed: listed.to_vec(), ..code });
        let is_enough = margin == Some(0) && code.as_ref().is_some_and(|code| !code.is_metered);
        let nfa =
            (!is_enough).then(|| Part::new(automata.lazy_dfa(Anchor::Start, Purpose::Span(tags))));
        let basis = automata.into_basis(Vec::from_iter(nfa.clone()));
        Self::Searched { code: code.map(Part::new), margin, nfa, basis: Box::new(basis) }
    }
}

/// Notes the tags that every match passes once, at a fixed distance from one of its ends.
fn place(expr: &Expr, [before, after]: [Width; 2], sets: &Sets, offsets: &mut [Option<Offset>]) {
    let offset = |before: Width, after: Width| {
        before.fixed().map(Offset::FromStart).or(after.fixed().map(Offset::FromEnd))
    };
    match expr {
        Expr::Group(group, body) => {
            let width = body.width(sets);
            (offsets[2 * group - 2], offsets[2 * group - 1]) =
                (offset(before, width.then(after)), offset(before.then(width), after));
            place(body, [before, after], sets, offsets);
        }
        Expr::Concat(items) => {
            let mut afters = vec![after];
            items
                .iter()
                .rev()
                .for_each(|item| afters.push(afters[afters.len() - 1].then(item.width(sets))));
            items.iter().zip(afters.into_iter().rev().skip(1)).fold(
                before,
                |before, (item, after)| {
                    place(item, [before, after], sets, offsets);
                    before.then(item.width(sets))
                },
            );
        }
        _ => {}
    }
}

/// Drops the assertions at one end. They are known to hold, and hold for every way through the token alike.
fn trim(expr: &mut Expr, inwards: fn(&mut [Expr]) -> Vec<&mut Expr>) {
    if let Expr::Group(..) | Expr::Concat(_) = expr {
        for item in inwards(expr.parts_mut()) {
            if item.has(&|part| matches!(part, Expr::Set(_))) || !item.tags().is_empty() {
                return trim(item, inwards);
            }
            *item = Expr::EMPTY;
        }
    }
}
