//! The *reach* of a filter: what can lie between the start of a match and the filter's stretch.
//!
//! A reach is a list of runs, nearest first. From a candidate, a search looks back over each run in turn, as
//! far as it goes. No match that holds the candidate starts before the position where that ends.

use ofa_common::filter::Unit;
use ofa_common::nfa::Toward;

use crate::alphabet::text_model::{self, TextModel};
use crate::base::byte_set::ByteSet;
use crate::base::ids::to_u32;
use crate::syntax::{Around, Expr, Repeat, Sets};

/// Most runs in a reach. Further ones are joined.
const MAX_RUNS: usize = 4;

/// Any number of bytes of a class, up to a bound. A run may be empty.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Run {
    pub bytes: ByteSet,
    /// The bound in bytes.
    pub max_bytes: Option<usize>,
    /// The bound in characters, if the run consists of characters.
    max_chars: Option<usize>,
}

impl Run {
    /// The run that covers every match of an expression.
    pub fn of(expr: &Expr, sets: &Sets) -> Self {
        let mut bytes = ByteSet::EMPTY;
        let mut has_raw_bytes = false;
        expr.walk(&mut |part| {
            if let Expr::Set(set) = part {
                bytes = bytes.union(sets[*set].possible_bytes());
                has_raw_bytes |= sets[*set].has_raw_bytes();
            }
        });
        let chars = expr.width_in_chars(sets);
        Self {
            bytes,
            max_bytes: expr.width(sets).max,
            max_chars: chars.max.filter(|_| !has_raw_bytes),
        }
    }

    /// The run that covers this one and then `next`.
    pub fn then(self, next: Self) -> Self {
        self.with(next, |a, b| a + b)
    }

    /// The run that covers either of the two.
    pub fn or(self, other: Self) -> Self {
        self.with(other, usize::max)
    }

    fn with(self, other: Self, bound: fn(usize, usize) -> usize) -> Self {
        Self {
            bytes: self.bytes.union(other.bytes),
            max_bytes: self.max_bytes.zip(other.max_bytes).map(|(a, b)| bound(a, b)),
            max_chars: self.max_chars.zip(other.max_chars).map(|(a, b)| bound(a, b)),
        }
    }

    pub fn crosses_words(&self) -> bool {
        text_model::crosses_words(self.bytes)
    }

    /// The tighter of the run's bounds, with its unit.
    pub fn max(&self) -> Option<(usize, Unit)> {
        match (self.max_bytes?, self.max_chars) {
            (bytes, Some(chars)) if chars < bytes => Some((chars, Unit::Char)),
            (bytes, _) => Some((bytes, Unit::Byte)),
        }
    }

    /// How many bytes a look-back over this run is expected to cover.
    pub fn expected_len(&self, model: &TextModel) -> f64 {
        let len = model.run_len(self.bytes);
        self.max().map_or(len, |(max, _)| len.min(f64::from(to_u32(max))))
    }
}

/// A repeat at the start of a pattern.
pub struct LeadingRepeat {
    /// What the repeat covers as it is written.
    pub whole: Run,
    /// What the repeat covers if it is taken as seldom as it can be, unless that is never. Taking it so moves
    /// the start of a match, but not its end.
    pub least: Option<Run>,
}

/// The repeats that begin a pattern, up to the first that cannot be left out.
pub fn leading_repeats(expr: &Expr, sets: &Sets) -> Vec<LeadingRepeat> {
    let mut repeats = Vec::new();
    for item in expr.items() {
        let Expr::Repeat(repeat, body) = item else { break };
        let least = Expr::Repeat(Repeat { max: Some(repeat.min), ..*repeat }, body.clone());
        repeats.push(LeadingRepeat {
            whole: Run::of(item, sets),
            least: (repeat.min > 0).then(|| Run::of(&least, sets)),
        });
        if repeat.min > 0 {
            break;
        }
    }
    repeats
}

/// What can lie between the start of a match and its end, nearest first.
pub fn reach_from_the_end(expr: &Expr, sets: &Sets) -> Vec<Run> {
    few_runs(runs_from_the_end(expr, sets).collect())
}

fn runs_from_the_end(expr: &Expr, sets: &Sets) -> impl Iterator<Item = Run> {
    let runs = expr.items().into_iter().rev().map(|item| Run::of(item, sets));
    runs.filter(|run| !run.bytes.is_empty())
}

/// What the look-behinds of a pattern can read before a position, if they are tested there or later. A run
/// may be empty, so the runs of a body cover each part of it too. One look-behind may stand in another, so
/// each goes on where the last has ended.
pub fn reach_of_look_behinds(expr: &Expr, sets: &Sets) -> Vec<Run> {
    let mut reach = Vec::new();
    expr.walk_all(&mut |part| {
        if let Expr::Around(Around { toward: Toward::Behind, .. }, body) = part {
            reach.extend(runs_from_the_end(body, sets));
        }
    });
    reach
}

/// Shortens a reach to [`MAX_RUNS`] runs, by joining its furthest ones.
pub fn few_runs(mut reach: Vec<Run>) -> Vec<Run> {
    if let Some(far) = reach.iter().copied().skip(MAX_RUNS - 1).reduce(Run::then) {
        reach.truncate(MAX_RUNS - 1);
        reach.push(far);
    }
    reach
}

/// The bytes with which a match can begin (`Ahead`) or end (`Behind`). If it can be empty, those are all
/// bytes.
pub fn edge_bytes(expr: &Expr, sets: &Sets, toward: Toward) -> ByteSet {
    fn of_any_text(expr: &Expr, sets: &Sets, toward: Toward) -> ByteSet {
        let mut parts: Vec<_> = expr.children().iter().collect();
        if let Expr::Set(set) = expr {
            return sets[*set].possible_bytes();
        } else if let Expr::Concat(_) = expr {
            if toward == Toward::Behind {
                parts.reverse();
            }
            parts.truncate(1 + parts.iter().take_while(|part| part.can_be_empty()).count());
        }
        parts.into_iter().map(|part| of_any_text(part, sets, toward)).collect()
    }
    if expr.can_be_empty() { ByteSet::ALL } else { of_any_text(expr, sets, toward) }
}

/// The bytes that begin no match.
pub fn idle_bytes(expr: &Expr, sets: &Sets) -> ByteSet {
    edge_bytes(expr, sets, Toward::Ahead).complement()
}
