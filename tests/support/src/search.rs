//! One search at a time with nothing around it, for tests of what a search costs.

use ofa_test_oracle::as_text;

use super::subject::Subject;

/// The size of the chunks that a stream is fed. It is no multiple of a vector's.
const CHUNK: usize = 1000;

/// A call whose cost the manual bounds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "each variant is the method of the same name")]
pub enum Search {
    IsMatch,
    IsFullMatch,
    ShortestMatch,
    Find,
    Captures,
    EndPositions,
    Stream,
    FindIter,
    CapturesIter,
    /// A stream of matches, in chunks of this size.
    MatchStream(usize),
    /// A set's `matches` and `first`.
    Matches,
    First,
    AllCaptures,
}

/// Each search is a closure, so that a debug build's frame holds the values of that one alone.
macro_rules! regex_search {
    ($search:expr, $regex:expr, $haystack:expr) => {{
        let search: &dyn Fn() -> usize = match $search {
            Search::IsMatch => &|| $regex.is_match($haystack).into(),
            Search::IsFullMatch => &|| $regex.is_full_match($haystack).into(),
            Search::ShortestMatch => &|| $regex.shortest_match($haystack).iter().count(),
            Search::Find => &|| $regex.find($haystack).iter().count(),
            Search::Captures => &|| $regex.captures($haystack).iter().count(),
            Search::EndPositions => &|| $regex.end_positions($haystack).count(),
            Search::FindIter => &|| $regex.find_iter($haystack).count(),
            Search::CapturesIter => {
                &|| $regex.captures_iter($haystack).map(|it| it.len().min(1)).sum()
            }
            other => panic!("{other:?} is not a search of this regex"),
        };
        search()
    }};
}

macro_rules! set_search {
    ($search:expr, $set:expr, $haystack:expr) => {{
        let search: &dyn Fn() -> usize = match $search {
            Search::IsMatch => &|| $set.is_match($haystack).into(),
            Search::Matches => &|| $set.matches($haystack).iter().count(),
            Search::First => &|| $set.first($haystack).iter().count(),
            Search::Find => &|| $set.find($haystack).iter().count(),
            Search::Captures => &|| $set.captures($haystack).iter().count(),
            Search::EndPositions => &|| $set.end_positions($haystack).count(),
            Search::FindIter => &|| $set.find_iter($haystack).count(),
            Search::CapturesIter => &|| $set.captures_iter($haystack).count(),
            Search::AllCaptures => &|| $set.all_captures($haystack).count(),
            other => panic!("{other:?} is not a search of this set"),
        };
        search()
    }};
}

macro_rules! streamed {
    ($subject:expr, $input:expr, $len:expr) => {{
        let search = || {
            let (mut stream, mut count) = ($subject.match_stream(), 0);
            for chunk in $input.chunks($len).map(Some).chain([None]) {
                match chunk {
                    Some(chunk) => stream.feed(chunk).expect("the input is far below the limit"),
                    None => stream.finish(),
                }
                while let Some(piece) = stream.next_piece() {
                    count += usize::from(matches!(piece, ofa::bytes::Piece::Match { .. }));
                }
            }
            count
        };
        search()
    }};
}

impl Search {
    /// The searches that `subject` has.
    pub fn of(subject: Subject) -> Vec<Self> {
        let mut searches = vec![Self::IsMatch, Self::Find, Self::Captures, Self::EndPositions];
        searches.extend([Self::FindIter, Self::CapturesIter]);
        if matches!(subject, Subject::Text(_) | Subject::Bytes(_)) {
            searches.extend([Self::IsFullMatch, Self::ShortestMatch]);
        } else {
            searches.extend([Self::Matches, Self::First, Self::AllCaptures]);
        }
        if matches!(subject, Subject::Bytes(_) | Subject::BytesSet(_)) {
            searches.extend([Self::Stream, Self::MatchStream(CHUNK), Self::MatchStream(1)]);
        }
        searches
    }

    /// Searches, and gives the number of things found: matches, members or end positions.
    pub fn run(self, subject: Subject, input: &[u8]) -> usize {
        match (subject, self) {
            (Subject::Bytes(regex), Self::Stream) => stream(regex, input),
            (Subject::BytesSet(set), Self::Stream) => set_stream(set, input),
            (Subject::Bytes(regex), Self::MatchStream(len)) => streamed!(regex, input, len),
            (Subject::BytesSet(set), Self::MatchStream(len)) => streamed!(set, input, len),
            (Subject::Text(regex), _) => regex_search!(self, regex, as_text(input)),
            (Subject::Bytes(regex), _) => regex_search!(self, regex, input),
            (Subject::TextSet(set), _) => set_search!(self, set, as_text(input)),
            (Subject::BytesSet(set), _) => set_search!(self, set, input),
        }
    }
}

fn stream(regex: &ofa::bytes::Regex, input: &[u8]) -> usize {
    let (mut stream, mut count) = (regex.stream(), 0);
    input.chunks(CHUNK).for_each(|chunk| stream.feed(chunk, |_| count += 1));
    stream.finish(|_| count += 1);
    count
}

fn set_stream(set: &ofa::bytes::RegexSet, input: &[u8]) -> usize {
    let (mut stream, mut count) = (set.stream(), 0);
    input.chunks(CHUNK).for_each(|chunk| stream.feed(chunk, |_, _| count += 1));
    stream.finish(|_, _| count += 1);
    count
}
