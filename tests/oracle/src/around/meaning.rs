//! What a tree matches: every way through it, in the order of preference.

use std::ops::Range;

use super::tree::{Neighbour, Tree, Unit};

pub type Groups = Vec<Option<Range<usize>>>;
/// Each span that a group has taken, with the group's number, in the order in which they were closed.
pub type Trail = Vec<(usize, Range<usize>)>;
/// Where a way has got to, and the groups that it has set.
pub type Way = (usize, Trail);

/// The spans of a group.
pub fn repetitions(trail: &Trail, group: usize) -> impl Iterator<Item = Range<usize>> {
    trail.iter().filter(move |it| it.0 == group).map(|it| it.1.clone())
}

/// The last span of each group from 1 to `last`.
pub fn last_spans(trail: &Trail, last: usize) -> Groups {
    (1..=last).map(|group| repetitions(trail, group).last()).collect()
}

/// The ways on from one, the preferred first. What can follow depends on the position alone, so
/// only the first way to each counts.
pub fn ways(tree: &Tree, input: &[u8], from: Way) -> Vec<Way> {
    let at = from.0;
    let only_if = |holds: bool| if holds { vec![from.clone()] } else { Vec::new() };
    distinct(match tree {
        Tree::Unit(Unit::Char(_, takes)) => match after(input, at) {
            Neighbour::Char(c) if takes(c) => vec![(at + c.len_utf8(), from.1)],
            _ => Vec::new(),
        },
        Tree::Unit(Unit::Byte(_, takes)) => {
            Vec::from_iter(input.get(at).filter(|&&byte| takes(byte)).map(|_| (at + 1, from.1)))
        }
        Tree::Assertion(_, holds) => only_if(holds(before(input, at), after(input, at))),
        Tree::Around { behind, negated, body } => {
            let from_start = |start| ways(body, input, (start, from.1.clone())).into_iter();
            let first = if *behind {
                (0..=at).flat_map(from_start).find(|way| way.0 == at)
            } else {
                from_start(at).next()
            };
            match first {
                Some((_, trail)) if !negated => vec![(at, trail)],
                first => only_if(*negated && first.is_none()),
            }
        }
        Tree::Group(group, body) => {
            let mut inner = ways(body, input, from);
            for (end, trail) in &mut inner {
                trail.push((*group, at..*end));
            }
            inner
        }
        Tree::Atomic(body) => ways(body, input, from).into_iter().take(1).collect(),
        Tree::Spelt(_, body) => ways(body, input, from),
        Tree::Sequence(items) => items.iter().fold(vec![from], |so_far, item| {
            distinct(so_far.into_iter().flat_map(|way| ways(item, input, way)).collect())
        }),
        Tree::Choice(branches) => {
            branches.iter().flat_map(|branch| ways(branch, input, from.clone())).collect()
        }
        Tree::Repeat { .. } => {
            let mut found = Vec::new();
            passes(tree, input, (from, 0), &mut Vec::new(), &mut found);
            found
        }
    })
}

/// Adds the ways out of a repeat that has made `count` passes.
fn passes(
    repeat: &Tree,
    input: &[u8],
    (way, count): (Way, usize),
    seen: &mut Vec<(usize, usize)>,
    found: &mut Vec<Way>,
) {
    let Tree::Repeat { min, max, lazy, body } = repeat else { unreachable!("it is a repeat") };
    let state = (way.0, if max.is_some() { count } else { count.min(*min) });
    if seen.contains(&state) {
        return;
    }
    seen.push(state);
    let exit = (count >= *min).then(|| way.clone());
    found.extend(exit.clone().filter(|_| *lazy));
    if max.is_none_or(|max| count < max) {
        for next in ways(body, input, way) {
            // As in PCRE2, a pass that reads nothing is the last of a loop.
            if max.is_none() && count + 1 >= *min && next.0 == state.0 {
                found.push(next);
            } else {
                passes(repeat, input, (next, count + 1), seen, found);
            }
        }
    }
    found.extend(exit);
}

fn distinct(mut all: Vec<Way>) -> Vec<Way> {
    let mut seen = std::collections::HashSet::new();
    all.retain(|way| seen.insert(way.0));
    all
}

fn after(input: &[u8], at: usize) -> Neighbour {
    let Some(chunk) = input[at..input.len().min(at + 4)].utf8_chunks().next() else {
        return Neighbour::Edge;
    };
    chunk.valid().chars().next().map_or(Neighbour::Invalid, Neighbour::Char)
}

fn before(input: &[u8], at: usize) -> Neighbour {
    let Some(chunk) = input[at.saturating_sub(4)..at].utf8_chunks().last() else {
        return Neighbour::Edge;
    };
    chunk
        .valid()
        .chars()
        .next_back()
        .filter(|_| chunk.invalid().is_empty())
        .map_or(Neighbour::Invalid, Neighbour::Char)
}
