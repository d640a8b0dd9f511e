//! How each look-around of a pattern is evaluated.

use ofa_common::nfa::Toward;

use super::steps::Survey;
use crate::plan::{Plan, Regex};
use crate::syntax::Construct;

/// A look-ahead or a look-behind, or a construct that the compiler has turned into look-aheads.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct LookAround {
    /// The byte of the pattern at which it opens, or at which its fragment is used.
    pub offset: usize,
    /// What was written for it, such as `(?<!`, `(?>`, `++` or `\Z`.
    pub opener: String,
    /// How it is decided, in words.
    pub evaluation: String,
}

/// Describes each look-around of the pattern.
pub fn describe(plan: &Plan<Regex>, survey: &Survey) -> Vec<LookAround> {
    let is_lazy = survey.lazy_dfas.iter().any(|lazy| !lazy.arounds.is_empty());
    let arounds = plan.subject.syntax.arounds.iter().map(|written| {
        let max = written.width.max;
        let toward = if let Construct::Around(toward, _) = written.opener.construct {
            toward
        } else {
            Toward::Ahead
        };
        let lazily = match (toward, max) {
            _ if !written.is_long => "tests the character beside the position".to_owned(),
            (Toward::Ahead, Some(max)) => format!("reads at most {max} bytes ahead"),
            (Toward::Behind, Some(max)) => format!("reads at most {max} bytes back"),
            (_, None) => {
                let direction = if toward == Toward::Ahead { "ahead" } else { "back" };
                format!("reads {direction}, and once that has cost enough marks where it holds, at a bit a byte")
            }
        };
        let evaluation = match (is_lazy, survey.has_direct_code) {
            (false, _) if !written.is_long => {
                "it tests one character, and is part of the automata, as `\\b` is".to_owned()
            }
            (false, _) => "direct code matches its body".to_owned(),
            (true, true) => format!("direct code matches its body; the lazy DFA {lazily}"),
            (true, false) => format!("the lazy DFA {lazily}"),
        };
        LookAround {
            offset: written.opener.in_pattern.start,
            opener: written.opener.written.clone(),
            evaluation,
        }
    });
    arounds.collect()
}
