//! How the groups of a token are found, once its span is known.

use ofa_format::cost::Cost;

use crate::base::error::Error;
use crate::base::limits;
use crate::base::options::{CacheSize, Haystack, Settings};
use crate::base::part::Part;
use crate::direct::{self, Code};
use crate::nfa::{LazyDfa, Purpose};
use crate::plan::automata::{Allowance, Anchor, Automata};
use crate::plan::engines::Basis;
use crate::syntax::{Expr, Look, Sets, Syntax, Width};

/// Most bytes in the character that an assertion tests.
const NEIGHBOUR: usize = 4;

/// The runtime's type of this name says what these are.
pub enum TokenGroups {
    Fixed(Vec<Offset>),
    Searched {
        code: Option<Part<Code>>,
        margin: usize,
        nfa: Option<Part<LazyDfa>>,
        basis: Box<Basis>,
    },
}

#[derive(Clone, Copy)]
pub enum Offset {
    FromStart(usize),
    FromEnd(usize),
}

impl TokenGroups {
    pub fn new(syntax: &Syntax, sets: &Sets, settings: &Settings) -> Result<Self, Error> {
        let (mut expr, tags) = (syntax.expr.clone(), 2 * (syntax.names.len() - 1));
        let mut offsets = vec![None; tags];
        place(&expr, [Width::ZERO; 2], sets, &mut offsets);
        if let Some(offsets) = offsets.into_iter().collect::<Option<_>>()
            && !expr.has_copied_groups()
        {
            return Ok(Self::Fixed(offsets));
        }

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
        let margin = margin.ok_or_else(unbounded)?;
        // With nothing to see after the token, the end of the input can stand for its end.
        let exprs = [if margin == 0 { Expr::concat([expr, Expr::Look(Look::END)]) } else { expr }];
        let settings = &Settings { cache: Some(CacheSize(0)), ..settings.clone() };
        let automata =
            Automata::new(&exprs, sets.clone(), Haystack::Text, settings, Allowance::Generous);
        let code = direct::compile(&direct::Source {
            expr: &exprs[0],
            written: &exprs[0],
            tags,
            sets,
            haystack: Haystack::Text,
            has_vectors: settings.simd,
            anywhere: None,
            linear_pace: Cost::NFA_STATE,
            budget: limits::DIRECT_OPERATIONS,
        });
        let is_enough = margin == 0 && code.as_ref().is_some_and(|code| !code.is_metered);
        let nfa =
            (!is_enough).then(|| Part::new(automata.lazy_dfa(Anchor::Start, Purpose::Token(tags))));
        let basis = automata.into_basis(Vec::from_iter(nfa.clone()));
        Ok(Self::Searched { code: code.map(Part::new), margin, nfa, basis: Box::new(basis) })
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
            if item.has(&|part| matches!(part, Expr::Set(_) | Expr::Group(..))) {
                return trim(item, inwards);
            }
            *item = Expr::EMPTY;
        }
    }
}

fn unbounded() -> Error {
    Error::new(
        "where fields take a variant's groups, a look-ahead without a bound has to stand at its start or its end\n\
         help: give its repeats a limit, or take the whole match and split it with `with`"
            .to_owned(),
    )
}
