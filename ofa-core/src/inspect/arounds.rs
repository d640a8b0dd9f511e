//! How each look-around of a pattern is evaluated.

use ofa_format::nfa::Toward;

use crate::plan::{Part, Plan, Role};
use crate::syntax::Width;

/// A look-ahead or a look-behind.
#[derive(Clone, Debug)]
pub struct LookAround {
    /// The byte of the pattern at which it opens.
    pub offset: usize,
    /// `(?=`, `(?!`, `(?<=` or `(?<!`.
    pub opener: String,
    /// How it is decided.
    pub evaluation: String,
}

pub fn describe(plan: &Plan) -> Vec<LookAround> {
    let parts = &plan.stock.parts;
    let has_threads = parts.iter().any(|part| matches!(part, Part::ThreadNfa(..)));
    let tried = if parts
        .iter()
        .any(|part| matches!(part, Part::Walker(Role::Walker | Role::PlainWalker, ..)))
    {
        Some(
            "the walker DFA keeps it in its states; for end positions, and where that reads too much again",
        )
    } else if parts.iter().any(|part| matches!(part, Part::Backtracker(_))) {
        Some(
            "the backtracker tries it in place; for end positions, and where that takes too many steps",
        )
    } else {
        None
    };
    let arounds = plan.syntax.arounds.iter().map(|written| {
        let Width { max, .. } = written.around.width;
        let by_nfa = match (written.around.toward, max) {
            _ if !written.is_long => "tests the character beside the position".to_owned(),
            (Toward::Ahead, Some(max)) => format!("reads at most {max} bytes ahead"),
            (Toward::Behind, Some(max)) => format!("reads at most {max} bytes back"),
            (_, None) => {
                "marks where it holds in one pass over the input, at a bit a byte".to_owned()
            }
        };
        let evaluation = match (has_threads, tried) {
            (false, _) => {
                "it tests one character, and is part of the automata, as `\\b` is".to_owned()
            }
            (true, Some(tried)) => format!("{tried}, the NFA {by_nfa}"),
            (true, None) => format!("the NFA {by_nfa}"),
        };
        let span = written.opener.span.clone();
        LookAround { offset: span.start, opener: plan.pattern[span].to_owned(), evaluation }
    });
    arounds.collect()
}
