//! What a set's searches for spans give, from what its members give alone.

use std::ops::Range;

use crate::reference::Groups;
use crate::{Answer, Item, Query};

/// The leftmost-first match of a member from a position on.
pub(crate) type CapturesAt<'a> = &'a dyn Fn(usize, usize) -> Option<Groups>;

pub(crate) fn span(groups: &Groups) -> Range<usize> {
    groups[0].clone().expect("group 0 is the match")
}

/// Successive matches from `at` on, as `regex` iterates.
pub(crate) fn successive<T>(
    mut at: usize,
    mut find: impl FnMut(usize) -> Option<(T, Groups)>,
) -> impl Iterator<Item = (T, Groups)> {
    let mut last_end = None;
    std::iter::from_fn(move || {
        loop {
            let (owner, groups) = find(at)?;
            let end = span(&groups).end;
            if last_end.replace(end) != Some(end) {
                at = end;
                return Some((owner, groups));
            }
            at += 1;
        }
    })
}

pub(crate) fn answer(query: &Query, members: usize, captures_at: CapturesAt<'_>) -> Answer {
    let mut next: Vec<_> = (0..members).map(|member| captures_at(member, 0)).collect();
    let lowest = next.iter().cloned().enumerate().find_map(|(member, it)| Some((member, it?)));
    let leftmost = |at: usize| {
        for (member, groups) in next.iter_mut().enumerate() {
            if groups.as_ref().is_some_and(|it| span(it).start < at) {
                *groups = captures_at(member, at);
            }
        }
        let found = next.iter().enumerate().filter_map(|(member, it)| Some((member, it.as_ref()?)));
        found.min_by_key(|it| span(it.1).start).map(|(member, groups)| (member, groups.clone()))
    };
    let matches: Vec<_> = match query {
        Query::First => lowest.into_iter().collect(),
        Query::Find | Query::FindAt(_) | Query::Captures | Query::CapturesAt(_) => {
            successive(query.start(), leftmost).take(1).collect()
        }
        Query::FindIter | Query::CapturesIter => successive(0, leftmost).collect(),
        Query::AllCaptures => {
            let own = |member| successive(0, move |at| Some((member, captures_at(member, at)?)));
            let mut all: Vec<_> = (0..members).flat_map(own).collect();
            all.sort_by_key(|(member, groups)| (span(groups).start, *member));
            all
        }
        _ => panic!("a set cannot answer {query:?}"),
    };
    let item = |groups: Groups| match query {
        Query::Find | Query::FindAt(_) | Query::FindIter => Item::Span(span(&groups)),
        _ => Item::Groups(groups),
    };
    matches.into_iter().flat_map(|(member, groups)| [Item::Number(member), item(groups)]).collect()
}
