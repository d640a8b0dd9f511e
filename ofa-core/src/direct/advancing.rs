//! Rebuilds a loop whose body can be empty from loops that always advance, with the priorities of `regex`.
//!
//! `regex` never comes to one place in a pattern twice at one position. So a loop's first pass may be empty,
//! which ends the loop, and each later pass has to read. That is the whole rule if every branch of the body
//! prefers to read. Otherwise a pass can leave a path untried that the next pass may then not take. Only code
//! that remembers the places it has visited has those priorities, so such a pattern gets no direct code.

use crate::syntax::{Expr, Greed, Repeat};

/// Most parts in a row that can all be empty. The rebuilt loop grows with their square.
const MOST_EMPTY: usize = 8;
/// Most parts in the body of a loop that is rebuilt.
const LARGEST_BODY: usize = 200;

/// A part of a pattern, split into the paths through it that read something and those that do not. The
/// reading paths are preferred. Either is `None` if there is no such path.
#[derive(Clone)]
struct Paths {
    reading: Option<Expr>,
    empty: Option<Expr>,
}

/// An equivalent pattern in which no unbounded loop has a body that can be empty, if each such loop can be
/// rebuilt.
pub fn advancing(expr: &Expr) -> Option<Expr> {
    let mut expr = expr.clone();
    rebuild_all(&mut expr)?;
    Some(expr)
}

/// Whether the pattern has an unbounded loop whose body can be empty.
pub fn has_empty_loop(expr: &Expr) -> bool {
    expr.has_anywhere(&is_empty_loop)
}

fn is_empty_loop(expr: &Expr) -> bool {
    matches!(expr, Expr::Repeat(repeat, body) if repeat.max.is_none() && body.can_be_empty())
}

fn rebuild_all(expr: &mut Expr) -> Option<()> {
    if is_empty_loop(expr)
        && let Expr::Repeat(repeat, body) = expr
    {
        let is_plain = repeat.greed == Greed::Greedy
            && !repeat.always_advances
            && body.written_size() <= LARGEST_BODY
            && !has_empty_loop(body);
        *expr = is_plain.then(|| rebuilt(repeat.min, body))??;
        return Some(());
    }
    expr.parts_mut().iter_mut().try_for_each(rebuild_all)
}

/// The rebuilt form of a greedy loop with at least `min` passes through `body`.
fn rebuilt(min: usize, body: &Expr) -> Option<Expr> {
    let branches = branches(body)?;
    let reading = any_of(branches.iter().map(|branch| branch.reading.clone()));
    let later = reading.map_or(Expr::EMPTY, |it| Expr::repeat(it, 0, None, Greed::Greedy));
    let mut first = Vec::new();
    for stretch in branches.split_inclusive(|branch| branch.empty.is_some()) {
        let reading = any_of(stretch.iter().map(|branch| branch.reading.clone()));
        first.extend(reading.map(|reading| Expr::concat([reading, later.clone()])));
        first.extend(stretch.last().and_then(|branch| branch.empty.clone()));
    }
    first.extend((min == 0).then_some(Expr::EMPTY));
    let fixed = min.saturating_sub(1);
    let before = Expr::repeat(body.clone(), fixed, Some(fixed), Greed::Greedy);
    Some(Expr::concat([before, Expr::alternation(first)]))
}

/// The paths of each branch of a loop's body.
fn branches(body: &Expr) -> Option<Vec<Paths>> {
    match body {
        Expr::Group(group, inner) => {
            Some(branches(inner)?.into_iter().map(|paths| paths.in_group(*group)).collect())
        }
        Expr::Alternation(branches) if branches.len() <= MOST_EMPTY => {
            branches.iter().map(Paths::of).collect()
        }
        _ => Some(vec![Paths::of(body)?]),
    }
}

impl Paths {
    /// Splits a part. That fails if some choice on an empty path prefers not to read, or if the part is too
    /// long.
    fn of(expr: &Expr) -> Option<Self> {
        match expr {
            _ if !expr.can_be_empty() => Some(Self { reading: Some(expr.clone()), empty: None }),
            Expr::Look(_) | Expr::Name(_) | Expr::Around(..) => {
                Some(Self::only_empty(expr.clone()))
            }
            Expr::Group(group, body) => Some(Self::of(body)?.in_group(*group)),
            Expr::Repeat(Repeat { max, greed: Greed::Greedy, .. }, body)
                if !body.can_be_empty() =>
            {
                let reading = Expr::repeat((**body).clone(), 1, *max, Greed::Greedy);
                Some(Self { reading: Some(reading), empty: Some(Expr::EMPTY) })
            }
            Expr::Alternation(branches) => {
                let (last, others) = branches.split_last()?;
                let last = Self::of(last).filter(|_| !others.iter().any(Expr::can_be_empty))?;
                let reading = any_of(others.iter().cloned().map(Some).chain([last.reading]));
                Some(Self { reading, empty: last.empty })
            }
            Expr::Concat(items) if items.len() <= MOST_EMPTY => {
                let Some((head, tail)) = items.split_first() else {
                    return Some(Self::only_empty(Expr::EMPTY));
                };
                let tail = Expr::concat(tail.iter().cloned());
                let head = Self::of(head)?;
                let after = Self::of(&tail)?;
                let reading =
                    [both(head.reading, Some(tail)), both(head.empty.clone(), after.reading)];
                Some(Self { reading: any_of(reading), empty: both(head.empty, after.empty) })
            }
            _ => None,
        }
    }

    fn only_empty(expr: Expr) -> Self {
        Self { reading: None, empty: Some(expr) }
    }

    fn in_group(self, group: usize) -> Self {
        let wrap = |path| Expr::Group(group, Box::new(path));
        Self { reading: self.reading.map(wrap), empty: self.empty.map(wrap) }
    }
}

/// The concatenation of two parts, if both exist.
fn both(first: Option<Expr>, second: Option<Expr>) -> Option<Expr> {
    Some(Expr::concat([first?, second?]))
}

/// The alternation of the parts that exist, if any does.
fn any_of(paths: impl IntoIterator<Item = Option<Expr>>) -> Option<Expr> {
    let paths: Vec<_> = paths.into_iter().flatten().collect();
    (!paths.is_empty()).then(|| Expr::alternation(paths))
}
