//! Gets look-arounds and atomic groups past regex-syntax, which refuses them.
//!
//! An ordinary opener of the same length takes the place of each, so that every position stays right.
//! In the tree, that group then becomes a capture with an index of its own, which survives translation
//! with the flags that apply to it.

use ofa_format::nfa::Wanted;
use regex_syntax::ast::{Ast, GroupKind};

use super::expr::{Around, Expr};
use super::respell::{Kind, Respelt};
use super::sets::Sets;
use super::span::offsets;
use crate::base::error::Error;
use crate::base::limits;

/// The capture index of the first opener. No pattern has room for so many groups.
pub const FIRST_INDEX: u32 = 1 << 24;

pub fn with_stand_ins(respelt: &Respelt<'_>) -> String {
    let mut text = respelt.text.clone();
    for opener in &respelt.openers {
        text.replace_range(
            opener.span.clone(),
            if opener.span.len() == 3 { "(?:" } else { "(?u:" },
        );
    }
    text
}

/// Turns the stand-ins into captures. `depth` look-arounds lie around `ast`.
pub fn mark(ast: &mut Ast, respelt: &Respelt<'_>, mut depth: usize) -> Result<(), Error> {
    let (text, openers) = (&respelt.text, &respelt.openers);
    let children = match ast {
        Ast::Group(group) => {
            let start = group.span.start.offset;
            if let Ok(index) = openers.binary_search_by_key(&start, |opener| opener.span.start) {
                group.kind = GroupKind::CaptureIndex(FIRST_INDEX + crate::base::ids::word(index));
                depth += usize::from(openers[index].kind != Kind::Atomic);
                if depth > limits::AROUND_NESTING {
                    let fault = format!(
                        "look-arounds are over the nesting limit of {}",
                        limits::AROUND_NESTING
                    );
                    return Err(Error::at(
                        text,
                        openers[index].span.clone(),
                        &fault,
                        Some("test the inner conditions in Rust"),
                    ));
                }
            } else if depth > 0 && group.is_capturing() {
                let is_named = group
                    .capture_index()
                    .is_some_and(|it| respelt.names[it as usize - 1].is_some());
                let help = if is_named {
                    "drop its name and write `(?:...)`, or in a reference its field; a fragment can be defined again without it"
                } else if text[..start].ends_with("(?=")
                    && text[group.span.end.offset..].starts_with(')')
                {
                    "for matches that overlap, write the group's contents alone and call `find_overlapping_iter`; if its text is not needed, write `(?:...)`"
                } else {
                    "write `(?:...)` here, or match this text outside the look-around to capture it"
                };
                let fault = "a look-around cannot hold a capturing group";
                return Err(Error::at(text, offsets(&group.span), fault, Some(help)));
            }
            std::slice::from_mut(&mut *group.ast)
        }
        Ast::Repetition(repeat) => std::slice::from_mut(&mut *repeat.ast),
        Ast::Concat(concat) => &mut concat.asts[..],
        Ast::Alternation(alternation) => &mut alternation.asts[..],
        _ => &mut [],
    };
    children.iter_mut().try_for_each(|child| mark(child, respelt, depth))
}

/// How deep its look-arounds are nested.
pub fn nesting(expr: &Expr) -> usize {
    match expr {
        Expr::Around(_, body) => 1 + nesting(body),
        _ => expr.children().iter().map(nesting).max().unwrap_or(0),
    }
}

pub fn check_count(expr: &Expr) -> Result<(), Error> {
    let mut count = 0;
    expr.walk_all(&mut |part| {
        count += usize::from(matches!(part, Expr::Around(_, body) if is_long(body)));
    });
    if count <= limits::LONG_AROUNDS {
        return Ok(());
    }
    Err(Error::new(format!(
        "over the limit of {} look-arounds of more than one character, with those that atomic groups become\n\
         help: split it into several patterns",
        limits::LONG_AROUNDS
    )))
}

fn branches(body: &Expr) -> &[Expr] {
    if let Expr::Alternation(branches) = body { branches } else { std::slice::from_ref(body) }
}

/// Whether a look-around with this body tests more than one character.
pub fn is_long(body: &Expr) -> bool {
    !branches(body).iter().all(|branch| matches!(branch, Expr::Set(_) | Expr::Look(_)))
}

/// The look-around. Choices among neighbours and assertions are made outside, where a DFA can follow them.
pub fn test(around: Around, body: Expr, sets: &Sets) -> Expr {
    if is_long(&body) {
        return Expr::Around(around, Box::new(body));
    }
    let test = |branch: &Expr| match branch {
        Expr::Look(look) if around.wanted == Wanted::NoMatch => Expr::Look(look.negated()),
        Expr::Look(_) => branch.clone(),
        _ => Expr::Around(Around { width: branch.width(sets), ..around }, Box::new(branch.clone())),
    };
    let mut tests: Vec<_> = branches(&body).iter().map(test).collect();
    match around.wanted {
        Wanted::Match if tests.len() == 1 => tests.remove(0),
        Wanted::Match => Expr::Alternation(tests),
        Wanted::NoMatch => Expr::concat(tests),
    }
}
