//! Chooses what to ask about an input.

use crate::generate::{pick, rng_for};
use crate::{Oracle, Patterns, Query, Rng, Spec, Trial};

/// Up to this length a search starts at every offset, inside characters too.
const EVERY_START: usize = 12;
/// Past this length only the searches that scan are asked for, since the rest are built on them.
const EVERY_METHOD: usize = 1000;

/// Each of these matches may be as long as the input.
const OVERLAPPING: usize = 40;

const TEMPLATES: &[&str] = &["", "-", "<$0>", "$1", "${2}é$1", "$g1|${g2}", "$$1$9$1a${"];

/// Every search of a call, on each of some inputs.
pub fn trials(
    (spec, oracle): (&Spec, &Oracle),
    inputs: impl IntoIterator<Item = Vec<u8>>,
) -> Vec<Trial> {
    let mut rng = rng_for(&spec.to_string());
    let has =
        Has { stream: spec.haystack == crate::Haystack::Bytes, peer: !spec.has_look_around() };
    let trial =
        |input: Vec<u8>| Trial::new(oracle, queries(&mut rng, spec, has, input.len()), input);
    inputs.into_iter().map(trial).collect()
}

/// What some queries need.
#[derive(Clone, Copy)]
struct Has {
    stream: bool,
    /// Only `regex` answers the searches that are built on others.
    peer: bool,
}

fn queries(rng: &mut Rng, spec: &Spec, has: Has, length: usize) -> Vec<Query> {
    let mut queries = vec![
        Query::EndsByNext,
        Query::EndsByFoldAfter(0),
        Query::EndsByFoldAfter(rng.usize(1..=1 + length / 16)),
        Query::EndCount,
        Query::IsMatch,
    ];
    if has.stream {
        let chunks = chunks(rng, length);
        queries.extend(chunks.iter().cloned().map(Query::Stream));
        queries.extend(chunks.into_iter().map(Query::MatchStream));
    }
    let starts = match length {
        0..=EVERY_START => (0..=length).collect(),
        _ => vec![rng.usize(..length), length - rng.usize(..EVERY_START)],
    };
    if let Patterns::Set(_) = spec.patterns {
        queries.extend([Query::Matches, Query::First, Query::Find, Query::Captures]);
        queries.extend([Query::FindIter, Query::CapturesIter, Query::AllCaptures]);
        let at = [Query::IsMatchAt, Query::MatchesAt, Query::FindAt, Query::CapturesAt];
        queries.extend(starts.into_iter().flat_map(|start| at.map(|query| query(start))));
        return queries;
    }
    queries.extend([Query::IsFullMatch, Query::FindIter, Query::CapturesIter]);
    queries.push(Query::Overlapping(OVERLAPPING));
    queries.extend([Query::Find, Query::Captures, Query::CapturesReadAt(*pick(rng, &starts))]);
    let at = [Query::IsMatchAt, Query::ShortestMatchAt, Query::FindAt, Query::CapturesAt];
    queries.extend(starts.into_iter().flat_map(|start| at.map(|query| query(start))));
    queries.extend([Query::ShortestMatch, Query::FindByFoldAfter(rng.usize(..=length / 32))]);
    if length <= EVERY_METHOD && has.peer {
        queries.extend([
            Query::Describe,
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
fn chunks(rng: &mut Rng, length: usize) -> Vec<Vec<usize>> {
    let mut cuts = |most: usize| {
        let lengths =
            [rng.usize(..=most), rng.usize(1..=most), 0, rng.usize(..4), rng.usize(..=most)];
        lengths.to_vec()
    };
    let mut streams = vec![cuts(length + 1), cuts(length / 8 + 1)];
    if length <= EVERY_METHOD {
        streams.extend([cuts(5), vec![1], vec![length + 1]]);
    }
    streams
}
