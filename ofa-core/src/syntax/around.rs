//! Gets look-arounds past regex-syntax, which refuses them.
//!
//! It reports each opener that it refuses. An ordinary opener of the same length takes its place, so
//! that every position stays right. In the tree, that group then becomes a capture with an index of
//! its own, which survives translation with the flags that apply to it.

use std::ops::Range;

use ofa_format::nfa::{Toward, Wanted};
use regex_syntax::ast::{Ast, GroupKind, Repetition, RepetitionKind, RepetitionRange};

use crate::base::error::Error;
use crate::base::limits;

/// The capture index of the first look-around. No pattern has room for so many groups.
pub const FIRST_INDEX: u32 = 1 << 24;

#[derive(Clone, Debug)]
pub struct Opener {
    pub toward: Toward,
    pub wanted: Wanted,
    /// From its `(` to the end of the opener.
    pub span: Range<usize>,
}

impl Opener {
    /// Reads the opener at `span`, and overwrites it.
    pub fn replace(text: &mut String, span: Range<usize>) -> Self {
        let opener = &text[span.clone()];
        let wanted = if opener.ends_with('=') { Wanted::Match } else { Wanted::NoMatch };
        let is_behind = opener[..opener.len() - 1].ends_with('<');
        let (toward, stand_in) =
            if is_behind { (Toward::Behind, "?u:") } else { (Toward::Ahead, "?:") };
        text.replace_range(span.end - stand_in.len()..span.end, stand_in);
        Self { toward, wanted, span }
    }
}

/// The regex crate reads `a*+` as a repeat of a repeat, and engines with look-around as possessive.
/// Only `a++` is common enough to keep the first reading beside a look-around.
pub fn looks_possessive(repeat: &Repetition) -> bool {
    repeat.op.kind == RepetitionKind::OneOrMore
        && matches!(&*repeat.ast, Ast::Repetition(inner) if inner.op.kind != RepetitionKind::OneOrMore)
}

/// How to say the same without the `+`. A repeat that has reached its bound may be followed by more.
fn possessive_help(repeat: &Repetition) -> &'static str {
    let Ast::Repetition(inner) = &*repeat.ast else { return "remove this `+`" };
    match inner.op.kind {
        RepetitionKind::Range(RepetitionRange::Exactly(_)) => "remove this `+`",
        RepetitionKind::ZeroOrOne => {
            "remove this `+`; to forbid giving back, write `(?:a|(?!a))` for `a?+`"
        }
        RepetitionKind::Range(RepetitionRange::Bounded(..)) => {
            "remove this `+`; to forbid giving back, write `(?:a{5}|a{2,4}(?!a))` for `a{2,5}+`"
        }
        _ => "remove this `+`; to forbid giving back, write `a*(?!a)` for `a*+`",
    }
}

/// Turns the groups that stand in for `openers` into captures. `depth` look-arounds lie around `ast`.
pub fn mark(
    ast: &mut Ast,
    openers: &[Opener],
    pattern: &str,
    mut depth: usize,
) -> Result<(), Error> {
    let refuse =
        |span: Range<usize>, fault: &str, help| Err(Error::at(pattern, span, fault, Some(help)));
    let children = match ast {
        Ast::Group(group) => {
            let start = group.span.start.offset;
            if let Ok(index) = openers.binary_search_by_key(&start, |opener| opener.span.start) {
                group.kind = GroupKind::CaptureIndex(FIRST_INDEX + crate::base::ids::word(index));
                depth += 1;
                if depth > limits::AROUND_NESTING {
                    let fault = format!(
                        "look-arounds are over the nesting limit of {}",
                        limits::AROUND_NESTING
                    );
                    return refuse(
                        openers[index].span.clone(),
                        &fault,
                        "test the inner conditions in Rust",
                    );
                }
            } else if depth > 0 && group.is_capturing() {
                let help = "write `(?:...)` here, or match this text outside the look-around to capture it";
                return refuse(
                    start..group.span.end.offset,
                    "a look-around cannot hold a capturing group",
                    help,
                );
            }
            std::slice::from_mut(&mut *group.ast)
        }
        Ast::Repetition(repeat) => {
            if looks_possessive(repeat) {
                let span = repeat.op.span.start.offset..repeat.op.span.end.offset;
                let help = possessive_help(repeat);
                return refuse(span, "possessive repeats are not supported", help);
            }
            std::slice::from_mut(&mut *repeat.ast)
        }
        Ast::Concat(concat) => &mut concat.asts[..],
        Ast::Alternation(alternation) => &mut alternation.asts[..],
        _ => &mut [],
    };
    children.iter_mut().try_for_each(|child| mark(child, openers, pattern, depth))
}
