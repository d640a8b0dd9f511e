//! What can lie between the start of a match and a filter's stretch.

use ofa_common::filter::Unit;
use ofa_common::nfa::Toward;

use crate::alphabet::text_model::TextModel;
use crate::base::byte_set::ByteSet;
use crate::base::ids::to_u32;
use crate::syntax::{Around, Expr, Repeat, Sets};

/// What a run over nearly any byte, line ends included, is expected to cover.
const BOUNDLESS: f64 = 2000.0;
const MAX_RUNS: usize = 4;

/// Up to `max` bytes or characters that consist of some bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Run {
    pub bytes: ByteSet,
    /// The bound in bytes, and that in characters if the run consists of characters.
    pub max_bytes: Option<usize>,
    max_chars: Option<usize>,
}

impl Run {
    pub fn of(expr: &Expr, sets: &Sets) -> Self {
        let (mut bytes, mut has_raw_bytes) = (ByteSet::EMPTY, false);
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

    pub fn then(self, next: Self) -> Self {
        self.with(next, |a, b| a + b)
    }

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
        self.bytes.contains(b' ')
    }

    /// The tighter of its bounds.
    pub fn max(&self) -> Option<(usize, Unit)> {
        match (self.max_bytes?, self.max_chars) {
            (bytes, Some(chars)) if chars < bytes => Some((chars, Unit::Char)),
            (bytes, _) => Some((bytes, Unit::Byte)),
        }
    }

    /// How far a look-back is expected to go.
    pub fn expected_len(&self, model: &TextModel) -> f64 {
        let exits = model.exit_chance(self.bytes);
        let longest =
            self.max().map_or(BOUNDLESS, |(max, _)| f64::from(to_u32(max)).min(BOUNDLESS));
        exits.recip().min(longest)
    }
}

/// The repeats that begin a pattern, up to the first that cannot be left out. Each comes with what it
/// covers if it is taken as seldom as it can be, which leaves the end of a match where it is.
pub fn head(expr: &Expr, sets: &Sets) -> Vec<(Run, Option<Run>)> {
    let mut head = Vec::new();
    for item in expr.items() {
        let Expr::Repeat(repeat, body) = item else { break };
        let least = Expr::Repeat(Repeat { max: Some(repeat.min), ..*repeat }, body.clone());
        head.push((Run::of(item, sets), (repeat.min > 0).then(|| Run::of(&least, sets))));
        if repeat.min > 0 {
            break;
        }
    }
    head
}

/// What can lie between the start of a match and its end, nearest first.
pub fn reach_from_the_end(expr: &Expr, sets: &Sets) -> Vec<Run> {
    few_runs(runs_from_the_end(expr, sets).collect())
}

fn runs_from_the_end(expr: &Expr, sets: &Sets) -> impl Iterator<Item = Run> {
    let runs = expr.items().into_iter().rev().map(|item| Run::of(item, sets));
    runs.filter(|run| !run.bytes.is_empty())
}

/// What the look-behinds of a pattern can read before a position, if they are asked there or later. A run may be empty, so
/// it covers each part of a body. One look-behind may stand in another, so each goes on where the last has ended.
pub fn reach_of_look_behinds(expr: &Expr, sets: &Sets) -> Vec<Run> {
    let mut reach = Vec::new();
    expr.walk_all(&mut |part| {
        if let Expr::Around(Around { toward: Toward::Behind, .. }, body) = part {
            reach.extend(runs_from_the_end(body, sets));
        }
    });
    reach
}

/// The same reach, with its furthest runs as one.
pub fn few_runs(mut reach: Vec<Run>) -> Vec<Run> {
    if let Some(far) = reach.iter().copied().skip(MAX_RUNS - 1).reduce(Run::then) {
        reach.truncate(MAX_RUNS - 1);
        reach.push(far);
    }
    reach
}

/// The bytes with which a match can begin, or end. They are all bytes if it can be empty.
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
