//! Chooses what to ask about an input.

use crate::generate::pick;
use crate::{Haystack, Patterns, Query, Rng, Spec};

/// Up to this length a search starts at every offset, inside characters too.
const EVERY_START: usize = 12;
/// Past this length only the searches that scan are asked for, since the rest are built on them.
const EVERY_METHOD: usize = 1000;

const TEMPLATES: &[&str] = &["", "-", "<$0>", "$1", "${2}é$1", "$g1|${g2}", "$$1$9$1a${"];

/// The queries for an input of `length` bytes.
pub(super) fn queries(rng: &mut Rng, spec: &Spec, length: usize) -> Vec<Query> {
    let mut queries = vec![
        Query::EndsByNext,
        Query::EndsByFoldAfter(0),
        Query::EndsByFoldAfter(rng.usize(1..=1 + length / 16)),
        Query::EndCount,
        Query::IsMatch,
    ];
    if spec.haystack == Haystack::Bytes {
        queries.extend(streams(rng, length));
    }
    if let Patterns::Set(_) = spec.patterns {
        queries.push(Query::Matches);
        return queries;
    }
    queries.extend([Query::IsFullMatch, Query::FindIter, Query::CapturesIter]);
    let starts = match length {
        0..=EVERY_START => (0..=length).collect(),
        _ => vec![rng.usize(..length), length - rng.usize(..EVERY_START)],
    };
    let at = [Query::IsMatchAt, Query::ShortestMatchAt, Query::FindAt, Query::CapturesAt];
    queries.extend(starts.into_iter().flat_map(|start| at.map(|query| query(start))));
    if length <= EVERY_METHOD {
        queries.extend([
            Query::Describe,
            Query::ShortestMatch,
            Query::Find,
            Query::Captures,
            Query::Split,
            Query::SplitN(rng.usize(..4)),
            Query::Replace(pick::<&str>(rng, TEMPLATES)),
            Query::ReplaceAll(pick::<&str>(rng, TEMPLATES)),
            Query::ReplaceN(rng.usize(..4), pick::<&str>(rng, TEMPLATES)),
        ]);
    }
    queries
}

/// Chunks of any size up to the whole, and for shorter inputs single bytes and small chunks too.
fn streams(rng: &mut Rng, length: usize) -> Vec<Query> {
    let mut cuts = |most: usize| {
        let lengths =
            [rng.usize(..=most), rng.usize(1..=most), 0, rng.usize(..4), rng.usize(..=most)];
        Query::Stream(lengths.to_vec())
    };
    let mut streams = vec![cuts(length + 1), cuts(length / 8 + 1)];
    if length <= EVERY_METHOD {
        streams.extend([cuts(5), Query::Stream(vec![1]), Query::Stream(vec![length + 1])]);
    }
    streams
}
