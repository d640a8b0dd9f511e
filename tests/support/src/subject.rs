//! Puts queries to what a macro call returned.

use ofa::bytes::Piece;
use ofa_test_oracle::{Answer, Haystack, Item, Patterns, Query, Spec};
use ofa_test_oracle::{answer_in_common, as_text};

/// What a macro call returned.
#[derive(Clone, Copy)]
pub enum Subject {
    /// From `ofa::ofa!`.
    Text(&'static ofa::Regex),
    /// From `ofa::bytes::ofa!`.
    Bytes(&'static ofa::bytes::Regex),
    /// From `ofa::set!`.
    TextSet(&'static ofa::RegexSet),
    /// From `ofa::bytes::set!`.
    BytesSet(&'static ofa::bytes::RegexSet),
}

/// A macro call under test.
#[derive(Clone, Copy)]
pub struct Case {
    /// What it returned.
    pub subject: Subject,
    /// Its options as they are written.
    pub options: &'static str,
}

impl Case {
    /// The call, as data.
    pub fn spec(&self) -> Spec {
        let set = |all: &[&str]| Patterns::Set(all.iter().map(ToString::to_string).collect());
        let (haystack, patterns) = match self.subject {
            Subject::Text(regex) => (Haystack::Text, Patterns::One(regex.as_str().into())),
            Subject::Bytes(regex) => (Haystack::Bytes, Patterns::One(regex.as_str().into())),
            Subject::TextSet(members) => (Haystack::Text, set(members.patterns())),
            Subject::BytesSet(members) => (Haystack::Bytes, set(members.patterns())),
        };
        Spec::new(haystack, patterns).with_options(self.options)
    }
}

macro_rules! regex_answer {
    ($regex:expr, $query:expr, $haystack:expr, $Text:ty) => {{
        let (regex, haystack) = ($regex, $haystack);
        let end = |end: Option<usize>| Vec::from_iter(end.map(Item::Number));
        match *$query {
            Query::IsMatch => vec![Item::Flag(regex.is_match(haystack))],
            Query::IsMatchAt(start) => vec![Item::Flag(regex.is_match_at(haystack, start))],
            Query::IsFullMatch => vec![Item::Flag(regex.is_full_match(haystack))],
            Query::ShortestMatch => end(regex.shortest_match(haystack)),
            Query::ShortestMatchAt(start) => end(regex.shortest_match_at(haystack, start)),
            Query::EndsByNext | Query::EndsByFoldAfter(_) | Query::EndCount => {
                drain(regex.end_positions(haystack), $query, haystack.len() + 1, Item::Number)
            }
            Query::Overlapping(count) => {
                let matches = regex.find_overlapping_iter(haystack).take(count);
                matches.map(|found| Item::Span(found.range())).collect()
            }
            _ => answer_in_common!(regex, $query, haystack, $Text),
        }
    }};
}

macro_rules! spans {
    ($matches:expr) => {
        $matches.flat_map(|(index, it)| [Item::Number(index), Item::Span(it.range())]).collect()
    };
}

macro_rules! groups {
    ($matches:expr) => {
        $matches
            .map(|(index, all)| (index, all.iter().map(|it| Some(it?.range())).collect()))
            .flat_map(|(index, groups)| [Item::Number(index), Item::Groups(groups)])
            .collect()
    };
}

macro_rules! set_answer {
    ($set:expr, $query:expr, $haystack:expr) => {{
        let (set, haystack) = ($set, $haystack);
        let most = (haystack.len() + 1) * set.len();
        match $query {
            Query::IsMatch => vec![Item::Flag(set.is_match(haystack))],
            &Query::IsMatchAt(start) => vec![Item::Flag(set.is_match_at(haystack, start))],
            &Query::MatchesAt(start) => {
                set.matches_at(haystack, start).iter().map(Item::Number).collect()
            }
            Query::Matches => set.matches(haystack).iter().map(Item::Number).collect(),
            Query::Find => spans!(set.find(haystack).into_iter()),
            &Query::FindAt(start) => spans!(set.find_at(haystack, start).into_iter()),
            &Query::CapturesAt(start) => groups!(set.captures_at(haystack, start).into_iter()),
            Query::FindIter => spans!(set.find_iter(haystack).take(most + 1)),
            Query::First => groups!(set.first(haystack).into_iter()),
            Query::Captures => groups!(set.captures(haystack).into_iter()),
            Query::CapturesIter => groups!(set.captures_iter(haystack).take(most + 1)),
            Query::AllCaptures => groups!(set.all_captures(haystack).take(most + 1)),
            query => {
                let item = |(end, index)| Item::MemberEnd(end, index);
                drain(set.end_positions(haystack), query, most, item)
            }
        }
    }};
}

/// The index and the groups of each match. It checks that the pieces are the input.
macro_rules! streamed {
    ($stream:expr, $input:expr, $lengths:expr) => {{
        let (mut stream, input) = ($stream, $input);
        let (mut matches, mut given) = (Vec::new(), 0);
        let mut take = |chunk: Option<&[u8]>| {
            match chunk {
                Some(chunk) => stream.feed(chunk).expect("the input is far below the limit"),
                None => stream.finish(),
            }
            while let Some(piece) = stream.next_piece() {
                let text = match piece {
                    Piece::Text(text) => text,
                    Piece::Match { offset, index, captures } => {
                        assert_eq!(offset, given as u64);

                        let span = |it: ofa::bytes::Match<'_>| it.range();
                        matches.push((
                            index,
                            Item::Groups(captures.iter().map(|it| it.map(span)).collect()),
                        ));
                        captures.get_match().as_bytes()
                    }
                };
                assert!(input[given..].starts_with(text));
                given += text.len();
            }
            assert_eq!(stream.decided(), given as u64);
            assert!(input[given..].starts_with(stream.held()));
        };
        for_each_chunk(input, $lengths, |chunk| take(Some(chunk)));
        take(None);
        assert_eq!(given, input.len());
        matches.into_iter()
    }};
}

impl Subject {
    /// What ofa answers.
    pub fn answer(self, query: &Query, input: &[u8]) -> Answer {
        let position = |end: u64| usize::try_from(end).expect("an end lies within the input");
        let mut ends = Vec::new();
        match (self, query) {
            (Self::Bytes(regex), Query::Stream(lengths)) => {
                let mut report = |end| ends.push(Item::Number(position(end)));
                let mut stream = regex.stream();
                for_each_chunk(input, lengths, |chunk| stream.feed(chunk, &mut report));
                stream.finish(report);
                ends
            }
            (Self::BytesSet(set), Query::Stream(lengths)) => {
                let mut report = |end, index| ends.push(Item::MemberEnd(position(end), index));
                let mut stream = set.stream();
                for_each_chunk(input, lengths, |chunk| stream.feed(chunk, &mut report));
                stream.finish(report);
                ends
            }
            (Self::Bytes(regex), Query::MatchStream(lengths)) => {
                streamed!(regex.match_stream(), input, lengths).map(|(_, groups)| groups).collect()
            }
            (Self::BytesSet(set), Query::MatchStream(lengths)) => {
                let matches = streamed!(set.match_stream(), input, lengths);
                matches.flat_map(|(index, groups)| [Item::Number(index), groups]).collect()
            }
            (Self::Text(regex), _) => regex_answer!(regex, query, as_text(input), str),
            (Self::Bytes(regex), _) => regex_answer!(regex, query, input, [u8]),
            (Self::TextSet(set), _) => set_answer!(set, query, as_text(input)),
            (Self::BytesSet(set), _) => set_answer!(set, query, input),
        }
    }
}

/// Consumes end positions in the way that `query` asks. There can be `most` of them.
fn drain<I: Iterator>(
    mut ends: I,
    query: &Query,
    most: usize,
    item: fn(I::Item) -> Item,
) -> Answer {
    let by_next = match *query {
        Query::EndsByNext => usize::MAX,
        Query::EndsByFoldAfter(count) => count,
        Query::EndCount => return vec![Item::Number(ends.count())],
        _ => panic!("{query:?} does not ask for end positions"),
    };
    let push = |mut answer: Answer, end| {
        assert!(answer.len() < most, "more end positions than the input has room for");
        answer.push(item(end));
        answer
    };
    let first = std::iter::from_fn(|| ends.next()).take(by_next).fold(Vec::new(), push);
    // After `next` has returned `None`, this also shows that nothing more comes.
    ends.fold(first, push)
}

/// Hands over each chunk in a buffer of its own, so that nothing can be read beside it.
fn for_each_chunk(mut input: &[u8], lengths: &[usize], mut feed: impl FnMut(&[u8])) {
    for &length in lengths.iter().cycle() {
        if input.is_empty() {
            break;
        }
        let (chunk, rest) = input.split_at(length.min(input.len()));
        feed(&Box::<[u8]>::from(chunk));
        input = rest;
    }
}
